//! Working with others: the live connection, who else is there, and what merging has cost.

mod badge;
mod form;
mod lost;
#[cfg(test)]
mod tests;

use std::path::Path;

pub(crate) use badge::badge;
use bevy_egui::egui::{Color32, Context};
use corbel_model::{Code, Document, Error, Result, replication::Ledger};
use corbel_scene::{ProjectMut, ProjectRef};
use corbel_sync::{Address, Connection, Presence, Status};
use form::Form;
use lost::Lost;

use crate::editor::Editor;

/// None is near the blue of one's own selection.
const COLORS: [Color32; 6] = [
    Color32::from_rgb(214, 84, 10),
    Color32::from_rgb(22, 135, 72),
    Color32::from_rgb(150, 62, 200),
    Color32::from_rgb(206, 42, 110),
    Color32::from_rgb(0, 128, 134),
    Color32::from_rgb(140, 110, 0),
];

#[derive(Default)]
pub(crate) struct Team {
    link: Option<Link>,
    form: Option<Form>,
    lost: Lost,
    others: Vec<Presence>,
    /// The project's last step as of the last frame, once there has been one.
    seen: Option<i64>,
}

struct Link {
    connection: Connection,
    address: Address,
    status: Status,
    /// Set until a project that was empty has got the room's.
    is_joining: bool,
}

impl Team {
    /// The other people in the room, each with their colour.
    pub(crate) fn others(&self) -> impl Iterator<Item = (&Presence, Color32)> {
        self.others.iter().zip(COLORS.into_iter().cycle())
    }

    /// Whether the project has been shown for a frame.
    pub(crate) fn has_begun(&self) -> bool {
        self.seen.is_some()
    }

    /// Whether the dialog that asks for a room is open.
    pub(crate) fn is_asking(&self) -> bool {
        self.form.is_some()
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.link.is_some()
    }
}

/// A project with no steps, for a room to fill.
pub(crate) fn create_empty(path: &Path) -> Result<Document> {
    if path.exists() {
        let message = format!("{} exists already; choose another name", path.display());
        return Err(Error::new(Code::FILE_EXISTS, message));
    }
    Ledger::open(path)?.make_file()?;
    Document::open(path)
}

fn token_from_environment() -> String {
    std::env::var("CORBEL_TOKEN").unwrap_or_default()
}

impl Editor {
    /// Takes in what the connection has brought, tells it what has happened here, and shows dialogs.
    pub(crate) fn work_together(&mut self, ctx: &Context, project: &mut ProjectMut<'_>) {
        if self.team.seen.is_none() {
            self.team.lost = Lost::after(project.view().document().last_step());
            self.resume(ctx, project.view());
        }
        if let Err(error) = self.take_arrivals(ctx, project) {
            self.session.refusal = Some(error);
        }
        self.show_form(ctx, project.view());
        self.show_lost(ctx, project);

        let (view, seen) = (project.view(), project.view().document().last_step());
        let has_new_steps = self.team.seen.replace(seen) != Some(seen);
        if let Some(Link { connection, .. }) = &self.team.link {
            if has_new_steps {
                connection.send_now();
            }
            connection.set_presence(self.presence(view));
        }
    }

    /// Connects a project that has just been opened, if it was made for a room or left in one.
    fn resume(&mut self, ctx: &Context, project: ProjectRef<'_>) {
        let room = self.files.preferences.room(project.document().path());
        let left_in = room.filter(|room| room.is_connected).and_then(|room| {
            let address = room.address.parse::<Address>().ok()?;
            address.with_token(&token_from_environment()).ok()
        });
        if let Some(address) = self.files.to_join.take().or(left_in) {
            self.connect(ctx, project, address);
        }
    }

    fn connect(&mut self, ctx: &Context, project: ProjectRef<'_>, address: Address) {
        let Some(path) = project.document().path() else {
            self.news = Some("Only a project that has a file can connect.".into());
            return;
        };
        let (ctx, preferences) = (ctx.clone(), &mut self.files.preferences);
        preferences.set_room(path, &address.to_string(), true);
        let wake = move || ctx.request_repaint();
        self.team.link = Some(Link {
            connection: Connection::open(path.to_owned(), address.clone(), wake),
            address,
            status: Status::Connecting,
            is_joining: project.document().last_step() == 0,
        });
    }

    pub(crate) fn disconnect(&mut self, project: ProjectRef<'_>) {
        if let Some((link, path)) = self.team.link.take().zip(project.document().path()) {
            (self.files.preferences).set_room(path, &link.address.to_string(), false);
        }
        self.team.others.clear();
    }

    fn take_arrivals(&mut self, ctx: &Context, project: &mut ProjectMut<'_>) -> Result<()> {
        let Some(link) = &mut self.team.link else {
            return Ok(());
        };
        let (status, others) = (link.connection.status(), link.connection.others());
        // The bar has been laid out already.
        if status != link.status || others.len() != self.team.others.len() {
            ctx.request_repaint();
        }
        if let (true, Status::Stopped(error)) = (status != link.status, &status) {
            self.session.refusal = Some(error.clone());
            if let (Code::DIFFERENT_PROJECT, Some(path)) =
                (error.code(), project.view().document().path())
            {
                (self.files.preferences).set_room(path, &link.address.to_string(), false);
            }
        }
        (link.status, self.team.others) = (status, others);
        if let Some(notice) = link.connection.take_notice() {
            self.news = Some(notice);
        }
        if link.connection.take_arrivals() {
            project.catch_up()?;
            ctx.request_repaint();
            self.wants_fit |= link.is_joining;
            match link.is_joining {
                true => self.team.lost = Lost::after(project.view().document().last_step()),
                false => self.team.lost.look(project.view())?,
            }
        }
        link.is_joining &= matches!(link.status, Status::Connecting | Status::Offline(_));
        Ok(())
    }

    fn name(&self, project: ProjectRef<'_>) -> String {
        let names = [&self.files.preferences.name, project.document().author()];
        let name = names.into_iter().find(|name| !name.trim().is_empty());
        name.unwrap_or("Someone").to_owned()
    }

    fn presence(&self, project: ProjectRef<'_>) -> Presence {
        const MOST_SELECTED: usize = 200;
        let (session, mut presence) = (&self.session, Presence::new(self.name(project)));
        presence.selection = Vec::from_iter(session.selection.iter().take(MOST_SELECTED).copied());
        if self.annotations.pointer_is_in_view {
            let snapped = session.overlay().snapped.as_ref().map(|it| it.pick.point);
            let point = snapped.or_else(|| session.touched(project));
            presence.pointer = point.map(|it| it.to_array());
        }
        presence
    }

    /// Gives the project the steps of a copy. Returns what to tell the user.
    pub(crate) fn merge(&mut self, project: &mut ProjectMut<'_>, copy: &Path) -> Result<String> {
        project.catch_up()?;
        let before = project.view().document().last_step();
        Document::open(copy)?.merge_into(project.view().document())?;
        project.catch_up()?;
        self.team.lost.look(project.view())?;
        let name = copy.file_name().unwrap_or_default().display();
        Ok(match project.view().document().last_step() - before {
            0 => format!("{name} has nothing that this project lacks."),
            1 => format!("Merged 1 step from {name}."),
            steps => format!("Merged {steps} steps from {name}."),
        })
    }
}
