//! A slab cuts what is under it by only its part that is there.

use corbel::{
    kernel::{Kernel, Solid},
    prelude::*,
};
use serde_json::json;

use crate::{site::*, survey::create};

#[test]
fn moving_the_edge_of_a_slab_rebuilds_no_wall_under_its_middle() {
    let outline = |right: f64| json!([[-5, -5], [right, -5], [right, 9], [-5, 9]]);
    let slab = json!({
        "type": "slab", "level": "upper", "boundary": outline(20.0), "cuts": ["first", "second"],
        "holes": [[[1, -1], [2, -1], [2, 1], [1, 1]]],
    });
    let mut site = Site::with([
        wall("first", [0.0, 0.0], [5.0, 0.0]),
        wall("second", [10.0, 0.0], [13.0, 4.0]),
        create("floor", "ceiling", slab),
    ]);
    site.0
        .execute(&Command::set("ceiling").with("boundary", outline(21.0)))
        .unwrap();
    assert_eq!(site.0.project_mut().rebuild().bodies, [site.id("ceiling")]);
    site.assert_sound();
    // The first goes up through the hole for 1 m of its length.
    assert_near(site.volume(&["first"]), 0.2 * (5.0 * 2.75 + 0.25));
    assert_near(site.volume(&["second"]), 0.2 * 5.0 * 2.75);
}

#[test]
fn the_part_of_a_slab_that_covers_a_box_cuts_as_the_whole_does() {
    let (mut random, kernel, mut covered) = (fastrand::Rng::with_seed(1), Kernel::default(), 0);
    let names = |solid: &Solid| {
        let mut all = Vec::from_iter(solid.mesh().faces().iter().map(|it| it.name().to_owned()));
        all.sort();
        all
    };
    for _ in 0..300 {
        let mut between = |least: f64, most: f64| least + (most - least) * random.f64();
        let star = (0..9).map(|n| DVec2::from_angle(f64::from(n) * 0.69) * between(2.0, 9.0));
        let slab = Recipe::extrusion(Profile::polygon(Vec::from_iter(star)), -0.3, 0.0);
        let holes = [(); 3].map(|()| {
            let min = dvec3(between(-4.0, 4.0), between(-4.0, 4.0), -1.0);
            Recipe::cuboid(min, min + 1.5).labelled("hole")
        });
        let slab = slab.minus(holes).labelled("slab");
        let frame = DAffine3::from_translation(dvec3(between(-3.0, 3.0), 0.0, 3.0))
            * DAffine3::from_rotation_z(between(0.0, 6.3));
        let (min, max) = (DVec3::ZERO, dvec3(between(0.2, 7.0), 0.3, 3.0));
        let Some(part) = slab.part_covering(frame, Aabb { min, max }) else {
            continue;
        };
        let [by_part, by_whole] = [part, slab.placed(frame)].map(|cutter| {
            kernel
                .build(&Recipe::cuboid(min, max).minus([cutter]))
                .unwrap()
        });
        assert_near(by_part.volume(), by_whole.volume());
        assert_eq!(names(&by_part), names(&by_whole));
        covered += 1;
    }
    assert!((50..250).contains(&covered), "{covered}");
}
