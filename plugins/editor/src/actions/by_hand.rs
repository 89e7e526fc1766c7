//! Flipping, and the tape measure.

use corbel_authoring::Action;
use corbel_scene::facet::FlipAxis;
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, Place, ToolsEnded, Workspace},
    ids,
    plain::action,
    tools::starting,
};

pub(super) fn all() -> [EditorAction; 3] {
    [
        flipping(ids::FLIP_SIDE, "Flip", FlipAxis::Side)
            .help("Turn a wall's outside, a door's swing or a window to the other side")
            .glyph(icon::FLIP_VERTICAL)
            .keys("Shift+F")
            .otherwise("Select or draw a wall, a door or a window first"),
        flipping(ids::FLIP_HAND, "Flip hinges", FlipAxis::Hand)
            .help("Hang a door on its other jamb")
            .glyph(icon::FLIP_HORIZONTAL)
            .keys("Shift+D")
            .otherwise("Select or place a door with one leaf first"),
        starting("tool.measure", Action::Measure)
            .help("Measure between points with a tape, which stores nothing")
            .glyph(icon::RULER)
            .keys("Shift+M")
            .place(Place::Modify),
    ]
}

/// It works on what a tool is placing too, so it leaves the tool in use.
fn flipping(id: &str, title: &str, axis: FlipAxis) -> EditorAction {
    let flip = action(id, title, move |editor, project| {
        editor.session.flip(project, axis)
    });
    flip.available_when(move |context| context.session().can_flip(axis))
        .ends(ToolsEnded::Drafting)
        .only_in(Workspace::Model)
        .place(Place::Modify)
}
