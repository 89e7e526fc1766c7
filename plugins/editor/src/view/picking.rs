//! A bevy_picking back end on the project's R-tree, so that a plugin can observe Bevy's pointer
//! events on elements. The editor's own tools ask the session.

use bevy::{
    picking::{
        PickingSystems,
        backend::{HitData, PointerHits},
        pointer::{PointerId, PointerLocation},
    },
    prelude::*,
};
use corbel_render::Anchor;
use corbel_scene::ProjectRef;

use crate::state::{Editor, OpenProject};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        find_hits.pipe(report).in_set(PickingSystems::Backend),
    );
}

fn find_hits(
    world: &World,
    pointers: Query<(&PointerId, &PointerLocation)>,
    cameras: Query<Entity, With<Camera3d>>,
) -> Vec<PointerHits> {
    let (editor, root) = (
        world.resource::<Editor>(),
        world.resource::<OpenProject>().0,
    );
    if !editor.viewport.has_pointer || editor.drawings.is_open {
        return Vec::new();
    }
    let session = &editor.session;
    let hits = |(&pointer, location): (&PointerId, &PointerLocation)| {
        let project = ProjectRef::new(world, root)?;
        let pick = session.pick(project, location.location()?.position.as_dvec2())?;
        let depth = pick
            .point
            .distance(session.camera.world_from_camera().translation);
        let position = world.get::<Anchor>(root)?.to_scene(pick.point);
        let hit = HitData::new(cameras.single().ok()?, depth as f32, Some(position), None);
        Some(PointerHits::new(
            pointer,
            vec![(project.entity(pick.element?)?, hit)],
            0.0,
        ))
    };
    pointers.iter().filter_map(hits).collect()
}

fn report(In(hits): In<Vec<PointerHits>>, mut writer: MessageWriter<PointerHits>) {
    writer.write_batch(hits);
}
