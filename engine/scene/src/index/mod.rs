//! Ways to find elements without looking at them all. These are plain data structures: each is
//! owned and kept current by one stage of the [pipeline](crate::pipeline).

mod envelope;
mod forest;
mod links;
mod names;
mod order;
mod readers;
mod snaps;
mod spatial;

use std::mem;

use corbel_model::Id;
pub(crate) use links::{Edge, Links};
pub(crate) use names::Names;
pub(crate) use order::z_order;
pub(crate) use readers::Readers;
use rustc_hash::FxHashSet;
pub use snaps::PlanSnap;
pub(crate) use snaps::{PartialSnaps, SnapEntry, SnapIndex};
pub(crate) use spatial::{SpatialIndex, covering, is_indexable};

/// Adds one set to another, at the cost of the smaller.
pub(crate) fn absorb(set: &mut FxHashSet<Id>, mut more: FxHashSet<Id>) {
    if more.len() > set.len() {
        mem::swap(set, &mut more);
    }
    set.extend(more);
}
