//! The part of a description that does not depend on where its element is. Equal elements share one,
//! since its recipes would be most of their memory.

use corbel_kernel::{Aabb, Recipe};
use corbel_model::{Id, Unit};

use super::{Appearance, Drawing, Part, Space};
use crate::Diagnostic;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shape {
    pub parts: Vec<Part>,
    pub void: Option<Recipe>,
    pub quantities: Vec<(&'static str, Quantity)>,
    pub appearance: Option<Box<Appearance>>,
    pub elevation: Option<f64>,
    /// What is wrong with the element.
    pub diagnostics: Vec<Diagnostic>,
    pub modelling: Option<Box<Modelling>>,
}

/// What few elements have: mostly sketches, features and rooms.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Modelling {
    /// For a feature, the element at the start of its chain.
    pub root: Option<Id>,
    /// For a feature, the body just before it in its chain.
    pub replaces: Option<Id>,
    /// For a feature that keeps several parts apart, all of them as one solid.
    pub whole: Option<Recipe>,
    /// For a feature, whether it or one before it has repeated the body.
    pub has_copies: bool,
    pub drawing: Option<Drawing>,
    pub space: Option<Space>,
    /// Where a change makes it stale.
    pub watched: Vec<Aabb>,
    /// The neighbours that it cuts with no link to them.
    pub passed: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Known(f64, Unit),
    AreaOfFace(&'static str),
    VolumeOfPart(u32),
    /// A part's volume, divided by a thickness.
    AreaOfPart(u32, f64),
}

impl Shape {
    pub(crate) fn root(&self) -> Option<Id> {
        self.modelling.as_ref()?.root
    }

    pub(crate) fn replaces(&self) -> Option<Id> {
        self.modelling.as_ref()?.replaces
    }

    pub(crate) fn has_copies(&self) -> bool {
        self.modelling.as_ref().is_some_and(|it| it.has_copies)
    }

    pub(crate) fn space(&self) -> Option<&Space> {
        self.modelling.as_ref()?.space.as_ref()
    }

    pub(crate) fn passed(&self) -> &[Id] {
        self.modelling.as_ref().map_or(&[], |it| &it.passed)
    }

    pub(crate) fn cutting_shape(&self) -> Option<Recipe> {
        match (&self.void, &self.parts[..]) {
            (Some(void), _) => Some(void.clone()),
            (None, []) => None,
            (None, [only]) => Some(only.recipe.clone()),
            (None, parts) => Some(Recipe::union(parts.iter().map(|part| part.recipe.clone()))),
        }
    }
}
