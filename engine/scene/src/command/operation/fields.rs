//! An operation's fields as a struct.

use corbel_model::{Param, Params, Result, Value};

/// The fields of an [`Operation`](super::Operation). [`fields!`] implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the fields of an operation",
    note = "declare the struct within `fields! {{ ... }}`"
)]
pub trait Fields: Sized {
    /// Describes the fields.
    fn params() -> Vec<Param>;

    /// Reads values that conform to [`params`](Self::params).
    fn read(params: &Params) -> Result<Self>;

    /// Each field's name and value. Null means unset.
    fn write(&self) -> Vec<(&'static str, Value)>;
}

/// Declares a struct as the [`Fields`] of an operation. The [module](super) has an example.
///
/// Each field is a [`Parameter`](crate::Parameter), and its doc comment is its help text. Below that,
/// `#[param(unit = ..., range = ...)]` refines its numbers as in a [`Contract`](crate::Contract). So
/// in a script a length may be text such as `"200mm"`, an `Id` or a [`Link`](crate::Link) may be a
/// mark, and an `Option` may be left out.
#[doc(inline)]
pub use crate::__operation_fields as fields;

#[doc(hidden)]
#[macro_export]
macro_rules! __operation_fields {
    (@unit $value_type:ident $unit:expr) => { $value_type.with_unit($unit) };
    (@range $value_type:ident $range:expr) => { $value_type.with_range($range) };
    (@param $field:ident: $type:ty, [$($help:literal)*], [$($key:ident = $value:expr),*]) => {
        $crate::derive_support::declare::<$type>(
            stringify!($field),
            concat!($($help),*).trim(),
            |value_type| {
                $(let value_type = $crate::__operation_fields!(@$key value_type $value);)*
                value_type
            },
        )
    };
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {$(
            $(#[doc = $help:literal])*
            $(#[param($($key:ident = $value:expr),*)])?
            $field_visibility:vis $field:ident: $type:ty
        ),* $(,)?}
    ) => {
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[doc = $help])* $field_visibility $field: $type),*
        }

        const _: () = {
            use ::std::vec::Vec;
            use $crate::derive_support as __corbel;

            impl $crate::operation::Fields for $name {
                fn params() -> Vec<__corbel::Param> {
                    ::std::vec![$($crate::__operation_fields!(
                        @param $field: $type, [$($help)*], [$($($key = $value),*)?]
                    )),*]
                }

                fn read(_params: &__corbel::Params) -> __corbel::Result<Self> {
                    Ok(Self { $($field: __corbel::read(_params, stringify!($field))?),* })
                }

                fn write(&self) -> Vec<(&'static str, __corbel::Value)> {
                    ::std::vec![$((stringify!($field), __corbel::Parameter::write(&self.$field))),*]
                }
            }
        };
    };
}
