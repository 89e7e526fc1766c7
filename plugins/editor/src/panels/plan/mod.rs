//! The plan's pane: the drawing as it prints, under the modelling tools.

mod grid;
mod legend;

use bevy_egui::egui::{self, Align2, Color32, CursorIcon, FontId, Rect, Sense, Ui, vec2};
use corbel_authoring::Camera;
use corbel_drawings::{View, drafting::Lens};
use corbel_scene::ProjectMut;

use super::drawings::{paper::wait_for, tiles::Tiles};
use crate::{pixels::area_of, state::Editor, theme::MUTED};

/// The divider leaves each pane at least this wide, for the controls in its corners.
const NARROWEST: f32 = 280.0;

#[derive(Default)]
pub(crate) struct PlanPane {
    pub tiles: Tiles,
}

impl PlanPane {
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let Some(camera) = editor.panes.plan(&editor.session) else {
            return;
        };
        let (area, view) = (area_of(&camera), project.view());
        editor.plan.refresh(view, &editor.session.scope);
        // The drawing or the view may have moved under a pointer that is at rest.
        editor.read_plan_at(view, editor.session.drawn_at.0);
        let drawing = editor.plan.view().and_then(|id| view.get::<View>(id));
        editor.session.cut_height = drawing.and_then(|it| it.cut_height);
        let colors = editor
            .tinted()
            .map(|(id, it)| (id, [it.r(), it.g(), it.b()]));
        let colors = Vec::from_iter(colors);
        editor.plan.tint(view, &editor.session.scope, colors);

        self.paint(ui, editor, &camera);
        legend::show(ui, editor, project, &camera);
        if editor.panes.are_side_by_side() {
            divider(ui, editor, area);
        }
    }

    fn paint(&mut self, ui: &mut Ui, editor: &mut Editor, camera: &Camera) {
        let (area, lens) = (area_of(camera), Lens::of_plan(camera));
        let (painter, is_empty) = (ui.painter_at(area), editor.plan.is_empty());
        let Some(canvas) = editor.plan.canvas() else {
            const NO_LEVEL: &str = "A plan needs a level. Add one under Levels.";
            painter.rect_filled(area, 0.0, Color32::WHITE);
            let font = FontId::proportional(15.0);
            painter.text(area.center(), Align2::CENTER_CENTER, NO_LEVEL, font, MUTED);
            return;
        };
        if !wait_for(ui, area, canvas) {
            self.tiles.show(&painter, &lens, canvas);
            if is_empty || editor.session.action().is_some() {
                grid::show(&painter, &lens, editor.session.units);
            }
        }
    }
}

/// The line between the plan and 3D, which can be dragged.
fn divider(ui: &Ui, editor: &mut Editor, plan: Rect) {
    let strip = Rect::from_center_size(plan.right_center(), vec2(6.0, plan.height()));
    // In a layer of its own, it keeps a drag from the tools.
    let layer = egui::Area::new("divider".into()).order(egui::Order::Middle);
    layer.fixed_pos(strip.min).show(ui.ctx(), |ui| {
        let handle = ui.allocate_rect(strip, Sense::drag());
        let handle = handle.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if let Some(pointer) = handle.interact_pointer_pos() {
            let whole = editor.viewport.area;
            let share = (pointer.x - whole.left()) / whole.width();
            let least = (NARROWEST / whole.width()).min(0.5);
            editor.panes.share = share.clamp(least, 1.0 - least);
        }
        let color = match handle.hovered() || handle.dragged() {
            true => ui.visuals().hyperlink_color,
            false => ui.visuals().widgets.noninteractive.bg_stroke.color,
        };
        (ui.painter()).vline(plan.right(), plan.y_range(), (2.0, color));
    });
}
