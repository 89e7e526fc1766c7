//! What reads one format, and what it reads from.

use std::{
    fmt,
    io::{self, Read},
    path::Path,
    sync::Arc,
};

use corbel_model::{Code, Error, Id, Result, read_text_from};
use corbel_scene::{Command, Identity, ProjectMut, ProjectRef};

use crate::{formats::Label, unused_levels};

/// The most that [`ImportFile::text`] takes.
const MOST_TEXT_BYTES: u64 = 1 << 30;

type ReadFn = dyn Fn(ProjectRef<'_>, &mut ImportFile<'_>) -> Result<ImportPlan> + Send + Sync;

/// Reads files of one format. Register it with [`add_importer`](crate::AddFormat::add_importer).
///
/// It only looks at the project, and says what to do to it. So every import is one undo step, and
/// a file that is refused changes nothing.
#[derive(Clone)]
pub struct Importer {
    pub(crate) label: Label,
    read: Arc<ReadFn>,
}

/// What an [`Importer`] makes of a file.
#[derive(Clone, Debug)]
pub struct ImportPlan {
    command: Command,
    summary: String,
}

impl ImportPlan {
    /// `command` puts the file's contents into the project, and `summary` tells people what became
    /// of them. The history names the file as the origin of whatever an `insert` adds.
    pub fn new(command: Command, summary: impl Into<String>) -> Self {
        let summary = summary.into();
        Self { command, summary }
    }

    /// In a new project, the file's levels take the place of the default ones.
    fn without_unused_levels(self, project: ProjectRef<'_>) -> Result<Self> {
        let unused = unused_levels::replaced_by(project, &self.command)?;
        if unused.is_empty() {
            return Ok(self);
        }
        let name = |&id: &Id| project.get::<Identity>(id)?.name.as_deref();
        let names = Vec::from_iter(unused.iter().filter_map(name)).join(" and ");
        let summary = format!(
            "{}\nRemoved the new project's unused {names}.",
            self.summary.trim_end()
        );
        let command = Command::batch([self.command, Command::delete(unused)]);
        Ok(Self { command, summary })
    }
}

impl Importer {
    /// `help` is a sentence that says what it reads, and the first of its `extensions` is the usual
    /// one. An error of `read` gets the file's name put in front.
    ///
    /// # Panics
    /// If there is no extension, or one has a dot or a capital letter.
    pub fn new(
        name: &'static str,
        extensions: &[&'static str],
        help: &'static str,
        read: impl Fn(ProjectRef<'_>, &mut ImportFile<'_>) -> Result<ImportPlan> + Send + Sync + 'static,
    ) -> Self {
        Self {
            label: Label::new(name, extensions, help),
            read: Arc::new(read),
        }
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

    /// A sentence that says what it reads.
    pub fn help(&self) -> &'static str {
        self.label.help
    }

    /// Reads a file and carries out the plan. Returns the plan's summary.
    pub(crate) fn run(
        &self,
        project: &mut ProjectMut<'_>,
        mut file: ImportFile<'_>,
    ) -> Result<String> {
        let name = file.name;
        let plan = (self.read)(project.view(), &mut file).map_err(|it| naming(name, it))?;
        let plan = plan.without_unused_levels(project.view())?;
        project.execute(&plan.command.imported_from(name))?;
        Ok(plan.summary)
    }
}

/// An error that came of reading the file names it already.
fn naming(file: &Path, error: Error) -> Error {
    let has_name = (error.message()).starts_with(&format!("{}: ", file.display()));
    match has_name || error.code() == Code::IO_FAILED {
        true => error,
        false => error.at(file.display()),
    }
}

impl fmt::Debug for Importer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.label.fmt(formatter)
    }
}

/// What an [`Importer`] reads from: as [text](Self::text), or as any other [`Read`].
pub struct ImportFile<'a> {
    pub(crate) name: &'a Path,
    pub(crate) size: u64,
    pub(crate) reader: &'a mut dyn Read,
}

impl<'a> ImportFile<'a> {
    /// What the file is called. It need not be on any disk.
    pub fn name(&self) -> &'a Path {
        self.name
    }

    /// How many bytes it has at least. A pipe does not tell, and gives 0.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// All of it, in any encoding that [`read_text`](corbel_model::read_text) takes, up to 1 GiB.
    pub fn text(&mut self) -> Result<String> {
        match self.size > MOST_TEXT_BYTES {
            true => Err(Error::new(
                Code::LIMIT_EXCEEDED,
                "it is over 1 GiB; split it",
            )),
            false => read_text_from(&mut *self.reader, self.name),
        }
    }
}

impl Read for ImportFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}
