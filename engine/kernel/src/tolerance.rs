//! Every tolerance in the project. Lengths are in metres and angles in radians.

/// Points closer than this are the same point.
///
/// It is far above the noise of changing frames, even at survey coordinates (about 1e-9 m), and
/// far below anything that can be built.
pub const LENGTH: f64 = 1e-6;

/// Points that were worked out apart, each to within [`LENGTH`], are the same point when this close.
pub(crate) const WELD: f64 = 2.0 * LENGTH;

/// Wall ends this close are joined.
pub const JOIN: f64 = 1e-3;

/// The planes of a roof meet in one point if they come this close to it. It is above the noise of
/// coordinates that are typed to six places.
pub const SEAM: f64 = 1e-5;

/// A computed corner this close to the line between its neighbours is on it.
pub(crate) const STRAIGHT: f64 = 1e-8;

/// Directions are parallel when the sine of the angle between them is below this.
pub const PARALLEL: f64 = 1e-9;

/// No coordinate may be larger than this, since `f64` must resolve a small part of [`LENGTH`].
pub const RANGE: f64 = 1e8;

/// A recipe rounds its lengths to this many steps per metre.
#[doc(hidden)]
pub const LENGTH_STEPS: f64 = 1e9;

/// A recipe rounds the entries of a rotation to this many steps per unit, which moves a point a
/// kilometre away by about one length step.
#[doc(hidden)]
pub const ROTATION_STEPS: f64 = 1e12;

/// How far a placement's axes may be from unit length, and from square to each other.
pub(crate) const RIGID: f64 = 1e-8;

/// Faces that meet at a smaller angle are one smooth surface, with no line drawn between them.
pub(crate) const CREASE: f64 = 1e-4;

/// A triangle lower than this fraction of its longest side is a sliver, to avoid if possible.
pub(crate) const SLIVER: f64 = 1e-4;

/// How far a mesh may stray from a curved surface.
pub const DEFLECTION: f64 = 1e-3;

/// Facets of one face that meet at no more than this angle, 2 degrees, stand for a curved surface.
/// No line is drawn between them.
pub const FACET_ANGLE: f64 = std::f64::consts::PI / 90.0;

/// How far a curved surface may turn within one triangle of its mesh.
pub(crate) const DEFLECTION_ANGLE: f64 = 0.2;

/// Triangles that were made elsewhere are one smooth surface while the cosine of the angle between
/// them is above this, which is about 31 degrees: just over that between the sides of a 12-gon.
pub(crate) const GIVEN_CREASE: f64 = 0.857;
