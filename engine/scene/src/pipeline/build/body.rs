//! Makes a body of an element's solids, and hides the bodies that features consume.

use bevy_ecs::prelude::*;
use corbel_model::{Code, Error, Id};

use super::{Built, FinalRecipes};
use crate::{
    Body, Diagnostic, Diagnostics, Part, Piece, Pieces, ProjectMut, ProjectRef,
    pipeline::Described, project::failure,
};

/// The body of an element that a feature stands in for.
#[derive(Component, Clone, Debug, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub(crate) struct Consumed(pub Body);

/// Notes in `changed` each element whose shown body changes.
pub(super) fn install(
    project: &mut ProjectMut<'_>,
    finals: FinalRecipes,
    solids: Vec<Built>,
    changed: &mut Vec<Id>,
) {
    let (view, id) = (project.view(), finals.id);
    if let Some((entity, described)) = view.entity(id).zip(view.described(id)) {
        let (body, diagnostics) = assemble(view, finals, described, solids);
        project.set(entity, diagnostics);
        set_body(project, id, body, changed);
    }
}

/// What comes of an element's final recipes, given a solid for each.
pub(in crate::pipeline) fn assemble(
    view: ProjectRef<'_>,
    finals: FinalRecipes,
    described: &Described,
    solids: Vec<Built>,
) -> (Option<Body>, Option<Diagnostics>) {
    let (parts, mut diagnostics) = (&described.shape.parts, described.shape.diagnostics.clone());
    let mut pieces = Vec::with_capacity(solids.len());
    match solids.into_iter().collect::<Result<Vec<_>, _>>() {
        Ok(solids) => {
            let piece = |((part, solid), index): ((&Part, _), u32)| Piece {
                part: index,
                slot: part.slot,
                material: part.material,
                default_appearance: part.default_appearance,
                passable: part.passable,
                solid,
            };
            let all = parts.iter().zip(solids).zip(0..).map(piece);
            pieces.extend(all.filter(|it| !it.solid.is_empty()));
            if pieces.is_empty() && !parts.is_empty() {
                let message = "it lies wholly within what cuts or joins it; move or delete it";
                diagnostics.push(Diagnostic::warning(Error::new(Code::NOTHING_LEFT, message)));
            }
        }
        Err(cause) => diagnostics.push(Diagnostic::error(failure(finals.id, &cause))),
    }
    diagnostics.sort();
    let hint = (pieces.first()).map(|piece| (piece.solid.key(), piece.material));
    let body = hint.map(|hint| Body {
        world_from_local: described.world_from_local,
        pieces: Pieces(view.pipeline().solids.pieces.share(hint, pieces)),
        cut_by: finals.cut_by.into(),
    });
    let diagnostics = (!diagnostics.is_empty()).then_some(Diagnostics(diagnostics));
    (body, diagnostics)
}

/// Gives an element its body, shown or consumed. If it is a feature that has gained or lost its
/// solid, what it consumes is hidden or shown.
fn set_body(project: &mut ProjectMut<'_>, id: Id, body: Option<Body>, changed: &mut Vec<Id>) {
    let view = project.view();
    let Some(entity) = view.entity(id) else {
        return;
    };
    let (shown, consumed) = shown_or_consumed(view, id, body);
    let edges = (view.edges(id).iter()).filter(|it| it.reference.relationship.consumes_target);
    let operands = Vec::from_iter(edges.map(|it| it.target));
    let had_solid = !operands.is_empty() && view.solid(id).is_some();
    project.set(entity, consumed);
    changed.extend(project.set(entity, shown).then_some(id));
    if !operands.is_empty() && had_solid != project.view().solid(id).is_some() {
        for operand in operands {
            let body = project.view().solid(operand).cloned();
            set_body(project, operand, body, changed);
        }
    }
}

/// A feature that cannot be built leaves its operands in sight, to be mended by.
pub(in crate::pipeline) fn shown_or_consumed(
    view: ProjectRef<'_>,
    id: Id,
    body: Option<Body>,
) -> (Option<Body>, Option<Consumed>) {
    let is_consumed = view.consumers_of(id).any(|by| view.solid(by).is_some());
    match is_consumed {
        true => (None, body.map(Consumed)),
        false => (body, None),
    }
}
