//! A building element that a feature reshapes is exported as what it is.

use serde_json::json;

use super::{
    reader::Parsed,
    round_trip::{assert_same, imported},
};
use crate::{modelling::rectangle, roofs::roofed, site::*, survey::create};

/// Cuts 2 m² in plan from an element.
fn pierce(site: &mut Site, mark: &str) {
    site.run(rectangle("outline", [1.0, -0.5], [2.0, 1.5]));
    let pocket = json!({"sketch": "outline", "depth": 9, "cut": mark});
    site.run(create("extrude", "pocket", pocket));
}

#[test]
fn a_cut_floor_has_its_name_type_properties_and_gross_area() {
    let properties = json!({"Fire": {"Rating": "REI60"}, "IFC": {"PredefinedType": "LANDING"}});
    let deck = floor("deck", json!([[0, -1], [6, -1], [6, 3], [0, 3]])).with("level", "upper");
    let mut site = Site::with([deck.with("name", "Deck").with("properties", properties)]);
    pierce(&mut site, "deck");
    let ifc = Parsed::of(&mut site);
    assert_eq!(ifc.at(ifc.product("deck"), 2), "'Deck'");
    assert_eq!(
        [2, 9].map(|it| ifc.at(ifc.type_of("deck"), it)),
        ["'slab'", ".LANDING."]
    );
    assert!(
        ifc.set("deck", "Fire")
            .concat()
            .contains("IFCLABEL('REI60')")
    );
    assert_eq!(
        ["GrossArea", "NetArea"].map(|it| ifc.quantity("deck", "Slab", it)),
        [24.0, 22.0]
    );
    assert_same(&mut imported(&site.exported_text("ifc")), &mut site);
}

#[test]
fn a_skylight_is_taken_from_a_roof_s_net_area_only() {
    // At 60 degrees, each area is twice that of its plan.
    let mut site = roofed(
        json!([[0, -1], [8, -1], [8, 5], [0, 5]]),
        json!([60, null, 60, null]),
    );
    pierce(&mut site, "roof");
    let ifc = Parsed::of(&mut site);
    assert_eq!(ifc.at(ifc.type_of("roof"), 2), "'tiled'");
    for (name, area) in [
        ("GrossArea", 96.0),
        ("NetArea", 92.0),
        ("ProjectedArea", 48.0),
    ] {
        assert_near(ifc.quantity("roof", "Roof", name), area);
    }
    assert_same(&mut imported(&site.exported_text("ifc")), &mut site);
}

#[test]
fn a_cut_wall_is_still_connected_at_both_ends() {
    let mut site = Site::room();
    pierce(&mut site, "south");
    let ifc = Parsed::of(&mut site);
    assert_eq!(ifc.all("IFCRELCONNECTSPATHELEMENTS").count(), 4);
    assert_near(ifc.quantity("south", "Wall", "GrossSideArea"), 18.0);
    assert_near(ifc.quantity("south", "Wall", "NetSideArea"), 15.0);
}
