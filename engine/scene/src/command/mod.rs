//! The one way in which a project changes.

mod arguments;
mod author;
mod combine;
mod copy;
mod delete;
mod draft;
mod execute;
mod history;
mod import;
mod intent;
mod locks;
mod members;
mod numbering;
pub mod operation;
mod postpone;
mod references;
mod script;
mod settle;
mod strays;
mod transform;
mod undo;
mod validate;

use corbel_model::{Entry, Id, Moment, Params, Value};
pub use execute::{Outcome, Refusal};
use glam::DVec2;
pub(crate) use postpone::Run;
pub use postpone::{Attempt, Postponed};
pub use script::Script;
use serde::Serialize;

/// One undoable step. As JSON it is a line of a [`Script`].
///
/// Elements are named by id or mark, and lengths are metres or text such as `"200mm"`. Make one with
/// the function that is named like its variant, such as [`create`](Self::create), which explains it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "op", rename_all = "snake_case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's constructor explains it")]
pub enum Command {
    #[non_exhaustive]
    Create {
        kind: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<Id>,
        #[serde(skip_serializing_if = "Option::is_none")]
        mark: Option<String>,
        params: Params,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        number: bool,
    },
    #[non_exhaustive]
    Set {
        element: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        mark: Option<Option<String>>,
        params: Params,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        stretch: bool,
    },
    #[non_exhaustive]
    Move { elements: Vec<String>, by: Value },
    #[non_exhaustive]
    Rotate {
        elements: Vec<String>,
        about: Value,
        degrees: Value,
    },
    #[non_exhaustive]
    Cut {
        cutter: String,
        targets: Vec<String>,
    },
    #[non_exhaustive]
    Uncut {
        cutter: String,
        targets: Vec<String>,
    },
    #[non_exhaustive]
    Delete { elements: Vec<String> },
    #[non_exhaustive]
    Release { elements: Vec<String> },
    #[non_exhaustive]
    Insert {
        elements: Vec<Entry>,
        #[serde(skip_serializing_if = "Option::is_none")]
        from: Option<String>,
    },
    #[non_exhaustive]
    Reclaim { elements: Vec<String> },
    #[non_exhaustive]
    Copy {
        elements: Vec<String>,
        by: Value,
        #[serde(skip_serializing_if = "Option::is_none")]
        level: Option<String>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        number: bool,
    },
    #[non_exhaustive]
    Paste {
        elements: Vec<Entry>,
        by: Value,
        #[serde(skip_serializing_if = "Option::is_none")]
        level: Option<String>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        number: bool,
    },
    #[non_exhaustive]
    RepairReference {
        element: String,
        param: String,
        index: usize,
        to: Value,
    },
    #[non_exhaustive]
    Batch { commands: Vec<Command> },
    #[non_exhaustive]
    Undo {},
    #[non_exhaustive]
    Redo {},
    #[non_exhaustive]
    Rollback { to: Moment },
    #[non_exhaustive]
    NameVersion {
        name: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        step: Option<Moment>,
    },
    #[non_exhaustive]
    ForgetVersion { name: String },
    #[non_exhaustive]
    #[serde(untagged)]
    Operation {
        op: String,
        #[serde(flatten)]
        fields: Params,
    },
}

fn names(elements: impl IntoIterator<Item: ToString>) -> Vec<String> {
    elements
        .into_iter()
        .map(|element| element.to_string())
        .collect()
}

impl Command {
    /// Creates an element. Give it parameters with [`with`](Self::with).
    pub fn create(kind: impl Into<String>) -> Self {
        Self::Create {
            kind: kind.into(),
            id: None,
            mark: None,
            params: Params::new(),
            number: false,
        }
    }

    /// Changes an element. Give the new values with [`with`](Self::with).
    pub fn set(element: impl ToString) -> Self {
        Self::Set {
            element: element.to_string(),
            mark: None,
            params: Params::new(),
            stretch: false,
        }
    }

    /// Has a `set` leave what its element hosts where it is, as a handle does. Otherwise a door
    /// keeps its `position`, and so slides when its wall's ends are set.
    #[must_use]
    pub fn stretching(mut self) -> Self {
        if let Self::Set { stretch, .. } = &mut self {
            *stretch = true;
        }
        self
    }

    /// Adds a parameter to a `create` or `set`; null unsets it. Other commands have none.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        if let Self::Create { params, .. } | Self::Set { params, .. } = &mut self {
            params.insert(name.into(), value.into());
        }
        self
    }

    /// Has a `create` or `set` give its element this mark, or none.
    #[must_use]
    pub fn with_mark<'a>(mut self, new: impl Into<Option<&'a str>>) -> Self {
        let new = new.into().map(str::to_owned);
        match &mut self {
            Self::Create { mark, .. } => *mark = new,
            Self::Set { mark, .. } => *mark = Some(new),
            _ => {}
        }
        self
    }

    /// Has a `create` use this id, so that later commands of a batch can name its element.
    #[must_use]
    pub fn with_id(mut self, new: Id) -> Self {
        if let Self::Create { id, .. } = &mut self {
            *id = Some(new);
        }
        self
    }

    /// Has a `create`, `copy` or `paste`, or each in a batch, give the next free numbers to what it
    /// makes of [numbered kinds](corbel_model::Schema::first_number). A `create` that is given a
    /// number keeps it.
    #[must_use]
    pub fn numbered(mut self) -> Self {
        match &mut self {
            Self::Create { number, .. }
            | Self::Copy { number, .. }
            | Self::Paste { number, .. } => {
                *number = true;
            }
            Self::Batch { commands } => {
                *commands = commands.drain(..).map(Self::numbered).collect();
            }
            _ => {}
        }
        self
    }

    /// Moves elements in plan, and stretches their neighbours.
    pub fn move_by(elements: impl IntoIterator<Item: ToString>, by: DVec2) -> Self {
        Self::Move {
            elements: names(elements),
            by: by.to_array().into(),
        }
    }

    /// Turns elements counter-clockwise, and stretches their neighbours.
    pub fn rotate(elements: impl IntoIterator<Item: ToString>, about: DVec2, degrees: f64) -> Self {
        Self::Rotate {
            elements: names(elements),
            about: about.to_array().into(),
            degrees: degrees.into(),
        }
    }

    /// Keeps one element's void cut out of others, wherever they go.
    pub fn cut(cutter: impl ToString, targets: impl IntoIterator<Item: ToString>) -> Self {
        Self::Cut {
            cutter: cutter.to_string(),
            targets: names(targets),
        }
    }

    /// Ends a [`cut`](Self::cut).
    pub fn uncut(cutter: impl ToString, targets: impl IntoIterator<Item: ToString>) -> Self {
        Self::Uncut {
            cutter: cutter.to_string(),
            targets: names(targets),
        }
    }

    /// Deletes elements, and those that cannot be without them.
    pub fn delete(elements: impl IntoIterator<Item: ToString>) -> Self {
        Self::Delete {
            elements: names(elements),
        }
    }

    /// Makes generated elements ordinary ones, with the same ids. Naming a generator releases all
    /// that it makes, and deletes it.
    pub fn release(elements: impl IntoIterator<Item: ToString>) -> Self {
        Self::Release {
            elements: names(elements),
        }
    }

    /// Ends a [`release`](Self::release), and drops the changes made since. Naming a generator
    /// reclaims all that was released from it.
    pub fn reclaim(elements: impl IntoIterator<Item: ToString>) -> Self {
        Self::Reclaim {
            elements: names(elements),
        }
    }

    /// Puts in elements as they are, each in place of any with its id. They may refer to each other
    /// in any order, and one that cannot be built is kept with a diagnostic.
    pub fn insert(elements: Vec<Entry>) -> Self {
        Self::Insert {
            elements,
            from: None,
        }
    }

    /// Makes copies of elements and what they host, moved in plan and, if one is given, with the
    /// lowest on another level.
    pub fn copy(elements: impl IntoIterator<Item: ToString>, by: DVec2, level: Option<Id>) -> Self {
        Self::Copy {
            elements: names(elements),
            by: by.to_array().into(),
            level: level.map(|level| level.to_string()),
            number: false,
        }
    }

    /// A [`copy`](Self::copy) of elements as they were when
    /// [`ProjectRef::clip`](crate::ProjectRef::clip) took them.
    pub fn paste(elements: Vec<Entry>, by: DVec2, level: Option<Id>) -> Self {
        Self::Paste {
            elements,
            by: by.to_array().into(),
            level: level.map(|level| level.to_string()),
            number: false,
        }
    }

    /// Replaces one reference to a face or edge. `index` is its place in a list, or else 0.
    pub fn repair_reference(
        element: impl ToString,
        param: &str,
        index: usize,
        to: impl Into<Value>,
    ) -> Self {
        Self::RepairReference {
            element: element.to_string(),
            param: param.to_owned(),
            index,
            to: to.into(),
        }
    }

    /// Makes several commands one step. Only the final state has to be valid.
    pub fn batch(commands: impl IntoIterator<Item = Self>) -> Self {
        Self::Batch {
            commands: commands.into_iter().collect(),
        }
    }

    /// Takes back the author's latest step.
    pub fn undo() -> Self {
        Self::Undo {}
    }

    /// Takes back the latest undo.
    pub fn redo() -> Self {
        Self::Redo {}
    }
}
