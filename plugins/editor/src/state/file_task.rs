//! The things that the editor does with a file that the user names.

use std::{
    path::PathBuf,
    thread::{self, JoinHandle},
};

use corbel_model::{Document, Result};

/// That of a project's file.
pub(crate) const EXTENSION: &str = "corbel";
/// A new dialog and its letters take this many frames to reach the screen.
const NOTICE_FRAMES: u8 = 3;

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

/// A task that has its path. It may take long, so the window first says what it is doing.
pub(crate) struct RunningTask {
    pub task: FileTask,
    pub path: PathBuf,
    frames_left: u8,
    /// Reading a project needs nothing of the one that is open, so it has a thread of its own.
    reading: Option<JoinHandle<Result<Document>>>,
}

impl RunningTask {
    pub(super) fn new(task: FileTask, path: PathBuf) -> Self {
        let read = |path: PathBuf| thread::spawn(move || Document::open(&path));
        Self {
            reading: (task == FileTask::Open).then(|| read(path.clone())),
            frames_left: NOTICE_FRAMES,
            task,
            path,
        }
    }

    /// Counts a frame, and returns whether the window has said enough and any reading has ended.
    pub(crate) fn is_due(&mut self) -> bool {
        self.frames_left = self.frames_left.saturating_sub(1);
        self.frames_left == 0 && self.reading.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// The project that its thread has read, if it has one.
    pub(crate) fn take_document(&mut self) -> Option<Result<Document>> {
        self.reading.take()?.join().ok()
    }
}
