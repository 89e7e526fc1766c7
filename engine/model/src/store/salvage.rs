//! Reading what is left of a damaged file.

use std::path::Path;

use super::{Store, connect};
use crate::{
    Result,
    replication::{Heading, Step},
};

/// Where the end of the log is gone, nothing tells how long it was.
const LONGEST_GAP: i64 = 100_000;

impl Store {
    pub(crate) fn open_damaged(path: &Path) -> Result<Self> {
        Ok(Self {
            connection: connect::damaged(path)?.into(),
            path: Some(path.to_owned()),
            open_file: None,
        })
    }

    /// Each step that can be read, with its number.
    pub(crate) fn surviving_steps(&self) -> impl Iterator<Item = (i64, Step)> {
        let last = self.last_step().unwrap_or(i64::MAX);
        let next = move |after: i64| {
            let mut numbers = (after + 1..=last).take(LONGEST_GAP as usize);
            numbers.find_map(|number| Some((number, self.surviving_step(number)?)))
        };
        std::iter::successors(next(0), move |&(number, _)| next(number))
    }

    fn surviving_step(&self, number: i64) -> Option<Step> {
        if let Ok(mut steps) = self.steps([number]) {
            return steps.pop();
        }
        let mut step = Step::unsigned(self.intact_updates(number - 1, number).ok()?.pop()?);
        step.heading = Heading::new("", "A step whose summary is lost");
        Some(step)
    }
}
