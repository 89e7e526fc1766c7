//! What the engine needs to know of a kind of element: its parameters, and how to describe one.
//!
//! Everything else that a kind can do is a [facet](crate::facet).

mod catalogue;
mod context;
mod contract;
mod description;
mod facets;
mod feature;
mod hatch;
mod memo;
mod motion;
mod parameter;
mod pattern;
mod registry;
mod shape;
mod snap;
mod storage;
mod stretch;
mod tool;

use std::any::Any;

pub use catalogue::{Catalogued, Named};
pub(crate) use context::Nearby;
pub use context::{Changes, Context};
pub use contract::{Contract, derive_support};
use corbel_kernel::Aabb;
use corbel_model::{Params, Result, Schema};
pub use description::{Appearance, Description, Part};
pub use facets::{Facet, Facets, Offered};
pub use feature::{AnyRef, EdgeRef, FaceRef, Operand, Union};
pub use hatch::Hatch;
pub(crate) use memo::Memo;
pub use motion::Motion;
pub use parameter::{Link, Parameter, Slots};
pub use pattern::SurfacePattern;
pub use registry::AddKind;
pub(crate) use registry::{KindIndex, RegisteredKind, Registry};
pub(crate) use shape::{Quantity, Shape};
pub use snap::Snap;
pub(crate) use storage::{Snapshot, Storage};
pub use stretch::Stretch;
pub use tool::{Icon, Input, Placement, Step, Tool};

/// A kind of element, as a value. Register one with [`AddKind::add_kind`].
///
/// A kind that is a Rust type is easier to write as an [`Element`](crate::Element). This trait is
/// for kinds that are known only when the program runs, such as those in a maker's catalogue. One
/// type may then stand for any number of kinds.
///
/// ```
/// use corbel_kernel::Recipe;
/// use corbel_model::{Document, Param, Params, Result, Schema};
/// use corbel_scene::*;
/// use glam::{DAffine3, DVec3, dvec3};
///
/// /// One row of a table of posts.
/// struct PostKind {
///     name: &'static str,
///     side: f64,
/// }
///
/// #[derive(PartialEq)]
/// struct Post(DVec3);
///
/// impl Kind for PostKind {
///     fn schema(&self) -> Schema {
///         let height = Param::new("height", "How tall it is.", f64::value_type());
///         Schema::new(self.name, vec![height], &[])
///     }
///
///     fn read(&self, params: &Params) -> Result<Box<dyn Instance>> {
///         let height = params["height"].as_f64().unwrap_or_default();
///         Ok(Box::new(Post(dvec3(self.side, self.side, height))))
///     }
/// }
///
/// impl Instance for Post {
///     fn describe(&self, _: Context<'_>) -> Result<Description> {
///         let body = Part::new("body", Recipe::cuboid(DVec3::ZERO, self.0));
///         Ok(Description::at(DAffine3::IDENTITY).part(body))
///     }
/// }
///
/// let catalogue = |app: &mut bevy_app::App| {
///     for (name, side) in [("fence_post", 0.1), ("gate_post", 0.5)] {
///         app.add_kind(Box::new(PostKind { name, side })).expect("the names differ");
///     }
/// };
/// let mut engine = Engine::new(catalogue, Document::in_memory()?);
/// engine.execute(&Command::create("gate_post").with("height", "2 m"))?;
/// assert_eq!(engine.project().report().elements[0].volume, Some(0.5));
/// # Ok::<(), corbel_model::Error>(())
/// ```
pub trait Kind: Send + Sync + 'static {
    /// Its name and parameters. Names last as long as the program, so [leak](String::leak) those
    /// that come from a file, once, when it is read.
    fn schema(&self) -> Schema;

    /// Makes an element from parameters that conform to its schema.
    fn read(&self, params: &Params) -> Result<Box<dyn Instance>>;

    /// What else its elements can do.
    fn facets(&self) -> Facets {
        Facets::default()
    }

    /// The ways to place one in the editor. Their commands start with [`Placement::create_own`].
    fn tools(&self) -> &'static [Tool] {
        &[]
    }

    /// Whether its elements are described after all others, so that they may look at what those
    /// have said. Each must [watch](Description::watching) wherever it looked.
    fn surveys(&self) -> bool {
        false
    }
}

/// One element of a [`Kind`]. Its type must be `PartialEq`, and its methods as pure as those of an
/// [`Element`](crate::Element).
pub trait Instance: AnyEq + Send + Sync {
    /// See [`Element::describe`](crate::Element::describe).
    fn describe(&self, cx: Context<'_>) -> Result<Description>;

    /// See [`Element::reach`](crate::Element::reach).
    #[expect(unused_variables, reason = "the name documents the argument")]
    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        None
    }
}

/// `PartialEq` for trait objects.
#[doc(hidden)]
pub trait AnyEq: Any {
    /// Whether the other has the same type, and is equal.
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + PartialEq> AnyEq for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}
