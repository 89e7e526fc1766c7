//! Commands that wait for a feature's solids without holding the frame.
//!
//! A command that makes a feature is refused if that cannot be built, and OpenCascade may take
//! seconds to find out. So such a command is run twice:
//!
//! ```text
//! attempt   works it out, orders the solids, and takes it all back
//!    ⋮      frames go on, and a job builds the solids
//! resume    runs it as ever, and finds the solids, or why there are none, at hand
//! ```
//!
//! Nothing is locked or half done in between, so to cancel is to drop the [`Postponed`].

use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
    vec,
};

use corbel_model::{Code, Error, Id, Result};

use super::{Command, Outcome};
use crate::{ProjectMut, ProjectRef, pipeline::Order};

/// What came of a command that need not be finished in this frame.
#[must_use]
pub enum Attempt {
    /// It was accepted or refused.
    Done(Result<Outcome>),
    /// It waits for solids, and nothing has changed yet.
    Postponed(Postponed),
}

/// A command whose solids are being built. Give it to [`ProjectMut::resume`].
pub struct Postponed {
    command: Command,
    ids: Vec<Id>,
    waiting: Waiting,
}

struct Waiting {
    order: Order,
    /// What messages call the first feature.
    feature: String,
}

impl Postponed {
    /// Whether resuming it would not have to wait.
    pub fn is_ready(&self) -> bool {
        self.waiting.order.is_ready()
    }

    /// The feature that it waits for, such as `fillet rim`.
    pub fn feature(&self) -> &str {
        &self.waiting.feature
    }
}

/// One of the two runs of a command.
#[derive(Default)]
pub(crate) struct Run {
    ids: Mutex<NewIds>,
    may_wait: bool,
    waiting: Option<Waiting>,
}

/// A feature's id is part of its recipes, so the second run makes the same ids as the first.
#[derive(Default)]
struct NewIds {
    former: vec::IntoIter<Id>,
    made: Vec<Id>,
}

impl ProjectMut<'_> {
    /// Like [`execute`](Self::execute), but it waits for a feature's solids only as long as the
    /// project's [patience](Self::set_patience), if it has one.
    #[doc(hidden)]
    pub fn attempt(&mut self, command: &Command) -> Attempt {
        let (result, run) = self.execute_run(command, Vec::new(), true);
        let Some(waiting) = run.waiting else {
            return Attempt::Done(result);
        };
        let ids = run.ids.into_inner().unwrap_or_else(PoisonError::into_inner);
        Attempt::Postponed(Postponed {
            command: command.clone(),
            ids: ids.made,
            waiting,
        })
    }

    /// Waits for a postponed command's solids, and then accepts or refuses it.
    #[doc(hidden)]
    pub fn resume(&mut self, postponed: Postponed) -> Result<Outcome> {
        self.take_delivery(postponed.waiting.order);
        self.execute_run(&postponed.command, postponed.ids, false).0
    }

    fn execute_run(
        &mut self,
        command: &Command,
        former_ids: Vec<Id>,
        may_wait: bool,
    ) -> (Result<Outcome>, Run) {
        let (former, made) = (former_ids.into_iter(), Vec::new());
        self.state.run = Some(Run {
            ids: NewIds { former, made }.into(),
            may_wait,
            waiting: None,
        });
        let result = self.execute(command);
        self.forget_delivery();
        (result, self.state.run.take().unwrap_or_default())
    }

    /// In an attempt, has the features among these built elsewhere. If they are not done soon, the
    /// error takes the command back.
    pub(super) fn await_features(&mut self, authored: &BTreeSet<Id>) -> Result<()> {
        let may_wait = self.state.run.as_ref().is_some_and(|it| it.may_wait);
        let Some(patience) = self.view().patience().filter(|_| may_wait) else {
            return Ok(());
        };
        let (view, mut first, mut recipes) = (self.view(), None, Vec::new());
        for &id in authored {
            if let Ok(description) = view.description(id)
                && description.shape.root().is_some()
            {
                first.get_or_insert_with(|| view.label(id));
                recipes.extend(description.shape.parts.iter().map(|it| it.recipe.clone()));
            }
        }
        let order = view.order(recipes);
        if order.is_ready_within(patience) {
            self.take_delivery(order);
            return Ok(());
        }
        if let Some((run, feature)) = self.state.run.as_mut().zip(first) {
            run.waiting = Some(Waiting { order, feature });
        }
        Err(Error::new(Code::INTERRUPTED, "it waits for its solids"))
    }
}

impl ProjectRef<'_> {
    /// The id for an element that a command makes.
    pub(super) fn new_id(self) -> Id {
        let Some(run) = &self.state.run else {
            return Id::random();
        };
        let mut ids = run.ids.lock().unwrap_or_else(PoisonError::into_inner);
        let id = ids.former.next().unwrap_or_else(Id::random);
        ids.made.push(id);
        id
    }
}
