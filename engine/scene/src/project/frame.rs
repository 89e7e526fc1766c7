use glam::{DAffine3, DMat3, DVec2, DVec3};

/// A rigid frame, exactly, in half the room if it is upright, as nearly all are.
#[derive(Debug, PartialEq)]
pub(crate) struct Frame {
    pub origin: DVec3,
    axes: Axes,
}

#[derive(Debug, PartialEq)]
enum Axes {
    Upright { x: DVec2 },
    Any(Box<DMat3>),
}

impl Frame {
    pub(crate) fn new(frame: DAffine3) -> Self {
        let x = frame.matrix3.x_axis.truncate();
        Self {
            origin: frame.translation,
            axes: match upright(x) == frame.matrix3 {
                true => Axes::Upright { x },
                false => Axes::Any(frame.matrix3.into()),
            },
        }
    }

    pub(crate) fn world_from_local(&self) -> DAffine3 {
        let axes = match &self.axes {
            Axes::Upright { x } => upright(*x),
            Axes::Any(axes) => **axes,
        };
        DAffine3::from_mat3_translation(axes, self.origin)
    }
}

fn upright(x: DVec2) -> DMat3 {
    // Adding zero turns -0 into 0.
    DMat3::from_cols(x.extend(0.0), (x.perp() + 0.0).extend(0.0), DVec3::Z)
}
