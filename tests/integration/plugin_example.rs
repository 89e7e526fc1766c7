//! The example of a new kind, and the page that teaches it.

#[path = "../../examples/canopy.rs"]
#[expect(
    dead_code,
    unreachable_pub,
    reason = "it is written as a program of its own"
)]
mod canopy;

use corbel::{exchange, prelude::*};
use serde_json::json;

use crate::{site::*, survey::*};

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "canopy")]
struct FirstCanopy {
    wall: Link<Wall>,
    #[param(unit = Unit::Ratio)]
    position: f64,
    width: f64,
    #[param(range = Range::OFFSET)]
    depth: f64,
}

impl Element for FirstCanopy {}

fn engine_with<T: Element>(document: Document) -> Engine {
    Engine::new(
        (CorbelPlugins, |app: &mut App| _ = app.add_element::<T>()),
        document,
    )
}

fn with_wall<T: Element>() -> Site {
    let mut site = Site::start(engine_with::<T>(Document::in_memory().unwrap()));
    site.run(wall("w", [0.0, 0.0], [8.0, 0.0]));
    site
}

#[test]
fn a_canopy_is_placed_dragged_copied_and_deleted_with_its_wall() {
    let mut site = with_wall::<canopy::Canopy>();
    let on_wall = Pick::new(dvec3(2.0, -0.1, 1.0), Some(site.id("w")));
    site.place('Y', None, &[on_wall], "c");
    site.assert_bounds("c", [[1.0, -1.2, 2.5], [3.0, 0.0, 2.6]]);
    assert_near(site.volume(&["w"]), 4.8 - 2.0 * 0.1 * 0.1);

    site.drag("c", 0, [2.0, 3.2, 0.0]);
    site.run(Command::move_by(["w"], dvec2(0.0, 1.0)));
    site.assert_bounds("c", [[3.0, 1.0, 2.5], [5.0, 3.0, 2.6]]);
    let id = site.id("c");
    assert_eq!(
        site.0.project().snaps(id)[0].ends,
        [dvec3(3.0, 3.0, 2.5), dvec3(5.0, 3.0, 2.5)]
    );

    site.run(Command::copy(["w"], dvec2(0.0, 5.0), None));
    assert_eq!(site.0.project().of_kind("canopy").count(), 2);
    site.run(Command::delete(["w"]));
    assert!(!site.has("c"));
    site.run(Command::undo());
    assert_eq!(site.element("c").quantities["area"], 4.0);
}

#[test]
fn a_canopy_stays_where_it_is_while_its_wall_is_stretched() {
    let mut site = with_wall::<canopy::Canopy>();
    let on_wall = Pick::new(dvec3(2.0, -0.1, 1.0), Some(site.id("w")));
    site.place('Y', None, &[on_wall], "c");
    site.drag("w", 0, [-3.0, 0.0, 0.0]);
    site.assert_bounds("c", [[1.0, -1.2, 2.5], [3.0, 0.0, 2.6]]);
}

#[test]
fn a_canopy_stands_on_the_arc_of_a_curved_wall() {
    let mut site = with_wall::<canopy::Canopy>();
    site.run(Command::set("w").with("through", [4, -4]));
    let on_wall = Pick::new(dvec3(4.0, -4.1, 1.0), Some(site.id("w")));
    site.place('Y', None, &[on_wall], "c");
    site.assert_bounds("c", [[3.0, -5.2, 2.5], [5.0, -4.0, 2.6]]);
}

#[test]
fn a_first_version_is_migrated_scripted_reopened_and_exported() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("porch.corbel");
    let mut old = with_wall::<FirstCanopy>();
    old.run(create(
        "canopy",
        "c",
        json!({"wall": "w", "position": 0.5, "width": 2, "depth": -1.5}),
    ));
    old.0.project().document().save_copy(&path).unwrap();
    let open = || {
        Site(engine_with::<canopy::Canopy>(
            Document::open(&path).unwrap(),
        ))
    };

    let mut site = open();
    assert_eq!(
        [site.param("c", "side"), site.param("c", "depth")],
        [json!("right"), json!(1.5)]
    );
    let script = r#"
        {"op":"set","element":"c","params":{"width":"300cm"}}
        {"op":"set","element":"c","params":{"side":"left"}}
        {"op":"undo"}"#;
    site.0
        .project_mut()
        .run(&Script::parse(script).unwrap())
        .unwrap();
    drop(site);

    let mut site = open();
    site.assert_bounds("c", [[2.5, -1.5, 2.5], [5.5, 0.0, 2.6]]);
    let [mesh, text] = ["obj", "ron"].map(|extension| path.with_extension(extension));
    for out in [&mesh, &text] {
        exchange::export(site.0.project(), out).unwrap();
    }
    assert!(
        std::fs::read_to_string(mesh)
            .unwrap()
            .contains(&format!("o {}", site.id("c")))
    );
    let mut imported = Site(engine_with::<canopy::Canopy>(
        Document::in_memory().unwrap(),
    ));
    exchange::import(&mut imported.0.project_mut(), &text).unwrap();
    assert_eq!(imported.report(), site.report());
}

#[test]
fn all_code_in_the_guide_is_compiled_code() {
    let sources = [
        include_str!("../../examples/canopy.rs"),
        include_str!("furniture.rs"),
        include_str!("plugin_kinds/facets.rs"),
    ];
    let guide = include_str!("../../docs/plugins.md");
    let blocks = Vec::from_iter(
        guide
            .split("```rust\n")
            .skip(1)
            .filter_map(|it| it.split("```").next()),
    );
    assert!(blocks.len() >= 5);
    let words = |code: &str| Vec::from_iter(code.split_whitespace()).join(" ");
    for block in blocks {
        assert!(
            sources.iter().any(|it| words(it).contains(&words(block))),
            "no source has\n{block}"
        );
    }
}
