use corbel_model::{LostValue, Subject};

use super::Command;

impl Command {
    /// Brings back a value that lost in a merge.
    pub fn restore(value: &LostValue) -> Self {
        let set = Self::set(value.element);
        match &value.subject {
            Subject::Mark => set.with_mark(value.lost.as_str()),
            Subject::Kind(entry) => Self::insert(vec![entry.clone()]),
            param => set.with(param.to_string(), value.lost.clone()),
        }
    }
}
