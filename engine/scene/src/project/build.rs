//! Cuts each described element by whatever cuts it, and has the kernel build the result.

use std::{cmp::Ordering, mem, sync::Arc, time::Instant};

use corbel_kernel::{GeometryError, Recipe, Solid};
use corbel_model::{Code, Error, Id, Relationship};
use glam::DAffine3;
use rayon::prelude::*;

use super::{Described, GRAIN, ProjectMut, ProjectRef};
use crate::{Body, Diagnostic, Diagnostics, Piece};

/// What one rebuild did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rebuilt {
    /// How many elements were asked to describe themselves again.
    pub described: usize,
    /// The elements whose [`Body`] changed, in id order.
    pub bodies: Vec<Id>,
}

/// An element's final recipes, one for each part.
struct Job<'w> {
    id: Id,
    described: &'w Described,
    recipes: Vec<Recipe>,
    cut_by: Vec<Id>,
}

impl ProjectMut<'_> {
    /// Brings the geometry up to date now, as the next frame would.
    pub fn rebuild(&mut self) -> Rebuilt {
        let started = Instant::now();
        self.describe();
        let mut stale = Vec::from_iter(mem::take(&mut self.state.pending.to_build));
        stale.sort_unstable();
        let view = self.view();
        let jobs = stale
            .into_par_iter()
            .with_min_len(GRAIN)
            .filter_map(|id| view.job(id));
        let jobs: Vec<Job<'_>> = jobs.collect();
        let recipes: Vec<Recipe> = jobs
            .iter()
            .flat_map(|job| job.recipes.iter().cloned())
            .collect();
        let mut solids = self.state.kernel.build_all(&recipes).into_iter();
        let results: Vec<_> = (jobs.into_iter())
            .map(|job| {
                let solids: Vec<_> = solids.by_ref().take(job.recipes.len()).collect();
                (job.id, job.finish(solids))
            })
            .collect();

        let mut bodies = Vec::new();
        for (id, (body, diagnostics)) in results {
            if let Some(entity) = self.view().entity(id) {
                self.set(entity, diagnostics);
                bodies.extend(self.set(entity, body).then_some(id));
            }
        }
        if !bodies.is_empty() {
            self.state.last_rebuild = (bodies.len(), started.elapsed());
        }
        let described = mem::take(&mut self.state.pending.described);
        Rebuilt { described, bodies }
    }
}

impl<'w> ProjectRef<'w> {
    fn job(self, id: Id) -> Option<Job<'w>> {
        let described = self.get::<Described>(id)?;
        let (parts, frame) = (
            &described.description.parts,
            described.description.world_from_local,
        );
        let mut cutters = Vec::new();
        if !parts.is_empty() {
            let holders = self
                .holders(id)
                .filter(|(_, relationship)| relationship.cuts_target);
            cutters.extend(
                holders
                    .map(|(holder, _)| holder)
                    .chain(self.superiors(id, described)),
            );
        }
        let mut voids: Vec<(Recipe, Id)> = (cutters.into_iter().filter(|&cutter| cutter != id))
            .filter_map(|cutter| {
                let description = &self.get::<Described>(cutter)?.description;
                let void = description.cutting_shape()?;
                let local_from_void = relative(frame, description.world_from_local);
                let touches = parts
                    .iter()
                    .any(|it| it.recipe.may_overlap(&void, local_from_void));
                touches.then(|| (void.placed(local_from_void), cutter))
            })
            .collect();
        // Ordering by shape keeps ids out of recipes, so that equal elements share a solid.
        voids.sort_unstable_by_key(|(void, cutter)| (void.key(), *cutter));
        voids.dedup();
        let (voids, cut_by): (Vec<Recipe>, Vec<Id>) = (voids.into_iter().enumerate())
            .map(|(index, (void, cutter))| (void.labelled(format!("cut.{index}")), cutter))
            .unzip();
        let recipes = parts
            .iter()
            .map(|part| part.recipe.clone().minus(voids.iter().cloned()));
        Some(Job {
            id,
            described,
            recipes: recipes.collect(),
            cut_by,
        })
    }

    /// The elements nearby, of the same kind, that outrank this one.
    fn superiors(self, id: Id, described: &'w Described) -> impl Iterator<Item = Id> + 'w {
        let contest = described.rank.as_ref().zip(described.bounds);
        contest.into_iter().flat_map(move |(rank, bounds)| {
            self.near(bounds).filter(move |&other| {
                let theirs = self.get::<Described>(other).and_then(|it| it.rank.as_ref());
                let order = theirs.and_then(|theirs| (theirs, other).partial_cmp(&(rank, id)));
                // Cutting the other says that the shared part is this one's.
                let cuts_it = || {
                    self.targets(id, &Relationship::CUTS)
                        .any(|target| target == other)
                };
                order == Some(Ordering::Greater) && self.kind(other) == self.kind(id) && !cuts_it()
            })
        })
    }
}

/// `b` in the frame of `a`. Subtracting the origins first keeps it exact far from the model's.
fn relative(world_from_a: DAffine3, world_from_b: DAffine3) -> DAffine3 {
    let a_from_world = world_from_a.matrix3.transpose();
    DAffine3::from_mat3_translation(
        a_from_world * world_from_b.matrix3,
        a_from_world * (world_from_b.translation - world_from_a.translation),
    )
}

impl Job<'_> {
    fn finish(
        self,
        solids: Vec<Result<Arc<Solid>, GeometryError>>,
    ) -> (Option<Body>, Option<Diagnostics>) {
        let description = &self.described.description;
        let mut diagnostics = self.described.diagnostics.clone();
        let mut pieces = Vec::with_capacity(solids.len());
        match solids.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(solids) => {
                let built = description
                    .parts
                    .iter()
                    .zip(solids)
                    .filter(|(_, it)| !it.is_empty());
                pieces.extend(built.map(|(part, solid)| Piece {
                    slot: part.slot,
                    material: part.material,
                    default_appearance: part.default_appearance,
                    passable: part.passable,
                    solid,
                }));
                if pieces.is_empty() && !description.parts.is_empty() {
                    let message = "it lies wholly within what cuts or joins it; move or delete it";
                    diagnostics.push(Diagnostic::warning(Error::new(Code::NOTHING_LEFT, message)));
                }
            }
            Err(cause) => {
                let cause = Error::new(Code::GEOMETRY_FAILED, cause.to_string());
                diagnostics.push(Diagnostic::error(cause));
            }
        }
        diagnostics.sort();
        let body = (!pieces.is_empty()).then_some(Body {
            world_from_local: description.world_from_local,
            pieces,
            cut_by: self.cut_by,
        });
        (
            body,
            (!diagnostics.is_empty()).then_some(Diagnostics(diagnostics)),
        )
    }
}
