use corbel_model::{LostValue, Subject};

use super::Command;

impl Command {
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
