use arcstr::ArcStr;
use corbel_kernel::plan::Bow;
use glam::DVec3;

/// A point, line or arc of an element that tools snap to and dimensions measure from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap {
    /// In the model. A point has both ends at the same place.
    pub ends: [DVec3; 2],
    /// How far to the left of a line the element's left and right faces are.
    pub faces: [f64; 2],
    /// How far an [arc](Self::arc) turns to the left, in radians. For all else it is 0.
    pub sweep: f64,
    /// What a [datum](Self::datum) is called.
    label: Option<ArcStr>,
}

impl Snap {
    /// A point, which snaps as an endpoint does.
    pub fn point(at: DVec3) -> Self {
        Self::line(at, at)
    }

    /// A line, which offers its ends, middle, body, perpendiculars and extension.
    pub fn line(from: DVec3, to: DVec3) -> Self {
        Self {
            ends: [from, to],
            faces: [0.0; 2],
            sweep: 0.0,
            label: None,
        }
    }

    /// A level arc, which offers what a line does, its centre, and the tangents at its ends.
    pub fn arc(bow: Bow, elevation: f64) -> Self {
        Self {
            sweep: bow.sweep,
            ..Self::line(bow.start.extend(elevation), bow.end.extend(elevation))
        }
    }

    /// The straight stretches to draw it by.
    #[doc(hidden)]
    pub fn stretches(&self) -> impl Iterator<Item = [DVec3; 2]> + use<> {
        /// How far an arc turns along each, in radians.
        const TURN: f64 = 0.15;
        let ([start, end], bow) = (self.ends, self.bow());
        let count = (self.sweep.abs() / TURN).ceil().max(1.0);
        let point = move |index: u32| {
            let fraction = f64::from(index) / count;
            (bow.track().at(bow.length() * fraction)).extend(start.lerp(end, fraction).z)
        };
        (0..count as u32).map(move |index| [index, index + 1].map(point))
    }

    /// What it is called, if it is a [datum](Self::datum).
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Where it runs in plan.
    pub fn bow(&self) -> Bow {
        let ([start, end], sweep) = (self.ends.map(DVec3::truncate), self.sweep);
        Bow { start, end, sweep }
    }

    /// A line that is itself drawn, with a label at its ends, on whichever level is active.
    pub fn datum(from: DVec3, to: DVec3, label: &str) -> Self {
        Self {
            label: Some(label.into()),
            ..Self::line(from, to)
        }
    }

    /// Tells where the element's faces are, for clear dimensions.
    #[must_use]
    pub fn between_faces(mut self, left: f64, right: f64) -> Self {
        self.faces = [left, right];
        self
    }
}
