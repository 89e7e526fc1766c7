//! Puts Bevy's camera where the session's is.

use bevy::{camera::ScalingMode, prelude::*};
use corbel_authoring::Camera as View;
use corbel_physics::FirstPerson;
use corbel_render::{Anchor, ClippingPlanes};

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
    anchors: Query<&Anchor>,
) {
    let (view, anchor) = (shown(&editor), anchors.get(project.0).ok());
    if anchor.is_none_or(|it| it.0.distance(view.focus) > ANCHOR_RANGE.max(view.distance)) {
        commands.entity(project.0).insert(Anchor::near(view.focus));
    }
}

/// Cuts the project open as the view says. A walker sees it whole, as it is to bump into.
pub(super) fn clip(
    mut commands: Commands,
    editor: Res<Editor>,
    project: Res<OpenProject>,
    applied: Query<&ClippingPlanes>,
) {
    let planes = match (
        editor.viewport.walking_from,
        editor.panes.model(&editor.session),
    ) {
        (Some(_), _) => Vec::new(),
        (None, Some(view)) => view.clipping_planes().collect(),
        // While only the plan is on show, the meshes can stay as they are.
        (None, None) => return,
    };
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
    *projection = match view.has_perspective() {
        false => Projection::Orthographic(OrthographicProjection {
            near: -view.parallel_depth() as f32,
            far: view.parallel_depth() as f32,
            scaling_mode: ScalingMode::FixedVertical {
                viewport_height: (view.scale() * view.size.y) as f32,
            },
            ..OrthographicProjection::default_3d()
        }),
        true => Projection::Perspective(PerspectiveProjection {
            fov: View::FIELD_OF_VIEW as f32,
            aspect_ratio: (view.size.x / view.size.y) as f32,
            near: distance / 100.0,
            far: distance * 1000.0,
            ..default()
        }),
    };
}
