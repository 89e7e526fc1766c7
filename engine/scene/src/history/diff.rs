//! How two states of a project differ, by element and parameter.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Id, Moment, Record, Result, Schemas, Value, fork::Records};
use rayon::prelude::*;
use serde::Serialize;

use super::wording::{self, Labels};
use crate::{ProjectMut, ProjectRef, pipeline::GRAIN};

/// How one state of a project differs from another. Shapes that merely follow are not listed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// The added, then the removed, then the changed, each by kind and label.
    pub elements: Vec<ElementDiff>,
    /// What people call the elements that its values refer to.
    pub labels: BTreeMap<Id, String>,
}

/// One element of a [`Diff`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ElementDiff {
    /// Its id.
    pub id: Id,
    /// The name of its kind.
    pub kind: String,
    /// Its short name, in the later state if it is there.
    pub mark: Option<String>,
    /// What people call it: `wall w1`.
    pub label: String,
    /// What became of it.
    pub change: Change,
    /// What differs; of one that was added or removed, every parameter.
    pub params: Vec<ParamDiff>,
}

/// What became of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    /// It is only in the later state.
    Added,
    /// It is only in the earlier.
    Removed,
    /// It is in both, with other parameters.
    Changed,
}

/// One value of an [`ElementDiff`]. Null is unset.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ParamDiff {
    /// A parameter, a part of one such as `points.a` or `boundary[2]`, or else `mark` or `kind`.
    pub name: String,
    /// In the earlier state.
    pub before: Value,
    /// In the later.
    pub after: Value,
}

type Elements = BTreeMap<Id, Record>;

impl ProjectMut<'_> {
    /// What has changed from one moment to another, or else to the present. Either may be the earlier.
    pub fn diff(&mut self, from: &Moment, to: Option<&Moment>) -> Result<Diff> {
        let (from, to) = (self.layer(Some(from))?, self.layer(to)?);
        let differing = (from.keys().chain(to.keys())).filter(|id| from.get(id) != to.get(id));
        let differing = BTreeSet::from_iter(differing.copied());
        let shown = self.state.draft.clone();
        let mut look = |layer: Records| {
            self.lay(layer);
            let (view, mut labels) = (self.view(), Labels::new());
            let generated = view.state.families.members.keys();
            let generated = generated.filter(|_| !differing.is_empty());
            let records = view.records(differing.iter().chain(generated).copied());
            for record in records.values() {
                view.label_references(record, &mut labels);
            }
            (records, labels)
        };
        let ((before, mut labels), (after, later)) = (look(from), look(to));
        self.lay(shown);
        labels.extend(later);
        Ok(Diff::new(&before, &after, labels, self.view().schemas()))
    }
}

impl ProjectRef<'_> {
    /// What would have to change for this project to be like another.
    pub fn diff_to(self, other: ProjectRef<'_>) -> Diff {
        let mut ids = self.ids();
        ids.extend(other.ids().into_iter().filter(|&id| !self.contains(id)));
        let differs = |&id: &Id| self.current_record(id) != other.current_record(id);
        let differing: Vec<Id> = (ids.into_par_iter().with_min_len(GRAIN))
            .filter(differs)
            .collect();
        let mut labels = Labels::new();
        let mut look = |project: ProjectRef<'_>| {
            let records = project.records(differing.iter().copied());
            for record in records.values() {
                project.label_references(record, &mut labels);
            }
            records
        };
        let (before, after) = (look(self), look(other));
        Diff::new(&before, &after, labels, self.schemas())
    }

    fn records(self, ids: impl Iterator<Item = Id>) -> Elements {
        (ids.filter_map(|id| Some((id, self.current_record(id)?.ok()?)))).collect()
    }
}

impl Diff {
    fn new(before: &Elements, after: &Elements, mut labels: Labels, schemas: &Schemas) -> Self {
        let ids = BTreeSet::from_iter(before.keys().chain(after.keys()));
        let element = |id| ElementDiff::new(id, [before.get(&id), after.get(&id)], schemas);
        let mut elements = Vec::from_iter(ids.into_iter().copied().filter_map(element));
        elements.sort_by(|a, b| (a.change, &a.kind, &a.label).cmp(&(b.change, &b.kind, &b.label)));
        let mut used = BTreeSet::new();
        for param in elements.iter().flat_map(|it| &it.params) {
            wording::ids_in(&param.before, &mut used);
            wording::ids_in(&param.after, &mut used);
        }
        labels.retain(|id, _| used.contains(id));
        Self { elements, labels }
    }

    /// How many elements were added, removed or changed.
    pub fn count(&self, change: Change) -> usize {
        (self.elements.iter().filter(|it| it.change == change)).count()
    }

    /// A value of it for people to read, with references by name.
    #[doc(hidden)]
    pub fn words(&self, value: &Value) -> String {
        wording::words(value, &self.labels)
    }

    /// All of it for people to read.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for ElementDiff {
            label,
            change,
            params,
            ..
        } in &self.elements
        {
            let all = |side: fn(&ParamDiff) -> &Value| {
                wording::list(params.iter().map(|it| (&*it.name, side(it))), &self.labels)
            };
            match change {
                Change::Added => lines.push(format!("+ {label}: {}", all(|it| &it.after))),
                Change::Removed => lines.push(format!("- {label}: {}", all(|it| &it.before))),
                Change::Changed => {
                    lines.push(format!("~ {label}"));
                    lines.extend(params.iter().map(|it| {
                        let [before, after] = [&it.before, &it.after].map(|it| self.words(it));
                        format!("    {}: {before} -> {after}", it.name)
                    }));
                }
            }
        }
        let [added, removed, changed] =
            [Change::Added, Change::Removed, Change::Changed].map(|it| self.count(it));
        lines.push(format!(
            "{added} added, {removed} removed, {changed} changed."
        ));
        lines
    }
}

impl ElementDiff {
    fn new(id: Id, sides: [Option<&Record>; 2], schemas: &Schemas) -> Option<Self> {
        let mut params = Vec::new();
        let (change, record) = match sides {
            [None, after] => (Change::Added, after?),
            [Some(before), None] => (Change::Removed, before),
            [Some(before), Some(after)] if before == after => return None,
            [Some(before), Some(after)] => {
                let own = |it: &Record| [it.kind.clone().into(), it.mark.clone().into()];
                let pairs = own(before).into_iter().zip(own(after));
                for (name, (before, after)) in ["kind", "mark"].into_iter().zip(pairs) {
                    compare(name.into(), &before, &after, &mut params);
                }
                (Change::Changed, after)
            }
        };
        let names = sides.into_iter().flatten().flat_map(|it| it.params.keys());
        for name in BTreeSet::from_iter(names) {
            let stored = sides.map(|side| side?.params.get(name));
            let [before, after] = sides
                .map(|side| side.map_or(Value::Null, |it| wording::abridged(it, name, schemas)));
            if before == after && stored[0] != stored[1] {
                // Imported geometry of the same size is not the same.
                let name = name.clone();
                params.push(ParamDiff {
                    name,
                    before,
                    after,
                });
            } else {
                compare(name.clone(), &before, &after, &mut params);
            }
        }
        Some(Self {
            id,
            kind: record.kind.clone(),
            mark: record.mark.clone(),
            label: wording::label(id, record),
            change,
            params,
        })
    }
}

/// Adds the smallest parts in which two values differ. A point is one part.
fn compare(name: String, before: &Value, after: &Value, found: &mut Vec<ParamDiff>) {
    let is_compound = |value: &Value| value.is_array() || value.is_object();
    match (before, after) {
        _ if before == after => {}
        (Value::Object(old), Value::Object(new)) => {
            for key in BTreeSet::from_iter(old.keys().chain(new.keys())) {
                compare(format!("{name}.{key}"), &before[key], &after[key], found);
            }
        }
        (Value::Array(old), Value::Array(new))
            if old.len() == new.len() && old.iter().any(is_compound) =>
        {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                compare(format!("{name}[{index}]"), old, new, found);
            }
        }
        _ => found.push(ParamDiff {
            name,
            before: before.clone(),
            after: after.clone(),
        }),
    }
}
