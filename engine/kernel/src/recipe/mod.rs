//! Descriptions of solids.

mod bytes;
mod covering;
mod form;
mod free_form;
mod key;
mod nearby;
mod path;
mod profile;
mod reach;
mod sharing;

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::{fmt, iter, slice};

use glam::{DAffine3, DMat3, DVec3, dvec2};

pub(crate) use self::bytes::RecipeTable;
pub use self::form::Form;
pub(crate) use self::free_form::{FreeForm, Revolution, Treatment, TreatmentKind};
use self::key::{Key, round_length, round_placement};
pub use self::path::Side;
pub use self::profile::Profile;
pub(crate) use self::profile::{EdgeName, Outline, Span};
use crate::GeometryError;
use crate::boxes::BoxIndex;
use crate::tolerance::{LENGTH, RANGE, RIGID};

/// Recipes are walked and dropped recursively, so their depth must fit a thread's stack.
const MAX_DEPTH: u16 = 500;

/// Sharing lets a recipe double at each step, so its size when written out needs a limit too.
const MAX_SIZE: usize = 1_000_000;

/// An immutable description of a solid, with named faces, for a [`Kernel`](crate::Kernel) to build.
///
/// Cloning, comparing and hashing take constant time. Constructors never fail: bad input is an
/// error when the recipe is built. They round lengths to a nanometre, so that recipes differing
/// only by rounding noise are usually equal.
#[derive(Clone)]
pub struct Recipe(Arc<Keyed>);

struct Keyed {
    key: u128,
    depth: u16,
    is_free_form: bool,
    /// Whether this node, or any below it, is worth giving `operand_boxes`.
    has_index: bool,
    /// Whether it is an extrusion whose profile has been checked, and found sound.
    is_known_sound: AtomicBool,
    /// The number of nodes and profile edges, counting shared ones each time they occur.
    size: u32,
    /// They are found when first needed, since most recipes never cut another.
    operand_boxes: OnceLock<Option<Box<BoxIndex>>>,
    node: Node,
}

#[derive(Debug)]
pub(crate) enum Node {
    Extrusion(Extrusion),
    Placed(Recipe, DAffine3),
    Labelled(Recipe, Cow<'static, str>),
    Boolean(Operation, Vec<Recipe>),
    FreeForm(FreeForm),
    /// Stands in for input that would not even be safe to measure.
    Invalid(GeometryError),
}

#[derive(Debug)]
pub(crate) struct Extrusion {
    pub(crate) profile: Profile,
    pub(crate) bottom: f64,
    pub(crate) top: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Union,
    /// The first operand, without the others.
    Difference,
    /// Of exactly two operands.
    Intersection,
}

impl Recipe {
    /// Sweeps `profile` along Z, from `bottom` up to `top`.
    ///
    /// The faces are `cap.start` at the bottom, `cap.end` at the top, and `side.<edge name>`.
    pub fn extrusion(profile: Profile, bottom: f64, top: f64) -> Self {
        let extrusion = Extrusion {
            profile,
            bottom: round_length(bottom),
            top: round_length(top),
        };
        Self::new(match extrusion.is_in_range() {
            true => Node::Extrusion(extrusion),
            false => Node::Invalid(GeometryError::OutOfRange),
        })
    }

    /// A box between two corners.
    ///
    /// It is an extrusion whose sides `side.0` to `side.3` face -Y, +X, +Y and -X.
    pub fn cuboid(min: DVec3, max: DVec3) -> Self {
        let corners = [
            min.truncate(),
            dvec2(max.x, min.y),
            max.truncate(),
            dvec2(min.x, max.y),
        ];
        Self::extrusion(Profile::polygon(corners), min.z, max.z)
    }

    /// This solid, turned and moved. The placement must not scale or mirror.
    #[must_use]
    pub fn placed(self, parent_from_local: DAffine3) -> Self {
        if let Err(error) = validate_placement(parent_from_local) {
            return Self::new(Node::Invalid(error));
        }
        match round_placement(parent_from_local) {
            placement if placement == DAffine3::IDENTITY => self,
            placement => Self::new(Node::Placed(self, placement)),
        }
    }

    /// This solid, with each face renamed to `<label>/<name>`.
    #[must_use]
    pub fn labelled(self, label: impl Into<Cow<'static, str>>) -> Self {
        Self::new(Node::Labelled(self, label.into()))
    }

    /// What lies in any of `parts`. The union of none is empty.
    pub fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        match <[Self; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) => Self::new(Node::Boolean(Operation::Union, parts)),
        }
    }

    /// What lies in this solid and in none of `cutters`. An open mesh stays whole.
    #[must_use]
    pub fn minus(self, cutters: impl IntoIterator<Item = Self>) -> Self {
        let mut cutters = cutters.into_iter().peekable();
        if cutters.peek().is_none() || self.as_given().is_some_and(|it| !it.is_solid()) {
            return self;
        }
        // Successive cuts are one cut, which keeps the tree shallow.
        let operands = match self.node() {
            Node::Boolean(Operation::Difference, earlier) => {
                earlier.iter().cloned().chain(cutters).collect()
            }
            _ => iter::once(self).chain(cutters).collect(),
        };
        Self::new(Node::Boolean(Operation::Difference, operands))
    }

    /// What lies in both solids.
    #[must_use]
    pub fn intersect(self, other: Self) -> Self {
        Self::new(Node::Boolean(Operation::Intersection, vec![self, other]))
    }

    /// A hash of the whole content, the same in every run.
    pub fn key(&self) -> u128 {
        self.0.key
    }

    /// How many operations and sides of profiles it has, which is a little over the number of faces
    /// that go into it. Given geometry counts as one.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub(crate) fn node(&self) -> &Node {
        &self.0.node
    }

    /// Whether it is more than extrusions and booleans of them.
    #[doc(hidden)]
    pub fn is_free_form(&self) -> bool {
        self.0.is_free_form
    }

    /// The extrusion that this is, if it makes a solid when placed in `frame`.
    pub(crate) fn sound_extrusion(&self, frame: DAffine3) -> Result<&Extrusion, GeometryError> {
        let Node::Extrusion(extrusion @ Extrusion { bottom, top, .. }) = self.node() else {
            return Err(GeometryError::modelling("it needs OpenCascade"));
        };
        if frame.translation.abs().max_element() > RANGE {
            return Err(GeometryError::OutOfRange);
        }
        if top - bottom <= LENGTH {
            return Err(GeometryError::NoHeight {
                bottom: *bottom,
                top: *top,
            });
        }
        // A wall's outline is part of each of its layers, and of each wall that it cuts.
        if !self.0.is_known_sound.load(Ordering::Relaxed) {
            extrusion.profile.validate()?;
            self.0.is_known_sound.store(true, Ordering::Relaxed);
        }
        Ok(extrusion)
    }

    fn new(node: Node) -> Self {
        let children = node.children();
        let depth = 1 + children
            .iter()
            .map(|child| child.0.depth)
            .max()
            .unwrap_or(0);
        let own_size = match &node {
            Node::Extrusion(extrusion) => 1 + extrusion.profile.edge_count(),
            _ => 1,
        };
        let size = children
            .iter()
            .map(Self::size)
            .fold(own_size, usize::saturating_add);
        if depth > MAX_DEPTH || size > MAX_SIZE {
            return Self::new(Node::Invalid(GeometryError::TooComplex));
        }
        let is_boolean = matches!(node, Node::Boolean(..));
        let keyed = Keyed {
            key: node.key(),
            depth,
            is_free_form: matches!(node, Node::FreeForm(_))
                || children.iter().any(Self::is_free_form),
            has_index: nearby::is_worth_indexing(&node, size)
                || children.iter().any(|it| it.0.has_index),
            is_known_sound: false.into(),
            size: size as u32,
            operand_boxes: OnceLock::new(),
            node,
        };
        Self(match is_boolean {
            true => sharing::shared(keyed),
            false => Arc::new(keyed),
        })
    }
}

impl Extrusion {
    fn is_in_range(&self) -> bool {
        self.profile.is_in_range() && self.bottom.abs() <= RANGE && self.top.abs() <= RANGE
    }
}

impl Node {
    fn children(&self) -> &[Recipe] {
        match self {
            Self::Extrusion(_) | Self::Invalid(_) => &[],
            Self::Placed(child, _) | Self::Labelled(child, _) => slice::from_ref(child),
            Self::Boolean(_, operands) => operands,
            Self::FreeForm(free_form) => free_form.children(),
        }
    }

    fn key(&self) -> u128 {
        match self {
            Self::Extrusion(Extrusion {
                profile,
                bottom,
                top,
            }) => Key::new("extrusion")
                .child(profile.key())
                .numbers(&[*bottom, *top])
                .finish(),
            Self::Placed(child, placement) => Key::new("placed")
                .child(child.key())
                .numbers(&placement.to_cols_array())
                .finish(),
            Self::Labelled(child, label) => {
                Key::new("labelled").child(child.key()).text(label).finish()
            }
            Self::Boolean(operation, operands) => {
                let mut key = Key::new(match operation {
                    Operation::Union => "union",
                    Operation::Difference => "difference",
                    Operation::Intersection => "intersection",
                });
                operands
                    .iter()
                    .map(Recipe::key)
                    .fold(&mut key, Key::child)
                    .finish()
            }
            Self::FreeForm(free_form) => free_form.key(),
            Self::Invalid(error) => Key::new("invalid").text(&error.to_string()).finish(),
        }
    }
}

fn validate_placement(placement: DAffine3) -> Result<(), GeometryError> {
    let DAffine3 {
        matrix3,
        translation,
    } = placement;
    if !placement.is_finite() || translation.abs().max_element() > RANGE {
        return Err(GeometryError::OutOfRange);
    }
    if is_orthonormal(matrix3, RIGID) && matrix3.determinant() > 0.0 {
        Ok(())
    } else {
        Err(GeometryError::NotRigid)
    }
}

fn is_orthonormal(axes: DMat3, tolerance: f64) -> bool {
    (axes.transpose() * axes).abs_diff_eq(DMat3::IDENTITY, tolerance)
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Recipe {}

impl Hash for Recipe {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(f)
    }
}
