//! Going on after an open file has been replaced.
//!
//! ```text
//! the file is replaced ─► the private copy stands in ─► is the new file a copy of the project?
//!     yes: it gets the steps that it lacks, and is our file from then on
//!     no:  it is left alone, the private copy is saved beside it, and changes are refused
//! ```

use std::{
    mem,
    path::{Path, PathBuf},
    sync::{Arc, PoisonError},
    thread,
    time::Duration,
};

use xxhash_rust::xxh3::Xxh3Default;

use super::{
    Store,
    open_file::{OpenFile, Stamp},
    private_copy::PrivateCopy,
};
use crate::{Code, Error, Result, replication::Ledger};

/// A file that is being copied is missing or cut short for a moment. One that stays the same for this
/// long is taken for what it is.
const SETTLING: Duration = Duration::from_millis(300);
const MOST_ATTEMPTS: usize = 10;

/// The state of a store whose file is no longer the one that it knows.
pub(super) struct Detached {
    /// Whether the store reads from what was its private copy. If not, its steps have gone with the file.
    has_steps: bool,
    /// Whether the user has been refused, so that there is no more waiting for the file to settle.
    is_settled: bool,
    /// Where the steps have been saved.
    rescued: Option<PathBuf>,
}

impl Store {
    /// Takes whatever is at the file's name for the file, or says why it cannot.
    pub(super) fn rejoin(&self, open_file: &mut OpenFile) -> Result<()> {
        let mut detached = open_file
            .detached
            .take()
            .unwrap_or_else(|| self.detach(open_file));
        let mut attempts = 0;
        let refusal = loop {
            let before = Stamp::of(&open_file.path).ok();
            let cause = match self.take_new_file(open_file, detached.has_steps) {
                Ok(()) => return Ok(()),
                Err(error) if error.code() == Code::BUSY => break error,
                Err(error) => error,
            };
            if !detached.is_settled {
                thread::sleep(SETTLING);
            }
            attempts += 1;
            if attempts == MOST_ATTEMPTS || Stamp::of(&open_file.path).ok() == before {
                break self.refuse(&open_file.path, &cause, &mut detached);
            }
        };
        open_file.detached = Some(detached);
        Err(refusal)
    }

    /// Whether it reads from its private copy, for want of its file.
    pub(crate) fn reads_private_copy(&self) -> bool {
        (self.open_file())
            .is_some_and(|open_file| open_file.detached.as_ref().is_some_and(|it| it.has_steps))
    }

    /// Lets go of the file, and reads from the private copy in its place.
    fn detach(&self, open_file: &mut OpenFile) -> Detached {
        let has_steps = match mem::replace(&mut open_file.private_copy, PrivateCopy::Lacking) {
            PrivateCopy::Kept(private_copy) => {
                self.swap_connection(&private_copy);
                true
            }
            _ => false,
        };
        Detached {
            has_steps,
            is_settled: false,
            rescued: None,
        }
    }

    fn swap_connection(&self, other: &Self) {
        let [mut ours, mut theirs] =
            [self, other].map(|it| it.connection.lock().unwrap_or_else(PoisonError::into_inner));
        mem::swap(&mut *ours, &mut *theirs);
    }

    fn take_new_file(&self, open_file: &mut OpenFile, has_steps: bool) -> Result<()> {
        let new = Arc::new(Self::open(&open_file.path)?);
        new.verify_end()?;
        new.verify_table("reversals")?;
        let mut ledger = Ledger::over(Arc::clone(&new))?;
        let came_with = ledger.last_step();
        if has_steps {
            ledger.restore_from(&Ledger::over(self.temporary_copy()?.into())?)?;
        } else if !open_file.is_start_of(&new)? {
            let message = "it lacks steps that the old one had";
            return Err(Error::new(Code::FILE_REPLACED, message));
        }
        let edition = open_file.edition + 1;
        mem::swap(
            open_file,
            &mut new.open_file().expect("it was opened from a file"),
        );
        self.swap_connection(&new);
        open_file.edition = edition;
        open_file.private_copy = self.private_copy_through(open_file.last_step());
        open_file.notice = Some(notice(&self.name(), came_with, ledger.last_step()));
        Ok(())
    }

    /// Saves the steps if it can, and says what has happened and where they are.
    fn refuse(&self, file: &Path, cause: &Error, detached: &mut Detached) -> Error {
        detached.is_settled = true;
        let what = match cause.code() {
            _ if !file.exists() => "was deleted or moved while it was open".into(),
            Code::DIFFERENT_PROJECT => {
                "was replaced by a different project while it was open".into()
            }
            _ => {
                format!("was replaced while it was open, and the new file cannot be used ({cause})")
            }
        };
        let rescued = match detached.rescued.take().filter(|it| it.exists()) {
            Some(rescued) => Some(Ok(rescued)),
            None => detached.has_steps.then(|| self.rescue(file)),
        };
        let remedy = match rescued {
            Some(Ok(rescued)) => format!(
                "the project is saved with all its steps as {}, so open that to go on",
                detached.rescued.insert(rescued).display()
            ),
            Some(Err(error)) => format!("save a copy before you close the project ({error})"),
            None => "open the project again".into(),
        };
        let message = format!("{} {what}; {remedy}", self.name());
        Error::new(Code::FILE_REPLACED, message)
    }

    /// Saves the steps beside the file. The name comes from their ids, so that all the programs
    /// which had the file open make one copy between them.
    fn rescue(&self, file: &Path) -> Result<PathBuf> {
        let mut hash = Xxh3Default::new();
        for (id,) in self.all_rows::<(Vec<u8>,)>("SELECT id FROM steps ORDER BY step")? {
            hash.update(&id);
        }
        let rescued = file.with_extension(format!("rescued-{:08x}.corbel", hash.digest() as u32));
        match self.write_copy(&rescued) {
            Err(error) if error.code() != Code::FILE_EXISTS => Err(error),
            _ => Ok(rescued),
        }
    }
}

fn notice(name: &str, came_with: i64, last: i64) -> String {
    let start = format!("{name} was replaced by another copy while it was open.");
    let steps = match last - came_with {
        0 => return format!("{start} That copy has all the steps, so nothing is lost."),
        1 => "The 1 step that it lacked was".into(),
        count => format!("The {count} steps that it lacked were"),
    };
    format!("{start} {steps} merged into it. To have it as it came, roll back to step {came_with}.")
}
