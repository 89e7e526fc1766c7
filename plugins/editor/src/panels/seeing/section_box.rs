//! The outline of the section box, and a handle on each of its sides.

use bevy_egui::egui::{
    Color32, CursorIcon, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};
use corbel_authoring::{Camera, Cutaway, SectionBox};
use corbel_kernel::ClippingPlane;

use super::floating;
use crate::{
    pixels::{area_of, to_pixel, to_position},
    state::Editor,
    theme::ACCENT,
};

const SIDES: [&str; 6] = ["Left", "Right", "Front", "Back", "Bottom", "Top"];
const HANDLE_RADIUS: f32 = 9.0;
/// A side that is seen more squarely than this would race away from the pointer. It is the sine of
/// the angle between its normal and the line of sight.
const LEAST_SLANT: f32 = 0.15;

/// No handle is put in the part of the pane that other controls have taken.
pub(super) fn show(ui: &Ui, camera: &Camera, taken: Rect, editor: &mut Editor) {
    let Some(Cutaway::Outside(section_box)) = editor.session.cutaway else {
        return;
    };
    outline(ui, camera, &section_box);
    // A handle would take a tool's clicks.
    if editor.session.is_idle() {
        for (index, side) in section_box.sides().into_iter().enumerate() {
            let is_free = |it| !taken.expand(HANDLE_RADIUS).contains(to_position(it));
            if camera.pixel(side.point).is_some_and(is_free) {
                handle(ui, camera, editor, index, side);
            }
        }
    }
}

fn is_facing(camera: &Camera, side: ClippingPlane) -> bool {
    let frame = camera.world_from_camera();
    match camera.has_perspective() {
        true => side.height(frame.translation) > 0.0,
        false => side.normal.dot(frame.matrix3.z_axis) > 0.0,
    }
}

/// The edges at the back are left out, since they would be drawn over what is in the box.
fn outline(ui: &Ui, camera: &Camera, section_box: &SectionBox) {
    let (corners, painter) = (section_box.corners(), ui.painter_at(area_of(camera)));
    let facing = section_box.sides().map(|it| is_facing(camera, it));
    for (corner, along) in (0..8).flat_map(|corner| (0..3).map(move |axis| (corner, axis))) {
        let is_high = |axis: usize| corner >> axis & 1;
        let is_in_front = (0..3).any(|axis| axis != along && facing[2 * axis + is_high(axis)]);
        if is_high(along) == 0
            && is_in_front
            && let Some(ends) = camera.pixels([corners[corner], corners[corner | 1 << along]])
        {
            painter.line_segment(ends.map(to_position), (1.0, ACCENT.gamma_multiply(0.7)));
        }
    }
}

fn handle(ui: &Ui, camera: &Camera, editor: &mut Editor, index: usize, side: ClippingPlane) {
    let a_pixel_out = side.point + side.normal * camera.scale();
    let Some([at, beyond]) = camera
        .pixel(side.point)
        .zip(camera.pixel(a_pixel_out))
        .map(<[_; 2]>::from)
    else {
        return;
    };
    let (way, at) = (to_position(beyond - at).to_vec2(), to_position(at));
    if way.length() < LEAST_SLANT || !area_of(camera).shrink(HANDLE_RADIUS).contains(at) {
        return;
    }
    let place = Rect::from_center_size(at, Vec2::splat(2.0 * HANDLE_RADIUS));
    floating(("section box", index))
        .fixed_pos(place.min)
        .show(ui.ctx(), |ui| {
            let response = ui.allocate_rect(place, Sense::DRAG);
            let name = format!("{} of the section box", SIDES[index]);
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, &name));
            let is_in_hand = response.hovered() || response.dragged();
            let strength = if is_in_hand || is_facing(camera, side) {
                1.0
            } else {
                0.55
            };
            let white = Color32::WHITE;
            let radius = HANDLE_RADIUS - if is_in_hand { 0.0 } else { 1.0 };
            (ui.painter()).circle(
                at,
                radius,
                white.lerp_to_gamma(ACCENT, strength),
                (1.0, white),
            );
            for way in [way, -way].map(Vec2::normalized) {
                let corner =
                    |[along, across]: [f32; 2]| at + way * along + vec2(-way.y, way.x) * across;
                let arrowhead = [[1.5, -3.2], [5.8, 0.0], [1.5, 3.2]].map(corner);
                ui.painter()
                    .add(Shape::convex_polygon(arrowhead.into(), white, Stroke::NONE));
            }
            let is_moved = response.drag_delta() != Vec2::ZERO;
            if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_moved) {
                editor.panes.use_model(&mut editor.session);
                editor.session.drag_section_box(index, to_pixel(pointer));
            }
            response.on_hover_cursor(CursorIcon::Grab);
        });
}
