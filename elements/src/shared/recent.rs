//! Keeps the last few answers of a pure function. A building repeats its railings and furniture,
//! and those that are alike then share their recipes, and the time to work those out.

use std::{cell::RefCell, collections::VecDeque};

const KEPT: usize = 16;

/// Questions and their answers, the one that was last asked first. It belongs in a `thread_local!`.
pub(crate) struct Recent<Q, A>(RefCell<VecDeque<(Q, A)>>);

impl<Q: PartialEq, A: Clone> Recent<Q, A> {
    pub(crate) const fn new() -> Self {
        Self(RefCell::new(VecDeque::new()))
    }

    /// What `work` gives, which must depend on nothing but the question.
    pub(crate) fn answer(&self, question: Q, work: impl FnOnce(&Q) -> A) -> A {
        let place = self.0.borrow().iter().position(|it| it.0 == question);
        let known = place.and_then(|it| self.0.borrow_mut().remove(it));
        let answer = known.map_or_else(|| work(&question), |it| it.1);
        let mut all = self.0.borrow_mut();
        all.truncate(KEPT - 1);
        all.push_front((question, answer.clone()));
        answer
    }
}
