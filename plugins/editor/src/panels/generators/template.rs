//! The form's list of what to make.

use bevy_egui::egui::{CollapsingHeader, Ui};
use corbel_elements::{ProjectParameter, Synth, Template};
use corbel_model::{Id, Param, Reference, Relationship, Schema, Value, ValueType};
use corbel_scene::Contract;
use egui_phosphor::regular as icon;

use super::{
    defaults::first_range,
    form::{GeneratorForm, condition},
};
use crate::{
    panels::{
        blank::blank,
        formula::{Words, edit_formula, line},
    },
    widgets,
    wording::{self, name_of, targets},
};

/// The room that a button with a list takes in a row.
const MENU: f32 = 36.0;

impl GeneratorForm<'_> {
    pub(super) fn templates(self, ui: &mut Ui, templates: &mut Vec<Template>) {
        widgets::section(ui, "Make");
        let mut removed = None;
        for (index, template) in templates.iter_mut().enumerate() {
            let title = match &template.mark {
                Some(mark) => format!("{}  {mark}", kind_title(&template.kind)),
                None => kind_title(&template.kind),
            };
            let header = CollapsingHeader::new(&title).id_salt(index);
            header.default_open(true).show(ui, |ui| {
                self.template(ui, template);
                if ui.small_button("Remove").clicked() {
                    removed = Some(index);
                }
            });
        }
        if let Some(index) = removed {
            templates.remove(index);
        }
        let kinds = || {
            let schemas = self.project.schemas().iter();
            let schemas = schemas.filter(|it| it.kind() != ProjectParameter::KIND);
            let mut all = Vec::from_iter(schemas.map(|it| (kind_title(it.kind()), it)));
            all.sort_by(|a, b| a.0.cmp(&b.0));
            all
        };
        let chosen = widgets::choose(ui, "Add to make", "Add…", kinds);
        templates.extend(chosen.map(|schema| self.new_template(schema)));
    }

    fn template(self, ui: &mut Ui, template: &mut Template) {
        if let Some(Ok(nested)) = template.nested() {
            let mut edited = nested.clone();
            self.family(ui, &mut edited);
            if edited != nested {
                template.nest(&edited);
            }
            return;
        }
        let (mark, help) = (template.mark.clone().into(), "Such as w{i}.");
        let edit = |ui: &mut Ui| line(ui, "Its mark", &mark, Words::Text, ui.available_width());
        if let Some(new) = widgets::row(ui, "Mark", help, edit) {
            template.mark = new.as_str().map(str::to_owned);
        }
        let schema = self.project.schemas().get(&template.kind);
        let params = schema.map_or(&[][..], Schema::params).iter();
        let (given, others): (Vec<_>, Vec<_>) = (params.filter(|it| it.name != Schema::SOURCE))
            .partition(|it| it.required || template.params.contains_key(it.name));
        given
            .into_iter()
            .for_each(|it| self.param(ui, it, template));
        let has_condition = template.when.is_some();
        if has_condition {
            condition(ui, "Only when", &mut template.when);
        }
        ui.collapsing("More", |ui| {
            if !has_condition {
                condition(ui, "Only when", &mut template.when);
            }
            others
                .into_iter()
                .for_each(|it| self.param(ui, it, template));
        });
    }

    fn param(self, ui: &mut Ui, param: &Param, template: &mut Template) {
        let name = &wording::title(param.name);
        let value = template.params.get(param.name).unwrap_or(&Value::Null);
        let edit = |ui: &mut Ui| match (&param.value_type, value) {
            (ValueType::Reference(to), _) => self.reference(ui, name, to, value),
            (ValueType::Point(_), Value::Array(coordinates)) => point(ui, name, coordinates),
            (ValueType::Text | ValueType::Choice(_) | ValueType::Named { .. }, _) => {
                line(ui, name, value, Words::Text, ui.available_width())
            }
            _ => edit_formula(ui, name, value),
        };
        match widgets::row(ui, name, param.help, edit) {
            Some(Value::Null) => template.params.remove(param.name),
            Some(new) => template.params.insert(param.name.to_owned(), new),
            None => None,
        };
    }

    /// A mark to type, such as `L{n}`, beside a list to choose from.
    fn reference(self, ui: &mut Ui, name: &str, to: &Reference, value: &Value) -> Option<Value> {
        let id = value.as_str().and_then(Id::parse);
        let shown = id.map_or_else(|| value.clone(), |id| name_of(self.project, id).into());
        let typed = line(ui, name, &shown, Words::Text, ui.available_width() - MENU);
        let menu = ui.menu_button(icon::CARET_DOWN, |ui| {
            let all = targets(self.project, to).into_iter();
            let list = bevy_egui::egui::ScrollArea::vertical().show(ui, |ui| {
                let buttons = all.take(widgets::MOST_LISTED);
                buttons.fold(None, |chosen, (name, id)| {
                    chosen.or(ui.button(name).clicked().then_some(id))
                })
            });
            list.inner
        });
        typed.or(menu.inner.flatten().map(|id| id.to_string().into()))
    }

    fn new_template(self, schema: &Schema) -> Template {
        let mut template = Template::default();
        template.kind = schema.kind().to_owned();
        if schema.kind() == Synth::KIND {
            let mut nested = Synth::default();
            nested.ranges.insert("j".into(), first_range());
            template.nest(&nested);
            return template;
        }
        for param in schema.params().iter().filter(|it| it.required) {
            let value = match &param.value_type {
                ValueType::Reference(to) => {
                    let level = self
                        .level
                        .filter(|_| *to.relationship == Relationship::ON_LEVEL);
                    level
                        .or_else(|| Some(targets(self.project, to).first()?.1))
                        .map(|id| id.to_string())
                        .into()
                }
                other => blank(other),
            };
            template.params.insert(param.name.to_owned(), value);
        }
        template
    }
}

fn kind_title(kind: &str) -> String {
    match kind == Synth::KIND {
        true => "Nested family".into(),
        false => wording::title(kind),
    }
}

fn point(ui: &mut Ui, name: &str, coordinates: &[Value]) -> Option<Value> {
    let gap = ui.spacing().item_spacing.x;
    let width = (ui.available_width() + gap) / coordinates.len().max(1) as f32 - gap;
    let mut changed = None;
    for (index, (value, axis)) in coordinates.iter().zip(["x", "y", "z"]).enumerate() {
        if let Some(new) = line(
            ui,
            &format!("{name} {axis}"),
            value,
            Words::Expression,
            width,
        ) {
            changed.insert(coordinates.to_vec())[index] = new;
        }
    }
    changed.map(Value::Array)
}
