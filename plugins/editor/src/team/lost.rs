//! The window that lists the values that lost in merging, and restores them.

use bevy_egui::egui::{self, Align2, Context, RichText, Ui, vec2};
use corbel_authoring::Units;
use corbel_model::{Id, LostValue, Result, Subject, Value};
use corbel_scene::{Command, ProjectMut, ProjectRef};

use crate::{
    editor::Editor,
    theme::{self, MUTED},
    wording::{Wording, name_of, plain},
};

const MOST_LISTED: usize = 200;
const LONGEST_VALUE: usize = 32;

#[derive(Default)]
pub(super) struct Lost {
    /// The step up to which the user has been told of all.
    told: i64,
    /// The values that it has opened for. A later step that stores a merge tells of them again.
    known: Vec<LostValue>,
    /// While the window is open, the step after which it lists them.
    listed_after: Option<i64>,
    values: Vec<LostValue>,
    /// The step as of which `values` holds.
    as_of: Option<i64>,
}

impl Lost {
    pub(super) fn after(step: i64) -> Self {
        Self {
            told: step,
            ..Self::default()
        }
    }

    /// Opens the window if others' steps have cost any value.
    pub(super) fn look(&mut self, project: ProjectRef<'_>) -> Result<()> {
        let document = project.document();
        let told = std::mem::replace(&mut self.told, document.last_step());
        let mut values = document.lost_values(told, project.schemas())?;
        values.truncate(MOST_LISTED);
        values.retain(|value| !self.known.contains(value));
        if !values.is_empty() {
            self.listed_after.get_or_insert(told);
            self.known.extend(values);
        }
        Ok(())
    }
}

enum Choice {
    Select(Id),
    Restore(Command),
}

impl Editor {
    pub(crate) fn list_all_lost_values(&mut self) {
        (self.team.lost.listed_after, self.team.lost.as_of) = (Some(0), None);
    }

    pub(super) fn show_lost(&mut self, ctx: &Context, project: &mut ProjectMut<'_>) {
        let (lost, view) = (&mut self.team.lost, project.view());
        let Some(after) = lost.listed_after else {
            return;
        };
        let step = view.document().last_step();
        if lost.as_of.replace(step) != Some(step) {
            let values = view.document().lost_values(after, view.schemas());
            lost.values = values
                .inspect_err(|it| self.session.refusal = Some(it.clone()))
                .unwrap_or_default();
        }
        let (mut is_open, mut choice) = (after == 0 || !lost.values.is_empty(), None);
        egui::Window::new("Lost values")
            .resizable(false)
            .collapsible(false)
            .pivot(Align2::RIGHT_TOP)
            .default_pos(self.viewport.right_top() + vec2(-10.0, 10.0))
            .open(&mut is_open)
            .show(ctx, |ui| {
                choice = list(ui, &lost.values, view, self.session.units)
            });
        if !is_open {
            (lost.listed_after, lost.values, lost.as_of) = Default::default();
        }
        if let Some(choice) = choice {
            self.session.cancel(project);
            match choice {
                Choice::Select(element) => self.session.selection = [element].into(),
                Choice::Restore(command) => _ = self.session.execute(project, &command),
            }
            ctx.request_repaint();
        }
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
            ui.label(RichText::new(heading.to_uppercase()).small().color(MUTED));
        }
        ui.end_row();
        for value in values.iter().take(MOST_LISTED) {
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
            let names = Vec::from_iter(changes.keys().map(|name| theme::title(name)));
            let values = Vec::from_iter(changes.iter().map(|(name, it)| show(name, it)));
            [names.join(", "), "Deleted".into(), values.join(", ")]
        }
        _ => [
            theme::title(&name),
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
