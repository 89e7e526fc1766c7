//! Where the model and the ground are in the scene.

use bevy::{math::bounding::Aabb3d, prelude::*};
use corbel_elements::Level;
use corbel_render::Anchor;
use corbel_scene::{Contract, ProjectRef};

use crate::state::OpenProject;

#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(super) struct Stage {
    /// The ground's height. It is that of the level which is nearest to elevation 0.
    pub ground: f32,
    pub model: Option<Aabb3d>,
}

pub(super) fn follow_project(world: &mut World) {
    let root = world.resource::<OpenProject>().0;
    let (Some(project), Some(&anchor)) = (ProjectRef::new(world, root), world.get::<Anchor>(root))
    else {
        return;
    };
    let levels = (project.of_kind(Level::KIND)).filter_map(|id| project.get::<Level>(id));
    let ground = (levels.map(|it| it.elevation)).min_by(|a, b| a.abs().total_cmp(&b.abs()));
    let stage = Stage {
        ground: anchor.to_scene(anchor.0.with_z(ground.unwrap_or(0.0))).y,
        model: project.extent().map(|it| {
            let [a, b] = [it.min, it.max].map(|corner| anchor.to_scene(corner));
            Aabb3d::from_min_max(a.min(b), a.max(b))
        }),
    };
    world.resource_mut::<Stage>().set_if_neq(stage);
}
