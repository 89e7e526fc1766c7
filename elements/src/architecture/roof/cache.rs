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

type Key = (Vec<Eave>, f64, DVec2);

thread_local! {
    static RECENT: RefCell<VecDeque<(Key, Result<Vec<Facet>>)>> = RefCell::default();
}

/// The same as [`pitch::facets`].
pub(super) fn facets(eaves: &[Eave], drop: f64, origin: DVec2) -> Result<Vec<Facet>> {
    let key = (eaves.to_vec(), drop, origin);
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, answer)) = recent.iter().find(|it| it.0 == key) {
            return answer.clone();
        }
        let answer = pitch::facets(eaves, drop, origin);
        recent.truncate(KEPT - 1);
        recent.push_front((key, answer.clone()));
        answer
    })
}
