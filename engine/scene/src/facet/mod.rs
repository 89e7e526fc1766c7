//! The things that only some kinds can do.
//!
//! The engine knows a kind by its parameters and its description. Anything more is a facet: a trait
//! that some kinds offer, and that anyone can ask an element for. So a new concern needs no change
//! to the engine, and kinds work together without naming each other.
//!
//! | Facet | An element that offers it |
//! |---|---|
//! | [`Editable`] | moves, has grips, and follows its neighbours |
//! | [`Yields`] | shares no volume with its rivals |
//! | [`BoundsRooms`] | encloses rooms, at the sides or above |
//! | [`HasSymbol`] | draws lines of its own in plans and sections |
//! | [`MapsToIfc`] | has a class in IFC |
//!
//! Every [`Element`](crate::Element) offers those five through its methods. Some kinds offer
//! [`Flippable`] too. Here is a new one:
//!
//! ```
//! use corbel_model::Document;
//! use corbel_scene::*;
//!
//! trait Heats {
//!     fn watts(&self) -> f64;
//! }
//!
//! impl Facet for dyn Heats {
//!     const NAME: &str = "heater";
//! }
//!
//! #[derive(Contract, Clone, PartialEq)]
//! #[contract(kind = "radiator")]
//! struct Radiator {
//!     length: f64,
//! }
//!
//! impl Heats for Radiator {
//!     fn watts(&self) -> f64 {
//!         self.length * 900.0
//!     }
//! }
//!
//! impl Element for Radiator {
//!     fn facets(facets: &mut Facets<Self>) {
//!         facets.offer::<dyn Heats>(|radiator| radiator);
//!     }
//! }
//!
//! let plugin = |app: &mut bevy_app::App| _ = app.add_element::<Radiator>();
//! let mut engine = Engine::new(plugin, Document::in_memory()?);
//! let id = engine.execute(&Command::create("radiator").with("length", 2.0))?.created[0];
//! let heater = engine.project().facet::<dyn Heats>(id);
//! assert_eq!(heater.map(|it| it.watts()), Some(1800.0));
//! # Ok::<(), corbel_model::Error>(())
//! ```

pub(crate) mod drawing;
pub(crate) mod editing;
mod flipping;
pub(crate) mod grip;
mod heeding;
mod heights;
pub(crate) mod ifc;
mod presenting;
pub(crate) mod rooms;
pub(crate) mod symbol;
mod yielding;

use std::collections::BTreeSet;

use corbel_model::Id;
pub use editing::{Edit, Editable};
pub use flipping::{Flip, FlipAxis, Flippable};
use grip::{Dimension, Grip, Pick};
#[doc(hidden)]
pub use heeding::{Heeds, LevelSlab};
pub use heights::{HasHeights, Heights};
pub use ifc::MapsToIfc;
pub use presenting::Presents;
pub use rooms::BoundsRooms;
pub use symbol::HasSymbol;
pub use yielding::{Rank, Yields};

use crate::ProjectRef;

type Influence = fn(ProjectRef<'_>, Id) -> BTreeSet<Id>;

/// The ways in which others shape an element with no link from it to them, by the names that
/// [`Cause::relation`](crate::Cause::relation) gives them.
pub(crate) const INFLUENCES: [(&str, Influence); 3] = [
    ("joined_to", ifc::joined),
    ("cut_by", |project, id| project.cutters(id)),
    ("bounded_by", rooms::bounding),
];
