//! Project parameters, and reading them by name.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Code, Error, Id, Result, Unit, did_you_mean};
use corbel_scene::{Contract, Element, Family, Generative, Traced};

use super::{
    Formula,
    expression::{Scope, check_name, tidied},
    formula::{Compiled, Reading},
};

/// How many parameters may each be worked out from the next.
const LONGEST_CHAIN: usize = 32;

/// A value that generators and other project parameters read by its mark.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "parameter")]
#[non_exhaustive]
pub struct ProjectParameter {
    /// A number, a length, text, a flag or a list, or an expression of other parameters.
    pub value: Formula,
}

impl Element for ProjectParameter {}

impl Generative for ProjectParameter {
    fn generate(&self, family: &mut Family<'_>) -> Result<()> {
        let name = family
            .mark()
            .ok_or_else(|| Error::invalid("it needs a `mark`, which is its name in expressions"))?;
        check_name(name)?;
        let mut inputs = Inputs::default();
        inputs.add(name, family.id(), self, family)?;
        if let Some(value) = tidied(inputs.scope.inputs[name].clone()).as_f64() {
            family.quantity("value", value, Unit::Ratio);
        }
        Ok(())
    }
}

/// The project parameters that have been read.
#[derive(Default)]
pub(super) struct Inputs {
    /// It has their values.
    pub scope: Scope<'static>,
    sources: BTreeMap<String, (Id, Compiled)>,
    /// Those that wait for the one that is being read.
    chain: Vec<String>,
}

impl Inputs {
    /// Reads the parameters that a formula names, apart from the `local` names.
    pub(super) fn read_for(
        &mut self,
        formula: &Compiled,
        local: &[String],
        family: &mut Family<'_>,
    ) -> Result<()> {
        let here = |error: Error| error.at(format_args!("`{}`", formula.place()));
        for name in formula.names() {
            if local.iter().any(|it| it == name) || self.sources.contains_key(name) {
                continue;
            }
            self.check_chain(name)?;
            let Some((id, parameter)) = family.input::<ProjectParameter>(name) else {
                let others = family.input_names::<ProjectParameter>();
                let hint = did_you_mean(name, local.iter().map(String::as_str).chain(others));
                let message = format!("no variable or project parameter is called {name:?}{hint}");
                return Err(here(Error::invalid(message)));
            };
            (self.add(name, id, &parameter, family))
                .map_err(|error| error.at(format_args!("parameter {name}")))?;
        }
        Ok(())
    }

    /// The parameters among `names`, and those that they read in turn, by name.
    pub(super) fn trace(&self, scope: &Scope<'_>, names: BTreeSet<&str>) -> Vec<Traced> {
        let (mut unvisited, mut found) = (Vec::from_iter(names), BTreeMap::new());
        while let Some(name) = unvisited.pop() {
            if let Some(source) = self.sources.get(name)
                && found.insert(name, source).is_none()
            {
                unvisited.extend(source.1.names());
            }
        }
        let traced = |(name, (id, formula)): (&str, &(Id, Compiled))| {
            let value = scope.inputs.get(name).cloned().unwrap_or_default();
            let mut traced = Traced::new(name, tidied(value), formula.source());
            traced.element = Some(*id);
            traced
        };
        found.into_iter().map(traced).collect()
    }

    fn add(
        &mut self,
        name: &str,
        id: Id,
        parameter: &ProjectParameter,
        family: &mut Family<'_>,
    ) -> Result<()> {
        let formula = Compiled::new("value".into(), &parameter.value.0, Reading::Length)?;
        self.chain.push(name.to_owned());
        self.read_for(&formula, &[], family)?;
        self.chain.pop();
        let value = formula.value(&self.scope)?;
        self.scope.inputs.insert(name.to_owned(), value);
        self.sources.insert(name.to_owned(), (id, formula));
        Ok(())
    }

    fn check_chain(&self, next: &str) -> Result<()> {
        if let Some(start) = self.chain.iter().position(|it| it == next) {
            let ring = self.chain[start..].join(" needs ");
            let message = format!("{ring} needs {next}; give one of them a value of its own");
            return Err(Error::invalid(message));
        }
        if self.chain.len() >= LONGEST_CHAIN {
            let message = format!("at most {LONGEST_CHAIN} parameters may each need the next");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        Ok(())
    }
}
