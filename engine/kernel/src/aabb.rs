use glam::DVec3;

/// A box with sides parallel to the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aabb {
    /// The corner with the least coordinates.
    pub min: DVec3,
    /// The corner with the greatest coordinates.
    pub max: DVec3,
}

impl Aabb {
    /// The smallest box around `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        points
            .into_iter()
            .map(|point| Self {
                min: point,
                max: point,
            })
            .reduce(Self::union)
    }

    /// The smallest box around both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// This box with every side moved outward by `margin`.
    #[must_use]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    /// Whether the boxes share a point. Touching counts.
    pub fn intersects(&self, other: &Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The point in the middle.
    pub fn center(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// The length along each axis.
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// Whether it meets the segment from `middle - half` to `middle + half`.
    pub(crate) fn meets_segment(&self, middle: DVec3, half: DVec3) -> bool {
        let (offset, reach) = (middle - self.center(), self.size() / 2.0);
        let beside = |axis: DVec3| {
            let normal = axis.cross(half);
            offset.dot(normal).abs() > reach.dot(normal.abs())
        };
        offset.abs().cmple(reach + half.abs()).all() && !DVec3::AXES.into_iter().any(beside)
    }

    pub(crate) fn intersection(self, other: Self) -> Option<Self> {
        self.intersects(&other).then(|| Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_box_encloses_its_points() {
        let bounds = Aabb::around([dvec3(1.0, 5.0, 0.0), dvec3(3.0, 1.0, 2.0)]).unwrap();
        assert_eq!(bounds.center(), dvec3(2.0, 3.0, 1.0));
        assert_eq!(bounds.size(), dvec3(2.0, 4.0, 2.0));
        assert_eq!(Aabb::around([]), None);
    }

    #[test]
    fn boxes_intersect_once_they_touch() {
        let unit = Aabb {
            min: DVec3::ZERO,
            max: DVec3::ONE,
        };
        let point = Aabb::around([dvec3(1.5, 0.0, 0.0)]).unwrap();
        assert!(!unit.intersects(&point));
        assert!(unit.grown(0.5).intersects(&point));
    }
}
