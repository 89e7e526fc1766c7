//! Features: the elements that are made of others' shapes, and stand in for them.

use std::collections::BTreeSet;

use corbel_kernel::Recipe;
use corbel_model::{Code, Error, Id, Relationship, Result};

use super::ProjectRef;
use crate::{Body, Operand, Part, index::Edge, pipeline::Consumed};

impl<'w> ProjectRef<'w> {
    /// An element's solids, even if a feature has consumed them, when it has no [`Body`].
    pub fn solid(self, element: Id) -> Option<&'w Body> {
        self.get(element)
            .or_else(|| Some(&self.get::<Consumed>(element)?.0))
    }

    /// The building element that a feature stands for, such as the roof that it cuts a skylight in.
    /// The feature has the solid, and is listed with that element's kind, type and names. Any other
    /// element stands for itself, and so does a feature that cannot be built.
    pub fn stands_for(self, element: Id) -> Id {
        let original = self.original(element);
        match original == element || self.solid(element).is_some() {
            true => original,
            false => element,
        }
    }

    /// The same, whether or not the feature is built.
    pub(crate) fn original(self, element: Id) -> Id {
        let root = |id| self.described(id)?.shape.root();
        (root(element).filter(|&it| root(it).is_none())).unwrap_or(element)
    }

    /// The type of an element, or of the one that it [stands for](Self::stands_for).
    pub fn type_of(self, element: Id) -> Option<Id> {
        self.target(self.stands_for(element), &Relationship::INSTANCE_OF)
    }

    /// Whether a feature is shown and counted in its place.
    pub fn is_consumed(self, element: Id) -> bool {
        self.get::<Consumed>(element).is_some()
    }

    pub(crate) fn reads_shapes(self, id: Id) -> bool {
        self.pipeline().projection.readers().contains(id)
    }

    /// Those that read an element's shape, in id order.
    pub(crate) fn readers_of(self, source: Id) -> impl Iterator<Item = Id> + 'w {
        self.pipeline().projection.readers().of(source)
    }

    /// The features that are made of an element's body, and stand in for it once they are built.
    pub(crate) fn consumers_of(self, body: Id) -> impl Iterator<Item = Id> + 'w {
        let consumes =
            move |it: &Edge| it.target == body && it.reference.relationship.consumes_target;
        (self.readers_of(body)).filter(move |&by| self.edges(by).iter().any(consumes))
    }

    /// Every element whose shape this one's description depends on.
    pub(crate) fn upstream(self, id: Id) -> BTreeSet<Id> {
        let (mut found, mut unvisited) = (BTreeSet::new(), vec![id]);
        while let Some(reader) = unvisited.pop() {
            for edge in self
                .edges(reader)
                .iter()
                .filter(|it| it.reference.relationship.reads_shape)
            {
                // A level that is measured has all its elements for holders.
                let is_cut = edge.reference.relationship.consumes_target;
                let holders = is_cut.then(|| self.holders(edge.target));
                let cutters = (holders.into_iter().flatten())
                    .filter(|(_, how)| how.cuts_target)
                    .map(|it| it.0);
                unvisited.extend(cutters.chain([edge.target]).filter(|&it| found.insert(it)));
            }
        }
        found
    }

    pub(super) fn check_ring(self, id: Id) -> Result<()> {
        if self.reads_shapes(id) && self.upstream(id).contains(&id) {
            let message =
                "it would be made from its own result, in a cycle; choose an earlier body";
            return Err(Error::new(Code::INVALID_REFERENCE, message));
        }
        Ok(())
    }

    /// Elements with the sketches and bodies that they are made of, which move and are copied with them.
    pub(crate) fn with_ingredients(self, mut members: BTreeSet<Id>) -> BTreeSet<Id> {
        let mut unvisited =
            Vec::from_iter(members.iter().copied().filter(|&id| self.reads_shapes(id)));
        while let Some(feature) = unvisited.pop() {
            let edges = self.edges(feature).iter();
            let needed = edges.filter(|it| it.reference.relationship.is_ingredient());
            unvisited.extend(
                needed
                    .map(|it| it.target)
                    .filter(|&id| self.contains(id) && members.insert(id)),
            );
        }
        members
    }

    /// The features and sketches that an element is made of, itself, and those made of it, earliest
    /// first. It is empty for an element that has nothing to do with any.
    pub fn features(self, element: Id) -> Vec<Id> {
        let results = self.closure([element].into(), |how| how.is_ingredient());
        let mut all = Vec::from_iter(self.with_ingredients(results));
        let is_made =
            |id| self.reads_shapes(id) && self.target(id, &Relationship::MEASURES).is_none();
        all.retain(|&id| is_made(id) || self.holders(id).any(|it| it.1.is_ingredient()));
        // A sketch goes just before what is made of it.
        let place = |id| {
            let users = self
                .holders(id)
                .filter(|(_, how)| how.is_ingredient() && !how.consumes_target);
            let user = users
                .map(|(user, _)| (self.upstream(user).len(), user, false))
                .min();
            user.unwrap_or((self.upstream(id).len(), id, true))
        };
        all.sort_by_cached_key(|&id| place(id));
        all
    }

    /// An element's solid as features see it, with or without what others cut from it.
    pub(crate) fn operand(self, id: Id, is_cut: bool) -> Result<Operand> {
        let described = self.described(id).filter(|_| self.contains(id));
        let Some((described, [first, others @ ..])) = described.map(|it| (it, &it.shape.parts[..]))
        else {
            return Err(self.unsound_source(id));
        };
        let shape = &described.shape;
        let has_slots = shape.root().is_none() && others.iter().any(|it| it.slot != first.slot);
        let named = |part: &Part| match has_slots {
            true => part.recipe.clone().labelled(part.slot),
            false => part.recipe.clone(),
        };
        let cutters = if is_cut {
            self.voids(id, described)
        } else {
            Vec::new()
        };
        let cutters = Vec::from_iter(cutters.into_iter().map(|(void, cutter)| {
            self.with_origin(cutter, void)
                .labelled(format!("<{id}>/cut"))
        }));
        let finished = |recipe| self.with_origin(id, recipe).minus(cutters.iter().cloned());
        let whole = (shape.extras.as_ref().and_then(|it| it.whole.clone()))
            .unwrap_or_else(|| Recipe::union(shape.parts.iter().map(named)));
        let parts = shape.parts.iter().map(|part| Part {
            recipe: finished(named(part)),
            ..part.clone()
        });
        Ok(Operand {
            world_from_local: described.world_from_local,
            recipe: finished(whole),
            id,
            parts: parts.collect(),
            quantities: shape.quantities.clone(),
            root: shape.root().unwrap_or(id),
            has_copies: shape.has_copies(),
        })
    }

    /// A feature names its faces in full itself.
    fn with_origin(self, id: Id, recipe: Recipe) -> Recipe {
        match self.described(id).and_then(|it| it.shape.root()) {
            Some(_) => recipe,
            None => recipe.labelled(format!("<{id}>")),
        }
    }

    /// The recipes of what a feature consumes, in its own frame.
    pub(super) fn consumed_recipes(self, id: Id, frame: glam::DAffine3) -> Result<Vec<Recipe>> {
        let edges = self
            .edges(id)
            .iter()
            .filter(|it| it.reference.relationship.consumes_target);
        let recipe = |it: Operand| it.recipe_in(frame);
        edges
            .map(|it| self.operand(it.target, true).map(recipe))
            .collect()
    }

    pub(crate) fn unsound_source(self, source: Id) -> Error {
        let is_broken = self
            .described(source)
            .is_some_and(|it| !it.shape.diagnostics.is_empty());
        let (code, fault) = match (self.contains(source), is_broken) {
            (false, _) => (Code::MISSING_REFERENCE, "is missing; choose another"),
            (true, true) => (Code::GEOMETRY_FAILED, "cannot be built; mend that first"),
            (true, false) => (Code::INVALID_PARAMETER, "has no solid; choose another"),
        };
        Error::new(code, format!("it needs <{source}>, which {fault}"))
    }
}
