//! A project's past, and the reasons for its present.

mod causes;
mod diff;
mod explain;
mod generated;
mod provenance;
mod revisit;
mod wording;

pub use causes::Cause;
use corbel_model::Moment;
pub use diff::{Change, Diff, ElementDiff, ParamDiff};
pub use explain::{Explanation, Factor, Setting};
pub(crate) use provenance::Arrivals;
pub use provenance::{Origin, Provenance};

#[derive(Default)]
pub(crate) struct Timeline {
    /// The moment that the draft shows, if it is no command's.
    revisited: Option<Moment>,
    /// Where the new elements of the command that is being worked out come from.
    pub arrivals: Arrivals,
}
