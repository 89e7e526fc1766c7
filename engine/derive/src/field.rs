use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Fields, Ident, LitStr, Result, Type, ext::IdentExt, meta::ParseNestedMeta};

use crate::attributes::{documentation, named};

const EXPECTED: &str = "expected name, unit, range, relationship, offering, slots, label, common, \
    advanced, hidden, default, unset, only_with, overruled_by or faces";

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
        let (mut refinements, mut presentation) = (Vec::new(), Vec::new());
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
                if let Some(setting) = presentation_setting(&key, &meta)? {
                    presentation.push(setting);
                    return Ok(());
                }
                let value: Expr = meta.value()?.parse()?;
                refinements.push(match key.as_str() {
                    "unit" => quote!(.with_unit(#value)),
                    "range" => quote!(.with_range(#value)),
                    "relationship" => quote!(.with_relationship(&#value)),
                    "slots" => quote!(.with_slots(&#value)),
                    _ => return Err(meta.error(EXPECTED)),
                });
                Ok(())
            })?;
        }
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || name.is_empty() {
            return Err(Error::new_spanned(ident, "a parameter's name is one word"));
        }
        let (rust_type, help) = (&field.ty, documentation(&field.attrs));
        let mut declaration =
            quote!(__corbel::declare::<#rust_type>(#name, #help, |it| it #(#refinements)*));
        if !presentation.is_empty() {
            declaration = quote!({
                let mut param = #declaration;
                #(param.presentation.#presentation;)*
                param
            });
        }
        Ok(Self {
            ident,
            name,
            declaration,
        })
    }
}

/// The assignment to a field of `Presentation` that a key stands for, if it stands for one.
fn presentation_setting(key: &str, meta: &ParseNestedMeta<'_>) -> Result<Option<TokenStream>> {
    let (field, some) = (&meta.path, quote!(::std::option::Option::Some));
    let value = || meta.value()?.parse::<Expr>();
    Ok(Some(match key {
        "common" => quote!(prominence = #some(__corbel::Prominence::Common)),
        "advanced" => quote!(prominence = #some(__corbel::Prominence::Advanced)),
        "hidden" => quote!(prominence = #some(__corbel::Prominence::Hidden)),
        "label" | "unset" | "faces" => value().map(|it| quote!(#field = #some(#it)))?,
        "only_with" | "overruled_by" => value().map(|it| quote!(#field = &#it))?,
        "default" => value().map(|it| quote!(#field = __corbel::Parameter::write(&#it)))?,
        _ => return Ok(None),
    }))
}
