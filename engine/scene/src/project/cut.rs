//! Cuts a described element by whatever cuts it, and makes a body of the solids.

use std::cmp::Ordering;

use corbel_kernel::{Recipe, tolerance};
use corbel_model::{Code, Error, Id, Relationship};
use glam::DAffine3;

use super::{Described, ProjectRef, references::failure, workshop::Built};
use crate::{Body, Diagnostic, Diagnostics, Piece, Pieces, pool::Pool};

/// Boxes that overlap by less than this only touch, as a wall's does those of the walls above it.
pub(super) const GRAZE: f64 = tolerance::LENGTH / 4.0;

/// An element's final recipes, one for each part.
pub(super) struct Job {
    pub id: Id,
    pub recipes: Vec<Recipe>,
    cut_by: Vec<Id>,
}

impl<'w> ProjectRef<'w> {
    /// What `cutter` takes out of what it cuts, and where its own frame lies in that of `target`.
    pub fn void(self, cutter: Id, target: Id) -> Option<(Recipe, DAffine3)> {
        let (cutter, target) = (self.described(cutter)?, self.described(target)?);
        let target_from_cutter = relative(
            target.frame.world_from_local(),
            cutter.frame.world_from_local(),
        );
        Some((cutter.shape.cutting_shape()?, target_from_cutter))
    }

    /// An element's final recipes, one for each part, in its own frame and with all cuts made.
    pub fn recipes(self, element: Id) -> Vec<Recipe> {
        self.job(element).map(|job| job.recipes).unwrap_or_default()
    }

    /// The elements that cut this one by [passing through](crate::Description::passing_through) it,
    /// in no order.
    #[doc(hidden)]
    pub fn passing_through(self, element: Id) -> impl Iterator<Item = Id> + 'w {
        let passes = move |it: &Described| it.shape.passed().contains(&element);
        (self.neighbours(element)).filter(move |&id| self.described(id).is_some_and(passes))
    }

    /// What is cut from an element, in its frame, and by whom.
    pub(super) fn voids(self, id: Id, described: &'w Described) -> Vec<(Recipe, Id)> {
        let (parts, frame) = (&described.shape.parts, described.frame.world_from_local());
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
        let mut voids: Vec<(Recipe, Id)> = (cutters.into_iter().filter(|&cutter| cutter != id))
            .filter_map(|cutter| {
                let theirs = self.described(cutter)?;
                let void = theirs.shape.cutting_shape()?;
                let local_from_void = relative(frame, theirs.frame.world_from_local());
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

    pub(super) fn job(self, id: Id) -> Option<Job> {
        let described = self.described(id)?;
        let (parts, voids) = (&described.shape.parts, self.voids(id, described));
        let (voids, cut_by): (Vec<Recipe>, Vec<Id>) = (voids.into_iter().enumerate())
            .map(|(index, (void, cutter))| (void.labelled(format!("cut.{index}")), cutter))
            .unzip();
        let recipes = parts
            .iter()
            .map(|part| part.recipe.clone().minus(voids.iter().cloned()));
        Some(Job {
            id,
            recipes: recipes.collect(),
            cut_by,
        })
    }

    /// The elements nearby, of the same kind, that outrank this one.
    fn superiors(self, id: Id, described: &'w Described) -> impl Iterator<Item = Id> + 'w {
        let bounds = described.rank.and_then(|_| described.bounds());
        let contest = bounds.and_then(|bounds| Some((self.rank(id)?, bounds)));
        contest.into_iter().flat_map(move |(rank, bounds)| {
            let kind = self.kind(id);
            let rivals = self.near(bounds.grown(-GRAZE));
            let rivals = rivals.filter(move |&it| it != id && self.kind(it) == kind);
            rivals.filter(move |&other| {
                let theirs = self.rank(other);
                let order = theirs.and_then(|theirs| (&theirs, other).partial_cmp(&(&rank, id)));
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

impl Job {
    pub(super) fn finish(
        self,
        described: &Described,
        solids: Vec<Built>,
        pool: &Pool<[Piece]>,
    ) -> (Option<Body>, Option<Diagnostics>) {
        let mut diagnostics = described.shape.diagnostics.clone();
        let mut pieces = Vec::with_capacity(solids.len());
        match solids.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(solids) => {
                let built = described
                    .shape
                    .parts
                    .iter()
                    .zip(solids)
                    .zip(0..)
                    .filter(|((_, it), _)| !it.is_empty());
                pieces.extend(built.map(|((part, solid), index)| Piece {
                    part: index,
                    slot: part.slot,
                    material: part.material,
                    default_appearance: part.default_appearance,
                    passable: part.passable,
                    solid,
                }));
                if pieces.is_empty() && !described.shape.parts.is_empty() {
                    let message = "it lies wholly within what cuts or joins it; move or delete it";
                    diagnostics.push(Diagnostic::warning(Error::new(Code::NOTHING_LEFT, message)));
                }
            }
            Err(cause) => {
                diagnostics.push(Diagnostic::error(failure(self.id, &cause)));
            }
        }
        diagnostics.sort();
        let hint = (pieces.first()).map(|piece| (piece.solid.key(), piece.material));
        let body = hint.map(|hint| Body {
            world_from_local: described.frame.world_from_local(),
            pieces: Pieces(pool.share(hint, pieces)),
            cut_by: self.cut_by.into(),
        });
        (
            body,
            (!diagnostics.is_empty()).then_some(Diagnostics(diagnostics)),
        )
    }
}
