//! Selecting in a drawing, and what a press takes hold of.

use std::collections::BTreeSet;

use corbel_authoring::Event;
use corbel_model::Id;
use corbel_scene::{Command, Figure, Grip, Pen, ProjectRef, Sight};
use glam::{DVec2, DVec3};

use super::{Desk, Drafting, Mode, REACH, canvas::Canvas, freedom::grips_in_view};
use crate::{Rect, View, annotation::ANNOTATES};

/// A press becomes a drag once the pointer has gone this many pixels.
const TRAVEL: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) enum Gesture {
    Idle,
    /// With where in the picture the button went down.
    Pressed(Handle, DVec2),
    Dragging(Handle, DVec2),
    /// The same, on an element of the model, or on one of its grips with its index.
    PressedOnModel(Id, Option<(usize, Grip)>, DVec2),
}

#[derive(Clone, Copy)]
pub(super) enum Handle {
    Grip(Id, usize),
    Body(Id),
    /// Empty paper, or a part of the model that was not selected, from which a drag draws a box.
    Paper,
}

pub(super) fn hint(canvas: &Canvas) -> &'static str {
    match canvas.sight {
        Some(_) => {
            "Click to select, then drag it or a handle. Double-click an annotation to edit it."
        }
        None => {
            "Drag a view or a schedule to move it on the sheet. Double-click a view to open it."
        }
    }
}

impl Canvas {
    /// Whether an element belongs to the drawing, and not to the model that it shows.
    pub(super) fn owns(&self, project: ProjectRef<'_>, id: Id) -> bool {
        let is_placed = || self.sight.is_none() || project.get::<View>(id).is_some();
        project.target(id, &ANNOTATES) == Some(self.id)
            || id != self.id && self.drawn.contains_key(&id) && is_placed()
    }

    /// Whether an element is a part of the model, in a view that can change it.
    pub(super) fn is_model(&self, project: ProjectRef<'_>, id: Id) -> bool {
        let is_drawing =
            project.target(id, &ANNOTATES).is_some() || project.get::<View>(id).is_some();
        self.sight.is_some() && !is_drawing
    }

    /// The grips of an element of the model that the view shows, each with its index.
    fn model_grips(&self, project: ProjectRef<'_>, id: Id) -> Vec<(usize, Grip)> {
        let is_shown = self.drawn.contains_key(&id) && self.is_model(project, id);
        let sight = self.sight.filter(|_| is_shown);
        sight.map_or(Vec::new(), |it| grips_in_view(project, id, &it))
    }

    /// The grips of one of the drawing's own elements.
    pub(super) fn grips(&self, project: ProjectRef<'_>, id: Id) -> Vec<DVec2> {
        let sight = self.sight.filter(|_| self.owns(project, id));
        let grips = sight.map(|sight| {
            project
                .grips(id)
                .into_iter()
                .map(move |it| sight.project(it.at))
        });
        grips.into_iter().flatten().collect()
    }
}

impl Drafting {
    /// Only so many of the selected elements have handles.
    #[doc(hidden)]
    pub const MOST_WITH_GRIPS: usize = 20;

    /// Where the handles of an element are in the picture.
    pub fn grips(&self, project: ProjectRef<'_>, element: Id) -> Vec<DVec2> {
        let Some(canvas) = &self.canvas else {
            return Vec::new();
        };
        let in_model = canvas.model_grips(project, element).into_iter();
        let in_model = in_model.filter_map(|(_, grip)| Some(canvas.sight?.project(grip.at)));
        in_model.chain(canvas.grips(project, element)).collect()
    }

    /// What to highlight an element by: its own lines, or on a sheet its box.
    pub fn highlight(&self, element: Id) -> Vec<Figure> {
        let Some((canvas, drawn)) =
            (self.canvas.as_ref()).and_then(|it| Some((it, it.drawn.get(&element)?)))
        else {
            return Vec::new();
        };
        match canvas.sight {
            _ if element == canvas.id => Vec::new(),
            Some(_) => drawn.figures().cloned().collect(),
            None => vec![frame(drawn.bounds)],
        }
    }

    /// Whether a selection has a part of the model that the open view shows.
    #[doc(hidden)]
    pub fn shows_model_in(&self, project: ProjectRef<'_>, selection: &BTreeSet<Id>) -> bool {
        self.canvas.as_ref().is_some_and(|canvas| {
            (selection.iter())
                .any(|&id| canvas.drawn.contains_key(&id) && canvas.is_model(project, id))
        })
    }

    /// The command that deletes those of the selected elements that belong to the drawing. What is
    /// on a sheet is only taken off it, and the model is never touched.
    pub fn removal(&self, project: ProjectRef<'_>, selection: &BTreeSet<Id>) -> Option<Command> {
        let canvas = self.canvas.as_ref()?;
        let own = Vec::from_iter(selection.iter().filter(|&&id| canvas.owns(project, id)));
        (!own.is_empty()).then(|| match canvas.sight {
            Some(_) => Command::delete(own),
            None => Command::batch(own.into_iter().map(|&id| super::place(id, None))),
        })
    }
}

/// A box with a little room inside it, on a sheet.
pub(super) fn frame(bounds: Rect) -> Figure {
    const ROOM: f64 = 0.002;
    Figure::rectangle(bounds.min - ROOM, bounds.max + ROOM, Pen::Fine)
}

impl Desk<'_, '_> {
    pub(super) fn select(&mut self, gesture: Gesture, event: Event) -> Mode {
        let has_left = |from: DVec2| from.distance(self.point) > TRAVEL * self.pixel;
        let gesture = match (gesture, event) {
            (Gesture::Idle, Event::Escape) => {
                self.session.selection.clear();
                Gesture::Idle
            }
            (_, Event::Escape) => Gesture::Idle,
            (_, Event::Press) => match self.hit().filter(|&id| self.is_opened(id)) {
                Some(element) => return self.edit(element),
                None => self.press(),
            },
            (Gesture::PressedOnModel(element, grip, from), _) if has_left(from) => {
                let pull = self.begin_pull(element, grip, from);
                return pull.map(|it| self.pull(it, event)).unwrap_or_default();
            }
            (Gesture::Pressed(handle, from), _) if has_left(from) => {
                return self.select(Gesture::Dragging(handle, from), event);
            }
            (Gesture::Dragging(handle, from), Event::Release) => {
                self.drop(handle, from);
                *self.marks = Default::default();
                Gesture::Idle
            }
            (_, Event::Release) => Gesture::Idle,
            (other, _) => other,
        };
        match gesture {
            Gesture::Dragging(handle, from) => self.show_drag(handle, from),
            _ => self.marks.hovered = self.hit(),
        }
        Mode::Select(gesture)
    }

    /// Annotations go before the model, lines before fills, and the small before the large.
    fn hit(&self) -> Option<Id> {
        let (project, canvas, reach) = (self.project.view(), self.canvas, REACH * self.pixel);
        let flagged = canvas
            .lost
            .iter()
            .find(|it| it.1.distance(self.point) <= 1.5 * reach);
        let near = canvas.meeting(Rect::between(self.point, self.point).grown(reach));
        let hits = near
            .filter(|it| it.0 != canvas.id)
            .filter_map(|(id, drawn)| {
                let is_covered =
                    canvas.sight.is_none() || drawn.covers(self.point, canvas.blank.scale);
                let pixels = if is_covered {
                    0.0
                } else {
                    drawn.distance_to_lines(self.point) / self.pixel
                };
                let size = drawn.bounds.size().length() / self.pixel;
                (pixels <= REACH / 2.0)
                    .then(|| ((!canvas.owns(project, id), pixels as u32, size as u64), id))
            });
        let on_line = || Some(hits.min()?.1);
        (flagged.map(|it| it.0).or_else(on_line)).or_else(|| self.face_hit())
    }

    /// In a section or elevation, the element whose face is seen at the pointer.
    fn face_hit(&self) -> Option<Id> {
        let sight = self.canvas.sight.filter(|it| it.plan_cut().is_none())?;
        let around = self.canvas.meeting(Rect::between(self.point, self.point));
        let faces = around.filter_map(|(id, _)| {
            Some((nearness(self.project.view(), id, &sight, self.point)?, id))
        });
        faces.max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }

    /// Whether a press edits or opens an element. On the model, a second press may start a drag.
    fn is_opened(&self, id: Id) -> bool {
        self.is_double_click && !self.canvas.is_model(self.project.view(), id)
    }

    /// Whether Shift or Ctrl is down, so that a click adds to the selection.
    pub(super) fn is_adding(&self) -> bool {
        self.shift || self.control
    }

    /// Selects what is under the pointer, and says what a drag would take hold of.
    fn press(&mut self) -> Gesture {
        if let Some(on_grip) = self.press_on_grip().filter(|_| !self.is_adding()) {
            return on_grip;
        }
        let (project, hit, is_adding) = (self.project.view(), self.hit(), self.is_adding());
        let selection = &mut self.session.selection;
        match hit {
            Some(id) if is_adding => _ = selection.remove(&id) || selection.insert(id),
            // The model is dragged only once it is selected, so that a box can start on a wall.
            Some(id) if selection.contains(&id) && self.canvas.is_model(project, id) => {
                return Gesture::PressedOnModel(id, None, self.point);
            }
            Some(id) if selection.contains(&id) => {}
            _ if is_adding => {}
            _ => *selection = hit.into_iter().collect(),
        }
        let held = hit.filter(|&id| selection.contains(&id) && self.canvas.owns(project, id));
        Gesture::Pressed(held.map_or(Handle::Paper, Handle::Body), self.point)
    }

    fn press_on_grip(&self) -> Option<Gesture> {
        let (project, canvas, sight) = (self.project.view(), self.canvas, self.canvas.sight?);
        let is_near = |it: DVec2| it.distance(self.point) <= REACH * self.pixel;
        let mut selected = self
            .session
            .selection
            .iter()
            .take(Drafting::MOST_WITH_GRIPS);
        selected.find_map(|&id| {
            let own = canvas.grips(project, id).into_iter().position(is_near);
            let own = own.map(|index| Gesture::Pressed(Handle::Grip(id, index), self.point));
            let mut in_model = canvas.model_grips(project, id).into_iter();
            let in_model = in_model.find(|(_, grip)| is_near(sight.project(grip.at)));
            own.or(in_model.map(|grip| Gesture::PressedOnModel(id, Some(grip), self.point)))
        })
    }
}

/// How far toward the viewer an element's solid comes at a point of a view, if it is there at all.
fn nearness(project: ProjectRef<'_>, id: Id, sight: &Sight, point: DVec2) -> Option<f64> {
    let body = project.solid(id)?;
    let view_from_local = sight.view_from_world * body.world_from_local;
    let meshes = body.pieces.iter().map(|it| it.solid.mesh());
    let triangles = meshes.flat_map(|mesh| {
        let corner = move |index: u32| mesh.positions()[index as usize];
        mesh.triangles().iter().map(move |it| it.map(corner))
    });
    let depths = triangles.filter_map(|corners| {
        let [a, b, c] = corners.map(|it| view_from_local.transform_point3(it) - point.extend(0.0));
        // Each corner weighs as much as the part of the triangle that lies opposite it.
        let weights = DVec3::new(b.cross(c).z, c.cross(a).z, a.cross(b).z);
        let depth = weights.dot(DVec3::new(a.z, b.z, c.z)) / weights.element_sum();
        (weights.min_element() >= 0.0 && depth.is_finite()).then_some(depth)
    });
    (depths.filter(|&it| !sight.is_cut || it <= 0.0)).reduce(f64::max)
}
