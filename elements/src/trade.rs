//! The groups in which the toolbar shows the standard tools.

pub(crate) const ARCHITECTURE: &str = "Architecture";
pub(crate) const STRUCTURE: &str = "Structure";
pub(crate) const SITE: &str = "Site";
pub(crate) const MODELLING: &str = "Modelling";
