//! What an import does with the levels that a new project starts with.

use corbel::{elements::default_library, exchange, prelude::*};

use crate::site::Site;

fn new_project() -> Engine {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    engine.execute(&default_library().unwrap()).unwrap();
    engine
}

fn ifc_of(engine: &mut Engine) -> Vec<u8> {
    let (name, mut bytes) = ("a.ifc".as_ref(), Vec::new());
    exchange::export_to(engine.project(), name, Default::default(), &mut bytes).unwrap();
    bytes
}

fn import(engine: &mut Engine, ifc: &[u8]) -> String {
    exchange::import_bytes(&mut engine.project_mut(), "a.ifc".as_ref(), ifc).unwrap()
}

fn levels(engine: &mut Engine) -> Vec<Id> {
    Vec::from_iter(engine.project().storeys().iter().map(|it| it.id))
}

/// Which of the project's levels are still there after a room has been imported.
fn kept(engine: &mut Engine) -> Vec<bool> {
    let before = levels(engine);
    import(engine, &ifc_of(&mut Site::room().0));
    Vec::from_iter(before.iter().map(|&id| engine.project().contains(id)))
}

#[test]
fn the_files_levels_replace_the_defaults_in_one_step_that_says_so() {
    let (mut engine, mut room) = (new_project(), Site::room());
    let before = engine.project().ids();
    let summary = import(&mut engine, &ifc_of(&mut room.0));
    assert!(
        summary.ends_with("unused Level 0 and Level 1."),
        "{summary}"
    );
    assert_eq!(levels(&mut engine), levels(&mut room.0));
    engine.execute(&Command::undo()).unwrap();
    assert_eq!(engine.project().ids(), before);
}

#[test]
fn a_level_that_the_user_changed_or_made_stays() {
    for (param, value) in [("name", "Loft"), ("elevation", "2.8 m")] {
        let mut engine = new_project();
        let upper = Command::set(levels(&mut engine)[1]).with(param, value);
        let own = Command::create("level").with("name", "Level 2");
        let both = Command::batch([upper, own.with("elevation", 6)]);
        engine.execute(&both).unwrap();
        assert_eq!(kept(&mut engine), [false, true, true]);
    }
}

#[test]
fn a_project_in_which_work_has_begun_keeps_every_level() {
    let mut engine = new_project();
    let plan = Command::create("view").with("level", levels(&mut engine)[0].to_string());
    engine.execute(&plan).unwrap();
    assert_eq!(kept(&mut engine), [true, true]);
}

#[test]
fn levels_that_the_file_has_too_stay() {
    let mut engine = new_project();
    let cellar = Command::create("level").with("elevation", -3);
    engine.execute(&cellar).unwrap();
    let (all, ifc) = (levels(&mut engine), ifc_of(&mut engine));
    engine.execute(&Command::undo()).unwrap();
    import(&mut engine, &ifc);
    assert_eq!(levels(&mut engine), all);
}
