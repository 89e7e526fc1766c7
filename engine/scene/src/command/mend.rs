//! Repairs references, and keeps locked distances.

use std::collections::BTreeSet;

use corbel_model::{Code, Error, Id, Relationship, Result, Value, ValueType, did_you_mean};

use super::draft::Draft;
use crate::Motion;

impl Draft<'_, '_> {
    /// Unlike `set`, it leaves alone the element's other references, which may be broken too.
    pub(super) fn repair(&mut self, id: Id, name: &str, index: usize, to: &Value) -> Result<()> {
        let view = self.view();
        let mut record = view.record(id)?;
        let schema = view.schemas().of(&record)?;
        let Some(param) = schema.param(name) else {
            let hint = did_you_mean(name, schema.params().iter().map(|it| it.name));
            return Err(Error::invalid(format!(
                "it has no parameter {name:?}{hint}"
            )));
        };
        let (mut single, mut to) = (param.clone(), to.clone());
        if let ValueType::Union(item) = &param.value_type {
            single.value_type = (**item).clone();
        }
        if !matches!(single.value_type, ValueType::Stref(..)) {
            return Err(Error::invalid(format!(
                "`{name}` holds no face or edge; use `set`"
            )));
        }
        single.required = true;
        single.conform(&mut to, &mut |to, target| view.resolve(to, target))?;
        match record.params.get_mut(name) {
            Some(Value::Array(items)) if index < items.len() => {
                if items.contains(&to) && items[index] != to {
                    items.remove(index);
                } else {
                    items[index] = to.clone();
                }
            }
            Some(old @ Value::String(_)) if index == 0 => *old = to.clone(),
            _ => {
                return Err(Error::invalid(format!(
                    "`{name}` has no reference with the index {index}"
                )));
            }
        }
        self.put([(id, Some(record))]);
        self.project.describe_all();

        let held = self.view().held_references(id);
        let new = held
            .iter()
            .find(|it| it.param == name && to == it.reference.to_string());
        if let Some(fault) = new.and_then(|it| it.fault.clone()) {
            return Err(Error::new(Code::INVALID_REFERENCE, fault));
        }
        self.authored
            .extend(held.iter().all(|it| it.fault.is_none()).then_some(id));
        Ok(())
    }

    /// Moves whatever the locks on changed elements ask for, each once, and has those locks checked.
    pub(super) fn keep_locks(&mut self) -> Result<()> {
        if self.authored.is_empty() || !self.view().has_holders(|how| *how == Relationship::LOCKS) {
            return Ok(());
        }
        loop {
            let view = self.view();
            let changed = self.project.state.draft.keys().copied();
            let holders = changed.clone().flat_map(|id| view.holders(id));
            let locks = holders
                .filter(|(_, how)| **how == Relationship::LOCKS)
                .map(|it| it.0);
            let own = changed.filter(|&id| view.target(id, &Relationship::LOCKS).is_some());
            let locks = BTreeSet::from_iter(locks.chain(own));
            // Locks on what has moved go first, so that a change spreads outward from the command.
            let is_held = |id| self.authored.contains(&id);
            let mut ordered = Vec::from_iter(locks.iter().copied());
            ordered.sort_by_key(|&lock| !view.targets(lock, &Relationship::LOCKS).any(is_held));
            let shift = ordered.into_iter().find_map(|lock| {
                let shifts = view.contract(lock)?.shifts(view.context(lock));
                shifts.into_iter().find(|&(id, _)| !is_held(id))
            });
            let Some((id, by)) = shift else {
                self.authored.extend(locks);
                return Ok(());
            };
            self.authored.insert(id);
            self.transform(&Motion::shift([id].into(), by))?;
            self.settle()?;
        }
    }
}
