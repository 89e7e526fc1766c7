//! What tools and exporters ask of a project.

use std::collections::BTreeSet;

use corbel_kernel::Recipe;
use corbel_model::{Id, Relationship};
use glam::DAffine3;

use super::ProjectRef;
use crate::{
    Appearance, Command, Dimension, Drawing, Grip, Ifc, IfcQuantity, Pick, Snap, Tool, kind::Edit,
};

impl<'w> ProjectRef<'w> {
    /// Every kind's tools, each with the kind's name.
    pub fn tools(self) -> &'w [(&'static str, &'static Tool)] {
        &self.state.registry.tools
    }

    /// The kinds that others refer to by a relationship: the kinds of type, of level, of material.
    #[doc(hidden)]
    pub fn kinds_targeted_by(self, relationship: &Relationship) -> BTreeSet<&'static str> {
        let params = self.schemas().iter().flat_map(|schema| schema.params());
        let references = params.flat_map(|param| param.value_type.references());
        references
            .filter(|it| it.relationship == relationship)
            .filter_map(|it| it.kind)
            .collect()
    }

    /// What an element offers to snap to, as of the last rebuild.
    pub fn snaps(self, element: Id) -> &'w [Snap] {
        self.described(element).map_or(&[], |it| &it.snaps)
    }

    /// An element's parts before anything is cut from them, as of the last rebuild: each one's
    /// recipe, its material, and how it looks without one.
    pub fn parts(
        self,
        element: Id,
    ) -> impl Iterator<Item = (&'w Recipe, Option<Id>, &'static Appearance)> {
        let parts = self
            .described(element)
            .into_iter()
            .flat_map(|it| &it.shape.parts);
        parts.map(|part| (&part.recipe, part.material, part.default_appearance))
    }

    /// What an element is in IFC, unless it is unreadable or unsound.
    pub fn ifc(self, element: Id) -> Option<Ifc> {
        let own = |id| self.contract(id)?.ifc(self.context(id)).ok();
        let ifc = own(element)?;
        // A wall with a niche is still a wall.
        let shape = self.described(element).map(|it| &it.shape);
        let root = shape.and_then(|it| it.root()).filter(|&it| it != element);
        let Some(mut inherited) = root.filter(|_| ifc.class.is_none()).and_then(own) else {
            return Some(ifc);
        };
        if shape.is_some_and(|it| it.has_copies()) {
            // The rest is true of one copy only.
            (inherited.axis, inherited.layering) = (None, None);
            (inherited.quantities)
                .retain(|it| matches!(it, IfcQuantity::Volumes | IfcQuantity::Areas(..)));
        }
        inherited.attributes.extend(ifc.attributes);
        inherited.properties.extend(ifc.properties);
        inherited.quantities.extend(ifc.quantities);
        Some(inherited)
    }

    /// An element's drawing, and the frame in whose XY plane that lies.
    pub fn drawing(self, element: Id) -> Option<(DAffine3, &'w Drawing)> {
        let described = self.described(element)?;
        let drawing = described.shape.modelling.as_ref()?.drawing.as_ref()?;
        Some((described.frame.world_from_local(), drawing))
    }

    /// The tools that change an element while it is selected.
    pub fn editing_tools(self, element: Id) -> &'static [Tool] {
        self.contract(element).map_or(&[], |it| it.editing_tools())
    }

    /// The handles by which an element can be reshaped. A generated one has none.
    pub fn grips(self, element: Id) -> Vec<Grip> {
        self.contract(element)
            .filter(|_| self.generator_of(element).is_none())
            .map(|it| it.grips(self.context(element)))
            .unwrap_or_default()
    }

    /// The dimensions that an element's kind supplies.
    pub fn dimensions(self, element: Id) -> Vec<Dimension> {
        self.contract(element)
            .map(|it| it.dimensions(self.context(element)))
            .unwrap_or_default()
    }

    /// The command that takes one of an element's grips to a new place, while what the element
    /// hosts stays where it is.
    pub fn drag(self, element: Id, grip: usize, to: Pick) -> Command {
        let edited = self.edit(element, Edit::Drag(grip, to)).into_iter();
        let set = Command::set(element).stretching();
        edited.fold(set, |command, (name, value)| command.with(name, value))
    }
}
