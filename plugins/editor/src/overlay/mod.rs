//! What is drawn over the model: markers, guides, grips, dimensions and the menu.

mod canvas;
mod datums;
mod dimensions;
mod markers;
mod menu;
mod people;
mod sketches;
mod spaces;

use bevy_egui::egui::{Color32, Rect, Stroke, StrokeKind, Ui, vec2};
use canvas::Canvas;
use corbel_scene::ProjectMut;
use dimensions::DimensionLabels;
use menu::ContextMenu;

use crate::{
    actions::Actions,
    pixels::{to_pixel, to_position},
    state::Editor,
    theme::{ACCENT, INK},
};

#[derive(Default)]
pub(crate) struct ViewOverlay {
    pub dimensions: DimensionLabels,
    pub menu: ContextMenu,
}

impl ViewOverlay {
    /// Whether a dimension's field or the menu is open.
    pub(crate) fn takes_input(&self) -> bool {
        self.dimensions.is_editing() || self.menu.is_open()
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let canvas = Canvas {
            painter: ui.painter_at(editor.viewport.area),
            camera: editor.session.camera,
        };
        let (overlay, pointer) = (editor.session.overlay(), ui.ctx().pointer_hover_pos());
        canvas.datums(&editor.session, project.view());
        canvas.spaces(&editor.session, project.view());
        for id in editor.session.overhead(project.view()) {
            let color = if editor.session.selection.contains(&id) {
                ACCENT
            } else {
                INK
            };
            for ends in (project.view().snaps(id).iter()).flat_map(|it| it.stretches()) {
                canvas.line(ends, Stroke::new(1.0, color), Some([4.0, 4.0]));
            }
        }
        canvas.sketches(&editor.session, project.view());
        canvas.picked(&overlay.faces, &overlay.edges);
        canvas.people(&editor.team);
        for ends in overlay.path.windows(2) {
            canvas.line([ends[0], ends[1]], Stroke::new(1.5, ACCENT), None);
        }
        if let Some([from, to]) = overlay.marquee.map(|it| it.map(to_position)) {
            let area = Rect::from_two_pos(from, to);
            let color = if from.x <= to.x {
                ACCENT
            } else {
                Color32::from_rgb(30, 150, 90)
            };
            canvas.painter.rect(
                area,
                0.0,
                color.gamma_multiply(0.08),
                (1.0, color),
                StrokeKind::Middle,
            );
        }
        self.dimensions.draw(&canvas, &editor.session);
        let hovered = pointer
            .map(|it| editor.session.grips_at(to_pixel(it)))
            .unwrap_or_default();
        for entry @ (.., grip) in &overlay.grips {
            canvas.grip(grip, hovered.contains(entry));
        }
        if let Some(snapped) = overlay
            .snapped
            .as_ref()
            .filter(|_| editor.viewport.has_pointer)
        {
            canvas.snap(snapped);
        }
        if !editor.session.typed().is_empty() {
            let at = pointer.unwrap_or(editor.viewport.area.center()) + vec2(0.0, -28.0);
            canvas.tag(
                at,
                &format!("{}|", editor.session.typed()),
                Color32::WHITE,
                ACCENT,
            );
        }
        self.dimensions.padlocks(ui, editor, project);
        self.dimensions.edit(ui, &mut editor.session, project);
        self.menu.show(ui, actions, editor, project);
    }
}
