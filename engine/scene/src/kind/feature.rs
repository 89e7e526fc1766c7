//! What a kind needs to make its solid out of other elements' solids.

use corbel_kernel::{
    Recipe, Selector,
    tolerance::{LENGTH, LENGTH_STEPS, ROTATION_STEPS},
};
use corbel_model::{Code, Error, Id, Reference, Relationship, Result, Stref, Value, ValueType};
use glam::{DAffine3, DVec3};

use super::{Context, Description, Parameter, Part, Quantity};
use crate::{Locus, pipeline::relative};

/// An element's whole solid, with its cuts made and its faces under their lasting names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operand {
    /// Where its own frame lies in the model.
    pub world_from_local: DAffine3,
    /// In that frame.
    pub recipe: Recipe,
    pub(crate) id: Id,
    /// The same solid part by part, such as a wall's layers. There is at least one.
    pub(crate) parts: Vec<Part>,
    pub(crate) quantities: Vec<(&'static str, Quantity)>,
    /// The element at the start of its chain of features.
    pub(crate) root: Id,
    pub(crate) has_copies: bool,
}

impl Operand {
    /// Where another frame lies in its own.
    pub fn local_from(&self, world_from_other: DAffine3) -> DAffine3 {
        relative(self.world_from_local, world_from_other)
    }

    /// Its recipe in another frame.
    pub fn recipe_in(&self, world_from_other: DAffine3) -> Recipe {
        (self.recipe.clone()).placed(relative(world_from_other, self.world_from_local))
    }

    /// Describes the feature that makes this body into `result`, in the same frame and in the
    /// material of its first part. It keeps the body's quantities, but for those of single layers.
    pub fn becomes(&self, result: Recipe) -> Description {
        let mut feature = self.with_first_part(result);
        if self.parts.len() > 1 {
            (feature.shape.quantities)
                .retain(|it| !matches!(it.1, Quantity::VolumeOfPart(_) | Quantity::AreaOfPart(..)));
        }
        feature
    }

    /// Describes a feature that only takes away from this body, so that each part keeps its
    /// material: `body.trimmed(|it| it.minus([niche.clone()]))`.
    pub fn trimmed(&self, trim: impl Fn(Recipe) -> Recipe) -> Description {
        let mut feature = self.with_first_part(trim(self.parts[0].recipe.clone()));
        feature.shape.extras_mut().whole =
            (self.parts.len() > 1).then(|| trim(self.recipe.clone()));
        let others = self.parts[1..].iter().map(|part| Part {
            recipe: trim(part.recipe.clone()),
            ..part.clone()
        });
        others.fold(feature, Description::part)
    }

    /// Describes a feature whose `result` holds several copies of this body. Quantities such as a
    /// length would be those of one copy, so it keeps only those that are measured on the solid.
    pub fn repeated(&self, result: Recipe) -> Description {
        let mut feature = self.becomes(result);
        (feature.shape.quantities).retain(|it| !matches!(it.1, Quantity::Known(..)));
        feature.shape.extras_mut().has_copies = true;
        feature
    }

    fn with_first_part(&self, recipe: Recipe) -> Description {
        let part = Part {
            recipe,
            ..self.parts[0].clone()
        };
        let mut feature = Description::feature(self.world_from_local, part, self.root);
        feature.shape.quantities.clone_from(&self.quantities);
        let extras = feature.shape.extras_mut();
        (extras.replaces, extras.has_copies) = (Some(self.id), self.has_copies);
        feature
    }
}

impl Context<'_> {
    /// What the names of the faces that this element makes must be [labelled](Recipe::labelled) with.
    pub fn label(self) -> String {
        format!("<{}>", self.id())
    }

    /// The solid of an element that this one [consumes](Relationship::CONSUMES).
    pub fn body(self, element: Id) -> Result<Operand> {
        self.project().operand(element, true)
    }

    /// Describes a feature that consumes nothing. Its part must bear [its label](Self::label).
    pub fn new_body(self, world_from_local: DAffine3, part: Part) -> Description {
        Description::feature(world_from_local, part, self.id())
    }

    /// Where something that this element [measures](Relationship::MEASURES) is now.
    pub fn locate(self, reference: &AnyRef) -> Result<Locus> {
        self.project().locate(&reference.0)
    }

    /// The plane of a flat face that this element [lies on](Relationship::LIES_ON), as its origin
    /// made it. Z points outward, and x is level. This waits for that element's solid.
    pub fn plane(self, face: &FaceRef) -> Result<DAffine3> {
        let (map, frame) = self.project().map_of_origin(&face.0)?;
        let invalid = |message: String| Error::new(Code::INVALID_REFERENCE, message);
        let selector = face.selector();
        let found = map.resolve(&selector).found(&selector).map_err(invalid)?;
        let Some((point, z)) = found
            .first()
            .filter(|_| found.len() == 1)
            .and_then(|it| it.plane())
        else {
            return Err(invalid(format!("{selector} is not one flat face")));
        };
        // Rounding keeps a square face square, whatever triangles it happens to have.
        let z = ((z * ROTATION_STEPS).round() / ROTATION_STEPS).normalize();
        let level = (frame.matrix3.transpose() * DVec3::Z).cross(z);
        let x = match level.length() > LENGTH {
            true => level.normalize(),
            false => (DVec3::X.reject_from(z).try_normalize()).unwrap_or(DVec3::Y),
        };
        let height = (point.dot(z) * LENGTH_STEPS).round() / LENGTH_STEPS;
        Ok(frame * DAffine3::from_cols(x, z.cross(x), z, z * height))
    }
}

macro_rules! reference {
    ($(#[$doc:meta])* $name:ident, $topology:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name(pub Stref);

        impl $name {
            /// What the kernel finds it by.
            pub fn selector(&self) -> Selector {
                Selector::new(self.0.faces())
            }
        }

        impl Parameter for $name {
            fn value_type() -> ValueType {
                ValueType::Stref($topology, Reference::new(None, &Relationship::NAMES))
            }

            fn read(value: &Value) -> Option<Self> {
                Stref::parse(value.as_str()?).map(Self)
            }

            fn write(&self) -> Value {
                self.0.to_string().into()
            }
        }
    };
}
reference!(
    /// A parameter that names a face: of the element's body, unless it [lies on](Relationship::LIES_ON) it.
    FaceRef,
    "face"
);
reference!(
    /// A parameter that names an edge of the element's body.
    EdgeRef,
    "edge"
);
reference!(
    /// A parameter that names a face, edge, vertex or datum of any element, to [measure](Relationship::MEASURES) it.
    AnyRef,
    "any"
);

/// A list without repeats, of which copies keep each other's additions.
#[derive(Clone, Debug, PartialEq)]
pub struct Union<T>(pub Vec<T>);

impl<T: Parameter> Parameter for Union<T> {
    fn value_type() -> ValueType {
        ValueType::Union(T::value_type().into())
    }

    fn read(value: &Value) -> Option<Self> {
        let items = value.as_array().into_iter().flatten();
        items.map(T::read).collect::<Option<_>>().map(Self)
    }

    fn write(&self) -> Value {
        (!self.0.is_empty()).then(|| self.0.write()).into()
    }
}
