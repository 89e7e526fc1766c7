//! A copy of the whole store in memory.

use std::sync::PoisonError;

use super::{Store, connect};
use crate::{Code, Result};

impl Store {
    /// The copy goes by this store's path, but never touches that file.
    pub(crate) fn snapshot(&self) -> Result<Self> {
        self.require_own_steps()?;
        let mut copy = Self::in_memory()?;
        let target = (copy.connection.get_mut()).unwrap_or_else(PoisonError::into_inner);
        self.with(|source| connect::copy(source, target))?;
        copy.path.clone_from(&self.path);
        Ok(copy)
    }

    /// A file that has been replaced or deleted will do, if there is a private copy of its steps.
    pub(super) fn require_own_steps(&self) -> Result<()> {
        match self.follow_file() {
            Err(error) if error.code() == Code::FILE_REPLACED && !self.reads_private_copy() => {
                Err(error)
            }
            _ => Ok(()),
        }
    }
}
