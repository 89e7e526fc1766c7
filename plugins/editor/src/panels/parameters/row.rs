//! One parameter in a panel: its label, its value, and in the field's corner where that comes from.
//!
//! ```text
//! Height       [ 3 m     from type ]
//! Sill height  [ 1.1 m           ↺ ]
//! ```

use bevy_egui::egui::{self, Align, Label, Layout, Rect, RichText, Ui, UiBuilder};
use corbel_authoring::Units;
use corbel_model::{Scope, Value, ValueType};
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;

use super::reading::{Origin, Row};
use crate::{
    panels::field::{self, Field, VARIES},
    widgets, wording,
};

/// A list that is common starts unfolded if it is no longer than this.
const FEW_ITEMS: usize = 8;
/// The room that a drop-down list needs for its arrow.
const ARROW: f32 = 18.0;

/// All the rows of a form, and what they are shown with.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub project: ProjectRef<'a>,
    pub units: Units,
    pub all: &'a [Row],
}

impl Row {
    pub(super) fn label(&self) -> String {
        match self.only_slot() {
            Some(_) => wording::label(&self.param).trim_end_matches('s').into(),
            None => wording::label(&self.param),
        }
    }

    /// Slots of which there is just one make a single row, such as "Material".
    fn only_slot(&self) -> Option<(&'static str, &ValueType)> {
        match &self.param.value_type {
            ValueType::Slots([key], of) => Some((key, of)),
            _ => None,
        }
    }

    /// Whether it takes several lines.
    pub(super) fn is_block(&self) -> bool {
        let value = self.value.as_ref().unwrap_or(&Value::Null);
        let value_type = &self.param.value_type;
        let shown = if value.is_null() {
            value_type
        } else {
            value_type.alternative_for(value)
        };
        field::is_compound(shown) && self.only_slot().is_none()
    }

    /// Whether there is anything to show. Most points and lists get their first value from a tool,
    /// and blocks that differ have nothing in common.
    pub(super) fn has_content(&self) -> bool {
        let value_type = &self.param.value_type;
        let waits_for_tool = self.is_list() || matches!(value_type, ValueType::Point(_));
        match &self.value {
            None => !self.is_block(),
            Some(Value::Null) => !waits_for_tool || field::starts_empty(value_type),
            Some(_) => true,
        }
    }

    /// What clearing it would go back to, if it is set and that is of any use.
    fn way_back(&self) -> Option<&'static str> {
        let has_default = !self.param.required
            && self.param.presentation.overruled_by.is_empty()
            && matches!(
                self.param.value_type,
                ValueType::Number(..) | ValueType::Choice(_) | ValueType::Named { .. }
            );
        match self.scope {
            _ if !self.is_set => None,
            Scope::Overridable => Some("the type's"),
            _ => has_default.then_some("the default"),
        }
    }

    fn placeholder(&self) -> &'static str {
        match (&self.value, self.origin) {
            (None, _) => VARIES,
            (_, Some(Origin::Overruled(_))) => "Automatic",
            _ => wording::unset(&self.param),
        }
    }
}

impl<'a> Rows<'a> {
    pub(super) fn field(self, name: &'a str, placeholder: &'a str, optional: bool) -> Field<'a> {
        Field {
            project: self.project,
            units: self.units,
            name,
            placeholder,
            optional,
        }
    }

    pub(super) fn named(self, name: &str) -> Option<&'a Row> {
        self.all.iter().find(|it| it.param.name == name)
    }

    /// Gives a new value once the user has finished.
    pub(super) fn edit(self, ui: &mut Ui, row: &Row) -> Option<Value> {
        // Typing a thickness would throw the layers away.
        if (row.overrulers.iter()).any(|it| self.named(it).is_some_and(Row::is_layers)) {
            self.show(ui, row);
            return None;
        }
        let (name, value) = (&row.label(), row.value.as_ref().unwrap_or(&Value::Null));
        let (value_type, help) = (&row.param.value_type, row.param.help);
        // The arrow in its corner takes a choice back to its default.
        let is_choice = matches!(value_type, ValueType::Choice(_) | ValueType::Named { .. });
        let field = self.field(name, row.placeholder(), !row.param.required && !is_choice);
        if let Some((key, of)) = row.only_slot() {
            let new = widgets::row(ui, name, help, |ui| field.edit(ui, of, &value[key]))?;
            return Some(Value::from_iter([(key, new)]));
        }
        if row.is_list() {
            let is_short = value.as_array().is_none_or(|it| it.len() <= FEW_ITEMS);
            let header =
                egui::CollapsingHeader::new(name).default_open(row.is_common() && is_short);
            let shown = header.show(ui, |ui| field.edit(ui, value_type, value));
            shown.header_response.on_hover_text(help);
            return shown.body_returned.flatten();
        }
        if row.is_block() {
            widgets::section(ui, name);
            return ui
                .push_id(name, |ui| field.edit(ui, value_type, value))
                .inner;
        }
        widgets::row(ui, name, help, |ui| {
            let mut area = ui.available_rect_before_wrap();
            let new = field.edit(ui, value_type, value);
            area.max.x -= if is_choice { ARROW } else { 0.0 };
            self.corner(ui, area, row).then_some(Value::Null).or(new)
        })
    }

    /// A row that cannot be changed here.
    pub(super) fn show(self, ui: &mut Ui, row: &Row) {
        widgets::row(ui, &row.label(), row.param.help, |ui| {
            let area = ui.available_rect_before_wrap();
            ui.add_space(5.0);
            ui.add(Label::new(self.text(row)).truncate());
            self.note(ui, area, row);
        });
    }

    /// Its value in a few words.
    pub(super) fn text(self, row: &Row) -> String {
        let value = row.value.as_ref().unwrap_or(&Value::Null);
        (self.field("", row.placeholder(), false)).display(&row.param.value_type, value)
    }

    /// The button that clears a value, or else where that comes from. Returns whether it was clicked.
    fn corner(self, ui: &mut Ui, area: Rect, row: &Row) -> bool {
        let Some(way_back) = row.way_back() else {
            self.note(ui, area, row);
            return false;
        };
        let name = format!("Reset {} to {way_back}", row.label().to_lowercase());
        let accent = ui.visuals().hyperlink_color;
        let corner = &mut right_end(ui, area, 1.0);
        widgets::icon_button(corner, icon::ARROW_COUNTER_CLOCKWISE, &name, accent).clicked()
    }

    /// Says where a value comes from, if there is room beside it.
    fn note(self, ui: &mut Ui, area: Rect, row: &Row) {
        let note = match row.origin.filter(|_| row.value.is_some()) {
            Some(Origin::Type) => "from type".into(),
            Some(Origin::Default) if row.param.value_type != ValueType::Flag => "default".into(),
            Some(Origin::Project) => "from project".into(),
            Some(Origin::Measured) => "automatic".into(),
            Some(Origin::Overruled(by)) => {
                let by = self
                    .named(by)
                    .map_or_else(|| wording::title(by), Row::label);
                format!("from {}", by.to_lowercase())
            }
            _ => return,
        };
        let width = |text: String, style: egui::TextStyle| {
            let font = style.resolve(ui.style());
            let galley = (ui.painter()).layout_no_wrap(text, font, egui::Color32::PLACEHOLDER);
            galley.size().x
        };
        let [value, beside] = [
            width(self.text(row), egui::TextStyle::Body),
            width(note.clone(), egui::TextStyle::Small),
        ];
        if value + beside + 14.0 <= area.width() {
            right_end(ui, area, 6.0).label(RichText::new(note).small().weak());
        }
    }
}

/// A place over the right end of an area, which takes up no room of its own.
fn right_end(ui: &mut Ui, mut area: Rect, margin: f32) -> Ui {
    area.max.x -= margin;
    let layout = Layout::right_to_left(Align::Center);
    ui.new_child(UiBuilder::new().max_rect(area).layout(layout))
}
