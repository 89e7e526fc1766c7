//! A value or an expression, as one line of text.

use bevy_egui::egui::Ui;
use corbel_model::{LengthUnit, Value, parse_length};

use crate::widgets;

/// What words without quotes or a leading `=` are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Words {
    Text,
    Expression,
    /// The items of a list, if they have commas between them, and else an expression.
    List,
}

/// An editor for a value of any form, in which bare words are an expression.
pub(super) fn edit_formula(ui: &mut Ui, name: &str, value: &Value) -> Option<Value> {
    line(ui, name, value, Words::Expression, ui.available_width())
}

/// Gives a new value once the user has finished. Nothing typed is null.
pub(super) fn line(
    ui: &mut Ui,
    name: &str,
    value: &Value,
    words: Words,
    width: f32,
) -> Option<Value> {
    let text = shown(value, words);
    widgets::text(ui, name, &text, "", width).map(|it| typed(&it, words))
}

fn shown(value: &Value, words: Words) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if typed(text, words) == *value => text.clone(),
        other => other.to_string(),
    }
}

fn typed(text: &str, words: Words) -> Value {
    let text = text.trim();
    let is_length = || parse_length(text, LengthUnit::Metre).is_ok();
    match serde_json::from_str::<Value>(text) {
        _ if text.is_empty() => Value::Null,
        _ if text.starts_with('=') || words == Words::Text => text.into(),
        Ok(value) if words != Words::List || value.is_array() => value,
        Ok(single) => vec![single].into(),
        Err(_) if words == Words::List && text.contains(',') && !text.starts_with('[') => {
            typed(&format!("[{text}]"), words)
        }
        Err(_) if is_length() => text.into(),
        Err(_) => format!("={text}").into(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn what_is_typed_is_read_as_people_mean_it_and_shown_so_that_it_reads_the_same() {
        for (text, words, wanted) in [
            ("2.5", Words::Expression, json!(2.5)),
            ("200mm", Words::Expression, json!("200mm")),
            ("L * 2", Words::Expression, json!("=L * 2")),
            ("[L, 0]", Words::Expression, json!("=[L, 0]")),
            ("\"north\"", Words::Expression, json!("north")),
            ("10, 20", Words::List, json!([10, 20])),
            ("7", Words::List, json!([7])),
            ("bay, 3m", Words::List, json!("=[bay, 3m]")),
            ("w{L}", Words::Text, json!("w{L}")),
            ("12", Words::Text, json!("12")),
        ] {
            assert_eq!(typed(text, words), wanted);
            assert_eq!(typed(&shown(&wanted, words), words), wanted);
        }
    }
}
