//! What every sheet's title block says, typed once for the project.

use bevy_egui::egui::{self, Align2, Context, Ui};
use corbel_drawings::TITLE_BLOCK_FIELDS;
use corbel_elements::ProjectInfo;
use corbel_model::{Schema, Value};
use corbel_scene::{Command, Contract, ProjectMut};

use crate::{state::Editor, widgets};

pub(crate) fn window(ctx: &Context, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let is_dismissed = ctx.input(|it| it.key_pressed(egui::Key::Escape));
    let mut is_open = editor.windows.title_block && !is_dismissed;
    let window = egui::Window::new("Title block of every sheet")
        .resizable(false)
        .collapsible(false)
        .anchor(Align2::CENTER_CENTER, [0.0; 2]);
    window.open(&mut is_open).show(ctx, |ui| {
        ui.set_width(380.0);
        form(ui, editor, project);
        ui.add_space(4.0);
        ui.weak("A sheet shows these, unless its own properties say otherwise.");
    });
    editor.windows.title_block = is_open;
}

/// The project's element is made when the first field is filled in.
pub(super) fn form(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (view, mut change) = (project.view(), None);
    let id = view.of_kind(ProjectInfo::KIND).next();
    let record = id.and_then(|id| view.record(id).ok());
    let file = view.document().path().and_then(|it| it.file_stem());
    let file = file.unwrap_or_default().to_string_lossy();
    let fields = TITLE_BLOCK_FIELDS.map(|(param, label)| (param, label, ""));
    for (param, label, otherwise) in [(Schema::NAME, "Project", &*file)]
        .into_iter()
        .chain(fields)
    {
        let current = record
            .as_ref()
            .and_then(|it| it.params.get(param)?.as_str());
        let field = |ui: &mut Ui| {
            let width = ui.available_width();
            widgets::text(ui, label, current.unwrap_or_default(), otherwise, width)
        };
        change = change.or(widgets::row(ui, label, "", field).map(|text| (param, text)));
    }
    if let Some((param, text)) = change {
        let value = Value::from(Some(text.trim()).filter(|it| !it.is_empty()));
        let command = id.map_or_else(|| Command::create(ProjectInfo::KIND), Command::set);
        editor.session.execute(project, &command.with(param, value));
    }
}
