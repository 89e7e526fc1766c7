use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Fields, Ident, LitStr, Result, Type, ext::IdentExt};

use crate::attributes::{documentation, named};

/// A field of a contract or of a variant, as a parameter.
pub(crate) struct Field {
    pub ident: Ident,
    /// Its name in scripts.
    pub name: String,
    /// An expression for its `Param`.
    pub declaration: TokenStream,
}

impl Field {
    /// `why` tells why no field may have one of the `reserved` names.
    pub(crate) fn parse_all(fields: &Fields, reserved: &[&str], why: &str) -> Result<Vec<Self>> {
        let fields = fields.iter().map(Self::parse).collect::<Result<Vec<_>>>()?;
        match fields
            .iter()
            .find(|field| reserved.contains(&field.name.as_str()))
        {
            Some(Self { ident, name, .. }) => Err(Error::new_spanned(
                ident,
                format!("the name `{name}` is taken: {why}"),
            )),
            None => Ok(fields),
        }
    }

    fn parse(field: &syn::Field) -> Result<Self> {
        let Some(ident) = field.ident.clone() else {
            return Err(Error::new_spanned(field, "a parameter needs a name"));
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
                if key == "offering" {
                    let facet: Type = meta.value()?.parse()?;
                    refinements.push(quote!(.with_facet(<#facet as __corbel::Facet>::NAME)));
                    return Ok(());
                }
                let value: Expr = meta.value()?.parse()?;
                refinements.push(match key.as_str() {
                    "unit" => quote!(.with_unit(#value)),
                    "range" => quote!(.with_range(#value)),
                    "relationship" => quote!(.with_relationship(&#value)),
                    "slots" => quote!(.with_slots(&#value)),
                    _ => {
                        return Err(meta
                            .error("expected name, unit, range, relationship, offering or slots"));
                    }
                });
                Ok(())
            })?;
        }
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || name.is_empty() {
            return Err(Error::new_spanned(ident, "a parameter's name is one word"));
        }
        let (rust_type, help) = (&field.ty, documentation(&field.attrs));
        let declaration =
            quote!(__corbel::declare::<#rust_type>(#name, #help, |it| it #(#refinements)*));
        Ok(Self {
            ident,
            name,
            declaration,
        })
    }
}
