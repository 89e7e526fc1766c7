//! The faces of the last few roofs that a thread has worked out. Each wall that is attached to a
//! roof asks for them several times over, and so does each room under it.

use std::{cell::RefCell, collections::VecDeque};

use corbel_model::Result;
use glam::DVec2;

use super::pitch::{self, Eave};
use crate::architecture::UndersideFace;

const KEPT: usize = 8;

type Key = (Vec<Eave>, f64, DVec2);

thread_local! {
    static RECENT: RefCell<VecDeque<(Key, Result<Vec<UndersideFace>>)>> = RefCell::default();
}

/// The same as [`pitch::faces`].
pub(super) fn faces(eaves: &[Eave], drop: f64, origin: DVec2) -> Result<Vec<UndersideFace>> {
    let key = (eaves.to_vec(), drop, origin);
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, answer)) = recent.iter().find(|it| it.0 == key) {
            return answer.clone();
        }
        let answer = pitch::faces(eaves, drop, origin);
        recent.truncate(KEPT - 1);
        recent.push_front((key, answer.clone()));
        answer
    })
}
