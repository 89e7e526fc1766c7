//! The derive macros behind `corbel_scene`'s `Contract`, `Parameter` and `Fields`, which document them.

mod attributes;
mod contract;
mod field;
mod fields;
mod parameter;

use proc_macro::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, Result};

/// Makes a struct an element's contract, and an immutable component.
#[proc_macro_derive(Contract, attributes(contract, param))]
pub fn derive_contract(input: TokenStream) -> TokenStream {
    derive(input, contract::expand)
}

/// Lets an enum be a field of a contract.
#[proc_macro_derive(Parameter, attributes(param))]
pub fn derive_parameter(input: TokenStream) -> TokenStream {
    derive(input, parameter::expand)
}

/// Makes a struct the fields of an operation.
#[proc_macro_derive(Fields, attributes(param))]
pub fn derive_fields(input: TokenStream) -> TokenStream {
    derive(input, fields::expand)
}

fn derive(
    input: TokenStream,
    expand: fn(&DeriveInput) -> Result<proc_macro2::TokenStream>,
) -> TokenStream {
    let items = syn::parse(input)
        .and_then(|input| expand(&input))
        .unwrap_or_else(Error::into_compile_error);
    // The path has no leading `::`, so that a prelude can supply the crate's name.
    quote! {
        const _: () = {
            use corbel_scene::derive_support as __corbel;
            #items
        };
    }
    .into()
}
