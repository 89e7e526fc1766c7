//! Measures frames for the performance overlay.

use std::time::Instant;

use bevy::{
    diagnostic::{DiagnosticsStore, FrameTimeDiagnosticsPlugin},
    light::NotShadowCaster,
    prelude::*,
};
use corbel_scene::CorbelSystems;

use crate::{editor::Editor, frame::EditorSystems};

/// Has the editor start with its performance overlay open.
#[derive(Default)]
pub struct PerformanceOverlay;

impl Plugin for PerformanceOverlay {
    fn build(&self, app: &mut App) {
        let open = |mut editor: ResMut<Editor>| editor.performance.is_open = true;
        app.add_systems(Startup, open);
    }
}

/// What recent frames took.
#[derive(Clone, Copy, Default)]
pub(crate) struct Readings {
    pub frame_ms: f64,
    /// The part of that in Corbel's systems: the panels, the engine and making meshes.
    pub own_ms: f64,
    /// The most that the visible meshes can take, their shadows included.
    pub draw_calls: usize,
}

#[derive(Resource, Deref, DerefMut)]
struct Started(Instant);

pub(crate) fn plugin(app: &mut App) {
    let start = |mut started: ResMut<Started>| **started = Instant::now();
    let is_open = |editor: Res<Editor>| editor.performance.is_open;
    let systems = (
        start.before(EditorSystems),
        read.after(CorbelSystems::Present),
    );
    app.add_plugins(FrameTimeDiagnosticsPlugin::default())
        .insert_resource(Started(Instant::now()))
        .add_systems(Update, systems.distributive_run_if(is_open));
}

fn read(
    mut editor: ResMut<Editor>,
    started: Res<Started>,
    diagnostics: Res<DiagnosticsStore>,
    meshes: Query<(&ViewVisibility, Has<NotShadowCaster>), With<Mesh3d>>,
) {
    const SMOOTHING: f64 = 0.25;
    let readings = &mut editor.performance.readings;
    let own_ms = started.elapsed().as_secs_f64() * 1e3;
    // The overlay may have been opened since this frame began.
    readings.own_ms = match readings.frame_ms > 0.0 {
        true => readings.own_ms + (own_ms - readings.own_ms) * SMOOTHING,
        false => 0.0,
    };
    let frame_time = diagnostics.get(&FrameTimeDiagnosticsPlugin::FRAME_TIME);
    readings.frame_ms = frame_time.and_then(|it| it.smoothed()).unwrap_or_default();
    let visible = meshes.iter().filter(|(visibility, _)| visibility.get());
    readings.draw_calls = visible
        .map(|(_, unshadowed)| 2 - usize::from(unshadowed))
        .sum();
}
