//! IFC's base quantities.

use std::f64::consts::PI;

use corbel::prelude::*;
use serde_json::json;

use super::reader::Parsed;
use crate::site::*;

#[track_caller]
fn assert_quantities(site: &mut Site, mark: &str, stem: &str, wanted: &[(&str, f64)]) {
    let ifc = Parsed::of(site);
    for &(name, wanted) in wanted {
        let found = ifc.quantity(mark, stem, name);
        assert!(
            (found - wanted).abs() < 1e-6,
            "{name} is {found}, not {wanted}"
        );
    }
}

#[test]
fn a_user_s_own_quantities_join_the_measured_ones_and_prevail() {
    let own = json!({"Qto_WallBaseQuantities": {"NetWeight": 5400, "Length": 5.5}});
    let mut site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]).with("properties", own)]);
    let wanted = [("NetWeight", 5400.0), ("Length", 5.5), ("NetVolume", 3.0)];
    assert_quantities(&mut site, "w", "Wall", &wanted);
    assert!(
        site.exported_text("ifc")
            .contains("IFCQUANTITYWEIGHT('NetWeight'")
    );
}

#[test]
fn a_clipped_wall_is_as_high_as_its_highest_point() {
    // It rises from 1 m at 10 degrees, and so never reaches its type's 3 m.
    let clip = json!([{"slope": 10, "height": 1}]);
    let mut site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]).with("clips", clip)]);
    let top = 1.0 + 5.0 * 10_f64.to_radians().tan();
    let wanted = [
        ("Height", top),
        ("Length", 5.0),
        ("GrossSideArea", 2.5 * (1.0 + top)),
    ];
    assert_quantities(&mut site, "w", "Wall", &wanted);
}

#[test]
fn a_wall_s_length_is_along_its_middle_and_takes_in_its_extensions() {
    let mut site = Site::with([
        wall("w", [0.0, 9.0], [5.0, 9.0]).with("end_extension", 0.5),
        // Half a circle of 5 m that turns left, with its middle 0.1 m to the left of that.
        wall("bow", [0.0, 0.0], [10.0, 0.0])
            .with("through", [5, -5])
            .with("offset", 0.1),
    ]);
    assert_quantities(&mut site, "w", "Wall", &[("Length", 5.5)]);
    assert_quantities(&mut site, "bow", "Wall", &[("Length", 4.9 * PI)]);
}

#[test]
fn gross_is_before_holes_openings_and_crossings() {
    let hole = json!([[[1, 1], [2, 1], [2, 3], [1, 3]]]);
    let mut site = Site::with([
        floor("f", json!([[0, 0], [6, 0], [6, 4], [0, 4]])).with("holes", hole),
        wall("w", [0.0, 9.0], [5.0, 9.0]),
        wall("across", [4.0, 7.0], [4.0, 11.0]).with("type", "thick"),
        window("n", "w", 0.3),
    ]);
    let slab = [
        ("GrossArea", 24.0),
        ("NetArea", 22.0),
        ("GrossVolume", 6.0),
        ("NetVolume", 5.5),
    ];
    assert_quantities(&mut site, "f", "Slab", &slab);
    let crossed = [
        ("GrossSideArea", 15.0),
        ("NetSideArea", 15.0 - 1.0 - 0.4 * 3.0),
    ];
    assert_quantities(&mut site, "w", "Wall", &crossed);

    site.run(Command::set("across").with("base_offset", -1));
    site.run(Command::move_by(["across"], dvec2(0.0, -4.0)));
    site.run(Command::cut("across", ["f"]));
    assert_quantities(
        &mut site,
        "f",
        "Slab",
        &[("GrossArea", 24.0), ("NetArea", 21.6)],
    );
}

#[test]
fn a_window_is_measured_along_its_outline() {
    let triangle = json!([[0, 0], [1, 0], [0, 1]]);
    let mut site = Site::with([
        Command::set("square").with("outline", triangle),
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        window("n", "w", 0.5).with("width", 2).with("height", 1.5),
    ]);
    assert_quantities(
        &mut site,
        "n",
        "Window",
        &[("Area", 1.5), ("Perimeter", 6.0)],
    );
}
