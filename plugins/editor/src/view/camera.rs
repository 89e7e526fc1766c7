//! Puts Bevy's camera where the session's is.

use bevy::{camera::ScalingMode, prelude::*};
use corbel_authoring::Camera as View;
use corbel_physics::FirstPerson;
use corbel_render::{Anchor, ClippingPlanes, Section};

use crate::state::{Editor, OpenProject};

/// Further than this from its anchor, in metres, the model would start to shake in `f32`.
const ANCHOR_RANGE: f64 = 4000.0;

/// The view that Bevy renders.
pub(super) fn shown(editor: &Editor) -> View {
    (editor.panes.model(&editor.session)).unwrap_or(editor.session.camera)
}

pub(super) fn follow_with_anchor(
    mut commands: Commands,
    editor: Res<Editor>,
    project: Res<OpenProject>,
    placed: Query<(&Anchor, &Section)>,
) {
    let (view, placed) = (shown(&editor), placed.get(project.0).ok());
    if placed
        .is_none_or(|(anchor, _)| anchor.0.distance(view.focus) > ANCHOR_RANGE.max(view.distance))
    {
        commands.entity(project.0).insert(Anchor::near(view.focus));
    }
    let cut = view.cut.filter(|_| editor.viewport.walking_from.is_none());
    if placed.is_none_or(|(_, section)| section.0 != cut) {
        commands.entity(project.0).insert(Section(cut));
    }
}

/// Cuts the project open as the view says. A walker sees it whole, as it is to bump into.
pub(super) fn clip(
    mut commands: Commands,
    editor: Res<Editor>,
    project: Res<OpenProject>,
    applied: Query<&ClippingPlanes>,
) {
    let is_walking = editor.viewport.walking_from.is_some();
    let planes = Vec::from_iter(shown(&editor).clipping_planes().filter(|_| !is_walking));
    if applied.get(project.0).map_or(&[][..], |it| &it.0) != planes {
        commands.entity(project.0).insert(ClippingPlanes(planes));
    }
}

type IsOrbiting = (With<Camera3d>, Without<FirstPerson>);

pub(super) fn place(
    editor: Res<Editor>,
    anchor: Single<&Anchor>,
    camera: Single<(&mut Transform, &mut Projection), IsOrbiting>,
) {
    let (view, (mut transform, mut projection)) = (shown(&editor), camera.into_inner());
    let distance = view.distance as f32;
    *transform = anchor.place(view.world_from_camera());
    let parallel = |near: f64, far: f64| {
        Projection::Orthographic(OrthographicProjection {
            near: near as f32,
            far: far as f32,
            scaling_mode: ScalingMode::FixedVertical {
                viewport_height: (view.scale() * view.size.y) as f32,
            },
            ..OrthographicProjection::default_3d()
        })
    };
    *projection = match view.cut {
        Some(_) => parallel(0.0, View::PLAN_DEPTH),
        None if view.is_parallel => parallel(-view.parallel_depth(), view.parallel_depth()),
        None => Projection::Perspective(PerspectiveProjection {
            fov: View::FIELD_OF_VIEW as f32,
            aspect_ratio: (view.size.x / view.size.y) as f32,
            near: distance / 100.0,
            far: distance * 1000.0,
            ..default()
        }),
    };
}
