//! The entries of a generator's `make`.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Error, Param, Params, Result, Value, ValueType, did_you_mean};
use corbel_scene::{Contract, Parameter};

use super::{Formula, Synth};

/// What a generator makes for each combination of its values.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Template {
    /// The kind of element. A generator's own kind nests a family here.
    pub kind: String,
    /// The mark, in which each `{expression}` is replaced.
    pub mark: Option<String>,
    /// A condition for this template alone.
    pub when: Option<Formula>,
    /// The parameters, each a [`Formula`].
    pub params: Params,
    /// What tells it from the other templates, and so is part of its members' ids.
    pub key: Option<String>,
}

impl Template {
    /// The family that it nests, if it is one.
    pub fn nested(&self) -> Option<Result<Synth>> {
        const FIELDS: [&str; 5] = ["for", "let", "when", "make", "name"];
        let read = || {
            if let Some(name) = self.params.keys().find(|it| !FIELDS.contains(&it.as_str())) {
                let hint = did_you_mean(name, FIELDS);
                let message = format!("a nested family has no parameter {name:?}{hint}");
                return Err(Error::invalid(message));
            }
            let mut params = self.params.clone();
            for param in Synth::params() {
                let value = params.entry(param.name.to_owned()).or_default();
                param.conform(value, &mut |_, _| Ok(()))?;
            }
            Synth::read(&params)
        };
        (self.kind == Synth::KIND).then(read)
    }

    /// Makes it nest this family.
    pub fn nest(&mut self, family: &Synth) {
        self.kind = Synth::KIND.to_owned();
        let fields = family.write().into_iter();
        (self.params).extend(fields.map(|(name, value)| (name.to_owned(), value)));
        self.params.retain(|_, value| !value.is_null());
    }
}

impl Parameter for Template {
    fn value_type() -> ValueType {
        let optional = |name, help, of| Param::new(name, help, of).optional();
        let params = ValueType::Map(ValueType::Formula.into());
        ValueType::Fields(vec![
            Param::new("kind", "The kind of element to make.", ValueType::Text),
            optional("mark", "Its mark, such as `w{L}`.", ValueType::Text),
            optional("when", "A condition for making it.", ValueType::Formula),
            optional(
                "params",
                "Its parameters, which may be expressions.",
                params,
            ),
            optional(
                "key",
                "Keeps its elements' ids. Commands fill it in.",
                ValueType::Text,
            ),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        let params = value["params"].as_object().into_iter().flatten();
        Some(Self {
            kind: String::read(&value["kind"])?,
            mark: Parameter::read(&value["mark"])?,
            when: Parameter::read(&value["when"])?,
            params: params
                .map(|(name, it)| (name.clone(), it.clone()))
                .collect(),
            key: Parameter::read(&value["key"])?,
        })
    }

    fn write(&self) -> Value {
        let params = (!self.params.is_empty()).then(|| Value::from_iter(self.params.clone()));
        let fields = [
            ("kind", self.kind.write()),
            ("mark", self.mark.write()),
            ("when", self.when.write()),
            ("params", params.into()),
            ("key", self.key.write()),
        ];
        fields.into_iter().filter(|it| !it.1.is_null()).collect()
    }
}

/// Each template's key. Those without one are numbered by kind, `wall`, `wall 2` and so on, passing
/// over the others' keys and the `reserved`.
pub(super) fn keys(templates: &[Template], reserved: &[String]) -> Vec<String> {
    let given = templates.iter().filter_map(|it| it.key.as_ref());
    let (taken, mut counts) = (BTreeSet::from_iter(given.chain(reserved)), BTreeMap::new());
    let key = |template: &Template| {
        let kind = &template.kind;
        let count = counts.entry(kind.clone()).or_insert(0_usize);
        let mut numbered = std::iter::repeat_with(|| {
            *count += 1;
            match *count {
                1 => kind.clone(),
                later => format!("{kind} {later}"),
            }
        });
        let key = template.key.clone();
        (key.or_else(|| numbered.find(|it| !taken.contains(it)))).unwrap_or_default()
    };
    templates.iter().map(key).collect()
}
