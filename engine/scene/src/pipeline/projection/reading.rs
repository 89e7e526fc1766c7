//! Checks one record against its schema, and has its kind read it.

use std::sync::Arc;

use arcstr::ArcStr;
use corbel_model::{Id, Record, Result, Schema};

use crate::{Identity, Instance, ProjectRef, index::Edge, kind::KindIndex};

/// All that an element's entity gets from its record.
pub(in crate::pipeline) struct Reading {
    pub identity: Identity,
    pub instance: Result<(KindIndex, Box<dyn Instance>)>,
    pub edges: Arc<[Edge]>,
}

impl Reading {
    /// Reads an element from wherever its record is, if it has one.
    pub(in crate::pipeline) fn of(view: ProjectRef<'_>, id: Id) -> Option<Self> {
        let projection = &view.pipeline().projection;
        let mut identity = Identity {
            project: view.state.entity,
            id,
            kind: arcstr::literal!("element"),
            mark: None,
            name: None,
        };
        let mut edges = Vec::new();
        let instance = view.current_record(id)?.and_then(|mut record| {
            let name = record.params.get(Schema::NAME).and_then(|it| it.as_str());
            identity.name = name.map(ArcStr::from);
            identity.mark = record.mark.take().map(ArcStr::from);
            identity.kind = projection.names.shared_kind(&record.kind);
            match view.member(id).and_then(|it| it.fault.clone()) {
                Some(fault) => Err(fault),
                None => read(view, record, &mut edges),
            }
        });
        edges.sort_unstable_by_key(|edge| (edge.target, edge.reference.relationship.name));
        edges.dedup();
        let hint = (edges.iter()).fold(0, |sum, it| sum ^ it.target.as_u128());
        Some(Self {
            identity,
            instance,
            edges: projection.edges.share(hint, edges),
        })
    }
}

/// Adds the record's links to `edges`, as far as it is readable.
fn read(
    view: ProjectRef<'_>,
    mut record: Record,
    edges: &mut Vec<Edge>,
) -> Result<(KindIndex, Box<dyn Instance>)> {
    let registry = view.registry();
    let schema = registry.schemas.of(&record)?;
    let index = registry.index_of(&record.kind)?;
    // Another program may have written anything, so stored values are checked like typed ones.
    schema.conform(&mut record.params, &mut |&reference, target| {
        edges.push(Edge {
            target: target.parse()?,
            reference: registry.lasting(index, reference),
        });
        Ok(())
    })?;
    Ok((index, registry[index].kind.read(&record.params)?))
}
