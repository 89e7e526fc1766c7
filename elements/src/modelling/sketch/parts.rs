//! Curves and constraints, and how scripts write them.

use corbel_model::{Param, Range, Unit, Value, ValueType};
use corbel_scene::Parameter;

/// A curve of a sketch, through points that it names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Curve {
    /// From one point to another.
    Line([String; 2]),
    /// Its start, centre and end. It runs counter-clockwise.
    Arc([String; 3]),
    /// Its centre and radius.
    Circle(String, f64),
}

impl Curve {
    pub(super) fn points(&self) -> &[String] {
        match self {
            Self::Line(points) => points,
            Self::Arc(points) => points,
            Self::Circle(centre, _) => std::slice::from_ref(centre),
        }
    }

    pub(super) fn ends(&self) -> Option<[&String; 2]> {
        match self {
            Self::Line([from, to]) | Self::Arc([from, _, to]) => Some([from, to]),
            Self::Circle(..) => None,
        }
    }
}

/// Something that must hold of a sketch's points and curves, which it names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// A point stays where it is drawn.
    Fixed(String),
    /// A point is at another, or on a curve or its extension.
    Coincident([String; 2]),
    /// A line runs along the sketch's x axis.
    Horizontal(String),
    /// A line runs along its y axis.
    Vertical(String),
    /// Two lines run the same way, or opposite ways.
    Parallel([String; 2]),
    /// Two lines are square to each other.
    Perpendicular([String; 2]),
    /// An arc or circle touches another curve.
    Tangent([String; 2]),
    /// Two lines have one length, or two round curves one radius.
    Equal([String; 2]),
    /// A point is this far from another, or from a line.
    Distance([String; 2], f64),
    /// The second line's direction is this many degrees counter-clockwise from the first's.
    Angle([String; 2], f64),
    /// An arc or circle has this radius.
    Radius(String, f64),
}

impl Constraint {
    /// Its word in scripts, what it names, and its number.
    pub(super) fn parts(&self) -> (&'static str, &[String], Option<f64>) {
        let one = std::slice::from_ref;
        match self {
            Self::Fixed(point) => ("fixed", one(point), None),
            Self::Coincident(pair) => ("coincident", pair, None),
            Self::Horizontal(line) => ("horizontal", one(line), None),
            Self::Vertical(line) => ("vertical", one(line), None),
            Self::Parallel(pair) => ("parallel", pair, None),
            Self::Perpendicular(pair) => ("perpendicular", pair, None),
            Self::Tangent(pair) => ("tangent", pair, None),
            Self::Equal(pair) => ("equal", pair, None),
            Self::Distance(pair, length) => ("distance", pair, Some(*length)),
            Self::Angle(pair, degrees) => ("angle", pair, Some(*degrees)),
            Self::Radius(curve, length) => ("radius", one(curve), Some(*length)),
        }
    }
}

/// A field that holds some names and perhaps a number. One name alone needs no list.
fn field(word: &'static str, help: &'static str, names: usize, number: Option<ValueType>) -> Param {
    let mut items = vec![ValueType::Text; names];
    items.extend(number);
    Param::new(
        word,
        help,
        if items.len() == 1 {
            ValueType::Text
        } else {
            ValueType::Tuple(items)
        },
    )
}

fn write(word: &str, names: &[String], number: Option<f64>) -> Value {
    let items = match (names, number) {
        ([name], None) => name.write(),
        _ => names
            .iter()
            .map(String::write)
            .chain(number.map(Value::from))
            .collect(),
    };
    Value::from_iter([(word, items)])
}

fn names<const N: usize>(items: &Value) -> Option<[String; N]> {
    let names = (0..N).map(|index| String::read(&items[index]));
    names.collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Parameter for Curve {
    fn value_type() -> ValueType {
        ValueType::OneOf(vec![
            field("line", "Its two ends.", 2, None),
            field(
                "arc",
                "Its start, centre and end, counter-clockwise.",
                3,
                None,
            ),
            field(
                "circle",
                "Its centre and radius.",
                1,
                Some(f64::value_type()),
            ),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        let (word, items) = value.as_object()?.iter().next()?;
        Some(match word.as_str() {
            "line" => Self::Line(names(items)?),
            "arc" => Self::Arc(names(items)?),
            "circle" => Self::Circle(String::read(&items[0])?, items[1].as_f64()?),
            _ => return None,
        })
    }

    fn write(&self) -> Value {
        match self {
            Self::Line(points) => write("line", points, None),
            Self::Arc(points) => write("arc", points, None),
            Self::Circle(_, radius) => write("circle", self.points(), Some(*radius)),
        }
    }
}

impl Parameter for Constraint {
    fn value_type() -> ValueType {
        let length = || Some(f64::value_type());
        let angle = Some(ValueType::Number(Unit::Angle, Range::new(-360.0, 360.0)));
        ValueType::OneOf(vec![
            field("fixed", "A point.", 1, None),
            field("coincident", "A point, and a point or curve.", 2, None),
            field("horizontal", "A line.", 1, None),
            field("vertical", "A line.", 1, None),
            field("parallel", "Two lines.", 2, None),
            field("perpendicular", "Two lines.", 2, None),
            field("tangent", "Two curves.", 2, None),
            field("equal", "Two lines, or two round curves.", 2, None),
            field(
                "distance",
                "A point, a point or line, and a length.",
                2,
                length(),
            ),
            field(
                "angle",
                "Two lines, and the angle from the first.",
                2,
                angle,
            ),
            field("radius", "An arc or circle, and a length.", 1, length()),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        let (word, items) = value.as_object()?.iter().next()?;
        Some(match word.as_str() {
            "fixed" => Self::Fixed(String::read(items)?),
            "coincident" => Self::Coincident(names(items)?),
            "horizontal" => Self::Horizontal(String::read(items)?),
            "vertical" => Self::Vertical(String::read(items)?),
            "parallel" => Self::Parallel(names(items)?),
            "perpendicular" => Self::Perpendicular(names(items)?),
            "tangent" => Self::Tangent(names(items)?),
            "equal" => Self::Equal(names(items)?),
            "distance" => Self::Distance(names(items)?, items[2].as_f64()?),
            "angle" => Self::Angle(names(items)?, items[2].as_f64()?),
            "radius" => Self::Radius(String::read(&items[0])?, items[1].as_f64()?),
            _ => return None,
        })
    }

    fn write(&self) -> Value {
        let (word, names, number) = self.parts();
        write(word, names, number)
    }
}
