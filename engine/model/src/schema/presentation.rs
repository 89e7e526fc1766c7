//! How a parameter is put to people. None of it changes what is stored or built.

use crate::Value;

/// How a panel shows a parameter. The default suits most: a label made from its name, and a place
/// that follows from its type.
///
/// ```
/// use corbel_model::{Param, Prominence, ValueType};
///
/// let mut lit = Param::new("lit", "Whether it shines.", ValueType::Flag).optional();
/// lit.presentation.label = Some("Switched on");
/// lit.presentation.default = true.into();
/// lit.presentation.prominence = Some(Prominence::Advanced);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Presentation {
    /// What people call it, if its name does not say that.
    pub label: Option<&'static str>,
    /// Where it goes. By default, points and lists are advanced and all else is common.
    pub prominence: Option<Prominence>,
    /// The value that its kind takes while it is unset, or null if there is no single one.
    pub default: Value,
    /// What it means to leave it unset, in a word or two, such as "Not attached".
    pub unset: Option<&'static str>,
    /// If there are any, it applies only while one of these parameters is set.
    pub only_with: &'static [&'static str],
    /// The parameters that decide its value while one of them is set, strongest first.
    pub overruled_by: &'static [&'static str],
    /// For a list of layers, the faces at which it starts and ends, such as outside and inside.
    pub faces: Option<[&'static str; 2]>,
}

/// How easy a parameter is to reach in a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prominence {
    /// It is always in sight.
    Common,
    /// It is folded away.
    Advanced,
    /// It is left out, since commands keep it up to date.
    Hidden,
}
