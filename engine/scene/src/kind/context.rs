use std::{any::Any, sync::Arc};

use corbel_kernel::Aabb;
use corbel_model::{Code, Error, Id, Result, Schemas};
use rustc_hash::FxHashMap;

use super::{Catalogued, Contract, Link, Named, Snapshot};
use crate::{ProjectRef, element::contract_of};

/// What an [`Element`](crate::Element) can see of its project: other elements' contracts.
#[derive(Clone, Copy)]
pub struct Context<'w> {
    project: ProjectRef<'w>,
    id: Id,
}

impl<'w> Context<'w> {
    pub(crate) fn new(project: ProjectRef<'w>, id: Id) -> Self {
        Self { project, id }
    }

    /// The id of the element that is being asked.
    pub fn id(self) -> Id {
        self.id
    }

    pub(crate) fn project(self) -> ProjectRef<'w> {
        self.project
    }

    /// The contract at the other end of a link.
    pub fn get<T: Contract>(self, link: Link<T>) -> Result<&'w T> {
        self.project.get(link.id()).ok_or_else(|| {
            let (kind, id) = (T::KIND, link.id());
            let message = format!("its {kind} {id} is missing or unreadable; choose another");
            Error::new(Code::MISSING_REFERENCE, message)
        })
    }

    /// The kinds that the program knows.
    pub fn schemas(self) -> &'w Schemas {
        self.project.schemas()
    }

    /// What a plugin has supplied under a name.
    pub fn named<T: Catalogued>(self, name: &Named<T>) -> Result<&'w T> {
        self.project.registry().catalogues.get(name)
    }

    /// The other elements of kind `T` whose [reach](crate::Element::reach) meets `within`, which
    /// must lie inside this element's own. They come in id order, which is random: no shape may
    /// depend on it.
    pub fn neighbours<T: Contract>(self, within: Aabb) -> Vec<(Link<T>, &'w T)> {
        self.few_neighbours(within, usize::MAX).unwrap_or_default()
    }

    /// The same, unless they are more than `most`.
    #[doc(hidden)]
    pub fn few_neighbours<T: Contract>(
        self,
        within: Aabb,
        most: usize,
    ) -> Option<Vec<(Link<T>, &'w T)>> {
        let all =
            (self.others(within)).filter_map(|id| Some((Link::new(id), self.project.get(id)?)));
        let mut found = Vec::from_iter(all.take(most.saturating_add(1)));
        found.sort_unstable_by_key(|(link, _)| link.id());
        (found.len() <= most).then_some(found)
    }

    /// Whether more than `most` others have a reach that meets `within`. Unlike
    /// [`neighbours`](Self::neighbours), it takes no longer where thousands do.
    pub fn is_crowded(self, within: Aabb, most: usize) -> bool {
        self.others(within).nth(most).is_some()
    }

    /// What `work` gives, which many others ask of this element. It is kept under its type until
    /// any element changes. It may read contracts, those of neighbours too, but no descriptions.
    #[doc(hidden)]
    pub fn memoised<T: Any + Send + Sync>(self, work: impl FnOnce() -> T) -> Arc<T> {
        match self.project.memo() {
            Some(memo) => memo.get_or(self.id, work),
            None => Arc::new(work()),
        }
    }

    pub(super) fn others(self, within: Aabb) -> impl Iterator<Item = Id> + 'w {
        (self.project.reaching(within)).filter(move |&id| id != self.id)
    }
}

/// The elements that a command has just changed, as they were before.
#[derive(Default)]
pub struct Changes {
    pub(crate) before: FxHashMap<Id, Option<Snapshot>>,
    pub(crate) nearby: Nearby,
}

/// For each element, the changed ones that were its neighbours. A change to a type can make
/// millions of such pairs, so each is two small numbers.
#[derive(Default)]
pub(crate) struct Nearby {
    /// In id order.
    pub changed: Vec<Id>,
    /// The index of an element's entity, and a place in `changed`. In order.
    pub pairs: Vec<(u32, u32)>,
}

impl Changes {
    /// An element's contract before the change. There is none if it is new or did not change.
    pub fn before<T: Contract>(&self, element: Id) -> Option<&T> {
        contract_of(self.before.get(&element)?.as_deref()?)
    }

    /// The elements that were [neighbours](Context::neighbours) of the one that is being asked, and
    /// that have changed or been resized by their types. They come in id order.
    pub fn nearby(&self, cx: Context<'_>) -> impl Iterator<Item = Id> + use<'_> {
        let Nearby { changed, pairs } = &self.nearby;
        let own = cx.project.entity(cx.id).map(|entity| entity.index_u32());
        let from = pairs.partition_point(|pair| Some(pair.0) < own);
        let found = pairs[from..].iter().take_while(move |it| Some(it.0) == own);
        found.map(|pair| changed[pair.1 as usize])
    }
}
