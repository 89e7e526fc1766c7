//! What can be done to the selection at once.

use std::collections::BTreeSet;

use corbel_model::{Error, Id, Relationship, Value};
use corbel_scene::{Body, Command, Grip, ProjectMut, ProjectRef};

use super::{clipboard::Clipboard, state::Session};
use crate::dimensions;

impl Session {
    /// Takes back the last step. A tool in use starts over.
    pub fn undo(&mut self, project: &mut ProjectMut<'_>) {
        self.reverse(project, &Command::undo());
    }

    /// Takes back the last undo.
    pub fn redo(&mut self, project: &mut ProjectMut<'_>) {
        self.reverse(project, &Command::redo());
    }

    /// Deletes the selection.
    pub fn delete(&mut self, project: &mut ProjectMut<'_>) {
        self.cancel(project);
        self.attempt(project, self.selected().map(Command::delete));
        self.refresh(project);
    }

    /// Keeps the selection as it is now, for [`Action::Paste`](crate::Action::Paste).
    pub fn copy(&mut self, project: &mut ProjectMut<'_>) {
        self.cancel(project);
        let view = project.view();
        let snaps = self
            .selection
            .iter()
            .flat_map(|&id| view.snaps(id))
            .flat_map(|snap| snap.ends);
        let origins = self.selection.iter().filter_map(|&id| {
            let origin = view
                .get::<Body>(id)
                .map(|it| it.world_from_local.translation);
            origin.or_else(|| Some(view.space(id)?.foot()))
        });
        let south_west = snaps.min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)));
        let base = south_west
            .into_iter()
            .chain(origins)
            .next()
            .unwrap_or_default()
            .truncate();
        match self
            .selected()
            .and_then(|selection| view.clip(selection.iter().copied()))
        {
            Ok(entries) => self.clipboard = Some(Clipboard { entries, base }),
            Err(refusal) => self.refusal = Some(refusal),
        }
    }

    /// Ends every cut that the selection makes or receives.
    pub fn uncut(&mut self, project: &mut ProjectMut<'_>) {
        self.cancel(project);
        let cuts = Self::cuts(project.view(), &self.selection);
        let command = match cuts.is_empty() {
            true => Err(Error::invalid(
                "select an element that carves or is carved first",
            )),
            false => Ok(Command::batch(
                cuts.into_iter()
                    .map(|(cutter, target)| Command::uncut(cutter, [target])),
            )),
        };
        self.attempt(project, command);
    }

    /// Whether [`uncut`](Self::uncut) may have anything to do. A large selection is not looked through.
    #[doc(hidden)]
    pub fn has_carvings(&self, project: ProjectRef<'_>) -> bool {
        const MOST_LOOKED_AT: usize = 100;
        self.selection.len() > MOST_LOOKED_AT || !Self::cuts(project, &self.selection).is_empty()
    }

    /// Hides the selection until [`show_all`](Self::show_all).
    pub fn hide(&mut self) {
        self.scope.hidden.append(&mut self.selection);
    }

    /// Shows all that is hidden, left out by isolation or cut away.
    pub fn show_all(&mut self) {
        self.scope.show_all();
        self.cutaway = None;
    }

    /// Gives one of the overlay's dimensions a typed length.
    pub fn set_dimension(&mut self, project: &mut ProjectMut<'_>, index: usize, text: &str) {
        if let Some(&(element, dimension)) = self.overlay.dimensions.get(index) {
            let length = self.units.parse(text);
            let command = length.and_then(|length| {
                let driven = dimensions::drive(project.view(), element, dimension, length)?;
                let growth = length - dimension.from.distance(dimension.to);
                let relock = self.relock(project.view(), index, growth);
                Ok(Command::batch([driven].into_iter().chain(relock)))
            });
            self.attempt(project, command);
            self.refresh(project);
        }
    }

    /// Makes a choice from a grip's menu, and unsets that of other elements' grips at its place.
    pub fn choose(&mut self, project: &mut ProjectMut<'_>, element: Id, grip: Grip, choice: &str) {
        let view = project.view();
        let reach = corbel_kernel::tolerance::JOIN;
        let around = corbel_kernel::Aabb {
            min: grip.at,
            max: grip.at,
        }
        .grown(reach);
        let mut commands = Vec::from_iter(
            grip.menu
                .map(|param| Command::set(element).with(param, choice)),
        );
        for other in view.near(around).filter(|&id| id != element) {
            let menus = view
                .grips(other)
                .into_iter()
                .filter(|it| it.at.distance(grip.at) <= reach)
                .filter_map(|it| it.menu);
            commands.extend(menus.map(|param| Command::set(other).with(param, Value::Null)));
        }
        self.attempt(project, Ok(Command::batch(commands)));
    }

    fn reverse(&mut self, project: &mut ProjectMut<'_>, command: &Command) {
        match self.action() {
            Some(_) => self.restart_tool(),
            None => self.cancel(project),
        }
        self.execute(project, command);
        self.refresh(project);
    }

    /// Each as a cutter and a target.
    pub(super) fn cuts(project: ProjectRef<'_>, elements: &BTreeSet<Id>) -> BTreeSet<(Id, Id)> {
        let cuts = &Relationship::CUTS;
        let made = elements
            .iter()
            .flat_map(|&id| project.targets(id, cuts).map(move |target| (id, target)));
        let received = elements.iter().flat_map(|&id| {
            project
                .holders(id)
                .filter(|(_, how)| *how == cuts)
                .map(move |(cutter, _)| (cutter, id))
        });
        made.chain(received).collect()
    }
}
