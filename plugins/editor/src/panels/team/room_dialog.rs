//! The dialog that asks for a room.

use bevy_egui::egui::{self, Context, Key, RichText, TextEdit, Ui};
use corbel_model::Result;
use corbel_scene::ProjectRef;
use corbel_sync::Address;

use crate::{
    state::{Editor, FileTask, RoomForm},
    tasks::rooms,
    wording::plain,
};

#[derive(Clone, Copy)]
enum Answer {
    Connect,
    Join,
    Cancel,
}

pub(crate) fn show(ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
    let Some(mut form) = editor.team.form.take() else {
        return;
    };
    let modal = egui::Modal::new("room".into()).show(ctx, |ui| fields(ui, &mut form));
    let answer = if modal.should_close() {
        Some(Answer::Cancel)
    } else {
        modal.inner
    };
    match answer.map(|answer| (answer, address(&form))) {
        None => editor.team.form = Some(form),
        Some((Answer::Cancel, _)) => {}
        Some((_, Err(error))) => {
            (form.fault, form.is_new) = (Some(plain(error.message())), true);
            editor.team.form = Some(form);
        }
        Some((answer, Ok(address))) => {
            editor.files.preferences.name = form.name;
            if let Answer::Connect = answer {
                return rooms::connect(editor, ctx, project, address);
            }
            let beside = project.document().path().unwrap_or("".as_ref());
            let suggested = beside.with_file_name(format!("{}.corbel", address.room()));
            editor.files.ask(FileTask::Join, project, Some(&suggested));
            editor.files.to_join = Some(address);
        }
    }
}

fn fields(ui: &mut Ui, form: &mut RoomForm) -> Option<Answer> {
    ui.set_width(460.0);
    ui.heading("Connect to a room");
    ui.weak("Everyone in a room works on one project. An empty room takes this one.");
    ui.add_space(6.0);
    egui::Grid::new("room").spacing([12.0, 6.0]).show(ui, |ui| {
        let mut row = |name, field: TextEdit<'_>| {
            let label = ui.label(name);
            let field = ui.add_sized([360.0, 24.0], field.margin(egui::Margin::symmetric(5, 3)));
            ui.end_row();
            field.labelled_by(label.id)
        };
        let address = TextEdit::singleline(&mut form.address);
        let address = row("Address", address.hint_text("ws://127.0.0.1:1234/house"));
        if std::mem::take(&mut form.is_new) {
            address.request_focus();
        }
        let token = TextEdit::singleline(&mut form.token).password(true);
        row("Access token", token.hint_text("If the server needs one"));
        row("Your name", TextEdit::singleline(&mut form.name));
    });
    if let Some(fault) = &form.fault {
        ui.label(RichText::new(fault).color(ui.visuals().error_fg_color));
    }
    ui.add_space(6.0);
    let mut answer = (ui.input(|it| it.key_pressed(Key::Enter))).then_some(Answer::Connect);
    ui.horizontal(|ui| {
        for (name, meaning) in [
            ("Connect", Answer::Connect),
            ("Open the room as a new file…", Answer::Join),
            ("Cancel", Answer::Cancel),
        ] {
            answer = ui.button(name).clicked().then_some(meaning).or(answer);
        }
    });
    answer
}

fn address(form: &RoomForm) -> Result<Address> {
    form.address.parse::<Address>()?.with_token(&form.token)
}
