//! The declarations shared with C++.
//!
//! They are sound because every function that can throw returns a `Result`, and every operation
//! consumes or deeply copies its operands: no two live bodies share OpenCascade's reference-counted geometry.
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

    /// A corner of a loop, and the way to the next. A loop of one corner is a circle.
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    struct Corner {
        /// Where it is.
        at: [f64; 2],
        /// 0 for a straight side, 1 for a counter-clockwise arc and -1 for a clockwise one.
        turn: i8,
        /// The arc's centre.
        centre: [f64; 2],
    }

    /// A directed line.
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Axis {
        /// A point on it.
        origin: [f64; 3],
        /// Its direction.
        direction: [f64; 3],
    }

    /// A triangle of a given surface.
    #[derive(Clone, Copy, Debug)]
    struct Facet {
        /// Its three corners, counter-clockwise as seen from outside.
        corners: [f64; 9],
        /// The tag of its face.
        tag: i32,
    }

    /// An edge of a shape.
    #[derive(Clone, Copy, Debug)]
    struct Seam {
        /// The numbers of the faces on its two sides, which may be one.
        faces: [u32; 2],
        /// The numbers of its vertices.
        vertices: [u32; 2],
        /// Where the first is.
        from: [f64; 3],
        /// Where the second is.
        to: [f64; 3],
    }

    /// One occurrence of a part in a STEP file, in metres.
    #[derive(Clone, Debug)]
    struct Product {
        /// What it is called.
        name: String,
        /// Its solids or else its faces, for [`Shape::from_bytes`](crate::Shape::from_bytes).
        shape: Vec<u8>,
        /// Whether those are solids.
        is_solid: bool,
        /// The columns of the rigid motion that puts them in place.
        placement: [f64; 12],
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
        fn combine(
            operation: Operation,
            operands: UniquePtr<Operands>,
            fuzz: f64,
        ) -> Result<UniquePtr<Body>>;
        fn compound(parts: UniquePtr<Operands>) -> Result<UniquePtr<Body>>;
        fn revolution(
            plane: &Extent,
            corners: &[Corner],
            axis: &Axis,
            angle: f64,
            first_tag: i32,
        ) -> Result<UniquePtr<Body>>;

        fn tags(body: &Body) -> Result<Vec<i32>>;
        fn retag(body: Pin<&mut Body>, tags: &[i32]) -> Result<()>;
        fn transformed(body: &Body, columns: &[f64; 12]) -> Result<UniquePtr<Body>>;
        fn unified(body: UniquePtr<Body>) -> Result<UniquePtr<Body>>;
        fn blend(
            body: UniquePtr<Body>,
            edges: &[u32],
            size: f64,
            is_round: bool,
            first_tag: i32,
        ) -> Result<UniquePtr<Body>>;
        fn hollow(
            body: UniquePtr<Body>,
            open: &[u32],
            thickness: f64,
            fuzz: f64,
            first_tag: i32,
        ) -> Result<UniquePtr<Body>>;

        fn polyhedron(facets: &[Facet], is_solid: bool, fuzz: f64) -> Result<UniquePtr<Body>>;
        fn to_bytes(body: &Body) -> Result<Vec<u8>>;
        fn from_bytes(bytes: &[u8]) -> Result<UniquePtr<Body>>;

        fn write_step(products: UniquePtr<Operands>, name_prefix: &str) -> Result<Vec<u8>>;
        fn read_step(text: &[u8]) -> Result<Vec<Product>>;

        fn survey(body: &Body, deflection: f64, angle: f64, meshes_all: bool) -> Result<Survey>;
        fn seams(body: &Body) -> Result<Vec<Seam>>;
    }
}
