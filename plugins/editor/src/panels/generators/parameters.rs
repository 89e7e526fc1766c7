//! The list of project parameters.

use bevy_egui::egui::{Label, RichText, Ui};
use corbel_authoring::Units;
use corbel_elements::ProjectParameter;
use corbel_model::Id;
use corbel_scene::{Command, Contract, Diagnostics, Identity, ProjectRef};
use egui_phosphor::regular as icon;

use super::{choice::Choice, defaults::free_mark, form::BUTTON};
use crate::{
    panels::formula::{Words, line},
    widgets::{self, heading_with_add},
};

pub(super) fn list(ui: &mut Ui, project: ProjectRef<'_>) -> Option<Choice> {
    let mut command = heading_with_add(ui, "Project parameters", "Add a parameter").then(|| {
        let new = Command::create(ProjectParameter::KIND).with("value", 1);
        new.with_mark(free_mark(project, "p").as_str())
    });
    let mut all = Vec::from_iter(project.of_kind(ProjectParameter::KIND));
    all.sort_by_key(|&id| mark(project, id));
    for id in all.into_iter().take(widgets::MOST_LISTED) {
        let row = ui.push_id(id, |ui| ui.horizontal(|ui| row(ui, project, id)).inner);
        command = command.or(row.inner);
    }
    command.map(Choice::Run)
}

fn mark(project: ProjectRef<'_>, id: Id) -> &str {
    let identity = project.get::<Identity>(id);
    identity
        .and_then(|it| it.mark.as_deref())
        .unwrap_or_default()
}

fn row(ui: &mut Ui, project: ProjectRef<'_>, id: Id) -> Option<Command> {
    let (name, width) = (mark(project, id), ui.available_width() * 0.38);
    let renamed = widgets::text(ui, &format!("Name of {name}"), name, "", width);
    let changed = value(ui, project, id, BUTTON);
    let deletes = widgets::icon_button(
        ui,
        icon::X,
        &format!("Delete {name}"),
        ui.visuals().weak_text_color(),
    )
    .clicked();
    (renamed.map(|it| Command::set(id).with_mark(it.trim())))
        .or(changed)
        .or(deletes.then(|| Command::delete([id])))
}

/// A parameter's value to edit, and what it comes to if it is an expression. It leaves `spare` room.
pub(super) fn value(ui: &mut Ui, project: ProjectRef<'_>, id: Id, spare: f32) -> Option<Command> {
    const RESULT: f32 = 36.0;
    let written = &project.get::<ProjectParameter>(id)?.value.0;
    let is_expression = written.as_str().is_some_and(|it| it.starts_with('='));
    let result = project.quantities(id).next().filter(|_| is_expression);
    let is_faulty = project.get::<Diagnostics>(id).is_some();
    let spare = spare
        + if is_expression || is_faulty {
            RESULT + 6.0
        } else {
            0.0
        };
    let label = format!("Value of {}", mark(project, id));
    let typed = line(
        ui,
        &label,
        written,
        Words::Expression,
        ui.available_width() - spare,
    );
    if is_expression || is_faulty {
        let text = match (result, project.diagnostic_reports(id).next()) {
            (_, Some(fault)) => (
                RichText::new(icon::WARNING).color(ui.visuals().error_fg_color),
                fault.message,
            ),
            (Some((.., value)), _) => (RichText::new(Units::number(value, 3)), value.to_string()),
            (None, None) => Default::default(),
        };
        let label = Label::new(text.0).truncate();
        ui.add_sized([RESULT, 22.0], label).on_hover_text(text.1);
    }
    typed.map(|it| Command::set(id).with("value", it))
}
