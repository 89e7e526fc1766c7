//! Connects to a room, and exchanges steps and presence with it.

use bevy_egui::egui::Context;
use corbel_model::{Code, Result};
use corbel_scene::{ProjectMut, ProjectRef};
use corbel_sync::{Address, Connection, Presence, Status};

use crate::state::{Editor, LostValues, RoomConnection, RoomForm};

/// Takes in what the connection has brought.
pub(crate) fn receive(editor: &mut Editor, ctx: &Context, project: &mut ProjectMut<'_>) {
    if !editor.team.has_begun() {
        editor.team.lost = LostValues::after(project.view().document().last_step());
        resume(editor, ctx, project.view());
    }
    if let Err(error) = take_arrivals(editor, ctx, project) {
        editor.session.refusal = Some(error);
    }
}

/// Tells the connection what has happened here.
pub(crate) fn send(editor: &mut Editor, project: ProjectRef<'_>) {
    let seen = project.document().last_step();
    let has_new_steps = editor.team.seen.replace(seen) != Some(seen);
    if let Some(RoomConnection { connection, .. }) = &editor.team.link {
        if has_new_steps {
            connection.send_now();
        }
        connection.set_presence(presence(editor, project));
    }
}

/// Opens the dialog that asks for a room.
pub(crate) fn ask_for_room(editor: &mut Editor, project: ProjectRef<'_>) {
    let room = editor.files.preferences.room(project.document().path());
    editor.team.form = Some(RoomForm {
        address: room.map(|room| room.address.clone()).unwrap_or_default(),
        token: token_from_environment(),
        name: user_name(editor, project),
        fault: None,
        is_new: true,
    });
}

/// Connects a project that has just been opened, if it was made for a room or left in one.
fn resume(editor: &mut Editor, ctx: &Context, project: ProjectRef<'_>) {
    let room = editor.files.preferences.room(project.document().path());
    let left_in = room.filter(|room| room.is_connected).and_then(|room| {
        let address = room.address.parse::<Address>().ok()?;
        address.with_token(&token_from_environment()).ok()
    });
    if let Some(address) = editor.files.to_join.take().or(left_in) {
        connect(editor, ctx, project, address);
    }
}

pub(crate) fn connect(
    editor: &mut Editor,
    ctx: &Context,
    project: ProjectRef<'_>,
    address: Address,
) {
    let Some(path) = project.document().path() else {
        editor.notice = Some("Only a project that has a file can connect.".into());
        return;
    };
    let (ctx, preferences) = (ctx.clone(), &mut editor.files.preferences);
    preferences.set_room(path, &address.to_string(), true);
    let wake = move || ctx.request_repaint();
    editor.team.link = Some(RoomConnection {
        connection: Connection::open(path.to_owned(), address.clone(), wake),
        address,
        status: Status::Connecting,
        is_joining: project.document().last_step() == 0,
    });
}

pub(crate) fn disconnect(editor: &mut Editor, project: ProjectRef<'_>) {
    if let Some((link, path)) = editor.team.link.take().zip(project.document().path()) {
        (editor.files.preferences).set_room(path, &link.address.to_string(), false);
    }
    editor.team.others.clear();
}

fn take_arrivals(editor: &mut Editor, ctx: &Context, project: &mut ProjectMut<'_>) -> Result<()> {
    let Some(link) = &mut editor.team.link else {
        return Ok(());
    };
    let (status, others) = (link.connection.status(), link.connection.others());
    // The bar has been laid out already.
    if status != link.status || others.len() != editor.team.others.len() {
        ctx.request_repaint();
    }
    if let (true, Status::Stopped(error)) = (status != link.status, &status) {
        editor.session.refusal = Some(error.clone());
        if let (Code::DIFFERENT_PROJECT, Some(path)) =
            (error.code(), project.view().document().path())
        {
            (editor.files.preferences).set_room(path, &link.address.to_string(), false);
        }
    }
    (link.status, editor.team.others) = (status, others);
    if let Some(notice) = link.connection.take_notice() {
        editor.notice = Some(notice);
    }
    if link.connection.take_arrivals() {
        project.catch_up()?;
        ctx.request_repaint();
        editor.viewport.wants_fit |= link.is_joining;
        match link.is_joining {
            true => editor.team.lost = LostValues::after(project.view().document().last_step()),
            false => editor.team.lost.look(project.view())?,
        }
    }
    link.is_joining &= matches!(link.status, Status::Connecting | Status::Offline(_));
    Ok(())
}

fn user_name(editor: &Editor, project: ProjectRef<'_>) -> String {
    let names = [&editor.files.preferences.name, project.document().author()];
    let name = names.into_iter().find(|name| !name.trim().is_empty());
    name.unwrap_or("Someone").to_owned()
}

fn presence(editor: &Editor, project: ProjectRef<'_>) -> Presence {
    const MOST_SELECTED: usize = 200;
    let (session, mut presence) = (&editor.session, Presence::new(user_name(editor, project)));
    presence.selection = Vec::from_iter(session.selection.iter().take(MOST_SELECTED).copied());
    if editor.viewport.has_pointer {
        let snapped = session.overlay().snapped.as_ref().map(|it| it.pick.point);
        let point = snapped.or_else(|| session.touched(project));
        presence.pointer = point.map(|it| it.to_array());
    }
    presence
}

fn token_from_environment() -> String {
    std::env::var("CORBEL_TOKEN").unwrap_or_default()
}
