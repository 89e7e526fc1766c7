use corbel_model::Id;
use serde_json::{Value, json};

const LONGEST_NAME: usize = 40;
const MOST_SELECTED: usize = 200;

/// What others in a room see of someone.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Presence {
    /// What they call themselves. Nobody has checked it.
    pub name: String,
    /// Where in the model they point.
    pub pointer: Option<[f64; 3]>,
    /// What they have selected. Only the first 200 are passed on.
    pub selection: Vec<Id>,
}

impl Presence {
    /// Someone who points at nothing.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// `user.name` is where Yjs programs look for a name.
    pub(super) fn to_json(&self) -> String {
        let selection = &self.selection[..self.selection.len().min(MOST_SELECTED)];
        let user = json!({"name": short(&self.name)});
        json!({"user": user, "pointer": self.pointer, "selection": selection}).to_string()
    }

    /// Takes what makes sense of any program's state. One with no name is not a person.
    pub(super) fn from_json(text: &str) -> Option<Self> {
        let state: Value = serde_json::from_str(text).ok()?;
        let selected = state["selection"].as_array().into_iter().flatten();
        let selected = selected.filter_map(|it| Id::parse(it.as_str()?));
        Some(Self {
            name: short(state["user"]["name"].as_str()?),
            pointer: serde_json::from_value(state["pointer"].clone()).ok(),
            selection: selected.take(MOST_SELECTED).collect(),
        })
    }
}

fn short(name: &str) -> String {
    let letters = name.trim().chars().filter(|letter| !letter.is_control());
    letters.take(LONGEST_NAME).collect()
}
