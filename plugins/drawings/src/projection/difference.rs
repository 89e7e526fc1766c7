//! Where an element's new shape differs from its old one. Only edges there are traced again.
//!
//! ```text
//!   before   ▒▒▒▒   ▒▒▒▒▒▒   ▒▒▒▒▒▒   ▒▒▒▒▒▒   ▒▒▒▒
//!   after    ▒▒▒▒   ▒▒▒▒▒▒▒▒   ▒▒▒▒   ▒▒▒▒▒▒   ▒▒▒▒
//!                   └──────┴─┴────┘
//!                   A window slides, and two piers change.
//! ```

use std::hash::{Hash, Hasher};

use corbel_kernel::Aabb;
use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHasher};

use super::shape::{Edge, Facet, Shape};

/// Each box is searched by itself, so more than this many become one.
const MOST_BOXES: usize = 8;

pub(super) struct Difference {
    /// Boxes around all that hides or adjoins in one of the two shapes, and not in the other.
    pub boxes: Vec<Aabb>,
    /// For each edge of the new shape, the place of the same one in the old.
    pub old_edges: Vec<Option<usize>>,
}

impl Difference {
    /// There is none if the two have nothing in common that is worth finding.
    pub(super) fn between(old: &Shape, new: &Shape) -> Option<Self> {
        old.is_drawn_like(new).then_some(())?;
        let facet_key = |it: &Facet| key(it.corners);
        let facets = unpaired(&old.facets, &new.facets, facet_key, Facet::eq);
        let mut changed = Vec::from_iter(facets.filter_map(|it| Aabb::around(it.corners)));
        for (old, new) in old.surfaces.iter().zip(&new.surfaces) {
            let around = |it: &Vec<DVec2>| Aabb::around(it.iter().map(|it| it.extend(0.0)));
            let loop_key =
                |it: &Vec<DVec2>| key(around(it).into_iter().flat_map(|it| [it.min, it.max]));
            let loops = unpaired(&old.cap.loops, &new.cap.loops, loop_key, |a, b| {
                is_same_loop(a, b)
            });
            changed.extend(loops.filter_map(around));
        }
        Some(Self {
            boxes: merged(changed),
            old_edges: pairs(&old.edges, &new.edges, |it| key(it.ends), Edge::eq),
        })
    }
}

fn key(points: impl IntoIterator<Item = DVec3>) -> u64 {
    let mut hasher = FxHasher::default();
    (points.into_iter()).for_each(|it| it.to_array().map(f64::to_bits).hash(&mut hasher));
    hasher.finish()
}

/// For each new item, the place of an old one that is the same. Of old ones with one key, only the
/// last is found.
fn pairs<T>(
    old: &[T],
    new: &[T],
    key: impl Fn(&T) -> u64,
    is_same: impl Fn(&T, &T) -> bool,
) -> Vec<Option<usize>> {
    let places = FxHashMap::from_iter(old.iter().map(&key).zip(0_usize..));
    let place = |it: &T| (places.get(&key(it)).copied()).filter(|&at| is_same(&old[at], it));
    new.iter().map(place).collect()
}

/// The items of either list that have no [pair](pairs) in the other.
fn unpaired<'a, T>(
    old: &'a [T],
    new: &'a [T],
    key: impl Fn(&T) -> u64,
    is_same: impl Fn(&T, &T) -> bool,
) -> impl Iterator<Item = &'a T> {
    let (places, mut is_kept) = (pairs(old, new, key, is_same), vec![false; old.len()]);
    places.iter().flatten().for_each(|&it| is_kept[it] = true);
    let gone = old.iter().zip(is_kept).filter(|it| !it.1);
    let come = new.iter().zip(places).filter(|it| it.1.is_none());
    gone.map(|it| it.0).chain(come.map(|it| it.0))
}

/// They may start at different corners.
fn is_same_loop(a: &[DVec2], b: &[DVec2]) -> bool {
    let start = b.iter().position(|it| Some(it) == a.first());
    start.is_some_and(|start| a.iter().eq(b[start..].iter().chain(&b[..start])))
}

/// A few boxes that hold all of these.
fn merged(boxes: Vec<Aabb>) -> Vec<Aabb> {
    let mut few: Vec<Aabb> = Vec::new();
    for next in boxes {
        let touching = few.extract_if(.., |it| it.intersects(&next));
        let joined = touching.fold(next, Aabb::union);
        few.push(joined);
        if few.len() > MOST_BOXES {
            few = vec![few.into_iter().fold(joined, Aabb::union)];
        }
    }
    few
}
