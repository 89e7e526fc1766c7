//! The question that comes before a level is deleted with what is on it.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use bevy_egui::egui::{self, Context, RichText, Ui};
use corbel_model::{Id, OnDelete};
use corbel_scene::{Command, ProjectMut, ProjectRef};

use crate::{
    editor::Editor,
    theme::{self, DANGER},
    wording::name_of,
};

/// A deletion that waits for the user's answer.
pub(crate) struct Deletion {
    named: BTreeSet<Id>,
    /// The names of the levels among them.
    levels: Vec<String>,
    /// How many elements of each kind go with those levels, the most first.
    counts: Vec<(String, usize)>,
    /// The project's revision when they were counted.
    revision: u64,
}

impl Deletion {
    /// The question to ask, unless no level among `named` holds anything.
    pub(crate) fn of(project: ProjectRef<'_>, named: BTreeSet<Id>) -> Option<Self> {
        let storeys = project.storeys().into_iter().map(|it| it.id);
        let levels = Vec::from_iter(storeys.filter(|id| named.contains(id)));
        let (mut unvisited, mut going) = (levels.clone(), BTreeSet::new());
        while let Some(target) = unvisited.pop() {
            let holders = project.holders(target);
            let dependants = holders.filter(|(_, how)| how.on_delete == OnDelete::Cascade);
            unvisited.extend(dependants.map(|(id, _)| id).filter(|&id| going.insert(id)));
        }
        let mut counts = BTreeMap::new();
        for kind in going.iter().filter_map(|&id| project.kind(id)) {
            *counts.entry(kind).or_insert(0) += 1;
        }
        let mut counts = Vec::from_iter(counts.into_iter().map(|it| (theme::title(it.0), it.1)));
        counts.sort_by_key(|&(_, count)| Reverse(count));
        (!counts.is_empty()).then(|| Self {
            levels: Vec::from_iter(levels.into_iter().map(|id| name_of(project, id))),
            revision: project.revision(),
            named,
            counts,
        })
    }

    /// Returns whether to delete, once the user has chosen.
    fn show(&self, ui: &mut Ui) -> Option<bool> {
        ui.set_width(340.0);
        let (levels, them) = match &self.levels[..] {
            [level] => (level.clone(), "it"),
            levels => (format!("{} levels", levels.len()), "them"),
        };
        ui.heading(format!("Delete {levels}?"));
        ui.label(match self.counts.iter().map(|it| it.1).sum() {
            1_usize => format!("1 element goes with {them}."),
            total => format!("{total} elements go with {them}."),
        });
        ui.add_space(4.0);
        egui::Grid::new("going").show(ui, |ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            for (kind, count) in &self.counts {
                ui.weak(kind);
                ui.weak(count.to_string());
                ui.end_row();
            }
        });
        ui.add_space(6.0);
        let buttons = ui.horizontal(|ui| {
            let deletes = ui.button(RichText::new("Delete them all").color(DANGER));
            let cancels = ui.button("Cancel");
            (deletes.clicked() || cancels.clicked()).then_some(deletes.clicked())
        });
        buttons.inner
    }
}

impl Editor {
    /// Deletes a level, after asking if it holds anything.
    pub(super) fn delete_level(&mut self, project: &mut ProjectMut<'_>, level: Id) {
        self.session.cancel(project);
        self.deletion = Deletion::of(project.view(), [level].into());
        if self.deletion.is_none() {
            self.session.execute(project, &Command::delete([level]));
        }
    }

    /// Deletes the selection, after asking if it has a level that holds anything.
    pub(crate) fn delete_selection(&mut self, project: &mut ProjectMut<'_>) {
        self.session.cancel(project);
        self.deletion = Deletion::of(project.view(), self.session.selection.clone());
        if self.deletion.is_none() {
            self.session.delete(project);
        }
    }

    pub(crate) fn show_deletion(&mut self, ctx: &Context, project: &mut ProjectMut<'_>) {
        // Others may add to the level while the question is open.
        let current = |it: Deletion| match it.revision == project.view().revision() {
            true => Some(it),
            false => Deletion::of(project.view(), it.named),
        };
        let Some(deletion) = self.deletion.take().and_then(current) else {
            return;
        };
        let modal = egui::Modal::new("deletion".into()).show(ctx, |ui| deletion.show(ui));
        match modal.inner {
            Some(true) => _ = (self.session).execute(project, &Command::delete(deletion.named)),
            None if !modal.should_close() => self.deletion = Some(deletion),
            _ => {}
        }
    }
}
