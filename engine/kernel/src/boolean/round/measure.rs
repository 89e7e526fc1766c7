//! What the bulges add to the measures of a surface that is made of strips.
//!
//! Each bulge that belongs to the solid runs from one face to another, and its strip has an edge
//! in each. So its measures are sums over those edges, as a polygon's area is over its sides.

use glam::DVec3;

use super::RoundFaces;
use super::curve::Curve;
use super::cylinder::{Cylinder, Sector};
use super::strip::{self, Strip};
use crate::Aabb;
use crate::boolean::trim::Patch;
use crate::conic::Conic;
use crate::tolerance::{LENGTH, WELD};

/// The sine of the least angle at which a plane may cross the axis. At a smaller one, moving the
/// plane within tolerance moves its edge by more than the mesh may stray.
const SHALLOWEST_CROSSING: f64 = 1e-3;

/// The difference between a solid and its mesh.
pub(in crate::boolean) struct Bulges {
    pub(in crate::boolean) volume: f64,
    /// One for each patch.
    pub(in crate::boolean) patches: Vec<Correction>,
    pub(in crate::boolean) conics: Vec<Conic>,
}

/// The difference between a part of a face and the patch that stands for it.
#[derive(Default)]
pub(in crate::boolean) struct Correction {
    pub(in crate::boolean) area: f64,
    /// A point and the direction of the axis, if the face is round.
    pub(in crate::boolean) axis: Option<[DVec3; 2]>,
}

/// How an edge lies in a strip.
#[derive(Clone, Copy, PartialEq)]
enum Course {
    /// Outside it, or along one of its rulings.
    Aside,
    /// From one of its rulings to the other. This is 1 counter-clockwise, and otherwise -1.
    Across(f64),
    /// In any other way, which the choice of rulings should have ruled out.
    Astray,
}

/// A curved edge across one sector, where a flat face meets a cylinder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rim {
    cylinder: usize,
    flat_face: usize,
    ruling: usize,
}

impl RoundFaces {
    /// Fails unless every bulge is known to run from one face to another.
    pub(in crate::boolean) fn measure(
        &self,
        points: &[DVec3],
        patches: &[Patch],
    ) -> Option<Bulges> {
        let (mut volume, mut corrections, mut rims) = (0.0, Vec::new(), Vec::new());
        for patch in patches {
            let edges = (patch.edges.iter()).map(|edge| edge.map(|it| points[it as usize]));
            let Some(strip) = strip::find(&self.strips, patch.operand, patch.facet) else {
                let gains = edges.map(|edge| self.area_beyond(edge, patch.normal));
                let area = gains.sum::<Option<f64>>()?;
                corrections.push(Correction { area, axis: None });
                continue;
            };
            let (cylinder, mut area) = (&self.cylinders[strip.cylinder], 0.0);
            for edge in edges {
                let turn = match self.course(edge, strip) {
                    Course::Across(turn) => turn,
                    Course::Aside if (edge[1] - edge[0]).dot(strip.sector.onward).abs() <= WELD => {
                        continue;
                    }
                    _ => return None,
                };
                let height = (edge[0].midpoint(edge[1]) - cylinder.origin).dot(cylinder.axis());
                let (own_volume, own_area) = match self.face_through(edge, strip) {
                    Some((flat_face, slope)) => {
                        rims.push(Rim {
                            cylinder: strip.cylinder,
                            flat_face,
                            ruling: strip.ruling,
                        });
                        below(cylinder, strip.sector, height, slope)
                    }
                    None => {
                        let square = below(cylinder, strip.sector, height, 0.0);
                        let gains = self.curve_through(edge, strip)?.gains();
                        (square.0 + gains.0, square.1 + gains.1)
                    }
                };
                // Seen from outside a convex face, the upper edges run clockwise about the axis.
                volume -= turn * own_volume;
                area -= turn * own_area * patch.normal.dot(strip.sector.outward).signum();
            }
            let axis = Some([cylinder.origin, cylinder.axis()]);
            corrections.push(Correction { area, axis });
        }
        rims.sort_unstable();
        rims.dedup();
        let follows = |a: &Rim, b: &Rim| {
            Rim {
                ruling: a.ruling + 1,
                ..*a
            } == *b
        };
        Some(Bulges {
            volume,
            patches: corrections,
            conics: rims.chunk_by(follows).map(|it| self.conic(it)).collect(),
        })
    }

    fn course(&self, edge: [DVec3; 2], strip: &Strip) -> Course {
        let (cylinder, sector) = (&self.cylinders[strip.cylinder], strip.sector);
        let (sin, cos) = sector.half_angle.sin_cos();
        let offsets = edge.map(|it| it - cylinder.origin);
        let is_in_plane =
            |it: &DVec3| (it.dot(sector.outward) - cylinder.radius * cos).abs() <= WELD;
        let ([from, to], half_width) = (
            offsets.map(|it| it.dot(sector.onward)),
            cylinder.radius * sin,
        );
        let shared = from.max(to).min(half_width) - from.min(to).max(-half_width);
        let is_on_a_ruling = |it: f64| (it.abs() - half_width).abs() <= WELD;
        if !offsets.iter().all(is_in_plane) {
            Course::Aside
        } else if is_on_a_ruling(from) && is_on_a_ruling(to) && from * to < 0.0 {
            Course::Across(to.signum())
        } else if shared <= WELD && (is_on_a_ruling(from) || from.abs() > half_width) {
            Course::Aside
        } else {
            Course::Astray
        }
    }

    /// The area that a flat face has to the right of one of its patch's edges, if that is the chord
    /// of a curve. It is negative where the curve is on the left.
    fn area_beyond(&self, edge: [DVec3; 2], normal: DVec3) -> Option<f64> {
        for strip in self
            .strip_boxes
            .meeting(Aabb::around([edge[0].midpoint(edge[1])])?)
        {
            let strip = &self.strips[strip];
            match self.course(edge, strip) {
                Course::Aside => continue,
                Course::Astray => return None,
                Course::Across(turn) => {
                    let cylinder = &self.cylinders[strip.cylinder];
                    let crossing = normal.dot(cylinder.axis());
                    let area = turn * cross_section(cylinder, strip.sector) / crossing;
                    return (crossing.abs() >= SHALLOWEST_CROSSING).then_some(area);
                }
            }
        }
        Some(0.0)
    }

    /// A flat face that passes through an edge across a strip, and how steeply it rises along the
    /// axis away from that. Fails unless all such faces cut the bulge at one place.
    fn face_through(&self, edge: [DVec3; 2], strip: &Strip) -> Option<(usize, f64)> {
        let cylinder = &self.cylinders[strip.cylinder];
        let near = self
            .flats
            .boxes
            .meeting(Aabb::around([edge[0].midpoint(edge[1])])?);
        let mut faces = near.into_iter().filter_map(|face| {
            let plane = self.flats.faces[face].0;
            let crossing = plane.normal.dot(cylinder.axis());
            let is_through = edge.iter().all(|&it| plane.distance(it).abs() <= WELD);
            (is_through && crossing.abs() >= SHALLOWEST_CROSSING)
                .then(|| (face, -plane.normal.dot(strip.sector.outward) / crossing))
        });
        let (face, slope) = faces.next()?;
        let depth = cylinder.radius * (1.0 - strip.sector.half_angle.cos());
        let agrees = |(_, other): (usize, f64)| (other - slope).abs() * depth <= LENGTH;
        faces.all(agrees).then_some((face, slope))
    }

    /// The curve for which an edge across a strip stands, if another cylinder passes through that.
    fn curve_through(&self, edge: [DVec3; 2], strip: &Strip) -> Option<Curve> {
        let near = (self.strip_boxes).meeting(Aabb::around([edge[0].midpoint(edge[1])])?);
        let other = near.into_iter().map(|it| &self.strips[it]).find(|other| {
            other.cylinder != strip.cylinder
                && matches!(self.course(edge, other), Course::Across(_))
        })?;
        self.curve([strip, other])
    }

    /// The arc of an ellipse that a run of neighbouring rims makes.
    fn conic(&self, rims: &[Rim]) -> Conic {
        let (first, last) = (rims[0], rims[rims.len() - 1]);
        let (cylinder, plane) = (
            &self.cylinders[first.cylinder],
            self.flats.faces[first.flat_face].0,
        );
        let rise = cylinder.axis() / plane.normal.dot(cylinder.axis());
        let [major, minor] = [0.0, std::f64::consts::FRAC_PI_2].map(|angle| {
            let radius = cylinder.direction(angle) * cylinder.radius;
            radius - rise * plane.normal.dot(radius)
        });
        let last = cylinder.sector(last.ruling);
        Conic {
            centre: cylinder.origin - rise * plane.distance(cylinder.origin),
            major,
            minor,
            start: cylinder.sector(first.ruling).start,
            end: last.start + 2.0 * last.half_angle,
        }
    }
}

/// The area between a sector's chord and its arc.
fn cross_section(cylinder: &Cylinder, sector: Sector) -> f64 {
    let (sin, cos) = sector.half_angle.sin_cos();
    cylinder.radius.powi(2) * (sector.half_angle - sin * cos)
}

/// The volume of a bulge from the level of the cylinder's origin up to a plane, and by how much the
/// area of its round face exceeds that of its strip. The plane passes over the middle of the chord
/// at `height`, and rises outward by `slope`.
fn below(cylinder: &Cylinder, sector: Sector, height: f64, slope: f64) -> (f64, f64) {
    let (radius, angle) = (cylinder.radius, sector.half_angle);
    let ((sin, cos), section) = (angle.sin_cos(), cross_section(cylinder, sector));
    // The first moments of the cross-section and of the arc, about the chord.
    let section_moment = 2.0 / 3.0 * (radius * sin).powi(3) - section * radius * cos;
    let arc_moment = 2.0 * radius * radius * (sin - angle * cos);
    (
        section * height + slope * section_moment,
        2.0 * radius * (angle - sin) * height + slope * arc_moment,
    )
}
