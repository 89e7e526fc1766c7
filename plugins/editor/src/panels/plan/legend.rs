//! What the corners of the plan say: its level, where north is, and how large things are.

use bevy_egui::egui::{
    self, Align2, Color32, FontId, Frame, Painter, Pos2, Rect, RichText, Shape, Ui, WidgetInfo,
    WidgetType, emath::Rot2, vec2,
};
use corbel_authoring::{Camera, Units};
use corbel_drawings::{drafting::WorkingPlan, title, true_north};
use corbel_model::Id;
use corbel_scene::{ProjectMut, ProjectRef, Storey};
use egui_phosphor::regular as icon;

use super::grid::round_length;
use crate::{
    pixels::area_of,
    state::Editor,
    theme::{INK, MUTED},
    wording::name_of,
};

/// How far from the pane's edges they stand.
const MARGIN: f32 = 10.0;
const DIAL: f32 = 15.0;
/// The scale bar is at least this many pixels long.
const SHORTEST_BAR: f64 = 50.0;

pub(super) fn show(
    ui: &mut Ui,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    camera: &Camera,
) {
    let area = area_of(camera);
    let (painter, inside) = (ui.painter_at(area), area.shrink(MARGIN));
    let dial = inside.right_top() + vec2(-DIAL - 12.0, DIAL + 12.0);
    north_arrow(ui, &painter, dial, true_north(project.view()));
    scale_bar(
        &painter,
        inside.right_bottom(),
        camera,
        editor.session.units,
    );
    if let Some(level) = editor.session.scope.active(project.view()) {
        let layer = egui::Area::new("plan_level".into()).order(egui::Order::Middle);
        (layer.fixed_pos(inside.min)).show(ui.ctx(), |ui| level_button(ui, editor, project, level));
    }
}

/// It names the level, and offers the others.
fn level_button(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>, active: Storey) {
    let units = editor.session.units;
    let (name, height) = (
        name_of(project.view(), active.id),
        units.length(active.elevation),
    );
    let words = (
        RichText::new(&name).strong(),
        RichText::new(height).weak(),
        icon::CARET_DOWN,
    );
    let frame = Frame::new().fill(ui.visuals().window_fill).corner_radius(4);
    let button = frame
        .show(ui, |ui| {
            ui.add(
                egui::Button::new(words)
                    .gap(8.0)
                    .wrap_mode(egui::TextWrapMode::Extend),
            )
        })
        .inner;
    button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Plan of {name}")));
    egui::Popup::menu(&button).show(|ui| {
        egui::ScrollArea::vertical()
            .max_height(420.0)
            .show(ui, |ui| {
                for level in project.view().storeys().into_iter().rev() {
                    let item = egui::Button::selectable(
                        level == active,
                        name_of(project.view(), level.id),
                    );
                    let item = ui
                        .add(item.right_text(RichText::new(units.length(level.elevation)).weak()));
                    if item.clicked() {
                        editor.session.set_level(project, level.id);
                    }
                }
            });
        view_choices(ui, &mut editor.plan, project.view(), active.id);
    });
}

/// If the level has several plans, any of them can be worked in.
fn view_choices(ui: &mut Ui, plan: &mut WorkingPlan, project: ProjectRef<'_>, level: Id) {
    let views = WorkingPlan::views_of(project, level);
    if views.len() > 1 {
        ui.separator();
        for view in views {
            let is_shown = plan.view() == Some(view);
            if ui
                .selectable_label(is_shown, title(project, view))
                .clicked()
            {
                plan.choose(level, view);
            }
        }
    }
}

/// `north` is in radians, counter-clockwise from up.
fn north_arrow(ui: &Ui, painter: &Painter, centre: Pos2, north: f64) {
    let at = |x: f32, y: f32| centre + Rot2::from_angle(-north as f32) * vec2(x, -y) * DIAL;
    painter.circle(centre, DIAL, Color32::WHITE, (1.0, MUTED));
    for (side, fill) in [(-0.45, INK), (0.45, Color32::WHITE)] {
        let half = vec![at(0.0, 0.8), at(side, -0.6), at(0.0, -0.3)];
        painter.add(Shape::convex_polygon(half, fill, (0.8, INK)));
    }
    let font = FontId::proportional(12.0);
    painter.text(at(0.0, 1.5), Align2::CENTER_CENTER, "N", font, INK);
    let words = match north.to_degrees().round() {
        0.0 => "North is up".into(),
        turn @ 0.0.. => format!("North is {turn}° left of up"),
        turn => format!("North is {}° right of up", -turn),
    };
    let dial = Rect::from_center_size(centre, vec2(2.0, 2.0) * DIAL);
    let dial = ui.interact(dial, "north".into(), egui::Sense::hover());
    dial.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, &words));
    dial.on_hover_text(words);
}

fn scale_bar(painter: &Painter, end: Pos2, camera: &Camera, units: Units) {
    let length = round_length(SHORTEST_BAR * camera.scale(), units);
    let start = end - vec2((length / camera.scale()) as f32, 0.0);
    let plate = Rect::from_two_pos(start - vec2(0.0, 16.0), end).expand(4.0);
    painter.rect_filled(plate, 3.0, Color32::WHITE);
    let tick = vec2(0.0, 4.0);
    painter.line(vec![start - tick, start, end, end - tick], (1.0, MUTED));
    let (middle, font) = (
        start.lerp(end, 0.5) - tick / 2.0,
        FontId::proportional(11.5),
    );
    painter.text(
        middle,
        Align2::CENTER_BOTTOM,
        units.length(length),
        font,
        MUTED,
    );
}
