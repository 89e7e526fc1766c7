//! Convex solids, in which a wall and all that is cut from it can be measured without a mesh.

use corbel_kernel::Aabb;
use glam::{DAffine3, DVec3};

use super::{ALIGNED, FLUSH};

/// It stands for all that is behind it, against its normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub faces: Vec<Face>,
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub plane: Plane,
    pub corners: Vec<DVec3>,
    /// Whether a cut made it, or it is a side of the block that the cell was cut from.
    pub is_cut: bool,
}

impl Plane {
    pub(crate) fn through(point: DVec3, normal: DVec3) -> Self {
        let offset = normal.dot(point);
        Self { normal, offset }
    }

    pub(crate) fn distance(self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    pub(crate) fn reversed(self) -> Self {
        Self {
            normal: -self.normal,
            offset: -self.offset,
        }
    }

    /// The same plane in another rigid frame.
    pub(crate) fn placed(self, frame: DAffine3) -> Self {
        let normal = frame.transform_vector3(self.normal);
        let offset = self.offset + normal.dot(frame.translation);
        Self { normal, offset }
    }

    /// Whether it is square to an axis.
    pub(crate) fn faces_along(self, axis: DVec3) -> bool {
        self.normal.cross(axis).length() < ALIGNED
    }

    /// The least and greatest distance of some points.
    pub(super) fn span(self, points: impl IntoIterator<Item = DVec3>) -> (f64, f64) {
        let distances = points.into_iter().map(|it| self.distance(it));
        distances.fold((f64::MAX, f64::MIN), |(low, high), it| {
            (low.min(it), high.max(it))
        })
    }

    /// The part of a convex polygon that is behind it. Corners that lie in it are added to `rim`.
    pub(super) fn clip(self, corners: &[DVec3], rim: &mut Vec<DVec3>) -> Vec<DVec3> {
        let height = |point| Some(self.distance(point)).filter(|it| it.abs() > FLUSH / 2.0);
        let mut kept = Vec::with_capacity(corners.len() + 1);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let (a, b) = (height(from).unwrap_or(0.0), height(to).unwrap_or(0.0));
            kept.extend((a <= 0.0).then_some(from));
            rim.extend((a == 0.0).then_some(from));
            if a * b < 0.0 {
                let crossing = from.lerp(to, a / (a - b));
                kept.push(crossing);
                rim.push(crossing);
            }
        }
        kept
    }
}

impl Cell {
    pub(crate) fn block(Aabb { min, max }: Aabb) -> Self {
        let face = |(axis, is_far): (usize, bool)| {
            let corner = |(u, v): (bool, bool)| {
                let mut corner = min;
                for (offset, is_far) in [(0, is_far), (1, u), (2, v)] {
                    let axis = (axis + offset) % 3;
                    corner[axis] = if is_far { max[axis] } else { min[axis] };
                }
                corner
            };
            let corners = [(false, false), (true, false), (true, true), (false, true)].map(corner);
            let normal = DVec3::AXES[axis] * if is_far { 1.0 } else { -1.0 };
            Face {
                plane: Plane::through(corners[0], normal),
                corners: corners.into(),
                is_cut: false,
            }
        };
        let sides = (0..3).flat_map(|axis| [(axis, false), (axis, true)]);
        Self {
            faces: sides.map(face).collect(),
        }
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = DVec3> + '_ {
        self.faces.iter().flat_map(|it| &it.corners).copied()
    }

    /// The planes that make it out of its block.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = Plane> + '_ {
        self.faces.iter().filter(|it| it.is_cut).map(|it| it.plane)
    }

    pub(crate) fn bounds(&self) -> Option<Aabb> {
        Aabb::around(self.corners())
    }

    /// The mean of its corners, which is inside it.
    pub(super) fn centre(&self) -> DVec3 {
        self.corners().sum::<DVec3>() / self.corners().count() as f64
    }

    pub(crate) fn volume(&self) -> f64 {
        let centre = self.centre();
        let pyramid = |face: &Face| face.area() * -face.plane.distance(centre) / 3.0;
        self.faces.iter().map(pyramid).sum()
    }

    /// Its part behind a plane, unless that is a mere sliver.
    pub(crate) fn behind(mut self, plane: Plane) -> Option<Self> {
        let (low, high) = plane.span(self.corners());
        if high <= FLUSH || low >= -FLUSH {
            return (low < -FLUSH || high <= FLUSH && high < -low).then_some(self);
        }
        let mut rim = Vec::new();
        self.faces.retain_mut(|face| {
            if plane.span(face.corners.iter().copied()).1 >= -FLUSH {
                face.corners = plane.clip(&face.corners, &mut rim);
            }
            face.corners.len() >= 3
        });
        let centre = rim.iter().sum::<DVec3>() / rim.len() as f64;
        let (across, up) = plane.normal.any_orthonormal_pair();
        let angle = |it: &DVec3| (*it - centre).dot(up).atan2((*it - centre).dot(across));
        let mut rim = Vec::from_iter(rim.into_iter().map(|it| (angle(&it), it)));
        rim.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut corners = Vec::from_iter(rim.into_iter().map(|it| it.1));
        corners.dedup_by(|a, b| a.abs_diff_eq(*b, FLUSH / 100.0));
        self.faces.push(Face {
            plane,
            corners,
            is_cut: true,
        });
        Some(self)
    }

    /// Its part behind all the planes.
    pub(crate) fn within(&self, planes: impl IntoIterator<Item = Plane>) -> Option<Self> {
        planes.into_iter().try_fold(self.clone(), Self::behind)
    }

    /// The pieces that are left when another cell of the same block is taken from it.
    pub(crate) fn minus(self, other: &Self) -> Vec<Self> {
        if self.within(other.cuts()).is_none() {
            return vec![self];
        }
        let (mut pieces, mut rest) = (Vec::new(), Some(self));
        for plane in other.cuts() {
            pieces.extend(rest.clone().and_then(|it| it.behind(plane.reversed())));
            rest = rest.and_then(|it| it.behind(plane));
        }
        pieces
    }

    /// Whether other cells of the same block fill it between them.
    pub(crate) fn is_covered_by<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> bool {
        const MOST_PIECES: usize = 64;
        let mut left = vec![self.clone()];
        for other in others {
            left = left.into_iter().flat_map(|it| it.minus(other)).collect();
            if !(1..MOST_PIECES).contains(&left.len()) {
                break;
            }
        }
        left.is_empty()
    }
}

impl Face {
    pub(crate) fn area(&self) -> f64 {
        let at = |index: usize| self.corners[index] - self.corners[0];
        let twice = (2..self.corners.len()).map(|it| at(it - 1).cross(at(it)));
        twice.sum::<DVec3>().length() / 2.0
    }
}
