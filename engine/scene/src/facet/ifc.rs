//! What an element is in IFC's terms.

use std::collections::BTreeSet;

use corbel_kernel::Profile;
use corbel_model::{Id, Result, Value};
use glam::{DAffine3, DVec3};

use crate::{Context, Facet, ProjectRef};

/// The facet of kinds that say what they are in IFC. Any other is exported as a proxy.
pub trait MapsToIfc {
    /// See [`Element::ifc`](crate::Element::ifc).
    fn ifc(&self, cx: Context<'_>) -> Result<Ifc>;
}

impl Facet for dyn MapsToIfc {
    const NAME: &str = "ifc";
}

/// How an element maps to IFC4, as [`Element::ifc`](crate::Element::ifc) tells it.
///
/// Its shape, placement, type, level, materials, openings and custom properties come from what the
/// engine knows already. Names are spelt as IFC4 spells them, and numbers are in metres and radians.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Ifc {
    /// Its entity. Without one it is what it was imported as, or else a proxy.
    pub class: Option<&'static str>,
    /// See [`attribute`](Self::attribute).
    pub attributes: Vec<(&'static str, Value)>,
    /// See [`property`](Self::property).
    pub properties: Vec<(&'static str, Value)>,
    /// The members of its base quantities.
    pub quantities: Vec<IfcQuantity>,
    /// See [`axis`](Self::axis).
    pub axis: Option<[DVec3; 2]>,
    /// See [`axis_through`](Self::axis_through).
    pub axis_through: Option<DVec3>,
    /// See [`layer`](Self::layer).
    pub layers: Vec<(f64, Option<Id>)>,
    /// See [`layering`](Self::layering).
    pub layering: Option<IfcLayering>,
    /// See [`section`](Self::section).
    pub section: Option<Profile>,
    /// See [`connection`](Self::connection).
    pub connections: Vec<(IfcContact, Id, IfcContact)>,
    /// See [`within`](Self::within).
    pub within: Option<Id>,
    /// See [`placement`](Self::placement).
    pub placement: Option<DAffine3>,
}

/// One or two members of an element's base quantities.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum IfcQuantity {
    /// A length with this name.
    Length(&'static str, f64),
    /// An area with this name.
    Area(&'static str, f64),
    /// A volume with this name.
    Volume(&'static str, f64),
    /// `GrossVolume` and `NetVolume`: before and after openings and other elements are cut from it.
    /// The holes in a [flat](IfcLayering::Flat) element's own parts count as openings.
    Volumes,
    /// Those two volumes divided by a thickness, with `Gross` and `Net` before this name.
    Areas(&'static str, f64),
    /// A length with this name: how far its parts reach along an axis of its own frame, but no more
    /// than this. It suits a size that clips may reduce, such as a wall's height.
    Extent(&'static str, DVec3, f64),
}

/// Where on an element's axis another meets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfcContact {
    /// At its start.
    Start,
    /// At its end.
    End,
    /// Between them.
    Path,
}

/// How an element's layers lie in its own frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum IfcLayering {
    /// Side by side as a wall's, from this y upward.
    Upright(f64),
    /// The same, from this y downward.
    UprightBackward(f64),
    /// On each other as a slab's, from this z upward.
    Flat(f64),
}

impl Ifc {
    /// An element, type or place of this class, such as `IfcWall`, `IfcWallType` or `IfcSite`.
    pub fn new(class: &'static str) -> Self {
        Self {
            class: Some(class),
            ..Self::default()
        }
    }

    /// Sets an attribute of its class, such as `PredefinedType`. Null leaves it unset.
    pub fn attribute(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.attributes.push((name, value.into()));
        self
    }

    /// Adds a property to its class's common set, such as `Pset_StairCommon`. A custom property of
    /// the same name there prevails.
    pub fn property(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.properties.push((name, value.into()));
        self
    }

    /// Adds to its class's base quantities, such as `Qto_WallBaseQuantities`.
    pub fn quantity(mut self, quantity: IfcQuantity) -> Self {
        self.quantities.push(quantity);
        self
    }

    /// Gives it the line that it is drawn along, in its own frame.
    pub fn axis(mut self, start: DVec3, end: DVec3) -> Self {
        self.axis = Some([start, end]);
        self
    }

    /// Bends its axis into the arc through a point.
    pub fn axis_through(mut self, point: Option<DVec3>) -> Self {
        self.axis_through = point;
        self
    }

    /// Adds a layer to a type.
    pub fn layer(mut self, thickness: f64, material: Option<Id>) -> Self {
        self.layers.push((thickness, material));
        self
    }

    /// Says how an instance's layers lie.
    pub fn layering(mut self, layering: IfcLayering) -> Self {
        self.layering = Some(layering);
        self
    }

    /// Gives a type the cross-section that its instances sweep along their z axes.
    pub fn section(mut self, section: Profile) -> Self {
        self.section = Some(section);
        self
    }

    /// Joins its axis to another element's. Only one of the two should say so.
    pub fn connection(mut self, own: IfcContact, other: Id, theirs: IfcContact) -> Self {
        self.connections.push((own, other, theirs));
        self
    }

    /// Places its object at this frame of the model, where IFC gives the axes a meaning: a door opens
    /// toward y. Its solids stay where they are. An element with an [`axis`](Self::axis) keeps its
    /// own frame.
    pub fn placement(mut self, world_from_object: DAffine3) -> Self {
        self.placement = Some(world_from_object);
        self
    }

    /// Names the building that a storey is in, or the site that a building is on.
    pub fn within(mut self, place: Option<Id>) -> Self {
        self.within = place;
        self
    }
}

impl Context<'_> {
    /// A quantity of this element's own description, for its [`Ifc`] to repeat without measuring again.
    #[doc(hidden)]
    pub fn described_quantity(self, name: &str) -> Option<f64> {
        let mut all = self.project().quantities(self.id());
        all.find(|it| it.0 == name).map(|it| it.2)
    }
}

impl ProjectRef<'_> {
    /// What an element is in IFC, unless it is unreadable or unsound.
    pub fn ifc(self, element: Id) -> Option<Ifc> {
        let own = |id| match self.facet::<dyn MapsToIfc>(id) {
            Some(it) => it.ifc(it.context()).ok(),
            None => self.instance(id).map(|_| Ifc::default()),
        };
        let ifc = own(element)?;
        // A wall with a niche is still a wall.
        let shape = self.described(element).map(|it| &it.shape);
        let root = shape.and_then(|it| it.root()).filter(|&it| it != element);
        let Some(mut inherited) = root.filter(|_| ifc.class.is_none()).and_then(own) else {
            return Some(ifc);
        };
        if shape.is_some_and(|it| it.has_copies()) {
            // The rest is true of one copy only.
            (inherited.axis, inherited.layering) = (None, None);
            (inherited.quantities)
                .retain(|it| matches!(it, IfcQuantity::Volumes | IfcQuantity::Areas(..)));
        }
        inherited.attributes.extend(ifc.attributes);
        inherited.properties.extend(ifc.properties);
        inherited.quantities.extend(ifc.quantities);
        Some(inherited)
    }
}

/// The elements that one of this element's ends meets. Those that end against its side leave it whole.
pub(super) fn joined(project: ProjectRef<'_>, id: Id) -> BTreeSet<Id> {
    let connections = |id| project.ifc(id).into_iter().flat_map(|it| it.connections);
    let ends_here = |&other: &Id| {
        connections(other).any(|(_, to, theirs)| to == id && theirs != IfcContact::Path)
    };
    let own = connections(id).filter(|(own, ..)| *own != IfcContact::Path);
    let is_alike = |&it: &Id| it != id && project.kind(it) == project.kind(id);
    let others = project.neighbours(id).filter(is_alike).filter(ends_here);
    own.map(|(_, other, _)| other).chain(others).collect()
}
