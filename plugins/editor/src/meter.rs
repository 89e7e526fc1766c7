//! Measures frames for the performance overlay.

use std::time::Instant;

use bevy::{
    diagnostic::{DiagnosticsStore, FrameTimeDiagnosticsPlugin},
    light::NotShadowCaster,
    prelude::*,
};
use corbel_scene::CorbelSystems;

use crate::{frame::EditorSystems, layout::Panels, state::Editor};

/// Has the editor start with its performance overlay open.
#[derive(Default)]
pub struct PerformanceOverlay;

impl Plugin for PerformanceOverlay {
    fn build(&self, app: &mut App) {
        let open = |mut editor: ResMut<Editor>| editor.windows.performance = true;
        app.add_systems(Startup, open);
    }
}

#[derive(Resource, Deref, DerefMut)]
struct Started(Instant);

pub(crate) fn plugin(app: &mut App) {
    let start = |mut started: ResMut<Started>| **started = Instant::now();
    let is_open = |editor: Res<Editor>| editor.windows.performance;
    let systems = (
        start.before(EditorSystems),
        read.after(CorbelSystems::Present),
    );
    app.add_plugins(FrameTimeDiagnosticsPlugin::default())
        .insert_resource(Started(Instant::now()))
        .add_systems(Update, systems.distributive_run_if(is_open));
}

fn read(
    mut panels: ResMut<Panels>,
    started: Res<Started>,
    diagnostics: Res<DiagnosticsStore>,
    meshes: Query<(&ViewVisibility, Has<NotShadowCaster>), With<Mesh3d>>,
) {
    const SMOOTHING: f64 = 0.25;
    let readings = &mut panels.performance.readings;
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
