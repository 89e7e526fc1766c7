//! Work that takes long leaves the frame. Each test holds it back at a gate, and sees frames go on.

mod features;
mod files;

use std::{
    path::PathBuf,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, Sender},
    },
    thread,
    time::Duration,
};

use bevy::{
    input::{
        ButtonState::{Pressed, Released},
        keyboard::{Key, KeyboardInput, NativeKeyCode},
        mouse::MouseButtonInput,
    },
    prelude::{CursorMoved, Entity, KeyCode, MouseButton, Vec2},
    window::{WindowCloseRequested, WindowEvent},
};
use corbel::{editor::Headless, prelude::*, scene::ProjectRef};
use egui_kittest::{Harness, kittest::Queryable};
use tempfile::TempDir;

use crate::site::Site;

const WINDOW: Entity = Entity::PLACEHOLDER;

/// Work waits here until the test drops the gate's sender.
#[derive(Clone)]
struct Gate(Arc<Mutex<Receiver<()>>>);

impl Gate {
    fn closed() -> (Sender<()>, Self) {
        let (latch, gate) = mpsc::channel();
        (latch, Self(Arc::new(gate.into())))
    }

    /// The limit only turns a frame that waits here into a failure.
    fn pass(&self) {
        let passed = self
            .0
            .lock()
            .unwrap()
            .recv_timeout(Duration::from_secs(120));
        assert_eq!(passed, Err(mpsc::RecvTimeoutError::Disconnected));
    }
}

struct User {
    harness: Harness<'static, Headless>,
    folder: TempDir,
}

impl User {
    /// Has the site open, as the file `site.corbel`.
    fn of(mut site: Site, extend: impl FnOnce(&mut App)) -> Self {
        let (mut app, folder) = (App::new(), TempDir::new().unwrap());
        let path = folder.path().join("site.corbel");
        site.0.project().document().save_copy(&path).unwrap();
        extend(app.add_plugins(CorbelPlugins));
        let editor = Headless::new(app, Document::open(&path).unwrap()).unwrap();
        let harness = Harness::builder()
            .with_size([1400.0, 1000.0])
            .with_max_steps(50);
        let harness = harness.build_ui_state(|ui, editor: &mut Headless| editor.show(ui), editor);
        let mut user = Self { harness, folder };
        user.settle();
        user
    }

    fn editor(&mut self) -> &mut Headless {
        self.harness.state_mut()
    }

    fn project(&self) -> ProjectRef<'_> {
        self.harness.state().project().unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// How many elements of a kind another program finds in the file.
    fn stored(&self, kind: &str) -> usize {
        let document = Document::open(&self.path("site.corbel")).unwrap();
        let mut engine = Engine::new(CorbelPlugins, document);
        engine.project_mut().view().of_kind(kind).count()
    }

    /// The limit only turns a hang into a failure.
    #[track_caller]
    fn run_until(&mut self, mut holds: impl FnMut(&mut Self) -> bool) {
        for _ in 0..20_000 {
            self.harness.step();
            if holds(self) {
                return;
            }
            thread::sleep(Duration::from_millis(5));
        }
        panic!("it never happened");
    }

    #[track_caller]
    fn settle(&mut self) {
        self.run_until(|user| !user.editor().is_busy() && user.project().backlog() == 0);
        self.harness.run_steps(2);
    }

    fn sees(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    #[track_caller]
    fn wait_to_see(&mut self, text: &str) {
        self.run_until(|user| user.sees(text));
        self.harness.run_steps(2);
    }

    /// Presses keys such as `Ctrl+z` in turn, and lets them go.
    fn press(&mut self, keys: &str) -> &mut Self {
        for state in [Pressed, Released] {
            for name in keys.split('+') {
                let (logical_key, text) = match name {
                    "Ctrl" => (Key::Control, None),
                    "Enter" => (Key::Enter, None),
                    "Esc" => (Key::Escape, None),
                    "F4" => (Key::F4, None),
                    letter => (Key::Character(letter.into()), Some(letter.into())),
                };
                self.editor()
                    .send(WindowEvent::KeyboardInput(KeyboardInput {
                        key_code: KeyCode::Unidentified(NativeKeyCode::Unidentified),
                        logical_key,
                        state,
                        text,
                        repeat: false,
                        window: WINDOW,
                    }));
            }
        }
        self
    }

    fn click_at(&mut self, position: Vec2) -> &mut Self {
        self.editor().send(WindowEvent::CursorMoved(CursorMoved {
            window: WINDOW,
            position,
            delta: None,
        }));
        for state in [Pressed, Released] {
            self.editor()
                .send(WindowEvent::MouseButtonInput(MouseButtonInput {
                    button: MouseButton::Left,
                    state,
                    window: WINDOW,
                }));
        }
        self
    }

    fn cancel(&mut self) {
        let centre = self.harness.get_by_label("Cancel").rect().center();
        self.click_at(Vec2::new(centre.x, centre.y)).settle();
        assert!(self.sees("Cancelled. Nothing has changed."));
    }

    fn close(&mut self) {
        let request = WindowCloseRequested { window: WINDOW };
        self.editor()
            .send(WindowEvent::WindowCloseRequested(request));
    }
}
