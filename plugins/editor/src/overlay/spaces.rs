//! The tags of rooms, where no drawing has them.

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, FontId, Mesh, Rect, Stroke, vec2};
use corbel_authoring::Session;
use corbel_kernel::plan;
use corbel_model::Id;
use corbel_scene::{Identity, ProjectRef, Space};

use super::canvas::Canvas;
use crate::theme::{ACCENT, DANGER, INK};

/// Colours are blended in linear light, in which a faded accent would turn grey.
const SELECTED: Color32 = Color32::from_rgba_premultiplied(44, 90, 145, 70);
/// White, through which the model shows a little.
const PLATE: Color32 = Color32::from_rgba_premultiplied(228, 228, 228, 196);

impl Canvas {
    /// A room that is not enclosed prints nothing.
    pub(super) fn open_rooms(&self, session: &Session, project: ProjectRef<'_>) {
        let (rooms, mut plates) = (session.spaces(project).into_iter(), Vec::new());
        for (id, space) in rooms.filter(|(_, space)| space.outline.is_empty()) {
            self.room_tag(session, project, (id, space), &mut plates);
        }
    }

    /// In 3D, each room in sight has a tag, and one that is selected has its floor washed.
    pub(super) fn rooms(&self, session: &Session, project: ProjectRef<'_>) {
        let mut plates = Vec::new();
        for (id, space) in session.spaces(project) {
            if session.selection.contains(&id) {
                self.wash(space);
            }
            self.room_tag(session, project, (id, space), &mut plates);
        }
    }

    fn wash(&self, space: &Space) {
        let mut mesh = Mesh::default();
        for part in plan::convex_parts(&space.outline, &space.holes) {
            let seen = |at: &DVec2| self.position(at.extend(space.bottom));
            let corners: Vec<_> =
                (part.iter().map(seen).collect::<Option<_>>()).unwrap_or_default();
            let (first, count) = (mesh.vertices.len() as u32, corners.len() as u32);
            for corner in corners {
                mesh.colored_vertex(corner, SELECTED);
            }
            (2..count).for_each(|it| mesh.add_triangle(first, first + it - 1, first + it));
        }
        self.painter.add(mesh);
        self.room_outline(space, Stroke::new(2.0, ACCENT));
    }

    pub(super) fn room_outline(&self, space: &Space, stroke: Stroke) {
        for corners in space.holes.iter().chain([&space.outline]) {
            for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let ends = [from, to].map(|it| it.extend(space.bottom));
                self.line(ends, stroke, None);
            }
        }
    }

    /// One line above the room's point and one below, which leaves room for its grip. It is left
    /// out if it would cover one of the `plates` that are there already.
    fn room_tag(
        &self,
        session: &Session,
        project: ProjectRef<'_>,
        (id, space): (Id, &Space),
        plates: &mut Vec<Rect>,
    ) {
        let Some(at) = self.position(space.foot()) else {
            return;
        };
        let name = (project.get::<Identity>(id)).and_then(|it| it.name.as_deref());
        let above = Vec::from_iter(space.number.as_deref().into_iter().chain(name)).join("  ");
        let (below, ink) = match (space.outline.is_empty(), session.selection.contains(&id)) {
            (true, _) => ("Not enclosed".into(), DANGER),
            (false, true) => (session.units.area(space.area), ACCENT),
            (false, false) => (session.units.area(space.area), INK),
        };
        let lines = [(above, 13.0, -13.0), (below, 11.5, 12.0)].map(|(text, size, down)| {
            let galley = (self.painter).layout_no_wrap(text, FontId::proportional(size), ink);
            let area = Align2::CENTER_CENTER.anchor_size(at + vec2(0.0, down), galley.size());
            (area, galley)
        });
        let plate = lines[0].0.union(lines[1].0).expand2(vec2(5.0, 1.0));
        if plates.iter().any(|it| it.intersects(plate)) {
            return;
        }
        plates.push(plate);
        self.painter.rect_filled(plate, 4.0, PLATE);
        for (area, galley) in lines {
            self.painter.galley(area.min, galley, ink);
        }
    }
}
