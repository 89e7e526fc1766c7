//! What an element's entity carries beside its contract. Only the engine writes these.

use std::{fmt, sync::Arc};

use arcstr::ArcStr;
use bevy_ecs::prelude::*;
use corbel_kernel::{Aabb, Solid};
use corbel_model::{Error, Id};
use glam::DAffine3;
use serde::Serialize;

use crate::Appearance;

/// Which element an entity is. It prints as people know it: `wall w1`.
#[derive(Component, Clone, Debug, PartialEq)]
#[component(immutable)]
#[non_exhaustive]
pub struct Identity {
    /// The entity with the [`Project`](crate::Project) that it belongs to.
    pub project: Entity,
    /// Its id.
    pub id: Id,
    /// The name of its kind.
    pub kind: ArcStr,
    /// Its short name in scripts.
    pub mark: Option<ArcStr>,
    /// The name that people see.
    pub name: Option<ArcStr>,
}

impl fmt::Display for Identity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = self.kind.escape_debug();
        match (&self.mark, &self.name) {
            (Some(mark), _) => write!(formatter, "{kind} {}", mark.escape_debug()),
            (None, Some(name)) => write!(formatter, "{kind} {name:?}"),
            (None, None) => write!(formatter, "{kind} {}", self.id),
        }
    }
}

/// An element's solids, with all joins and cuts made.
#[derive(Component, Clone, Debug, PartialEq)]
// It comes after the other components, and in their table it would have to move them all.
#[component(immutable, storage = "SparseSet")]
#[non_exhaustive]
pub struct Body {
    /// Where its solids' coordinates lie in the model.
    pub world_from_local: DAffine3,
    /// At least one, none empty.
    pub pieces: Pieces,
    /// Faces named `cut.N/...` were left by the Nth of these.
    pub cut_by: Box<[Id]>,
}

impl Body {
    /// In cubic metres.
    pub fn volume(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.solid.volume()).sum()
    }

    /// Its tight box in the model.
    pub fn bounds(&self) -> Option<Aabb> {
        let each = self
            .pieces
            .iter()
            .filter_map(|it| it.solid.bounds_in(self.world_from_local));
        each.reduce(Aabb::union)
    }
}

/// A body's pieces, as a slice that equal bodies share.
#[derive(Clone, Debug, PartialEq)]
pub struct Pieces(pub(crate) Arc<[Piece]>);

impl std::ops::Deref for Pieces {
    type Target = [Piece];

    fn deref(&self) -> &[Piece] {
        &self.0
    }
}

impl FromIterator<Piece> for Pieces {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        Self(pieces.into_iter().collect())
    }
}

impl<'a> IntoIterator for &'a Pieces {
    type Item = &'a Piece;
    type IntoIter = std::slice::Iter<'a, Piece>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// A built [`Part`](crate::Part).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// Its place among its element's parts, of which cuts may have left only some.
    pub part: u32,
    /// The material slot that it fills.
    pub slot: &'static str,
    /// The element that gives its [`Appearance`].
    pub material: Option<Id>,
    /// How it looks without one.
    pub default_appearance: &'static Appearance,
    /// Whether people walk through it.
    pub passable: bool,
    /// Shared with every equal piece.
    pub solid: Arc<Solid>,
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        let essence = |it: &Self| (it.slot, it.material, it.default_appearance, it.solid.key());
        essence(self) == essence(other)
            && (self.part, self.passable) == (other.part, other.passable)
    }
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// The element needs mending before it can be built.
    Error,
    /// Worth a look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// Something wrong with an element that the project keeps all the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// Its code and message.
    pub cause: Error,
}

impl Diagnostic {
    pub(crate) fn error(cause: Error) -> Self {
        let severity = Severity::Error;
        Self { severity, cause }
    }

    pub(crate) fn warning(cause: Error) -> Self {
        let severity = Severity::Warning;
        Self { severity, cause }
    }
}

/// An element's diagnostics, the gravest first. A sound element has no such component.
#[derive(Component, Clone, Debug, PartialEq)]
#[component(immutable)]
pub struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

/// Marks an element that has [lines to be drawn](crate::Snap::datum), or a [`Drawing`](crate::Drawing).
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Datum;
