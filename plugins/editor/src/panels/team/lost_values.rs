//! The window that lists the values that lost in merging, and restores them.

use bevy_egui::egui::{self, Align2, Context, Ui, vec2};
use corbel_authoring::Units;
use corbel_model::{Id, LostValue, Subject, Value};
use corbel_scene::{Command, ProjectMut, ProjectRef};

use crate::{
    state::{Editor, MOST_LOST_VALUES},
    wording::{self, Wording, name_of, plain},
};

const LONGEST_VALUE: usize = 32;

enum Choice {
    Select(Id),
    Restore(Command),
}

pub(crate) fn show(ctx: &Context, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (lost, view) = (&mut editor.team.lost, project.view());
    let Some(after) = lost.listed_after else {
        return;
    };
    let step = view.document().last_step();
    if lost.as_of.replace(step) != Some(step) {
        let values = view.document().lost_values(after, view.schemas());
        lost.values = values
            .inspect_err(|it| editor.session.refusal = Some(it.clone()))
            .unwrap_or_default();
    }
    let (mut is_open, mut choice) = (after == 0 || !lost.values.is_empty(), None);
    egui::Window::new("Lost values")
        .resizable(false)
        .collapsible(false)
        .pivot(Align2::RIGHT_TOP)
        .default_pos(editor.viewport.area.right_top() + vec2(-10.0, 10.0))
        .open(&mut is_open)
        .show(ctx, |ui| {
            choice = list(ui, &lost.values, view, editor.session.units)
        });
    if !is_open {
        (lost.listed_after, lost.values, lost.as_of) = Default::default();
    }
    if let Some(choice) = choice {
        editor.session.cancel(project);
        match choice {
            Choice::Select(element) => editor.session.selection = [element].into(),
            Choice::Restore(command) => _ = editor.session.execute(project, &command),
        }
        ctx.request_repaint();
    }
}

fn list(
    ui: &mut Ui,
    values: &[LostValue],
    project: ProjectRef<'_>,
    units: Units,
) -> Option<Choice> {
    if values.is_empty() {
        ui.weak("No value has been lost in merging.");
        return None;
    }
    ui.weak("These were changed in two places at once, and only one change could stay.");
    let wording = Wording {
        project,
        units,
        label: &|_| None,
    };
    let mut choice = None;
    let rows = |ui: &mut Ui| {
        for heading in ["Element", "Parameter", "Now", "Lost", "Set by"] {
            crate::widgets::section_name(ui, heading);
        }
        ui.end_row();
        for value in values.iter().take(MOST_LOST_VALUES) {
            match value.label(value.element) {
                Some(deleted) => _ = ui.label(shortened(plain(&deleted).trim_end_matches('.'))),
                None if ui
                    .link(shortened(&name_of(project, value.element)))
                    .clicked() =>
                {
                    choice = Some(Choice::Select(value.element));
                }
                None => {}
            }
            for text in columns(value, &wording) {
                ui.label(shortened(&text));
            }
            ui.label(shortened(&value.author));
            if ui.button("Restore").clicked() {
                choice = Some(Choice::Restore(Command::restore(value)));
            }
            ui.end_row();
        }
    };
    egui::ScrollArea::vertical()
        .max_height(320.0)
        .show(ui, |ui| {
            egui::Grid::new("lost").spacing([14.0, 4.0]).show(ui, rows);
        });
    if values.len() > 1 && ui.button(format!("Restore all {}", values.len())).clicked() {
        let all = Command::batch(values.iter().map(Command::restore));
        choice = Some(Choice::Restore(all));
    }
    choice
}

/// What was changed, what it is now, and what it had been made.
fn columns(value: &LostValue, wording: &Wording<'_>) -> [String; 3] {
    let deleted = value.needs.iter().find(|it| it.id == Some(value.element));
    let kind = (deleted.map(|it| &*it.kind)).or(wording.project.kind(value.element));
    let show = |name: &str, shown: &Value| {
        let deleted = shown.as_str().and_then(|it| value.label(Id::parse(it)?));
        deleted.unwrap_or_else(|| wording.param(kind.unwrap_or_default(), name, shown))
    };
    let name = value.subject.to_string();
    match (&value.subject, value.lost.as_object()) {
        (Subject::Deleted, Some(changes)) => {
            let names = Vec::from_iter(changes.keys().map(|name| wording::title(name)));
            let values = Vec::from_iter(changes.iter().map(|(name, it)| show(name, it)));
            [names.join(", "), "Deleted".into(), values.join(", ")]
        }
        _ => [
            wording::title(&name),
            show(&name, &value.kept),
            show(&name, &value.lost),
        ],
    }
}

fn shortened(text: &str) -> String {
    let mut letters = text
        .chars()
        .map(|it| if it.is_control() { ' ' } else { it });
    let start: String = letters.by_ref().take(LONGEST_VALUE).collect();
    start + letters.next().map_or("", |_| "…")
}
