//! What a command meant, as a step's note keeps it. This is part of the file format.
//!
//! A step's values say that three walls have new ends. Its intent says that one wall was moved by
//! a metre, and so that the other two merely followed. That is what lets a merge
//! [do it again](super::combine) among another copy's changes.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Id, Schema, Value};
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::Command;
use crate::{Motion, ProjectRef};

/// The parts of a command, in the order in which they are done again. What it created is not
/// listed, since the step shows that.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Intent {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<Move>,
    /// The names of the parameters that it set, by element.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub set: BTreeMap<Id, BTreeSet<String>>,
    /// Those of them that left what they host where it was.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub stretched: BTreeSet<Id>,
    /// The elements that it named for deleting, without those that went with them.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub deleted: BTreeSet<Id>,
}

/// A `move` or `rotate`.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Move {
    pub elements: BTreeSet<Id>,
    #[serde(flatten)]
    way: Way,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged)]
enum Way {
    Shift { by: DVec2 },
    Turn { about: DVec2, degrees: f64 },
}

impl Move {
    /// Its motion, of those of its elements that pass a test.
    pub(super) fn motion(&self, view: ProjectRef<'_>, is_meant: impl Fn(&Id) -> bool) -> Motion {
        let present = self.elements.iter().filter(|&&id| view.contains(id));
        let elements = view.with_ingredients(present.copied().filter(is_meant).collect());
        match self.way {
            Way::Shift { by } => Motion::shift(elements, by),
            Way::Turn { about, degrees } => Motion::rotation(elements, about, degrees),
        }
    }

    /// The move that takes it back.
    pub(super) fn reversed(&self) -> Self {
        let mut back = self.clone();
        match &mut back.way {
            Way::Shift { by } => *by = -*by,
            Way::Turn { degrees, .. } => *degrees = -*degrees,
        }
        back
    }
}

impl Intent {
    pub(super) fn to_value(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    /// Reads what [`to_value`](Self::to_value) gave. One from a later version may mean more, and is not read.
    /// Nor is one that no command could have had, since any Yjs program can write a note.
    pub(super) fn read(stored: &Value) -> Option<Self> {
        let is_point = |point: DVec2| Command::point("", &point.to_array().into()).is_ok();
        let is_possible = |it: &Move| match it.way {
            Way::Shift { by } => is_point(by),
            Way::Turn { about, degrees } => {
                is_point(about) && Command::degrees(&degrees.into()).is_ok()
            }
        };
        (Self::deserialize(stored).ok()).filter(|intent| intent.moves.iter().all(is_possible))
    }
}

/// Follows the parts of a command as they run, be they a batch's or an operation's.
#[derive(Default)]
pub(super) struct IntentReader {
    intent: Intent,
    /// The marks and ids of the elements that have been created so far.
    new_names: BTreeSet<String>,
    /// Whether a mark has changed, after which a name may stand for another element.
    renamed: bool,
    /// Whether the command means just the values that it leaves, as an import does.
    means_values: bool,
}

impl IntentReader {
    /// Takes in a part that is about to run.
    pub(super) fn note(&mut self, command: &Command, view: ProjectRef<'_>) {
        self.means_values = self.means_values || self.read(command, view).is_none();
    }

    pub(super) fn note_created(&mut self, ids: &[Id]) {
        self.new_names.extend(ids.iter().map(Id::to_string));
    }

    /// The intent as JSON, or null if the command means just its values.
    pub(super) fn to_value(&self) -> Value {
        match self.means_values {
            true => Value::Null,
            false => self.intent.to_value(),
        }
    }

    /// This and the methods below give nothing once the parts would not give the same result in
    /// the order of an [`Intent`].
    fn read(&mut self, command: &Command, view: ProjectRef<'_>) -> Option<()> {
        match command {
            // Their own parts follow.
            Command::Batch { .. } | Command::Operation { .. } => Some(()),
            Command::Create { id, mark, .. } => {
                self.new_names.extend(mark.clone());
                self.new_names.extend(id.map(|id| id.to_string()));
                Some(())
            }
            Command::Set {
                element,
                mark,
                params,
                stretch,
            } => {
                self.set(view, element, params.keys().cloned())?;
                if *stretch {
                    self.intent.stretched.extend(self.find(view, element));
                }
                self.renamed |= mark.is_some();
                Some(())
            }
            Command::Cut { cutter, .. } | Command::Uncut { cutter, .. } => {
                self.set(view, cutter, [Schema::CUTS.to_owned()])
            }
            Command::Move { elements, by } => {
                let by = Command::point("by", by).ok()?;
                self.move_(view, elements, Way::Shift { by })
            }
            Command::Rotate {
                elements,
                about,
                degrees,
            } => {
                let about = Command::point("about", about).ok()?;
                let degrees = Command::degrees(degrees).ok()?;
                self.move_(view, elements, Way::Turn { about, degrees })
            }
            Command::Delete { elements } => {
                let elements = self.find_all(view, elements)?;
                self.intent.deleted.extend(elements);
                Some(())
            }
            _ => None,
        }
    }

    fn set(
        &mut self,
        view: ProjectRef<'_>,
        element: &str,
        names: impl IntoIterator<Item = String>,
    ) -> Option<()> {
        if !self.new_names.contains(element) {
            let element = self.find(view, element)?;
            self.intent.set.entry(element).or_default().extend(names);
        }
        Some(())
    }

    fn move_(&mut self, view: ProjectRef<'_>, elements: &[String], way: Way) -> Option<()> {
        let elements = self.find_all(view, elements)?;
        (!elements.iter().any(|it| self.intent.set.contains_key(it))).then_some(())?;
        self.intent.moves.push(Move { elements, way });
        Some(())
    }

    fn find_all(&self, view: ProjectRef<'_>, names: &[String]) -> Option<BTreeSet<Id>> {
        names.iter().map(|name| self.find(view, name)).collect()
    }

    /// An element that was there before the command.
    fn find(&self, view: ProjectRef<'_>, name: &str) -> Option<Id> {
        let is_doubtful = self.renamed && Id::parse(name).is_none();
        (!is_doubtful && !self.new_names.contains(name)).then_some(())?;
        view.find(name).ok()
    }
}
