//! What a selected element offers to pull on and type into.

use corbel_kernel::plan::Bow;
use corbel_model::Id;
use glam::DVec3;

/// A place that the user pointed at.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pick {
    /// In the model, after snapping.
    pub point: DVec3,
    /// The element that it is on or snapped to.
    pub element: Option<Id>,
}

impl Pick {
    /// A pick of `point`, on `element` or on nothing.
    pub fn new(point: DVec3, element: Option<Id>) -> Self {
        Self { point, element }
    }
}

/// A handle by which a selected element is reshaped. See [`Element::drag`](crate::Element::drag).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grip {
    /// In the model.
    pub at: DVec3,
    /// The direction, of length 1, in which it slides. Without one it moves in plan, and snaps.
    pub along: Option<DVec3>,
    /// The parameter whose choices its menu offers.
    pub menu: Option<&'static str>,
}

impl Grip {
    /// One that moves in plan. Those of several selected elements at one place move together.
    pub fn in_plan(at: DVec3) -> Self {
        Self {
            at,
            along: None,
            menu: None,
        }
    }

    /// One that slides along a line.
    pub fn sliding(at: DVec3, direction: DVec3) -> Self {
        Self {
            along: direction.try_normalize(),
            ..Self::in_plan(at)
        }
    }

    /// Gives it a menu of a parameter's choices. Choosing one unsets the menu parameters of other
    /// elements' grips at the same place.
    #[must_use]
    pub fn with_menu(mut self, param: &'static str) -> Self {
        self.menu = Some(param);
        self
    }
}

/// A temporary dimension, drawn to the left of the way from `from` to `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dimension {
    /// The end that stays when a length is typed in.
    pub from: DVec3,
    /// The end that moves.
    pub to: DVec3,
    /// How a typed length changes the element.
    pub drive: Drive,
    /// The other element that it measures from, if any.
    pub other: Option<Id>,
    /// How far it turns to the left, in radians, if it runs along a level arc. Otherwise 0.
    pub sweep: f64,
}

impl Dimension {
    /// A dimension between two points of the model.
    pub fn new(from: DVec3, to: DVec3, drive: Drive) -> Self {
        Self {
            from,
            to,
            drive,
            other: None,
            sweep: 0.0,
        }
    }

    /// What it measures.
    pub fn length(&self) -> f64 {
        self.arc().map_or(self.from.distance(self.to), Bow::length)
    }

    /// The arc that it runs along, unless it is straight.
    pub fn arc(&self) -> Option<Bow> {
        let (start, end, sweep) = (self.from.truncate(), self.to.truncate(), self.sweep);
        (sweep != 0.0).then_some(Bow { start, end, sweep })
    }
}

/// How a length typed into a [`Dimension`] changes its element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Drive {
    /// This parameter is set to it.
    Param(&'static str),
    /// The grip with this index is dragged as far as `to` has to go.
    Grip(usize),
    /// The element is moved as far as `to` has to go.
    Move,
}
