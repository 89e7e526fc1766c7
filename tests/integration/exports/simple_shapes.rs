//! IFC shapes have as few booleans as they can, since those are what readers spend their time on.

use corbel::prelude::*;
use proptest::prelude::*;
use serde_json::json;

use super::{
    empty,
    reader::Parsed,
    round_trip::{assert_same, imported, replaced},
};
use crate::{attached_walls::cottage, layered_walls::cavity, site::*, survey::create};

/// A floor of 0.25 m whose top is 3 m up, with a hole, over all that lies north of `south`.
fn deck(south: f64, cuts: &[&str]) -> Command {
    let outline = json!([[-9, south], [9, south], [9, 9], [-9, 9]]);
    let deck = floor("deck", outline).with("level", "upper");
    deck.with("holes", json!([[[7, 7], [8, 7], [8, 8]]]))
        .with("cuts", json!(cuts))
}

fn round_column(at: [f64; 2]) -> Command {
    let round = json!({"profile": {"shape": "circle", "diameter": 0.4}, "height": 3});
    let column = json!({"type": "round", "level": "ground", "at": at});
    Command::batch([
        create("column_type", "round", round),
        create("column", "c", column),
    ])
}

/// The class of the profile of each of a product's extrusions, and its depth.
fn extrusions<'a>(ifc: &'a Parsed, mark: &str) -> Vec<(&'a str, &'a str)> {
    let each = |it: &String| {
        assert_eq!(ifc.class(it), "IFCEXTRUDEDAREASOLID");
        (ifc.class(ifc.at(it, 0)), ifc.at(it, 3))
    };
    ifc.solids(mark).iter().map(each).collect()
}

/// Each element has its volume when the file is read by its geometry alone, to within `slack`.
#[track_caller]
fn assert_geometry_is_right(site: &mut Site, slack: f64) {
    let mut read = empty();
    read.take_in(&site.exported_text("ifc").replace("'Corbel'", "'Other'"));
    for ours in site.report().elements {
        if let Some(wanted) = ours.volume {
            let found = read.0.project().element_report(ours.id).unwrap().volume;
            let error = (found.unwrap() / wanted - 1.0).abs();
            assert!(error < slack, "{:?}: {found:?} for {wanted}", ours.mark);
        }
    }
}

#[test]
fn a_layered_wall_is_one_extrusion_with_a_layer_set_and_an_opening() {
    let mut site = Site::with([
        cavity(),
        wall("w", [0.0, 0.0], [5.0, 0.0]).with("type", "cavity"),
        window("n", "w", 0.5),
    ]);
    let ifc = Parsed::of(&mut site);
    assert_eq!(extrusions(&ifc, "w"), [("IFCRECTANGLEPROFILEDEF", "3.")]);
    assert_eq!(ifc.at(ifc.at(&ifc.solids("w")[0], 0), 4), "0.3");
    for class in ["IFCMATERIALLAYERSETUSAGE", "IFCRELVOIDSELEMENT"] {
        assert_eq!(ifc.all(class).count(), 1, "{class}");
    }
    assert_near(ifc.quantity("w", "Wall", "GrossVolume"), 15.0 * 0.3);
    assert_near(ifc.quantity("w", "Wall", "NetVolume"), 14.0 * 0.3);
}

#[test]
fn a_floor_shortens_the_wall_and_the_column_that_it_cuts() {
    let mut site = Site::with([
        wall("w", [0.0, 1.0], [5.0, 1.0]),
        window("n", "w", 0.5),
        round_column([2.0, 3.0]),
        deck(0.0, &["w", "c"]),
    ]);
    let ifc = Parsed::of(&mut site);
    assert_eq!(extrusions(&ifc, "w"), [("IFCRECTANGLEPROFILEDEF", "2.75")]);
    assert_eq!(extrusions(&ifc, "c"), [("IFCCIRCLEPROFILEDEF", "2.75")]);
    assert_eq!(ifc.all("IFCOPENINGELEMENT").count(), 1, "the window's");
    assert_near(ifc.quantity("w", "Wall", "GrossSideArea"), 15.0);
    assert_near(ifc.quantity("w", "Wall", "NetSideArea"), 5.0 * 2.75 - 1.0);
    assert_same(&mut imported(&site.exported_text("ifc")), &mut site);
}

#[test]
fn at_a_floor_s_edge_they_are_stepped() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        round_column([7.0, 0.0]),
        deck(0.0, &["w", "c"]),
    ]);
    let ifc = Parsed::of(&mut site);
    // Along its length, the wall has the same stepped section throughout.
    assert_eq!(
        extrusions(&ifc, "w"),
        [("IFCARBITRARYCLOSEDPROFILEDEF", "5.")]
    );
    assert_eq!(
        extrusions(&ifc, "c"),
        [
            ("IFCCIRCLEPROFILEDEF", "2.75"),
            ("IFCARBITRARYCLOSEDPROFILEDEF", "0.25")
        ]
    );
    assert_geometry_is_right(&mut site, 0.01);
}

#[test]
fn a_wall_keeps_its_step_when_another_program_deletes_the_floor() {
    let mut site = Site::with([wall("w", [0.0, 1.0], [5.0, 1.0]), deck(0.0, &["w"])]);
    let ifc = replaced(&site.exported_text("ifc"), "=IFCSLAB(", "=IFCGROUP(");
    let wall = imported(&ifc).0.project().element_report(site.id("w"));
    assert_near(wall.unwrap().volume.unwrap(), 5.0 * 0.2 * 2.75);
}

#[test]
fn what_is_smaller_in_plan_than_what_it_cuts_makes_an_opening() {
    let mut site = Site::with([round_column([2.0, 3.0]), deck(0.0, &[])]);
    site.run(Command::cut("c", ["deck"]));
    let ifc = Parsed::of(&mut site);
    let voids = Vec::from_iter(ifc.all("IFCRELVOIDSELEMENT").map(|it| ifc.at(it, 4)));
    assert_eq!(voids, [ifc.product("deck")]);
}

#[test]
fn walls_that_cross_under_a_gable_are_swept_and_cut_by_whole_half_spaces() {
    let mut site = cottage();
    site.run(wall("along", [0.0, 1.0], [6.0, 1.0]).with("roof", "roof"));
    site.run(wall("across", [2.0, 0.0], [3.0, 4.0]).with("roof", "roof"));
    let ifc = Parsed::of(&mut site);
    for mark in ["east", "south", "along", "across"] {
        for solid in ifc.solids(mark) {
            assert_eq!(ifc.class(&solid), "IFCBOOLEANCLIPPINGRESULT", "{mark}");
        }
    }
    assert_eq!(ifc.all("IFCPOLYGONALBOUNDEDHALFSPACE").count(), 0);
    assert_geometry_is_right(&mut site, 1e-4);
}

#[test]
fn a_wall_under_a_valley_keeps_the_bounds_of_its_half_spaces() {
    let ell = json!([[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]]);
    let mut site = crate::roofs::roofed(ell, json!([45, 45, 45, 45, 45, 45]));
    site.run(wall("w", [1.0, 6.0], [7.0, 1.0]).with("roof", "roof"));
    let ifc = Parsed::of(&mut site);
    assert!(ifc.all("IFCPOLYGONALBOUNDEDHALFSPACE").count() > 0);
    assert_geometry_is_right(&mut site, 1e-4);
}

proptest! {
    #![proptest_config(seeded(8))]

    /// Two skew layered walls cross, and a third curves. A floor runs through them at any height,
    /// and its edge anywhere.
    #[test]
    fn trimmed_walls_keep_their_volumes(
        (skew, bulge) in (-3.0..3.0_f64, 0.5..2.0_f64),
        (edge, offset) in (-1.0..3.0_f64, prop_oneof![Just(0.0), -0.6..0.2_f64]),
        far in prop_oneof![Just(0.0), Just(4e5)],
    ) {
        let layered = |mark, start, end| wall(mark, start, end).with("type", "cavity");
        let mut site = Site::with([Command::batch([
            cavity(),
            layered("a", [-4.0, 0.0], [4.0, skew]),
            layered("b", [0.0, -4.0], [skew, 4.0]),
            layered("bow", [6.0, -3.0], [6.0, 3.0]).with("through", [6.0 + bulge, 0.0]),
            window("n", "a", 0.2),
            deck(edge, &["a", "b", "bow"]).with("offset", offset),
            Command::move_by(["a", "b", "bow", "deck"], dvec2(far, -far)),
        ])]);
        let ifc = Parsed::of(&mut site);
        prop_assert_eq!(ifc.all("IFCOPENINGELEMENT").count(), 1);
        prop_assert_eq!(ifc.all("IFCTRIANGULATEDFACESET").count(), 0);
        assert_geometry_is_right(&mut site, 1e-3);
    }
}
