//! The declarations shared with C++.
//!
//! They are sound because every function that can throw returns a `Result`, and every operation
//! consumes its operands: no two live bodies share OpenCascade's reference-counted geometry.
#![allow(unsafe_code, unreachable_pub)]

pub use bridge::*;

#[cxx::bridge(namespace = "corbel")]
mod bridge {
    /// Where an extrusion starts, and how far it goes.
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Extent {
        /// The origin of the profile's plane.
        origin: [f64; 3],
        /// The profile's X direction.
        x_axis: [f64; 3],
        /// The direction of the extrusion, square to the profile.
        z_axis: [f64; 3],
        /// The distance along `z_axis`.
        height: f64,
    }

    struct Corner {
        x: f64,
        y: f64,
    }

    #[repr(u8)]
    enum Operation {
        Union,
        Difference,
        Intersection,
    }

    /// A shape's exact measures and its mesh.
    #[derive(Clone, Debug)]
    struct Survey {
        /// The volume within the exact surfaces.
        volume: f64,
        /// One for each face.
        patches: Vec<Patch>,
        /// The circular and elliptical edges, which bulge beyond the mesh.
        conics: Vec<Conic>,
    }

    /// One face, as either triangles or an outline. Where two faces meet, their nodes have
    /// identical positions.
    #[derive(Clone, Debug)]
    struct Patch {
        /// The tag of the face that this one descends from.
        tag: i32,
        /// The area of the exact surface.
        area: f64,
        /// The points that `triangles` and `outline` index.
        nodes: Vec<Node>,
        /// Counter-clockwise, seen from outside.
        triangles: Vec<Triangle>,
        /// The edges of a flat polygon that is left for the caller to fill, since OpenCascade's
        /// mesher is slow and can fail on one that touches itself. They are in no order.
        outline: Vec<Segment>,
    }

    /// Two nodes of a patch, with the face on their left as seen from outside.
    #[derive(Clone, Copy, Debug)]
    struct Segment {
        /// Their indices.
        nodes: [u32; 2],
    }

    /// A point on a face.
    #[derive(Clone, Copy, Debug)]
    struct Node {
        /// Where it is.
        position: [f64; 3],
        /// The outward normal of the exact surface, of any length.
        normal: [f64; 3],
    }

    /// Three nodes of a patch.
    #[derive(Clone, Copy, Debug)]
    struct Triangle {
        /// Their indices.
        nodes: [u32; 3],
    }

    /// The points `centre + major cos t + minor sin t`, for `t` from `start` to `end`.
    #[derive(Clone, Copy, Debug)]
    struct Conic {
        /// The centre of the whole ellipse.
        centre: [f64; 3],
        /// From the centre to the point at `t = 0`.
        major: [f64; 3],
        /// From the centre to the point a quarter turn on.
        minor: [f64; 3],
        /// The least `t`, in radians.
        start: f64,
        /// The greatest `t`, in radians.
        end: f64,
    }

    unsafe extern "C++" {
        include!("corbel-occt/cpp/bridge.h");

        type Body;
        type Operands;

        fn silence() -> Result<()>;
        fn operands() -> Result<UniquePtr<Operands>>;
        fn push(self: Pin<&mut Operands>, body: UniquePtr<Body>) -> Result<()>;
        fn prism(extent: &Extent, corners: &[Corner], first_tag: i32) -> Result<UniquePtr<Body>>;
        fn cylinder(extent: &Extent, radius: f64, first_tag: i32) -> Result<UniquePtr<Body>>;
        fn combine(
            operation: Operation,
            operands: UniquePtr<Operands>,
            fuzz: f64,
        ) -> Result<UniquePtr<Body>>;
        fn survey(body: UniquePtr<Body>, deflection: f64, angle: f64) -> Result<Survey>;
    }
}
