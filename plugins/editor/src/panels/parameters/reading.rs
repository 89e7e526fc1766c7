//! The value that is in force for each parameter, and where it comes from.
//!
//! The first of these that there is holds:
//!
//! ```text
//! what overrules it ─► its own ─► its type's or project's ─► its kind's default ─► what is measured
//! ```

use std::collections::{BTreeMap, BTreeSet};

use corbel_drawings::{Sheet, TITLE_BLOCK_FIELDS};
use corbel_elements::ProjectInfo;
use corbel_model::{
    Id, Param, Prominence, Range, Record, Relationship, Schema, Scope, Unit, Value, ValueType,
};
use corbel_scene::{Contract, Offered, ProjectRef, facet::Presents};

use super::layers;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    Own,
    Type,
    /// The project has it for all its sheets.
    Project,
    Default,
    Measured,
    /// The parameter of this name decides it.
    Overruled(&'static str),
    /// It has no value at all.
    Unset,
}

/// One parameter of one element.
struct Reading {
    value: Value,
    origin: Origin,
    /// Whether the value is a stored fraction, turned into a length.
    is_fraction: bool,
}

/// One parameter of all the elements.
pub(super) struct Row {
    /// For a fraction that reads as a length, its type is that of the length.
    pub param: Param,
    pub scope: Scope,
    /// The value in force, unless it differs between the elements.
    pub value: Option<Value>,
    /// Likewise.
    pub origin: Option<Origin>,
    /// Whether any of the elements has a value of its own in force.
    pub is_set: bool,
    pub is_fraction: bool,
    /// The parameters that overrule it for any of the elements.
    pub overrulers: Vec<&'static str>,
}

/// An element whose kind is known.
pub(super) struct Subject<'w> {
    project: ProjectRef<'w>,
    pub id: Id,
    pub schema: &'w Schema,
    pub record: Record,
}

/// Some elements, and their types.
pub(super) struct Subjects<'w> {
    pub elements: Vec<Subject<'w>>,
    types: BTreeMap<Id, Subject<'w>>,
    /// Each kind once. It is empty if any is unknown.
    schemas: Vec<&'w Schema>,
}

impl<'w> Subject<'w> {
    fn new(project: ProjectRef<'w>, id: Id) -> Option<Self> {
        let record = project.record(id).ok()?;
        Some(Self {
            project,
            id,
            schema: project.schemas().of(&record).ok()?,
            record,
        })
    }

    fn type_id(&self) -> Option<Id> {
        self.project.target(self.id, &Relationship::INSTANCE_OF)
    }

    fn presents(&self) -> Option<Offered<'w, dyn Presents>> {
        self.project.facet(self.id)
    }

    fn has(&self, name: &str) -> bool {
        let is_empty = |it: &Value| it.as_array().is_some_and(Vec::is_empty);
        self.record.params.get(name).is_some_and(|it| !is_empty(it))
    }

    fn applies(&self, param: &Param) -> bool {
        let needed = param.presentation.only_with;
        (needed.is_empty() || needed.iter().any(|it| self.has(it)))
            && (self.presents()).is_none_or(|it| it.applies(param.name, it.context()))
    }

    /// What overrules a parameter now, strongest first. A kind that says nothing of its `height`
    /// has that overruled by its top level.
    fn overrulers(&self, param: &Param) -> impl Iterator<Item = &'static str> {
        let declared = param.presentation.overruled_by;
        let top = (declared.is_empty() && param.name == "height")
            .then(|| self.schema.holder_of(&Relationship::CONSTRAINED_TO_LEVEL));
        let top = top.flatten().map(|(it, _)| it.name);
        (declared.iter().copied().chain(top)).filter(|it| self.has(it))
    }

    fn in_force(&self, name: &str) -> Option<Value> {
        self.presents()
            .and_then(|it| it.in_force(name, it.context()))
    }

    fn measured(&self, name: &str) -> Option<Value> {
        let mut quantities = self.project.quantities(self.id);
        quantities.find(|it| it.0 == name).map(|it| it.2.into())
    }

    /// What the project has in a field of the title block, if this is a sheet.
    fn of_project(&self, name: &str) -> Option<Value> {
        let is_shared = TITLE_BLOCK_FIELDS.iter().any(|it| it.0 == name);
        (is_shared && self.schema.kind() == Sheet::KIND).then_some(())?;
        let mut all = self.project.of_kind(ProjectInfo::KIND);
        all.find_map(|id| self.project.record(id).ok()?.params.remove(name))
    }

    /// One of its kind's own parameters. `inherited` gives the type's value for it.
    fn read(&self, param: &Param, inherited: impl FnOnce() -> Option<Value>) -> (Value, Origin) {
        let name = param.name;
        if let Some(overruler) = self.overrulers(param).next() {
            let value = self.in_force(name).or_else(|| self.measured(name));
            return (value.unwrap_or_default(), Origin::Overruled(overruler));
        }
        let declared = || Some(param.presentation.default.clone()).filter(|it| !it.is_null());
        let unticked = || (param.value_type == ValueType::Flag).then_some(Value::Bool(false));
        let default = || self.in_force(name).or_else(declared).or_else(unticked);
        (self.record.params.get(name).cloned().zip(Some(Origin::Own)))
            .or_else(|| inherited().zip(Some(Origin::Type)))
            .or_else(|| self.of_project(name).zip(Some(Origin::Project)))
            .or_else(|| default().zip(Some(Origin::Default)))
            .or_else(|| self.measured(name).zip(Some(Origin::Measured)))
            .unwrap_or((Value::Null, Origin::Unset))
    }
}

impl<'w> Subjects<'w> {
    pub(super) fn new(project: ProjectRef<'w>, ids: &BTreeSet<Id>) -> Self {
        let elements = Vec::from_iter(ids.iter().filter_map(|&id| Subject::new(project, id)));
        let types = BTreeSet::from_iter(elements.iter().filter_map(Subject::type_id));
        let types = (types.into_iter()).filter_map(|id| Some((id, Subject::new(project, id)?)));
        let kinds = elements.iter().map(|it| (it.schema.kind(), it.schema));
        let kinds = BTreeMap::from_iter(kinds.filter(|_| elements.len() == ids.len()));
        Self {
            types: types.collect(),
            schemas: kinds.into_values().collect(),
            elements,
        }
    }

    /// The type that they all have.
    pub(super) fn only_type(&self) -> Option<&Subject<'w>> {
        let first = self.type_of(self.elements.first()?)?;
        (self
            .elements
            .iter()
            .all(|it| it.type_id() == Some(first.id)))
        .then_some(first)
    }

    fn type_of(&self, element: &Subject<'w>) -> Option<&Subject<'w>> {
        self.types.get(&element.type_id()?)
    }

    /// A row for each parameter that they all have, and that applies to any.
    pub(super) fn rows(&self, project: ProjectRef<'w>) -> Vec<Row> {
        let (schemas, Some(&first)) = (project.schemas(), self.schemas.first()) else {
            return Vec::new();
        };
        let of_type = schemas.type_of(first).into_iter().flat_map(Schema::params);
        let type_only = of_type.filter(|it| first.param(it.name).is_none());
        let row = |param: &Param| {
            let scope = schemas.scope(first, param.name)?;
            let agrees = |&schema: &&Schema| {
                let theirs = (schema.param(param.name))
                    .or_else(|| schemas.type_of(schema)?.param(param.name));
                theirs.is_some_and(|it| it.value_type == param.value_type)
                    && schemas.scope(schema, param.name) == Some(scope)
            };
            (self.schemas.iter().all(agrees)).then(|| self.row(param, scope))?
        };
        let is_shown = |param: &&Param| {
            ![Schema::PROPERTIES, Schema::SOURCE].contains(&param.name)
                && param.presentation.prominence != Some(Prominence::Hidden)
        };
        let params = first.params().iter().chain(type_only);
        params.filter(is_shown).filter_map(row).collect()
    }

    fn row(&self, param: &Param, scope: Scope) -> Option<Row> {
        let mut readings = (self.elements.iter()).filter_map(|it| self.read(it, param.name, scope));
        let first = readings.next()?;
        let mut row = Row {
            param: param.clone(),
            scope,
            is_set: first.origin == Origin::Own,
            is_fraction: first.is_fraction,
            value: Some(first.value),
            origin: Some(first.origin),
            overrulers: Vec::new(),
        };
        for next in readings {
            row.value.take_if(|it| *it != next.value);
            row.origin.take_if(|it| *it != next.origin);
            row.is_set |= next.origin == Origin::Own;
        }
        let overrulers = self.elements.iter().flat_map(|it| it.overrulers(param));
        row.overrulers = BTreeSet::from_iter(overrulers).into_iter().collect();
        if row.is_fraction {
            row.param.value_type = ValueType::Number(Unit::Length, Range::OFFSET);
        }
        Some(row)
    }

    /// The value in force for an element, be it of its own parameter or of its type's.
    pub(super) fn value(&self, element: &Subject<'w>, name: &str) -> Option<Value> {
        let scope = element.project.schemas().scope(element.schema, name)?;
        Some(self.read(element, name, scope)?.value)
    }

    /// It gives nothing if the parameter does not apply.
    fn read(&self, element: &Subject<'w>, name: &str, scope: Scope) -> Option<Reading> {
        let model = self
            .type_of(element)
            .filter(|_| scope != Scope::InstanceOnly);
        let model = model.and_then(|it| Some((it, it.schema.param(name)?)));
        let (mut value, origin) = match element.schema.param(name) {
            Some(param) => {
                let inherited = || model.map(|(it, param)| it.read(param, || None).0);
                let inherited = || inherited().filter(|it| !it.is_null());
                (element.applies(param)).then(|| element.read(param, inherited))?
            }
            None => {
                let (model, param) = model.filter(|(it, param)| it.applies(param))?;
                match model.read(param, || None) {
                    (value, Origin::Default) => {
                        (element.in_force(name).unwrap_or(value), Origin::Default)
                    }
                    reading => reading,
                }
            }
        };
        let whole = whole_length(element.project, element.id, name);
        let length = (whole.zip(value.as_f64())).map(|(whole, part)| whole * part);
        if let Some(length) = length {
            // To the nanometre, so that equal places in walls of other lengths read as equal.
            value = ((length * 1e9).round() / 1e9).into();
        }
        Some(Reading {
            value,
            origin,
            is_fraction: length.is_some(),
        })
    }
}

/// For a parameter that is a fraction of a length: that length.
pub(super) fn whole_length(project: ProjectRef<'_>, element: Id, name: &str) -> Option<f64> {
    let presents = project.facet::<dyn Presents>(element)?;
    presents.whole_length(name, presents.context())
}

impl Row {
    pub(super) fn is_list(&self) -> bool {
        use ValueType::{List, Map, Set, Union};
        matches!(self.param.value_type, List(_) | Set(_) | Map(_) | Union(_))
    }

    pub(super) fn is_layers(&self) -> bool {
        layers::fields(&self.param.value_type).is_some()
    }

    /// Whether it is in sight, and not folded away. Unless its kind says, points and lists are not:
    /// handles and tools are the way to change those.
    pub(super) fn is_common(&self) -> bool {
        let is_point = matches!(self.param.value_type, ValueType::Point(_));
        match self.param.presentation.prominence {
            Some(prominence) => prominence == Prominence::Common,
            None => self.is_layers() || !(is_point || self.is_list()),
        }
    }

    pub(super) fn leads_to_type(&self) -> bool {
        matches!(self.param.value_type, ValueType::Reference(to) if *to.relationship == Relationship::INSTANCE_OF)
    }
}
