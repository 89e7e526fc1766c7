// The derive names this crate as its users do.
use crate::{self as corbel_scene, Parameter};

/// How a material is filled where a drawing cuts it.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hatch {
    /// Dark all over.
    Solid,
    /// Left white.
    None,
    /// Slanting lines, as for masonry.
    Diagonal,
    /// Lines that slant both ways.
    Cross,
    /// Grey all over.
    Concrete,
    /// A fine mesh.
    Insulation,
    /// Close lines that slant the other way.
    Timber,
}
