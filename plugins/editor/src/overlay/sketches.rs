//! Sketches with their glyphs, and picked faces and edges.

use bevy::math::{DVec2, DVec3};
use bevy_egui::egui::{Color32, Mesh, Rect, Stroke, vec2};
use corbel_authoring::Session;
use corbel_scene::ProjectRef;

use super::canvas::Canvas;
use crate::theme::{ACCENT, DANGER, INK, MUTED, WASH};

const PICKED: Color32 = Color32::from_rgb(240, 120, 0);
/// The length of the axes at a drawing's origin.
const AXIS: f64 = 0.25;

impl Canvas {
    pub(super) fn sketches(&self, session: &Session, project: ProjectRef<'_>) {
        for id in session.drawings(project) {
            let Some((frame, drawing)) = project.drawing(id) else {
                continue;
            };
            let placed = |at: DVec2| frame.transform_point3(at.extend(0.0));
            let is_selected = session.selection.contains(&id);
            let pen = match is_selected || session.overlay().target == Some(id) {
                true => Stroke::new(2.0, ACCENT),
                false => Stroke::new(1.3, INK),
            };
            for way in DVec2::AXES
                .into_iter()
                .filter(|_| is_selected || drawing.strokes.is_empty())
            {
                self.line(
                    [-0.3, 1.0].map(|it| placed(way * it * AXIS)),
                    Stroke::new(1.0, MUTED),
                    None,
                );
            }
            for chord in drawing.strokes.iter().flat_map(|it| it.windows(2)) {
                self.line([chord[0], chord[1]].map(placed), pen, None);
            }
            if !is_selected {
                continue;
            }
            for at in drawing
                .points
                .iter()
                .filter_map(|&it| self.position(placed(it)))
            {
                self.painter.circle_filled(at, 3.0, ACCENT);
            }
            let mut plates: Vec<Rect> = Vec::new();
            for (at, text, is_faulty) in &drawing.glyphs {
                let Some(mut at) = self.position(placed(*at)).map(|it| it + vec2(0.0, 14.0)) else {
                    continue;
                };
                while plates
                    .iter()
                    .any(|it| it.expand2(vec2(12.0, 8.0)).contains(at))
                {
                    at.y += 4.0;
                }
                let (ink, plate) = if *is_faulty {
                    (Color32::WHITE, DANGER)
                } else {
                    (INK, WASH)
                };
                plates.push(self.tag(at, text, ink, plate));
            }
        }
    }

    pub(super) fn picked(&self, faces: &[[DVec3; 3]], edges: &[[DVec3; 2]]) {
        let mut mesh = Mesh::default();
        for triangle in faces {
            if let [Some(a), Some(b), Some(c)] = triangle.map(|it| self.position(it)) {
                let first = mesh.vertices.len() as u32;
                [a, b, c]
                    .into_iter()
                    .for_each(|it| mesh.colored_vertex(it, PICKED.gamma_multiply(0.4)));
                mesh.add_triangle(first, first + 1, first + 2);
            }
        }
        self.painter.add(mesh);
        for &edge in edges {
            self.line(edge, Stroke::new(3.5, PICKED), None);
        }
    }
}
