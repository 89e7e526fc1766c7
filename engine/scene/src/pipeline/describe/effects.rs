//! What one element's new description means for the others.

use corbel_kernel::Aabb;
use corbel_model::Id;

use super::Described;
use crate::{ProjectRef, index, pipeline::build::GRAZE};

pub(super) struct Effects {
    /// To be built again: the element, what it cuts, and its rivals.
    pub reshaped: Vec<Id>,
    /// To be described again: what is made of those, and what goes to another level with it.
    pub features: Vec<Id>,
    /// To be described again: those that have looked where it was or is.
    pub surveyors: Vec<Id>,
}

impl Effects {
    pub(super) fn of(
        view: ProjectRef<'_>,
        id: Id,
        old: Option<&Described>,
        new: Option<&Described>,
    ) -> Self {
        let cuts = (view.edges(id).iter()).filter(|it| it.reference.relationship.cuts_target);
        let mut reshaped = Vec::from_iter(cuts.map(|edge| edge.target).chain([id]));
        reshaped.extend(old.into_iter().chain(new).flat_map(|it| it.shape.passed()));
        reshaped.extend(rivals(view, old.into_iter().chain(new)));
        let mut features = Vec::from_iter(reshaped.iter().flat_map(|&it| view.readers_of(it)));
        if old
            .zip(new)
            .is_some_and(|(old, new)| old.level != new.level)
        {
            features.extend(view.taking_level_from(id));
        }
        let mut surveyors = surveyors(view, old, new);
        if view.pipeline().propagation.has_fitting(id) {
            surveyors.retain(|&it| !view.ignores_fittings(it));
        }
        if let Some(change) = SlabChange::of(view, id, old, new) {
            surveyors.retain(|&it| !change.passes_by(view, it));
        }
        Self {
            reshaped,
            features,
            surveyors,
        }
    }
}

/// A change to a [level slab](crate::facet::LevelSlab), which may leave most of it as it was.
struct SlabChange<'a> {
    /// The old one and the new.
    descriptions: [&'a Described; 2],
    /// What looks into one of these sees the slab's whole solid.
    wells: Vec<Aabb>,
}

impl<'a> SlabChange<'a> {
    fn of(
        view: ProjectRef<'_>,
        id: Id,
        old: Option<&'a Described>,
        new: Option<&'a Described>,
    ) -> Option<Self> {
        Some(Self {
            descriptions: [old?, new?],
            wells: view.is_level_slab(id).then(|| view.wells_in(id))??,
        })
    }

    /// Whether the slab is the same wherever a surveyor has looked.
    fn passes_by(&self, view: ProjectRef<'_>, surveyor: Id) -> bool {
        let is_same = |&within: &Aabb| {
            let [old, new] = self.descriptions.map(|it| match &it.shape.parts[..] {
                [only] => only.recipe.part_covering(it.world_from_local, within),
                _ => None,
            });
            old.is_some() && old == new && !self.wells.iter().any(|it| it.intersects(&within))
        };
        view.ignores_fittings(surveyor)
            && (view.described(surveyor)).is_some_and(|it| it.shape.watched().iter().all(is_same))
    }
}

/// The ranked elements that may overlap one with these descriptions. Any that are not in the index
/// yet have changed themselves.
fn rivals<'a>(
    view: ProjectRef<'a>,
    descriptions: impl Iterator<Item = &'a Described>,
) -> impl Iterator<Item = Id> {
    let ranked = descriptions.filter(|it| it.rank.is_some());
    // Passing over the known here, on every core, spares the one thread that takes in the effects.
    let known = &view.pipeline().descriptions.reshaped;
    index::covering(ranked.filter_map(Described::bounds))
        // With half the margin, no rounding hides a rival that finds this one.
        .flat_map(move |bounds| view.near(bounds.grown(-GRAZE / 2.0)))
        .filter(move |id| !known.contains(id) || view.readers_of(*id).next().is_some())
        .filter(move |&id| view.described(id).is_some_and(|it| it.rank.is_some()))
}

/// The surveyors that have looked where an element was or now is. What is intangible they ignore.
pub(super) fn surveyors(
    view: ProjectRef<'_>,
    old: Option<&Described>,
    new: Option<&Described>,
) -> Vec<Id> {
    if view.pipeline().descriptions.watch_count() == 0 {
        return Vec::new();
    }
    let seen = (old.into_iter().chain(new)).filter(|it| it.shape.intangible().is_none());
    // A stair's well and the floor that a feature replaces may both reach beyond its own box.
    let extent = |it: &Described| {
        let replaced = it.shape.replaces().and_then(|id| view.bounds(id));
        let boxes = [it.bounds(), it.void_bounds(), replaced];
        boxes.into_iter().flatten().reduce(Aabb::union)
    };
    let around = index::covering(seen.filter_map(extent));
    around.flat_map(|it| view.surveying(it)).collect()
}

impl ProjectRef<'_> {
    /// The surveyors that have looked where an element was when it was last described.
    pub(in crate::pipeline) fn last_surveyors(self, id: Id) -> Vec<Id> {
        surveyors(self, self.last_described(id), None)
    }
}
