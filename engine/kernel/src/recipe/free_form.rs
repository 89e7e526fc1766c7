//! The steps of free-form modelling, and given geometry.

use std::f64::consts::TAU;
use std::slice;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::key::{Key, round_length, round_placement, round_point};
use super::profile::{MOST_CHORDS, chords};
use super::{Extrusion, Node, Profile, Recipe};
use crate::tolerance::{LENGTH, RANGE};
use crate::{Aabb, Geometry, GeometryError, Mesh, Selector, Slab, plan, slabs};

/// A surface that curves both ways is meshed with at most about this many pairs of triangles.
const MOST_FACETS: f64 = 250_000.0;

/// What lies beyond extrusions and booleans.
#[derive(Debug)]
pub(crate) enum FreeForm {
    /// With a box around it.
    Given(Geometry, Extrusion),
    /// With the prism of their footprint.
    Slabs(Vec<Slab>, Extrusion),
    Revolution(Revolution),
    Treated(Recipe, Treatment),
    Mirrored(Recipe, DAffine3),
}

#[derive(Debug)]
pub(crate) struct Revolution {
    pub(crate) profile: Profile,
    pub(crate) axis: [DVec2; 2],
    pub(crate) angle_deg: f64,
    /// A cylinder around the whole turn.
    pub(super) hull: Recipe,
}

#[derive(Debug)]
pub(crate) struct Treatment {
    pub(crate) kind: TreatmentKind,
    pub(crate) targets: Vec<Selector>,
    pub(crate) size: f64,
    pub(crate) label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreatmentKind {
    Fillet,
    Chamfer,
    Shell,
}

impl Revolution {
    /// In radians. A whole turn is exact.
    pub(crate) fn angle(&self) -> f64 {
        self.angle_deg / 360.0 * TAU
    }
}

impl TreatmentKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fillet => "fillet",
            Self::Chamfer => "chamfer",
            Self::Shell => "shell",
        }
    }
}

impl Recipe {
    /// Turns `profile` about the line through two points of its plane, by the right-hand rule.
    ///
    /// The faces are named as an extrusion's are. A whole turn has no caps.
    pub fn revolution(profile: Profile, axis: [DVec2; 2], angle_deg: f64) -> Self {
        Self::revolved(profile, axis.map(round_point), angle_deg)
    }

    /// The same, with the axis taken as it is.
    pub(super) fn revolved(profile: Profile, axis: [DVec2; 2], angle_deg: f64) -> Self {
        if !(profile.is_in_range() && axis.into_iter().all(plan::is_in_range)) {
            return Self::new(Node::Invalid(GeometryError::OutOfRange));
        }
        if let Err(error) = profile.validate() {
            return Self::new(Node::Invalid(error));
        }
        let [from, to] = axis;
        if from.distance(to) <= LENGTH {
            return Self::refused("the axis needs two different points");
        }
        if !(angle_deg > 0.0 && angle_deg <= 360.0) {
            return Self::refused("the angle must be more than 0 and at most 360 degrees");
        }
        let along = (to - from).normalize();
        let span = |way: DVec2| profile.span(way).map(|it| it - from.dot(way));
        let ([right, left], [bottom, top]) = (span(along.perp()), span(along));
        if right < -LENGTH && left > LENGTH {
            return Self::refused("the axis passes through the outline; move it to one side");
        }
        let around = chords(left.max(-right), angle_deg.to_radians());
        if around > MOST_CHORDS || around * profile.chords() > MOST_FACETS {
            return Self::new(Node::Invalid(GeometryError::TooManyFacets));
        }
        let axes = DMat3::from_cols(along.perp().extend(0.0), DVec3::Z, along.extend(0.0));
        let hull = Self::extrusion(Profile::circle(DVec2::ZERO, left.max(-right)), bottom, top);
        Self::free_form(FreeForm::Revolution(Revolution {
            hull: hull.placed(DAffine3::from_mat3_translation(axes, from.extend(0.0))),
            angle_deg,
            profile,
            axis,
        }))
    }

    /// The union of slabs whose plans tile a polygon, or a part of it.
    ///
    /// A slab's bottom and top are `cap.start.<name>` and `cap.end.<name>`. Its upright faces are
    /// `side.<edge name>` along the footprint, and elsewhere `step.<name>`.
    pub fn slabs(footprint: Profile, slabs: Vec<Slab>) -> Self {
        if slabs.iter().all(|slab| slab.outline.is_empty()) {
            return Self::new(Node::Invalid(GeometryError::NoArea));
        }
        let corners = slabs.iter().flat_map(|slab| {
            let over = move |&at: &DVec2| slab.planes.map(|it| at.extend(it.height_at(at)));
            slab.outline.iter().flat_map(over)
        });
        let is_in_range = corners
            .clone()
            .all(|it| it.abs().cmple(DVec3::splat(RANGE)).all());
        let bounds = Aabb::around(corners).filter(|_| is_in_range && footprint.is_in_range());
        let Some(Aabb { min, max }) = bounds else {
            return Self::new(Node::Invalid(GeometryError::OutOfRange));
        };
        if let Some(slab) = slabs.iter().find(|it| it.is_inverted()) {
            return Self::refused(format!(
                "the top of slab {:?} is below its bottom",
                slab.name
            ));
        }
        let hull = Extrusion {
            profile: footprint,
            bottom: min.z,
            top: max.z,
        };
        Self::free_form(FreeForm::Slabs(slabs, hull))
    }

    /// This solid with edges rounded, and those that continue them smoothly.
    ///
    /// The new face between `A` and `B` is `<label>/fillet(A,B)`, and one at a vertex
    /// `<label>/corner(A,B,C)`. The text of an error in this step starts with `<label>: `.
    #[must_use]
    pub fn filleted(self, label: &str, edges: Vec<Selector>, radius: f64) -> Self {
        self.treated(TreatmentKind::Fillet, label, edges, radius)
    }

    /// Like [`filleted`](Self::filleted), with flat faces named `<label>/chamfer(A,B)`.
    #[must_use]
    pub fn chamfered(self, label: &str, edges: Vec<Selector>, distance: f64) -> Self {
        self.treated(TreatmentKind::Chamfer, label, edges, distance)
    }

    /// This solid, hollow but for a wall inside each face that is not `open`.
    ///
    /// The inside of the wall at `A` is `<label>/inner/A`, and the rim of an opening `<label>/rim/A`.
    #[must_use]
    pub fn shelled(self, label: &str, open: Vec<Selector>, thickness: f64) -> Self {
        self.treated(TreatmentKind::Shell, label, open, thickness)
    }

    /// This solid's mirror image in a plane.
    #[must_use]
    pub fn mirrored(self, origin: DVec3, normal: DVec3) -> Self {
        if !(origin.is_finite() && origin.abs().max_element() <= RANGE && normal.is_finite()) {
            return Self::new(Node::Invalid(GeometryError::OutOfRange));
        }
        let Some(normal) = normal.try_normalize() else {
            return Self::refused("the mirror's normal has no direction");
        };
        let [x, y, z] = DVec3::AXES.map(|axis| axis.reflect(normal));
        let reflection = DAffine3::from_cols(x, y, z, 2.0 * origin.dot(normal) * normal);
        Self::free_form(FreeForm::Mirrored(self, round_placement(reflection)))
    }

    fn treated(self, kind: TreatmentKind, label: &str, targets: Vec<Selector>, size: f64) -> Self {
        if !size.is_finite() || size.abs() > RANGE {
            return Self::new(Node::Invalid(GeometryError::OutOfRange));
        }
        if size <= LENGTH {
            return Self::refused(format!(
                "{label}: a {} of {size} m has no size",
                kind.name()
            ));
        }
        let treatment = Treatment {
            kind,
            targets,
            size: round_length(size),
            label: label.to_owned(),
        };
        Self::free_form(FreeForm::Treated(self, treatment))
    }

    pub(crate) fn given(geometry: Geometry) -> Self {
        let hull = Extrusion::around(geometry.bounds().grown(LENGTH));
        Self::free_form(FreeForm::Given(geometry, hull))
    }

    /// The given geometry that this is, wherever it is placed.
    pub(crate) fn as_given(&self) -> Option<&Geometry> {
        match self.node() {
            Node::Placed(child, _) | Node::Labelled(child, _) if self.is_free_form() => {
                child.as_given()
            }
            Node::FreeForm(FreeForm::Given(geometry, _)) => Some(geometry),
            _ => None,
        }
    }

    /// The mesh, if this is a given one, wherever it is placed.
    pub(crate) fn given_mesh(&self) -> Option<Mesh> {
        let (Node::Placed(child, _) | Node::Labelled(child, _)) = self.node() else {
            return self.as_given()?.mesh();
        };
        let mut mesh = child.given_mesh()?;
        match self.node() {
            Node::Placed(_, placement) => mesh.place(*placement),
            Node::Labelled(_, label) => mesh.label(label),
            _ => {}
        }
        Some(mesh)
    }

    pub(crate) fn is_slabs(&self) -> bool {
        matches!(self.node(), Node::FreeForm(FreeForm::Slabs(..)))
    }

    /// The mesh, if this is nothing but slabs.
    pub(crate) fn slabs_mesh(&self) -> Option<Mesh> {
        match self.node() {
            Node::FreeForm(FreeForm::Slabs(slabs, hull)) => slabs::mesh(&hull.profile, slabs),
            _ => None,
        }
    }

    fn refused(reason: impl ToString) -> Self {
        Self::new(Node::Invalid(GeometryError::impossible(reason)))
    }

    fn free_form(free_form: FreeForm) -> Self {
        Self::new(Node::FreeForm(free_form))
    }
}

impl FreeForm {
    pub(super) fn children(&self) -> &[Recipe] {
        match self {
            Self::Given(..) | Self::Slabs(..) | Self::Revolution(_) => &[],
            Self::Treated(child, _) | Self::Mirrored(child, _) => slice::from_ref(child),
        }
    }

    pub(super) fn key(&self) -> u128 {
        match self {
            Self::Given(geometry, _) => Key::new("given").child(geometry.key()).finish(),
            Self::Slabs(slabs, hull) => {
                let mut key = Key::new("slabs");
                for slab in slabs {
                    key.text(&slab.name).integer(slab.outline.len());
                    (slab.outline.iter()).for_each(|it| _ = key.numbers(&it.to_array()));
                    for plane in &slab.planes {
                        key.numbers(&plane.origin.to_array());
                        key.numbers(&plane.gradient.to_array());
                    }
                }
                key.child(hull.profile.key()).finish()
            }
            Self::Revolution(it) => Key::new("revolution")
                .child(it.profile.key())
                .numbers(it.axis.map(<[f64; 2]>::from).as_flattened())
                .numbers(&[it.angle()])
                .finish(),
            Self::Treated(child, it) => {
                let mut key = Key::new(it.kind.name());
                key.child(child.key()).numbers(&[it.size]).text(&it.label);
                for target in &it.targets {
                    key.integer(target.faces().len());
                    target.faces().iter().fold(&mut key, |key, it| key.text(it));
                }
                key.finish()
            }
            Self::Mirrored(child, reflection) => Key::new("mirrored")
                .child(child.key())
                .numbers(&reflection.to_cols_array())
                .finish(),
        }
    }
}
