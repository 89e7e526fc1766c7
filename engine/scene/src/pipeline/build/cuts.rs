//! Cuts a described element by whatever it hosts, what cuts it, and what outranks it.

use std::{cell::LazyCell, cmp::Ordering, collections::BTreeSet};

use corbel_kernel::{Aabb, Recipe, tolerance};
use corbel_model::{Id, Relationship};
use glam::DAffine3;

use crate::{ProjectRef, pipeline::Described};

/// Boxes that overlap by less than this only touch, as a wall's does those of the walls above it.
pub(in crate::pipeline) const GRAZE: f64 = tolerance::LENGTH / 4.0;

/// An element's final recipes, one for each part.
pub(in crate::pipeline) struct FinalRecipes {
    pub id: Id,
    pub recipes: Vec<Recipe>,
    pub cut_by: Vec<Id>,
}

impl FinalRecipes {
    pub(in crate::pipeline) fn of(view: ProjectRef<'_>, id: Id) -> Option<Self> {
        let described = view.described(id)?;
        let (parts, voids) = (&described.shape.parts, view.voids(id, described));
        let (voids, cut_by): (Vec<Recipe>, Vec<Id>) = (voids.into_iter().enumerate())
            .map(|(index, (void, cutter))| (void.labelled(format!("cut.{index}")), cutter))
            .unzip();
        let recipes = parts
            .iter()
            .map(|part| part.recipe.clone().minus(voids.iter().cloned()));
        Some(Self {
            id,
            recipes: recipes.collect(),
            cut_by,
        })
    }
}

impl<'w> ProjectRef<'w> {
    /// What `cutter` takes out of what it cuts, and where its own frame lies in that of `target`.
    pub fn void(self, cutter: Id, target: Id) -> Option<(Recipe, DAffine3)> {
        let (cutter, target) = (self.described(cutter)?, self.described(target)?);
        let target_from_cutter = relative(target.world_from_local, cutter.world_from_local);
        Some((cutter.shape.cutting_shape()?, target_from_cutter))
    }

    /// An element's final recipes, one for each part, in its own frame and with all cuts made.
    pub fn recipes(self, element: Id) -> Vec<Recipe> {
        FinalRecipes::of(self, element)
            .map(|finals| finals.recipes)
            .unwrap_or_default()
    }

    /// The elements that cut this one by [passing through](crate::Description::passing_through) it,
    /// in no order.
    #[doc(hidden)]
    pub fn passing_through(self, element: Id) -> impl Iterator<Item = Id> + 'w {
        let passes = move |it: &Described| it.shape.passed().contains(&element);
        (self.neighbours(element)).filter(move |&id| self.described(id).is_some_and(passes))
    }

    /// What is cut from an element, in its frame, and by whom.
    pub(crate) fn voids(self, id: Id, described: &'w Described) -> Vec<(Recipe, Id)> {
        let (parts, frame) = (&described.shape.parts, described.world_from_local);
        let mut cutters = Vec::new();
        if !parts.is_empty() {
            let holders = self
                .holders(id)
                .filter(|(_, relationship)| relationship.cuts_target);
            cutters.extend(
                holders
                    .map(|(holder, _)| holder)
                    .chain(self.passing_through(id))
                    .chain(self.superiors(id, described)),
            );
        }
        let own_box = LazyCell::new(|| {
            let boxes = parts
                .iter()
                .filter_map(|it| it.recipe.bounds_in(DAffine3::IDENTITY));
            boxes.reduce(Aabb::union)
        });
        let mut voids: Vec<(Recipe, Id)> = (cutters.into_iter().filter(|&cutter| cutter != id))
            .filter_map(|cutter| {
                let theirs = self.described(cutter)?;
                let void = theirs.shape.cutting_shape()?;
                let local_from_void = relative(frame, theirs.world_from_local);
                // A wall under the middle of a slab keeps its recipe when the slab's edge moves.
                let part = own_box.and_then(|it| void.part_covering(local_from_void, it));
                let (void, local_from_void) =
                    part.map_or((void, local_from_void), |it| (it, DAffine3::IDENTITY));
                let touches = parts
                    .iter()
                    .any(|it| it.recipe.may_overlap(&void, local_from_void));
                touches.then(|| (void.placed(local_from_void), cutter))
            })
            .collect();
        // Ordering by shape keeps ids out of recipes, so that equal elements share a solid.
        voids.sort_unstable_by_key(|(void, cutter)| (void.key(), *cutter));
        voids.dedup();
        voids
    }

    /// The elements that cut this one.
    pub(crate) fn cutters(self, id: Id) -> BTreeSet<Id> {
        let voids = self.described(id).map(|it| self.voids(id, it));
        voids.into_iter().flatten().map(|it| it.1).collect()
    }

    /// The elements nearby, in the same contest, that outrank this one.
    fn superiors(self, id: Id, described: &'w Described) -> impl Iterator<Item = Id> + 'w {
        let bounds = described.rank.and_then(|_| described.bounds());
        let ranked = bounds.and_then(|bounds| Some((self.rank(id)?, bounds)));
        ranked.into_iter().flat_map(move |(rank, bounds)| {
            let rivals = self.near(bounds.grown(-GRAZE));
            let rivals = rivals.filter(move |&it| it != id);
            rivals.filter(move |&other| {
                let theirs = self.rank(other).filter(|it| it.contest == rank.contest);
                let order =
                    theirs.and_then(|it| (&it.order, other).partial_cmp(&(&rank.order, id)));
                // Cutting the other says that the shared part is this one's.
                let cuts_it = || {
                    self.targets(id, &Relationship::CUTS)
                        .any(|target| target == other)
                };
                order == Some(Ordering::Greater) && !cuts_it()
            })
        })
    }
}

/// `b` in the frame of `a`. Subtracting the origins first keeps it exact far from the model's.
pub(crate) fn relative(world_from_a: DAffine3, world_from_b: DAffine3) -> DAffine3 {
    let a_from_world = world_from_a.matrix3.transpose();
    DAffine3::from_mat3_translation(
        a_from_world * world_from_b.matrix3,
        a_from_world * (world_from_b.translation - world_from_a.translation),
    )
}
