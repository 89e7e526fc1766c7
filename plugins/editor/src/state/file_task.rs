//! The things that the editor does with a file that the user names.

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
};

use corbel_model::{Document, Result};
use corbel_scene::{Job, Progress};

use super::samples::Sample;

/// That of a project's file.
pub(crate) const EXTENSION: &str = "corbel";

/// A path that no file has: `House.corbel` in the folder, or else `House 2.corbel`, and so on.
pub(crate) fn free_path(folder: &Path, name: &OsStr) -> PathBuf {
    let (mut path, mut number) = (folder.join(name).with_added_extension(EXTENSION), 1);
    while path.exists() {
        number += 1;
        path = folder.join(format!("{} {number}.{EXTENSION}", name.display()));
    }
    path
}

/// Something that needs a path from the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileTask {
    New,
    Open,
    SaveCopy,
    Import,
    ImportAsNew,
    /// Its path is that of the copy.
    Sample(&'static Sample),
    Export,
    Print,
    PrintSet,
    Schedule,
    Picture,
    Merge,
    Branch,
    Join,
}

impl FileTask {
    /// What its menu item and its dialog are called.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Open => "Open",
            Self::SaveCopy => "Save a copy",
            Self::Import => "Import",
            Self::ImportAsNew => "Import as a new project",
            Self::Sample(sample) => sample.name,
            Self::Export => "Export",
            Self::Print => "Print",
            Self::PrintSet => "Print all",
            Self::Schedule => "Export the schedule",
            Self::Picture => "Save picture",
            Self::Merge => "Merge a copy",
            Self::Branch => "Branch",
            Self::Join => "Open the room as",
        }
    }
}

/// A task that has its path, and is under way on another thread.
pub(crate) struct RunningTask {
    pub task: FileTask,
    pub path: PathBuf,
    pub progress: Progress,
    pub job: Job<Result<Finished>>,
    /// Whether it has been asked to stop, but had begun to write by then.
    pub is_cancelled: bool,
}

/// What that thread hands back. Each text is what to tell the user.
pub(crate) enum Finished {
    Opened(Document),
    /// A new project, in a place that the user did not choose.
    Made(String, Document),
    Written(String),
    /// The project's file has new steps.
    Changed(String),
    /// An import has added so much that the file has been read again.
    Reopened(String, Document),
}
