//! Many elements drawn by a few meshes.

use bevy::{mesh::PrimitiveTopology, prelude::*};
use corbel::{
    elements::StressGrid,
    prelude::{Body, Contract, Id, Identity, Wall, dvec2},
    render::{Batched, Hidden, Tint, Unbatched},
    scene::{Command, Project},
};

use crate::{game::Game, site::*};

pub(crate) fn batched(site: Site) -> (Game, Entity) {
    let mut game = Game::new(|_| ());
    game.publish("a.corbel", site);
    let building = game.spawn("a.corbel", Batched);
    game.load();
    (game, building)
}

/// Each mesh's entity, with its triangles where they are drawn.
pub(crate) fn meshes(game: &mut Game) -> Vec<(Entity, Vec<[Vec3; 3]>)> {
    let world = game.app.world_mut();
    let mut drawn = world.query::<(Entity, &Mesh3d, &GlobalTransform)>();
    let triangles = |(entity, mesh, place): (Entity, &Mesh3d, &GlobalTransform)| {
        let mesh = world.resource::<Assets<Mesh>>().get(mesh).unwrap();
        let has_faces = mesh.primitive_topology() == PrimitiveTopology::TriangleList;
        let all = has_faces.then(|| mesh.triangles().unwrap()).into_iter();
        let placed = all
            .flatten()
            .map(|it| it.vertices.map(|at| place.transform_point(at)));
        (entity, placed.collect())
    };
    drawn.iter(world).map(triangles).collect()
}

pub(crate) fn volume(meshes: &[(Entity, Vec<[Vec3; 3]>)]) -> f64 {
    let triangles = meshes.iter().flat_map(|(_, triangles)| triangles);
    let corners = triangles.map(|it| it.map(|at| at.as_dvec3()));
    corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// What a frame adds to the meshes.
pub(crate) fn added(
    game: &mut Game,
    change: impl FnOnce(&mut Game),
) -> Vec<(Entity, Vec<[Vec3; 3]>)> {
    let before = Vec::from_iter(meshes(game).into_iter().map(|(entity, _)| entity));
    change(game);
    game.app.update();
    let mut after = meshes(game);
    after.retain(|(entity, _)| !before.contains(entity));
    after
}

#[test]
fn a_grid_takes_a_few_meshes_and_an_edit_sends_only_what_it_touches() {
    let (mut site, mut grid) = (Site::new(), StressGrid::new(10, 10));
    grid.jitter = 0.8;
    site.run(Command::batch(grid.commands().unwrap()));
    let (mut game, building) = batched(site);
    // Faces and edges, of walls, floors, frames and glass.
    let all = meshes(&mut game);
    assert_eq!(all.len(), 8);
    let world = game.app.world_mut();
    let solid: f64 = world.query::<&Body>().iter(world).map(Body::volume).sum();
    assert!((volume(&all) / solid - 1.0).abs() < 1e-4);

    let project = world.get::<Project>(building).unwrap();
    let wall = project.of_kind(Wall::KIND).next().unwrap();
    let id: Id = world.get::<Identity>(wall).unwrap().id;
    let nudge = Command::move_by([id], dvec2(0.1, 0.1));
    let sent = added(&mut game, |game| game.run(building, nudge));
    assert!(volume(&sent) > 0.0 && volume(&sent) < solid / 8.0);

    let own = game.app.world().get::<Body>(wall).unwrap().volume();
    let highlight = added(&mut game, |game| {
        game.app
            .world_mut()
            .entity_mut(wall)
            .insert(Tint(Color::WHITE));
    });
    assert_eq!(highlight.len(), 2);
    assert!((volume(&highlight) / own - 1.0).abs() < 1e-3);
}

#[test]
fn an_element_leaves_its_batch_when_hidden_drawn_alone_or_despawned() {
    let (mut game, building) = batched(Site::with([wall("w", [500.0, 0.0], [505.0, 0.0])]));
    let wall = game.marked(building, "w").unwrap();
    let mut parents = |change: fn(&mut EntityWorldMut)| {
        change(&mut game.app.world_mut().entity_mut(wall));
        game.app.update();
        let world = game.app.world_mut();
        let mut meshes = world.query_filtered::<&ChildOf, With<Mesh3d>>();
        Vec::from_iter(meshes.iter(world).map(ChildOf::parent))
    };
    assert_eq!(parents(|_| ()), [building; 2]);
    assert_eq!(parents(|it| _ = it.insert(Hidden)), []);
    assert_eq!(parents(|it| _ = it.remove::<Hidden>()), [building; 2]);
    assert_eq!(parents(|it| _ = it.insert(Unbatched)), [wall; 2]);
    assert_eq!(parents(|it| _ = it.remove::<Unbatched>()), [building; 2]);

    game.app.world_mut().despawn(building);
    game.app.update();
    assert_eq!(game.count::<Mesh3d>(), 0);
}
