use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result};

use crate::{attributes, field::Field};

/// The parameters of `Schema::COMMON`.
const COMMON: [&str; 4] = ["name", "cuts", "properties", "source"];

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let contract = &input.ident;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(contract, "a contract is a struct"));
    };
    let kind = attributes::text(&input.attrs, "contract", "kind")?
        .ok_or_else(|| Error::new_spanned(contract, "add #[contract(kind = \"...\")]"))?;
    let fields = Field::parse_all(&data.fields, &COMMON, "every kind already has it")?;
    let methods = crate::fields::methods(&fields);
    Ok(quote! {
        impl __corbel::Component for #contract {
            const STORAGE_TYPE: __corbel::StorageType = __corbel::StorageType::Table;
            type Mutability = __corbel::Immutable;
        }

        impl __corbel::Contract for #contract {
            const KIND: &'static str = #kind;

            #methods
        }
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_field_may_hide_a_parameter_that_every_kind_has() {
        let expand = |name: &str| {
            let text = format!(r#"#[contract(kind = "lamp")] struct Lamp {{ {name}: String }}"#);
            super::expand(&syn::parse_str(&text).unwrap())
        };
        assert!(expand("colour").is_ok());
        for name in ["name", "cuts", "properties", "source"] {
            assert!(expand(name).is_err(), "{name}");
        }
    }
}
