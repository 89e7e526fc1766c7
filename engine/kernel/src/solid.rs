use std::f64::consts::{PI, TAU};

use corbel_occt::Conic;
use glam::{DAffine3, DVec3};

use crate::{Aabb, Mesh};

/// A built [`Recipe`](crate::Recipe), in that recipe's coordinates.
#[derive(Debug)]
pub struct Solid {
    key: u128,
    volume: f64,
    mesh: Mesh,
    /// Round edges bulge beyond the mesh, so bounds need them.
    conics: Box<[Conic]>,
}

impl Solid {
    /// A solid that is exactly its mesh.
    pub(crate) fn faceted(key: u128, mesh: Mesh) -> Self {
        Self::new(key, mesh.volume(), mesh, Vec::new())
    }

    pub(crate) fn new(key: u128, volume: f64, mesh: Mesh, conics: Vec<Conic>) -> Self {
        Self {
            key,
            volume,
            mesh,
            conics: conics.into(),
        }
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

    /// Its surface: closed, and facing outward.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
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
            .flat_map(|conic| extremes(conic, world_from_local));
        Aabb::around(vertices.chain(bulges))
    }
}

/// The points where a placed arc turns back along some axis.
fn extremes(conic: &Conic, frame: DAffine3) -> impl Iterator<Item = DVec3> {
    let centre = frame.transform_point3(conic.centre.into());
    let major = frame.transform_vector3(conic.major.into());
    let minor = frame.transform_vector3(conic.minor.into());
    (0..3)
        .map(move |axis| minor[axis].atan2(major[axis]))
        .flat_map(|angle| [angle, angle + PI])
        .filter(|angle| (angle - conic.start).rem_euclid(TAU) <= conic.end - conic.start)
        .map(move |angle| centre + major * angle.cos() + minor * angle.sin())
}
