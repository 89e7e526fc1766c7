//! Openings in a kind that is no wall.

use corbel::prelude::*;

use super::{reader::Parsed, round_trip::imported};
use crate::{
    elements::hosts::{engine, glazed_panel},
    site::{Site, assert_near},
};

#[test]
fn a_window_in_a_plugins_panel_fills_an_opening_that_voids_the_panel() {
    let ifc = Parsed::of(&mut glazed_panel());
    let only = |class| {
        let all = Vec::from_iter(ifc.all(class));
        assert_eq!(all.len(), 1, "{class}");
        all[0]
    };
    let (opening, window) = (only("IFCOPENINGELEMENT"), only("IFCWINDOW"));
    let related = |class| [4, 5].map(|place| ifc.at(only(class), place));
    assert_eq!(
        related("IFCRELVOIDSELEMENT"),
        [ifc.product("panel"), opening]
    );
    assert_eq!(related("IFCRELFILLSELEMENT"), [opening, window]);
    let sill = ifc.frame(ifc.at(opening, 5)).translation;
    assert!(sill.abs_diff_eq(dvec3(2.0, 0.0, 0.9), 1e-9), "{sill}");
}

#[test]
fn a_glazed_panel_comes_back_with_its_hole_with_or_without_the_plugin() {
    let mut site = glazed_panel();
    let ifc = site.exported_text("ifc");
    let [panel, window] = ["panel", "window"].map(|mark| site.id(mark).to_string());
    let mut back = Site(engine(Document::in_memory().unwrap()));
    back.take_in(&ifc);
    assert_eq!(back.param("window", "host"), site.param("window", "host"));
    for mut site in [back, imported(&ifc)] {
        assert_near(site.volume(&[&panel]), (4.0 * 2.5 - 1.0) * 0.1);
        site.assert_bounds(&window, [[1.5, -0.04, 0.9], [2.5, 0.04, 1.9]]);
    }
}
