//! The part of a description that does not depend on where its element is.

use std::{
    hash::{Hash, Hasher},
    sync::{Arc, Mutex, PoisonError},
};

use corbel_kernel::Recipe;
use corbel_model::Unit;
use rustc_hash::FxHasher;

use super::{Appearance, Part};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shape {
    pub parts: Vec<Part>,
    pub void: Option<Recipe>,
    pub quantities: Vec<(&'static str, Quantity)>,
    pub appearance: Option<Box<Appearance>>,
    pub elevation: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Known(f64, Unit),
    AreaOfFace(&'static str),
}

impl Shape {
    pub(crate) fn cutting_shape(&self) -> Option<Recipe> {
        match (&self.void, &self.parts[..]) {
            (Some(void), _) => Some(void.clone()),
            (None, []) => None,
            (None, [only]) => Some(only.recipe.clone()),
            (None, parts) => Some(Recipe::union(parts.iter().map(|part| part.recipe.clone()))),
        }
    }
}

/// Lets equal elements share one shape, whose recipes are most of an element's memory. Each shape
/// has one slot here and takes it from any other, so the pool never grows and needs no sweeping.
pub(crate) struct Pool(Box<[Mutex<Option<Arc<Shape>>>]>);

impl Default for Pool {
    fn default() -> Self {
        const SLOTS: usize = 4093;
        Self((0..SLOTS).map(|_| Mutex::default()).collect())
    }
}

impl Pool {
    pub(crate) fn share(&self, shape: Shape) -> Arc<Shape> {
        let mut hasher = FxHasher::default();
        for part in &shape.parts {
            (&part.recipe, part.material).hash(&mut hasher);
        }
        let slot = &self.0[hasher.finish() as usize % self.0.len()];
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some(known) if **known == shape => Arc::clone(known),
            _ => Arc::clone(slot.insert(shape.into())),
        }
    }
}
