//! Finds the faces and edges of triangles that were made elsewhere.

use std::sync::OnceLock;

use glam::{DAffine3, DVec3};
use xxhash_rust::xxh3::xxh3_64;

use super::{Face, Mesh, Walk, enclosed, hinges, is_balanced, walks};
use crate::groups::Groups;
use crate::tolerance::{GIVEN_CREASE, LENGTH};

impl Mesh {
    /// The signed volume within triangles, which is 0 unless they enclose one, and their edges to draw.
    pub(crate) fn inspect(points: &[DVec3], triangles: &[[u32; 3]]) -> (f64, Vec<[u32; 2]>) {
        let (areas, walks) = (areas(points, triangles), walks(triangles));
        let creases = hinges(&walks).filter(|hinge| is_crease(hinge, &areas));
        let volume = enclosed(points, triangles);
        // A sheet with two sides is closed too.
        let least = LENGTH * areas.iter().map(|it| it.length()).sum::<f64>();
        let is_solid = volume.abs() > least && hinges(&walks).all(is_balanced);
        (
            if is_solid { volume } else { 0.0 },
            creases.map(|hinge| hinge[0].edge).collect(),
        )
    }

    /// Makes a face of each smooth stretch, named after where its triangles lie.
    pub(crate) fn given(points: Vec<DVec3>, triangles: &[[u32; 3]]) -> Self {
        let areas = areas(&points, triangles);
        let (mut groups, mut edges) = (Groups::new(triangles.len()), Vec::new());
        for hinge in hinges(&walks(triangles)) {
            match hinge {
                _ if is_crease(hinge, &areas) => edges.push(hinge[0].edge),
                [a, b] if is_proper(a, &areas) && is_proper(b, &areas) => {
                    groups.link(a.triangle, b.triangle);
                }
                _ => {}
            }
        }
        let fingerprint = |&triangle: &u32| {
            let [a, b, c] = triangles[triangle as usize].map(|it| points[it as usize]);
            xxh3_64((a + b + c).to_array().map(f64::to_le_bytes).as_flattened())
        };
        let hash = |group: &[u32]| group.iter().map(fingerprint).fold(0, u64::wrapping_add) >> 16;
        let mut groups = Vec::from_iter(groups.finish().into_iter().map(|it| (hash(&it), it)));
        groups.sort_unstable();

        let (mut sorted, mut faces) = (Vec::with_capacity(triangles.len()), Vec::new());
        for alike in groups.chunk_by(|a, b| a.0 == b.0) {
            let (start, members) = (sorted.len(), alike.iter().flat_map(|it| &it.1));
            sorted.extend(members.clone().map(|&it| triangles[it as usize]));
            faces.push(Face {
                name: format!("face.{:012x}", alike[0].0).into(),
                triangles: start as u32..sorted.len() as u32,
                area: members.map(|&it| areas[it as usize].length()).sum(),
            });
        }
        Self {
            positions: points.into(),
            triangles: sorted.into(),
            faces: faces.into(),
            edges: edges.into(),
            is_closed: OnceLock::new(),
            volume: OnceLock::new(),
        }
    }

    pub(crate) fn place(&mut self, frame: DAffine3) {
        self.volume.take();
        for position in &mut self.positions {
            *position = frame.transform_point3(*position);
        }
    }

    pub(crate) fn label(&mut self, label: &str) {
        for face in &mut self.faces {
            face.name = format!("{label}/{}", face.name).into();
        }
    }
}

/// Each triangle's normal, as long as its area.
fn areas(points: &[DVec3], triangles: &[[u32; 3]]) -> Vec<DVec3> {
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|it| points[it as usize]);
        (b - a).cross(c - a) / 2.0
    };
    triangles.iter().map(area).collect()
}

fn is_proper(walk: &Walk, areas: &[DVec3]) -> bool {
    areas[walk.triangle as usize].length_squared() > LENGTH.powi(4)
}

/// Whether the surface ends or folds here, whichever way its triangles face.
fn is_crease(hinge: &[Walk], areas: &[DVec3]) -> bool {
    let normal = |walk: &Walk| areas[walk.triangle as usize].normalize_or_zero();
    match hinge {
        [a, b] => {
            let sign = if a.ascending == b.ascending {
                -1.0
            } else {
                1.0
            };
            is_proper(a, areas)
                && is_proper(b, areas)
                && sign * normal(a).dot(normal(b)) < GIVEN_CREASE
        }
        [first, rest @ ..] => {
            let folds = |it: &Walk| normal(it).dot(normal(first)).abs() < GIVEN_CREASE;
            rest.is_empty() || rest.iter().any(folds)
        }
        [] => false,
    }
}
