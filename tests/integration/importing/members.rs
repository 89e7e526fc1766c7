use serde_json::json;

use super::draft::Draft;

#[test]
fn a_level_slab_is_a_floor_with_its_holes() {
    let mut draft = Draft::new();
    draft.storey("upper", 3.0);
    let faces = draft.faces([0.0, 0.0, -0.3], [6.0, 4.0, -0.05]);
    let slab = draft.product("IFCSLAB", "slab", &faces);
    let well = draft.block([1.0, 1.0, -1.0], [2.0, 3.0, 1.0]);
    draft.opening(&slab, "well", &well);
    let mut site = draft.import();
    site.assert_solid("slab", "floor", 22.0 * 0.25);
    site.assert_box("slab", [0.0, 0.0, 2.7], [6.0, 4.0, 2.95]);
    assert_eq!(site.of("slab", "offset"), -0.05);
    assert_eq!(site.through("slab", "level", "name"), "upper");
}

#[test]
fn a_slab_with_a_sump_or_a_slope_keeps_its_mesh() {
    let mut draft = Draft::new();
    let block = draft.block([0.0, 0.0, -0.5], [6.0, 4.0, 0.0]);
    let slab = draft.product("IFCSLAB", "slab", &block);
    let sump = draft.block([1.0, 1.0, -0.25], [2.0, 2.0, 0.0]);
    draft.opening(&slab, "sump", &sump);
    let tilted = draft.turned([0.0, 0.0, 5.0], [0.0, -3.0, 4.0], [1.0, 0.0, 0.0]);
    draft.product_at("IFCSLAB", "roof", &block, &tilted);
    let mut site = draft.import();
    site.assert_solid("slab", "imported", 12.0 - 0.25);
    site.assert_solid("roof", "imported", 12.0);
    site.assert_box("roof", [0.0, 0.0, 4.6], [6.0, 3.5, 7.4]);
}

#[test]
fn members_get_the_standard_profiles() {
    let mut draft = Draft::new();
    let circle = draft.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.2)");
    let foot = draft.axes([1.0, 2.0, 0.5]);
    let shaft = draft.extrude(&circle, &foot, 3.0);
    draft.product("IFCCOLUMN", "column", &shaft);
    let section = draft.add("IFCISHAPEPROFILEDEF(.AREA.,$,$,0.1,0.2,0.01,0.02,$,$,$)");
    let along = draft.turned([0.0, 0.0, 3.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
    let span = draft.extrude(&section, &along, 5.0);
    draft.product("IFCBEAM", "beam", &span);
    let mut site = draft.import();
    site.assert_solid("column", "column", std::f64::consts::PI * 0.04 * 3.0);
    site.assert_box("column", [0.8, 1.8, 0.5], [1.2, 2.2, 3.5]);
    site.assert_box("beam", [0.0, -0.05, 2.9], [5.0, 0.05, 3.1]);
    let profile = json!({"shape": "h", "width": 0.1, "depth": 0.2, "web": 0.01, "flange": 0.02});
    assert_eq!(site.through("beam", "type", "profile"), profile);
}

#[test]
fn an_unequal_section_is_neither_mirrored_nor_turned() {
    let mut draft = Draft::new();
    let triangle = draft.profile(&[[0.0, 0.0], [0.4, 0.0], [0.0, 0.3]]);
    let rafter = draft.turned([0.0; 3], [0.0, -4.0, 3.0], [1.0, 0.0, 0.0]);
    let span = draft.extrude(&triangle, &rafter, 5.0);
    draft.product("IFCBEAM", "beam", &span);
    let mut site = draft.import();
    site.assert_solid("beam", "beam", 0.3);
    site.assert_box("beam", [0.0, -4.0, 0.0], [0.4, 0.18, 3.24]);
}

#[test]
fn a_beam_with_a_slanted_end_keeps_its_mesh() {
    let mut draft = Draft::new();
    let block = draft.block([0.0; 3], [4.0, 0.1, 0.2]);
    let cut = draft.clipped(&block, [4.0, 0.0, 0.0], [1.0, 0.0, 1.0], &[]);
    draft.product("IFCBEAM", "beam", &cut);
    draft
        .import()
        .assert_solid("beam", "imported", (0.8 - 0.02) * 0.1);
}
