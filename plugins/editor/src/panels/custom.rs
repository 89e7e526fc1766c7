//! The custom properties of a selection, and where it was imported from.

use std::collections::BTreeMap;

use bevy_egui::egui::{self, Ui};
use corbel_model::{Record, Schema, Value};
use egui_phosphor::regular as icon;

use crate::widgets::{self, MOST_LISTED};

/// The group that a new property is offered.
const FIRST_GROUP: &str = "Custom";
/// Up to this many groups start unfolded.
const FEW_GROUPS: usize = 2;

#[derive(Default)]
pub(super) struct CustomProperties {
    /// Those that all the elements have, by group and name. A value that varies is null.
    groups: BTreeMap<String, BTreeMap<String, Value>>,
    source: Option<Value>,
}

/// A property that is being typed in.
#[derive(Clone, Default)]
struct Addition {
    group: String,
    name: String,
    value: String,
}

impl CustomProperties {
    pub(super) fn of(records: &[&Record]) -> Self {
        let of = |record| Self::param(record, Schema::PROPERTIES);
        let mut custom = Self::default();
        let first = records.first().and_then(|it| of(it).as_object());
        for (group, members) in first.into_iter().flatten() {
            for (name, value) in members.as_object().into_iter().flatten() {
                let mut values = records.iter().map(|record| &of(record)[group][name]);
                if values.clone().all(|it| !it.is_null()) {
                    let shared = values.all(|it| it == value).then(|| value.clone());
                    let members = custom.groups.entry(group.clone()).or_default();
                    members.insert(name.clone(), shared.unwrap_or_default());
                }
            }
        }
        if let [only] = records {
            custom.source = only.params.get(Schema::SOURCE).cloned();
        }
        custom
    }

    fn param<'a>(record: &'a Record, name: &str) -> &'a Value {
        record.params.get(name).unwrap_or(&Value::Null)
    }

    /// Gives the change to make to `properties`, once the user has finished one.
    pub(super) fn edit(&self, ui: &mut Ui) -> Option<Value> {
        let mut change = None;
        for (group, members) in self.groups.iter().take(MOST_LISTED) {
            let header = egui::CollapsingHeader::new(one_line(group))
                .id_salt(("group", group))
                .default_open(self.groups.len() <= FEW_GROUPS);
            header.show(ui, |ui| {
                for (name, value) in members.iter().take(MOST_LISTED) {
                    if let Some(new) = ui.push_id(name, |ui| edit_one(ui, name, value)).inner {
                        change = Some(patch(group, name, new));
                    }
                }
            });
        }
        let change = change.or(add(ui));
        if let Some(source) = &self.source {
            widgets::section(ui, "Imported from");
            for (label, key) in [("Class", "class"), ("GlobalId", "global_id")] {
                let text = one_line(source[key].as_str().unwrap_or_default());
                widgets::row(ui, label, "", |ui| {
                    ui.add(egui::Label::new(text).truncate())
                });
            }
        }
        change
    }
}

/// A new value, or null to remove the property. Text stays text, whatever it looks like.
fn edit_one(ui: &mut Ui, name: &str, value: &Value) -> Option<Value> {
    let name = &one_line(name);
    let editor = |ui: &mut Ui| {
        let weak = ui.visuals().weak_text_color();
        let is_removed =
            widgets::icon_button(ui, icon::X, &format!("Remove {name}"), weak).clicked();
        let width = ui.available_width();
        let new = match value {
            &Value::Bool(mut flag) => {
                let leftwards = egui::Layout::left_to_right(egui::Align::Center);
                let tick = ui
                    .with_layout(leftwards, |ui| ui.checkbox(&mut flag, ""))
                    .inner;
                (ui.ctx()).accesskit_node_builder(tick.id, |node| node.set_label(&**name));
                tick.changed().then(|| flag.into())
            }
            Value::String(text) => widgets::text(ui, name, text, "", width).map(Value::from),
            Value::Null => widgets::text(ui, name, "", "Varies", width).map(|it| guess(&it)),
            number => widgets::text(ui, name, &number.to_string(), "", width).map(|it| guess(&it)),
        };
        new.or(is_removed.then_some(Value::Null))
    };
    let right_to_left = egui::Layout::right_to_left(egui::Align::Center);
    widgets::row(ui, name, "", |ui| ui.with_layout(right_to_left, editor)).inner
}

/// A button that unfolds into a form for one more property.
fn add(ui: &mut Ui) -> Option<Value> {
    let id = ui.make_persistent_id("addition");
    let kept = ui.data_mut(|data| data.remove_temp::<Addition>(id));
    let is_fresh = kept.is_none();
    if is_fresh && !ui.button("Add a property").clicked() {
        return None;
    }
    let mut addition = kept.unwrap_or_default();
    let mut is_entered = false;
    for (label, text, hint) in [
        ("Group", &mut addition.group, FIRST_GROUP),
        ("Property", &mut addition.name, "Its name"),
        ("Value", &mut addition.value, "Text, number, yes or no"),
    ] {
        let edit = egui::TextEdit::singleline(text)
            .id(id.with(label))
            .hint_text(hint)
            .margin(egui::Margin::symmetric(5, 3));
        let response = widgets::row(ui, label, "", |ui| {
            ui.add(edit.desired_width(ui.available_width()))
        });
        ui.ctx()
            .accesskit_node_builder(response.id, |node| node.set_label(label));
        if is_fresh && label == "Property" {
            response.request_focus();
        }
        let is_enter = ui.input(|input| input.key_pressed(egui::Key::Enter));
        is_entered |= label == "Value" && response.lost_focus() && is_enter;
    }
    let (group, name) = (addition.group.trim(), addition.name.trim());
    let buttons = ui.horizontal(|ui| {
        let add = ui.add_enabled(!name.is_empty(), egui::Button::new("Add"));
        (add.clicked(), ui.button("Cancel").clicked())
    });
    if is_fresh {
        buttons.response.scroll_to_me(None);
    }
    let (is_added, is_cancelled) = buttons.inner;
    if (is_added || is_entered) && !name.is_empty() {
        let group = if group.is_empty() { FIRST_GROUP } else { group };
        return Some(patch(group, name, guess(&addition.value)));
    }
    if !is_cancelled {
        ui.data_mut(|data| data.insert_temp(id, addition));
    }
    None
}

/// What typed text stands for. A code such as `007` is no number, and quotes force text.
fn guess(typed: &str) -> Value {
    match typed.trim().to_lowercase().as_str() {
        "yes" | "true" => true.into(),
        "no" | "false" => false.into(),
        _ => match typed.parse() {
            Ok(value @ (Value::Number(_) | Value::String(_))) => value,
            _ => typed.into(),
        },
    }
}

fn patch(group: &str, name: &str, value: Value) -> Value {
    Value::from_iter([(group, Value::from_iter([(name, value)]))])
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
