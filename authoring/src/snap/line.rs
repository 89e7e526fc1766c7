use corbel_kernel::{
    plan::{Bow, Track},
    tolerance,
};
use corbel_model::Id;
use glam::DVec2;

/// An element's line, arc or point, or a guide, in plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub element: Option<Id>,
    pub start: DVec2,
    pub end: DVec2,
    /// At its start. Of length 1, or 0 for a point.
    pub direction: DVec2,
    /// How far an arc turns to the left.
    pub sweep: f64,
}

impl Line {
    pub(crate) fn of(element: Id, bow: Bow) -> Self {
        let Bow { start, end, sweep } = bow;
        Self {
            element: Some(element),
            start,
            end,
            direction: bow.track().direction,
            sweep,
        }
    }

    /// A guide with no body, so that all of it is extension.
    pub(crate) fn axis(through: DVec2, direction: DVec2) -> Self {
        Self {
            element: None,
            start: through,
            end: through,
            direction,
            sweep: 0.0,
        }
    }

    pub(crate) fn is_arc(&self) -> bool {
        self.sweep != 0.0
    }

    fn bow(&self) -> Bow {
        let Self {
            start, end, sweep, ..
        } = *self;
        Bow { start, end, sweep }
    }

    fn track(&self) -> Track {
        match self.is_arc() {
            true => self.bow().track(),
            false => Track::line(self.start, self.direction),
        }
    }

    /// The same line or arc, so far to the left.
    pub(crate) fn beside(&self, left: f64) -> Self {
        let [start, end] =
            [0.0, self.length()].map(|it| self.track().advanced(it).beside(left).point);
        Self {
            start,
            end,
            ..*self
        }
    }

    /// An arc's centre.
    pub(crate) fn centre(&self) -> Option<DVec2> {
        self.track().centre()
    }

    pub(crate) fn middle(&self) -> DVec2 {
        self.bow().middle()
    }

    /// Which way it runs beside a point.
    pub(crate) fn direction_by(&self, point: DVec2) -> DVec2 {
        self.track().direction_at(self.along(point))
    }

    pub(crate) fn is_point(&self) -> bool {
        self.direction == DVec2::ZERO
    }

    pub(crate) fn length(&self) -> f64 {
        self.bow().length()
    }

    pub(crate) fn at(&self, distance: f64) -> DVec2 {
        self.track().at(distance)
    }

    pub(crate) fn along(&self, point: DVec2) -> f64 {
        match self.is_arc() {
            true => self.bow().along(point),
            false => self.track().along(point),
        }
    }

    /// How far to the left a point is.
    pub(crate) fn side(&self, point: DVec2) -> f64 {
        self.track().side(point)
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

    /// All the places where two lines or arcs cross.
    pub(crate) fn crossings(self, other: Self) -> impl Iterator<Item = DVec2> {
        let (track, has_arc) = (self.track(), self.is_arc() || other.is_arc());
        let of_arcs = has_arc.then(|| track.crossings(other.track()).map(move |it| track.at(it)));
        let of_lines = self.meet(&other).filter(|_| !has_arc);
        of_arcs.into_iter().flatten().chain(of_lines)
    }

    /// Where two straight lines cross, unless they look parallel.
    pub(crate) fn meet(&self, other: &Self) -> Option<DVec2> {
        const PARALLEL_TO_THE_EYE: f64 = 1e-3;
        let sine = self.direction.perp_dot(other.direction);
        (sine.abs() > PARALLEL_TO_THE_EYE).then(|| self.at(other.side(self.start) / sine))
    }
}
