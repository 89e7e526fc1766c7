//! Rooms: a wash over each floor in a plan, and a tag.

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, FontId, Mesh, Stroke, vec2};
use corbel_authoring::Session;
use corbel_kernel::plan;
use corbel_scene::{Identity, ProjectRef, Space};

use super::canvas::Canvas;
use crate::theme::{ACCENT, DANGER, INK};

/// Colours are blended in linear light, in which a faded accent would turn grey.
const WASH: Color32 = Color32::from_rgba_premultiplied(20, 42, 70, 14);
const SELECTED: Color32 = Color32::from_rgba_premultiplied(44, 90, 145, 70);

impl Canvas {
    pub(super) fn spaces(&self, session: &Session, project: ProjectRef<'_>) {
        for (id, space) in session.spaces(project) {
            let is_selected = session.selection.contains(&id);
            if is_selected || self.camera.cut.is_some() {
                self.wash(space, if is_selected { SELECTED } else { WASH });
            }
            for corners in (space.holes.iter().chain([&space.outline])).filter(|_| is_selected) {
                for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                    let ends = [from, to].map(|it| it.extend(space.bottom));
                    self.line(ends, Stroke::new(2.0, ACCENT), None);
                }
            }
            let name = project
                .get::<Identity>(id)
                .and_then(|it| it.name.as_deref());
            let title = Vec::from_iter(space.number.as_deref().into_iter().chain(name)).join("  ");
            let (state, ink) = match space.outline.is_empty() {
                true => ("Not enclosed".into(), DANGER),
                false => (
                    session.units.area(space.area),
                    if is_selected { ACCENT } else { INK },
                ),
            };
            self.room_tag(space, [title, state], ink);
        }
    }

    fn wash(&self, space: &Space, color: Color32) {
        let mut mesh = Mesh::default();
        for part in plan::convex_parts(&space.outline, &space.holes) {
            let seen = |at: &DVec2| self.position(at.extend(space.bottom));
            let corners: Vec<_> =
                (part.iter().map(seen).collect::<Option<_>>()).unwrap_or_default();
            let (first, count) = (mesh.vertices.len() as u32, corners.len() as u32);
            for corner in corners {
                mesh.colored_vertex(corner, color);
            }
            (2..count).for_each(|it| mesh.add_triangle(first, first + it - 1, first + it));
        }
        self.painter.add(mesh);
    }

    /// One line above the room's point and one below, which leaves room for its grip.
    fn room_tag(&self, space: &Space, [above, below]: [String; 2], ink: Color32) {
        let Some(at) = self.position(space.foot()) else {
            return;
        };
        let lines = [(above, 13.0, -13.0), (below, 11.5, 12.0)].map(|(text, size, down)| {
            let galley = (self.painter).layout_no_wrap(text, FontId::proportional(size), ink);
            let area = Align2::CENTER_CENTER.anchor_size(at + vec2(0.0, down), galley.size());
            (area, galley)
        });
        let plate = lines[0].0.union(lines[1].0).expand2(vec2(5.0, 1.0));
        self.painter.rect_filled(plate, 4.0, Color32::WHITE);
        for (area, galley) in lines {
            self.painter.galley(area.min, galley, ink);
        }
    }
}
