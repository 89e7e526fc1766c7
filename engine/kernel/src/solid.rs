use std::sync::atomic::{AtomicBool, Ordering};

use glam::DAffine3;
use xxhash_rust::xxh3::xxh3_128;

use crate::bytes::{Bytes, EDITION};
use crate::conic::Conic;
use crate::{Aabb, ClippingPlane, Mesh};

/// This follows the bytes of a solid that is not closed.
const OPEN: &[u8] = b"open";

/// A built [`Recipe`](crate::Recipe), in that recipe's coordinates.
#[derive(Debug)]
pub struct Solid {
    key: u128,
    volume: f64,
    is_closed: bool,
    is_unsaved: AtomicBool,
    mesh: Mesh,
    /// Round edges bulge beyond the mesh, so bounds need them.
    conics: Box<[Conic]>,
}

impl Solid {
    /// A solid that is exactly its mesh.
    pub(crate) fn faceted(key: u128, mesh: Mesh) -> Self {
        Self::new(key, mesh.volume(), mesh, Vec::new())
    }

    /// A given mesh that encloses nothing. It is never cached in a file.
    pub(crate) fn open(key: u128, mesh: Mesh) -> Self {
        Self {
            is_closed: false,
            ..Self::new(key, 0.0, mesh, Vec::new())
        }
    }

    pub(crate) fn new(key: u128, volume: f64, mesh: Mesh, conics: Vec<Conic>) -> Self {
        Self {
            key,
            volume,
            is_closed: true,
            is_unsaved: false.into(),
            mesh,
            conics: conics.into(),
        }
    }

    /// The same solid, as one that was slow to build.
    pub(crate) fn costly(self) -> Self {
        let is_unsaved = true.into();
        Self { is_unsaved, ..self }
    }

    /// Whether it was slow to build, and has not been [saved](Self::save).
    #[doc(hidden)]
    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved.load(Ordering::Relaxed)
    }

    /// Its [bytes](Self::to_bytes), if it was unsaved until now.
    #[doc(hidden)]
    pub fn save(&self) -> Option<Vec<u8>> {
        (self.is_unsaved.swap(false, Ordering::Relaxed)).then(|| self.to_bytes())
    }

    /// A form that [`Kernel::restore`](crate::Kernel::restore) reads, in this version of Corbel only.
    #[doc(hidden)]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::from(EDITION);
        self.key.write(&mut out);
        self.volume.write(&mut out);
        self.mesh.write(&mut out);
        self.conics.write(&mut out);
        if !self.is_closed {
            out.extend(OPEN);
        }
        out
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let input = &mut bytes.strip_prefix(EDITION.as_bytes())?;
        let solid = Self {
            key: Bytes::read(input)?,
            volume: Bytes::read(input)?,
            mesh: Bytes::read(input)?,
            conics: Bytes::read(input)?,
            is_closed: input.is_empty(),
            is_unsaved: false.into(),
        };
        let is_sound = match solid.is_closed {
            true => (0.0..f64::INFINITY).contains(&solid.volume) && solid.mesh.is_closed(),
            false => *input == OPEN && solid.volume == 0.0,
        };
        is_sound.then_some(solid)
    }

    /// The key of the recipe that it was built from.
    pub fn key(&self) -> u128 {
        self.key
    }

    /// The volume within its exact surfaces, in cubic metres.
    pub fn volume(&self) -> f64 {
        self.volume
    }

    /// Whether nothing is left of it, as when a cut takes everything.
    pub fn is_empty(&self) -> bool {
        self.mesh.triangles().is_empty()
    }

    /// False only for a [given](crate::Geometry) mesh that encloses nothing. Its volume is 0.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Its surface, facing outward.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// What planes leave of it, closed by caps where they cut, and those caps alone. Both are fit
    /// only for drawing.
    #[doc(hidden)]
    pub fn clipped(&self, planes: &[ClippingPlane]) -> [Self; 2] {
        let mut bytes = Vec::from(self.key.to_le_bytes());
        let numbers = (planes.iter()).flat_map(|it| [it.point, it.normal]);
        bytes.extend(
            numbers
                .flat_map(|it| it.to_array())
                .flat_map(f64::to_le_bytes),
        );
        let (key, [kept, caps]) = (xxh3_128(&bytes), self.mesh.clipped(planes));
        [Self::open(key, kept), Self::open(!key, caps)]
    }

    /// The smallest box around the solid once placed, or `None` if it is empty.
    ///
    /// An extreme on the curve where two round faces meet is only as exact as the mesh.
    pub fn bounds_in(&self, world_from_local: DAffine3) -> Option<Aabb> {
        let vertices = self
            .mesh
            .positions()
            .iter()
            .map(|&at| world_from_local.transform_point3(at));
        let bulges = self
            .conics
            .iter()
            .flat_map(|conic| conic.extremes(world_from_local));
        Aabb::around(vertices.chain(bulges))
    }
}
