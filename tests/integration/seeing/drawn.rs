//! The meshes by which a project is drawn while it is cut open.

use bevy::prelude::*;
use corbel::{
    authoring::SectionBox,
    kernel::{ClippingPlane, Kernel, Recipe},
    prelude::{Command, DVec3},
    render::{Batched, ClippingPlanes, Section, ShowsThrough, Tint},
};
use glam::dvec3;

use crate::{
    batches::{added, batched, meshes, volume},
    game::Game,
    site::*,
};

fn below(elevation: f64) -> ClippingPlanes {
    let (point, normal) = (DVec3::Z * elevation, DVec3::Z);
    ClippingPlanes(vec![ClippingPlane { point, normal }])
}

/// The volume within all that is shaded and casts shadows, and the area of the flat fills.
fn measures(game: &mut Game) -> [f64; 2] {
    game.app.update();
    let all = meshes(game).into_iter();
    let is_shaded =
        |it: Entity| (game.app.world().entity(it)).contains::<MeshMaterial3d<StandardMaterial>>();
    let (shaded, flat): (Vec<_>, Vec<_>) = all.partition(|it| is_shaded(it.0));
    let areas = flat
        .iter()
        .flat_map(|it| &it.1)
        .map(|&it| Triangle3d { vertices: it }.area());
    [volume(&shaded), f64::from(areas.sum::<f32>())].map(|it| (it * 1e3).round() / 1e3)
}

#[test]
fn a_cut_solid_is_closed_by_a_fill_and_follows_edits_whether_or_not_it_is_batched() {
    for is_batched in [true, false] {
        let above = wall("above", [0.0, 2.0], [5.0, 2.0]).with("level", "upper");
        let (mut game, building) = batched(Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]), above]));
        let mut project = game.app.world_mut().entity_mut(building);
        if !is_batched {
            project.remove::<Batched>();
        }
        project.insert(below(1.2));
        assert_eq!(measures(&mut game), [1.2, 1.0]);
        game.run(building, Command::set("w").with("end", [10.0, 0.0]));
        assert_eq!(measures(&mut game), [2.4, 2.0]);
        game.app
            .world_mut()
            .entity_mut(building)
            .remove::<ClippingPlanes>();
        assert_eq!(measures(&mut game), [9.0, 0.0]);
    }
}

#[test]
fn moving_a_plane_sends_only_the_elements_that_it_passes_through() {
    let above = wall("above", [0.0, 2.0], [5.0, 2.0]).with("level", "upper");
    let (mut game, building) = batched(Site::with([wall("w", [0.0, 0.0], [50.0, 0.0]), above]));
    let mut cut_at = |elevation| {
        added(&mut game, |game| {
            _ = game
                .app
                .world_mut()
                .entity_mut(building)
                .insert(below(elevation))
        })
    };
    cut_at(4.0);
    let corners = Vec::from_iter(cut_at(5.0).into_iter().flat_map(|it| it.1).flatten());
    assert!(!corners.is_empty() && corners.iter().all(|it| (2.99..5.01).contains(&it.y)));
    assert!(cut_at(5.0).is_empty());
}

#[test]
fn an_element_that_shows_through_is_drawn_whole_where_it_is_cut_away() {
    let (mut game, building) = batched(Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]));
    let (wall, world) = (game.marked(building, "w").unwrap(), game.app.world_mut());
    world.entity_mut(building).insert(below(-1.0));
    world.entity_mut(wall).insert(Tint(Color::WHITE));
    assert_eq!(measures(&mut game), [0.0, 0.0]);
    game.app.world_mut().entity_mut(wall).insert(ShowsThrough);
    assert_eq!(measures(&mut game), [0.0, 2.0 * (15.0 + 1.0 + 0.6)]);
}

#[test]
fn a_section_fills_the_inside_of_only_the_solids_that_pass_through_it() {
    let above = wall("above", [0.0, 2.0], [9.0, 2.0]).with("level", "upper");
    let (mut game, building) = batched(Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]), above]));
    game.app
        .world_mut()
        .entity_mut(building)
        .insert(Section(Some(1.2)));
    assert_eq!(measures(&mut game), [8.4, 2.0 * (15.0 + 1.0 + 0.6)]);
}

#[test]
fn caps_meet_at_the_corner_of_a_box_and_leave_holes_open() {
    let hole = Recipe::cuboid(dvec3(1.0, 1.0, -1.0), dvec3(2.0, 2.0, 5.0));
    let block = Recipe::cuboid(DVec3::ZERO, DVec3::splat(4.0)).minus([hole]);
    let block = Kernel::default().build(&block).unwrap();
    let mut section_box = SectionBox::new(DVec3::ZERO, DVec3::splat(6.0));
    section_box.angle_deg = 90.0;
    let [kept, caps] = block.clipped(&section_box.sides());
    let area: f64 = caps.mesh().faces().iter().map(|it| it.area()).sum();
    assert!((kept.mesh().volume() - (27.0 - 3.0)).abs() < 1e-3);
    assert!((area - (3.0 * 9.0 - 1.0)).abs() < 1e-3);
}
