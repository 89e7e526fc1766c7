//! What writes one format, and what it writes to.

use std::{
    fmt,
    io::{self, Write},
    path::Path,
    sync::Arc,
};

use corbel_drawings::schedule::Schedule;
use corbel_model::{Error, Result};
use corbel_scene::ProjectRef;

use crate::{formats::Label, omissions::omitted_from};

type WriteFn = dyn Fn(ProjectRef<'_>, &mut ExportFile<'_>) -> Result<()> + Send + Sync;

/// Writes a project in one format. Register it with [`add_exporter`](crate::AddFormat::add_exporter).
#[derive(Clone)]
pub struct Exporter {
    pub(crate) label: Label,
    contents: FileContents,
    /// Which of the built-in drawings it writes, if it does.
    pub(crate) drawing: Option<corbel_drawings::Format>,
    write: Arc<WriteFn>,
}

/// What the files of a format hold. That decides which [`ExportOptions`] they take, and what they
/// are [said to lack](crate::omissions).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileContents {
    /// The building, as it is built.
    Model,
    /// Drawings of it. They take a [view](ExportOptions::view).
    Drawing,
    /// Rows of figures. They take a [schedule](ExportOptions::schedule).
    Table,
    /// Elements as they are stored, whether or not they can be built.
    Records,
}

/// Which part of a project is exported. By default that is for the format to say.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions<'a> {
    /// For a drawing, [what it shows](corbel_drawings::export).
    pub view: Option<&'a str>,
    /// For a table, what it lists.
    pub schedule: Option<&'a Schedule>,
}

impl Exporter {
    /// An exporter of the [model](FileContents::Model). `help` is a sentence that says what its
    /// files hold, and the first of its `extensions` is the usual one.
    ///
    /// # Panics
    /// If there is no extension, or one has a dot or a capital letter.
    pub fn new(
        name: &'static str,
        extensions: &[&'static str],
        help: &'static str,
        write: impl Fn(ProjectRef<'_>, &mut ExportFile<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            label: Label::new(name, extensions, help),
            contents: FileContents::Model,
            drawing: None,
            write: Arc::new(write),
        }
    }

    /// Says that its files hold something other than the model.
    #[must_use]
    pub fn holding(mut self, contents: FileContents) -> Self {
        self.contents = contents;
        self
    }

    /// The format's name, for people.
    pub fn name(&self) -> &'static str {
        self.label.name
    }

    /// Its usual extension.
    pub fn extension(&self) -> &'static str {
        self.label.extensions[0]
    }

    /// All its extensions, in lower case and without dots.
    pub fn extensions(&self) -> &[&'static str] {
        &self.label.extensions
    }

    /// A sentence that says what its files hold.
    pub fn help(&self) -> &'static str {
        self.label.help
    }

    /// What its files hold.
    pub fn contents(&self) -> FileContents {
        self.contents
    }

    /// Returns warnings about what was written, starting with what it lacks.
    pub(crate) fn write(
        &self,
        project: ProjectRef<'_>,
        name: &Path,
        options: ExportOptions<'_>,
        writer: &mut dyn Write,
    ) -> Result<Vec<String>> {
        let mut file = ExportFile {
            name,
            options,
            writer,
            warnings: Vec::new(),
        };
        (self.write)(project, &mut file)?;
        Ok([omitted_from(project, self.contents), file.warnings].concat())
    }
}

impl fmt::Debug for Exporter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.label.fmt(formatter)
    }
}

/// What an [`Exporter`] writes to. `write!` and `writeln!` work on it.
pub struct ExportFile<'a> {
    name: &'a Path,
    options: ExportOptions<'a>,
    writer: &'a mut dyn Write,
    warnings: Vec<String>,
}

impl<'a> ExportFile<'a> {
    /// What the file is called. It need not be on any disk.
    pub fn name(&self) -> &'a Path {
        self.name
    }

    /// What the user asked for.
    pub fn options(&self) -> ExportOptions<'a> {
        self.options
    }

    /// Lends the file to code that takes a writer. An error then names the file.
    pub fn write_with<T>(
        &mut self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T> {
        fill(self.writer).map_err(|cause| Error::io("write", self.name, &cause))
    }

    /// Adds bytes to it.
    pub fn write_all(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_with(|writer| writer.write_all(bytes))
    }

    /// Adds text to it, for `write!`.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> Result<()> {
        self.write_with(|writer| writer.write_fmt(text))
    }

    /// Tells the user of something that is amiss in the file.
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }
}
