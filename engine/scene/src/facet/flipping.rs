//! How an element is turned to face the other way, without leaving its place.

use corbel_model::Id;
use glam::DVec3;

use crate::{Command, Context, Facet, ProjectRef, Snap};

/// The facet of kinds that face one way or the other, as a door or a layered wall does. The editor
/// gives them flip arrows, keys and menu items.
///
/// ```
/// use corbel_scene::{facet::*, *};
/// use glam::{DVec2, DVec3};
///
/// #[derive(Contract, Clone, PartialEq)]
/// #[contract(kind = "sign")]
/// struct Sign {
///     at: DVec2,
///     faces_south: bool,
/// }
///
/// impl Flippable for Sign {
///     fn flips(&self, cx: Context<'_>) -> Vec<Flip> {
///         let facing = if self.faces_south { DVec3::NEG_Y } else { DVec3::Y };
///         let command = Command::set(cx.id()).with("faces_south", !self.faces_south);
///         vec![Flip::new(FlipAxis::Side, "Turn the sign", self.at.extend(0.0), facing, command)]
///     }
/// }
///
/// impl Element for Sign {
///     fn facets(facets: &mut Facets<Self>) {
///         facets.offer::<dyn Flippable>(|sign| sign);
///     }
/// }
/// ```
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Flippable {
    /// The ways in which it can be flipped: at most one for each axis.
    fn flips(&self, cx: Context<'_>) -> Vec<Flip>;

    /// The foot of its outer face, running so that outdoors is on the left. A closed chain of such
    /// elements is flipped to have those faces outward.
    fn outside(&self, cx: Context<'_>) -> Option<Snap> {
        None
    }
}

impl Facet for dyn Flippable {
    const NAME: &str = "flipping";
}

/// What a [`Flip`] exchanges.
///
/// ```text
///      as it is          Side            Hand
///       |`.                               .'|
///     ==o   ==         ==o   ==        ==   o==
///                        |.'
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlipAxis {
    /// Front and back: a wall's outside, or the side to which a door opens.
    Side,
    /// Left and right: the jamb that a door hangs on.
    Hand,
}

/// One way to flip an element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flip {
    /// What it exchanges, which decides its key.
    pub axis: FlipAxis,
    /// What its arrows' tooltip says.
    pub name: &'static str,
    /// The point of the model beside which its arrows stand.
    pub at: DVec3,
    /// The direction that it reverses, as the element is now.
    pub facing: DVec3,
    /// What does it.
    pub command: Command,
}

impl Flip {
    /// A flip with these fields.
    pub fn new(
        axis: FlipAxis,
        name: &'static str,
        at: DVec3,
        facing: DVec3,
        command: Command,
    ) -> Self {
        Self {
            axis,
            name,
            at,
            facing,
            command,
        }
    }
}

impl ProjectRef<'_> {
    /// The ways in which an element can be flipped. A generated one has none.
    pub fn flips(self, element: Id) -> Vec<Flip> {
        let facet = self.facet::<dyn Flippable>(element);
        (facet.filter(|_| self.generator_of(element).is_none()))
            .map(|it| it.flips(it.context()))
            .unwrap_or_default()
    }

    /// See [`Flippable::outside`].
    pub fn outside(self, element: Id) -> Option<Snap> {
        let facet = self.facet::<dyn Flippable>(element)?;
        facet.outside(facet.context())
    }
}
