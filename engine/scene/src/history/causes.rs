//! The elements upstream of an element. They follow from the document alone, and not from its log,
//! so that equal documents give equal diagnostics.

use std::collections::{BTreeSet, VecDeque};

use corbel_model::{Id, OnChange, Relationship};
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::{Identity, ProjectRef, facet};

/// One link of the chain that leads from an element back to all that it depends on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The element.
    pub id: Id,
    /// The name of its kind, unless it is missing.
    pub kind: Option<String>,
    /// Its short name.
    pub mark: Option<String>,
    /// What people call it: `wall w1`.
    pub label: String,
    /// The element before it in the chain that depends on it. The first has none.
    pub of: Option<Id>,
    /// How that depends on it: a [`Relationship`]'s name, or `joined_to`, `cut_by`, `bounded_by`,
    /// `generated_by` or `reads`.
    pub relation: Option<&'static str>,
    /// How many links lie between it and the first.
    pub depth: usize,
}

impl Cause {
    /// How it is tied in and what it is: `hosted by wall w1`.
    #[doc(hidden)]
    pub fn phrase(&self) -> String {
        let Some(relation) = self.relation else {
            return self.label.clone();
        };
        let words = relation.replace('_', " ");
        // "On level" and "level L0" share a word.
        let kind = self.kind.as_deref().unwrap_or_default();
        let words = words.strip_suffix(kind).unwrap_or(&words);
        format!("{} {}", words.trim_end(), self.label)
    }
}

/// How much of an element its dependent reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    /// Its finished shape, with all that joins and cuts it.
    Shape,
    /// Its parameters, and those that they are read through.
    Definition,
}

type Upstream = (Extent, &'static str, Id);

impl ProjectRef<'_> {
    /// An element and all that gives it its shape, each once, and after the nearest that it acts on.
    pub fn causes(self, element: Id) -> Vec<Cause> {
        let (mut found, mut seen) = (vec![self.cause(element)], FxHashSet::from_iter([element]));
        let mut children = vec![Vec::new()];
        let mut unvisited = VecDeque::from([(0, Extent::Shape)]);
        while let Some((index, extent)) = unvisited.pop_front() {
            let Cause { id: of, depth, .. } = found[index];
            for (extent, relation, id) in self.direct_causes(of, extent) {
                if seen.insert(id) {
                    unvisited.push_back((found.len(), extent));
                    children[index].push(found.len());
                    children.push(Vec::new());
                    found.push(Cause {
                        of: Some(of),
                        relation: Some(relation),
                        depth: depth + 1,
                        ..self.cause(id)
                    });
                }
            }
        }
        let (mut chain, mut stack) = (Vec::with_capacity(found.len()), vec![0]);
        while let Some(index) = stack.pop() {
            chain.push(found[index].clone());
            stack.extend(children[index].iter().rev());
        }
        chain
    }

    fn cause(self, id: Id) -> Cause {
        let identity = self.get::<Identity>(id);
        Cause {
            id,
            kind: identity.map(|it| it.kind.to_string()),
            mark: identity.and_then(|it| Some(it.mark.as_deref()?.to_owned())),
            label: identity.map_or_else(|| format!("the missing {id}"), Identity::to_string),
            of: None,
            relation: None,
            depth: 0,
        }
    }

    /// What an element depends on directly: first what it is made from, and then what acts on it.
    fn direct_causes(self, id: Id, extent: Extent) -> Vec<Upstream> {
        let held = self.edges(id).iter().filter_map(|edge| {
            let how = edge.reference.relationship;
            let is_read = how.reads_shape || how.on_change == OnChange::Redefine;
            let matters = is_read || extent == Extent::Shape && *how != Relationship::CUTS;
            let extent = match how.reads_shape {
                true => Extent::Shape,
                false => Extent::Definition,
            };
            matters.then_some((extent, how.name, edge.target))
        });
        let generator = self.generator_of(id).map(|it| ("generated_by", it));
        let inputs = self.inputs_of(id).into_iter().map(|it| ("reads", it));
        let makers = generator.into_iter().chain(inputs);
        let mut all = Vec::from_iter(makers.map(|(how, it)| (Extent::Definition, how, it)));
        all.extend(BTreeSet::from_iter(held));
        if extent == Extent::Shape {
            for (relation, find) in facet::INFLUENCES {
                let found = find(self, id).into_iter();
                all.extend(found.map(|it| (Extent::Definition, relation, it)));
            }
        }
        all
    }
}
