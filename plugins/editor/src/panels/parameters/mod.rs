//! The parameters that some elements have in common, as a form to edit.
//!
//! ```text
//! reading.rs     the value in force, and where it comes from
//! row.rs         one parameter's row
//! layers.rs      the table and picture of layers
//! quantities.rs  what is measured
//! mod.rs         puts them in order, and makes a command of a change
//! ```

mod layers;
mod quantities;
mod reading;
mod row;

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Sense, Ui};
use corbel_authoring::Units;
use corbel_model::{Error, Id, Result, Schema, Scope, Unit, Value, ValueType};
use corbel_scene::{Command, Identity, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;
pub(super) use layers::{Band, paint as paint_bands};
use quantities::Quantities;
use reading::{Origin, Row, Subjects};
use row::Rows;

use super::custom::CustomProperties;
use crate::{
    state::{Editor, Preferences},
    widgets,
};

/// It is made again only when the elements or the document change, and when their solids are built.
#[derive(Default)]
pub(super) struct ParameterForm {
    elements: BTreeSet<Id>,
    /// With whether all was built then.
    revision: Option<(u64, bool)>,
    rows: Vec<Row>,
    /// The type that all the elements have.
    its_type: Option<Id>,
    /// Whether their mark is their number, and so is in sight.
    is_known_by_mark: bool,
    quantities: Quantities,
    custom: CustomProperties,
}

/// What the user asks of the form.
enum Wish<'a> {
    Set(&'a Row, Value),
    Mark(String),
    Properties(Value),
    OpenType,
}

impl ParameterForm {
    pub(super) fn update(&mut self, project: ProjectRef<'_>, elements: &BTreeSet<Id>) {
        let revision = Some((project.revision(), project.backlog() == 0));
        if self.revision == revision && self.elements == *elements {
            return;
        }
        let subjects = Subjects::new(project, elements);
        let mut rows = subjects.rows(project);
        rows.retain(Row::has_content);
        rows.sort_by_key(|row| match row.param.name {
            _ if row.leads_to_type() => 0,
            Schema::NUMBER => 1,
            Schema::NAME => 2,
            _ => 3 + u8::from(row.is_block()),
        });
        let is_numbered = |it: &Schema| it.first_number().is_some();
        let first = subjects.elements.first().map(|it| it.schema);
        let records = Vec::from_iter(subjects.elements.iter().map(|it| &it.record));
        *self = Self {
            rows,
            its_type: subjects.only_type().map(|it| it.id),
            is_known_by_mark: first
                .is_some_and(|it| is_numbered(it) && it.param(Schema::NUMBER).is_none()),
            quantities: Quantities::of(project, &subjects),
            custom: CustomProperties::of(&records),
            elements: elements.clone(),
            revision,
        };
    }

    pub(super) fn show_quantities(&self, ui: &mut Ui, units: Units) {
        self.quantities.show_chief(ui, units);
    }

    /// A change is sent as one step for all the elements. Returns their type, if the user asks to
    /// see that.
    pub(super) fn edit(
        &self,
        ui: &mut Ui,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) -> Option<Id> {
        let rows = Rows {
            project: project.view(),
            units: editor.session.units,
            all: &self.rows,
        };
        let (preferences, mut wishes) = (&mut editor.files.preferences, Vec::new());
        // A field that is being typed in must not pass to another selection.
        ui.push_id((self.elements.first(), self.elements.len()), |ui| {
            self.common(ui, rows, &mut wishes);
            self.of_the_type(ui, rows, &mut wishes);
            if self.has_more() {
                fold(ui, preferences, "More", |ui| {
                    self.more(ui, rows, &mut wishes)
                });
            }
            fold(ui, preferences, "Custom properties", |ui| {
                wishes.extend(self.custom.edit(ui).map(Wish::Properties));
            });
        });
        let each = || self.elements.iter().map(Command::set);
        let mut opens_type = false;
        let commands = wishes.into_iter().filter_map(|wish| match wish {
            Wish::Set(row, value) => Some(self.setting(rows, row, &value)),
            Wish::Mark(mark) => {
                let mark = Some(mark.trim()).filter(|it| !it.is_empty());
                each().next().map(|it| Ok(it.with_mark(mark)))
            }
            Wish::Properties(change) => Some(Ok(Command::batch(
                each().map(|it| it.with(Schema::PROPERTIES, change.clone())),
            ))),
            Wish::OpenType => {
                opens_type = true;
                None
            }
        });
        for command in Vec::from_iter(commands) {
            match command {
                Ok(command) => editor.session.submit(project, command),
                Err(refusal) => editor.session.refusal = Some(refusal),
            }
        }
        self.its_type.filter(|_| opens_type)
    }

    fn own_rows(&self, is_common: bool) -> impl Iterator<Item = &Row> {
        (self.rows.iter())
            .filter(move |it| it.scope != Scope::TypeOnly && it.is_common() == is_common)
    }

    fn common<'a>(&'a self, ui: &mut Ui, rows: Rows<'_>, wishes: &mut Vec<Wish<'a>>) {
        for row in self.own_rows(true) {
            if row.param.name == Schema::NAME && self.is_known_by_mark {
                wishes.extend(self.mark(ui, rows.project));
            }
            let new = match row.is_layers() {
                true => rows.edit_layers(ui, row),
                false => rows.edit(ui, row),
            };
            wishes.extend(new.map(|it| Wish::Set(row, it)));
        }
    }

    /// What only the type can change, and the way there.
    fn of_the_type(&self, ui: &mut Ui, rows: Rows<'_>, wishes: &mut Vec<Wish<'_>>) {
        let is_told = |row: &&Row| {
            let is_said = row.origin != Some(Origin::Unset) && row.is_common();
            row.scope == Scope::TypeOnly && is_said && !row.is_layers()
        };
        let told = Vec::from_iter(self.rows.iter().filter(is_told));
        if told.is_empty() && self.its_type.is_none() {
            return;
        }
        ui.add_space(4.0);
        let link = |ui: &mut Ui| self.its_type.is_some() && ui.small_button("Edit type").clicked();
        let heading = |ui: &mut Ui| ui.vertical(|ui| widgets::section(ui, "From the type"));
        let (_, mut opens) = egui::Sides::new().show(ui, heading, link);
        if let Some(layers) = rows.layers().filter(|it| it.scope == Scope::TypeOnly) {
            let picture = rows.picture(ui, layers, Sense::click());
            opens |= (picture.on_hover_cursor(egui::CursorIcon::PointingHand)).clicked();
        }
        told.into_iter().for_each(|row| rows.show(ui, row));
        wishes.extend(opens.then_some(Wish::OpenType));
    }

    fn has_more(&self) -> bool {
        self.elements.len() == 1 || self.own_rows(false).next().is_some()
    }

    fn more<'a>(&'a self, ui: &mut Ui, rows: Rows<'_>, wishes: &mut Vec<Wish<'a>>) {
        if !self.is_known_by_mark {
            wishes.extend(self.mark(ui, rows.project));
        }
        for row in self.own_rows(false) {
            wishes.extend(rows.edit(ui, row).map(|it| Wish::Set(row, it)));
        }
        self.quantities.show_rest(ui, rows.units);
    }

    /// No two elements have one mark, so several have no such row.
    fn mark(&self, ui: &mut Ui, project: ProjectRef<'_>) -> Option<Wish<'static>> {
        let &only = self.elements.first().filter(|_| self.elements.len() == 1)?;
        let mark = project.get::<Identity>(only)?.mark.as_deref();
        let help =
            "What schedules and scripts know it by. Nothing else in the project may have it.";
        let edit = |ui: &mut Ui| {
            let width = ui.available_width();
            widgets::text(ui, "Mark", mark.unwrap_or_default(), "Unmarked", width)
        };
        widgets::row(ui, "Mark", help, edit).map(Wish::Mark)
    }

    /// The command that gives all the elements a value, and frees them from what overrules it.
    fn setting(&self, rows: Rows<'_>, row: &Row, value: &Value) -> Result<Command> {
        let set = |&id: &Id| {
            let value = match value {
                Value::Null => Value::Null,
                _ if row.is_fraction => as_fraction(rows, row, id, value)?,
                // With a space at its end, a number would look taken and count as free.
                Value::String(text) if row.param.name == Schema::NUMBER => text.trim().into(),
                _ => value.clone(),
            };
            let freed = row.overrulers.iter().filter(|_| !value.is_null());
            let schema = (rows.project.kind(id)).and_then(|it| rows.project.schemas().get(it));
            let freed = freed.filter(|it| schema.is_some_and(|schema| schema.param(it).is_some()));
            let set = freed.fold(Command::set(id), |set, &it| set.with(it, Value::Null));
            Ok(set.with(row.param.name, value))
        };
        let commands: Result<Vec<_>> = self.elements.iter().map(set).collect();
        commands.map(Command::batch)
    }

    /// What tells a type from others in a list: its build-up, and its thickness or else its sizes.
    pub(super) fn summary(project: ProjectRef<'_>, units: Units, id: Id) -> (Vec<Band>, String) {
        let all = &Subjects::new(project, &[id].into()).rows(project);
        let rows = Rows {
            project,
            units,
            all,
        };
        let is_size = |it: &&Row| {
            let is_length = matches!(it.param.value_type, ValueType::Number(Unit::Length, _));
            is_length && ["width", "depth", "height"].contains(&it.param.name)
        };
        let is_profile = |it: &&Row| matches!(it.param.value_type, ValueType::Variants { .. });
        let sizes = match rows
            .named(layers::THICKNESS)
            .or(all.iter().find(is_profile))
        {
            Some(row) => vec![row],
            None => all.iter().filter(is_size).take(2).collect(),
        };
        let sizes = Vec::from_iter(sizes.into_iter().map(|it| rows.text(it)));
        (rows.build_up(), sizes.join(" × "))
    }
}

/// A length that was typed for a row, as the fraction that an element stores.
fn as_fraction(rows: Rows<'_>, row: &Row, element: Id, typed: &Value) -> Result<Value> {
    let length = match typed.as_f64() {
        Some(length) => length,
        None => rows.units.parse(typed.as_str().unwrap_or_default())?,
    };
    let whole = reading::whole_length(rows.project, element, row.param.name).unwrap_or_default();
    if whole > 0.0 && (0.0..=whole).contains(&length) {
        return Ok((length / whole).into());
    }
    let [length, whole] = [length, whole].map(|it| rows.units.length(it));
    let label = row.label().to_lowercase();
    Err(Error::invalid(format!(
        "{label} must be from 0 to {whole}, not {length}"
    )))
}

/// A part of the form that opens and closes, and stays so for other elements and in later runs.
fn fold(ui: &mut Ui, preferences: &mut Preferences, title: &str, body: impl FnOnce(&mut Ui)) {
    let is_open = preferences.is_unfolded(title);
    let caret = if is_open {
        icon::CARET_DOWN
    } else {
        icon::CARET_RIGHT
    };
    ui.separator();
    let button = egui::Button::new((caret, title, egui::Atom::grow())).frame(false);
    let header = ui.add_sized([ui.available_width(), 18.0], button);
    header
        .widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_open, title));
    if header.clicked() {
        preferences.set_unfolded(title, !is_open);
    }
    if is_open {
        ui.push_id(title, body);
    }
}
