//! Goes through every combination of a generator's values.

use corbel_model::{Code, Error, Id, Record, Result};
use xxhash_rust::xxh3::xxh3_128;

use super::{
    expression::{Binding, Scope, spelt, tidied},
    formula::Compiled,
    plan::{CompiledTemplate, Definition, Entry, Makes, Plan},
    values::values,
};

const MOST_MEMBERS: usize = 100_000;
/// How many values of `for` and entries of `make` may be tried, whatever the conditions say of them.
const MOST_TRIES: usize = 2_000_000;

type Visit<'v, 'p> = &'v mut dyn FnMut(&Walk<'p>, &'p CompiledTemplate) -> Result<()>;

pub(super) struct Walk<'p> {
    generator: Id,
    /// The values at the member that is being visited.
    pub scope: Scope<'p>,
    /// The families around that member, outermost first, each with its entry that leads there.
    pub path: Vec<(&'p Plan, &'p Entry)>,
    /// The first thing that could not be worked out. The walk goes on without it.
    pub fault: Option<Error>,
    members: usize,
    tries: usize,
}

impl<'p> Walk<'p> {
    /// Counts the members without making any, so that too many are refused at once.
    pub(super) fn new(generator: Id, plan: &'p Plan, scope: Scope<'p>) -> Result<Self> {
        let mut walk = Self {
            generator,
            scope,
            path: Vec::new(),
            fault: None,
            members: 0,
            tries: 0,
        };
        walk.visit(plan, &mut |_, _| Ok(()))?;
        Ok(walk)
    }

    /// Visits each member. It fails only if a limit is passed.
    pub(super) fn visit(&mut self, plan: &'p Plan, visit: Visit<'_, 'p>) -> Result<()> {
        (self.fault, self.members, self.tries) = (None, 0, 0);
        self.scope.restart();
        self.define(plan, &plan.definitions, 1, visit)
    }

    /// The id of the member that is being visited. Files hold references to members, so the way that
    /// it is worked out is part of the file format.
    pub(super) fn id(&self) -> Result<Id> {
        /// A UUID's version and variant, and what they are for one that is made from a name.
        const MASK: u128 = (0xf << 76) | (0b11 << 62);
        const NAMED: u128 = (5 << 76) | (0b10 << 62);
        let keys = Vec::from_iter(self.path.iter().map(|(_, entry)| &entry.key));
        let varying = self.scope.bindings.iter().filter(|it| it.varies);
        let mut values = Vec::from_iter(varying.map(|it| (it.name, it.value.as_ref().ok())));
        values.sort_by_key(|(name, _)| *name);
        let name = serde_json::to_vec(&(self.generator, keys, values)).unwrap_or_default();
        self.scope.pay_for_bytes(name.len())?;
        Ok(Id::from_u128((xxh3_128(&name) & !MASK) | NAMED))
    }

    pub(super) fn mark(&self, template: &CompiledTemplate) -> Result<Option<String>> {
        let mark = template.mark.as_ref().map(|it| it.value(&self.scope));
        Ok((mark.transpose()?.filter(|it| !it.is_null())).map(|it| spelt(&it)))
    }

    pub(super) fn record(&self, template: &CompiledTemplate) -> Result<Record> {
        let mut record = Record::new(template.kind, template.version);
        record.mark = self.mark(template)?;
        for (name, formula) in &template.params {
            record.set(name, tidied(formula.value(&self.scope)?));
        }
        Ok(record)
    }

    /// Gives the `waiting` definitions each of their values, and then makes the plan's members.
    /// `combinations` is how many the plan's earlier definitions have.
    fn define(
        &mut self,
        plan: &'p Plan,
        waiting: &'p [Definition],
        combinations: usize,
        visit: Visit<'_, 'p>,
    ) -> Result<()> {
        let Some((definition, later)) = waiting.split_first() else {
            return self.make(plan, visit);
        };
        let mut with = |walk: &mut Self, value, combinations| {
            let (name, varies) = (definition.name.as_str(), definition.varies);
            walk.scope.bindings.push(Binding {
                name,
                value,
                varies,
            });
            let result = walk.define(plan, later, combinations, visit);
            walk.scope.bindings.pop();
            result
        };
        if !definition.varies {
            let value = definition.formula.value(&self.scope);
            self.count_try()?;
            return with(self, value, combinations);
        }
        let values = definition.formula.with(&self.scope, values);
        let Some(values) = self.tolerate(values)? else {
            return Ok(());
        };
        let combinations = combinations.saturating_mul(values.len());
        within(combinations, MOST_TRIES, "try", "values")?;
        for value in values {
            self.count_try()?;
            with(self, Ok(value), combinations)?;
        }
        Ok(())
    }

    fn make(&mut self, plan: &'p Plan, visit: Visit<'_, 'p>) -> Result<()> {
        if !self.holds(plan.when.as_ref())? {
            return Ok(());
        }
        for entry in &plan.entries {
            self.count_try()?;
            if !self.holds(entry.when.as_ref())? {
                continue;
            }
            self.path.push((plan, entry));
            match &entry.makes {
                Makes::Family(nested) => self.define(nested, &nested.definitions, 1, visit)?,
                Makes::Element(template) => {
                    self.count_member()?;
                    self.tolerate(visit(self, template))?;
                }
            }
            self.path.pop();
        }
        Ok(())
    }

    fn holds(&mut self, when: Option<&Compiled>) -> Result<bool> {
        let holds = when.map_or(Ok(true), |it| it.holds(&self.scope));
        Ok(self.tolerate(holds)? == Some(true))
    }

    fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => return Ok(Some(value)),
            Err(error) if error.code() == Code::LIMIT_EXCEEDED => return Err(error),
            Err(error) if self.fault.is_none() => self.fault = Some(self.with_values(error)),
            Err(_) => {}
        }
        Ok(None)
    }

    fn with_values(&self, error: Error) -> Error {
        let varying = self.scope.bindings.iter().filter(|it| it.varies);
        let values =
            varying.filter_map(|it| Some(format!("{} = {}", it.name, it.value.as_ref().ok()?)));
        match Vec::from_iter(values).join(", ") {
            none if none.is_empty() => error,
            values => error.at(format_args!("for {values}")),
        }
    }

    fn count_member(&mut self) -> Result<()> {
        self.members += 1;
        within(self.members, MOST_MEMBERS, "make", "elements")
    }

    fn count_try(&mut self) -> Result<()> {
        self.tries += 1;
        within(self.tries, MOST_TRIES, "try", "values")
    }
}

fn within(count: usize, most: usize, verb: &str, things: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let message = format!("it would {verb} more than {most} {things}; narrow its ranges");
    Err(Error::new(Code::LIMIT_EXCEEDED, message))
}
