use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Error, Ident, Result, Variant, ext::IdentExt};

use crate::{attributes, field::Field};

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let parameter = &input.ident;
    let Data::Enum(data) = &input.data else {
        return Err(Error::new_spanned(
            parameter,
            "only an enum can derive `Parameter`",
        ));
    };
    let tag = attributes::text(&input.attrs, "param", "tag")?;
    let cases = data
        .variants
        .iter()
        .map(|variant| Case::parse(variant, tag.as_deref()));
    let cases = cases.collect::<Result<Vec<_>>>()?;
    let [value_type, word, write] = match &tag {
        Some(tag) => tagged(tag, &cases),
        None => choice(&cases),
    };
    let reads = cases.iter().map(Case::read);
    Ok(quote! {
        impl __corbel::Parameter for #parameter {
            fn value_type() -> __corbel::ValueType {
                #value_type
            }

            fn read(value: &__corbel::Value) -> ::std::option::Option<Self> {
                match #word.as_str()? {
                    #(#reads,)*
                    _ => ::std::option::Option::None,
                }
            }

            fn write(&self) -> __corbel::Value {
                match self { #write }
            }
        }
    })
}

/// The value type, where a value keeps its word, and the arms that write a value.
type Form = [TokenStream; 3];

fn choice(cases: &[Case]) -> Form {
    let words: Vec<_> = cases.iter().map(|case| &case.word).collect();
    let idents = cases.iter().map(|case| &case.ident);
    [
        quote!(__corbel::ValueType::Choice(&[#(#words),*])),
        quote!(value),
        quote!(#(Self::#idents {} => #words.into(),)*),
    ]
}

fn tagged(tag: &str, cases: &[Case]) -> Form {
    let declarations = cases.iter().map(|Case { word, fields, .. }| {
        let fields = fields.iter().map(|field| &field.declaration);
        quote!((#word, ::std::vec![#(#fields),*]))
    });
    let writes = cases.iter().map(|case| case.write(tag));
    [
        quote!(__corbel::ValueType::Variants { tag: #tag, cases: ::std::vec![#(#declarations),*] }),
        quote!(value[#tag]),
        quote!(#(#writes,)*),
    ]
}

struct Case {
    ident: Ident,
    word: String,
    fields: Vec<Field>,
}

impl Case {
    fn parse(variant: &Variant, tag: Option<&str>) -> Result<Self> {
        if tag.is_none() && !variant.fields.is_empty() {
            let remedy = "variants with fields need #[param(tag = \"...\")] on the enum";
            return Err(Error::new_spanned(variant, remedy));
        }
        let word = attributes::text(&variant.attrs, "param", "name")?;
        Ok(Self {
            ident: variant.ident.clone(),
            word: word.unwrap_or_else(|| snake_case(&variant.ident.unraw().to_string())),
            fields: Field::parse_all(&variant.fields, tag.as_slice(), "it is the enum's tag")?,
        })
    }

    fn read(&self) -> TokenStream {
        let Self {
            ident,
            word,
            fields,
        } = self;
        let fields = fields.iter().map(
            |Field { ident, name, .. }| quote!(#ident: __corbel::Parameter::read(&value[#name])?),
        );
        quote!(#word => ::std::option::Option::Some(Self::#ident { #(#fields),* }))
    }

    fn write(&self, tag: &str) -> TokenStream {
        let Self {
            ident,
            word,
            fields,
        } = self;
        let idents = fields.iter().map(|field| &field.ident);
        let names = fields.iter().map(|field| &field.name);
        let values: Vec<_> = (0..fields.len())
            .map(|index| format_ident!("field_{index}"))
            .collect();
        quote! {
            Self::#ident { #(#idents: #values),* } => __corbel::object([
                (#tag, #word.into()),
                #((#names, __corbel::Parameter::write(#values))),*
            ])
        }
    }
}

fn snake_case(name: &str) -> String {
    let mut word = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !word.is_empty() {
            word.push('_');
        }
        word.extend(letter.to_lowercase());
    }
    word
}
