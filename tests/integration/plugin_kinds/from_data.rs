//! Kinds that have no Rust type of their own.

#[expect(
    dead_code,
    unreachable_pub,
    reason = "it is written as a program of its own"
)]
#[path = "../../../examples/catalogue.rs"]
mod catalogue;

use corbel::prelude::*;
use serde_json::json;

use crate::{hand::Hand, site::*};

const CATALOGUE: &str = include_str!("../../../examples/catalogue.json");

fn engine(document: Document) -> Engine {
    let kinds = |app: &mut App| catalogue::add_catalogue(app, CATALOGUE).unwrap();
    Engine::new((CorbelPlugins, kinds), document)
}

fn yard() -> Site {
    Site::start(engine(Document::in_memory().unwrap()))
}

fn item(kind: &str, mark: &str, at: [f64; 2]) -> Command {
    let item = Command::create(kind).with_mark(mark);
    item.with("level", "ground").with("at", at)
}

#[test]
fn it_is_placed_by_hand_changed_and_undone() {
    let mut hand = Hand::over(yard());
    hand.tool("Planter").click(2.0, 3.0);
    let placed = hand.stored("planter").remove(0);
    assert_eq!(placed.bounds, Some([[2.0, 3.0, 0.0], [3.2, 3.4, 0.5]]));

    let mut site = hand.site;
    site.run(
        Command::set(placed.id)
            .with_mark("p")
            .with("length", "250cm"),
    );
    site.run(Command::move_by(["p"], dvec2(1.0, 0.0)));
    site.run(Command::set("ground").with("elevation", 1.0));
    site.assert_bounds("p", [[3.0, 3.0, 1.0], [5.5, 3.4, 1.5]]);
    site.run(Command::copy(["p"], dvec2(0.0, 5.0), None));
    assert_eq!(site.0.project().of_kind("planter").count(), 2);
    site.refuse(
        Command::set("p").with("length", -1),
        Code::INVALID_PARAMETER,
    );
    site.refuse(Command::set("p").with("side", 1), Code::INVALID_PARAMETER);

    (0..4).for_each(|_| site.run(Command::undo()));
    assert_eq!(
        site.0.project().element_report(placed.id).as_ref(),
        Some(&placed)
    );
    site.run(Command::undo());
    assert!(!site.0.project().contains(placed.id));
}

#[test]
fn edits_that_were_made_apart_are_both_kept() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = yard();
    first.run(item("planter", "p", [0.0, 0.0]));
    let [mut a, mut b] = ["a.corbel", "b.corbel"].map(|name| {
        let path = folder.path().join(name);
        first.0.project().document().save_copy(&path).unwrap();
        Site(engine(Document::open(&path).unwrap()))
    });
    a.run(Command::set("p").with("length", 2.0));
    b.run(Command::move_by(["p"], dvec2(0.0, 4.0)));
    b.run(item("plinth", "q", [9.0, 9.0]));
    a.take_from(&mut b);
    b.take_from(&mut a);

    a.assert_bounds("p", [[0.0, 4.0, 0.0], [2.0, 4.4, 0.5]]);
    assert_near(a.volume(&["q"]), 0.2 + 0.5 * 0.5 * 0.4);
    assert_eq!(a.report(), b.report());
    assert!(a.lost().is_empty());
    a.assert_sound();
}

#[test]
fn it_is_exported_under_its_class_and_kept_by_a_program_that_lacks_it() {
    let mut site = yard();
    site.run(item("planter", "p", [0.0, 0.0]));
    site.run(item("plinth", "q", [5.0, 0.0]));
    let ifc = site.exported_text("ifc");
    for class in ["=IFCFURNITURE(", "=IFCFOOTING("] {
        assert_eq!(ifc.matches(class).count(), 1, "{class}");
    }
    assert!(site.exported_text("obj").contains("\nf "));

    let folder = tempfile::tempdir().unwrap();
    let mut without = site.copy_for("without", folder.path());
    assert_eq!(without.diagnostics("p"), [Code::UNKNOWN_KIND]);
    assert_eq!(without.param("q", "at"), json!([5.0, 0.0]));
}

#[test]
fn an_element_may_change_from_one_such_kind_to_another_or_to_a_rust_type() {
    let mut site = yard();
    site.run(item("planter", "p", [0.0, 0.0]));
    let id = site.id("p");
    let on_ground = json!({"level": "ground", "at": [0, 0]});
    let as_wall = json!({"level": "ground", "type": "plain", "start": [0, 0], "end": [1, 0]});
    for (kind, params, volume) in [
        ("plinth", &on_ground, 0.3),
        ("wall", &as_wall, 0.6),
        ("planter", &on_ground, 0.24),
    ] {
        let entry = json!({"id": id, "kind": kind, "mark": "p", "params": params});
        site.run(Command::insert(vec![
            serde_json::from_value(entry).unwrap(),
        ]));
        assert_near(site.volume(&["p"]), volume);
        assert_eq!(site.0.project().get::<Wall>(id).is_some(), kind == "wall");
    }
}

#[test]
fn it_yields_to_a_wall_for_as_long_as_they_overlap() {
    let mut site = yard();
    site.run(item("plinth", "q", [1.0, -0.8]));
    site.run(item("planter", "p", [3.0, -0.2]));
    site.run(wall("w", [0.0, 0.0], [5.0, 0.0]));
    // The wall crosses only the plinth's base. The planter yields to nothing.
    assert_near(site.volume(&["q"]), 0.3 - 1.0 * 0.2 * 0.2);
    assert_near(site.volume(&["p"]), 0.24);
    assert_near(site.volume(&["w"]), 3.0);
    site.run(Command::move_by(["w"], dvec2(0.0, 2.0)));
    assert_near(site.volume(&["q"]), 0.3);
    site.run(Command::undo());
    site.run(Command::set("w").with("type", "thick"));
    assert_near(site.volume(&["q"]), 0.3 - 1.0 * 0.4 * 0.2);
}

#[test]
fn a_faulty_definition_is_refused_by_its_cause_and_adds_nothing() {
    let faults = [
        (
            r#""kind": "wall", "sizes": {}"#,
            "two plugins define the kind `wall`",
        ),
        (r#""kind": "a/b", "sizes": {}"#, r#""a/b" is not one word"#),
        (
            r#""kind": "tub", "sizes": {"": 1}"#,
            r#""" is not one word"#,
        ),
        (
            r#""kind": "tub", "sizes": {"cuts": 1}"#,
            "already has a parameter `cuts`",
        ),
        (
            r#""kind": "tub", "sizes": {"at": 1}"#,
            "two parameters called `at`",
        ),
    ];
    let known = Site::new().0.project().tools().len();
    for (fields, cause) in faults {
        let text = format!(r#"[{{{fields}, "title": "Tub", "ifc": "IfcTank", "blocks": []}}]"#);
        let text: &str = text.leak();
        let kinds = move |app: &mut App| {
            let error = catalogue::add_catalogue(app, text).unwrap_err();
            assert!(error.message().contains(cause), "{error}");
        };
        let mut engine = Engine::new((CorbelPlugins, kinds), Document::in_memory().unwrap());
        assert_eq!(engine.project().tools().len(), known);
        assert!(engine.project().schemas().get("tub").is_none());
    }
}
