//! The dialog in which a path is typed where the system has none.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use bevy_egui::egui::{self, Context};

use crate::state::{FileTask, Files, PathAnswer, PathQuestion};

/// Begins the task whose path is being asked for, once the user has answered.
pub(crate) fn show(ctx: &Context, files: &mut Files) {
    let Some(question) = &mut files.question else {
        return;
    };
    let (task, answer) = (
        question.task,
        match question.poll() {
            PathAnswer::NoDialog => typing_dialog(ctx, question),
            answer => answer,
        },
    );
    match answer {
        PathAnswer::Waiting => ctx.request_repaint_after(Duration::from_millis(100)),
        PathAnswer::NoDialog => {}
        PathAnswer::Cancelled => files.question = None,
        PathAnswer::Chosen(path) => {
            files.question = None;
            files.begin(task, path);
        }
    }
}

fn typing_dialog(ctx: &Context, question: &mut PathQuestion) -> PathAnswer {
    let title = question.task.title();
    let modal = egui::Modal::new("path".into()).show(ctx, |ui| {
        ui.heading(title);
        ui.weak("This system has no file dialog, so type the path.");
        if question.task == FileTask::Export {
            let known = question.extensions.join(", .");
            ui.weak(format!("Its ending picks the format: .{known}"));
        }
        let is_entered = ui.input(|input| input.key_pressed(egui::Key::Enter));
        ui.add(egui::TextEdit::singleline(&mut question.text).desired_width(480.0))
            .request_focus();
        let buttons =
            ui.horizontal(|ui| (ui.button(title).clicked(), ui.button("Cancel").clicked()));
        (buttons.inner.0 || is_entered, buttons.inner.1)
    });
    match modal.inner {
        (_, is_cancelled) if is_cancelled || modal.should_close() => PathAnswer::Cancelled,
        (true, _) => PathAnswer::Chosen(typed_path(&question.text)),
        (false, _) => PathAnswer::NoDialog,
    }
}

/// As in a shell, `~` is the user's folder.
fn typed_path(text: &str) -> PathBuf {
    let path = Path::new(text.trim());
    let from_home = path.strip_prefix("~").ok().zip(dirs::home_dir());
    from_home.map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}
