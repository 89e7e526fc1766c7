//! The commands that go back to something in the history, or name a moment of it.

use corbel_model::{LostValue, Moment, Subject};

use super::Command;

impl Command {
    /// Gives every element the state that it had at a moment. Nothing is erased, and it can be undone.
    pub fn rollback(to: impl Into<Moment>) -> Self {
        Self::Rollback { to: to.into() }
    }

    /// Gives a name to a moment, or else to the present. The name then serves wherever a step does.
    pub fn name_version(name: impl Into<String>, step: Option<Moment>) -> Self {
        let name = name.into();
        Self::NameVersion { name, step }
    }

    /// Takes a version's name away.
    pub fn forget_version(name: impl Into<String>) -> Self {
        Self::ForgetVersion { name: name.into() }
    }

    /// Brings back a value that lost in a merge, and any deleted elements that it needs.
    pub fn restore(value: &LostValue) -> Self {
        let along = value.along.clone().into_iter();
        let set = along.fold(Self::set(value.element), |set, (name, it)| {
            set.with(name, it)
        });
        let needs = Self::insert(value.needs.clone());
        let change = match &value.subject {
            Subject::Deleted => return needs,
            Subject::Mark => set.with_mark(value.lost.as_str()),
            Subject::Kind(entry) => Self::insert(vec![entry.clone()]),
            param => set.with(param.to_string(), value.lost.clone()),
        };
        match value.needs.is_empty() {
            true => change,
            false => Self::batch([needs, change]),
        }
    }
}
