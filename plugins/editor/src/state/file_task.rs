//! The things that the editor does with a file that the user names.

use std::path::PathBuf;

use corbel_model::{Document, Result};
use corbel_scene::{Job, Progress};

/// That of a project's file.
pub(crate) const EXTENSION: &str = "corbel";

/// Something that needs a path from the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileTask {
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

impl FileTask {
    /// What its menu item and its dialog are called.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Open => "Open",
            Self::SaveCopy => "Save a copy",
            Self::Import => "Import",
            Self::Export => "Export",
            Self::Print => "Print",
            Self::PrintSet => "Print all",
            Self::Schedule => "Export the schedule",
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
    Written(String),
    /// The project's file has new steps.
    Changed(String),
    /// An import has added so much that the file has been read again.
    Reopened(String, Document),
}
