//! The left panel: the selection's parameters, or the type of what is being drawn.

use std::collections::BTreeSet;

use bevy_egui::egui::{self, RichText, Ui};
use corbel_authoring::{Action, Session};
use corbel_elements::Level;
use corbel_model::{Id, Schema};
use corbel_scene::{Command, Contract, Identity, ProjectMut, ProjectRef};

use super::{
    browser::Browser,
    features::Features,
    generators::{self, Generators},
    parameters::ParameterForm,
    repeats::RepeatedNumbers,
};
use crate::{
    actions::{Actions, ids},
    state::Editor,
    widgets,
    wording::{self, name_of, named, plain},
};

#[derive(Default)]
pub(crate) struct PropertiesPanel {
    form: ParameterForm,
    features: Features,
    generators: Generators,
    repeats: RepeatedNumbers,
}

impl PropertiesPanel {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        browser: &mut Browser,
    ) {
        // The scroll bar would otherwise lie over the buttons at the ends of the rows.
        let scroll = &mut ui.spacing_mut().scroll;
        scroll.floating_allocated_width = scroll.bar_width;
        // Another kind's fields start from the top.
        let first = editor.session.selection.first();
        egui::ScrollArea::vertical()
            .id_salt(first.and_then(|&id| project.view().kind(id)))
            .auto_shrink(false)
            .show(ui, |ui| match editor.session.action() {
                Some(Action::Place(kind, tool)) => {
                    ui.heading(tool.name);
                    self.choose_type(ui, editor, project, kind);
                }
                _ if editor.session.selection.is_empty() => {
                    ui.heading("Properties");
                    self.repeats.show(ui, &mut editor.session, project);
                    super::overview::show(ui, actions, editor, project);
                    project_data(ui, &mut editor.session, project);
                    generators::overview(ui, &mut editor.session, project);
                }
                _ => self.selection(ui, actions, editor, project, browser),
            });
    }

    fn choose_type(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        kind: &str,
    ) {
        let (view, session) = (project.view(), &mut editor.session);
        let level = session
            .scope
            .active(view)
            .map(|level| name_of(view, level.id))
            .unwrap_or_default();
        widgets::row(ui, "Level", "The active level.", |ui| ui.label(level));
        let type_kind = view
            .schemas()
            .get(kind)
            .and_then(|schema| view.schemas().type_of(schema));
        let Some((type_kind, current)) = type_kind
            .map(|it| it.kind())
            .zip(session.type_for(view, kind))
        else {
            return;
        };
        let list = |ui: &mut Ui| {
            widgets::choose(ui, "Type", &name_of(view, current), || {
                named(view, type_kind)
            })
        };
        if let Some(chosen) = widgets::row(ui, "Type", "The type that new elements get.", list) {
            session.types.insert(type_kind, chosen);
        }
        widgets::section(ui, "The type, for all its elements");
        self.form.update(view, &[current].into());
        self.form.edit(ui, editor, project);
    }

    fn selection(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        browser: &mut Browser,
    ) {
        heading(ui, actions, editor, project.view());
        let (view, selection) = (project.view(), &editor.session.selection);
        let diagnostics = selection.iter().flat_map(|&id| view.diagnostic_reports(id));
        for diagnostic in diagnostics.take(3) {
            ui.label(RichText::new(plain(&diagnostic.message)).color(ui.visuals().error_fg_color));
        }
        self.repeats.show(ui, &mut editor.session, project);
        let (view, selection) = (project.view(), &editor.session.selection);
        let only = selection.first().copied().filter(|_| selection.len() == 1);
        self.form.update(view, selection);
        self.form.show_quantities(ui, editor.session.units);
        if let Some(id) = only {
            if (self.generators).show(ui, &mut editor.session, project, id) {
                return;
            }
            self.features.tools(ui, &mut editor.session, project, id);
        }
        if let Some(its_type) = self.form.edit(ui, editor, project) {
            browser.open_type(Some(its_type));
            (editor.files.preferences).change_layout(|it| it.shows_right = true);
        }
        if only.is_some() {
            self.features.list(ui, &mut editor.session, project);
        }
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            offer_renumber(ui, actions, editor, project);
            generators::offer_repeat(ui, &mut editor.session, project);
        });
    }
}

/// What is selected, and the button that explains it.
fn heading(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: ProjectRef<'_>) {
    let selection = &editor.session.selection;
    let kinds: BTreeSet<&str> = selection
        .iter()
        .filter_map(|&id| project.kind(id))
        .collect();
    let heading = match (kinds.first(), kinds.len(), selection.len()) {
        (Some(kind), _, 1) => wording::title(kind),
        (Some(kind), 1, count) => format!("{} × {count}", wording::title(kind)),
        (.., count) => format!("{count} elements"),
    };
    let only = selection.first().filter(|_| selection.len() == 1);
    let mark = only.and_then(|&id| project.get::<Identity>(id)?.mark.as_deref());
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| {
            ui.heading(heading);
            if let Some(mark) = mark {
                ui.weak(format!("· {mark}"));
            }
        },
        |ui| {
            if let Some(explain) = actions.get(ids::EXPLAIN).filter(|_| only.is_some()) {
                let is_open = &mut editor.windows.explain;
                let button = ui.add(egui::Button::new(&explain.title).selected(*is_open));
                *is_open ^= button.on_hover_text(&explain.help).clicked();
            }
        },
    );
}

/// For a level, and for several elements that have numbers.
fn offer_renumber(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let (view, selection) = (project.view(), &editor.session.selection);
    let is_numbered = |id: Id| view.schemas().get(view.kind(id)?)?.first_number();
    let is_offered = selection.first().is_some_and(|&id| {
        view.kind(id) == Some(Level::KIND) || selection.len() > 1 && is_numbered(id).is_some()
    });
    if let Some(action) = actions.get(ids::RENUMBER).filter(|_| is_offered)
        && ui
            .button(&action.title)
            .on_hover_text(&action.help)
            .clicked()
    {
        action.perform(editor, project);
    }
}

/// Buttons that select what cannot be clicked in the view: the active level, and an element of each
/// kind that has no tool, needs no parameters and belongs to nothing, which is made if there is none.
fn project_data(ui: &mut Ui, session: &mut Session, project: &mut ProjectMut<'_>) {
    let (view, mut chosen) = (project.view(), None);
    let is_data = |schema: &&Schema| {
        let mut references = schema
            .params()
            .iter()
            .flat_map(|it| it.value_type.references());
        schema.params().iter().all(|param| !param.required)
            && references.all(|it| it.relationship.on_delete != corbel_model::OnDelete::Cascade)
            && view.tools().iter().all(|(kind, _)| *kind != schema.kind())
    };
    let data = view.schemas().iter().filter(is_data).map(Schema::kind);
    let data = data.map(|kind| (kind, view.of_kind(kind).next()));
    let level = session
        .scope
        .active(view)
        .map(|level| (Level::KIND, Some(level.id)));
    ui.horizontal_wrapped(|ui| {
        for (kind, id) in data.chain(level) {
            let button = ui.button(format!("{}…", wording::title(kind)));
            if button.on_hover_text("Its name and properties").clicked() {
                chosen = Some((kind, id));
            }
        }
    });
    if let Some((kind, id)) = chosen {
        let create = || {
            session
                .execute(project, &Command::create(kind))?
                .created
                .pop()
        };
        let id = id.or_else(create);
        session.selection.extend(id);
    }
}
