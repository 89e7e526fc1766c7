//! Numbers for the sides of an outline that outlast changes to its list of corners, so that a
//! reference to a face never passes to another.

use std::ops::{Deref, RangeInclusive};

use corbel_kernel::{plan, tolerance};
use corbel_model::{Param, Range, Unit, Value, ValueType};
use corbel_scene::Parameter;
use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

/// No element has more corners than this, in all of its outlines together.
pub(crate) const MOST_CORNERS: usize = 10_000;

/// The numbers of sides that are added later, which no place in a list has.
const FRESH: RangeInclusive<u32> = 1_000_000..=9_999_999;

/// A corner of an outline, with the number of the side that leaves it.
///
/// That is its place in the list until the list is rearranged, and only then is it written down. It
/// is kept in the list, since a merge takes one copy's list whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numbered<C> {
    /// The corner.
    pub corner: C,
    side: Option<u32>,
}

impl<C> From<C> for Numbered<C> {
    fn from(corner: C) -> Self {
        Self { corner, side: None }
    }
}

impl<C> Deref for Numbered<C> {
    type Target = C;

    fn deref(&self) -> &C {
        &self.corner
    }
}

impl<C: Parameter> Parameter for Numbered<C> {
    fn value_type() -> ValueType {
        let number = ValueType::Number(Unit::Ratio, Range::new(0.0, (*FRESH.end()).into()));
        let mut forms = match C::value_type() {
            ValueType::Either(forms) => forms,
            form => vec![form],
        };
        forms.push(ValueType::Fields(vec![
            Param::new("corner", "The corner.", C::value_type()),
            Param::new("side", "The number of the side that leaves it.", number),
        ]));
        ValueType::Either(forms)
    }

    fn read(value: &Value) -> Option<Self> {
        let Some(corner) = value.get("corner") else {
            return C::read(value).map(Self::from);
        };
        Some(Self {
            corner: C::read(corner)?,
            side: Some(value["side"].as_f64()? as u32),
        })
    }

    fn write(&self) -> Value {
        let corner = self.corner.write();
        match self.side.map(f64::from) {
            Some(side) => Value::from_iter([("corner", corner), ("side", side.into())]),
            None => corner,
        }
    }
}

/// The number of each side. Several outlines that are [carried](carry_all) together count as one list.
pub(crate) fn numbers<'a, C: 'a>(
    corners: impl IntoIterator<Item = &'a Numbered<C>>,
) -> impl Iterator<Item = usize> {
    let number = |(place, it): (usize, &Numbered<C>)| it.side.map_or(place, |side| side as usize);
    corners.into_iter().enumerate().map(number)
}

/// Numbers that come from where each side lies, for an outline that is stretched but not edited.
pub(crate) fn by_place(corners: &[DVec2]) -> impl Iterator<Item = usize> {
    let (outline, mut taken) = (
        corners.iter().map(|&it| it.into()).collect(),
        FxHashSet::default(),
    );
    let sides = sides(&[outline], |&it: &DVec2| Some(it)).into_iter();
    sides.map(move |side| side.fresh_number(&mut taken))
}

/// Gives the sides of an outline that has been replaced the numbers that they had before.
pub(crate) fn carry<C>(
    now: &mut Vec<Numbered<C>>,
    before: &Vec<Numbered<C>>,
    locate: impl Fn(&C) -> Option<DVec2>,
) {
    use std::slice::{from_mut, from_ref};
    carry_all(from_mut(now), from_ref(before), locate);
}

/// The same for a list of outlines.
///
/// A side is the same if it lies where it lay, or if nothing has changed places in the list and it
/// has only been moved. Any other gets a number of its own.
pub(crate) fn carry_all<C>(
    now: &mut [Vec<Numbered<C>>],
    before: &[Vec<Numbered<C>>],
    locate: impl Fn(&C) -> Option<DVec2>,
) {
    if now.iter().map(Vec::len).sum::<usize>() > MOST_CORNERS {
        return;
    }
    let (new, old) = (sides(now, &locate), sides(before, &locate));
    let old_numbers = Vec::from_iter(numbers(before.iter().flatten()));
    let places = FxHashMap::from_iter(old.iter().map(Side::key).zip(0..));
    let unmoved: Vec<Option<usize>> = (new.iter())
        .map(|side| places.get(&side.key()).copied())
        .collect();
    let is_in_order = now.iter().map(Vec::len).eq(before.iter().map(Vec::len))
        && (unmoved.iter().enumerate()).all(|(place, was)| was.is_none_or(|was| was == place));
    let mut taken = FxHashSet::from_iter(old_numbers.iter().copied());
    for (place, corner) in now.iter_mut().flatten().enumerate() {
        let is_moved = is_in_order && new[place].continues(&old[place]);
        let number = match unmoved[place].or(is_moved.then_some(place)) {
            Some(was) => old_numbers[was],
            None => new[place].fresh_number(&mut taken),
        };
        corner.side = (number != place).then_some(number as u32);
    }
}

/// It runs counter-clockwise, however its outline is listed.
struct Side {
    from: DVec2,
    to: DVec2,
    /// The directions of the sides before and after it.
    beside: [DVec2; 2],
}

fn sides<C>(outlines: &[Vec<Numbered<C>>], locate: impl Fn(&C) -> Option<DVec2>) -> Vec<Side> {
    let mut sides = Vec::new();
    for outline in outlines {
        let points = Vec::from_iter(outline.iter().map(|it| locate(it).unwrap_or(DVec2::NAN)));
        let (count, is_clockwise) = (points.len(), plan::signed_area(&points) < 0.0);
        let ends = |place: usize| match (points[place % count], points[(place + 1) % count]) {
            (from, to) if is_clockwise => (to, from),
            ends => ends,
        };
        sides.extend((0..count).map(|place| {
            let (from, to) = ends(place);
            let beside = [place + count - 1, place + 1].map(ends);
            let beside = beside.map(|(from, to)| (to - from).normalize_or_zero());
            Side { from, to, beside }
        }));
    }
    sides
}

impl Side {
    fn key(&self) -> [i64; 4] {
        [self.from.x, self.from.y, self.to.x, self.to.y]
            .map(|it| (it / tolerance::LENGTH).round() as i64)
    }

    /// Whether it can be told to be `old`: by an end that has stayed, or by running more like it than
    /// like either side that met it.
    fn continues(&self, old: &Self) -> bool {
        let has_stayed = |now: DVec2, then: DVec2| now.distance(then) <= tolerance::LENGTH;
        let likeness = |way: DVec2| (self.to - self.from).normalize_or_zero().dot(way);
        let own = likeness((old.to - old.from).normalize_or_zero()) + tolerance::PARALLEL;
        has_stayed(self.from, old.from)
            || has_stayed(self.to, old.to)
            || own > tolerance::LENGTH && old.beside.iter().all(|&way| likeness(way) <= own)
    }

    /// It comes from where the side lies, so that two copies do not give one number to two sides.
    fn fresh_number(&self, taken: &mut FxHashSet<usize>) -> usize {
        let (first, count) = (u64::from(*FRESH.start()), FRESH.size_hint().0 as u64);
        let mut hash = xxh3_64(self.key().map(i64::to_le_bytes).as_flattened());
        while !taken.insert((first + hash % count) as usize) {
            hash = hash.wrapping_add(1);
        }
        (first + hash % count) as usize
    }
}
