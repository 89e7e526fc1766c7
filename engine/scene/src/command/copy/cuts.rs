//! Gives copies the cuts that their originals have with elements that are not copied.
//!
//! ```text
//!   L2  ━━━━┓    ┏━━━━   the copy of f1
//!            ╱ s1        s1 is to the copy what s0 is to f1, so it is made to cut it
//!   L1  ━━━━┓    ┏━━━━   f1
//!            ╱ s0        s0 cuts f1
//! ```
//!
//! It works the same way round for a copy of the cutter.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::{Aabb, tolerance};
use corbel_model::{Id, Relationship, Result};
use glam::DVec3;

use crate::{ProjectRef, Storey, command::draft::Draft};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    cutter: Id,
    target: Id,
}

/// The search for what is to a copy as `partner` is to its original.
struct Search<'a> {
    project: ProjectRef<'a>,
    storeys: &'a [Storey],
    /// How many levels above its original the copy is.
    steps: isize,
    original: Id,
    copy: Id,
    partner: Id,
    /// Whether the original cuts its partner, and not the other way round.
    is_cutter: bool,
}

impl Draft<'_, '_> {
    /// `copies` has the copy of each original, and `steps` is how many levels higher they are.
    pub(super) fn carry_cuts(&mut self, copies: &BTreeMap<Id, Id>, steps: isize) -> Result<()> {
        let (mut tried, mut warnings) = (BTreeSet::new(), self.view().features_left(copies));
        // A copied floor can give its original's stair a cut, which the stair's copy then needs too.
        for _ in 0..2 {
            let cuts = &self.view().cuts_leaving(copies) - &tried;
            if cuts.is_empty() {
                break;
            }
            (self.project).describe_with_sources(cuts.iter().flat_map(|it| [it.cutter, it.target]));
            let (project, mut carried) = (self.view(), BTreeMap::<Id, Vec<String>>::new());
            let storeys = project.storeys();
            for &Cut { cutter, target } in &cuts {
                let is_cutter = copies.contains_key(&cutter);
                let (original, partner) = match is_cutter {
                    true => (cutter, target),
                    false => (target, cutter),
                };
                let search = Search {
                    project,
                    storeys: &storeys,
                    steps,
                    original,
                    copy: copies[&original],
                    partner,
                    is_cutter,
                };
                let found = search.run();
                if tried.is_empty() && found.as_ref().is_some_and(Vec::is_empty) {
                    warnings.push(search.miss());
                }
                for cut in found.into_iter().flatten() {
                    let targets = carried.entry(cut.cutter).or_default();
                    targets.push(cut.target.to_string());
                }
            }
            for (cutter, targets) in carried {
                self.cut(&cutter.to_string(), &targets, true)?;
            }
            tried.extend(cuts);
        }
        self.warnings.extend(warnings);
        Ok(())
    }
}

impl ProjectRef<'_> {
    /// The cuts between an element that is copied and one that is not.
    fn cuts_leaving(self, copies: &BTreeMap<Id, Id>) -> BTreeSet<Cut> {
        let each = copies
            .keys()
            .filter(|&&id| self.contains(id))
            .flat_map(|&id| {
                let made = (self.targets(id, &Relationship::CUTS)).map(move |target| (id, target));
                let cutters = self.holders(id).filter(|it| *it.1 == Relationship::CUTS);
                made.chain(cutters.map(move |(cutter, _)| (cutter, id)))
            });
        each.filter(|(cutter, target)| copies.contains_key(cutter) != copies.contains_key(target))
            .map(|(cutter, target)| Cut { cutter, target })
            .collect()
    }

    /// A warning for each element that is copied without a feature that reshapes it.
    fn features_left(self, copies: &BTreeMap<Id, Id>) -> Vec<String> {
        let each = copies.keys().flat_map(|&id| {
            let features = (self.holders(id))
                .filter(|(feature, how)| how.consumes_target && !copies.contains_key(feature));
            features.map(move |(feature, _)| {
                let [own, feature] = [id, feature].map(|it| self.label(it));
                format!("the copy of {own} lacks {feature}; copy that instead, to have both")
            })
        });
        each.collect()
    }

    fn is_made(self, cut: Cut) -> bool {
        let mut targets = self.targets(cut.cutter, &Relationship::CUTS);
        targets.any(|it| it == cut.target)
    }

    fn takes_anything(self, Cut { cutter, target }: Cut) -> bool {
        self.void(cutter, target).is_some_and(|(void, frame)| {
            self.parts(target).any(|it| it.0.may_overlap(&void, frame))
        })
    }

    /// The box of what an element would cut from others.
    fn cutting_bounds(self, id: Id) -> Option<Aabb> {
        let described = self.described(id)?;
        (described.shape.cutting_shape()?).bounds_in(described.world_from_local)
    }
}

impl Search<'_> {
    /// The cuts that the copy is to have, or nothing if its original's takes nothing away.
    fn run(&self) -> Option<Vec<Cut>> {
        let (project, cut) = (self.project, self.cut(self.original, self.partner));
        project.takes_anything(cut).then_some(())?;
        let origin = |id| Some(project.described(id)?.world_from_local.translation);
        let shift = origin(self.copy)? - origin(self.original)?;
        let hole = shared(
            project.cutting_bounds(cut.cutter)?,
            project.bounds(cut.target)?,
        );
        let hole = moved(hole, shift);
        // Storeys differ in height, so all the height of the two is searched.
        let both =
            moved(project.bounds(self.partner)?, shift).union(project.cutting_bounds(self.copy)?);
        let column = Aabb {
            min: hole.min.with_z(both.min.z),
            max: hole.max.with_z(both.max.z),
        };
        let mut found = Vec::from_iter(project.near(column).filter(|&id| self.fits(id, hole)));
        let wanted = moved(self.bounds_on_level(self.partner)?, shift.with_z(0.0));
        let unlikeness = |&id: &Id| {
            let distance = self.bounds_on_level(id).map_or(f64::MAX, |it| {
                ((it.min - wanted.min).abs() + (it.max - wanted.max).abs()).element_sum()
            });
            let is_other_type = self.type_of(id) != self.type_of(self.partner);
            // The bits of positive numbers are in their order.
            (
                !self.is_on_matching_level(id),
                is_other_type,
                distance.to_bits(),
                id,
            )
        };
        let best = found.iter().copied().min_by_key(unlikeness);
        // A floor that is one slab below may be several here.
        found.retain(|&id| {
            best.is_some_and(|it| it == id || self.is_cutter && self.are_peers(it, id))
        });
        Some(
            found
                .into_iter()
                .map(|id| self.cut(self.copy, id))
                .collect(),
        )
    }

    /// What to say if nothing is found.
    fn miss(&self) -> String {
        let [own, partner] = [self.original, self.partner].map(|it| self.project.label(it));
        let relation = if self.is_cutter { "cuts" } else { "is cut by" };
        format!(
            "{own} {relation} {partner}, but nothing like that stands at its copy, which has no \
             such cut; copy that too, or use `cut`"
        )
    }

    fn cut(&self, own: Id, other: Id) -> Cut {
        let (cutter, target) = if self.is_cutter {
            (own, other)
        } else {
            (other, own)
        };
        Cut { cutter, target }
    }

    /// Whether an element could be the copy's partner, where the original's hole would be.
    fn fits(&self, id: Id, hole: Aabb) -> bool {
        let (project, cut) = (self.project, self.cut(self.copy, id));
        let kind = |id| project.kind(project.original(id));
        let is_in_place = |bounds: Aabb| {
            let overlap = shared(bounds, hole)
                .size()
                .cmpgt(DVec3::splat(tolerance::LENGTH));
            overlap.x
                && overlap.y
                && (overlap.z || id == self.partner || self.is_on_matching_level(id))
        };
        let is_spared = |cut: Cut| project.takes_anything(cut) && !project.is_made(cut);
        let reversed = Cut {
            cutter: cut.target,
            target: cut.cutter,
        };
        id != self.copy
            && kind(id) == kind(self.partner)
            && project.cutting_bounds(id).is_some_and(is_in_place)
            && project.takes_anything(cut)
            && (id == self.partner || self.steps != 0 || !is_spared(self.cut(self.original, id)))
            && !project.is_made(reversed)
            && project.generator_of(cut.cutter).is_none()
            && !(project.with_ingredients([cut.cutter].into())).contains(&cut.target)
    }

    fn type_of(&self, id: Id) -> Option<Id> {
        (self.project).target(self.project.original(id), &Relationship::INSTANCE_OF)
    }

    fn storey(&self, id: Id) -> Option<usize> {
        let level = self.project.level_of(id)?;
        self.storeys.iter().position(|it| it.id == level)
    }

    fn is_on_matching_level(&self, id: Id) -> bool {
        let wanted = (self.storey(self.partner)).and_then(|it| it.checked_add_signed(self.steps));
        wanted.is_some() && self.storey(id) == wanted
    }

    /// An element's box, with heights measured from its level.
    fn bounds_on_level(&self, id: Id) -> Option<Aabb> {
        let elevation = self.storey(id).map_or(0.0, |it| self.storeys[it].elevation);
        Some(moved(self.project.bounds(id)?, DVec3::NEG_Z * elevation))
    }

    /// Whether two elements are of one type, and at the same height.
    fn are_peers(&self, a: Id, b: Id) -> bool {
        let (project, is_level) = (self.project, |a: DVec3, b: DVec3| {
            (a.z - b.z).abs() <= tolerance::JOIN
        });
        self.type_of(a)
            .is_some_and(|it| self.type_of(b) == Some(it))
            && (project.bounds(a).zip(project.bounds(b)))
                .is_some_and(|(a, b)| is_level(a.min, b.min) && is_level(a.max, b.max))
    }
}

/// What two boxes share. Along an axis on which they are apart, its size is negative.
fn shared(a: Aabb, b: Aabb) -> Aabb {
    Aabb {
        min: a.min.max(b.min),
        max: a.max.min(b.max),
    }
}

fn moved(Aabb { min, max }: Aabb, by: DVec3) -> Aabb {
    Aabb {
        min: min + by,
        max: max + by,
    }
}
