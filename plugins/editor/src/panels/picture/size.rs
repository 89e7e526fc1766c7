//! The dialog that asks how large a picture is to be saved.

use bevy_egui::egui::{self, Context, Key};
use corbel_scene::ProjectRef;

use crate::state::{Editor, FileTask, PICTURE_SIZES};

pub(super) fn show(ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
    if !editor.picture.is_choosing_size {
        return;
    }
    let modal = egui::Modal::new("picture size".into()).show(ctx, |ui| {
        ui.set_width(340.0);
        ui.heading(FileTask::Picture.title());
        ui.weak("The 3D view as it is framed, with no grid or selection.");
        ui.add_space(4.0);
        let chosen = &mut editor.files.preferences.picture.longer_side;
        for (side, name) in PICTURE_SIZES {
            let size = editor.picture.size_at(side).unwrap_or_default();
            ui.radio_value(
                chosen,
                side,
                format!("{name}: {} by {} pixels", size.x, size.y),
            );
        }
        ui.add_space(4.0);
        let is_entered = ui.input_mut(|it| it.consume_key(egui::Modifiers::NONE, Key::Enter));
        let buttons =
            ui.horizontal(|ui| [ui.button("Save…"), ui.button("Cancel")].map(|it| it.clicked()));
        let [is_saved, is_cancelled] = buttons.inner;
        ((is_saved || is_entered) && !is_cancelled, is_cancelled)
    });
    let (is_saved, is_cancelled) = modal.inner;
    if is_saved {
        editor.files.preferences.save();
        editor
            .files
            .ask(FileTask::Picture, project, project.document().path());
    }
    editor.picture.is_choosing_size = !(is_saved || is_cancelled || modal.should_close());
}
