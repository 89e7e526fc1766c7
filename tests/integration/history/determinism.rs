use std::sync::atomic::{AtomicU32, Ordering};

use corbel::prelude::*;

use crate::site::*;

/// A turned drum, which needs OpenCascade, and is a little taller each time that it is described.
fn growing_drum() -> Result<Description> {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let height = 1.0 + f64::from(CALLS.fetch_add(1, Ordering::Relaxed)) / 100.0;
    let half = [(0.0, 0.0), (1.0, 0.0), (1.0, height), (0.0, height)].map(DVec2::from);
    let drum = Recipe::revolution(Profile::polygon(half), [DVec2::ZERO, DVec2::Y], 360.0)
        .placed(DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2));
    Ok(Description::at(DAffine3::IDENTITY).part(Part::new("body", drum)))
}

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "honest")]
struct Honest {
    size: Option<f64>,
}

impl Element for Honest {
    const DETERMINISTIC: bool = false;

    fn describe(&self, _: Context<'_>) -> Result<Description> {
        growing_drum()
    }
}

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "liar")]
struct Liar {
    size: Option<f64>,
}

impl Element for Liar {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        growing_drum()
    }
}

fn engine(document: Document) -> Engine {
    let kinds = |app: &mut App| _ = app.add_element::<Honest>().add_element::<Liar>();
    Engine::new((CorbelPlugins, kinds), document)
}

#[test]
fn only_the_steps_that_touch_a_kind_that_is_not_deterministic_are_marked() {
    let mut site = Site::start(engine(Document::in_memory().unwrap()));
    let made = site.step(Command::create("honest").with_mark("h"));
    let before = site.volume(&["h"]);
    site.run(wall("a", [9.0, 0.0], [14.0, 0.0]));
    assert!(site.volume(&["h"]) > before);
    let later = [
        Command::set("h").with("size", 2),
        Command::delete(["h"]),
        Command::undo(),
    ];
    let [set, deleted, undone] = later.map(|command| site.step(command));
    let marked = site.history().into_iter().filter(|it| !it.reproducible);
    assert_eq!(
        Vec::from_iter(marked.map(|it| it.step)),
        [made, set, deleted, undone]
    );
}

#[test]
fn neither_its_solid_nor_one_that_it_cuts_is_kept_in_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.corbel");
    Document::in_memory().unwrap().save_copy(&path).unwrap();
    let mut site = Site::start(engine(Document::open(&path).unwrap()));
    site.run(wall("a", [0.0, 0.0], [5.0, 0.0]));
    site.run(Command::create("honest").with_mark("h"));
    site.run(Command::cut("h", ["a"]));
    assert!(site.0.project().kernel_stats().occt_builds >= 2);
    assert_eq!(site.0.project().document().cached_keys().len(), 0);

    site.0.execute(&Command::create("liar")).unwrap();
    assert_eq!(site.0.project().document().cached_keys().len(), 1);
}

#[test]
fn the_invariant_check_names_a_kind_that_lied() {
    let mut engine = engine(Document::in_memory().unwrap());
    engine.execute(&Command::create("liar")).unwrap();
    let broken = engine.project().broken_invariants().unwrap();
    assert!(broken[0].contains("the kind `liar` says that it is deterministic"));
}
