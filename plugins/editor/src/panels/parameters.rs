//! The parameters that some elements have in common, as rows to edit.

use std::collections::{BTreeMap, BTreeSet};

use bevy_egui::egui::{self, Ui};
use corbel_authoring::{Session, Units};
use corbel_model::{Id, Param, Record, Relationship, Schema, Scope, Unit, Value};
use corbel_scene::{Body, Command, Identity, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::{
    custom::CustomProperties,
    field::{self, Field},
};
use crate::{theme::ACCENT, widgets, wording};

const VARIES: &str = "Varies";

struct Row {
    param: Param,
    scope: Scope,
    /// Absent if it differs between the elements.
    own: Option<Value>,
    of_type: Option<Value>,
    /// For a height, the parameter of a top level that prevails over it, if any element has one.
    overruled_by: Option<&'static str>,
}

/// It is made again only when the elements or the document change, and when their solids are built.
#[derive(Default)]
pub(super) struct ParameterForm {
    elements: BTreeSet<Id>,
    /// With whether all was built then.
    revision: Option<(u64, bool)>,
    rows: Vec<Row>,
    /// Those that all the elements have, summed.
    quantities: Vec<(&'static str, Unit, f64)>,
    volume: f64,
    custom: CustomProperties,
}

impl ParameterForm {
    pub(super) fn update(&mut self, project: ProjectRef<'_>, elements: &BTreeSet<Id>) {
        let revision = Some((project.revision(), project.backlog() == 0));
        if self.revision == revision && self.elements == *elements {
            return;
        }
        let records: Vec<Record> = elements
            .iter()
            .filter_map(|&id| project.record(id).ok())
            .collect();
        let types: BTreeSet<Id> = elements
            .iter()
            .filter_map(|&id| project.target(id, &Relationship::INSTANCE_OF))
            .collect();
        let types: Vec<Record> = types
            .into_iter()
            .filter_map(|id| project.record(id).ok())
            .collect();
        let schemas: Option<BTreeMap<_, _>> = records
            .iter()
            .map(|it| Some((&it.kind, project.schemas().of(it).ok()?)))
            .collect();
        let schemas = Vec::from_iter(schemas.into_iter().flat_map(BTreeMap::into_values));
        let row = |param: &Param| {
            let scope = project.schemas().scope(schemas.first()?, param.name)?;
            let agrees = |schema: &&Schema| {
                let owner = if scope == Scope::TypeOnly {
                    project.schemas().type_of(schema)
                } else {
                    Some(*schema)
                };
                let theirs = owner
                    .and_then(|it| it.param(param.name))
                    .map(|it| &it.value_type);
                theirs == Some(&param.value_type)
                    && project.schemas().scope(schema, param.name) == Some(scope)
            };
            let [own, of_type] = [&records, &types].map(|it| shared(it, param.name));
            let top = schemas
                .first()?
                .holder_of(&Relationship::CONSTRAINED_TO_LEVEL)
                .map(|(it, _)| it.name);
            let is_set =
                |top: &&str| param.name == "height" && shared(&records, top) != Some(Value::Null);
            schemas.iter().all(agrees).then(|| Row {
                overruled_by: top.filter(is_set),
                param: param.clone(),
                scope,
                own,
                of_type,
            })
        };
        let own = schemas
            .first()
            .into_iter()
            .flat_map(|schema| schema.params())
            .filter(|param| ![Schema::PROPERTIES, Schema::SOURCE].contains(&param.name));
        let of_type = schemas
            .first()
            .and_then(|it| project.schemas().type_of(it))
            .into_iter()
            .flat_map(Schema::params);
        let type_only = of_type
            .filter_map(row)
            .filter(|row| row.scope == Scope::TypeOnly);
        *self = Self {
            rows: own.filter_map(row).chain(type_only).collect(),
            quantities: summed_quantities(project, elements),
            volume: elements
                .iter()
                .filter_map(|&id| project.solid(id))
                .map(Body::volume)
                .sum(),
            custom: CustomProperties::of(&records),
            elements: elements.clone(),
            revision,
        };
    }

    /// The rows that can be changed. A change is sent as one step for all the elements.
    pub(super) fn edit(&self, ui: &mut Ui, session: &mut Session, project: &mut ProjectMut<'_>) {
        let (view, mut command) = (project.view(), None);
        // A field that is being typed in must not pass to another selection.
        ui.push_id((self.elements.first(), self.elements.len()), |ui| {
            for row in self.rows.iter().filter(|row| row.scope != Scope::TypeOnly) {
                if let Some(value) = row.edit(ui, view, session.units) {
                    let value = self.seeded(row, value);
                    let set = |id| {
                        let set = Command::set(id).with(row.param.name, value.clone());
                        let freed = row.overruled_by.into_iter().filter(|_| !value.is_null());
                        freed.fold(set, |set, top| set.with(top, Value::Null))
                    };
                    command = Some(Command::batch(self.elements.iter().map(set)));
                }
                if let (Schema::NAME, Some(&id), 1) =
                    (row.param.name, self.elements.first(), self.elements.len())
                {
                    let mark = view
                        .get::<Identity>(id)
                        .and_then(|it| it.mark.as_deref())
                        .unwrap_or_default();
                    let help = "A short name for scripts to use.";
                    if let Some(mark) = widgets::row(ui, "Mark", help, |ui| {
                        widgets::text(ui, "Mark", mark, "", ui.available_width())
                    }) {
                        command = Some(
                            Command::set(id)
                                .with_mark(Some(mark.trim()).filter(|it| !it.is_empty())),
                        );
                    }
                }
            }
        });
        if let Some(command) = command {
            session.submit(project, command);
        }
    }

    /// The first item of a list starts from the parameters that have its fields' names, as a first
    /// layer does from its type's thickness.
    fn seeded(&self, row: &Row, mut value: Value) -> Value {
        let is_first = row.own == Some(Value::Null);
        let item = value.get_mut(0).and_then(Value::as_object_mut);
        for (name, field) in item.into_iter().flatten().filter(|_| is_first) {
            let namesake = self.rows.iter().find(|it| it.param.name == name);
            let seed = namesake.and_then(|it| it.own.as_ref());
            if let Some(seed) = seed.filter(|it| it.is_number()) {
                field.clone_from(seed);
            }
        }
        value
    }

    pub(super) fn edit_custom(
        &self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
    ) {
        let selection = ("custom", self.elements.first(), self.elements.len());
        if let Some(change) = ui.push_id(selection, |ui| self.custom.edit(ui)).inner {
            let set = |id| Command::set(id).with(Schema::PROPERTIES, change.clone());
            session.submit(project, Command::batch(self.elements.iter().map(set)));
        }
    }

    /// The rows that belong to the type. Returns whether there are any.
    pub(super) fn show_type(&self, ui: &mut Ui, project: ProjectRef<'_>, units: Units) -> bool {
        let rows = Vec::from_iter(self.rows.iter().filter(|row| row.scope == Scope::TypeOnly));
        if !rows.is_empty() {
            widgets::section(ui, "From the type");
        }
        for row in &rows {
            let field = Field {
                project,
                units,
                name: "",
                placeholder: "None",
                optional: false,
            };
            let shown = row
                .of_type
                .as_ref()
                .map_or(VARIES.into(), |it| field.display(&row.param.value_type, it));
            widgets::row(ui, &wording::title(row.param.name), row.param.help, |ui| {
                ui.add(egui::Label::new(shown).truncate())
            });
        }
        !rows.is_empty()
    }

    pub(super) fn show_quantities(&self, ui: &mut Ui, units: Units) {
        let is_air = |it: &(_, Unit, _)| it.1 == Unit::Volume;
        if self.volume > 0.0 || self.quantities.iter().any(is_air) {
            widgets::section(
                ui,
                if self.elements.len() > 1 {
                    "Totals"
                } else {
                    "Quantities"
                },
            );
            let measured = self
                .quantities
                .iter()
                .map(|&(name, unit, sum)| (name, wording::number(units, unit, sum)));
            let solid = (self.volume > 0.0).then(|| ("volume", units.volume(self.volume)));
            for (name, shown) in measured.chain(solid) {
                widgets::row(ui, &wording::title(name), "", |ui| ui.label(shown));
            }
        }
    }
}

impl Row {
    fn edit(&self, ui: &mut Ui, project: ProjectRef<'_>, units: Units) -> Option<Value> {
        let Param {
            value_type,
            help,
            required,
            ..
        } = &self.param;
        let (name, value) = (
            &wording::title(self.param.name),
            self.own.as_ref().unwrap_or(&Value::Null),
        );
        let field = Field {
            project,
            units,
            name,
            placeholder: "",
            optional: !required,
        };
        let placeholder = &match (&self.own, &self.of_type, self.scope) {
            _ if self.overruled_by.is_some() => "To the top level".into(),
            (None, ..) | (_, None, Scope::Overridable) => VARIES.into(),
            (_, Some(of_type), Scope::Overridable) => field.display(value_type, of_type),
            _ => String::new(),
        };
        let field = Field {
            placeholder,
            ..field
        };
        // A point that is not set is given by a tool or a handle.
        if matches!(value_type, corbel_model::ValueType::Point(_)) && self.own == Some(Value::Null)
        {
            return None;
        }
        if field::is_compound(value_type) {
            // Most empty lists are filled by tools, and lists that differ have nothing to show.
            let is_list = matches!(
                value_type,
                corbel_model::ValueType::List(_)
                    | corbel_model::ValueType::Set(_)
                    | corbel_model::ValueType::Map(_)
            );
            if self.own.is_none() || is_list && value.is_null() && !field::starts_blank(value_type)
            {
                return None;
            }
            let is_empty_union =
                value.is_null() && matches!(value_type, corbel_model::ValueType::Union(_));
            let header =
                egui::CollapsingHeader::new(name).default_open(!is_list && !is_empty_union);
            return header
                .show(ui, |ui| field.edit(ui, value_type, value))
                .body_returned
                .flatten();
        }
        widgets::row(ui, name, help, |ui| {
            let is_overridden = self.scope == Scope::Overridable && self.own != Some(Value::Null);
            let reset = format!("Reset {} to the type's", name.to_lowercase());
            let right_to_left = egui::Layout::right_to_left(egui::Align::Center);
            match is_overridden {
                false => field.edit(ui, value_type, value),
                true => {
                    let row = ui.with_layout(right_to_left, |ui| {
                        let is_reset =
                            widgets::icon_button(ui, icon::ARROW_COUNTER_CLOCKWISE, &reset, ACCENT)
                                .clicked();
                        field
                            .edit(ui, value_type, value)
                            .or(is_reset.then_some(Value::Null))
                    });
                    row.inner
                }
            }
        })
    }
}

/// A parameter's value, if all the records agree on it.
fn shared(records: &[Record], name: &str) -> Option<Value> {
    let mut values = records
        .iter()
        .map(|record| record.params.get(name).unwrap_or(&Value::Null));
    let first = values.next().unwrap_or(&Value::Null);
    values.all(|value| value == first).then(|| first.clone())
}

/// Of several elements, only lengths and areas mean anything when added up.
fn summed_quantities(
    project: ProjectRef<'_>,
    elements: &BTreeSet<Id>,
) -> Vec<(&'static str, Unit, f64)> {
    let each = elements
        .iter()
        .map(|&id| project.quantities(id).collect::<Vec<_>>());
    let sum = each.reduce(|sum, next| {
        let add = |(name, unit, total)| {
            Some((name, unit, total + next.iter().find(|it| it.0 == name)?.2))
        };
        sum.into_iter()
            .filter(|it| ["length", "area"].contains(&it.0))
            .filter_map(add)
            .collect()
    });
    sum.unwrap_or_default()
}
