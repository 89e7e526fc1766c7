//! What neither walls nor rooms are shaped by is described alone.

use corbel::{
    elements::Furniture,
    prelude::*,
    scene::{AddKind, Footprint, facet::BoundsRooms},
};
use serde_json::json;

use crate::{rooms::room, site::*, survey::create};

const FITTINGS: &str = r#"
{"op":"create","kind":"furniture_type","mark":"tables","params":{"generator":"table","width":1,"depth":1,"height":2}}
{"op":"create","kind":"furniture","mark":"table","params":{"type":"tables","level":"ground","at":[4,2]}}
{"op":"create","kind":"beam_type","mark":"beams","params":{"profile":{"shape":"circle","diameter":0.1}}}
{"op":"create","kind":"beam","mark":"beam","params":{"type":"beams","level":"ground","start":[2,1,2],"end":[2,3,2]}}
{"op":"create","kind":"railing_type","mark":"rails","params":{"height":1,"post_spacing":1}}
{"op":"create","kind":"railing","mark":"railing","params":{"type":"rails","level":"ground","path":[[3,1],[3,3]]}}
{"op":"create","kind":"stair_type","mark":"stairs","params":{"shape":"straight","max_riser":0.2,"tread":0.2,"width":1,"railing_height":1}}
{"op":"create","kind":"stair","mark":"stair","params":{"type":"stairs","level":"ground","top_level":"upper","start":[1,3],"end":[5,3]}}
"#;

/// A room under a slab, with three windows and one of each other fitting.
fn furnish(mut site: Site) -> Site {
    let corners = [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0]];
    for n in 0..4 {
        site.run(wall(&format!("wall{n}"), corners[n], corners[(n + 1) % 4]));
    }
    for (mark, position) in [("left", 0.2), ("middle", 0.5), ("right", 0.8)] {
        site.run(window(mark, "wall0", position));
    }
    let ceiling = json!({"type": "slab", "level": "upper", "boundary": corners});
    site.run(create("floor", "ceiling", ceiling));
    site.run(room("room", [1.0, 1.0]));
    let fittings = Script::parse(FITTINGS).unwrap();
    site.0.project_mut().run(&fittings).unwrap();
    site.assert_sound();
    site
}

#[test]
fn a_fitting_that_moves_is_all_that_is_described() {
    let mut site = furnish(Site::new());
    for mark in ["middle", "table", "beam", "railing", "stair"] {
        let nudge = Command::move_by([mark], dvec2(0.1, 0.0));
        site.0.execute(&nudge).unwrap();
        assert_eq!(site.0.project_mut().rebuild().described, 1, "{mark}");
        site.assert_sound();
    }
}

#[test]
fn a_room_follows_a_stair_for_as_long_as_that_opens_its_ceiling() {
    let mut site = furnish(Site::new());
    let height = |site: &mut Site| site.element("room").quantities["height"];
    site.run(Command::set("stair").with("cuts", ["ceiling"]));
    assert_near(height(&mut site), 3.0);
    site.run(Command::move_by(["stair"], dvec2(0.0, -0.5)));
    let leave = Command::move_by(["stair"], dvec2(20.0, 0.0));
    let uncut = Command::set("stair").with("cuts", Value::Null);
    site.run(Command::batch([leave, uncut]));
    assert_near(height(&mut site), 2.75);
}

#[test]
fn a_wall_that_becomes_a_window_is_missed_by_its_neighbours_and_its_room() {
    let mut site = furnish(Site::new());
    let id = site.id("wall1");
    let replacement = window("new", "wall2", 0.5).with_id(id);
    site.run(Command::batch([Command::delete(["wall1"]), replacement]));
    assert_eq!(site.diagnostics("room"), [Code::NOT_ENCLOSED]);
    site.run(Command::undo());
    site.run(Command::redo());
}

/// A plugin's notion that each piece of furniture takes a square metre from its room.
struct BuiltIn;

impl BoundsRooms for BuiltIn {
    fn footprint(&self, _: f64, cx: Context<'_>) -> Option<Footprint> {
        let at = cx.get(Link::<Furniture>::new(cx.id())).ok()?.at;
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
        Some(Footprint::new(
            corners.map(|it| at + DVec2::from(it)).into(),
        ))
    }
}

#[test]
fn furniture_that_a_plugin_makes_bound_rooms_is_followed_by_them() {
    let built_in = |app: &mut App| {
        app.add_facets::<Furniture>(|facets| _ = facets.offer::<dyn BoundsRooms>(|_| &BuiltIn));
    };
    let engine = Engine::new((CorbelPlugins, built_in), Document::in_memory().unwrap());
    let mut site = furnish(Site::start(engine));
    assert_near(site.element("room").quantities["area"], 5.8 * 3.8 - 1.0);
    site.run(Command::move_by(["table"], dvec2(20.0, 0.0)));
    assert_near(site.element("room").quantities["area"], 5.8 * 3.8);
}
