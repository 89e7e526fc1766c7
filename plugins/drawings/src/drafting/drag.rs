//! Dragging annotations, section lines and what is placed on a sheet.

use corbel_kernel::plan;
use corbel_model::Id;
use corbel_scene::{Command, Parameter, Pick};
use glam::DVec2;

use super::{
    Desk,
    select::{Handle, frame},
};
use crate::{DimensionChain, Note, Rect, View, schedule::Schedule};

impl Desk<'_, '_> {
    /// The selected elements that a drag takes along.
    fn moving(&self) -> Vec<Id> {
        let selected = self.session.selection.iter().copied();
        selected
            .filter(|&id| self.canvas.owns(self.project.view(), id))
            .collect()
    }

    pub(super) fn show_drag(&mut self, handle: Handle, from: DVec2) {
        match handle {
            Handle::Paper => self.marks.marquee = Some(Rect::between(from, self.point)),
            Handle::Grip(id, index) => {
                let command = self.pulling(id, index);
                self.ghost(&command, &[id]);
            }
            Handle::Body(id) => {
                let (by, moving) = (self.shift_of(id, from), self.moving());
                if self.canvas.sight.is_some() {
                    return self.ghost(&Command::move_by(&moving, by), &moving);
                }
                let boxes = moving.iter().filter_map(|id| self.canvas.drawn.get(id));
                self.marks.ghost = boxes
                    .map(|it| frame(it.bounds).mapped(|at| at + by))
                    .collect();
            }
        }
    }

    pub(super) fn drop(&mut self, handle: Handle, from: DVec2) {
        let command = match handle {
            Handle::Paper => return self.enclose(Rect::between(from, self.point)),
            Handle::Grip(id, index) => self.pulling(id, index),
            Handle::Body(id) => match (self.shift_of(id, from), self.canvas.sight) {
                (by, Some(_)) => Command::move_by(self.moving(), by),
                (by, None) => self.rearranging(by),
            },
        };
        self.execute(&command);
    }

    /// A box takes the drawing's own elements that lie in it. If there are none, it takes the model's.
    fn enclose(&mut self, marquee: Rect) {
        let (project, canvas) = (self.project.view(), self.canvas);
        let inside = (canvas.meeting(marquee))
            .filter(|(_, it)| marquee.contains(it.bounds.min) && marquee.contains(it.bounds.max));
        let (mut taken, others): (Vec<Id>, Vec<Id>) =
            (inside.map(|it| it.0)).partition(|&id| canvas.owns(project, id));
        if taken.is_empty() {
            // A level would bring along all that is on it.
            let is_part = |id| canvas.is_model(project, id) && project.level_of(id).is_some();
            taken.extend(others.into_iter().filter(|&id| is_part(id)));
        }
        let is_adding = self.is_adding();
        self.session.selection.retain(|_| is_adding);
        self.session.selection.extend(taken);
    }

    /// Where an annotation's text or line goes when it is taken to a point.
    fn snapped(&mut self, id: Id, to: DVec2) -> DVec2 {
        let project = self.project.view();
        let line = project
            .get::<DimensionChain>(id)
            .and_then(|_| self.line_of(id));
        match (line, project.get::<Note>(id)) {
            (Some([a, b]), _) => self.among_dimensions(to, (b - a).normalize(), Some(id)),
            (None, Some(_)) => self.among_notes(to, Some(id)),
            (None, None) => self.on_grid(to),
        }
    }

    fn pulling(&mut self, id: Id, index: usize) -> Command {
        let project = self.project.view();
        let mut others = self.canvas.grips(project, id);
        others = others
            .into_iter()
            .enumerate()
            .filter(|it| it.0 != index)
            .map(|it| it.1)
            .collect();
        let to = match (project.get::<View>(id).is_some(), index) {
            (true, _) => self.aligned(self.point, &others),
            (false, 0) => self.snapped(id, self.point),
            (false, _) => self.on_model(self.point),
        };
        let to = self
            .canvas
            .sight
            .map_or(to.extend(0.0), |it| it.unproject(to));
        self.project.view().drag(id, index, Pick::new(to, None))
    }

    /// How far a drag that holds this element has moved it, once that has snapped.
    fn shift_of(&mut self, id: Id, from: DVec2) -> DVec2 {
        let (project, by) = (self.project.view(), self.point - from);
        if self.canvas.sight.is_some() {
            let held = self
                .canvas
                .grips(project, id)
                .first()
                .copied()
                .unwrap_or(from);
            return plan::rounded(self.snapped(id, held + by) - held);
        }
        // Captions line up by their lower left corners.
        let corner = |id: &Id| Some(self.canvas.drawn.get(id)?.bounds.min);
        let still = self
            .canvas
            .drawn
            .keys()
            .filter(|&id| *id != self.canvas.id && !self.session.selection.contains(id));
        let (held, others) = (
            corner(&id).unwrap_or(from),
            Vec::from_iter(still.filter_map(corner)),
        );
        self.aligned(held + by, &others) - held
    }

    /// Those that were laid out automatically are pinned where they are, or they would close the gap.
    fn rearranging(&self, by: DVec2) -> Command {
        let project = self.project.view();
        let pinned = |id| match project.get::<View>(id) {
            Some(view) => view.at,
            None => project.get::<Schedule>(id)?.at,
        };
        let placed = self
            .canvas
            .drawn
            .iter()
            .filter(|it| *it.0 != self.canvas.id);
        Command::batch(placed.filter_map(|(&id, drawn)| {
            let at = match (pinned(id), self.session.selection.contains(&id)) {
                (Some(_), false) => return None,
                (None, false) => drawn.bounds.centre(),
                (at, true) => at.unwrap_or(drawn.bounds.centre()) + by,
            };
            Some(Command::set(id).with("at", plan::rounded(at).write()))
        }))
    }
}
