use corbel::{
    model::{Code, ValueType},
    prelude::*,
};
use serde_json::json;

use crate::{site::*, survey::*};

fn plinth(size: DVec3) -> Vec<Part> {
    let corner = dvec3(size.x, size.y, 0.0) / 2.0;
    let block = Recipe::cuboid(-corner, corner.with_z(size.z));
    vec![Part::new("body", block)]
}

fn gallery(app: &mut App) {
    app.add_named("plinth", Generator::new(plinth));
}

fn piece(generator: &str, [width, depth, height]: [f64; 3]) -> Command {
    let model = json!({"generator": generator, "width": width, "depth": depth, "height": height});
    Command::batch([
        create("furniture_type", "model", model),
        create(
            "furniture",
            "f",
            json!({"type": "model", "level": "ground", "at": [0, 0]}),
        ),
    ])
}

/// What a property panel would offer.
fn generators(site: &mut Site) -> Vec<&'static str> {
    let schema = site.0.project().schemas().get("furniture_type").unwrap();
    match &schema.param("generator").unwrap().value_type {
        ValueType::Named { names, .. } => names.clone(),
        other => panic!("{other:?} lists no names"),
    }
}

#[test]
fn every_generator_fills_any_size_exactly_without_overlaps() {
    let names = generators(&mut Site::new());
    assert_eq!(
        names,
        ["bed", "cabinet", "chair", "desk", "shelf", "sofa", "table"]
    );
    for name in names {
        for size @ [x, y, z] in [
            [1.6, 0.8, 0.75],
            [0.1, 3.0, 0.05],
            [40.0, 0.3, 12.0],
            [0.001; 3],
        ] {
            let mut site = Site::with([piece(name, size)]);
            site.assert_bounds("f", [[-x / 2.0, -y / 2.0, 0.0], [x / 2.0, y / 2.0, z]]);
            site.survey("f").assert_no_overlap();
        }
        Site::with([piece(name, [1.6, 0.8, 0.75])]).assert_fast_and_agreed("f");
    }
}

#[test]
fn a_piece_turns_and_may_have_a_size_of_its_own() {
    let mut site = Site::with([piece("desk", [1.6, 0.8, 0.75])]);
    site.run(Command::rotate(["f"], dvec2(0.0, 2.0), 90.0));
    site.run(Command::set("f").with("width", 2));
    site.assert_bounds("f", [[1.6, 1.0, 0.0], [2.4, 3.0, 0.75]]);
    site.run(Command::rotate(["f"], dvec2(0.0, 2.0), -90.0));
    assert_eq!(site.param("f", "rotation"), Value::Null);
}

#[test]
fn a_plugin_adds_a_generator_that_other_programs_keep_but_cannot_build() {
    let error = Site::new().refuse(piece("dsek", [1.0; 3]), Code::INVALID_PARAMETER);
    assert!(error.message().ends_with("did you mean `desk`?"), "{error}");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("gallery.corbel");
    let mut site = Site::start(Engine::new(
        (gallery, CorbelPlugins),
        Document::in_memory().unwrap(),
    ));
    assert!(generators(&mut site).contains(&"plinth"));
    site.run(piece("plinth", [0.5, 0.5, 1.2]));
    assert_near(site.volume(&["f"]), 0.3);
    site.0.project().document().save_copy(&path).unwrap();

    let mut plain = Site(Engine::new(CorbelPlugins, Document::open(&path).unwrap()));
    assert_eq!(plain.diagnostics("f"), [Code::INVALID_PARAMETER]);
    assert_eq!(plain.param("model", "generator"), "plinth");
}
