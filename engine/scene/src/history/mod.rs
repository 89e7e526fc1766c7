//! A project's past, and the reasons for its present.

mod causes;
mod diff;
mod explain;
mod generated;
mod provenance;
mod revisit;
mod wording;

pub use causes::Cause;
pub use diff::{Change, Diff, ElementDiff, ParamDiff};
pub use explain::{Explanation, Factor, Setting};
pub(crate) use provenance::Arrivals;
pub use provenance::{Origin, Provenance};
