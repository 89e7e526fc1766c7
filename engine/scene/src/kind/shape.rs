//! The part of a description that does not depend on where its element is. Equal elements share one,
//! since its recipes would be most of their memory.

use std::{any::Any, fmt::Debug, panic::RefUnwindSafe, sync::Arc};

use corbel_kernel::{Aabb, Recipe};
use corbel_model::{Id, Unit};

use super::{AnyEq, Appearance, Part};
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
    pub extras: Option<Box<Extras>>,
}

/// What few elements have: most are a feature's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Extras {
    /// For a feature, the element at the start of its chain.
    pub root: Option<Id>,
    /// For a feature, the body just before it in its chain.
    pub replaces: Option<Id>,
    /// For a feature that keeps several parts apart, all of them as one solid.
    pub whole: Option<Recipe>,
    /// For a feature, whether it or one before it has repeated the body.
    pub has_copies: bool,
    /// A box that it takes up with no solid.
    pub intangible: Option<Aabb>,
    /// Whether it is made of lines, which an editor has to draw.
    pub is_linework: bool,
    /// At most one of each type.
    attachments: Vec<Arc<dyn Attachment>>,
    /// Where a change makes it stale.
    pub watched: Vec<Aabb>,
    /// The neighbours that it cuts with no link to them.
    pub passed: Vec<Id>,
}

/// What a facet keeps with a description. The engine only compares it with the last.
pub(crate) trait Attachment: AnyEq + Debug + Send + Sync + RefUnwindSafe {}

impl<T: AnyEq + Debug + Send + Sync + RefUnwindSafe> Attachment for T {}

impl PartialEq for dyn Attachment {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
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
    pub(crate) fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub(crate) fn attach<T: Attachment>(&mut self, attachment: T) {
        let all = &mut self.extras_mut().attachments;
        all.retain(|it| !(&**it as &dyn Any).is::<T>());
        all.push(Arc::new(attachment));
    }

    pub(crate) fn attachment<T: Attachment>(&self) -> Option<&T> {
        let mut all = self.extras.as_ref()?.attachments.iter();
        all.find_map(|it| (&**it as &dyn Any).downcast_ref())
    }

    pub(crate) fn root(&self) -> Option<Id> {
        self.extras.as_ref()?.root
    }

    pub(crate) fn replaces(&self) -> Option<Id> {
        self.extras.as_ref()?.replaces
    }

    pub(crate) fn has_copies(&self) -> bool {
        self.extras.as_ref().is_some_and(|it| it.has_copies)
    }

    pub(crate) fn intangible(&self) -> Option<Aabb> {
        self.extras.as_ref()?.intangible
    }

    pub(crate) fn watched(&self) -> &[Aabb] {
        self.extras.as_ref().map_or(&[], |it| &it.watched)
    }

    pub(crate) fn passed(&self) -> &[Id] {
        self.extras.as_ref().map_or(&[], |it| &it.passed)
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
