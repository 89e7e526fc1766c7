//! What the editor remembers between runs.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use corbel_authoring::Units;
use corbel_model::replace_file;
use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 10;

/// Losing these loses no work, so failures are passed over.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    /// Latest first.
    pub recent: Vec<PathBuf>,
    imperial: bool,
    millimetres: bool,
    /// What others in a room call the user, if not by their login name.
    pub name: String,
    /// The parts of the properties panel that are open, by title.
    unfolded: Vec<String>,
    pub picture: super::picture::PictureSettings,
    /// By the project's path.
    rooms: BTreeMap<String, LastRoom>,
    layout: Layout,
    /// Where a project goes if the user has not said where.
    #[serde(skip)]
    pub projects_folder: PathBuf,
    #[serde(skip)]
    file: Option<PathBuf>,
}

/// How the window looks.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layout {
    pub theme: ThemeChoice,
    /// Whether the panel to the left of the view is unfolded.
    pub shows_left: bool,
    pub shows_right: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            theme: ThemeChoice::System,
            shows_left: true,
            shows_right: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ThemeChoice {
    Light,
    Dark,
    #[serde(other)]
    System,
}

/// Where a project was last connected. Its token is a secret, and is not kept.
#[derive(Serialize, Deserialize)]
pub(crate) struct LastRoom {
    pub address: String,
    pub is_connected: bool,
}

fn key(project: &Path) -> Option<String> {
    fs::canonicalize(project)
        .ok()?
        .into_os_string()
        .into_string()
        .ok()
}

impl Preferences {
    pub(crate) fn load() -> Self {
        let documents = dirs::document_dir().map(|it| it.join("Corbel"));
        let data = || dirs::data_dir().unwrap_or_default().join("corbel");
        Self {
            projects_folder: documents.unwrap_or_else(data),
            ..Self::load_from(dirs::config_dir().map(|it| it.join("corbel").join("editor.json")))
        }
    }

    pub(crate) fn load_from(file: Option<PathBuf>) -> Self {
        let stored = file
            .as_ref()
            .and_then(|file| serde_json::from_slice(&fs::read(file).ok()?).ok());
        Self {
            file,
            ..stored.unwrap_or_default()
        }
    }

    pub(crate) fn units(&self) -> Units {
        match (self.imperial, self.millimetres) {
            (true, _) => Units::Imperial,
            (false, true) => Units::Millimetres,
            (false, false) => Units::Metric,
        }
    }

    pub(crate) fn set_units(&mut self, units: Units) {
        self.imperial = units == Units::Imperial;
        self.millimetres = units == Units::Millimetres;
        self.save();
    }

    pub(crate) fn is_unfolded(&self, title: &str) -> bool {
        self.unfolded.iter().any(|it| it == title)
    }

    pub(crate) fn set_unfolded(&mut self, title: &str, is_open: bool) {
        self.unfolded.retain(|it| it != title);
        self.unfolded.extend(is_open.then(|| title.into()));
        self.save();
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    pub(crate) fn change_layout(&mut self, change: impl FnOnce(&mut Layout)) {
        change(&mut self.layout);
        self.save();
    }

    pub(crate) fn room(&self, project: Option<&Path>) -> Option<&LastRoom> {
        self.rooms.get(&key(project?)?)
    }

    pub(crate) fn set_room(&mut self, project: &Path, address: &str, is_connected: bool) {
        let room = LastRoom {
            address: address.into(),
            is_connected,
        };
        self.rooms.extend(key(project).map(|key| (key, room)));
        self.save();
    }

    pub(super) fn remember(&mut self, project: &Path) {
        // JSON can hold only a path that is text.
        if let Some(project) = fs::canonicalize(project)
            .ok()
            .filter(|it| it.to_str().is_some())
        {
            self.recent.retain(|other| *other != project);
            self.recent.insert(0, project);
            self.recent.truncate(MOST_RECENT);
            self.save();
        }
    }

    pub(crate) fn forget(&mut self, project: &Path) {
        self.recent.retain(|other| other != project);
        self.save();
    }

    pub(crate) fn save(&self) {
        if let Some(file) = &self.file {
            fs::create_dir_all(file.with_file_name("")).ok();
            replace_file(file, |out| Ok(serde_json::to_writer_pretty(out, self)?)).ok();
        }
    }
}
