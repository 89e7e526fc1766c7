//! The window that hides and shows elements by their kind.

use bevy_egui::egui::{Align, Context, Layout, ScrollArea, Ui, Window, vec2};
use corbel_authoring::Session;
use corbel_scene::ProjectRef;

use super::{MARGIN, cube};
use crate::{state::Editor, wording::title};

const WIDTH: f32 = 190.0;
/// A kind is listed if any of its first so many elements has a place in the model.
const SAMPLE: usize = 32;

pub(super) fn show(ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
    let area = editor.viewport.area;
    // It opens beside the view, to cover none of it. With no panel there, it ends up under the cube.
    let offset = vec2(MARGIN, cube::SIZE + 6.0 * MARGIN);
    Window::new("Show kinds")
        .open(&mut editor.windows.kinds)
        .default_pos(area.right_top() + offset)
        .default_width(WIDTH)
        .collapsible(false)
        .resizable(false)
        .show(ctx, |ui| {
            ui.set_width(WIDTH);
            let height = (area.height() - offset.y - 70.0).max(100.0);
            let list = ScrollArea::vertical()
                .min_scrolled_height(height)
                .max_height(height);
            list.show(ui, |ui| rows(ui, &mut editor.session, project));
        });
}

fn rows(ui: &mut Ui, session: &mut Session, project: ProjectRef<'_>) {
    let placed = project.kinds().filter_map(|(kind, ids)| {
        let count = ids.len();
        (ids.take(SAMPLE).any(|id| project.bounds(id).is_some())).then_some((kind, count))
    });
    let placed = Vec::from_iter(placed);
    if placed.is_empty() {
        ui.weak("Nothing has been drawn yet.");
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for (kind, count) in placed {
        ui.horizontal(|ui| {
            let mut is_shown = !session.scope.hidden_kinds.contains(kind);
            if ui.checkbox(&mut is_shown, title(kind)).changed() {
                switch(session, project, kind);
                ui.ctx().request_repaint();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(10.0);
                ui.weak(count.to_string())
            });
        });
    }
}

fn switch(session: &mut Session, project: ProjectRef<'_>, kind: &str) {
    if !session.scope.hidden_kinds.remove(kind) {
        session.scope.hidden_kinds.insert(kind.into());
        // What cannot be seen must not be moved or deleted by mistake.
        (session.selection).retain(|&id| project.kind(id) != Some(kind));
    }
}
