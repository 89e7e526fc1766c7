//! Passing steps from one copy of a project to another.

use rustc_hash::FxHashSet;

use super::{StepId, Store, connect, verified};
use crate::{Code, Error, Result};

impl Store {
    /// Appends to `other` the steps up to `through` that it lacks. They keep their order, so each
    /// still follows all that it builds on.
    pub(crate) fn merge_into(&self, other: &Self, through: i64) -> Result<()> {
        if other.is_writing() {
            let name = connect::name(other.path());
            let message = format!("{name} is in the middle of a step; commit that first");
            return Err(Error::new(Code::BUSY, message));
        }
        let ours = self.step_ids(through)?;
        other.begin()?;
        self.append_missing(&ours, other)
            .and_then(|()| other.commit())
            .inspect_err(|_| other.rollback())
    }

    fn append_missing(&self, ours: &[(i64, StepId)], other: &Self) -> Result<()> {
        let theirs = other.step_ids(i64::MAX)?;
        // Every copy begins with the step that founded the project.
        if ours.first() != theirs.first() {
            let name = connect::name(other.path());
            let message = format!("{name} is a different project; it was left as it is");
            return Err(Error::new(Code::BAD_FILE, message));
        }
        let known: FxHashSet<StepId> = theirs.into_iter().map(|(_, id)| id).collect();
        let mut missing = ours.iter().filter(|(_, id)| !known.contains(id));
        missing.try_for_each(|&(step, id)| self.copy_step(step, id, other))
    }

    fn step_ids(&self, through: i64) -> Result<Vec<(i64, StepId)>> {
        self.with(|connection| {
            connection
                .prepare_cached("SELECT step, id FROM steps WHERE step <= ? ORDER BY step")?
                .query_map([through], |row| row.try_into())?
                .collect()
        })
    }

    fn copy_step(&self, step: i64, id: StepId, other: &Self) -> Result<()> {
        let sql = "SELECT step, checksum, data, author, time, summary FROM steps WHERE step = ?";
        let row: Option<(_, String, i64, String)> = self.first_row(sql, [step], |row| {
            Ok((verified(row)?.1, row.get(3)?, row.get(4)?, row.get(5)?))
        })?;
        let Some((Some(update), author, time, summary)) = row else {
            return Err(self.damaged_at(step));
        };
        other.log((id, &author, time, &summary), &update).map(drop)
    }
}
