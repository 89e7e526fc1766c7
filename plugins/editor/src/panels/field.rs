//! An editor for a value of any [`ValueType`]. Each gives a new value once the user has finished.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_authoring::Units;
use corbel_model::{Id, Param, Reference, Unit, Value, ValueType};
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;

use super::{
    blank::{as_other_case, blank, blank_fields},
    formula::edit_formula,
    swatch,
};
use crate::{
    widgets::{self, MOST_LISTED, choose, row, text},
    wording::{self, NOT_SET, name_of, reference_text, targets},
};

/// The placeholder of a field whose value differs between the elements.
pub(super) const VARIES: &str = "Varies";

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub project: ProjectRef<'a>,
    pub units: Units,
    /// What a screen reader calls it.
    pub name: &'a str,
    /// What to show while it has no value.
    pub placeholder: &'a str,
    pub optional: bool,
}

/// Whether it has rows of its own, and so needs the panel's whole width.
pub(super) fn is_compound(value_type: &ValueType) -> bool {
    use ValueType::{Choice, Color, Data, Flag, Named, Number, Point, Reference, Stref, Text};
    !matches!(
        value_type,
        Number(..)
            | Flag
            | ValueType::Formula
            | Text
            | Data
            | Choice(_)
            | Named { .. }
            | Point(_)
            | Color
            | Reference(_)
            | Stref(..)
            | ValueType::Nullable(..)
    )
}

/// Whether it is a list that a person can start here. Others are filled by tools.
pub(super) fn starts_empty(value_type: &ValueType) -> bool {
    match value_type {
        ValueType::List(of) => matches!(**of, ValueType::Fields(_)),
        ValueType::Union(_) => true,
        _ => false,
    }
}

fn small_button(ui: &mut Ui, glyph: &str, name: &str) -> bool {
    widgets::icon_button(ui, glyph, name, ui.visuals().weak_text_color()).clicked()
}

/// A slot, as if it were a field.
fn slot(key: &'static str, of: &ValueType) -> Param {
    let mut slot = Param::new(key, "", of.clone()).optional();
    slot.presentation.unset = Some("Default");
    slot
}

impl Field<'_> {
    /// A value in a few words.
    pub(super) fn display(self, value_type: &ValueType, value: &Value) -> String {
        match (value_type, value) {
            (ValueType::Number(unit, _), Value::Number(number)) => {
                wording::number(self.units, *unit, number.as_f64().unwrap_or_default())
            }
            (ValueType::Data, Value::String(data)) => format!("{} bytes", data.len()),
            (ValueType::Stref(topology, _), Value::String(text)) => {
                match corbel_model::Stref::parse(text) {
                    Some(reference) => {
                        // Where any element may be meant, the role alone would not tell which.
                        let origin = reference.origin().filter(|_| *topology == "any");
                        let origin = origin.map(|id| name_of(self.project, id) + ": ");
                        origin.unwrap_or_default() + &reference_text(self.project, &reference)
                    }
                    None => text.clone(),
                }
            }
            (ValueType::Reference(_), Value::String(id)) => {
                Id::parse(id).map_or_else(|| id.clone(), |id| name_of(self.project, id))
            }
            (ValueType::Choice(_) | ValueType::Named { .. }, Value::String(word)) => {
                wording::title(word)
            }
            (ValueType::Slots(_, of), Value::Object(slots)) => {
                Vec::from_iter(slots.values().map(|it| self.display(of, it))).join(", ")
            }
            (ValueType::Variants { tag, cases }, Value::Object(_))
                if let Some((word, fields)) = cases.iter().find(|it| value[tag] == it.0) =>
            {
                let sizes = fields
                    .iter()
                    .filter(|it| value[it.name].is_number())
                    .take(2);
                let sizes = sizes.map(|it| self.display(&it.value_type, &value[it.name]));
                let sizes = Vec::from_iter(sizes).join(" × ");
                format!("{} {sizes}", wording::title(word)).trim().into()
            }
            (_, Value::Object(fields)) => {
                let length = ValueType::Number(Unit::Length, corbel_model::Range::SIZE);
                let (words, sizes): (Vec<_>, Vec<_>) =
                    fields.values().partition(|it| it.is_string());
                Vec::from_iter(
                    words
                        .into_iter()
                        .chain(sizes)
                        .map(|it| self.display(&length, it)),
                )
                .join(", ")
            }
            (_, Value::String(text)) => text.clone(),
            (_, Value::Bool(flag)) => if *flag { "Yes" } else { "No" }.into(),
            (_, Value::Array(items)) => format!("{} items", items.len()),
            (_, Value::Number(number)) => number.to_string(),
            (_, Value::Null) => self.placeholder.into(),
        }
    }

    pub(super) fn edit(self, ui: &mut Ui, value_type: &ValueType, value: &Value) -> Option<Value> {
        let width = ui.available_width();
        match value_type {
            ValueType::Number(unit, _) => self.edit_number(ui, *unit, value, width),
            // A field of one line would lose the breaks.
            ValueType::Text if value.as_str().is_some_and(|it| it.contains('\n')) => {
                ui.add(bevy_egui::egui::Label::new(self.display(value_type, value)).wrap());
                None
            }
            ValueType::Text => {
                let typed = text(
                    ui,
                    self.name,
                    value.as_str().unwrap_or_default(),
                    self.placeholder,
                    width,
                )?;
                Some(
                    (!typed.is_empty() || !self.optional)
                        .then_some(typed)
                        .into(),
                )
            }
            ValueType::Flag => self.edit_flag(ui, value),
            ValueType::Choice(words) => self.pick(ui, value_type, value, || {
                words.iter().map(|&it| it.into()).collect()
            }),
            // One that may point to anything has no list to offer, and is picked by a tool.
            ValueType::Reference(to) if self.optional || to.kind.or(to.facet).is_some() => self
                .pick(ui, value_type, value, || {
                    targets(self.project, to)
                        .into_iter()
                        .map(|(_, id)| id.to_string().into())
                        .collect()
                }),
            ValueType::Named { names, .. } => self.pick(ui, value_type, value, || {
                names.iter().map(|&it| it.into()).collect()
            }),
            ValueType::Variants { tag, cases } => self.edit_variant(ui, tag, cases, value),
            ValueType::Point(count) => self.edit_point(ui, *count, value),
            ValueType::Formula => edit_formula(ui, self.name, value),
            ValueType::Color => self.edit_color(ui, value),
            ValueType::List(of) => self.edit_list(ui, of, value, true),
            ValueType::Union(of)
                if let ValueType::Reference(to) = &**of
                    && to.kind.or(to.facet).is_some() =>
            {
                let edited = self.edit_list(ui, of, value, false);
                self.add_reference(ui, to, value).or(edited)
            }
            ValueType::Set(of) | ValueType::Union(of) => self.edit_list(ui, of, value, false),
            ValueType::Nullable(placeholder, of) => Field {
                placeholder,
                ..self
            }
            .edit(ui, of, value),
            ValueType::Map(of) => self.edit_map(ui, of, value),
            ValueType::OneOf(fields) => self.edit_one_of(ui, fields, value),
            ValueType::Fields(fields) => self.edit_fields(ui, fields, value),
            ValueType::Slots(keys, of) => {
                let slots = Vec::from_iter(keys.iter().map(|key| slot(key, of)));
                self.edit_fields(ui, &slots, value)
            }
            ValueType::Either(_) if value_type.alternative_for(value) != value_type => {
                self.edit(ui, value_type.alternative_for(value), value)
            }
            _ => {
                ui.add(bevy_egui::egui::Label::new(self.display(value_type, value)).truncate());
                None
            }
        }
    }

    /// Text that is no number is passed on, for the command to refuse with the reason.
    fn edit_number(self, ui: &mut Ui, unit: Unit, value: &Value, width: f32) -> Option<Value> {
        let current = value
            .as_f64()
            .map(|it| wording::number(self.units, unit, it))
            .unwrap_or_default();
        let typed = text(ui, self.name, &current, self.placeholder, width)?;
        let number = match unit {
            _ if typed.trim().is_empty() => return Some(Value::Null),
            Unit::Length => self.units.parse(&typed).ok(),
            _ => typed
                .replace(',', ".")
                .trim_matches(['°', ' '])
                .parse()
                .ok()
                .filter(|it: &f64| it.is_finite()),
        };
        Some(number.map_or(typed.into(), Value::from))
    }

    /// A click on one that varies ticks it for all.
    fn edit_flag(self, ui: &mut Ui, value: &Value) -> Option<Value> {
        let (mut is_on, varies) = (
            *value == true,
            value.is_null() && self.placeholder == VARIES,
        );
        let response = ui.add(egui::Checkbox::without_text(&mut is_on).indeterminate(varies));
        (ui.ctx()).accesskit_node_builder(response.id, |node| node.set_label(self.name));
        response.changed().then(|| is_on.into())
    }

    fn pick(
        self,
        ui: &mut Ui,
        value_type: &ValueType,
        value: &Value,
        options: impl FnOnce() -> Vec<Value>,
    ) -> Option<Value> {
        let unset = Some(self.placeholder).filter(|it| !["", VARIES].contains(it));
        let unset = unset.unwrap_or(NOT_SET);
        let shown = Some(self.display(value_type, value)).filter(|it| !it.is_empty());
        let target = value.as_str().and_then(Id::parse);
        if let Some(color) = target.and_then(|id| swatch::color_of(self.project, id)) {
            swatch::show(ui, color);
        }
        choose(ui, self.name, shown.as_deref().unwrap_or(unset), || {
            let options = options()
                .into_iter()
                .map(|option| (self.display(value_type, &option), option));
            self.optional
                .then(|| (unset.to_owned(), Value::Null))
                .into_iter()
                .chain(options)
                .collect()
        })
    }

    fn edit_point(self, ui: &mut Ui, count: usize, value: &Value) -> Option<Value> {
        let Some(coordinates) = value.as_array() else {
            ui.weak(self.placeholder);
            return None;
        };
        let width = (ui.available_width() + ui.spacing().item_spacing.x) / count as f32
            - ui.spacing().item_spacing.x;
        let mut changed = None;
        for (index, (coordinate, axis)) in coordinates.iter().zip(["x", "y", "z"]).enumerate() {
            let name = &format!("{} {axis}", self.name);
            if let Some(new) =
                (Field { name, ..self }).edit_number(ui, Unit::Length, coordinate, width)
            {
                changed.get_or_insert_with(|| coordinates.clone())[index] = new;
            }
        }
        changed.map(Value::Array)
    }

    /// Dragging in the picker is one step, made when the button comes up.
    fn edit_color(self, ui: &mut Ui, value: &Value) -> Option<Value> {
        let id = ui.make_persistent_id(self.name);
        let stored =
            [0, 1, 2].map(|channel| (value[channel].as_f64().unwrap_or(0.5) * 255.0).round() as u8);
        let mut color = ui.data_mut(|data| data.remove_temp(id)).unwrap_or(stored);
        ui.spacing_mut().interact_size.x = ui.available_width();
        ui.color_edit_button_srgb(&mut color);
        if color != stored && ui.input(|input| input.pointer.any_down()) {
            ui.data_mut(|data| data.insert_temp(id, color));
            return None;
        }
        (color != stored).then(|| {
            color
                .map(|channel| (f64::from(channel) / 0.255).round() / 1000.0)
                .into()
        })
    }

    fn edit_list(
        self,
        ui: &mut Ui,
        of: &ValueType,
        value: &Value,
        can_grow: bool,
    ) -> Option<Value> {
        let items = value.as_array().map_or(&[][..], Vec::as_slice);
        let mut changed: Option<Vec<Value>> = None;
        for (index, item) in items.iter().enumerate().take(MOST_LISTED) {
            let name = &format!("{} {}", self.name, index + 1);
            let (field, of) = (
                Field {
                    name,
                    optional: false,
                    ..self
                },
                of.alternative_for(item),
            );
            ui.push_id(index, |ui| {
                ui.horizontal_top(|ui| {
                    if small_button(ui, icon::X, &format!("Remove {name}")) {
                        changed.insert(items.to_vec()).remove(index);
                    }
                    if can_grow {
                        ui.add_sized(
                            [14.0, 22.0],
                            egui::Label::new(RichText::new((index + 1).to_string()).weak()),
                        );
                    }
                    let new = match is_compound(of) {
                        true => ui.vertical(|ui| field.edit(ui, of, item)).inner,
                        false => field.edit(ui, of, item),
                    };
                    if let Some(new) = new {
                        changed.insert(items.to_vec())[index] = new;
                    }
                });
            });
        }
        let first = matches!(of, ValueType::Fields(_)).then(|| blank(of));
        if let Some(next) = items.last().or(first.as_ref()).filter(|_| can_grow)
            && small_button(ui, icon::PLUS, &format!("Add to {}", self.name))
        {
            changed.insert(items.to_vec()).push(next.clone());
        }
        changed.map(Value::Array)
    }

    /// Offers the elements that a list could have, and lacks.
    fn add_reference(self, ui: &mut Ui, to: &Reference, list: &Value) -> Option<Value> {
        let items = list.as_array().map_or(&[][..], Vec::as_slice);
        let options = || {
            let all = targets(self.project, to).into_iter();
            let all = all.map(|(name, id)| (name, Value::from(id.to_string())));
            all.filter(|(_, id)| !items.contains(id)).collect()
        };
        let added = choose(ui, &format!("Add to {}", self.name), "Add", options)?;
        Some(items.iter().cloned().chain([added]).collect())
    }

    fn edit_variant(
        self,
        ui: &mut Ui,
        tag: &str,
        cases: &[(&'static str, Vec<Param>)],
        value: &Value,
    ) -> Option<Value> {
        let (name, current) = (
            &wording::title(tag),
            cases.iter().find(|(word, _)| value[tag] == *word),
        );
        let shown = current
            .map(|(word, _)| wording::title(word))
            .unwrap_or_default();
        let options = || {
            cases
                .iter()
                .map(|case| (wording::title(case.0), case))
                .collect()
        };
        let chosen = row(ui, name, "", |ui| choose(ui, name, &shown, options));
        let edited = current.and_then(|(_, fields)| self.edit_fields(ui, fields, value));
        edited.or(chosen.map(|(word, fields)| {
            as_other_case(value, fields)
                .chain([(tag, Value::from(*word))])
                .collect()
        }))
    }

    fn edit_map(self, ui: &mut Ui, of: &ValueType, value: &Value) -> Option<Value> {
        let mut changed = None;
        for (name, entry) in value.as_object()?.iter().take(MOST_LISTED) {
            let row = |ui: &mut Ui| {
                let is_removed = small_button(ui, icon::X, &format!("Remove {name}"));
                ui.add_sized([84.0, 22.0], egui::Label::new(name).truncate());
                (Field {
                    name,
                    optional: false,
                    ..self
                })
                .edit(ui, of, entry)
                .or(is_removed.then_some(Value::Null))
            };
            if let Some(new) = ui.push_id(name, |ui| ui.horizontal(row).inner).inner {
                changed.get_or_insert_with(|| value.clone())[name] = new;
            }
        }
        changed
    }

    /// Only its number can be changed here, since tools pick what it names.
    fn edit_one_of(self, ui: &mut Ui, fields: &[Param], value: &Value) -> Option<Value> {
        let field = fields.iter().find(|it| !value[it.name].is_null())?;
        let items = &value[field.name];
        if let ValueType::Tuple(types) = &field.value_type
            && let [.., number @ ValueType::Number(..)] = &types[..]
        {
            let mut changed = value.clone();
            changed[field.name][types.len() - 1] =
                self.edit(ui, number, &items[types.len() - 1])?;
            return Some(changed);
        }
        let names = items
            .as_array()
            .map_or(std::slice::from_ref(items), Vec::as_slice);
        let names = Vec::from_iter(names.iter().filter_map(Value::as_str)).join(", ");
        ui.add(egui::Label::new(format!("{} {names}", field.name)).truncate());
        None
    }

    fn edit_fields(self, ui: &mut Ui, fields: &[Param], value: &Value) -> Option<Value> {
        let mut changed = None;
        for field in fields {
            let name = &wording::label(field);
            let given = Some(&value[field.name]).filter(|it| !it.is_null());
            let shown = given.unwrap_or(&field.presentation.default);
            let inner = Field {
                name,
                placeholder: wording::unset(field),
                optional: !field.required,
                ..self
            };
            let edit = |ui: &mut Ui| inner.edit(ui, &field.value_type, shown);
            let new = if is_compound(&field.value_type) {
                if matches!(field.value_type, ValueType::List(_)) {
                    ui.weak(name).on_hover_text(field.help);
                }
                ui.indent(name, edit).inner
            } else {
                row(ui, name, field.help, edit)
            };
            if let Some(new) = new {
                // An object that is being started needs all its other fields too.
                let blank = || {
                    blank_fields(fields)
                        .map(|(key, it)| (key.into(), it))
                        .collect()
                };
                changed
                    .get_or_insert_with(|| value.as_object().cloned().unwrap_or_else(blank))
                    .insert(field.name.into(), new);
            }
        }
        changed.map(Value::Object)
    }
}
