//! A building element that a feature reshapes is still listed as what it is.

use corbel::drawings::schedule::{Schedule, Table};

use super::*;
use crate::{
    roofs::{THICKNESS, roofed},
    site::*,
};

impl Site {
    /// Some columns of a schedule, row by row.
    fn listed(&mut self, of: &str, columns: &[&str]) -> Value {
        let mut schedule = Schedule::new(of);
        schedule.columns = Some(columns.iter().map(|&it| it.into()).collect());
        let table = Table::new(self.0.project(), &schedule).unwrap();
        table.rows.into_iter().map(|it| it.cells).collect()
    }
}

/// A floor of 6 x 4 m on the upper level, and the sketch `outline` of 2 m² under it.
fn with_floor() -> Site {
    let boundary = json!([[0, 0], [6, 0], [6, 4], [0, 4]]);
    let properties = json!({"Fire": {"Rating": "REI60"}});
    Site::with([
        floor("deck", boundary)
            .with("level", "upper")
            .with("properties", properties),
        rectangle("outline", [1.0, 1.0], [3.0, 2.0]),
    ])
}

#[test]
fn a_floor_is_listed_once_with_its_type_and_what_is_left_of_its_area() {
    let subtract = json!({"operation": "subtract", "a": "deck", "b": "shaft"});
    let pocket = json!({"sketch": "outline", "depth": 4, "cut": "deck"});
    let bevel = chamfer("made", "deck", json!([edge("deck", "cap.end", "side.0")]));
    for (commands, area, volume) in [
        (vec![create("extrude", "made", pocket)], 22.0, 5.5),
        (
            vec![
                extrude("shaft", "outline", 4.0),
                create("boolean", "made", subtract),
            ],
            22.0,
            5.5,
        ),
        (vec![bevel], 23.4, 5.97),
        (
            vec![create(
                "pattern",
                "made",
                json!({"body": "deck", "count": 3, "step": [10, 0, 0]}),
            )],
            72.0,
            18.0,
        ),
    ] {
        let mut site = with_floor();
        site.run(Command::batch(commands));
        assert_eq!(site.element("made").stands_for, Some(site.id("deck")));
        assert_near(site.element("made").quantities["area"], area);
        let columns = [
            "kind",
            "mark",
            "type",
            "level",
            "area",
            "volume",
            "Fire.Rating",
        ];
        assert_eq!(
            site.listed("floors", &columns),
            json!([["floor", "deck", "slab", "upper", area, volume, "REI60"]])
        );
        assert_eq!(
            site.listed("materials", &["used_in", "type", "thickness", "area"]),
            json!([["Floor", "slab", 0.25, volume / 0.25]])
        );
        let ifc = site.exported_text("ifc");
        assert_eq!(ifc.matches("IFCSLAB(").count(), 1);
        assert!(ifc.contains(&format!("'NetVolume',$,$,{volume}")), "{ifc}");
    }
}

#[test]
fn a_roof_with_a_skylight_is_a_roof() {
    let mut site = roofed(
        json!([[0, 0], [8, 0], [8, 6], [0, 6]]),
        json!([60, null, 60, null]),
    );
    let before = site.element("roof").quantities;
    site.run(rectangle("outline", [1.0, 1.0], [3.0, 2.0]));
    site.run(extrude("skylight", "outline", 9.0).with("cut", "roof"));
    assert_eq!(site.element("skylight").quantities, before);
    assert_eq!(
        site.listed("roofs", &["mark", "type", "level"]),
        json!([["roof", "tiled", "upper"]])
    );
    let rows = site.listed("materials", &["used_in", "area", "volume"]);
    assert_eq!(rows[0][0], "Roof");
    assert_near(rows[0][1].as_f64().unwrap(), 2.0 * 46.0);
    assert_near(rows[0][2].as_f64().unwrap(), 2.0 * 46.0 * THICKNESS);
}

#[test]
fn a_wall_keeps_its_layers_through_cuts() {
    let layers = json!([{"thickness": 0.1}, {"thickness": 0.2}]);
    let mut site = Site::with([
        create(
            "wall_type",
            "cavity",
            json!({"height": 3, "layers": layers}),
        ),
        wall("w", [0.0, 0.0], [5.0, 0.0]).with("type", "cavity"),
        rectangle_on("outline", face("w", "side.left"), [-2.0, 1.0], [-1.0, 2.0]),
        extrude("niche", "outline", 0.15).with("cut", "w"),
    ]);
    let areas = |site: &mut Site| site.listed("materials", &["part", "area"]);
    assert_eq!(
        areas(&mut site),
        json!([["Layer 1", 14.0], ["Layer 2", 14.75]])
    );
    assert_near(site.element("niche").quantities["layer_2_volume"], 2.95);
    assert_near(site.element("niche").quantities["length"], 5.0);
    // A chamfer makes one solid of them, which is no layer.
    site.run(chamfer(
        "bevel",
        "niche",
        json!([edge("w", "cap.end", "side.left")]),
    ));
    assert_eq!(areas(&mut site), json!([["Body", null]]));
    assert_eq!(
        site.listed("walls", &["mark", "type", "length"]),
        json!([["w", "cavity", 5.0]])
    );
}

#[test]
fn a_feature_that_cannot_be_built_leaves_the_floor_listed_once() {
    let mut site = with_floor();
    let bevel = chamfer("bevel", "deck", json!([edge("deck", "cap.end", "side.0")]));
    site.run(bevel);
    site.run(Command::set("slab").with("thickness", 0.05));
    assert!(site.shows("deck"));
    assert_eq!(
        site.listed("floors", &["mark", "area"]),
        json!([["deck", 24.0]])
    );
    assert!(site.element("bevel").quantities.is_empty());
}
