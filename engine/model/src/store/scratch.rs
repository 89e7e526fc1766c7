//! Files that are being written, and are not left behind if the program ends first.
//!
//! On Linux such a file has no name until it is whole. Elsewhere, and on disks that cannot do that,
//! it is `.corbel-XXXXXX` and locked, and the next write in its folder removes it if it was left.

use std::{
    fs::{self, File},
    io,
    path::{self, Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

use tempfile::{NamedTempFile, TempPath};

const PREFIX: &str = ".corbel-";
const RANDOM_LETTERS: usize = 6;
/// A lock does not reach another machine through a synced folder, so a file must also be this old.
const ABANDONED_AFTER: Duration = Duration::from_secs(60);

/// The scratch files and folders that this process has made, of which most are gone.
static SCRATCH_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn scratch_files() -> MutexGuard<'static, Vec<PathBuf>> {
    SCRATCH_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the half-written files of any [`replace_file`](crate::replace_file) or
/// [`save_copy`](crate::Document::save_copy) under way. It is for a program that is about to exit.
pub fn discard_unfinished_files() {
    // A thread that has run out of memory may hold the lock for good.
    for _ in 0..100 {
        if let Ok(mut paths) = SCRATCH_FILES.try_lock() {
            for path in paths.drain(..) {
                (fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path))).ok();
            }
            return;
        }
        thread::sleep(Duration::from_millis(10));
    }
}

/// Has [`discard_unfinished_files`] remove a scratch folder too.
pub fn discard_if_unfinished(folder: &Path) {
    scratch_files().push(folder.to_owned());
}

/// A file in the folder where it is to appear.
pub(super) struct Scratch {
    pub file: File,
    pub folder: PathBuf,
    name: Option<TempPath>,
}

impl Scratch {
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        let folder = path::absolute(path)?.with_file_name("");
        if !folder.try_exists()? {
            return Err(io::Error::other("its folder does not exist"));
        }
        remove_abandoned(&folder);
        let (file, name) = match nameless::create(&folder) {
            Some(file) => (file, None),
            None => {
                let (file, name) = named_file(&folder)?.into_parts();
                (file, Some(name))
            }
        };
        // Not every file system has locks.
        file.try_lock().ok();
        Ok(Self { file, folder, name })
    }

    /// Puts it at `path`, in place of any file there.
    pub(super) fn replace(self, path: &Path) -> io::Result<()> {
        let name = match self.name {
            Some(name) => name,
            None => named(&self.folder, |it| nameless::link(&self.file, it))?.into_temp_path(),
        };
        Ok(name.persist(path)?)
    }

    /// Puts it at `path`, unless something is there.
    pub(super) fn create(self, path: &Path) -> io::Result<()> {
        // Where this lock and SQLite's are one, it would shut out the first to open the file.
        self.file.unlock().ok();
        match self.name {
            Some(name) => Ok(name.persist_noclobber(path)?),
            None => nameless::link(&self.file, path),
        }
    }
}

/// An empty file with a scratch name. Unlike other temporary files, it has the usual permissions.
pub(super) fn named_file(folder: &Path) -> io::Result<NamedTempFile> {
    named(folder, |path| File::create_new(path))
}

fn named<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let mut known = scratch_files();
    let scratch = tempfile::Builder::new()
        .prefix(PREFIX)
        .rand_bytes(RANDOM_LETTERS)
        .make_in(folder, make)?;
    known.retain(|path| path.exists());
    known.push(scratch.path().to_owned());
    Ok(scratch)
}

/// Removes the scratch files that killed programs have left in a folder.
fn remove_abandoned(folder: &Path) {
    let is_abandoned = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let letters = name.to_str()?.strip_prefix(PREFIX)?;
        let is_scratch =
            letters.len() == RANDOM_LETTERS && letters.bytes().all(|it| it.is_ascii_alphanumeric());
        let metadata = (entry.metadata().ok()).filter(|it| is_scratch && it.is_file())?;
        let is_old = metadata.modified().ok()?.elapsed().ok()? > ABANDONED_AFTER;
        Some(is_old && File::open(entry.path()).ok()?.try_lock_shared().is_ok())
    };
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_abandoned(&entry) == Some(true) {
            fs::remove_file(entry.path()).ok();
        }
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&descriptor(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(
            CWD,
            descriptor(file),
            CWD,
            path,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn descriptor(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
