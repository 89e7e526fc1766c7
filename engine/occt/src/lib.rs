//! A thin, safe bridge to the OpenCascade solid modeller.
//!
//! ```
//! use corbel_occt::{Extent, Shape};
//!
//! let upright = Extent {
//!     origin: [0.0; 3],
//!     x_axis: [1.0, 0.0, 0.0],
//!     z_axis: [0.0, 0.0, 1.0],
//!     height: 1.0,
//! };
//! let square = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
//! let block = Shape::prism(&upright, &square, 0)?;
//! let drill = Shape::cylinder(&upright, 0.5, 100)?;
//! let survey = block.minus([drill], 1e-6)?.survey(0.001, 0.2)?;
//!
//! assert!((survey.volume - (4.0 - std::f64::consts::PI / 4.0)).abs() < 1e-9);
//! assert!(survey.patches.iter().any(|patch| patch.tag == 102), "the bore is the drill's side");
//! # Ok::<(), corbel_occt::Error>(())
//! ```
//!
//! Every face carries a tag, which booleans pass on through OpenCascade's history. Where faces of
//! two operands coincide, the earlier operand's tag wins.
//!
//! Exceptions become [`Error`]s. Operations consume their operands, so shapes share nothing and
//! any number of threads can model at once. Some input makes OpenCascade crash or never end, so
//! `corbel-kernel` calls all of this in worker processes.

mod ffi;
#[doc(hidden)]
pub mod process;
mod reshape;
mod step;

use std::iter;
use std::sync::OnceLock;
use std::time::Duration;

use cxx::UniquePtr;
use ffi::Operation;
pub use ffi::{
    Axis, Conic, Corner, Extent, Facet, Node, Patch, Product, Seam, Segment, Survey, Triangle,
};
pub use step::{read_step, write_step};

/// Why an operation failed, mostly in OpenCascade's own words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl From<cxx::Exception> for Error {
    fn from(exception: cxx::Exception) -> Self {
        Self(exception.what().trim().to_owned())
    }
}

/// Any number of solids, possibly none, with a tag on every face.
pub struct Shape(UniquePtr<ffi::Body>);

impl Shape {
    /// Extrudes a simple, counter-clockwise polygon.
    ///
    /// Tags count up from `first_tag`: the bottom, the top, then the side leaving each corner.
    pub fn prism(extent: &Extent, corners: &[[f64; 2]], first_tag: i32) -> Result<Self, Error> {
        let corner = |&at| Corner {
            at,
            ..Corner::default()
        };
        Self::extrusion(
            extent,
            &Vec::from_iter(corners.iter().map(corner)),
            first_tag,
        )
    }

    /// Like [`prism`](Self::prism), for a loop that may have arcs.
    pub fn extrusion(extent: &Extent, corners: &[Corner], first_tag: i32) -> Result<Self, Error> {
        admit_loop(extent, corners)?;
        call(|| ffi::prism(extent, corners, first_tag)).map(Self)
    }

    /// Turns such a loop, which lies in `plane`, by an angle in radians. It is tagged likewise.
    pub fn revolution(
        plane: &Extent,
        corners: &[Corner],
        axis: &Axis,
        angle: f64,
        first_tag: i32,
    ) -> Result<Self, Error> {
        admit_loop(plane, corners)?;
        require_finite([axis.origin, axis.direction, [angle; 3]].as_flattened())?;
        call(|| ffi::revolution(plane, corners, axis, angle, first_tag)).map(Self)
    }

    /// Sews triangles together, into solids if they enclose any and that is asked for.
    pub fn polyhedron(facets: &[Facet], is_solid: bool, fuzz: f64) -> Result<Self, Error> {
        require_finite(&[fuzz])?;
        (facets.iter()).try_for_each(|facet| require_finite(&facet.corners))?;
        call(|| ffi::polyhedron(facets, is_solid, fuzz)).map(Self)
    }

    /// Reads [`to_bytes`](Self::to_bytes), and tags each face with its number. OpenCascade trusts
    /// what it reads, so bytes from outside need a process of their own.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        call(|| ffi::from_bytes(bytes)).map(Self)
    }

    /// Its exact geometry, without tags, in a form that every version of OpenCascade reads.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        call(|| ffi::to_bytes(&self.0))
    }

    /// Extrudes a circle about the extent's origin.
    ///
    /// Tags count up from `first_tag`: the bottom, the top, the side.
    pub fn cylinder(extent: &Extent, radius: f64, first_tag: i32) -> Result<Self, Error> {
        if radius <= 0.0 {
            return Err(Error("a cylinder needs a positive radius".to_owned()));
        }
        let circle = Corner {
            at: [radius, 0.0],
            turn: 1,
            centre: [0.0; 2],
        };
        Self::extrusion(extent, &[circle], first_tag)
    }

    /// What lies in any of `parts`. Features within `fuzz` of each other coincide.
    pub fn union(parts: impl IntoIterator<Item = Self>, fuzz: f64) -> Result<Self, Error> {
        combine(Operation::Union, parts, fuzz)
    }

    /// The shapes together, each as it is.
    pub fn compound(parts: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let parts = operands(parts)?;
        call(|| ffi::compound(parts)).map(Self)
    }

    /// What lies in this shape and in none of `cutters`.
    pub fn minus(self, cutters: impl IntoIterator<Item = Self>, fuzz: f64) -> Result<Self, Error> {
        combine(Operation::Difference, iter::once(self).chain(cutters), fuzz)
    }

    /// What lies in both shapes.
    pub fn intersect(self, other: Self, fuzz: f64) -> Result<Self, Error> {
        combine(Operation::Intersection, [self, other], fuzz)
    }

    /// Measures the shape, and meshes its curves to within a distance and an angle in radians.
    pub fn survey(&self, deflection: f64, angle: f64) -> Result<Survey, Error> {
        require_finite(&[deflection, angle])?;
        call(|| ffi::survey(&self.0, deflection, angle, false))
    }

    /// Like [`survey`](Self::survey), with triangles for flat faces too.
    pub fn meshed(&self, deflection: f64, angle: f64) -> Result<Survey, Error> {
        require_finite(&[deflection, angle])?;
        call(|| ffi::survey(&self.0, deflection, angle, true))
    }
}

/// What `work` returns. It runs on this thread, with no protection and no limit.
#[deprecated = "it protects nothing; `corbel_kernel::modeller::WorkerPool` runs OpenCascade safely"]
pub fn isolated(_limit: Duration, work: impl Fn() -> Vec<u8>) -> Result<Vec<u8>, Error> {
    Ok(work())
}

fn combine(
    operation: Operation,
    shapes: impl IntoIterator<Item = Shape>,
    fuzz: f64,
) -> Result<Shape, Error> {
    require_finite(&[fuzz])?;
    let operands = operands(shapes)?;
    call(|| ffi::combine(operation, operands, fuzz)).map(Shape)
}

fn operands(shapes: impl IntoIterator<Item = Shape>) -> Result<UniquePtr<ffi::Operands>, Error> {
    let mut operands = ffi::operands()?;
    for shape in shapes {
        operands.pin_mut().push(shape.0)?;
    }
    Ok(operands)
}

/// The gate through which every call of OpenCascade passes.
fn call<T>(work: impl FnOnce() -> Result<T, cxx::Exception>) -> Result<T, Error> {
    // OpenCascade reports to stdout by default, which belongs to the program's data.
    static SILENCED: OnceLock<Result<(), Error>> = OnceLock::new();
    SILENCED.get_or_init(|| Ok(ffi::silence()?)).clone()?;
    Ok(work()?)
}

fn admit_loop(extent: &Extent, corners: &[Corner]) -> Result<(), Error> {
    require_finite([extent.origin, extent.x_axis, extent.z_axis].as_flattened())?;
    require_finite(&[extent.height])?;
    (corners.iter()).try_for_each(|it| require_finite([it.at, it.centre].as_flattened()))
}

/// OpenCascade does not check for NaN, and its iterations need not end on one.
fn require_finite(numbers: &[f64]) -> Result<(), Error> {
    if numbers.iter().all(|number| number.is_finite()) {
        Ok(())
    } else {
        Err(Error("a number is not finite".to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FUZZ: f64 = 1e-6;
    const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    const UPRIGHT: Extent = Extent {
        origin: [0.0; 3],
        x_axis: [1.0, 0.0, 0.0],
        z_axis: [0.0, 0.0, 1.0],
        height: 1.0,
    };

    fn cube(first_tag: i32) -> Shape {
        Shape::prism(&UPRIGHT, &SQUARE, first_tag).unwrap()
    }

    fn tags(shape: Shape) -> Vec<i32> {
        let survey = shape.survey(0.001, 0.2).unwrap();
        let mut tags: Vec<_> = survey.patches.iter().map(|patch| patch.tag).collect();
        tags.sort_unstable();
        tags
    }

    #[test]
    fn an_opencascade_exception_is_an_error() {
        let repeated = [[0.0, 0.0], [0.0, 0.0], [1.0, 1.0]];
        let error = Shape::prism(&UPRIGHT, &repeated, 0).err().unwrap();
        assert!(error.to_string().starts_with("StdFail_NotDone"), "{error}");
    }

    #[test]
    fn degenerate_input_is_an_error() {
        let flat = Extent {
            height: 0.0,
            ..UPRIGHT
        };
        let aimless = Extent {
            z_axis: [0.0; 3],
            ..UPRIGHT
        };
        assert!(Shape::prism(&flat, &SQUARE, 0).is_err());
        assert!(Shape::prism(&aimless, &SQUARE, 0).is_err());
        assert!(Shape::prism(&UPRIGHT, &[], 0).is_err());
        assert!(Shape::cylinder(&UPRIGHT, f64::NAN, 0).is_err());
        assert!(Shape::cylinder(&UPRIGHT, -1.0, 0).is_err());
        let column = Shape::cylinder(&UPRIGHT, 1.0, 0).unwrap();
        assert!(column.survey(0.0, 0.0).is_err());
    }

    #[test]
    fn the_earlier_operand_tags_coincident_faces() {
        let union = Shape::union([cube(10), cube(0)], FUZZ).unwrap();
        assert_eq!(tags(union), [10, 11, 12, 13, 14, 15]);
    }

    #[test]
    fn an_empty_shape_is_a_valid_operand() {
        let nothing = || cube(0).minus([cube(10)], FUZZ).unwrap();
        assert_eq!(tags(nothing().minus([cube(20)], FUZZ).unwrap()), []);
        assert_eq!(tags(cube(20).intersect(nothing(), FUZZ).unwrap()), []);
        assert_eq!(tags(cube(20).minus([nothing()], FUZZ).unwrap()).len(), 6);
        assert_eq!(
            tags(Shape::union([nothing(), cube(20)], FUZZ).unwrap()).len(),
            6
        );
    }
}
