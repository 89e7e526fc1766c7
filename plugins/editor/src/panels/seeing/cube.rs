//! The view cube. It turns with the 3D view, on a compass that shows true north.
//!
//! Each face has nine cells. A click on one looks at the model from its direction:
//!
//! ```text
//! ┌────────┬──────┬────────┐
//! │ corner │ edge │ corner │
//! ├────────┼──────┼────────┤
//! │  edge  │ face │  edge  │
//! ├────────┼──────┼────────┤
//! │ corner │ edge │ corner │
//! └────────┴──────┴────────┘
//! ```

use std::{
    f64::consts::{FRAC_PI_2, TAU},
    sync::Arc,
};

use bevy::math::{DMat3, DVec2, DVec3};
use bevy_egui::egui::{
    Align2, Color32, Context, FontId, Mesh, Painter, Pos2, Rect, Sense, Shape, Vec2, Visuals,
    WidgetInfo, WidgetType, vec2,
};
use corbel_authoring::Camera;
use corbel_drawings::true_north;
use corbel_scene::ProjectRef;

use super::floating;
use crate::{pixels::to_pixel, state::Editor};

/// The side of the square that it has, with its compass.
pub(super) const SIZE: f32 = 126.0;
/// Half the side of the cube, in pixels. It is the unit of the cube's own coordinates.
const UNIT: f32 = 25.0;
/// Where the cells of a face begin and end.
const CELLS: [f64; 4] = [-1.0, -0.58, 0.58, 1.0];
const COMPASS_RADIUS: f64 = 1.85;
/// That of the disc around a point of the compass, in pixels.
const POINT_RADIUS: f32 = 8.0;
/// A drag turns the cube so many times as fast as it does the view.
const DRAG_GAIN: f64 = 2.5;

/// Each face's name, its normal, and the way that its name runs.
const FACES: [(&str, DVec3, DVec3); 6] = [
    ("TOP", DVec3::Z, DVec3::X),
    ("BOTTOM", DVec3::NEG_Z, DVec3::X),
    ("FRONT", DVec3::NEG_Y, DVec3::X),
    ("RIGHT", DVec3::X, DVec3::Y),
    ("BACK", DVec3::Y, DVec3::NEG_X),
    ("LEFT", DVec3::NEG_X, DVec3::NEG_Y),
];

pub(super) fn show(
    ctx: &Context,
    place: Rect,
    camera: &Camera,
    editor: &mut Editor,
    project: ProjectRef<'_>,
) {
    floating("view cube").fixed_pos(place.min).show(ctx, |ui| {
        let response = ui.allocate_rect(place, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "View cube"));
        let cube = Cube {
            centre: place.center(),
            view_from_world: camera.world_from_camera().matrix3.transpose(),
        };
        let pointer = response.hover_pos().filter(|_| !response.dragged());
        let pointed = pointer.and_then(|it| cube.direction_at(it));
        let (painter, visuals, north) = (ui.painter(), ui.visuals(), true_north(project));
        cube.paint_compass(painter, visuals);
        cube.paint_points(painter, visuals, north, false);
        cube.paint_faces(painter, visuals, pointed);
        cube.paint_points(painter, visuals, north, true);
        if response.dragged() {
            let drag = to_pixel(response.drag_delta().to_pos2());
            editor.model_camera().turn(drag * DRAG_GAIN);
        } else if let Some(direction) = pointed.filter(|_| response.clicked()) {
            editor.look_from(direction, project);
        }
    });
}

struct Cube {
    centre: Pos2,
    view_from_world: DMat3,
}

impl Cube {
    fn offset(&self, way: DVec3) -> Vec2 {
        let seen = self.view_from_world * way;
        vec2(seen.x as f32, -seen.y as f32) * UNIT
    }

    fn position(&self, point: DVec3) -> Pos2 {
        self.centre + self.offset(point)
    }

    /// How much a direction points at the viewer, from -1 to 1.
    fn facing(&self, direction: DVec3) -> f64 {
        (self.view_from_world * direction).z
    }

    /// The faces in view, each with a frame whose x and y lie in it, and whose z is its normal.
    fn faces(&self) -> impl Iterator<Item = (&'static str, DMat3)> {
        let seen = FACES.into_iter().filter(|it| self.facing(it.1) > 0.01);
        seen.map(|(name, normal, right)| {
            (name, DMat3::from_cols(right, normal.cross(right), normal))
        })
    }

    /// The direction of the cell at a position. Each coordinate is -1, 0 or 1.
    fn direction_at(&self, position: Pos2) -> Option<DVec3> {
        self.faces().find_map(|(_, face)| {
            let [across, up] =
                [face.x_axis, face.y_axis].map(|it| to_pixel(self.offset(it).to_pos2()));
            let offset = to_pixel(position) - to_pixel(self.position(face.z_axis));
            let at = DVec2::new(offset.perp_dot(up), across.perp_dot(offset)) / across.perp_dot(up);
            let cell = at.map(|it| {
                if it.abs() > CELLS[2] {
                    it.signum()
                } else {
                    0.0
                }
            });
            (at.abs().max_element() <= 1.0).then(|| face * cell.extend(1.0))
        })
    }

    fn paint_faces(&self, painter: &Painter, visuals: &Visuals, pointed: Option<DVec3>) {
        for (name, face) in self.faces() {
            let outline = |[left, right]: [f64; 2], [bottom, top]: [f64; 2]| {
                let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
                corners.map(|(x, y)| self.position(face * DVec3::new(x, y, 1.0)))
            };
            let (whole, shade) = (
                outline([-1.0, 1.0], [-1.0, 1.0]),
                1.0 - self.facing(face.z_axis),
            );
            let fill =
                (visuals.window_fill).lerp_to_gamma(visuals.text_color(), shade as f32 * 0.16);
            painter.add(quadrilateral(whole, fill));
            for (x, y) in (0..9).map(|it| (it % 3, it / 3)) {
                if pointed == Some(face * DVec3::new(x as f64 - 1.0, y as f64 - 1.0, 1.0)) {
                    let cell = outline([CELLS[x], CELLS[x + 1]], [CELLS[y], CELLS[y + 1]]);
                    painter.add(quadrilateral(
                        cell,
                        fill.lerp_to_gamma(visuals.hyperlink_color, 0.45),
                    ));
                }
            }
            for side in 0..4 {
                let ends = [whole[side], whole[(side + 1) % 4]];
                painter.line_segment(ends, (1.0, visuals.weak_text_color()));
            }
            self.paint_name(painter, visuals, name, face);
        }
    }

    /// Lays a face's name on it, by moving the corners of its letters.
    fn paint_name(&self, painter: &Painter, visuals: &Visuals, name: &str, face: DMat3) {
        let ink = visuals.text_color();
        let mut galley = painter.layout_no_wrap(name.into(), FontId::proportional(11.5), ink);
        let middle = (galley.size() / 2.0).round();
        let [across, down] = [face.x_axis, -face.y_axis].map(|it| self.offset(it) / UNIT);
        for row in &mut Arc::make_mut(&mut galley).rows {
            for vertex in &mut Arc::make_mut(&mut row.row).visuals.mesh.vertices {
                let at = vertex.pos - middle;
                vertex.pos = (middle + across * at.x + down * at.y).to_pos2();
            }
        }
        painter.galley(self.position(face.z_axis) - middle, galley, ink);
    }

    /// A point on the compass, which lies under the cube, counter-clockwise from the y axis.
    fn on_compass(angle: f64) -> DVec3 {
        (DVec2::from_angle(angle).perp() * COMPASS_RADIUS).extend(-0.8)
    }

    fn paint_compass(&self, painter: &Painter, visuals: &Visuals) {
        const SIDES: u8 = 48;
        let corner = |it| self.position(Self::on_compass(TAU * f64::from(it) / f64::from(SIDES)));
        let ink = (visuals.weak_text_color()).lerp_to_gamma(visuals.window_fill, 0.4);
        for side in 0..SIDES {
            painter.line_segment([corner(side), corner(side + 1)], (1.5, ink));
        }
    }

    /// The points of the compass that are in front of the cube, or else those behind it.
    fn paint_points(&self, painter: &Painter, visuals: &Visuals, north: f64, in_front: bool) {
        for (letter, quarters) in [("W", 3.0), ("S", 2.0), ("E", 1.0), ("N", 0.0)] {
            let point = Self::on_compass(north - quarters * FRAC_PI_2);
            if (self.facing(point) > 0.0) == in_front {
                let (fill, ink) = match letter {
                    "N" => (visuals.hyperlink_color, visuals.window_fill),
                    _ => (visuals.window_fill, visuals.text_color()),
                };
                let (mut at, font) = (self.position(point), FontId::proportional(11.0));
                // Behind the cube, north rises until it can be seen over the top.
                let is_covered = |at| {
                    self.direction_at(at + vec2(0.0, POINT_RADIUS))
                        .or(self.direction_at(at))
                };
                while letter == "N" && !in_front && is_covered(at).is_some() {
                    at.y -= 1.0;
                }
                painter.circle(at, POINT_RADIUS, fill, visuals.window_stroke);
                painter.text(at, Align2::CENTER_CENTER, letter, font, ink);
            }
        }
    }
}

/// Unlike one of egui's polygons, it keeps its shape however thin it is.
fn quadrilateral(corners: [Pos2; 4], fill: Color32) -> Shape {
    let mut mesh = Mesh::default();
    corners
        .into_iter()
        .for_each(|it| mesh.colored_vertex(it, fill));
    mesh.indices.extend([0, 1, 2, 0, 2, 3]);
    mesh.into()
}
