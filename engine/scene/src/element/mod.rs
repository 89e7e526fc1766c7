//! Kinds that are Rust types.

mod adapter;

use std::collections::BTreeSet;

pub(crate) use adapter::{contract_of, facets_of};
use bevy_app::App;
use corbel_kernel::Aabb;
use corbel_model::{Id, Migration, Result};
use glam::DVec2;

use crate::{
    Catalogued, Changes, Context, Contract, Description, Dimension, Facets, Footprint, Generative,
    Grip, Ifc, Motion, Pick, Sight, Soffit, Stretch, Symbol, Tool, generate::Generation,
    kind::Registry,
};

/// A kind's behaviour. Register it with [`AddElement::add_element`], which makes a
/// [`Kind`](crate::Kind) of it that offers these methods as the standard [facets](crate::facet).
///
/// Every method must be a pure function of the contracts it reads, and may read only: its own;
/// those it links to; those that they link to by relationships that
/// [redefine](corbel_model::OnChange::Redefine); and the same for [neighbours](Self::reach). The
/// engine calls it again when one of those changes.
#[expect(unused_variables, reason = "the names document the arguments")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of element",
    note = "add `impl Element for {Self}`; a kind with no solid needs no methods"
)]
pub trait Element: Contract {
    /// The way from older versions: the first leads from version 1 to 2. Only ever add to it.
    const MIGRATIONS: &'static [Migration] = &[];

    /// Whether its methods are pure functions, as they should be. A kind that reads a clock, a file or
    /// unseeded random numbers says false. Its elements are then described anew after every command,
    /// their solids stay out of the file's cache, and their steps are marked as not reproducible.
    const DETERMINISTIC: bool = true;

    /// For a kind whose elements are numbered, [the first number](corbel_model::Schema::first_number).
    const FIRST_NUMBER: Option<&'static str> = None;

    /// [Names to offer](corbel_model::Schema::common_names) as one is placed in the editor.
    const COMMON_NAMES: &'static [&'static str] = &[];

    /// The ways to place one in the editor. Each gets a toolbar button.
    const TOOLS: &'static [Tool] = &[];

    /// The ways to change one, which the editor offers while it is selected. Their points lie in
    /// the plane of its [drawing](Description::drawing).
    const EDITING_TOOLS: &'static [Tool] = &[];

    /// Offers [facets](crate::facet) beyond the standard ones, or in their place.
    fn facets(facets: &mut Facets<Self>) {}

    /// Checks the element and describes its solids, before anything is cut from them.
    ///
    /// An error refuses the command that created or set the element. If the element got there any
    /// other way, it is kept with the error as a diagnostic.
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        Ok(Description::default())
    }

    /// For a kind that is shaped by what happens to be beside it: the box within which it looks.
    /// Elements whose reaches meet are neighbours, and find each other by [`Context::neighbours`].
    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        None
    }

    /// Whether it is described after all others, so that it may ask for [`Context::footprints`] and
    /// [`Context::soffits`]. It must [watch](Description::watching) wherever those shape it.
    const SURVEYS: bool = false;

    /// For a kind that bounds rooms: the ground that it takes up at an elevation within its box,
    /// with its doorways closed.
    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint> {
        None
    }

    /// For a kind that is the ceiling of rooms: its underside.
    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        Vec::new()
    }

    /// For a kind whose elements must never overlap each other: where two do, the one with the
    /// greater rank, compared number by number, keeps the shared part. Other kinds can take part
    /// through [`Yields`](crate::facet::Yields).
    fn rank(&self, cx: Context<'_>) -> Option<Vec<f64>> {
        None
    }

    /// What it is in IFC. A kind that says nothing is exported as a proxy, with its shape.
    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::default())
    }

    /// What it adds to a plan, section or elevation, or shows there in place of its solids. It is
    /// asked by each view that has it in range, and by any that it links to.
    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        Symbol::default()
    }

    /// The handles by which it can be reshaped while it is selected.
    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Vec::new()
    }

    /// Takes the grip with this index to a new place.
    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {}

    /// The measures to show while it is drawn, dragged or selected. Those from its
    /// [lines](crate::Snap::line) to others' are added for it.
    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        Vec::new()
    }

    /// Moves or rotates the element. `cx` shows the project before anything has moved.
    fn transform(&mut self, motion: &Motion, cx: Context<'_>) {}

    /// Keeps up with a neighbour that is about to move while this element is not.
    fn stretch(&mut self, motion: &Motion, cx: Context<'_>) {}

    /// Keeps its place while its [host](corbel_model::Relationship::HOSTED_BY) is reshaped by
    /// [`stretch`](Self::stretch), [`settle`](Self::settle) or [`drag`](Self::drag). It is not asked
    /// when a command moves the host itself, or sets its parameters.
    fn stay(&mut self, stretch: &Stretch<'_>) {}

    /// Keeps what it needs of its former self, after a command has set or replaced its parameters.
    fn revise(&mut self, before: &Self, cx: Context<'_>) {}

    /// Brings stored connections up to date, after a command has changed this element, a neighbour,
    /// or an element that it is [connected to](corbel_model::OnChange::Rebuild).
    fn settle(&mut self, changes: &Changes, cx: Context<'_>) {}

    /// For a kind that [locks](corbel_model::Relationship::LOCKS) others: the moves, any one of which
    /// would satisfy it again. The first of an element that the command left alone is made.
    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)> {
        Vec::new()
    }

    /// Keeps what it needs from linked elements that are about to be deleted. Links to them that
    /// remain afterwards are removed.
    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {}
}

/// Adds kinds of element to an [`App`].
pub trait AddElement {
    /// Registers a kind, and the relationships that its parameters name, for projects spawned later.
    ///
    /// # Panics
    /// If a different kind, relationship or facet has the same name.
    fn add_element<T: Element>(&mut self) -> &mut Self;

    /// Like [`add_element`](Self::add_element), for a kind that makes other elements.
    fn add_generator<T: Generative>(&mut self) -> &mut Self;

    /// Supplies something that [`Named`](crate::Named) parameters can choose, in projects spawned later.
    ///
    /// # Panics
    /// If its catalogue already has that name.
    fn add_named<T: Catalogued>(&mut self, name: &'static str, entry: T) -> &mut Self;
}

impl AddElement for App {
    fn add_element<T: Element>(&mut self) -> &mut Self {
        if let Err(clash) = adapter::register::<T>(Registry::of(self)) {
            panic!("{clash}");
        }
        self
    }

    fn add_generator<T: Generative>(&mut self) -> &mut Self {
        let generators = &mut Registry::of(self.add_element::<T>()).generators;
        generators.insert(T::KIND, Generation::of::<T>());
        self
    }

    fn add_named<T: Catalogued>(&mut self, name: &'static str, entry: T) -> &mut Self {
        Registry::of(self).catalogues.add(name, entry);
        self
    }
}
