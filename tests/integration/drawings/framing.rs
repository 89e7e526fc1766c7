//! Where a view cuts and is cropped, and what follows for its marks.

use super::*;
use crate::site::{assert_near, floor, wall, window};
use serde_json::json;

const WALLS: [&str; 4] = ["south", "east", "north", "west"];

#[test]
fn a_section_on_a_face_does_not_cut_that_wall() {
    let mut site = Site::room();
    site.run(window("w", "south", 0.5));
    // From either face of the south wall, looking either way.
    let both_sides = 2.0 * 0.2 * 3.0;
    for (y, [from, to], cut) in [
        (0.1, [-1.0, 7.0], both_sides),
        (0.1, [7.0, -1.0], both_sides),
        (-0.1, [-1.0, 7.0], 0.0),
        (-0.1, [7.0, -1.0], 0.0),
    ] {
        site.run(section("v", [from, y], [to, y]));
        assert_about(site.shown("v", &WALLS).filled_area(), cut);
        if cut == 0.0 {
            assert_about(site.shown("v", &WALLS).length(Pen::Heavy), 0.0);
        }
        site.run(Command::undo());
    }
    site.run(wall("partition", [1.0, 0.0], [1.0, 4.0]));
    site.run(section("v", [7.0, 0.1], [-1.0, 0.1]));
    assert_about(site.shown("v", &["partition"]).filled_area(), 0.2 * 3.0);
}

#[test]
fn a_plan_on_a_face_cuts_no_slab_or_lintel_but_the_walls_that_stand_there() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        window("pane", "w", 0.5),
        floor("above", json!([[0, 1], [5, 1], [5, 4], [0, 4]])).with("level", "upper"),
        plan("p"),
    ]);
    for (height, wall_length) in [(0.0, 5.0), (0.9, 4.0), (1.9, 4.0), (2.75, 5.0), (3.0, 0.0)] {
        site.run(Command::set("p").with("cut_height", height));
        assert_about(
            site.shown("p", &["w", "above"]).filled_area(),
            wall_length * 0.2,
        );
    }
}

#[test]
fn only_the_level_nearest_to_zero_draws_the_ground() {
    let mut site = Site::room();
    site.run(section("v", [-1.0, 2.0], [7.0, 2.0]));
    let ground = |site: &mut Site| site.shown("v", &["ground", "upper"]).segments(Pen::Heavy);
    assert_eq!(ground(&mut site).len(), 2);
    site.run(Command::set("v").with("crop", json!([[-1, 2], [1, 4]])));
    assert_eq!(site.shown("v", &["upper"]).words(), ["+3.000", "upper"]);
    assert_eq!(ground(&mut site).len(), 0);
    site.run(Command::set("v").with("crop", json!([[-1, -1], [1, 1]])));
    let [[from, to]] = ground(&mut site)[..] else {
        panic!("the ground is outside the building only");
    };
    assert!(from.y == 0.0 && from.x.max(to.x) < 0.0);
}

#[test]
fn a_section_is_marked_in_the_storeys_and_crops_that_it_crosses() {
    let mut site = Site::room();
    site.run(plan("low"));
    site.run(view("high").with("level", "upper"));
    site.run(section("v", [-1.0, 2.0], [7.0, 2.0]).with("label", "A"));
    for (heights, wanted) in [
        ([-1.0, -0.2], [2, 0]),
        ([2.0, 3.0], [2, 0]),
        ([2.5, 3.5], [2, 2]),
        ([3.0, 9.0], [0, 2]),
    ] {
        site.run(Command::set("v").with("crop", heights.map(|y| [y, y])));
        assert_eq!(
            ["low", "high"].map(|it| site.shown(it, &["v"]).words().len()),
            wanted
        );
    }
    site.run(Command::set("high").with("crop", json!([[1, 1], [3, 3]])));
    assert_eq!(
        site.shown("high", &["v"]).extent(Pen::Chain),
        [[1.0, 2.0], [3.0, 2.0]]
    );
    assert_near(site.shown("high", &["v"]).length(Pen::Chain), 2.0);
    site.run(Command::set("high").with("crop", json!([[1, 3], [3, 5]])));
    assert_eq!(site.shown("high", &["v"]).figures().count(), 0);
}
