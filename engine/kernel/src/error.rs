use glam::DVec2;

use crate::bytes::Bytes;
use crate::tolerance;

/// Why a recipe could not be built. Positions are in the coordinates of the profile concerned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometryError {
    /// A number is NaN, infinite or beyond [`tolerance::RANGE`].
    #[error("a dimension is not a number, or is larger than {} km", tolerance::RANGE / 1000.0)]
    OutOfRange,
    /// An extrusion's top is not above its bottom.
    #[error("the top, at {top} m, must be above the bottom, at {bottom} m")]
    NoHeight {
        /// Where the extrusion starts.
        bottom: f64,
        /// Where it ends.
        top: f64,
    },
    /// A profile has fewer than three distinct corners, or no radius.
    #[error("the outline encloses no area")]
    NoArea,
    /// A profile is not a simple loop.
    #[error("the outline crosses or touches itself along the edge from ({:.3}, {:.3})", corner.x, corner.y)]
    SelfCrossing {
        /// A corner of an edge at fault.
        corner: DVec2,
    },
    /// A placement does more than turn and move.
    #[error("a placement stretches, skews or mirrors the shape, but may only turn and move it")]
    NotRigid,
    /// A recipe is too large or too deeply nested to evaluate.
    #[error("the shape is made in too many steps; split it into simpler ones")]
    TooComplex,
    /// Its round faces would take too many triangles to follow within [`tolerance::DEFLECTION`].
    #[error("its round faces are too large to mesh to a millimetre; check the units, or split it")]
    TooManyFacets,
    /// The operands of a boolean cross or cover each other too often to evaluate.
    #[error("its parts cross or overlap each other too often; spread them out, or use fewer")]
    TooCrowded,
    /// What was asked for makes no solid.
    #[error("{reason}")]
    Impossible {
        /// Why not, and what to do.
        reason: String,
    },
    /// A [`Selector`](crate::Selector) does not name exactly one thing.
    #[error("{reason}")]
    Unresolved {
        /// What was meant, and what there is now.
        reason: String,
    },
    /// OpenCascade failed, or gave a result that is not a closed solid.
    #[error("the shape could not be modelled; try moving parts that barely touch ({detail})")]
    Modelling {
        /// What went wrong, for a bug report.
        detail: String,
    },
    /// The [`Modeller`](crate::Modeller) could not be reached, or was stopped. The recipe is not at
    /// fault, and building it again may succeed.
    #[error("{reason}")]
    Unavailable {
        /// What happened.
        reason: String,
    },
    /// Bytes that should hold a recipe or a result are damaged, or of another version.
    #[error("{reason}")]
    Unreadable {
        /// What is wrong with them.
        reason: String,
    },
}

#[cfg(not(target_family = "wasm"))]
impl From<corbel_occt::Error> for GeometryError {
    fn from(cause: corbel_occt::Error) -> Self {
        Self::modelling(cause)
    }
}

impl GeometryError {
    pub(crate) fn impossible(reason: impl ToString) -> Self {
        Self::Impossible {
            reason: reason.to_string(),
        }
    }

    pub(crate) fn unavailable(reason: impl ToString) -> Self {
        Self::Unavailable {
            reason: reason.to_string(),
        }
    }

    pub(crate) fn modelling(detail: impl ToString) -> Self {
        Self::Modelling {
            detail: detail.to_string(),
        }
    }
}

/// The number of the variant, two numbers and a text, of which each variant uses what it needs.
impl Bytes for GeometryError {
    fn write(&self, out: &mut Vec<u8>) {
        const NONE: [f64; 2] = [0.0; 2];
        let (variant, numbers, text): (u8, _, &str) = match self {
            Self::OutOfRange => (0, NONE, ""),
            Self::NoHeight { bottom, top } => (1, [*bottom, *top], ""),
            Self::NoArea => (2, NONE, ""),
            Self::SelfCrossing { corner } => (3, corner.to_array(), ""),
            Self::NotRigid => (4, NONE, ""),
            Self::TooComplex => (5, NONE, ""),
            Self::TooManyFacets => (6, NONE, ""),
            Self::TooCrowded => (7, NONE, ""),
            Self::Impossible { reason } => (8, NONE, reason),
            Self::Unresolved { reason } => (9, NONE, reason),
            Self::Modelling { detail } => (10, NONE, detail),
            Self::Unavailable { reason } => (11, NONE, reason),
            Self::Unreadable { reason } => (12, NONE, reason),
        };
        variant.write(out);
        numbers.write(out);
        text.to_owned().write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let variant = u8::read(input)?;
        let ([x, y], reason) = (Bytes::read(input)?, String::read(input)?);
        Some(match variant {
            0 => Self::OutOfRange,
            1 => Self::NoHeight { bottom: x, top: y },
            2 => Self::NoArea,
            3 => Self::SelfCrossing {
                corner: DVec2::new(x, y),
            },
            4 => Self::NotRigid,
            5 => Self::TooComplex,
            6 => Self::TooManyFacets,
            7 => Self::TooCrowded,
            8 => Self::Impossible { reason },
            9 => Self::Unresolved { reason },
            10 => Self::Modelling { detail: reason },
            11 => Self::Unavailable { reason },
            12 => Self::Unreadable { reason },
            _ => return None,
        })
    }
}
