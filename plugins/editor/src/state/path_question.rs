//! Asks for a path with the system's dialog, or finds that there is none.

use std::{
    path::{Path, PathBuf},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use corbel_exchange::{Exporter, FileContents, Formats, Importer};
use corbel_scene::ProjectRef;

use super::file_task::{EXTENSION, FileTask, free_path};

/// Nobody cancels this fast, so a dialog that ends sooner was never shown.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub(crate) struct PathQuestion {
    pub task: FileTask,
    /// The path as typed, and at first as suggested.
    pub text: String,
    /// The endings that the dialog offers.
    pub extensions: Vec<&'static str>,
    native: Option<JoinHandle<(Option<PathBuf>, Duration)>>,
}

pub(crate) enum PathAnswer {
    Waiting,
    /// The system has no dialog, so the path must be typed.
    NoDialog,
    Cancelled,
    Chosen(PathBuf),
}

impl PathQuestion {
    /// Opens the system's dialog, with a name that is made from that of the file `beside`.
    pub(super) fn ask(task: FileTask, project: ProjectRef<'_>, beside: Option<&Path>) -> Self {
        let beside = beside.and_then(|it| std::path::absolute(it).ok());
        let beside = beside.unwrap_or_default();
        let name = suggested_name(task, &beside);
        let (description, extensions) = file_types(task, Formats::of(project));
        let text = beside.with_file_name(&name).display().to_string();
        let offered = extensions.clone();
        let native = thread::spawn(move || {
            let started = Instant::now();
            let dialog = rfd::FileDialog::new()
                .add_filter(description, &offered)
                .set_directory(beside.with_file_name(""));
            let single = offered.iter().filter(|_| offered.len() > 1);
            let dialog = single.fold(dialog, |dialog, it| {
                dialog.add_filter(it.to_uppercase(), &[it])
            });
            let path = if name.is_empty() {
                dialog.pick_file()
            } else {
                dialog.set_file_name(name).save_file()
            };
            (path, started.elapsed())
        });
        Self {
            task,
            text,
            extensions,
            native: Some(native),
        }
    }

    /// What has come of the system's dialog.
    pub(crate) fn poll(&mut self) -> PathAnswer {
        let ended = self.native.take_if(|thread| thread.is_finished());
        match ended.map(JoinHandle::join) {
            Some(Ok((Some(path), _))) => PathAnswer::Chosen(path),
            Some(Ok((None, took))) if took > QUICKEST_CANCEL => PathAnswer::Cancelled,
            _ if self.native.is_some() => PathAnswer::Waiting,
            _ => PathAnswer::NoDialog,
        }
    }
}

/// It is empty for a task that reads a file.
fn suggested_name(task: FileTask, beside: &Path) -> String {
    let stem = beside.file_stem().unwrap_or_default().display();
    match task {
        FileTask::Open | FileTask::Merge | FileTask::Import | FileTask::ImportAsNew => {
            String::new()
        }
        FileTask::New | FileTask::Sample(_) => {
            let path = free_path(&beside.with_file_name(""), "Untitled".as_ref());
            path.file_name().unwrap_or_default().display().to_string()
        }
        FileTask::Join => format!("{stem}.{EXTENSION}"),
        FileTask::SaveCopy => format!("{stem} copy.{EXTENSION}"),
        FileTask::Branch => format!("{stem} branch.{EXTENSION}"),
        FileTask::Print | FileTask::PrintSet => format!("{stem}.pdf"),
        FileTask::Schedule => format!("{stem}.csv"),
        FileTask::Picture => format!("{stem}.png"),
        FileTask::Export => format!("{stem}.ifc"),
    }
}

/// What the dialog calls the files that it offers, and their endings.
fn file_types(task: FileTask, formats: &Formats) -> (&'static str, Vec<&'static str>) {
    let holding = |contents| {
        let exporters = formats.exporters().filter(|it| it.contents() == contents);
        exporters.map(Exporter::extension).collect()
    };
    match task {
        FileTask::Import | FileTask::ImportAsNew => (
            "Models",
            formats
                .importers()
                .flat_map(Importer::extensions)
                .copied()
                .collect(),
        ),
        FileTask::Export => (
            "Models, drawings and schedules",
            formats.exporters().map(Exporter::extension).collect(),
        ),
        FileTask::Print => ("Drawings", holding(FileContents::Drawing)),
        FileTask::PrintSet => ("PDF", vec!["pdf"]),
        FileTask::Picture => ("PNG", vec!["png"]),
        FileTask::Schedule => ("Tables", holding(FileContents::Table)),
        FileTask::New
        | FileTask::Sample(_)
        | FileTask::Open
        | FileTask::SaveCopy
        | FileTask::Merge
        | FileTask::Branch
        | FileTask::Join => ("Corbel project", vec![EXTENSION]),
    }
}

#[cfg(test)]
mod tests {
    use bevy::app::App;
    use corbel_exchange::{AddFormat, EXPORTS, IMPORTS};

    use super::*;

    #[test]
    fn a_plugins_format_is_offered_by_the_tasks_that_can_write_it() {
        let mut app = App::empty();
        let plot = Exporter::new("Plot", &["plt"], "For a pen plotter.", |_, _| Ok(()));
        app.add_exporter(plot.holding(FileContents::Drawing));
        let offered = |task| file_types(task, app.world().resource()).1;
        assert_eq!(offered(FileTask::Export), [EXPORTS, &["plt"]].concat());
        assert_eq!(
            offered(FileTask::Print),
            ["pdf", "svg", "dxf", "png", "plt"]
        );
        assert_eq!(offered(FileTask::Schedule), ["csv"]);
        assert_eq!(offered(FileTask::Import), IMPORTS);
    }
}
