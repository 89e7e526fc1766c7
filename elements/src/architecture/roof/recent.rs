//! The facets of the last few roofs that a thread has worked out. Each wall that is attached to a
//! roof asks for them several times over, and so does each room under it.

use std::{cell::RefCell, collections::VecDeque};

use corbel_model::Result;
use glam::DVec2;

use super::{
    Facet,
    pitch::{self, Eave},
};

const KEPT: usize = 8;

type Question = (Vec<Eave>, f64, DVec2);

thread_local! {
    static ANSWERS: RefCell<VecDeque<(Question, Result<Vec<Facet>>)>> = RefCell::default();
}

/// The same as [`pitch::facets`].
pub(super) fn facets(eaves: &[Eave], drop: f64, origin: DVec2) -> Result<Vec<Facet>> {
    let question = (eaves.to_vec(), drop, origin);
    ANSWERS.with_borrow_mut(|answers| {
        if let Some((_, answer)) = answers.iter().find(|it| it.0 == question) {
            return answer.clone();
        }
        let answer = pitch::facets(eaves, drop, origin);
        answers.truncate(KEPT - 1);
        answers.push_front((question, answer.clone()));
        answer
    })
}
