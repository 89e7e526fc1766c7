//! Reads `#[contract(...)]`, `#[param(...)]` and doc comments.

use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Result};

/// The text in `#[attribute(key = "...")]`, where that is the only key allowed.
pub(crate) fn text(attributes: &[Attribute], attribute: &str, key: &str) -> Result<Option<String>> {
    let mut text = None;
    for attribute in named(attributes, attribute) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident(key) {
                return Err(meta.error(format_args!("expected `{key}`")));
            }
            text = Some(meta.value()?.parse::<LitStr>()?.value());
            Ok(())
        })?;
    }
    Ok(text)
}

pub(crate) fn named<'a>(
    attributes: &'a [Attribute],
    name: &str,
) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |it| it.path().is_ident(name))
}

pub(crate) fn documentation(attributes: &[Attribute]) -> String {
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
