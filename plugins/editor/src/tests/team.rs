use std::{
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use bevy_egui::egui::{Key, accesskit::Role};
use corbel_elements::ElementsPlugin;
use corbel_model::{Document, Value};
use corbel_scene::{Command, Engine};
use corbel_sync::{Connection, Presence, Server, Settings};
use egui_kittest::{Harness, kittest::Queryable};
use tempfile::TempDir;

use super::{Parts, harness};
use crate::{
    state::{Editor, FileTask, Files},
    tasks,
};

fn open(path: &Path) -> Engine {
    Engine::new(ElementsPlugin, Document::open(path).unwrap())
}

fn raise(elevation: f64) -> Command {
    Command::set("Roof").with("elevation", elevation)
}

/// An editor on one copy of a project, whose roof is at 4 m there and at 5 m in the other copy.
struct Desk {
    harness: Harness<'static, Parts>,
    other: PathBuf,
    folder: TempDir,
}

impl Desk {
    fn new() -> Self {
        let mut engine = Engine::new(ElementsPlugin, Document::in_memory().unwrap());
        let roof = Command::create("level").with_mark("Roof");
        engine.execute(&roof.with("elevation", 3)).unwrap();
        let folder = TempDir::new().unwrap();
        let [own, other] = [4.0, 5.0].map(|elevation| {
            let path = folder.path().join(format!("{elevation}.corbel"));
            engine.project().document().save_copy(&path).unwrap();
            open(&path).execute(&raise(elevation)).unwrap();
            path
        });

        Self {
            harness: harness(Editor::new(Files::default()), open(&own)),
            other,
            folder,
        }
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label_contains(label).click();
        self.harness.run_steps(3);
    }

    fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    #[track_caller]
    fn wait_for(&mut self, what: &str, holds: impl Fn(&mut Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed().as_secs() < 60, "never saw {what}");
            thread::sleep(Duration::from_millis(20));
            self.harness.run_steps(2);
        }
    }

    fn elevation(&mut self) -> Value {
        let project = self.harness.state_mut().1.project();
        let roof = project.record(project.find("Roof").unwrap()).unwrap();
        roof.params["elevation"].clone()
    }

    fn enter_address(&mut self, address: &str) {
        let field = self
            .harness
            .get_by_role_and_label(Role::TextInput, "Address");
        field.type_text(address);
        self.harness.key_press(Key::Enter);
        self.harness.run_steps(3);
    }
}

#[test]
fn a_merge_lists_the_value_that_lost_and_a_click_restores_it() {
    let mut desk = Desk::new();
    let (editor, engine, ..) = desk.harness.state_mut();
    tasks::files::run(
        editor,
        &mut engine.project_mut(),
        FileTask::Merge,
        &desk.other,
    );
    desk.harness.run_steps(3);
    assert!(desk.shows("Merged 1 step from 5.corbel."));
    let kept = desk.elevation().as_f64().unwrap();
    desk.click("Restore");
    assert_eq!(desk.elevation(), 9.0 - kept);
    assert!(!desk.shows("Lost values"));

    desk.click("Undo");
    desk.click("Share");
    desk.click("Lost values");
    assert!(desk.shows("Restore") && desk.elevation() == kept);
}

#[test]
fn the_dialog_connects_and_the_bar_shows_who_is_there() {
    let mut desk = Desk::new();
    let rooms = desk.folder.path().join("rooms");
    let server = Server::bind(&rooms, "127.0.0.1:0", Settings::default()).unwrap();
    let address = format!("ws://{}/", server.address());
    thread::spawn(|| server.run(|_| {}));
    desk.click("Share");
    desk.click("Connect…");
    desk.enter_address(&address);
    assert!(desk.shows("address is ws://HOST:PORT/ROOM"));
    desk.enter_address("house");
    desk.wait_for("the connection", |desk| desk.shows("Live"));

    let room = (address + "house").parse().unwrap();
    let colleague = Connection::open(desk.other.clone(), room, || {});
    colleague.set_presence(Presence::new("Engineer"));
    desk.wait_for("the engineer, and the clash", |desk| {
        desk.shows("Engineer") && desk.shows("Restore") && colleague.others().len() == 1
    });
    desk.wait_for("the engineer catch up", |_| colleague.take_arrivals());
    open(&desk.other).execute(&raise(6.0)).unwrap();
    desk.wait_for("their edit", |desk| desk.elevation() == 6.0);

    desk.click("Share");
    desk.click("Disconnect");
    assert!(!desk.shows("Engineer") && !desk.shows("Live"));
    desk.wait_for("the room empty", |_| colleague.others().is_empty());
}
