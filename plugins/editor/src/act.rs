//! Everything that a menu, button or key can ask for. This one table feeds all three.

use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers};
use corbel_authoring::Action;
use corbel_scene::{Body, ProjectMut};
use egui_phosphor::regular as icon;

use crate::{editor::Editor, files::Errand};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Act {
    File(Errand),
    Save,
    Connect,
    Disconnect,
    LostValues,
    History,
    Explain,
    Undo,
    Redo,
    Copy,
    Delete,
    SelectAll,
    Select,
    Start(Action),
    Uncut,
    Hide,
    ShowAll,
    Plan,
    Fit,
    Walk,
    LevelUp,
    LevelDown,
    Drawings,
    Schedules,
    Performance,
    Shortcuts,
}

pub(crate) struct Caption {
    pub name: &'static str,
    pub help: &'static str,
    pub icon: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

impl Act {
    pub(crate) const FILE: &[Self] = &[
        Self::File(Errand::New),
        Self::File(Errand::Open),
        Self::File(Errand::SaveCopy),
        Self::File(Errand::Import),
        Self::File(Errand::Export),
        Self::File(Errand::Print),
        Self::File(Errand::PrintSet),
    ];
    pub(crate) const SHARE: &[Self] = &[
        Self::Connect,
        Self::Disconnect,
        Self::File(Errand::Merge),
        Self::LostValues,
    ];
    pub(crate) const EDIT: &[Self] = &[
        Self::Undo,
        Self::Redo,
        Self::Copy,
        Self::Start(Action::Paste),
        Self::Delete,
        Self::SelectAll,
        Self::History,
        Self::Explain,
    ];
    pub(crate) const MODIFY: &[Self] = &[
        Self::Start(Action::Move),
        Self::Start(Action::Rotate),
        Self::Start(Action::Cut),
        Self::Uncut,
    ];
    pub(crate) const VIEW: &[Self] = &[
        Self::Plan,
        Self::Fit,
        Self::Walk,
        Self::LevelUp,
        Self::LevelDown,
        Self::Hide,
        Self::ShowAll,
        Self::Drawings,
        Self::Schedules,
        Self::Performance,
    ];

    /// The kinds' tools.
    pub(crate) fn tools(project: corbel_scene::ProjectRef<'_>) -> impl Iterator<Item = Self> {
        project
            .tools()
            .iter()
            .map(|&(kind, tool)| Self::Start(Action::Place(kind, tool)))
    }

    /// The editor's own come first, so that no plugin takes their keys.
    pub(crate) fn all(project: corbel_scene::ProjectRef<'_>) -> impl Iterator<Item = Self> {
        let own = [
            Self::FILE,
            Self::SHARE,
            Self::EDIT,
            Self::MODIFY,
            Self::VIEW,
            &[Self::Select, Self::Save, Self::Shortcuts],
        ];
        own.into_iter()
            .flatten()
            .copied()
            .chain(Self::tools(project))
    }

    /// Whether it works in the model's view alone.
    pub(crate) fn needs_model(self) -> bool {
        use Act::{Copy, Hide, LevelDown, LevelUp, Plan, SelectAll, ShowAll, Start, Uncut, Walk};
        matches!(
            self,
            Start(_)
                | Copy
                | SelectAll
                | Uncut
                | Hide
                | ShowAll
                | Plan
                | Walk
                | LevelUp
                | LevelDown
        )
    }

    #[rustfmt::skip]
    pub(crate) fn caption(self) -> Caption {
        let with = |modifiers, key| Some(KeyboardShortcut::new(modifiers, key));
        let (plain, shift, ctrl) = (Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND);
        let (name, help, icon, shortcut) = match self {
            Self::File(Errand::New) => ("New…", "Start a project", icon::FILE_PLUS, with(ctrl, Key::N)),
            Self::File(Errand::Open) => ("Open…", "Open a project", icon::FOLDER_OPEN, with(ctrl, Key::O)),
            Self::File(Errand::SaveCopy) => ("Save a copy…", "Copy the project to a new file", icon::FLOPPY_DISK, with(ctrl | shift, Key::S)),
            Self::File(Errand::Import) => ("Import…", "Add a file's elements", icon::DOWNLOAD_SIMPLE, None),
            Self::File(Errand::Export) => ("Export…", "Write another format", icon::EXPORT, None),
            Self::File(Errand::Print) => ("Print…", "Write the open drawing, or else the active level's plan, as a PDF", icon::PRINTER, with(ctrl, Key::P)),
            Self::File(Errand::PrintSet) => ("Print all…", "Write every sheet as one PDF", icon::FILES, with(ctrl | shift, Key::P)),
            Self::File(Errand::Schedule) => ("Export the schedule…", "Write it as CSV", icon::EXPORT, None),
            Self::File(Errand::Merge) => ("Merge a copy…", "Take in the edits made in another copy of this project", icon::GIT_MERGE, with(ctrl, Key::M)),
            Self::File(Errand::Join) => ("Open the room as…", "Make a file for a room's project", icon::CLOUD_ARROW_DOWN, None),
            Self::File(Errand::Branch) => ("Branch…", "Copy the project as it is shown to a new file, which can be edited and merged back", icon::GIT_BRANCH, None),
            Self::History => ("History", "See the project at any step, name versions, roll back and branch", icon::CLOCK_COUNTER_CLOCKWISE, with(ctrl, Key::H)),
            Self::Explain => ("Explain", "Say why the selected element exists and has its shape", icon::QUESTION, with(ctrl, Key::E)),
            Self::Connect => ("Connect…", "Edit together with others, through a server", icon::CLOUD, with(ctrl, Key::K)),
            Self::Disconnect => ("Disconnect", "Work alone; connecting again catches up", icon::CLOUD_SLASH, None),
            Self::LostValues => ("Lost values", "List and restore the values that lost in merging", icon::CLOCK_COUNTER_CLOCKWISE, None),
            Self::Save => ("Save", "Not needed: every edit is saved as it is made", icon::FLOPPY_DISK, with(ctrl, Key::S)),
            Self::Undo => ("Undo", "Take back the last step", icon::ARROW_U_UP_LEFT, with(ctrl, Key::Z)),
            Self::Redo => ("Redo", "Take back the last undo", icon::ARROW_U_UP_RIGHT, with(ctrl, Key::Y)),
            Self::Copy => ("Copy", "Copy the selection", icon::COPY, with(ctrl, Key::C)),
            Self::Delete => ("Delete", "Delete the selection", icon::TRASH, with(plain, Key::Delete)),
            Self::SelectAll => ("Select all", "Select everything visible; in plan, on the active level", icon::SELECTION_ALL, with(ctrl, Key::A)),
            Self::Select => ("Select", "Select, drag and reshape elements", icon::CURSOR, with(plain, Key::V)),
            Self::Start(Action::Paste) => ("Paste", "Place the copy on the active level", icon::CLIPBOARD, with(ctrl, Key::V)),
            Self::Start(Action::Move) => ("Move", "Move the selection, stretching walls joined to it", icon::ARROWS_OUT_CARDINAL, with(plain, Key::M)),
            Self::Start(Action::Rotate) => ("Rotate", "Turn the selection about a point", icon::ARROW_CLOCKWISE, with(plain, Key::R)),
            Self::Start(Action::Cut) => ("Cut", "Cut the selection's shape out of other elements", icon::SUBTRACT_SQUARE, with(plain, Key::X)),
            Self::Start(Action::Place(_, tool)) => {
                let key = tool.shortcut.and_then(|letter| Key::from_name(&letter.to_string()));
                (tool.name, tool.steps.first().map_or("", |step| step.hint), "", key.and_then(|key| with(plain, key)))
            }
            Self::Start(other) => (other.name(), "", "", None),
            Self::Uncut => ("Uncut", "End the cuts that the selection makes or receives", icon::UNITE_SQUARE, with(shift, Key::X)),
            Self::Hide => ("Hide", "Hide the selection for now", icon::EYE_SLASH, with(plain, Key::H)),
            Self::ShowAll => ("Show all", "Show every hidden element and level", icon::EYE, with(shift, Key::H)),
            Self::Plan => ("Plan", "Switch between 3D and a plan of the active level", icon::BLUEPRINT, with(plain, Key::P)),
            Self::Fit => ("Fit", "Zoom to the selection, or to everything", icon::CORNERS_OUT, with(plain, Key::F)),
            Self::Walk => ("Walk", "Walk through the building; by key, from where the pointer is", icon::PERSON_SIMPLE_WALK, with(plain, Key::G)),
            Self::LevelUp => ("Level up", "Work on the level above", icon::ARROW_LINE_UP, with(plain, Key::PageUp)),
            Self::LevelDown => ("Level down", "Work on the level below", icon::ARROW_LINE_DOWN, with(plain, Key::PageDown)),
            Self::Drawings => ("Drawings", "Switch between the model and its views and sheets", icon::RULER, with(plain, Key::F4)),
            Self::Schedules => ("Schedules", "List the doors, windows, rooms or materials", icon::TABLE, with(plain, Key::F6)),
            Self::Performance => ("Performance", "Timings, a stress grid and the invariant check", icon::GAUGE, with(plain, Key::F3)),
            Self::Shortcuts => ("Shortcuts", "List the keys and mouse buttons", icon::KEYBOARD, with(plain, Key::F1)),
        };
        Caption { name, help, icon, shortcut }
    }
}

impl Editor {
    pub(crate) fn perform(&mut self, project: &mut ProjectMut<'_>, act: Act) {
        (self.news, self.session.refusal) = (None, None);
        if self.drawings.is_open && self.perform_on_paper(project, act) {
            return;
        }
        let session = &mut self.session;
        match act {
            Act::File(errand) => self.files.ask(errand, project.view().document().path()),
            Act::Save => self.news = Some("Every edit is saved as it is made.".into()),
            Act::Connect => self.ask_for_room(project.view()),
            Act::Disconnect => self.disconnect(project.view()),
            Act::LostValues => self.list_all_lost_values(),
            Act::History => self.history.is_open ^= true,
            Act::Explain => self.history.why.is_open ^= true,
            Act::Undo => session.undo(project),
            Act::Redo => session.redo(project),
            Act::Copy => {
                session.copy(project);
                self.news = Some("Copied. Ctrl+V places it on the active level.".into());
            }
            Act::Delete => self.delete_selection(project),
            Act::SelectAll => {
                session.cancel(project);
                let view = project.view();
                let active = session.scope.active(view).map(|level| level.id);
                let in_view = |id| session.camera.cut.is_none() || view.level_of(id) == active;
                let is_seen = |&id: &_| view.get::<Body>(id).is_some() || view.space(id).is_some();
                let solids = view.ids().into_iter().filter(is_seen);
                session.selection = solids
                    .filter(|&id| session.scope.shows(view, id) && in_view(id))
                    .collect();
            }
            Act::Select => session.cancel(project),
            Act::Start(action) => session.start(project, action),
            Act::Uncut => session.uncut(project),
            Act::Hide => {
                session.cancel(project);
                session.hide();
            }
            Act::ShowAll => session.show_all(),
            // The session puts the cut at the active level.
            Act::Plan => session.camera.cut = session.camera.cut.xor(Some(0.0)),
            Act::Fit => self.fit(project.view()),
            Act::Walk => {
                session.cancel(project);
                session.selection.clear();
                self.walking_from = Some(self.entrance(project.view()));
            }
            Act::LevelUp | Act::LevelDown => {
                let (storeys, active) = (
                    project.view().storeys(),
                    session.scope.active(project.view()),
                );
                let index = storeys.iter().position(|&storey| Some(storey) == active);
                let next = index
                    .and_then(|it| it.checked_add_signed(if act == Act::LevelUp { 1 } else { -1 }));
                if let Some(level) = next.and_then(|index| storeys.get(index)) {
                    session.set_level(project, level.id);
                }
            }
            Act::Drawings => self.switch_workspace(project),
            Act::Schedules => self.schedules.is_open ^= true,
            Act::Performance => self.performance.is_open ^= true,
            Act::Shortcuts => self.shortcuts_are_open ^= true,
        }
        self.session.refresh(project);
    }

    /// Whether its button shows as pressed.
    pub(crate) fn is_on(&self, act: Act) -> bool {
        match act {
            Act::Select if self.drawings.is_open => self.drawings.drafting.tool().is_none(),
            Act::Select => self.session.action().is_none(),
            Act::Drawings => self.drawings.is_open,
            Act::Schedules => self.schedules.is_open,
            Act::Start(action) => self.session.action() == Some(action),
            Act::Plan => self.session.camera.cut.is_some(),
            Act::Performance => self.performance.is_open,
            Act::History => self.history.is_open,
            Act::Explain => self.history.why.is_open,
            _ => false,
        }
    }
}
