//! Keeps note of which file elements were imported from.

use std::path::Path;

use corbel_model::{Entry, Error, Params, Record, Result, Schema, Value};

use super::{Command, draft::Draft};

impl Command {
    /// Has the elements that an `insert` adds, in a batch too, recorded as imported from this file.
    /// Only its name is kept, and not its folder.
    #[must_use]
    pub fn imported_from(mut self, file: &Path) -> Self {
        match &mut self {
            Self::Insert { from, .. } => {
                *from = file.file_name().map(|it| it.to_string_lossy().into_owned());
            }
            Self::Batch { commands } => {
                *commands = (commands.drain(..).map(|it| it.imported_from(file))).collect();
            }
            _ => {}
        }
        self
    }
}

impl Draft<'_, '_> {
    /// Inserts elements, and notes the file that they are from, if any.
    pub(super) fn import(&mut self, entries: &[Entry], file: Option<&str>) -> Result<()> {
        let first = self.created.len();
        self.insert(entries)?;
        let import = file.map(|file| (file.to_owned(), first..self.created.len()));
        self.arrivals.imports.extend(import);
        Ok(())
    }
}

/// Refuses a `set` that would change what an element was imported as.
pub(super) fn keep_source(record: &Record, params: &Params) -> Result<()> {
    let stored = record.params.get(Schema::SOURCE).unwrap_or(&Value::Null);
    match params.get(Schema::SOURCE) {
        Some(new) if new != stored => Err(Error::invalid(
            "`source` records where it came from, and cannot be changed; leave it out",
        )),
        _ => Ok(()),
    }
}
