//! The general evaluator in Rust, for any boolean of extrusions and slabs, whichever way they run.
//!
//! The surface of a boolean is made of parts of its operands' faces, so each face is trimmed on its
//! own, in its own plane, by the operands that lie near it:
//!
//! ```text
//!   a face          the sections of its      where the solid is on
//!                   neighbours, laid over    one side of it only
//!   ┌────────┐      ┌───────╱┐               ┌───────╱
//!   │        │  ─►  │ ┌─┐  ╱ │           ─►  │ ┌─┐  ╱
//!   │        │      │ └─┘ ╱  │               │ └─┘ ╱
//!   └────────┘      └────╱───┘               └────╱
//! ```
//!
//! [`trim`] does that, by [`cells`] or an overlay, and [`weld`] joins the parts. [`round`] has flat strips stand in for round
//! faces, and afterwards adds what that leaves out of the volume, the areas and the bounds.
//!
//! Faces are trimmed without regard to each other, so a doubtful decision leaves a gap between two
//! of them. A surface with a gap is declined.

mod cells;
mod neighbours;
mod operand;
mod round;
mod section;
mod trim;
mod weld;

use std::cell::Cell;

use glam::DVec3;

use self::operand::{Operand, Role, Source};
use self::round::{Bulges, RoundFaces};
use self::trim::{Patch, Trimmer};
use crate::mesh::MeshBuilder;
use crate::tolerance::WELD;
use crate::tree::{FaceId, Term};
use crate::{Aabb, Recipe, Solid};

/// Nothing can stop this evaluator from outside, so it leaves to the modeller, which has a time
/// limit, whatever takes more steps than this. A step is about one look at an edge.
const MOST_STEPS: usize = 500_000_000;

/// The steps that an evaluation has left.
struct Budget(Cell<usize>);

impl Budget {
    fn spend(&self, steps: usize) -> Option<()> {
        self.0.set(self.0.get().checked_sub(steps)?);
        Some(())
    }
}

/// The solid of `recipe` under this key, or `None` if this path does not apply or cannot vouch for
/// its result.
pub(crate) fn evaluate(recipe: &Recipe, key: u128) -> Option<Solid> {
    let (root, sources) = Source::all_of(recipe)?;
    let mut roles = vec![None; sources.len()];
    if let Some(bounds) = bounds(&root, &sources) {
        let whole = Role {
            reach: bounds,
            is_cut: false,
        };
        find_roles(&root, &sources, whole, &mut roles);
    }
    let within_reach = sources.iter().zip(roles).enumerate();
    let mut operands = within_reach
        .filter_map(|(leaf, (source, role))| Some(Operand::new(leaf, source, role?)))
        .collect::<Option<Vec<_>>>()?;

    let budget = Budget(MOST_STEPS.into());
    let round_faces = RoundFaces::fit(&mut operands, &budget)?;
    let (points, mut patches) = Trimmer::new(&root, &operands, &budget).trim_all()?;
    let points = weld::weld(&points, &mut patches, &budget)?;
    let bulges = round_faces.measure(&points, &patches)?;
    solid_of(key, &operands, points, &patches, bulges)
}

/// A box around a term's solid, or `None` when there surely is none.
fn bounds(term: &Term, sources: &[Source]) -> Option<Aabb> {
    match term {
        Term::Leaf(leaf) => Some(sources[*leaf].bounds.grown(WELD)),
        Term::Boolean {
            operation,
            operands,
            ..
        } => operation.bounds(operands.iter().map(|it| bounds(it, sources))),
    }
}

/// Gives a role to each leaf of a term that can make a difference, as a hole makes none outside what
/// it is cut from. `role` is that of the term itself.
fn find_roles(term: &Term, sources: &[Source], role: Role, roles: &mut [Option<Role>]) {
    match term {
        Term::Leaf(leaf) => roles[*leaf] = Some(role),
        Term::Boolean {
            operation,
            operands,
            ..
        } => {
            for (index, operand) in operands.iter().enumerate() {
                let is_cut = role.is_cut != operation.cuts(index);
                if let Some(reach) =
                    bounds(operand, sources).and_then(|it| it.intersection(role.reach))
                {
                    find_roles(operand, sources, Role { reach, is_cut }, roles);
                }
            }
        }
    }
}

fn solid_of(
    key: u128,
    operands: &[Operand],
    points: Vec<DVec3>,
    patches: &[Patch],
    bulges: Bulges,
) -> Option<Solid> {
    let mut surface = MeshBuilder::new(points);
    for ((patch, correction), face) in patches.iter().zip(&bulges.patches).zip(0..) {
        surface.add_outlined(FaceId(face), patch.normal, &patch.edges)?;
        surface.enlarge_last(correction.area);
        if let Some([origin, axis]) = correction.axis {
            surface.bend_last(|point| {
                let outward = (point - origin).reject_from(axis).normalize();
                outward * outward.dot(patch.normal).signum()
            });
        }
    }
    let mesh = surface.finish_named(|face, name| {
        let Patch { operand, facet, .. } = patches[face.0 as usize];
        operands[operand].write_face_name(facet, name);
    })?;
    let volume = mesh.volume() + bulges.volume;
    let is_plausible = volume > 0.0 || patches.is_empty();
    is_plausible.then(|| Solid::new(key, volume, mesh, bulges.conics))
}
