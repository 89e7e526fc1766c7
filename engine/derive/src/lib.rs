//! The derive macro behind `corbel_scene::Contract`, which documents it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Attribute, Data, DeriveInput, Error, Expr, ExprLit, Field, Ident, Lit, LitStr, Result,
    ext::IdentExt, parse_macro_input,
};

/// Makes a struct an element's contract, and an immutable component.
#[proc_macro_derive(Contract, attributes(contract, param))]
pub fn derive_contract(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    expand(&input)
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a contract is a struct"));
    };
    let (contract, kind) = (&input.ident, kind(input)?);
    let params = data
        .fields
        .iter()
        .map(Param::parse)
        .collect::<Result<Vec<_>>>()?;
    let fields: Vec<_> = params.iter().map(|param| &param.field).collect();
    let names: Vec<_> = params.iter().map(|param| &param.name).collect();
    let declarations = params.iter().map(|param| &param.declaration);
    // The path has no leading `::`, so that a prelude can supply the crate's name.
    Ok(quote! {
        const _: () = {
            use corbel_scene::derive_support as __corbel;

            impl __corbel::Component for #contract {
                const STORAGE_TYPE: __corbel::StorageType = __corbel::StorageType::Table;
                type Mutability = __corbel::Immutable;
            }

            impl __corbel::Contract for #contract {
                const KIND: &'static str = #kind;

                fn params() -> ::std::vec::Vec<__corbel::Param> {
                    ::std::vec![#(#declarations),*]
                }

                fn read(params: &__corbel::Params) -> __corbel::Result<Self> {
                    ::std::result::Result::Ok(Self { #(#fields: __corbel::read(params, #names)?),* })
                }

                fn write(&self) -> ::std::vec::Vec<(&'static str, __corbel::Value)> {
                    ::std::vec![#((#names, __corbel::Parameter::write(&self.#fields))),*]
                }
            }
        };
    })
}

fn kind(input: &DeriveInput) -> Result<LitStr> {
    let mut kind = None;
    for attribute in named(&input.attrs, "contract") {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("kind") {
                return Err(meta.error("expected `kind`"));
            }
            kind = Some(meta.value()?.parse()?);
            Ok(())
        })?;
    }
    kind.ok_or_else(|| Error::new_spanned(&input.ident, "add #[contract(kind = \"...\")]"))
}

struct Param {
    field: Ident,
    name: String,
    declaration: TokenStream,
}

impl Param {
    fn parse(field: &Field) -> Result<Self> {
        let Some(ident) = field.ident.clone() else {
            return Err(Error::new_spanned(field, "a contract's fields have names"));
        };
        let mut name = ident.unraw().to_string();
        let mut refinements = Vec::new();
        for attribute in named(&field.attrs, "param") {
            attribute.parse_nested_meta(|meta| {
                let key = meta.path.require_ident()?.to_string();
                if key == "name" {
                    name = meta.value()?.parse::<LitStr>()?.value();
                    return Ok(());
                }
                let value: Expr = meta.value()?.parse()?;
                refinements.push(match key.as_str() {
                    "unit" => quote!(.with_unit(#value)),
                    "range" => quote!(.with_range(#value)),
                    "relationship" => quote!(.with_relationship(&#value)),
                    "slots" => quote!(.with_slots(&#value)),
                    _ => {
                        return Err(meta.error("expected name, unit, range, relationship or slots"));
                    }
                });
                Ok(())
            })?;
        }
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || ["", "name", "cuts"].contains(&name.as_str()) {
            let why =
                "a parameter's name is one word, and every kind already has `name` and `cuts`";
            return Err(Error::new_spanned(ident, why));
        }
        let (rust_type, help) = (&field.ty, documentation(&field.attrs));
        let declaration =
            quote!(__corbel::declare::<#rust_type>(#name, #help, |it| it #(#refinements)*));
        Ok(Self {
            field: ident,
            name,
            declaration,
        })
    }
}

fn named<'a>(attributes: &'a [Attribute], name: &str) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |it| it.path().is_ident(name))
}

fn documentation(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(text.value().trim().to_owned()),
        _ => None,
    };
    named(attributes, "doc")
        .filter_map(line)
        .collect::<Vec<_>>()
        .join(" ")
}
