//! Shows what the session says: its camera, level, selection and hidden elements, in daylight.

mod backdrop;
mod camera;
mod capture;
mod daylight;
mod emphasis;
mod grid;
mod occlusion;
mod pane;
mod picking;
mod redraw;
mod shadows;
mod stage;
mod tiles;
mod walk;

use bevy::prelude::*;
use corbel_scene::CorbelSystems;

pub(crate) fn plugin(app: &mut App) {
    let follow_editor = (
        camera::follow_with_anchor,
        camera::clip,
        walk::switch,
        camera::place,
        pane::fit,
        stage::follow_project,
        daylight::follow_editor,
        daylight::shine.run_if(resource_changed::<daylight::Daylight>),
        backdrop::follow_daylight,
        emphasis::tint,
        emphasis::hide,
        grid::follow_view,
    );
    // The scene stands still while a picture of it is saved.
    let follow_editor = (follow_editor.chain()).run_if(not(resource_exists::<capture::Capture>));
    app.init_resource::<stage::Stage>()
        .add_plugins((
            backdrop::plugin,
            daylight::plugin,
            emphasis::plugin,
            grid::plugin,
            occlusion::plugin,
            pane::plugin,
            picking::plugin,
            redraw::plugin,
            shadows::plugin,
            walk::plugin,
        ))
        .add_systems(
            Update,
            (follow_editor, capture::advance)
                .chain()
                .after(CorbelSystems::Build)
                .before(CorbelSystems::Present),
        );
}
