//! The bottom panel: a schedule, whose headings sort it and whose rows select their elements.

use bevy_egui::egui::{self, Align, Layout, Panel, Popup, PopupCloseBehavior, Ui};
use corbel_drawings::schedule::{Listing, Schedule, Table};
use corbel_model::Id;
use corbel_scene::{Contract, Link, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::table::{Click, TableView};
use crate::{
    actions::{Actions, ids},
    state::{Editor, Schedules},
    widgets,
    wording::{self, name_of, named, plain},
};

#[derive(Default)]
pub(crate) struct SchedulePanel {
    listing: Listing,
    table: TableView,
}

impl SchedulePanel {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        if editor.schedules.is_open {
            let panel = Panel::bottom("schedules")
                .resizable(true)
                .default_size(250.0);
            panel
                .size_range(110.0..=700.0)
                .show(ui, |ui| self.contents(ui, actions, editor, project));
        }
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        ui.add_space(4.0);
        let mut changed = ui
            .horizontal(|ui| self.bar(ui, actions, editor, project))
            .inner;
        let (state, view) = (&mut editor.schedules, project.view());
        state.follow(view);
        // A project that is still being built would be listed again in every frame.
        let updated = (view.backlog() == 0).then(|| self.listing.update(view, &state.schedule));
        match updated {
            Some(Err(error)) => _ = ui.weak(plain(error.message())),
            Some(Ok(true)) => self.table = TableView::default(),
            _ => {}
        }
        let (table, session) = (self.listing.table(), &mut editor.session);
        match self.table.show(ui, table, &state.schedule, session) {
            Some(Click::Heading(index)) => {
                changed = Some(sorted(&state.schedule, &table.columns[index].name))
            }
            Some(Click::Row { index, adds, zooms }) => {
                session.cancel(project);
                session.selection.retain(|_| adds);
                session.selection.extend(&table.rows[index].elements);
                editor.viewport.wants_fit |= zooms;
            }
            None => {}
        }
        if let Some(schedule) = changed {
            editor
                .schedules
                .change(&mut editor.session, project, schedule);
            ui.ctx().request_repaint();
        }
    }

    /// Returns the schedule as its controls have changed it.
    fn bar(
        &self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) -> Option<Schedule> {
        let (state, view) = (&mut editor.schedules, project.view());
        choose_schedule(ui, state, view);
        ui.separator();
        let changed =
            level(ui, view, &state.schedule).or(columns(ui, self.listing.table(), &state.schedule));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::icon_button(
                ui,
                icon::X,
                "Close the schedules",
                ui.visuals().weak_text_color(),
            )
            .clicked()
            {
                editor.schedules.is_open = false;
            }
            if widgets::icon_button(
                ui,
                icon::EXPORT,
                "Export as CSV",
                ui.visuals().weak_text_color(),
            )
            .clicked()
            {
                actions.perform(ids::EXPORT_SCHEDULE, editor, project);
            }
            let keep = "Add to the drawings, to place on a sheet";
            if editor.schedules.stored.is_none()
                && widgets::icon_button(ui, icon::FILE_PLUS, keep, ui.visuals().weak_text_color())
                    .clicked()
            {
                let create = editor.schedules.schedule.create();
                editor.schedules.add(&mut editor.session, project, &create);
            }
        });
        changed
    }
}

/// Chooses among the standard schedules and the project's own.
fn choose_schedule(ui: &mut Ui, schedules: &mut Schedules, project: ProjectRef<'_>) {
    for of in Schedule::STANDARD {
        let is_shown = schedules.stored.is_none() && schedules.schedule.of == of;
        if ui.selectable_label(is_shown, wording::title(of)).clicked() && !is_shown {
            (schedules.stored, schedules.schedule) = (None, Schedule::new(of));
        }
    }
    if project.of_kind(Schedule::KIND).next().is_some() {
        let shown = schedules
            .stored
            .map_or("In the drawings".into(), |id| name_of(project, id));
        let options = || named(project, Schedule::KIND);
        let chosen = narrow(ui, |ui| widgets::choose(ui, "Schedule", &shown, options));
        schedules.stored = chosen.or(schedules.stored);
    }
}

fn narrow<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    ui.allocate_ui(egui::vec2(130.0, ui.spacing().interact_size.y), content)
        .inner
}

/// A second click on a heading turns the order round.
fn sorted(schedule: &Schedule, column: &str) -> Schedule {
    let mut sorted = schedule.clone();
    let was_ascending =
        schedule.sort.as_deref() == Some(column) && schedule.descending != Some(true);
    (sorted.sort, sorted.descending) = (Some(column.into()), was_ascending.then_some(true));
    sorted
}

fn level(ui: &mut Ui, project: ProjectRef<'_>, schedule: &Schedule) -> Option<Schedule> {
    let name = |level: Option<Id>| level.map_or("All levels".into(), |id| name_of(project, id));
    let options = || {
        let levels = project.storeys().into_iter().map(|it| Some(it.id));
        [None]
            .into_iter()
            .chain(levels)
            .map(|it| (name(it), it))
            .collect()
    };
    let shown = name(schedule.level.map(Link::id));
    let level = narrow(ui, |ui| {
        widgets::choose(ui, "Listed level", &shown, options)
    })?;
    let mut changed = schedule.clone();
    changed.level = level.map(Link::new);
    Some(changed)
}

/// A menu that adds a column at the right, or takes one away.
fn columns(ui: &mut Ui, table: &Table, schedule: &Schedule) -> Option<Schedule> {
    let mut toggled = None;
    let menu =
        Popup::menu(&ui.button("Columns")).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.show(|ui| {
        egui::ScrollArea::vertical()
            .max_height(360.0)
            .show(ui, |ui| {
                for column in table.available.iter().take(widgets::MOST_LISTED) {
                    let mut is_shown = table.columns.contains(column);
                    toggled = toggled.or(ui
                        .checkbox(&mut is_shown, column.title())
                        .changed()
                        .then_some(column));
                }
            })
    });
    let toggled = toggled?;
    let added = Some(toggled).filter(|it| !table.columns.contains(it));
    let kept = table
        .columns
        .iter()
        .filter(|&it| it != toggled)
        .chain(added);
    let mut changed = schedule.clone();
    changed.columns =
        Some(Vec::from_iter(kept.map(|it| it.name.clone()))).filter(|it| !it.is_empty());
    Some(changed)
}
