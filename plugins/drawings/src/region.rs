//! Areas within loops of corners, and the stretches of a line that pass through them.

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

/// A stretch of a straight line, from 0 at its start to 1 at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span(pub f64, pub f64);

impl Span {
    pub(crate) const WHOLE: Self = Self(0.0, 1.0);

    /// The part of it where a measure, which changes evenly between these values at the line's
    /// ends, is not negative.
    pub(crate) fn where_positive(self, [from, to]: [f64; 2]) -> Option<Self> {
        let zero = || from / (from - to);
        let span = match (from >= 0.0, to >= 0.0) {
            (true, true) => self,
            (true, false) => Self(self.0, self.1.min(zero())),
            (false, true) => Self(self.0.max(zero()), self.1),
            (false, false) => return None,
        };
        (span.0 < span.1).then_some(span)
    }

    /// Its ends on a line. Those of the line itself are kept exactly.
    pub(crate) fn of(self, [from, to]: [DVec2; 2]) -> [DVec2; 2] {
        [self.0, self.1].map(|at| match at == 1.0 {
            true => to,
            false => from + (to - from) * at,
        })
    }
}

/// What is left of a line, in order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remains(pub SmallVec<[Span; 2]>);

impl Remains {
    pub(crate) fn whole() -> Self {
        Self(smallvec![Span::WHOLE])
    }

    pub(crate) fn remove(&mut self, gone: Span) {
        let mut beyond = None;
        self.0.retain(|it| {
            if gone.0 < gone.1 && gone.0 < it.1 && it.0 < gone.1 {
                beyond = Some(Span(gone.1, it.1)).filter(|it| it.0 < it.1);
                it.1 = gone.0;
            }
            it.0 < it.1
        });
        if let Some(beyond) = beyond {
            let place = self.0.partition_point(|it| it.0 < beyond.0);
            self.0.insert(place, beyond);
        }
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        other.0.iter().for_each(|&span| rest.remove(span));
        rest
    }

    /// Drops the fragments that are shorter than this part of the line.
    pub(crate) fn drop_fragments(&mut self, shortest: f64) {
        (self.0).retain(|it| *it == Span::WHOLE || it.1 - it.0 >= shortest);
    }
}

/// Each corner with the next.
pub(crate) fn sides(corners: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    let next = corners.iter().skip(1).chain(corners.first());
    corners.iter().zip(next).map(|(&from, &to)| [from, to])
}

/// Where the endless line through two points is inside the loops.
pub(crate) fn inside(loops: &[Vec<DVec2>], [from, to]: [DVec2; 2]) -> impl Iterator<Item = Span> {
    let way = to - from;
    let mut crossings = SmallVec::<[(f64, i32); 4]>::new();
    for corners in loops {
        let with_left = |&corner: &DVec2| (corner, way.perp_dot(corner - from));
        let Some((first, rest)) = corners.split_first() else {
            continue;
        };
        let (mut a, mut left_a) = with_left(first);
        for (b, left_b) in rest.iter().chain([first]).map(with_left) {
            if (left_a > 0.0) != (left_b > 0.0) {
                let point = (a - from) + (b - a) * (left_a / (left_a - left_b));
                let turn = if left_a > 0.0 { 1 } else { -1 };
                crossings.push((point.dot(way) / way.length_squared(), turn));
            }
            (a, left_a) = (b, left_b);
        }
    }
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut winding, mut entry) = (0, None);
    crossings.into_iter().filter_map(move |(here, turn)| {
        winding += turn;
        entry.get_or_insert(here);
        entry.take_if(|_| winding == 0).map(|from| Span(from, here))
    })
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    /// A square of 4 with a diamond of area 2 taken out of its middle.
    fn pierced() -> Vec<Vec<DVec2>> {
        let outline = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
        let hole = [[2.0, 1.0], [1.0, 2.0], [2.0, 3.0], [3.0, 2.0]];
        Vec::from([outline, hole].map(|corners| corners.map(DVec2::from).into()))
    }

    #[test]
    fn a_line_through_the_corners_of_a_hole_is_inside_on_both_sides_of_it() {
        let spans = Vec::from_iter(inside(&pierced(), [dvec2(0.0, 2.0), dvec2(4.0, 2.0)]));
        assert_eq!(spans, [Span(0.0, 0.25), Span(0.75, 1.0)]);
    }
}
