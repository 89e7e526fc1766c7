use glam::DVec3;

/// A point or line of an element that tools snap to and dimensions measure from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap {
    /// In the model. A point has both ends at the same place.
    pub ends: [DVec3; 2],
    /// How far to the left of a line the element's left and right faces are.
    pub faces: [f64; 2],
    /// What a [datum](Self::datum) is called.
    pub label: Option<Box<str>>,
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
            label: None,
        }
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
