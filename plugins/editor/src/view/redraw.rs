//! Has Bevy render the model only when its picture may have changed.
//!
//! In other frames the camera stays active, so that Bevy keeps track of what it sees, but it runs
//! no passes. Whatever is drawn by an entity with a `Mesh3d` is noticed here. A material of a new
//! type, whose values change, must be added to [`Changes`].

use bevy::{
    camera::visibility::RenderLayers,
    core_pipeline::schedule::Core3d,
    ecs::{schedule::ScheduleLabel, system::SystemParam},
    light::{DirectionalLightShadowMap, cluster::GlobalClusterSettings},
    prelude::*,
    render::{
        RenderApp,
        camera::{CameraRenderGraph, MipBias},
        renderer::RenderAdapterInfo,
    },
    window::RequestRedraw,
};
use corbel_render::Redrawn;
use wgpu_types::DeviceType;

use super::{backdrop::Backdrop, capture::Capture, daylight::Daylight};
use crate::state::Editor;

/// A new mesh, material or shader is sure to show after so many frames.
pub(super) const SETTLING_FRAMES: u32 = 2;
/// A walker who stands still is moved by the physics, but by less than this, in metres.
const WALKERS_TREMBLE: f32 = 0.002;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostStartup, suit_device)
        .add_systems(Last, decide);
    app.sub_app_mut(RenderApp).init_schedule(NoPasses);
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct NoPasses;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    /// The camera or the sun has moved.
    View,
    Content,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quality {
    /// Quick, with jagged edges.
    Rough,
    Fine,
}

/// Chooses the frames to render in. Each run of changes ends with a fine picture, once it has
/// settled.
///
/// ```text
/// change            view   view   ·   ·      ·   content   ·   ·
/// graphics card     fine   fine   ·   fine   ·   fine      ·   fine
/// processor alone   rough  rough  ·   fine   ·   ·         ·   fine
/// ```
#[derive(Resource, Default)]
struct Pace {
    /// Whether the processor does the rendering.
    is_slow: bool,
    /// Until the picture is finished, how many frames have passed since the last change.
    quiet_frames: Option<u32>,
    /// How many frames have had a change since it was last finished.
    changes: u32,
}

impl Pace {
    /// What to render in this frame. A drag keeps a slow picture rough.
    fn next(&mut self, change: Option<Change>, is_dragging: bool) -> Option<Quality> {
        if let Some(change) = change {
            (self.quiet_frames, self.changes) = (Some(0), self.changes.saturating_add(1));
            // A highlight should not make the whole picture flicker.
            let is_moving = change == Change::View || self.changes > SETTLING_FRAMES || is_dragging;
            return match self.is_slow {
                true => is_moving.then_some(Quality::Rough),
                false => Some(Quality::Fine),
            };
        }
        let quiet_frames = self.quiet_frames.as_mut()?;
        *quiet_frames = (*quiet_frames + 1).min(SETTLING_FRAMES);
        if *quiet_frames < SETTLING_FRAMES {
            return None;
        }
        if self.is_slow && is_dragging && self.changes > SETTLING_FRAMES {
            return None;
        }
        (self.quiet_frames, self.changes) = (None, 0);
        Some(Quality::Fine)
    }

    /// Whether it needs another frame, even if the user does nothing.
    fn is_settling(&self) -> bool {
        self.quiet_frames.is_some_and(|it| it < SETTLING_FRAMES)
    }
}

fn suit_device(
    mut commands: Commands,
    adapter: Res<RenderAdapterInfo>,
    camera: Single<Entity, With<Camera3d>>,
    mut clusters: ResMut<GlobalClusterSettings>,
) {
    let is_slow = adapter.device_type == DeviceType::Cpu;
    commands.insert_resource(Pace {
        is_slow,
        ..default()
    });
    let size = if is_slow { 2048 } else { 4096 };
    commands.insert_resource(DirectionalLightShadowMap { size });
    if is_slow {
        // It takes textures from one mipmap however slanted they are, which would blur them.
        commands.entity(*camera).insert(MipBias(-0.6));
    }
    // There are no lamps to sort into clusters, and that would take passes of its own.
    clusters.gpu_clustering = None;
}

type IsChangedMesh = (
    With<Mesh3d>,
    Or<(
        Changed<Mesh3d>,
        Changed<GlobalTransform>,
        Changed<InheritedVisibility>,
        Changed<RenderLayers>,
    )>,
);

/// The pane's size, and the camera's lens and place.
type View = (UVec2, Mat4, GlobalTransform);

/// The cameras may be `slack` metres apart.
fn is_same_view(a: Option<View>, b: Option<View>, slack: f32) -> bool {
    let but_for_position = |(size, lens, place): View| (size, lens, place.affine().matrix3);
    let apart = a
        .zip(b)
        .map(|(a, b)| a.2.translation().distance(b.2.translation()));
    a.map(but_for_position) == b.map(but_for_position) && apart.is_none_or(|it| it <= slack)
}

/// All that can make the picture differ.
#[derive(SystemParam)]
struct Changes<'w, 's> {
    editor: Res<'w, Editor>,
    camera: Single<'w, 's, (&'static Camera, &'static GlobalTransform), With<Camera3d>>,
    daylight: Res<'w, Daylight>,
    last_view: Local<'s, Option<View>>,
    changed: Query<'w, 's, (), IsChangedMesh>,
    removed: RemovedComponents<'w, 's, Mesh3d>,
    redrawn: MessageReader<'w, 's, Redrawn>,
    backdrops: MessageReader<'w, 's, AssetEvent<Backdrop>>,
    shaders: MessageReader<'w, 's, AssetEvent<Shader>>,
}

impl Changes<'_, '_> {
    fn take(&mut self) -> Option<Change> {
        let (camera, &place) = *self.camera;
        let view = (self.editor.picture.pixels).map(|size| (size, camera.clip_from_view(), place));
        let events = self.removed.read().count()
            + self.redrawn.read().count()
            + self.backdrops.read().count()
            + self.shaders.read().count();
        let is_walking = self.editor.viewport.walking_from.is_some();
        if !is_same_view(
            *self.last_view,
            view,
            if is_walking { WALKERS_TREMBLE } else { 0.0 },
        ) {
            *self.last_view = view;
            return Some(Change::View);
        }
        if self.daylight.is_changed() {
            return Some(Change::View);
        }
        (events > 0 || !self.changed.is_empty()).then_some(Change::Content)
    }
}

fn decide(
    mut changes: Changes,
    mut pace: ResMut<Pace>,
    capture: Option<Res<Capture>>,
    buttons: Res<ButtonInput<MouseButton>>,
    camera: Single<(&mut CameraRenderGraph, &mut Msaa), With<Camera3d>>,
    mut frames: MessageWriter<RequestRedraw>,
) {
    let (mut passes, mut smoothing) = camera.into_inner();
    let change = changes.take();
    let is_shown = changes.editor.picture.pixels.is_some() && capture.is_none();
    let quality = match is_shown {
        true => pace.next(change, buttons.get_pressed().len() > 0),
        false => capture
            .filter(|it| it.is_rendering())
            .map(|_| Quality::Fine),
    };
    passes.set(NoPasses);
    if let Some(quality) = quality {
        passes.set(Core3d);
        smoothing.set_if_neq(match quality {
            Quality::Rough => Msaa::Off,
            Quality::Fine => Msaa::Sample4,
        });
    }
    if is_shown && pace.is_settling() {
        frames.write(RequestRedraw);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A letter for each frame: `v` and `c` are changes, and a capital or `_` is during a drag.
    fn rendered(is_slow: bool, frames: &str) -> String {
        let mut pace = Pace {
            is_slow,
            ..default()
        };
        let next = |frame: char| {
            let change = match frame.to_ascii_lowercase() {
                'v' => Some(Change::View),
                'c' => Some(Change::Content),
                _ => None,
            };
            match pace.next(change, frame.is_uppercase() || frame == '_') {
                Some(Quality::Rough) => 'r',
                Some(Quality::Fine) => 'f',
                None => '.',
            }
        };
        frames.chars().map(next).collect()
    }

    #[test]
    fn a_graphics_card_renders_each_change_and_then_rests() {
        assert_eq!(rendered(false, "..vv....c...."), "..ff.f..f.f..");
    }

    #[test]
    fn the_processor_smooths_the_picture_once_the_view_is_at_rest() {
        assert_eq!(rendered(true, "vv...."), "rr.f..");
        assert_eq!(rendered(true, "VVV____.."), "rrr....f.");
    }

    #[test]
    fn a_lone_change_is_never_rough_and_a_run_of_them_is_not_held_back() {
        assert_eq!(rendered(true, "c...."), "..f..");
        assert_eq!(rendered(true, "ccccc..."), "..rrr.f.");
    }
}
