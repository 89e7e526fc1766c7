//! What commands do to templates before they are stored.

use corbel_model::{Schemas, Value, ValueType};

use super::{Template, template::keys};

/// Gives the id that is to stand for a mark, if the element must be of a kind or not.
type Pin<'a> = &'a dyn Fn(&str, Option<&str>) -> Option<String>;

/// Replaces the marks that templates spell out by ids, so that those marks are free to change.
pub(super) fn pin_references(templates: &mut [Template], schemas: &Schemas, pin: Pin<'_>) {
    for template in templates {
        if let Some(Ok(mut nested)) = template.nested() {
            pin_references(&mut nested.make, schemas, pin);
            template.nest(&nested);
        } else if let Some(schema) = schemas.get(&template.kind) {
            for (name, value) in &mut template.params {
                if let Some(param) = schema.param(name) {
                    pin_within(&param.value_type, value, pin);
                }
            }
        }
    }
}

fn pin_within(of: &ValueType, value: &mut Value, pin: Pin<'_>) {
    match (of.alternative_for(value), value) {
        (ValueType::Reference(to), Value::String(mark)) => {
            let is_plain = !mark.starts_with('=') && !mark.contains(['{', '}']);
            if let Some(id) = pin(mark, to.kind).filter(|_| is_plain) {
                *mark = id;
            }
        }
        (ValueType::Stref(_, to), Value::Object(fields)) => {
            if let Some(origin) = fields.get_mut("of") {
                pin_within(&ValueType::Reference(*to), origin, pin);
            }
        }
        (ValueType::List(of) | ValueType::Set(of) | ValueType::Union(of), Value::Array(items)) => {
            items.iter_mut().for_each(|it| pin_within(of, it, pin));
        }
        (ValueType::Slots(_, of) | ValueType::Map(of), Value::Object(slots)) => {
            slots.values_mut().for_each(|it| pin_within(of, it, pin));
        }
        (ValueType::Fields(fields) | ValueType::OneOf(fields), Value::Object(values)) => {
            for field in fields {
                if let Some(value) = values.get_mut(field.name) {
                    pin_within(&field.value_type, value, pin);
                }
            }
        }
        _ => {}
    }
}

/// Gives each template the key of the one that it was `before`, so that its members keep their ids
/// when templates are edited, added, removed or put in another order.
pub(super) fn carry_keys(templates: &mut [Template], before: &[Template]) {
    let (old_keys, as_given) = (keys(before, &[]), templates.to_vec());
    let mut unmatched = Vec::from_iter(before.iter().zip(&old_keys));
    unmatched.retain(|(_, key)| templates.iter().all(|it| it.key.as_ref() != Some(key)));
    let likenesses: [fn(&Template, &Template) -> bool; 4] = [
        |a, b| (&a.mark, &a.when, &a.params) == (&b.mark, &b.when, &b.params),
        |a, b| a.mark.is_some() && a.mark == b.mark,
        |a, b| a.params == b.params,
        |_, _| true,
    ];
    for is_like in likenesses {
        for template in templates.iter_mut().filter(|it| it.key.is_none()) {
            let was =
                |(old, _): &(&Template, _)| old.kind == template.kind && is_like(old, template);
            let found = unmatched.iter().position(was);
            template.key = found.map(|index| unmatched.remove(index).1.clone());
        }
    }
    let new_keys = keys(templates, &old_keys);
    let are_implied = new_keys == keys(&as_given, &[]);
    for ((template, given), key) in templates.iter_mut().zip(as_given).zip(new_keys) {
        let old = before.iter().zip(&old_keys).find(|(_, it)| **it == key);
        if let Some(Ok(old)) = old.and_then(|(it, _)| it.nested())
            && let Some(Ok(mut nested)) = template.nested()
        {
            carry_keys(&mut nested.make, &old.make);
            template.nest(&nested);
        }
        template.key = if are_implied { given.key } else { Some(key) };
    }
}
