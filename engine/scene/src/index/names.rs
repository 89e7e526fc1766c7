//! Elements by mark and by kind.

use std::collections::{BTreeMap, BTreeSet};

use arcstr::ArcStr;
use corbel_model::Id;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Identity;

/// No entry is empty.
#[derive(Default)]
pub(crate) struct Names {
    /// A merge can give one mark several holders. They are in id order.
    marks: FxHashMap<ArcStr, SmallVec<[Id; 1]>>,
    kinds: BTreeMap<ArcStr, BTreeSet<Id>>,
}

impl Names {
    /// Returns all that have the element's mark, itself among them.
    pub(crate) fn add(&mut self, Identity { id, kind, mark, .. }: &Identity) -> &[Id] {
        match self.kinds.get_mut(kind) {
            Some(members) => _ = members.insert(*id),
            None => _ = self.kinds.insert(kind.clone(), [*id].into()),
        }
        let Some(mark) = mark else { return &[] };
        let holders = self.marks.entry(mark.clone()).or_default();
        holders.insert(holders.partition_point(|other| other < id), *id);
        holders
    }

    pub(crate) fn remove(&mut self, Identity { id, kind, mark, .. }: &Identity) {
        if let Some(members) = self.kinds.get_mut(kind) {
            members.remove(id);
            if members.is_empty() {
                self.kinds.remove(kind);
            }
        }
        if let Some(mark) = mark
            && let Some(holders) = self.marks.get_mut(mark)
        {
            holders.retain(|holder| holder != id);
            if holders.is_empty() {
                self.marks.remove(mark);
            }
        }
    }

    pub(crate) fn marked(&self, mark: &str) -> &[Id] {
        self.marks.get(mark).map_or(&[], |holders| holders)
    }

    /// Each mark with its holders, in no order.
    pub(crate) fn marks(&self) -> impl ExactSizeIterator<Item = (&str, &[Id])> {
        self.marks.iter().map(|(mark, ids)| (&**mark, &**ids))
    }

    pub(crate) fn kinds(&self) -> &BTreeMap<ArcStr, BTreeSet<Id>> {
        &self.kinds
    }

    /// A kind's name, as text that its elements share.
    pub(crate) fn shared_kind(&self, kind: &str) -> ArcStr {
        let known = self.kinds.get_key_value(kind);
        known.map_or_else(|| kind.into(), |(shared, _)| shared.clone())
    }
}
