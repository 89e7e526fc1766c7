//! Which of the walls that end at one node gives way to which.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Run, arm::Arm};

pub(super) type Arms<'a> = SmallVec<[&'a Arm; 4]>;

/// A butt end gives way to a mitred one, and otherwise the lower wall to the taller. Equal walls
/// mitre, unless both are to butt.
pub(super) fn seniority(a: &Arm, b: &Arm) -> Ordering {
    // Most walls that meet are alike, which is far quicker to see than their ranks.
    if !a.butts && !b.butts && (a.run.bottom, a.top()) == (b.run.bottom, b.top()) {
        return Ordering::Equal;
    }
    let deciding = if a.butts {
        usize::MAX
    } else {
        Run::HEIGHT_IN_RANK
    };
    let rank = |arm: &Arm| arm.run.rank_with(arm.top()).into_iter().take(deciding);
    b.butts
        .cmp(&a.butts)
        .then_with(|| rank(a).partial_cmp(rank(b)).unwrap_or(Ordering::Equal))
}

pub(super) fn ranked<'a>(arms: &[&'a Arm], against: &Arm, order: Ordering) -> Arms<'a> {
    arms.iter()
        .copied()
        .filter(|arm| seniority(arm, against) == order)
        .collect()
}

/// The most senior arms, unless `arm` is one. Those between are cut back themselves, so it cannot
/// rely on them, and rank settles what it shares with them.
pub(super) fn leaders_over<'a>(arms: &[&'a Arm], arm: &Arm) -> Arms<'a> {
    let first = arms
        .iter()
        .max_by(|a, b| seniority(a, b))
        .filter(|it| seniority(it, arm).is_gt());
    first
        .map(|first| ranked(arms, first, Ordering::Equal))
        .unwrap_or_default()
}

/// Where three or four equal walls end and any has layers, two that are in line run through as if
/// they were one, and the others butt. A mitre would let those into the layers of the two.
pub(super) fn keep_layers_whole(own: &mut Arm, others: &mut [Arm]) {
    if others.len() < 2 || !others.iter().chain([&*own]).any(|it| it.run.is_layered) {
        return;
    }
    let all = Vec::from_iter(others.iter().chain([&*own]));
    let butts = Vec::from_iter(all.iter().map(|&arm| {
        let peers = ranked(&all, arm, Ordering::Equal);
        let is_t = (3..=4).contains(&peers.len()) && peers.iter().any(|it| it.run.is_layered);
        let pair = is_t.then(|| through_pair(&peers)).flatten();
        pair.is_some_and(|pair| !pair.iter().any(|it| std::ptr::eq(*it, arm)))
    }));
    for (arm, butts) in others.iter_mut().chain([own]).zip(butts) {
        arm.butts |= butts;
    }
}

/// The two that are in line, or of two such pairs the one with the greatest wall.
fn through_pair<'a>(arms: &[&'a Arm]) -> Option<[&'a Arm; 2]> {
    let pairs = arms.iter().flat_map(|&a| arms.iter().map(move |&b| [a, b]));
    let ranks = |pair: &[&Arm; 2]| pair.map(|it| it.run.rank());
    pairs
        .filter(|[a, b]| a.runs_along(b) && !a.is_acute_to(b))
        .max_by(|a, b| ranks(a).partial_cmp(&ranks(b)).unwrap_or(Ordering::Equal))
}
