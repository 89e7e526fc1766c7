use serde_json::{Map, Value};

use super::{Param, Relationship};

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Metres. As input it may be text such as `"200mm"`.
    Length,
    /// Square metres.
    Area,
    /// Cubic metres.
    Volume,
    /// Degrees, counter-clockwise from above.
    Angle,
    /// A plain number.
    Ratio,
}

/// The least and greatest value that a number may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The least.
    pub min: f64,
    /// The greatest.
    pub max: f64,
}

impl Range {
    /// A position: wide enough for any survey grid on Earth.
    pub const COORDINATE: Self = Self::new(-1e8, 1e8);
    /// A thickness, width or height: from 0.1 mm to 100 km.
    pub const SIZE: Self = Self::new(1e-4, 1e5);
    /// A distance to either side, within the same limit.
    pub const OFFSET: Self = Self::new(-Self::SIZE.max, Self::SIZE.max);
    /// From none to all.
    pub const FRACTION: Self = Self::new(0.0, 1.0);

    /// From `min` to `max`, both included.
    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    /// Whether `value` is within it. NaN never is.
    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

/// What a reference may point to, and what that means.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    /// The kind that the target must be, if it matters.
    pub kind: Option<&'static str>,
    /// A facet by which a target of another kind will do too. See [`Schemas::accepts`](crate::Schemas::accepts).
    pub facet: Option<&'static str>,
    /// How holder and target affect each other.
    pub relationship: &'static Relationship,
}

impl Reference {
    /// A reference to an element of `kind`, or of any kind.
    pub fn new(kind: Option<&'static str>, relationship: &'static Relationship) -> Self {
        Self {
            kind,
            facet: None,
            relationship,
        }
    }

    /// What messages call its target.
    #[doc(hidden)]
    pub fn noun(&self) -> &'static str {
        self.kind.or(self.facet).unwrap_or("element")
    }
}

/// The values that a parameter accepts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ValueType {
    /// A number.
    Number(Unit, Range),
    /// `true` or `false`.
    Flag,
    /// Any text.
    Text,
    /// Long text that only programs read. Reports and panels show its size in its place.
    Data,
    /// Any value, in which text may be an expression. Its kind works out what it comes to.
    Formula,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// The name of something that plugins supply. Any text conforms, since a project may have been
    /// made with more plugins than this program has.
    Named {
        /// What such a thing is called.
        catalogue: &'static str,
        /// Those that this program has, in order.
        names: Vec<&'static str>,
    },
    /// This many coordinates, each a length.
    Point(usize),
    /// Red, green and blue in sRGB, each from 0 to 1.
    Color,
    /// Another element.
    Reference(Reference),
    /// A [`Stref`](crate::Stref) to a `"face"`, an `"edge"` or `"any"` thing, and how its origin is
    /// related. It stays when that is deleted, to be repaired.
    Stref(&'static str, Reference),
    /// Values in order, without repeats. Copies merge it member by member.
    Union(Box<ValueType>),
    /// One value of each of these types, in order.
    Tuple(Vec<ValueType>),
    /// An object whose keys are names that users choose. Copies merge it key by key.
    Map(Box<ValueType>),
    /// An object with exactly one of these fields.
    OneOf(Vec<Param>),
    /// Values in order. When two copies both change it, one list wins whole.
    List(Box<ValueType>),
    /// A value or null, as an item of a list. The text says what null means.
    Nullable(&'static str, Box<ValueType>),
    /// Values with no order or repeats. Copies merge it member by member.
    Set(Box<ValueType>),
    /// An object with these fields. When two copies both change it, one wins whole.
    Fields(Vec<Param>),
    /// An object with any of these keys, which copies merge key by key.
    Slots(&'static [&'static str], Box<ValueType>),
    /// Text, numbers and flags under any names, in groups: `{"Fire": {"Rating": "F90"}}`. Commands
    /// set them and copies merge them one by one.
    Properties,
    /// Whichever of these has the value's outward form: array, object or neither. Of several
    /// objects it is the first that has one of the value's keys.
    Either(Vec<ValueType>),
    /// An object whose other fields depend on the word in one of them.
    Variants {
        /// The field that holds the word.
        tag: &'static str,
        /// Each word, with the fields that go with it.
        cases: Vec<(&'static str, Vec<Param>)>,
    },
}

impl ValueType {
    /// How deeply the lists and objects of a [formula](Self::Formula) may be nested.
    pub const DEEPEST_FORMULA: usize = 24;

    /// Changes what its numbers measure.
    #[must_use]
    pub fn with_unit(mut self, new: Unit) -> Self {
        self.visit_mut(&mut |part| {
            if let Self::Number(unit, _) = part {
                *unit = new;
            }
        });
        self
    }

    /// Changes the range of its numbers.
    #[must_use]
    pub fn with_range(mut self, new: Range) -> Self {
        self.visit_mut(&mut |part| {
            if let Self::Number(_, range) = part {
                *range = new;
            }
        });
        self
    }

    /// Changes what its references mean.
    #[must_use]
    pub fn with_relationship(mut self, new: &'static Relationship) -> Self {
        self.visit_mut(&mut |part| {
            if let Self::Reference(reference) | Self::Stref(_, reference) = part {
                reference.relationship = new;
            }
        });
        self
    }

    /// Lets its references point to any kind that offers the facet with this name.
    #[must_use]
    pub fn with_facet(mut self, name: &'static str) -> Self {
        self.visit_mut(&mut |part| {
            if let Self::Reference(reference) = part {
                reference.facet = Some(name);
            }
        });
        self
    }

    /// Changes the keys of its slots.
    #[must_use]
    pub fn with_slots(mut self, new: &'static [&'static str]) -> Self {
        self.visit_mut(&mut |part| {
            if let Self::Slots(keys, _) = part {
                *keys = new;
            }
        });
        self
    }

    /// All references within it.
    pub fn references(&self) -> Vec<Reference> {
        let mut found = Vec::new();
        self.clone().visit_mut(&mut |part| {
            if let Self::Reference(reference) | Self::Stref(_, reference) = part {
                found.push(*reference);
            }
        });
        found
    }

    pub(super) fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        match self {
            Self::List(item)
            | Self::Set(item)
            | Self::Union(item)
            | Self::Slots(_, item)
            | Self::Nullable(_, item)
            | Self::Map(item) => item.visit_mut(visit),
            Self::Fields(fields) | Self::OneOf(fields) => fields
                .iter_mut()
                .for_each(|it| it.value_type.visit_mut(visit)),
            Self::Variants { cases, .. } => cases
                .iter_mut()
                .flat_map(|(_, fields)| fields)
                .for_each(|it| it.value_type.visit_mut(visit)),
            Self::Either(options) | Self::Tuple(options) => {
                options.iter_mut().for_each(|it| it.visit_mut(visit))
            }
            _ => {}
        }
    }

    /// Takes every reference to `id` out of a stored value. A value that cannot do without one
    /// becomes null, and is itself dropped from the list or object that holds it.
    #[doc(hidden)]
    pub fn remove_references(&self, value: &mut Value, id: &str) {
        let survives = |value_type: &Self, item: &mut Value| {
            value_type.remove_references(item, id);
            !item.is_null() || matches!(value_type, Self::Nullable(..))
        };
        match (self.alternative_for(value), &mut *value) {
            (Self::Reference(_), Value::String(target)) if target == id => *value = Value::Null,
            (Self::List(of) | Self::Set(of) | Self::Union(of), Value::Array(items)) => {
                items.retain_mut(|item| survives(of, item));
            }
            (Self::Nullable(_, of), value) => of.remove_references(value, id),
            (Self::Slots(_, of) | Self::Map(of), Value::Object(slots)) => {
                slots.retain(|_, it| survives(of, it))
            }
            (of @ (Self::Fields(_) | Self::Variants { .. }), Value::Object(values)) => {
                let fields = of.fields_for(values).unwrap_or_default();
                values.retain(|name, item| {
                    let field = fields.iter().find(|field| field.name == name);
                    field.is_none_or(|field| survives(&field.value_type, item))
                });
                if fields
                    .iter()
                    .any(|it| it.required && !values.contains_key(it.name))
                {
                    *value = Value::Null;
                }
            }
            _ => {}
        }
        self.unset_if_empty(value);
    }

    /// Replaces all [data](Self::Data) within a value by a note of its size.
    #[doc(hidden)]
    pub fn abridge(&self, value: &mut Value) {
        match (self, &mut *value) {
            (Self::Data, Value::String(data)) => *data = format!("{} bytes", data.len()),
            (Self::List(of), Value::Array(items)) => items.iter_mut().for_each(|it| of.abridge(it)),
            (Self::Fields(fields), Value::Object(values)) => {
                for field in fields {
                    if let Some(value) = values.get_mut(field.name) {
                        field.value_type.abridge(value);
                    }
                }
            }
            _ => {}
        }
    }

    /// The fields that an object of this type has, besides any tag.
    pub(super) fn fields_for(&self, object: &Map<String, Value>) -> Option<&[Param]> {
        match self {
            Self::Fields(fields) => Some(fields),
            Self::Variants { tag, cases } => {
                let word = object.get(*tag)?;
                let (_, fields) = cases.iter().find(|(case, _)| word == case)?;
                Some(fields)
            }
            _ => None,
        }
    }

    /// An empty set or slot map has one spelling, which is absence.
    pub(super) fn unset_if_empty(&self, value: &mut Value) {
        match (self, &*value) {
            (Self::Set(_) | Self::Union(_), Value::Array(items)) if items.is_empty() => {
                *value = Value::Null
            }
            (Self::Slots(..) | Self::Map(_) | Self::Properties, Value::Object(slots))
                if slots.is_empty() =>
            {
                *value = Value::Null;
            }
            _ => {}
        }
    }

    /// The alternative that `value` looks like, or `self` if there is none to choose.
    pub fn alternative_for(&self, value: &Value) -> &Self {
        let Self::Either(options) = self else {
            return self;
        };
        let fits = |option: &&Self| match option {
            Self::Point(_) | Self::Color | Self::List(_) | Self::Set(_) | Self::Tuple(_) => {
                value.is_array()
            }
            Self::Fields(_) | Self::Slots(..) | Self::Variants { .. } => value.is_object(),
            _ => !value.is_array() && !value.is_object(),
        };
        let shares_key = |option: &&Self| matches!(option, Self::Fields(fields) if fields.iter().any(|it| value.get(it.name).is_some()));
        let mut fitting = options.iter().filter(fits);
        (fitting.clone().find(shares_key).or_else(|| fitting.next())).unwrap_or(self)
    }

    /// What to write, as it follows "must be".
    pub(super) fn expectation(&self) -> String {
        match self {
            Self::Number(Unit::Length, _) => "a length, such as 0.2 or \"200mm\"".into(),
            Self::Number(..) => "a number".into(),
            Self::Flag => "true or false".into(),
            Self::Formula => "a value, or an expression such as \"=2 * L\"".into(),
            Self::Text | Self::Data => "text in quotes".into(),
            Self::Choice(words) => format!("one of {words:?}"),
            Self::Named { names, .. } => format!("one of {names:?}"),
            Self::Point(2) => "a point [x, y]".into(),
            Self::Point(3) => "a point [x, y, z]".into(),
            Self::Point(count) => format!("a list of {count} lengths"),
            Self::Color => "[red, green, blue], each from 0 to 1".into(),
            Self::Reference(to) => {
                format!("the id or mark of any {}", to.noun())
            }
            Self::Stref("face", _) => {
                r#"a stref:v1: face, or like {"of":"box","face":"cap.end"}"#.into()
            }
            Self::Stref("any", _) => concat!(
                r#"a stref:v1: reference, or like {"of":"w1","face":"side.left"}, "#,
                r#"{"of":"w1","edge":["side.left","side.end"]} or {"of":"w1","datum":"line"}"#
            )
            .into(),
            Self::Stref(..) => {
                r#"a stref:v1: edge, or like {"of":"box","edge":["cap.end","side.a"]}"#.into()
            }
            Self::List(_) | Self::Set(_) | Self::Union(_) => "a list".into(),
            Self::Nullable(_, of) => format!("{} or null", of.expectation()),
            Self::Tuple(items) => format!("a list of {} values", items.len()),
            Self::Map(_) => "an object whose keys are names".into(),
            Self::OneOf(fields) => {
                let names: Vec<_> = fields.iter().map(|field| field.name).collect();
                format!("an object with just one of {names:?}")
            }
            Self::Fields(fields) => {
                let names: Vec<_> = fields.iter().map(|field| field.name).collect();
                format!("an object with {names:?}")
            }
            Self::Variants { tag, cases } => {
                let words: Vec<_> = cases.iter().map(|(word, _)| word).collect();
                format!("an object whose {tag:?} is one of {words:?}")
            }
            Self::Slots(keys, _) => format!("an object with any of {keys:?}"),
            Self::Properties => r#"groups of properties, as {"Fire": {"Rating": "F90"}}"#.into(),
            Self::Either(options) => {
                let each: Vec<_> = options.iter().map(Self::expectation).collect();
                each.join(" or ")
            }
        }
    }
}
