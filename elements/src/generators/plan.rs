//! A generator, read and checked before any member is made.

use std::collections::BTreeSet;

use corbel_model::{Code, Error, Result, Value, did_you_mean};
use corbel_scene::Family;

use super::{
    Formula, Synth, Template,
    expression::check_name,
    formula::{Compiled, Reading},
    parameter::Inputs,
    template::keys,
};

/// In one family's `for` and `let` together.
const MOST_NAMES: usize = 64;
/// In one family's `make`.
const MOST_TEMPLATES: usize = 1000;

pub(super) struct Plan {
    /// Each after those that it reads.
    pub definitions: Vec<Definition>,
    pub when: Option<Compiled>,
    pub entries: Vec<Entry>,
}

/// An entry of `for` or `let`.
pub(super) struct Definition {
    pub name: String,
    pub formula: Compiled,
    /// Whether it is of `for`, so that the formula gives a list or range of values.
    pub varies: bool,
}

/// An entry of `make`.
pub(super) struct Entry {
    pub key: String,
    pub place: String,
    pub when: Option<Compiled>,
    pub makes: Makes,
}

pub(super) enum Makes {
    Element(CompiledTemplate),
    Family(Plan),
}

/// A [`Template`] whose formulas have been read.
pub(super) struct CompiledTemplate {
    pub kind: &'static str,
    pub version: u32,
    pub mark: Option<Compiled>,
    pub params: Vec<(String, Compiled)>,
}

impl Plan {
    /// Reads a generator, and the project parameters that it names.
    pub(super) fn new(synth: &Synth, family: &mut Family<'_>) -> Result<(Self, Inputs)> {
        let mut reader = Reader {
            family,
            inputs: Inputs::default(),
            local: Vec::new(),
        };
        Ok((reader.plan(synth, "")?, reader.inputs))
    }
}

struct Reader<'a, 'w> {
    family: &'a mut Family<'w>,
    inputs: Inputs,
    /// The names that the families around this place define.
    local: Vec<String>,
}

impl Reader<'_, '_> {
    /// `within` is the place of a nested family, with a full stop.
    fn plan(&mut self, synth: &Synth, within: &str) -> Result<Plan> {
        check_size(synth)?;
        let outer = self.local.len();
        let names = synth.ranges.keys().chain(synth.values.keys());
        self.local.extend(names.cloned());
        let plan = Plan {
            definitions: in_order(self.definitions(synth, within)?)?,
            when: self.condition(format!("{within}when"), synth.when.as_ref())?,
            entries: self.entries(&synth.make, within)?,
        };
        self.local.truncate(outer);
        Ok(plan)
    }

    fn definitions(&mut self, synth: &Synth, within: &str) -> Result<Vec<Definition>> {
        let ranges = synth.ranges.iter().map(|it| ("for", it));
        let all = ranges.chain(synth.values.iter().map(|it| ("let", it)));
        let definition = |(field, (name, formula)): (&str, (&String, &Formula))| {
            check_name(name).map_err(|error| error.at(format_args!("`{within}{field}`")))?;
            let place = format!("{within}{field}.{name}");
            Ok(Definition {
                name: name.clone(),
                formula: self.formula(place, &formula.0, Reading::Length)?,
                varies: field == "for",
            })
        };
        all.map(definition).collect()
    }

    fn entries(&mut self, templates: &[Template], within: &str) -> Result<Vec<Entry>> {
        let (mut entries, mut seen) = (Vec::new(), BTreeSet::new());
        for (index, (template, key)) in templates.iter().zip(keys(templates, &[])).enumerate() {
            let place = format!("{within}make[{index}]");
            let here = |error: Error| error.at(format_args!("`{place}`"));
            if !seen.insert(key.clone()) {
                let message = format!("another template has the `key` {key:?}; leave it out");
                return Err(here(Error::invalid(message)));
            }
            let makes = match template.nested().transpose().map_err(here)? {
                Some(nested) => Makes::Family(self.plan(&nested, &format!("{place}."))?),
                None => Makes::Element(self.compile(template, &place)?),
            };
            entries.push(Entry {
                when: self.condition(format!("{place}.when"), template.when.as_ref())?,
                key,
                place,
                makes,
            });
        }
        Ok(entries)
    }

    fn compile(&mut self, template: &Template, place: &str) -> Result<CompiledTemplate> {
        let here = |error: Error| error.at(format_args!("`{place}`"));
        let schema = (self.family.schemas().require(&template.kind)).map_err(here)?;
        let kind = schema.kind();
        if !self.family.admits(kind) {
            let message = format!("a {kind} cannot be generated; use `let` for a value");
            return Err(here(Error::invalid(message)));
        }
        if let Some(name) = template.params.keys().find(|it| schema.param(it).is_none()) {
            let hint = did_you_mean(name, schema.params().iter().map(|it| it.name));
            let message = format!("a {kind} has no parameter {name:?}{hint}");
            return Err(here(Error::invalid(message)));
        }
        let mut formula = |name: &str, value: &Value| {
            self.formula(format!("{place}.{name}"), value, Reading::Text)
        };
        let mark = template.mark.as_deref().map(Value::from);
        Ok(CompiledTemplate {
            kind,
            version: schema.version(),
            mark: mark.map(|it| formula("mark", &it)).transpose()?,
            params: (template.params.iter())
                .map(|(name, value)| Ok((name.clone(), formula(name, value)?)))
                .collect::<Result<_>>()?,
        })
    }

    fn condition(&mut self, place: String, when: Option<&Formula>) -> Result<Option<Compiled>> {
        let when = when.map(|it| self.formula(place, &it.0, Reading::Condition));
        when.transpose()
    }

    fn formula(&mut self, place: String, value: &Value, reading: Reading) -> Result<Compiled> {
        let formula = Compiled::new(place, value, reading)?;
        self.inputs.read_for(&formula, &self.local, self.family)?;
        Ok(formula)
    }
}

fn check_size(synth: &Synth) -> Result<()> {
    if let Some(name) = synth
        .ranges
        .keys()
        .find(|it| synth.values.contains_key(*it))
    {
        let message = format!("{name:?} is in both `for` and `let`; rename one");
        return Err(Error::invalid(message));
    }
    if synth.ranges.len() + synth.values.len() > MOST_NAMES || synth.make.len() > MOST_TEMPLATES {
        let message =
            format!("a family has at most {MOST_NAMES} names and {MOST_TEMPLATES} templates");
        return Err(Error::new(Code::LIMIT_EXCEEDED, message));
    }
    Ok(())
}

/// Puts each definition after those that it reads, and a `let` as early as it can be, so that it is
/// worked out least often.
fn in_order(mut waiting: Vec<Definition>) -> Result<Vec<Definition>> {
    waiting.sort_by_key(|it| it.varies);
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |definition: &Definition| {
            let names = definition.formula.names();
            waiting.iter().all(|it| !names.contains(it.name.as_str()))
        };
        let Some(next) = waiting.iter().position(is_ready) else {
            let names = Vec::from_iter(waiting.iter().map(|it| it.formula.place())).join(", ");
            let message = format!("{names} cannot be worked out, since a name needs itself");
            return Err(Error::invalid(message));
        };
        ordered.push(waiting.remove(next));
    }
    Ok(ordered)
}
