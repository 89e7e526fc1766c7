//! How an element is changed: by hand, by commands, and to follow others.

use std::collections::BTreeSet;

use corbel_model::{Id, Value};
use glam::DVec2;

use super::{Dimension, Grip, Pick};
use crate::{Changes, Command, Context, Facet, Motion, ProjectRef, Stretch, Tool};

/// The facet of kinds that can be moved and reshaped. Any other changes only by its parameters.
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Editable {
    /// The parameters that an edit changes, each with its new value in the form that is stored.
    fn edit(&self, edit: Edit<'_>, cx: Context<'_>) -> Vec<(&'static str, Value)>;

    /// See [`Element::grips`](crate::Element::grips).
    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Vec::new()
    }

    /// See [`Element::dimensions`](crate::Element::dimensions).
    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        Vec::new()
    }

    /// See [`Element::EDITING_TOOLS`](crate::Element::EDITING_TOOLS).
    fn tools(&self) -> &'static [Tool] {
        &[]
    }

    /// See [`Element::shifts`](crate::Element::shifts).
    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)> {
        Vec::new()
    }
}

impl Facet for dyn Editable {
    const NAME: &str = "editing";
}

/// What an [`Editable`] element is asked to do. Each is explained at the method of
/// [`Element`](crate::Element) that has its name.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Edit<'a> {
    /// It is moved or rotated.
    Transform(&'a Motion),
    /// A neighbour is about to be.
    Stretch(&'a Motion),
    /// Its host has been stretched.
    Stay(Stretch<'a>),
    /// A command has set its parameters.
    Revise(&'a Changes),
    /// It or something around it has changed.
    Settle(&'a Changes),
    /// These elements, some of which it links to, are about to be deleted.
    Detach(&'a BTreeSet<Id>),
    /// The grip with this index is taken to a new place.
    Drag(usize, Pick),
}

/// The parameters that an [`Edit`] changed.
pub(crate) type Edited = Vec<(&'static str, Value)>;

impl<'w> ProjectRef<'w> {
    /// Every kind's tools, each with the kind's name.
    pub fn tools(self) -> &'w [(&'static str, &'static Tool)] {
        &self.registry().tools
    }

    /// The tools that change an element while it is selected.
    pub fn editing_tools(self, element: Id) -> &'static [Tool] {
        self.ask(element, |it, _| it.tools())
    }

    /// The handles by which an element can be reshaped. A generated one has none.
    pub fn grips(self, element: Id) -> Vec<Grip> {
        match self.generator_of(element) {
            None => self.ask(element, |it, cx| it.grips(cx)),
            Some(_) => Vec::new(),
        }
    }

    /// The dimensions that an element's kind supplies.
    pub fn dimensions(self, element: Id) -> Vec<Dimension> {
        self.ask(element, |it, cx| it.dimensions(cx))
    }

    /// The command that takes one of an element's grips to a new place, while what the element
    /// hosts stays where it is.
    pub fn drag(self, element: Id, grip: usize, to: Pick) -> Command {
        let edited = self.edit(element, Edit::Drag(grip, to)).into_iter();
        let set = Command::set(element).stretching();
        edited.fold(set, |command, (name, value)| command.with(name, value))
    }

    pub(crate) fn edit(self, element: Id, edit: Edit<'_>) -> Edited {
        self.ask(element, |it, cx| it.edit(edit, cx))
    }

    pub(crate) fn shifts(self, lock: Id) -> Vec<(Id, DVec2)> {
        self.ask(lock, |it, cx| it.shifts(cx))
    }

    /// An element that is not editable has nothing to say.
    fn ask<T: Default>(self, id: Id, question: impl FnOnce(&dyn Editable, Context<'_>) -> T) -> T {
        let editable = self.facet::<dyn Editable>(id);
        editable.map_or_else(T::default, |it| question(it.facet(), it.context()))
    }
}
