//! Lays faces out flat, so that their texture coordinates are metres along the surface.
//!
//! On each triangle u is level, and v runs up the slope. Both are measured from one point of the
//! model, so courses run on from one wall into the next, and roof tiles follow the eaves.
//!
//! ```text
//!   a flat face: projected      a curved face: unrolled, strip by strip
//!   v                            ┌─┬──┬───┬──┬─┐       ┌───┬───┬───┬───┬───┐
//!   ▲ ┌───────┐                  │ │  │   │  │ │  ──►  │   │   │   │   │   │
//!   │ └───────┘                  └─┴──┴───┴──┴─┘       └───┴───┴───┴───┴───┘
//!   └───► u
//! ```

use std::collections::VecDeque;

use bevy::math::{DVec2, DVec3, dvec2};

/// A face that slopes by less than about one degree is a floor, and has no eaves to follow.
const LEVEL_SINE: f64 = 0.02;
/// Triangles whose normals are this alike lie in one plane.
const FLAT_COSINE: f64 = 0.999_999;
/// A corner may lie this far from its place, in metres, however small its triangle.
const SLACK: f64 = 1e-3;

/// A face's triangles, which share its vertices where it is smooth.
pub(crate) struct Face<'a> {
    pub vertices: &'a [DVec3],
    pub triangles: &'a [[usize; 3]],
    /// The direction of u on a floor.
    pub along: DVec3,
}

/// Texture coordinates for a face.
#[derive(Default)]
pub(crate) struct Layout {
    /// One for each vertex.
    pub places: Vec<DVec2>,
    /// The corners that need a vertex of their own, as where a column's surface meets itself. Each
    /// has its number among all corners of the triangles, and its place.
    pub seams: Vec<(usize, DVec2)>,
}

impl Face<'_> {
    pub(crate) fn lay_out(&self, layout: &mut Layout) {
        layout.places.clear();
        layout.seams.clear();
        let normals = || self.triangles.iter().map(|it| self.area_normal(it));
        let normal = normals().sum::<DVec3>().normalize_or_zero();
        if normals().all(|it| it.dot(normal) >= FLAT_COSINE * it.length()) {
            let project = self.projection(normal);
            return (layout.places).extend(self.vertices.iter().map(|&it| project(it)));
        }
        self.unroll(layout);
    }

    fn area_normal(&self, triangle: &[usize; 3]) -> DVec3 {
        let [a, b, c] = triangle.map(|it| self.vertices[it]);
        (b - a).cross(c - a)
    }

    fn projection(&self, normal: DVec3) -> impl Fn(DVec3) -> DVec2 + use<> {
        let level = DVec3::Z.cross(normal);
        let u = match level.length() > LEVEL_SINE {
            true => level.normalize(),
            false => self.along,
        };
        let v = normal.cross(u);
        move |point| dvec2(point.dot(u), point.dot(v))
    }

    /// Projects each triangle by itself, and slides it to meet one that has its place already.
    fn unroll(&self, layout: &mut Layout) {
        let mut places = vec![None; self.vertices.len()];
        for index in self.neighbours_first() {
            let triangle = &self.triangles[index];
            let project = self.projection(self.area_normal(triangle).normalize_or_zero());
            let own = triangle.map(|it| project(self.vertices[it]));
            let slide = (0..3).find_map(|it| Some(places[triangle[it]]? - own[it]));
            let size = own[0].max(own[1]).max(own[2]) - own[0].min(own[1]).min(own[2]);
            for corner in 0..3 {
                let wanted = own[corner] + slide.unwrap_or_default();
                let place: DVec2 = *places[triangle[corner]].get_or_insert(wanted);
                if (place - wanted).abs().cmpgt(size / 2.0 + SLACK).any() {
                    layout.seams.push((index * 3 + corner, wanted));
                }
            }
        }
        (layout.places).extend(places.into_iter().map(Option::unwrap_or_default));
    }

    /// The triangles, in an order in which each touches an earlier one if it can.
    fn neighbours_first(&self) -> Vec<usize> {
        let mut around = vec![Vec::new(); self.vertices.len()];
        for (index, triangle) in self.triangles.iter().enumerate() {
            triangle.iter().for_each(|&it| around[it].push(index));
        }
        let (mut order, mut is_taken) = (Vec::new(), vec![false; self.triangles.len()]);
        let mut waiting = VecDeque::new();
        for start in 0..self.triangles.len() {
            waiting.push_back(start);
            while let Some(index) = waiting.pop_front() {
                if !std::mem::replace(&mut is_taken[index], true) {
                    order.push(index);
                    let corners = self.triangles[index].iter();
                    waiting.extend(corners.flat_map(|&it| std::mem::take(&mut around[it])));
                }
            }
        }
        order
    }
}
