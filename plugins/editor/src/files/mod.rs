//! New, open, save a copy, import and export.

mod dialog;
mod due;
mod export;
mod preferences;
mod watch;

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use bevy_egui::egui::Ui;
use corbel_elements::{ElementsPlugin, default_library};
use corbel_model::{Document, Entry, Error, Relationship, Result};
use corbel_scene::{Command, Engine, ProjectMut, ProjectRef};
use corbel_sync::Address;
use dialog::Dialog;
use due::{Due, Step};
pub(crate) use preferences::Preferences;
use watch::Watch;

use crate::{editor::Editor, team};

const EXTENSION: &str = "corbel";

/// Something that needs a path from the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Errand {
    New,
    Open,
    SaveCopy,
    Import,
    Export,
    Print,
    PrintSet,
    Schedule,
    Merge,
    Branch,
    Join,
}

#[derive(Default)]
pub(crate) struct Files {
    pub preferences: Preferences,
    /// For the window to show next.
    pub to_open: Option<Document>,
    /// The room of the file that is being asked for, or is to be shown next.
    pub to_join: Option<Address>,
    dialog: Option<Dialog>,
    due: Option<Due>,
    watch: Option<Watch>,
}

impl Files {
    pub(crate) fn ask(&mut self, errand: Errand, project: Option<&Path>) {
        self.dialog
            .get_or_insert_with(|| Dialog::native(errand, project));
    }

    /// Runs an errand once the window says that it is under way.
    pub(crate) fn begin(&mut self, errand: Errand, path: PathBuf) {
        self.due = Some(Due::new(errand, path));
    }

    pub(crate) fn opened(&mut self, path: Option<PathBuf>) {
        self.watch = path.clone().map(Watch::new);
        if let Some(path) = path {
            self.preferences.remember(&path);
        }
    }
}

/// Opens a project. A `.corbel` file that is missing is made, with the default levels and types.
/// With no path, it is the project that was open last, or else one in the user's data folder.
pub fn open_or_create(path: Option<&Path>) -> Result<Document> {
    let last = || {
        Preferences::load()
            .recent
            .into_iter()
            .find(|path| path.exists())
    };
    let path = match path.map(Path::to_owned).or_else(last) {
        Some(path) => path,
        None => {
            let folder = dirs::data_dir().unwrap_or_default().join("corbel");
            fs::create_dir_all(&folder).map_err(|cause| Error::io("make", &folder, &cause))?;
            folder.join("Untitled").with_extension(EXTENSION)
        }
    };
    match path.exists() || !is_project(&path) {
        true => Document::open(&path),
        false => create(&path),
    }
}

fn is_project(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION))
}

fn with_extension(path: &Path) -> PathBuf {
    if is_project(path) {
        path.to_owned()
    } else {
        path.with_added_extension(EXTENSION)
    }
}

fn default_project() -> Result<Engine> {
    let mut engine = Engine::new(ElementsPlugin, Document::in_memory()?);
    engine.execute(&default_library()?)?;
    engine.project_mut().forget_undo()?;
    Ok(engine)
}

fn create(path: &Path) -> Result<Document> {
    default_project()?.project().document().save_copy(path)?;
    Document::open(path)
}

/// The command that adds the defaults of each kind that a project has none of, and their materials.
pub(crate) fn missing_defaults(project: ProjectRef<'_>) -> Result<Command> {
    let mut engine = default_project()?;
    let defaults = engine.project();
    let missing = defaults
        .kinds()
        .filter(|(kind, _)| project.of_kind(kind).next().is_none());
    let missing = missing.flat_map(|(_, members)| members);
    let ids: BTreeSet<_> = missing
        .flat_map(|id| {
            defaults
                .targets(id, &Relationship::USES_MATERIAL)
                .chain([id])
        })
        .collect();
    let entries = ids
        .into_iter()
        .map(|id| Ok(Entry::new(id, defaults.record(id)?)));
    entries.collect::<Result<_>>().map(Command::insert)
}

impl Editor {
    /// Acts on a finished dialog, and on what other programs have written to the file.
    pub(crate) fn run_errands(&mut self, ui: &mut Ui, project: &mut ProjectMut<'_>) {
        self.follow_file(ui.ctx(), project);
        if let Some((errand, path)) = Dialog::poll(&mut self.files.dialog, ui.ctx()) {
            self.files.begin(errand, path);
        }
        match Due::poll(&mut self.files.due, ui.ctx()) {
            Some(Step::Run(errand, path)) => self.run_errand(project, errand, &path),
            Some(Step::Show(Ok(document))) => self.files.to_open = Some(*document),
            Some(Step::Show(Err(error))) => self.session.refusal = Some(error),
            None => {}
        }
        let Files {
            dialog,
            due,
            to_open,
            ..
        } = &self.files;
        if dialog.is_none() && due.is_none() && to_open.is_none() && self.team.has_begun() {
            self.files.to_join = None;
        }
    }

    pub(crate) fn run_errand(&mut self, project: &mut ProjectMut<'_>, errand: Errand, path: &Path) {
        self.session.cancel(project);
        self.files.to_join.take_if(|_| errand != Errand::Join);
        let (named, mut news) = (with_extension(path), None);
        let mut work = || {
            match errand {
                Errand::New => self.files.to_open = Some(create(&named)?),
                Errand::Open => self.files.to_open = Some(Document::open(path)?),
                Errand::Join => self.files.to_open = Some(team::create_empty(&named)?),
                Errand::Merge => news = Some(self.merge(project, path)?),
                Errand::Branch => news = Some(self.branch(project.view(), &named)?),
                Errand::SaveCopy => {
                    project.view().document().save_copy(&named)?;
                    news = Some(format!("Saved a copy as {}.", named.display()));
                }
                Errand::Import => {
                    news = Some(corbel_exchange::import(project, path)?);
                    self.session.selection.clear();
                    self.wants_fit = true;
                }
                Errand::Export | Errand::Print | Errand::PrintSet | Errand::Schedule => {
                    news = Some(self.export(project, errand, path)?);
                }
            }
            Ok(())
        };
        self.session.refusal = work().err();
        self.news = news;
    }
}
