//! Files that appear whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
};

use rusqlite::Connection;

use super::{
    connect,
    scratch::{Scratch, named_file},
};
use crate::{Code, Error, Result};

/// Writes a file beside `path` and then moves it there, so a failure leaves any old file as it was.
pub fn replace_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || {
        // Moving a file into place takes no notice of the old one's protection.
        let old = match fs::metadata(path) {
            Ok(old) if !old.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            old => old.ok(),
        };
        let scratch = Scratch::beside(path)?;
        // Not every file system has permissions.
        if let Some(old) = old {
            scratch.file.set_permissions(old.permissions()).ok();
        }
        let mut writer = BufWriter::new(&scratch.file);
        fill(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        scratch.replace(path)
    };
    write().map_err(|cause| Error::io("write", path, &cause))
}

/// Has `fill` write an empty database, and puts that at `path` unless something is there.
pub(super) fn create_database(
    path: &Path,
    fill: impl FnOnce(&mut Connection) -> rusqlite::Result<()>,
) -> Result<()> {
    let failed = |cause: io::Error| match cause.kind() {
        io::ErrorKind::AlreadyExists => {
            let message = format!("{} exists already; choose another name", path.display());
            Error::new(Code::FILE_EXISTS, message)
        }
        _ => Error::io("write", path, &cause),
    };
    if fs::symlink_metadata(path).is_ok() {
        return Err(failed(io::ErrorKind::AlreadyExists.into()));
    }
    let mut scratch = Scratch::beside(path).map_err(failed)?;
    // SQLite opens files only by name, and a file that has lost its name can never have another. So
    // it writes to one that loses its name at once, where the system allows, and that is copied.
    let (mut staged, name) = named_file(&scratch.folder).map_err(failed)?.into_parts();
    let database = connect::private(&name);
    fs::remove_file(&name).ok();
    (database.and_then(|mut it| fill(&mut it))).map_err(|it| connect::explain(&it, Some(path)))?;
    io::copy(&mut staged, &mut scratch.file).map_err(failed)?;
    drop((staged, name));
    scratch.file.sync_all().map_err(failed)?;
    let folder = scratch.folder.clone();
    scratch.create(path).map_err(failed)?;
    // Not every system can flush a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}
