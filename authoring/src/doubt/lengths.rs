//! Lengths that no building has, which mostly come from typing millimetres for metres or the reverse.

use corbel_kernel::plan;
use corbel_model::{Param, Params, Range, Relationship, Unit, Value, ValueType};
use corbel_scene::{Command, Parameter, ProjectRef};
use glam::DVec2;

use super::Doubt;
use crate::{typed::Typed, units::Units};

/// A new length of this many metres is doubted.
const HUGE: f64 = 500.0;
/// One of this many is doubted if it has just grown by a [`LEAP`].
const LARGE: f64 = 50.0;
/// A size under this many metres is doubted if it is new, or has just shrunk by a [`LEAP`].
const TINY: f64 = 0.03;
const LEAP: f64 = 100.0;

/// What a length is for, which decides what is believable.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// It is the size of something new, such as a wall.
    Size,
    /// It may well be tiny, as a move or a fillet may.
    Distance,
    /// It takes the place of this length.
    Replacing(f64),
}

impl Purpose {
    fn doubts(self, metres: f64) -> bool {
        let length = metres.abs();
        let is_tiny = length > 0.0 && length < TINY;
        match self {
            Self::Size => length >= HUGE || is_tiny,
            Self::Distance | Self::Replacing(0.0) => length >= HUGE,
            Self::Replacing(old) => {
                let old = old.abs();
                length >= HUGE && old < HUGE / 2.0
                    || length >= LARGE && length >= old * LEAP
                    || is_tiny && length * LEAP <= old
            }
        }
    }
}

/// The units that are mistaken for these, and how many times as long a number is in them.
fn mistaken_for(units: Units) -> Option<(Units, f64)> {
    match units {
        Units::Metric => Some((Units::Millimetres, 1e-3)),
        Units::Millimetres => Some((Units::Metric, 1e3)),
        Units::Imperial => None,
    }
}

/// What is doubtful about typed text.
pub(crate) fn in_text(text: &str, units: Units, purpose: Purpose) -> Option<Doubt> {
    let lengths = |units| Some(Typed::parse(text, units).ok()?.lengths());
    let given = lengths(units)?;
    let index = given.iter().position(|&it| purpose.doubts(it))?;
    let instead = mistaken_for(units).and_then(|(other, _)| {
        let meant = lengths(other).filter(|all| !all.iter().any(|&it| purpose.doubts(it)))?;
        Some((meant[index], other))
    });
    Some(Doubt::Length {
        metres: given[index],
        instead,
    })
}

/// What is doubtful about the lengths in a command. Each is changed to what was more likely meant.
pub(super) fn correct(
    project: ProjectRef<'_>,
    command: &mut Command,
    units: Units,
) -> Option<Doubt> {
    match command {
        Command::Move { by, .. } => too_far(DVec2::read(by)?.length()),
        Command::Create { kind, params, .. } => {
            // The points of other kinds need not share a space: a view has one on its sheet.
            let schema = project.schemas().get(kind)?;
            schema.holder_of(&Relationship::ON_LEVEL)?;
            too_far(span(schema.params(), params))
        }
        Command::Set {
            element, params, ..
        } => {
            let id = project.find(element).ok()?;
            let (record, is_built) = (project.record(id).ok()?, project.level_of(id).is_some());
            let declared = project.schemas().of(&record).ok()?.params();
            let doubts = declared.iter().filter_map(|param| {
                let old = record.params.get(param.name).unwrap_or(&Value::Null);
                let is_size =
                    matches!(param.value_type, ValueType::Number(_, range) if range.min > 0.0);
                // A site may well lie 600 m above the sea, and a material's tiles be tiny.
                let if_new = match (is_built, is_size) {
                    (true, true) => Some(Purpose::Size),
                    (false, false) => None,
                    _ => Some(Purpose::Distance),
                };
                Review { units, if_new }.value(&param.value_type, params.get_mut(param.name)?, old)
            });
            doubts.reduce(|first, _| first)
        }
        _ => None,
    }
}

fn too_far(metres: f64) -> Option<Doubt> {
    let instead = None;
    (Purpose::Distance.doubts(metres)).then_some(Doubt::Length { metres, instead })
}

/// How far the points among a new element's parameters lie from the first of them.
fn span(declared: &[Param], params: &Params) -> f64 {
    let points = (declared.iter()).filter(|it| it.value_type == ValueType::Point(2));
    let points = Vec::from_iter(points.filter_map(|it| DVec2::read(params.get(it.name)?)));
    (points.iter().map(|it| it.distance(points[0]))).fold(0.0, f64::max)
}

/// Compares a parameter's new value with its old one.
#[derive(Clone, Copy)]
struct Review {
    units: Units,
    /// What a length is taken for where there was none, if it is judged at all.
    if_new: Option<Purpose>,
}

impl Review {
    fn value(self, value_type: &ValueType, new: &mut Value, old: &Value) -> Option<Doubt> {
        match value_type {
            _ if new == old => None,
            ValueType::Number(_, range) if *range == Range::COORDINATE => None,
            ValueType::Number(Unit::Length, _) => self.length(new, old.as_f64()),
            ValueType::Point(2) => too_far(DVec2::read(new)?.distance(DVec2::read(old)?)),
            ValueType::Fields(fields) => self.fields(fields, new, old),
            ValueType::Variants { tag, cases } => {
                let (_, fields) = cases.iter().find(|(word, _)| new[tag] == *word)?;
                self.fields(fields, new, old)
            }
            ValueType::List(item) => {
                let (items, before) = (new.as_array_mut()?, old.as_array());
                // Once items have been added, removed or reordered, their places tell nothing.
                let before = before.filter(|it| it.len() == items.len());
                let doubts = items.iter_mut().enumerate().filter_map(|(index, new)| {
                    let is_moved = before.is_some_and(|it| it[index] != *new && it.contains(new));
                    let old = before.map_or(&Value::Null, |it| &it[index]);
                    (!is_moved).then(|| self.value(item, new, old))?
                });
                doubts.reduce(|first, _| first)
            }
            _ => None,
        }
    }

    fn fields(self, fields: &[Param], new: &mut Value, old: &Value) -> Option<Doubt> {
        let doubts = (fields.iter())
            .filter_map(|it| self.value(&it.value_type, new.get_mut(it.name)?, &old[it.name]));
        doubts.reduce(|first, _| first)
    }

    fn length(self, new: &mut Value, old: Option<f64>) -> Option<Doubt> {
        let purpose = old.map(Purpose::Replacing).or(self.if_new)?;
        let metres = new.as_f64().filter(|&it| purpose.doubts(it))?;
        let instead = mistaken_for(self.units)
            .map(|(other, factor)| (plan::rounded(DVec2::X * metres * factor).x, other))
            .filter(|&(meant, _)| !purpose.doubts(meant));
        *new = instead.map_or(metres, |(meant, _)| meant).into();
        Some(Doubt::Length { metres, instead })
    }
}
