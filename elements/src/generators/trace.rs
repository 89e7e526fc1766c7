//! How one member comes by its values.

use std::collections::BTreeSet;

use corbel_model::Id;
use corbel_scene::{Trace, Traced};

use super::{
    expression::tidied,
    formula::Compiled,
    parameter::Inputs,
    plan::{CompiledTemplate, Definition},
    walk::Walk,
};

/// Traces the member that the walk is at. Of the `let` values, it lists those that the member needs.
pub(super) fn trace(
    generator: Id,
    walk: &Walk<'_>,
    template: &CompiledTemplate,
    inputs: &Inputs,
) -> Trace {
    let formulas = template.params.iter().map(|(name, it)| (name.as_str(), it));
    let formulas = Vec::from_iter(template.mark.iter().map(|it| ("mark", it)).chain(formulas));
    let mut needed = BTreeSet::from_iter(formulas.iter().flat_map(|(_, it)| it.names()));
    let (mut values, mut bindings) = (Vec::new(), walk.scope.bindings.iter().rev());
    for (plan, entry) in walk.path.iter().rev() {
        needed.extend(
            plan.when
                .iter()
                .chain(&entry.when)
                .flat_map(Compiled::names),
        );
        for (definition, binding) in plan.definitions.iter().rev().zip(bindings.by_ref()) {
            if needed.remove(binding.name) || binding.varies {
                needed.extend(definition.formula.names());
                let value = binding.value.clone().unwrap_or_default();
                let mut traced = Traced::new(binding.name, tidied(value), source(definition));
                traced.varies = binding.varies;
                values.push(traced);
            }
        }
    }
    values.reverse();
    let param = |&(name, formula): &(&str, &Compiled)| {
        let value = formula.value(&walk.scope).unwrap_or_default();
        Traced::new(name, tidied(value), formula.source())
    };
    let template = (walk.path.last()).map_or_else(String::new, |(_, it)| it.place.clone());
    let mut trace = Trace::new(generator, template);
    trace.values = values;
    trace.params = formulas.iter().map(param).collect();
    trace.inputs = inputs.trace(&walk.scope, needed);
    trace
}

/// For an entry of `for`, the list or range that the value is one of.
fn source(definition: &Definition) -> Option<&str> {
    match definition.varies {
        true => Some(definition.formula.written()),
        false => definition.formula.source(),
    }
}
