//! Roofs over random footprints.

use std::collections::HashSet;

use corbel::{
    glam::IVec2,
    kernel::{Evaluator, plan},
    prelude::*,
};
use proptest::prelude::*;
use serde_json::json;

use crate::{roofs::*, site::*};

/// Columns of cells side by side, each overlapping the last: L, T, U, H, cross and worse, with
/// corners in line where two columns are flush.
fn rectilinear() -> impl Strategy<Value = Vec<DVec2>> {
    let column = (1..4_u8, 0..4_u8, 1..4_u8);
    prop::collection::vec(column, 1..7).prop_map(|columns| {
        let (mut low, mut high, mut x) = (Vec::new(), Vec::new(), 0.0);
        for (width, down, up) in columns {
            let ends = [x, x + 2.0 * f64::from(width)];
            low.extend(ends.map(|x| dvec2(x, -2.0 * f64::from(down))));
            high.extend(ends.map(|x| dvec2(x, 2.0 * f64::from(up))));
            x = ends[1];
        }
        low.extend(high.into_iter().rev());
        low.dedup();
        low
    })
}

fn star() -> impl Strategy<Value = Vec<DVec2>> {
    prop::collection::vec((2.0..10.0_f64, 0.0..0.6_f64), 4..16).prop_map(|rays| {
        let step = std::f64::consts::TAU / rays.len() as f64;
        let corner = |((radius, turn), at): (&(f64, f64), u8)| {
            DVec2::from_angle((f64::from(at) + turn) * step) * radius
        };
        rays.iter().zip(0..).map(corner).collect()
    })
}

/// Either way round, perhaps turned and at survey coordinates.
fn footprint() -> impl Strategy<Value = Vec<DVec2>> {
    let shape = prop_oneof![3 => rectilinear(), 1 => star()];
    (shape, any::<bool>(), prop::option::of(0.0..6.0_f64)).prop_map(|(mut corners, flip, turn)| {
        if flip {
            corners.reverse();
        }
        let far = |it, turn| DVec2::from_angle(turn).rotate(it) + dvec2(5e5, 5.4e6);
        (corners
            .into_iter()
            .map(|it| turn.map_or(it, |turn| far(it, turn))))
        .collect()
    })
}

/// The triangles of the roof's underside, in its own frame, each with its outward area.
fn underside(body: &Body) -> Vec<([DVec3; 3], DVec3)> {
    let mesh = body.pieces[0].solid.mesh();
    let faces = mesh
        .faces()
        .iter()
        .filter(|it| it.name().starts_with("cap.start"));
    let triangles = faces.flat_map(|it| &mesh.triangles()[it.triangles()]);
    let corners = triangles.map(|it| it.map(|corner| mesh.positions()[corner as usize]));
    corners
        .map(|[a, b, c]| ([a, b, c], (b - a).cross(c - a) / 2.0))
        .collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn facets_tile_any_footprint_and_meet_without_steps(
        corners in footprint(),
        choices in prop::collection::vec(prop::sample::select(vec![20.0, 30.0, 45.0, 70.0]), 24),
        is_even in any::<bool>(),
    ) {
        let slopes = Vec::from_iter((0..corners.len()).map(|it| choices[if is_even { 0 } else { it }]));
        let mut site = roofed(json!(Vec::from_iter(corners.iter().map(DVec2::to_array))), json!(slopes));
        prop_assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
        let (body, area) = (site.body("roof"), plan::signed_area(&corners).abs());
        let triangles = underside(&body);
        assert_near(triangles.iter().map(|it| -it.1.z).sum(), area);
        let sloping: f64 = triangles.iter().map(|it| it.1.length()).sum();
        assert_near(body.volume(), sloping * THICKNESS);
        if is_even {
            assert_near(body.volume(), volume(area, slopes[0]));
        }
        let points = Vec::from_iter(triangles.iter().flat_map(|it| it.0));
        for a in &points {
            prop_assert!(points.iter().all(|b| a.truncate() != b.truncate() || a.z == b.z), "a step at {a}");
        }
        for corner in &corners {
            let eave = (*corner - corners[0]).extend(0.0);
            prop_assert!(points.iter().any(|it| it.distance(eave) < 1e-6), "no eave at {eave}");
        }
        for (_, outward) in triangles.iter().filter(|it| it.1.length() > 1e-3) {
            let degrees = outward.angle_between(-DVec3::Z).to_degrees();
            prop_assert!(slopes.iter().any(|it| (it - degrees).abs() < 1e-3), "a slope of {degrees}");
        }
    }

    /// The area under the eaves is counted in squares of half a metre.
    #[test]
    fn eaves_cover_all_that_is_within_the_overhang(
        corners in rectilinear(),
        halves in 1..8_i32,
        turn in prop::option::of(0.0..6.0_f64),
    ) {
        let overhang = f64::from(halves) / 2.0;
        let squares = (-8..90).flat_map(|x| (-24..24).map(move |y| IVec2::new(x, y)));
        let inside = squares.filter(|it| plan::contains(&corners, (it.as_dvec2() + 0.5) / 2.0));
        let steps = || -halves..=halves;
        let around = |it: IVec2| steps().flat_map(move |x| steps().map(move |y| it + IVec2::new(x, y)));
        let covered = HashSet::<IVec2>::from_iter(inside.flat_map(around));
        let turned = corners.iter().map(|&it| DVec2::from_angle(turn.unwrap_or(0.0)).rotate(it).to_array());
        let roof = roof(json!(Vec::from_iter(turned)), json!(vec![30; corners.len()]));
        let mut site = Site::with([roof_type(), roof.with("overhang", overhang)]);
        assert_near(site.volume(&["roof"]), volume(covered.len() as f64 / 4.0, 30.0));
    }

    #[test]
    fn with_gables_anywhere_it_is_whole_or_refused(
        corners in footprint(),
        slopes in prop::collection::vec(prop::option::weighted(0.7, Just(35.0)), 24),
    ) {
        let slopes = &slopes[..corners.len()];
        let mut site = Site::with([roof_type()]);
        let boundary = json!(Vec::from_iter(corners.iter().map(DVec2::to_array)));
        match site.0.execute(&roof(boundary, json!(slopes))) {
            Ok(_) => {
                site.assert_sound();
                let degrees = slopes.iter().find_map(|it| *it).unwrap_or(0.0);
                assert_near(site.volume(&["roof"]), volume(plan::signed_area(&corners).abs(), degrees));
            }
            Err(error) => prop_assert!(error.message().contains("no slope reaches"), "{error}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn both_evaluators_agree(corners in footprint(), is_steep in prop::collection::vec(any::<bool>(), 24)) {
        let slopes = Vec::from_iter(is_steep[..corners.len()].iter().map(|&it| if it { 45 } else { 30 }));
        let mut site = roofed(json!(Vec::from_iter(corners.iter().map(DVec2::to_array))), json!(slopes));
        let fast = site.volume(&["roof"]);
        site.0.project_mut().use_evaluator(Evaluator::Occt);
        assert_near(site.volume(&["roof"]), fast);
    }
}
