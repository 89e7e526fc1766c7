use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::Snap;
use glam::DVec2;

/// An element's line or point, or a guide, in plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub element: Option<Id>,
    pub start: DVec2,
    pub end: DVec2,
    /// Of length 1, or 0 for a point.
    pub direction: DVec2,
}

impl Line {
    pub(crate) fn of(element: Id, snap: &Snap) -> Self {
        let [start, end] = snap.ends.map(|end| end.truncate());
        Self {
            element: Some(element),
            start,
            end,
            direction: (end - start).normalize_or_zero(),
        }
    }

    /// A guide with no body, so that all of it is extension.
    pub(crate) fn axis(through: DVec2, direction: DVec2) -> Self {
        Self {
            element: None,
            start: through,
            end: through,
            direction,
        }
    }

    pub(crate) fn is_point(&self) -> bool {
        self.direction == DVec2::ZERO
    }

    pub(crate) fn length(&self) -> f64 {
        self.start.distance(self.end)
    }

    pub(crate) fn at(&self, distance: f64) -> DVec2 {
        self.start + self.direction * distance
    }

    pub(crate) fn along(&self, point: DVec2) -> f64 {
        (point - self.start).dot(self.direction)
    }

    /// How far to the left a point is.
    pub(crate) fn side(&self, point: DVec2) -> f64 {
        self.direction.perp_dot(point - self.start)
    }

    pub(crate) fn foot(&self, point: DVec2) -> DVec2 {
        self.at(self.along(point))
    }

    /// Whether a point is level with its body, as opposed to its extension.
    pub(crate) fn spans(&self, point: DVec2) -> bool {
        (-tolerance::JOIN..=self.length() + tolerance::JOIN).contains(&self.along(point))
    }

    pub(crate) fn nearer_end(&self, point: DVec2) -> DVec2 {
        if self.along(point) * 2.0 < self.length() {
            self.start
        } else {
            self.end
        }
    }

    /// Where the two cross, unless they look parallel.
    pub(crate) fn meet(&self, other: &Self) -> Option<DVec2> {
        const PARALLEL_TO_THE_EYE: f64 = 1e-3;
        let sine = self.direction.perp_dot(other.direction);
        (sine.abs() > PARALLEL_TO_THE_EYE).then(|| self.at(other.side(self.start) / sine))
    }
}
