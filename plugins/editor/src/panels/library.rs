//! The list of types, and that of materials: the kinds that a relationship leads to.

use bevy_egui::egui::{self, Align, Color32, Layout, Ui};
use corbel_model::{Id, Relationship, Result, Schema};
use corbel_scene::{Appearance, Command, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::{blank::blank_fields, parameters::ParameterForm};
use crate::{
    state::Editor,
    theme::{INK, MUTED},
    widgets,
    wording::{self, name_of, named},
};

/// What a click in the list asks for.
enum Choice {
    Add(Result<Command>),
    Delete(Id),
}

#[derive(Default)]
pub(super) struct Library {
    pub chosen: Option<Id>,
    form: ParameterForm,
}

impl Library {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        role: &Relationship,
    ) {
        let session = &mut editor.session;
        self.chosen = self.chosen.filter(|&id| project.view().contains(id));
        let mut choice = None;
        if let Some(chosen) = self.chosen {
            let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 6));
            egui::Panel::bottom(role.name)
                .frame(frame)
                .exact_size(ui.available_height() * 0.6)
                .show(ui, |ui| {
                    egui::ScrollArea::vertical()
                        .auto_shrink(false)
                        .show(ui, |ui| {
                            choice = header(ui, project.view(), chosen, role);
                            self.form.update(project.view(), &[chosen].into());
                            self.form.edit(ui, session, project);
                            self.form.edit_custom(ui, session, project);
                        });
                });
        }
        let view = project.view();
        egui::ScrollArea::vertical()
            .id_salt(role.name)
            .auto_shrink(false)
            .show(ui, |ui| {
                for kind in view.kinds_targeted_by(role) {
                    choice = choice.take().or(self.list(ui, view, kind).map(Choice::Add));
                }
            });
        match choice {
            Some(Choice::Add(Ok(command))) => {
                let created = session
                    .execute(project, &command)
                    .and_then(|it| it.created.first().copied());
                self.chosen = created.or(self.chosen);
            }
            Some(Choice::Add(Err(error))) => session.refusal = Some(error),
            Some(Choice::Delete(id)) => editor.delete(project, [id].into()),
            None => {}
        }
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        project: ProjectRef<'_>,
        kind: &str,
    ) -> Option<Result<Command>> {
        let (members, name) = (named(project, kind), wording::title(kind));
        let add = ui.horizontal(|ui| {
            ui.label(
                egui::RichText::new(name.to_uppercase())
                    .small()
                    .color(MUTED),
            );
            let add = |ui: &mut Ui| {
                widgets::icon_button(ui, icon::PLUS, &format!("New {}", name.to_lowercase()), INK)
            };
            ui.with_layout(Layout::right_to_left(Align::Center), add)
                .inner
        });
        for (name, id) in &members {
            ui.horizontal(|ui| {
                if let Some(&Appearance { color, .. }) = project.get(*id) {
                    let [r, g, b] = color.map(|channel| (channel * 255.0) as u8);
                    egui::color_picker::show_color(
                        ui,
                        Color32::from_rgb(r, g, b),
                        egui::vec2(14.0, 14.0),
                    );
                }
                if ui
                    .add(egui::Button::selectable(self.chosen == Some(*id), name).truncate())
                    .clicked()
                {
                    self.chosen = Some(*id).filter(|&id| self.chosen != Some(id));
                }
            });
        }
        let model = members
            .iter()
            .map(|&(_, id)| id)
            .find(|&id| self.chosen == Some(id));
        add.inner
            .clicked()
            .then(|| new(project, kind, model.or(members.first().map(|&(_, id)| id))))
    }
}

fn header(ui: &mut Ui, project: ProjectRef<'_>, chosen: Id, role: &Relationship) -> Option<Choice> {
    let users = project
        .holders(chosen)
        .filter(|(_, how)| *how == role)
        .take(1000)
        .count();
    let (kind, mut choice) = (project.kind(chosen).unwrap_or_default(), None);
    ui.horizontal(|ui| {
        ui.label(wording::title(kind));
        ui.weak(format!(
            "used by {users}{}",
            if users == 1000 { " or more" } else { "" }
        ));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let name = if *role == Relationship::INSTANCE_OF {
                "Delete it and its elements"
            } else {
                "Delete it"
            };
            if widgets::icon_button(ui, icon::TRASH, name, MUTED).clicked() {
                choice = Some(Choice::Delete(chosen));
            }
            if widgets::icon_button(ui, icon::COPY, "Duplicate it", MUTED).clicked() {
                choice = Some(Choice::Add(new(project, kind, Some(chosen))));
            }
        });
    });
    choice
}

/// A copy of `model`, or without one an element with blank values.
fn new(project: ProjectRef<'_>, kind: &str, model: Option<Id>) -> Result<Command> {
    let (params, name) = match model {
        Some(model) => (
            project.record(model)?.params,
            format!("{} copy", name_of(project, model)),
        ),
        None => {
            let blanks = blank_fields(project.schemas().require(kind)?.params());
            (
                blanks
                    .map(|(name, value)| (name.to_owned(), value))
                    .collect(),
                wording::title(kind),
            )
        }
    };
    let command = params
        .into_iter()
        .fold(Command::create(kind), |it, (name, value)| {
            it.with(name, value)
        });
    Ok(command.with(Schema::NAME, name))
}
