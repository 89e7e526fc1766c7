//! Walls under a kind from outside the standard ones, which offers the underside facet.

use corbel::{
    elements::{Underside, UndersideFace},
    kernel::Incline,
    prelude::*,
    scene::Facets,
};
use serde_json::json;

use crate::{hand::Hand, site::*, survey::create};

/// A sheet over x from -1 to 5, which rises by half a metre in each metre along x.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "awning")]
struct Awning {
    /// At the origin.
    elevation: f64,
}

impl Underside for Awning {
    fn faces(&self, _: Context<'_>) -> Result<Vec<UndersideFace>> {
        let clockwise = [[-1.0, -1.0], [-1.0, 1.0], [5.0, 1.0], [5.0, -1.0]].map(DVec2::from);
        let plane = Incline {
            origin: DVec3::Z * self.elevation,
            gradient: dvec2(0.5, 0.0),
        };
        Ok(vec![UndersideFace::new("sheet", clockwise.into(), plane)])
    }
}

impl Element for Awning {
    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Underside>(|awning| awning);
    }

    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let sheet = Recipe::cuboid(dvec3(-1.0, -1.0, 0.0), dvec3(5.0, 1.0, 0.01));
        let frame = DAffine3::from_translation(DVec3::Z * self.elevation)
            * DAffine3::from_rotation_y(-f64::atan(0.5));
        Ok(Description::at(frame).part(Part::new("body", sheet)))
    }
}

fn wall_under_awning() -> Site {
    let plugins = (CorbelPlugins, |app: &mut App| {
        _ = app.add_element::<Awning>()
    });
    let mut site = Site::start(Engine::new(plugins, Document::in_memory().unwrap()));
    site.run(create("awning", "awning", json!({"elevation": 3.5})));
    site.run(wall("wall", [0.0, 0.0], [4.0, 0.0]));
    site
}

#[test]
fn a_wall_reaches_up_to_a_plugins_underside_and_follows_it() {
    let mut site = wall_under_awning();
    site.run(Command::set("wall").with("roof", "awning"));
    assert_near(site.volume(&["wall"]), 4.0 * 4.5 * 0.2);
    assert_eq!(site.diagnostics("wall"), []);

    // A window's head must be under it, which over the lower jamb is at 4.25 m.
    let high = |sill: f64| window("window", "wall", 0.5).with("sill_height", sill);
    site.refuse(high(3.3), Code::DOES_NOT_FIT);
    site.run(high(3.2));

    site.run(Command::set("awning").with("elevation", 4.5));
    assert_near(site.volume(&["wall"]), (4.0 * 5.5 - 1.0) * 0.2);
    site.run(Command::delete(["window", "awning"]));
    assert_near(site.volume(&["wall"]), 4.0 * 3.0 * 0.2);
}

#[test]
fn the_attaching_tool_finds_a_plugins_underside() {
    let mut hand = Hand::over(wall_under_awning());
    hand.tool("To roof").click(2.0, 0.0);
    assert_near(hand.site.volume(&["wall"]), 4.0 * 4.5 * 0.2);
}
