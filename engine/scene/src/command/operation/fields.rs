//! An operation's fields as a struct.

use corbel_model::{Param, Params, Result, Value};

/// The fields of an [`Operation`](super::Operation). Derive it.
///
/// Each is declared like a field of a [`Contract`](crate::Contract). So in a script a length may be
/// text such as `"200mm"`, an `Id` or a [`Link`](crate::Link) may be a mark, and an `Option` may be
/// left out.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the fields of an operation",
    note = "add `#[derive(Fields)]`"
)]
pub trait Fields: Sized {
    /// Describes the fields.
    fn params() -> Vec<Param>;

    /// Reads values that conform to [`params`](Self::params).
    fn read(params: &Params) -> Result<Self>;

    /// Each field's name and value. Null means unset.
    fn write(&self) -> Vec<(&'static str, Value)>;
}
