//! A command that waits for the modeller.

use std::{
    f64::consts::PI,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
        mpsc::Sender,
    },
};

use corbel::{
    authoring::Action,
    editor::{AddEditorAction, EditorAction},
    kernel::{GeometryError, Modeller, Recipe, Solid, modeller::default_modeller},
    prelude::*,
    scene::ProjectModeller,
};

use super::{Gate, User};
use crate::{modelling::rectangle, site::*};

struct HeldModeller {
    gate: Gate,
    builds: AtomicUsize,
}

impl Modeller for HeldModeller {
    fn build(&self, recipe: &Recipe) -> std::result::Result<Solid, GeometryError> {
        self.gate.pass();
        self.builds.fetch_add(1, Ordering::Relaxed);
        default_modeller().build(recipe)
    }
}

/// Rounds the 3 m edge at the top of the south side of a 3 x 2 x 1 block, as far as the wait.
fn start_fillet(radius: &str) -> (User, Sender<()>, Arc<HeldModeller>) {
    let block = Command::create("extrude").with_mark("block");
    let site = Site::with([
        rectangle("plan", [0.0, 0.0], [3.0, 2.0]),
        block.with("sketch", "plan").with("depth", 1),
    ]);
    let (latch, gate) = Gate::closed();
    let builds = AtomicUsize::new(0);
    let modeller = Arc::new(HeldModeller { gate, builds });
    let fillet = EditorAction::new("test.fillet", "Round off", |context| {
        let tools = context.project().tools();
        let &(kind, tool) = tools.iter().find(|it| it.1.name == "Fillet").unwrap();
        context.start(Action::Place(kind, tool))
    });
    let mut user = User::of(site, |app| {
        app.insert_resource(ProjectModeller(modeller.clone()));
        app.add_editor_action(fillet.keys("Y"));
    });
    let edge = user.editor().session().camera.pixel(dvec3(1.5, 0.05, 1.0));
    user.press("y").click_at(edge.unwrap().as_vec2());
    radius
        .chars()
        .for_each(|it| _ = user.press(&it.to_string()));
    user.press("Enter").wait_to_see("Building fillet");
    assert_eq!(user.stored("fillet"), 0);
    (user, latch, modeller)
}

#[test]
fn a_fillet_is_stored_and_selected_when_its_solid_arrives_which_is_built_once() {
    let (mut user, latch, modeller) = start_fillet("0.5");
    drop(latch);
    user.settle();
    let fillet = user.project().of_kind("fillet").next().unwrap();
    let volume = user.project().get::<Body>(fillet).unwrap().volume();
    assert_near(volume, 6.0 - 3.0 * 0.25 * (1.0 - PI / 4.0));
    assert_eq!(user.editor().session().selection, [fillet].into());
    assert!(user.editor().session().is_idle() && !user.sees("Building fillet"));
    assert_eq!(user.stored("fillet"), 1);

    // Picking an edge of the result needs no other solid.
    let edge = user.editor().session().camera.pixel(dvec3(1.5, 1.95, 1.0));
    user.press("y").click_at(edge.unwrap().as_vec2()).settle();
    assert!(!user.editor().session().overlay().edges.is_empty());
    assert_eq!(modeller.builds.load(Ordering::Relaxed), 1);
    assert_eq!(user.project().broken_invariants().unwrap(), [""; 0]);
}

#[test]
fn an_impossible_fillet_is_refused_without_asking_the_modeller_again() {
    let (mut user, latch, modeller) = start_fillet("5");
    drop(latch);
    user.settle();
    let refusal = user.editor().session().refusal.clone().unwrap();
    assert_eq!(refusal.code(), corbel::model::Code::GEOMETRY_FAILED);
    assert_eq!(user.stored("fillet"), 0);
    assert_eq!(modeller.builds.load(Ordering::Relaxed), 1);
    // The tool still has its edge.
    user.press("0")
        .press(".")
        .press("2")
        .press("Enter")
        .settle();
    assert_eq!(user.stored("fillet"), 1);
}

#[test]
fn keys_that_are_pressed_meanwhile_take_effect_after_it_and_in_order() {
    let (mut user, latch, _) = start_fillet("0.5");
    let before = user.project().document().last_step();
    user.press("Esc").press("Ctrl+z").harness.run_steps(10);
    assert!(user.sees("Building fillet"));
    assert_eq!(user.project().document().last_step(), before);
    drop(latch);
    user.settle();
    // The undo took back the fillet, and not the block.
    assert_eq!(user.project().document().last_step(), before + 2);
    assert_eq!(["fillet", "extrude"].map(|it| user.stored(it)), [0, 1]);
}

#[test]
fn cancelling_does_not_wait_for_the_modeller_and_drops_what_was_typed_ahead() {
    let (mut user, latch, _) = start_fillet("0.5");
    let before = user.project().document().last_step();
    user.press("Ctrl+z").cancel();
    drop(latch);
    user.press("Esc").settle();
    assert_eq!(user.project().document().last_step(), before);
    assert_eq!(user.project().broken_invariants().unwrap(), [""; 0]);
}

#[test]
fn the_window_closes_only_when_the_command_is_stored() {
    let (mut user, latch, _) = start_fillet("0.5");
    user.close();
    user.wait_to_see("The window will close");
    assert!(!user.editor().has_closed());
    drop(latch);
    user.run_until(|user| user.editor().has_closed());
    assert_eq!(user.stored("fillet"), 1);
}

#[test]
fn a_refusal_keeps_the_window_from_closing() {
    let (mut user, latch, _) = start_fillet("5");
    user.close();
    user.wait_to_see("The window will close");
    drop(latch);
    user.settle();
    assert!(user.editor().session().refusal.is_some() && !user.editor().has_closed());
    user.close();
    user.run_until(|user| user.editor().has_closed());
}

#[test]
fn another_writer_is_not_locked_out_meanwhile_and_its_step_counts() {
    let (mut user, latch, _) = start_fillet("0.5");
    let mut other = Engine::new(
        CorbelPlugins,
        Document::open(&user.path("site.corbel")).unwrap(),
    );
    other
        .execute(&Command::set("block").with("depth", 2))
        .unwrap();
    drop(latch);
    user.settle();
    let fillet = user.project().of_kind("fillet").next().unwrap();
    let volume = user.project().get::<Body>(fillet).unwrap().volume();
    assert_near(volume, 12.0 - 3.0 * 0.25 * (1.0 - PI / 4.0));
}
