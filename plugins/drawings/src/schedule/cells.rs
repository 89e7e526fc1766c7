//! All that can be said of one element in a table.

use std::collections::BTreeSet;

use corbel_model::{Id, Param, Record, Schema, Unit, Value, ValueType};
use corbel_scene::{Body, Identity, ProjectRef, Severity};

use crate::{annotation::ANNOTATES, subject::name};

/// What a column's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// Words, or whatever a user typed.
    Text,
    /// Yes or no.
    Flag,
    /// A plain number.
    Ratio,
    /// A number of elements.
    Count,
    /// Metres.
    Length,
    /// Square metres.
    Area,
    /// Cubic metres.
    Volume,
    /// Degrees.
    Angle,
}

impl From<Unit> for Measure {
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::Length => Self::Length,
            Unit::Area => Self::Area,
            Unit::Volume => Self::Volume,
            Unit::Angle => Self::Angle,
            _ => Self::Ratio,
        }
    }
}

/// Where a column comes from. Columns are in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Source {
    /// What every element has: its id, kind, mark, name, type, level and materials.
    Identity,
    /// A parameter of the element or its type, or a quantity that its kind measures.
    Kind,
    /// The volume of its solids.
    Solid,
    /// The code of its error.
    Problem,
    /// A custom property.
    Property,
}

/// The head of a column.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Column {
    /// Where it comes from.
    pub source: Source,
    /// What scripts call it: `sill_height`, or `Fire.Rating` for a custom property.
    pub name: String,
    /// What its values are.
    pub measure: Measure,
}

impl Column {
    /// A column's head.
    #[doc(hidden)]
    pub fn new(source: Source, name: impl Into<String>, measure: Measure) -> Self {
        Self {
            source,
            name: name.into(),
            measure,
        }
    }

    /// What people call it: "Sill height".
    pub fn title(&self) -> String {
        match self.source {
            Source::Property => self.name.clone(),
            _ => title(&self.name),
        }
    }
}

pub(super) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|it| if it == '_' { ' ' } else { it });
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Whether an element is built or measured. One that should have a body and has none counts too, so
/// that no count is short.
pub fn is_scheduled(project: ProjectRef<'_>, id: Id) -> bool {
    let is_size = |(_, unit, _)| matches!(unit, Unit::Length | Unit::Area);
    let is_measured = || project.parts(id).next().is_none() && project.quantities(id).any(is_size);
    let is_broken = || project.level_of(id).is_some() && problem(project, id).is_some();
    project.get::<Body>(id).is_some()
        || project.target(id, &ANNOTATES).is_none() && (is_measured() || is_broken())
}

fn problem(project: ProjectRef<'_>, id: Id) -> Option<&'static str> {
    let mut diagnostics = project.diagnostic_reports(id);
    let error = diagnostics.find(|it| it.severity == Severity::Error)?;
    Some(error.code.as_str())
}

/// Values by column, in the order in which the columns were first named.
#[derive(Default)]
struct Cells(Vec<(Column, Value)>);

impl Cells {
    /// A later value lies over an earlier one, unless it is null.
    fn put(&mut self, column: Column, value: Value) {
        match self.0.iter_mut().find(|it| it.0 == column) {
            Some((_, old)) if !value.is_null() => *old = value,
            Some(_) => {}
            None => self.0.push((column, value)),
        }
    }

    fn add_identity(&mut self, project: ProjectRef<'_>, id: Id) {
        let original = project.stands_for(id);
        let identities = [original, id].map(|it| project.get::<Identity>(it));
        let text = |of: fn(&Identity) -> Option<&str>| {
            Value::from(identities.into_iter().flatten().find_map(of))
        };
        let named = |id: Option<Id>| id.and_then(|id| name(project, id)).into();
        let pieces = project
            .get::<Body>(id)
            .into_iter()
            .flat_map(|it| &it.pieces);
        let materials = BTreeSet::from_iter(pieces.filter_map(|it| name(project, it.material?)));
        let materials = (!materials.is_empty()).then(|| Vec::from_iter(materials).join(", "));
        for (name, value) in [
            ("id", id.to_string().into()),
            ("kind", project.kind(original).into()),
            ("mark", text(|it| it.mark.as_deref())),
            ("name", text(|it| it.name.as_deref())),
            ("type", named(project.type_of(id))),
            ("level", named(project.level_of(id))),
            ("materials", materials.into()),
        ] {
            self.put(Column::new(Source::Identity, name, Measure::Text), value);
        }
    }

    fn add_record(&mut self, project: ProjectRef<'_>, record: &Record) {
        let params = project
            .schemas()
            .of(record)
            .into_iter()
            .flat_map(Schema::params);
        for (param, measure) in params.filter_map(|it| Some((it, measure(it)?))) {
            let value = record.params.get(param.name);
            let value = value.filter(|it| !it.is_array() && !it.is_object());
            let column = Column::new(Source::Kind, param.name, measure);
            self.put(column, value.cloned().unwrap_or_default());
        }
        self.add_properties(record);
    }

    fn add_properties(&mut self, record: &Record) {
        let groups = record
            .params
            .get(Schema::PROPERTIES)
            .and_then(Value::as_object);
        for (group, members) in groups.into_iter().flatten() {
            for (name, value) in members.as_object().into_iter().flatten() {
                let column =
                    Column::new(Source::Property, format!("{group}.{name}"), Measure::Text);
                self.put(column, value.clone());
            }
        }
    }
}

/// What a parameter holds, if that fits in a cell.
fn measure(param: &Param) -> Option<Measure> {
    match param.value_type {
        _ if param.name == Schema::NAME => None,
        ValueType::Number(unit, _) => Some(unit.into()),
        ValueType::Flag => Some(Measure::Flag),
        ValueType::Text | ValueType::Choice(_) | ValueType::Named { .. } => Some(Measure::Text),
        _ => None,
    }
}

/// An element's cells, with null for what is not set. Its own values lie over its type's, and what
/// is measured over both. A feature has those of the element that it stands for.
pub fn cells(project: ProjectRef<'_>, id: Id) -> Vec<(Column, Value)> {
    let mut cells = Cells::default();
    cells.add_identity(project, id);
    let original = project.stands_for(id);
    let owners = project.type_of(id).into_iter().chain([original]);
    for record in owners.filter_map(|id| project.record(id).ok()) {
        cells.add_record(project, &record);
    }
    if original != id
        && let Ok(record) = project.record(id)
    {
        cells.add_properties(&record);
    }
    let mut volume = project.get::<Body>(id).map(Body::volume);
    for (name, unit, value) in project.quantities(id) {
        match (name, Measure::from(unit)) {
            ("volume", Measure::Volume) => volume = Some(value),
            (_, measure) => cells.put(
                Column::new(Source::Kind, name, measure),
                rounded(value).into(),
            ),
        }
    }
    let solid = Column::new(Source::Solid, "volume", Measure::Volume);
    cells.put(solid, volume.map(rounded).into());
    let column = Column::new(Source::Problem, "problem", Measure::Text);
    cells.put(column, problem(project, id).into());
    cells.0
}

pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9
}
