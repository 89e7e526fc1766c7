//! Geometry that comes from outside, in the form in which documents keep it.
//!
//! The text is Base64, and part of the file format. Its bytes are, in order: the [`Kind`]; as one
//! list of points, the corners of a box and the ends of some lines; the points and triangles of a
//! mesh, or else OpenCascade's binary B-rep, compressed with LZ4; and eight bytes of XXH3.

mod pack;

use std::fmt;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD as BASE64;
use glam::DVec3;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::bytes::{Bytes, read_blob, write_blob};
use crate::tolerance::{DEFLECTION, RANGE};
use crate::{Aabb, GeometryError, Mesh, Recipe};

/// How many of its edges are kept at hand to snap to.
const MOST_LINES: usize = 24;
/// LZ4 compresses by no more than this factor.
const MOST_COMPRESSION: usize = 256;

/// A triangle mesh or an exact B-rep that was made elsewhere. Cloning it takes constant time.
#[derive(Clone)]
pub struct Geometry(Arc<Packed>);

struct Packed {
    key: u128,
    kind: Kind,
    bounds: Aabb,
    lines: Vec<[DVec3; 2]>,
    bytes: Box<[u8]>,
    /// Where in `bytes` the mesh or B-rep starts.
    content: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    OpenMesh = 1,
    ClosedMesh = 2,
    Brep = 3,
}

impl Geometry {
    /// A mesh, which may be open. Points are rounded to a micrometre and welded, triangles that are
    /// left with no size are dropped, and a closed mesh that is inside out is turned.
    pub fn from_triangles(
        positions: &[DVec3],
        triangles: &[[u32; 3]],
    ) -> Result<Self, GeometryError> {
        let (mut points, mut seen) = (Vec::new(), FxHashMap::default());
        let mut kept = Vec::with_capacity(triangles.len());
        for triangle in triangles {
            let step = |corner: usize| {
                let point = positions.get(triangle[corner] as usize);
                let lacking =
                    || GeometryError::impossible("a triangle names a corner that is not there");
                let point = point.ok_or_else(lacking)?;
                let is_in_range = point.is_finite() && point.abs().max_element() <= RANGE;
                (is_in_range.then(|| pack::to_steps(*point))).ok_or(GeometryError::OutOfRange)
            };
            let steps @ [a, b, c] = [step(0)?, step(1)?, step(2)?];
            if a != b && b != c && c != a {
                kept.push(steps.map(|it| {
                    *seen.entry(it).or_insert_with(|| {
                        points.push(pack::to_metres(it));
                        points.len() as u32 - 1
                    })
                }));
            }
        }
        let (volume, creases) = Mesh::inspect(&points, &kept);
        if volume < 0.0 {
            kept.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        let mut content = Vec::new();
        pack::put_points(&points, &mut content);
        pack::put_triangles(&kept, &mut content);
        let kind = if volume == 0.0 {
            Kind::OpenMesh
        } else {
            Kind::ClosedMesh
        };
        Self::pack(kind, &points, &creases, 0.0, &content)
    }

    /// Solids in OpenCascade's binary form, with their mesh.
    pub(crate) fn from_brep(brep: &[u8], mesh: &Mesh) -> Result<Self, GeometryError> {
        let content = lz4_flex::compress_prepend_size(brep);
        let margin = 2.0 * DEFLECTION;
        Self::pack(Kind::Brep, mesh.positions(), mesh.edges(), margin, &content)
    }

    fn pack(
        kind: Kind,
        points: &[DVec3],
        edges: &[[u32; 2]],
        margin: f64,
        content: &[u8],
    ) -> Result<Self, GeometryError> {
        let mut lines = Vec::from_iter(edges.iter().map(|it| it.map(|end| points[end as usize])));
        let length = |[from, to]: &[DVec3; 2]| from.distance_squared(*to);
        lines.sort_by(|a, b| length(b).total_cmp(&length(a)));
        lines.truncate(MOST_LINES);
        let bounds = Aabb::around(points.iter().copied()).map(|it| it.grown(margin));
        lines.insert(0, bounds.map_or([DVec3::ZERO; 2], |it| [it.min, it.max]));

        let mut bytes = vec![kind as u8];
        pack::put_points(lines.as_flattened(), &mut bytes);
        bytes.extend(content);
        Self::unpack(bytes).ok_or(GeometryError::OutOfRange)
    }

    fn unpack(bytes: Vec<u8>) -> Option<Self> {
        let (&kind, mut rest) = bytes.split_first()?;
        let kinds = [Kind::OpenMesh, Kind::ClosedMesh, Kind::Brep];
        let points = pack::take_points(&mut rest)?;
        let (&[min, max], lines) = points.as_chunks().0.split_first()?;
        Some(Self(Arc::new(Packed {
            key: xxh3_128(&bytes),
            kind: kinds.into_iter().find(|&it| it as u8 == kind)?,
            bounds: min.cmple(max).all().then_some(Aabb { min, max })?,
            lines: lines.get(..MOST_LINES).unwrap_or(lines).to_vec(),
            content: bytes.len() - rest.len(),
            bytes: bytes.into(),
        })))
    }

    /// Reads [`to_text`](Self::to_text), unless the text is damaged or anything else.
    pub fn from_text(text: &str) -> Option<Self> {
        let mut bytes = BASE64.decode(text).ok()?;
        let sum = bytes.split_off(bytes.len().checked_sub(size_of::<u64>())?);
        (sum == xxh3_64(&bytes).to_le_bytes()).then(|| Self::unpack_checked(bytes))?
    }

    /// Like [`unpack`](Self::unpack), for bytes from outside.
    fn unpack_checked(bytes: Vec<u8>) -> Option<Self> {
        Self::unpack(bytes).filter(|it| it.0.kind == Kind::Brep || it.triangles().is_some())
    }

    /// A compact form that every later version reads.
    pub fn to_text(&self) -> String {
        BASE64.encode([&self.0.bytes, &xxh3_64(&self.0.bytes).to_le_bytes()[..]].concat())
    }

    /// A hash of its whole content.
    pub fn key(&self) -> u128 {
        self.0.key
    }

    /// Whether it has no surface at all.
    pub fn is_empty(&self) -> bool {
        self.0.bounds.min == self.0.bounds.max
    }

    /// Whether it encloses a volume. Otherwise it neither cuts nor is cut.
    pub fn is_solid(&self) -> bool {
        self.0.kind != Kind::OpenMesh
    }

    /// Some of its longest edges, the longest first.
    pub fn lines(&self) -> &[[DVec3; 2]] {
        &self.0.lines
    }

    /// The recipe for it. Each face's name changes whenever its shape does.
    pub fn recipe(&self) -> Recipe {
        Recipe::given(self.clone())
    }

    pub(crate) fn bounds(&self) -> Aabb {
        self.0.bounds
    }

    /// Its mesh, if it is one.
    pub(crate) fn mesh(&self) -> Option<Mesh> {
        let (points, triangles) = self.triangles()?;
        Some(Mesh::given(points, &triangles))
    }

    /// Its B-rep, if it is one.
    pub(crate) fn brep(&self) -> Option<Vec<u8>> {
        let content = self.0.bytes.get(self.0.content..)?;
        let (size, block) = content.split_first_chunk()?;
        let size = u32::from_le_bytes(*size) as usize;
        let is_plausible = self.0.kind == Kind::Brep && size <= block.len() * MOST_COMPRESSION;
        is_plausible.then(|| lz4_flex::decompress(block, size).ok())?
    }

    fn triangles(&self) -> Option<(Vec<DVec3>, Vec<[u32; 3]>)> {
        let content = &mut self.0.bytes.get(self.0.content..)?;
        let points = (self.0.kind != Kind::Brep).then(|| pack::take_points(content))??;
        let triangles = pack::take_triangles(content, points.len())?;
        content.is_empty().then_some((points, triangles))
    }
}

impl Bytes for Geometry {
    fn write(&self, out: &mut Vec<u8>) {
        write_blob(&self.0.bytes, out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Self::unpack_checked(read_blob(input)?.to_vec())
    }
}

impl PartialEq for Geometry {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl fmt::Debug for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} of {} bytes", self.0.kind, self.0.bytes.len())
    }
}
