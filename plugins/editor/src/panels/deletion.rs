//! The question that comes before a level or a type is deleted with all that depends on it.

use bevy_egui::egui::{self, Context, RichText, Ui};
use corbel_scene::{Command, ProjectMut};

use crate::{
    state::{Deletion, Editor},
    theme::DANGER,
};

pub(crate) fn show(ctx: &Context, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let Some(deletion) = (editor.deletion.take()).and_then(|it| it.current(project.view())) else {
        return;
    };
    let modal = egui::Modal::new("deletion".into()).show(ctx, |ui| question(ui, &deletion));
    match modal.inner {
        Some(true) => _ = (editor.session).execute(project, &Command::delete(deletion.named)),
        None if !modal.should_close() => editor.deletion = Some(deletion),
        _ => {}
    }
}

/// Returns whether to delete, once the user has chosen.
fn question(ui: &mut Ui, deletion: &Deletion) -> Option<bool> {
    ui.set_width(340.0);
    let (what, them) = match (&deletion.levels[..], &deletion.types[..]) {
        ([only], []) | ([], [only]) => (only.clone(), "it"),
        (levels, []) => (format!("{} levels", levels.len()), "them"),
        ([], types) => (format!("{} types", types.len()), "them"),
        (levels, types) => (
            format!("{} levels and types", levels.len() + types.len()),
            "them",
        ),
    };
    ui.heading(format!("Delete {what}?"));
    ui.label(match deletion.counts.iter().map(|it| it.1).sum() {
        1_usize => format!("1 element goes with {them}."),
        total => format!("{total} elements go with {them}."),
    });
    ui.add_space(4.0);
    egui::Grid::new("going").show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        for (kind, count) in &deletion.counts {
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
