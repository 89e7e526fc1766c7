//! The numbers that one kind has in use, and which comes next.
//!
//! | On a level | Next there | First on the level above |
//! |---|---|---|
//! | D01, D02 | D03 | D03 |
//! | A101, A102 | A103 | A201 |
//! | 1.01, 1.02 | 1.03 | 2.01 |

use std::collections::{BTreeMap, BTreeSet};

use super::number::{DIGITS_WITH_STOREY, Number};

/// A level's place from the lowest up.
pub(super) type Storey = i64;

/// The counts in use with one prefix on one storey, each with how many digits it is written with.
type Series = BTreeMap<u64, usize>;

pub(super) struct Register<'a> {
    /// The number that the kind starts at.
    first: Number,
    /// By storey, and then by prefix.
    storeys: BTreeMap<Storey, BTreeMap<String, Series>>,
    taken: BTreeSet<String>,
    /// Whether something of another kind stands in the way of a number.
    is_barred: &'a dyn Fn(&str) -> bool,
}

impl<'a> Register<'a> {
    pub(super) fn new(first: Number, is_barred: &'a dyn Fn(&str) -> bool) -> Self {
        Self {
            first,
            storeys: BTreeMap::new(),
            taken: BTreeSet::new(),
            is_barred,
        }
    }

    pub(super) fn add(&mut self, storey: Storey, number: &Number) {
        let series = self.storeys.entry(storey).or_default();
        let series = series.entry(number.prefix.clone()).or_default();
        series.insert(number.count, number.digits);
        self.taken.insert(number.to_string());
    }

    /// The number after the highest on a storey, with the `preferred` prefix if that is in use there.
    pub(super) fn next(&self, storey: Storey, preferred: Option<&str>) -> Number {
        self.free_from(match self.ends(storey, preferred) {
            Some([_, last]) => last.with_count(last.count + 1),
            None => self.opening(storey),
        })
    }

    /// The number for a copy of `original` that has come `risen` storeys up to this one. It keeps
    /// its place in the series where it can, so that 205 lies over 105.
    pub(super) fn for_copy(&self, storey: Storey, original: &Number, risen: i64) -> Number {
        let same_place = match self.names_storey(original) {
            true => self.raised(original, risen),
            false => Some(original.clone()),
        };
        let prefix = &same_place.as_ref().unwrap_or(original).prefix;
        let next = self.next(storey, Some(prefix));
        let fits = |it: &Number| !self.is_taken(it) && !self.is_on_other_storey(it, storey);
        same_place.filter(fits).unwrap_or(next)
    }

    /// Where a storey's numbers start when they are given out afresh. `former` has those that were
    /// given up, and so tells the pattern.
    pub(super) fn restart(&self, storey: Storey, former: &Self) -> Number {
        let Some([lowest, _]) = (former.ends(storey, None)).or_else(|| self.ends(storey, None))
        else {
            return self.opening(storey);
        };
        if self.is_on_other_storey(&lowest, storey) {
            return self.next(storey, None);
        }
        if self.has_storey_in_hundreds(&lowest) {
            return lowest.with_count(lowest.count / 100 * 100 + 1);
        }
        let elsewhere = self.series(&lowest.prefix).filter(|it| it.0 != storey);
        let before = elsewhere.filter_map(|(_, it)| it.range(..lowest.count).next_back());
        lowest.with_count(before.map(|it| it.0 + 1).max().unwrap_or(1))
    }

    /// This number, or else the first after it that is free.
    pub(super) fn free_from(&self, mut number: Number) -> Number {
        while self.is_taken(&number) {
            number.count += 1;
        }
        number
    }

    fn is_taken(&self, number: &Number) -> bool {
        let text = number.to_string();
        self.taken.contains(&text) || (self.is_barred)(&text)
    }

    /// Whether another storey has this number, or the hundred that it is in.
    fn is_on_other_storey(&self, number: &Number, storey: Storey) -> bool {
        let hundred = number.count / 100 * 100;
        let counts = match self.has_storey_in_hundreds(number) {
            true => hundred..=hundred + 99,
            false => number.count..=number.count,
        };
        let has = |series: &Series| series.range(counts.clone()).next().is_some();
        let holders = Vec::from_iter(self.series(&number.prefix).filter(|it| has(it.1)));
        !holders.is_empty() && holders.iter().all(|it| it.0 != storey)
    }

    /// The first number of a storey that has none, after the pattern of the nearest that has.
    fn opening(&self, storey: Storey) -> Number {
        let nearest = self.storeys.keys().min_by_key(|it| it.abs_diff(storey));
        let Some((from, [lowest, _])) = nearest.and_then(|&it| Some((it, self.ends(it, None)?)))
        else {
            return (self.raised(&self.first, storey)).unwrap_or_else(|| self.first.clone());
        };
        if !self.names_storey(&lowest) {
            let highest = (self.series(&lowest.prefix)).filter_map(|it| it.1.keys().next_back());
            return lowest.with_count(highest.max().map_or(1, |it| it + 1));
        }
        let first = match lowest.has_storey_in_prefix() {
            true => lowest.with_count(1),
            false => lowest.with_count(lowest.count / 100 * 100 + 1),
        };
        // Under storey 0 lies the basement.
        self.raised(&first, storey - from)
            .unwrap_or_else(|| Number {
                prefix: lowest.prefix.replace(|it: char| !it.is_alphabetic(), "") + "B",
                count: 1,
                digits: 2,
            })
    }

    /// The same place so many storeys higher, if the number names its storey.
    fn raised(&self, number: &Number, storeys: i64) -> Option<Number> {
        match self.has_storey_in_hundreds(number) {
            true => number.with_hundreds_raised(storeys),
            false => number.with_prefix_raised(storeys),
        }
    }

    fn names_storey(&self, number: &Number) -> bool {
        number.has_storey_in_prefix() || self.has_storey_in_hundreds(number)
    }

    /// D101 has, unless it has only been reached by counting on from D99.
    fn has_storey_in_hundreds(&self, number: &Number) -> bool {
        let lowest = (self.series(&number.prefix)).filter_map(|it| it.1.values().next());
        !number.has_storey_in_prefix()
            && (lowest.chain([&number.digits])).all(|&it| it >= DIGITS_WITH_STOREY)
    }

    /// What each storey has with a prefix.
    fn series(&self, prefix: &str) -> impl Iterator<Item = (Storey, &Series)> {
        (self.storeys.iter()).filter_map(move |(&storey, all)| Some((storey, all.get(prefix)?)))
    }

    /// The lowest and highest number on a storey, with the preferred prefix or else the commonest.
    fn ends(&self, storey: Storey, preferred: Option<&str>) -> Option<[Number; 2]> {
        let all = self.storeys.get(&storey)?;
        let commonest = || all.iter().rev().max_by_key(|it| it.1.len());
        let (prefix, series) =
            (preferred.and_then(|it| all.get_key_value(it))).or_else(commonest)?;
        let ends = [series.first_key_value()?, series.last_key_value()?];
        Some(ends.map(|(&count, &digits)| Number {
            prefix: prefix.clone(),
            count,
            digits,
        }))
    }
}
