//! The `synth` kind, which repeats templates.

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
};

use corbel_model::{Id, Result, Value, ValueType};
use corbel_scene::{Contract, Element, Family, Generative, Parameter, Trace};

use super::{Formula, Template, plan::Plan, prepare, trace, walk::Walk};

/// A generator: it makes its templates once for every combination of its values.
#[derive(Contract, Clone, Debug, Default, PartialEq)]
#[contract(kind = "synth")]
#[non_exhaustive]
pub struct Synth {
    /// Names, each with a list of values or a range `{"from":0,"to":9,"step":1}` that includes `to`.
    #[param(name = "for")]
    pub ranges: BTreeMap<String, Formula>,
    /// Names for values that are worked out from those.
    #[param(name = "let")]
    pub values: BTreeMap<String, Formula>,
    /// A condition that a combination must meet, such as `L > 12`.
    pub when: Option<Formula>,
    /// What to make. Text that starts with `=` is an expression, and `{name}` is replaced.
    pub make: Vec<Template>,
    /// The ids of the members that were deleted. Take one out to have it made again.
    pub deleted: Members,
}

impl Element for Synth {}

impl Generative for Synth {
    fn generate(&self, family: &mut Family<'_>) -> Result<()> {
        self.deleted.0.iter().for_each(|&id| family.leave_out(id));
        let (plan, inputs) = Plan::new(self, family)?;
        let (mut walk, mut made) = (Walk::new(family.id(), &plan, inputs.scope)?, Vec::new());
        walk.visit(&plan, &mut |at, template| {
            made.push((at.id()?, at.record(template)?));
            Ok(())
        })?;
        made.into_iter().for_each(|(id, it)| family.add(id, it));
        walk.fault.map_or(Ok(()), Err)
    }

    fn prepare(&mut self, before: Option<&Self>, family: &mut Family<'_>) {
        if before.is_some_and(|it| it.make == self.make) {
            return;
        }
        // Within a batch it may not be complete yet. Its marks then stay marks, which serve as well.
        if let Ok(own) = self.marks(family) {
            prepare::pin_references(&mut self.make, family.schemas(), &|mark, kind| {
                let id = family.outsider(mark, kind).filter(|_| !own.contains(mark));
                id.map(|it| it.to_string())
            });
        }
        prepare::carry_keys(&mut self.make, before.map_or(&[], |it| &it.make));
    }

    fn disown(&mut self, members: &BTreeSet<Id>) {
        self.deleted.0.extend(members);
    }

    fn trace(&self, member: Id, family: &mut Family<'_>) -> Option<Trace> {
        let (plan, mut inputs) = Plan::new(self, family).ok()?;
        let (scope, mut found) = (mem::take(&mut inputs.scope), None);
        let mut walk = Walk::new(family.id(), &plan, scope).ok()?;
        let visited = walk.visit(&plan, &mut |at, template| {
            if found.is_none() && at.id()? == member {
                found = Some(trace::trace(family.id(), at, template, &inputs));
            }
            Ok(())
        });
        visited.ok().and(found)
    }
}

impl Synth {
    /// Its members' marks.
    fn marks(&self, family: &mut Family<'_>) -> Result<BTreeSet<String>> {
        let ((plan, inputs), mut marks) = (Plan::new(self, family)?, BTreeSet::new());
        let mut walk = Walk::new(family.id(), &plan, inputs.scope)?;
        walk.visit(&plan, &mut |at, template| {
            at.mark(template).map(|it| marks.extend(it))
        })?;
        Ok(marks)
    }
}

/// The ids of some of a generator's members, which need not exist. Copies keep each other's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Members(pub BTreeSet<Id>);

impl Parameter for Members {
    fn value_type() -> ValueType {
        ValueType::Set(ValueType::Text.into())
    }

    fn read(value: &Value) -> Option<Self> {
        let ids = value.as_array().into_iter().flatten().map(Id::read);
        ids.collect::<Option<_>>().map(Self)
    }

    fn write(&self) -> Value {
        let ids = self.0.iter().map(Id::write);
        (!self.0.is_empty()).then(|| Value::from_iter(ids)).into()
    }
}
