//! The fields of an operation, and the methods that a contract has in common with them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result};

use crate::field::Field;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let operation = &input.ident;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(operation, "an operation is a struct"));
    };
    let why = "it holds the operation's name";
    let methods = methods(&Field::parse_all(&data.fields, &["op"], why)?);
    Ok(quote! {
        impl __corbel::Fields for #operation {
            #methods
        }
    })
}

/// `params`, `read` and `write`, for a struct with these fields.
pub(crate) fn methods(fields: &[Field]) -> TokenStream {
    let idents: Vec<_> = fields.iter().map(|field| &field.ident).collect();
    let names: Vec<_> = fields.iter().map(|field| &field.name).collect();
    let declarations = fields.iter().map(|field| &field.declaration);
    quote! {
        fn params() -> ::std::vec::Vec<__corbel::Param> {
            ::std::vec![#(#declarations),*]
        }

        fn read(params: &__corbel::Params) -> __corbel::Result<Self> {
            ::std::result::Result::Ok(Self { #(#idents: __corbel::read(params, #names)?),* })
        }

        fn write(&self) -> ::std::vec::Vec<(&'static str, __corbel::Value)> {
            ::std::vec![#((#names, __corbel::Parameter::write(&self.#idents))),*]
        }
    }
}
