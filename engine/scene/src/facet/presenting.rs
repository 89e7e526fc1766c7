//! What a panel cannot tell of a parameter from its schema alone.

use corbel_model::Value;

use crate::{Context, Facet};

/// The facet of kinds whose parameters read differently from one element to the next. What is the
/// same for all of them is in each parameter's [`Presentation`](corbel_model::Presentation).
///
/// Each method gets the name of a parameter, which may be one of the element's type.
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Presents {
    /// Whether the parameter has any effect on this element. A straight stair has no use for `turn`.
    fn applies(&self, param: &str, cx: Context<'_>) -> bool {
        true
    }

    /// The value that holds while the parameter is unset or overruled, such as the sum of a type's
    /// layers for its `thickness`. A quantity that has the parameter's name needs no answer here.
    fn in_force(&self, param: &str, cx: Context<'_>) -> Option<Value> {
        None
    }

    /// For a fraction that people read and type as a length: the length that 1 stands for.
    fn whole_length(&self, param: &str, cx: Context<'_>) -> Option<f64> {
        None
    }
}

impl Facet for dyn Presents {
    const NAME: &str = "presenting";
}
