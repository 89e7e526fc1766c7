//! The values that lost when two copies set the same thing, or one deleted what the other changed.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
    fmt,
};

use serde_json::{Map, Value};

use super::{
    Document, Table,
    fork::{Joint, Loss, Patch},
    layout,
    log_index::Address,
    texts::ElementTexts,
};
use crate::{
    Entry, Id, Params, Record, Result, Schema, Schemas,
    replication::{ItemId, Place, Update},
};

/// A value that someone set while, in another copy, the same thing was set to another or deleted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LostValue {
    /// Whose it is.
    pub element: Id,
    /// What was set.
    pub subject: Subject,
    /// What that is now. Of a parameter that merges in parts, only the parts that differ.
    pub kept: Value,
    /// What to set it to, to have the lost value back.
    pub lost: Value,
    /// Who set the lost value, or nothing if that is unknown.
    pub author: String,
    /// The other parameters to set with it, where it would not be valid alone.
    pub along: Params,
    /// The deleted elements to put back first.
    pub needs: Vec<Entry>,
}

impl LostValue {
    /// How a message refers to a deleted element, if that is among its [needs](Self::needs).
    #[doc(hidden)]
    pub fn label(&self, element: Id) -> Option<String> {
        let entry = self.needs.iter().find(|it| it.id == Some(element))?;
        let name = entry.params.get(Schema::NAME).filter(|it| it.is_string());
        let name = (entry.mark.clone()).or(name.map(Value::to_string));
        Some(format!(
            "{} {}",
            entry.kind,
            name.unwrap_or_else(|| element.to_string())
        ))
    }

    fn new(element: Id, subject: Subject, [kept, lost]: [Value; 2], author: &str) -> Self {
        Self {
            element,
            subject,
            kept,
            lost,
            author: author.to_owned(),
            along: Params::new(),
            needs: Vec::new(),
        }
    }
}

/// The part of an element that a [`LostValue`] is of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Subject {
    /// Its mark.
    Mark,
    /// The parameter with this name.
    Param(String),
    /// All of it, since its id was given to elements of two kinds. This is the one that lost.
    Kind(Entry),
    /// All of it, since another copy deleted it. The lost value is an object of the parameters
    /// that were changed, and the element is among the [needs](LostValue::needs).
    Deleted,
}

impl fmt::Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Mark => "mark",
            Self::Param(name) => name,
            Self::Kind(_) => "kind",
            Self::Deleted => "deleted",
        })
    }
}

/// What the log says of an item.
#[derive(Default)]
pub(super) struct LoggedItem {
    pub key: Option<(Table, String)>,
    pub text: Option<String>,
    pub author: String,
}

impl Document {
    /// The values that have lost through the steps after [step](Self::last_step) `after`, by element.
    /// It leaves out those that are in force again.
    pub fn lost_values(&self, after: i64, schemas: &Schemas) -> Result<Vec<LostValue>> {
        if after >= self.committed {
            return Ok(Vec::new());
        }
        let mut losses = self.swallowed_without_note(after, schemas)?;
        let log_index = self.log_index()?;
        let stored = log_index.losses.iter().map(|(step, loss)| (*step, loss));
        let all = stored.chain(self.joint().into_iter().flat_map(Joint::losses));
        losses.extend(all.filter(|it| it.0 > after).map(|it| it.1.clone()));
        drop(log_index);
        let values = (losses.into_iter()).flat_map(|it| still_lost(it, self, schemas));
        let mut found = Vec::from_iter(values);
        found.extend(self.outvoted(after, schemas)?);
        // Copies agree on this order, whatever the order of their logs.
        found.sort_by_cached_key(|it| {
            let (subject, lost) = (it.subject.to_string(), it.lost.to_string());
            // Of two that tell of one value, the one that restores more is kept.
            let rest = serde_json::to_string(&(&it.along, &it.needs)).unwrap_or_default();
            let rest = (Reverse(rest.len()), rest);
            (it.element, subject, lost, it.author.clone(), rest)
        });
        found.dedup_by(|a, b| (a.element, &a.subject, &a.lost) == (b.element, &b.subject, &b.lost));
        Ok(found)
    }

    /// The values for which yrs has chosen another that was set at the same time.
    fn outvoted(&self, after: i64, schemas: &Schemas) -> Result<Vec<LostValue>> {
        let mut losers = Vec::from_iter(self.log_index()?.losers(after));
        if let Some(Joint { outcome, .. }) = self.joint() {
            let id = |item: ItemId| (item.client, item.clock);
            losers.retain(|loser| !outcome.absorbed.contains(&id(loser.write.item)));
        }
        let items = self.look_up(losers.iter().flat_map(|it| [it.root, it.write]).collect())?;
        let mut found = Vec::new();
        for loser in losers {
            if let Some((table, key)) = items.get(&loser.root).and_then(|it| it.key.as_ref())
                && let Some(write) = items.get(&loser.write)
                && let (Some(element), Some(text)) = (layout::owner(key), &write.text)
                && let Some(Ok(kept)) = self.record(element, schemas)
                && let Some(lost) = had_it_won(self.texts(element)?, (*table, key, text), schemas)
            {
                found.extend(differences(element, &kept, lost, &write.author, schemas));
            }
        }
        Ok(found)
    }

    pub(super) fn look_up(
        &self,
        wanted: BTreeSet<Address>,
    ) -> Result<BTreeMap<Address, LoggedItem>> {
        let mut found = BTreeMap::new();
        let steps = BTreeSet::from_iter(wanted.iter().map(|it| it.step));
        self.store.for_each_step(steps, |number, step| {
            for item in Update::parse(&step.update)?.items {
                let address = Address {
                    step: number,
                    item: item.id,
                };
                if wanted.contains(&address) {
                    let written: &mut LoggedItem = found.entry(address).or_default();
                    written.key = match item.place {
                        Place::Root("elements", Some(key)) => Some((Table::Elements, key.into())),
                        Place::Root("edits", Some(key)) => Some((Table::Edits, key.into())),
                        _ => None,
                    };
                    written.text = item.text.map(str::to_owned);
                    written.author.clone_from(&step.heading.author);
                }
            }
            Ok(())
        })?;
        Ok(found)
    }
}

/// An element's record if one of its keys had this text.
fn had_it_won(
    mut texts: ElementTexts,
    (table, key, text): (Table, &str, &str),
    schemas: &Schemas,
) -> Option<Record> {
    texts.put(table, &key.into(), Some(text.into()));
    texts.record(schemas)?.ok()
}

/// What of a loss has not been restored since.
fn still_lost(loss: Loss, document: &Document, schemas: &Schemas) -> Vec<LostValue> {
    let Loss {
        element,
        author,
        patch,
        along,
        mut needs,
    } = loss;
    needs.retain(|entry| (entry.id).is_some_and(|id| document.record(id, schemas).is_none()));
    let deleted = needs.iter().find(|entry| entry.id == Some(element));
    let mut values = match (document.record(element, schemas), deleted) {
        (Some(Ok(kept)), None) => {
            let lost = patch.applied_to(&kept, schemas);
            differences(element, &kept, lost, &author, schemas)
        }
        (_, Some(entry)) => {
            let value = |key: &String| match Patch::param(key) {
                Some(name) => (name.to_owned(), entry.params.get(name).cloned().into()),
                None => (Subject::Mark.to_string(), entry.mark.clone().into()),
            };
            let lost = Map::from_iter(patch.keys().map(value)).into();
            let values = [Value::Null, lost];
            vec![LostValue::new(element, Subject::Deleted, values, &author)]
        }
        _ => Vec::new(),
    };
    for value in &mut values {
        (value.along, value.needs) = (along.clone(), needs.clone());
    }
    values
}

/// A lost value for each subject in which the records differ.
fn differences(
    element: Id,
    kept: &Record,
    lost: Record,
    author: &str,
    schemas: &Schemas,
) -> Vec<LostValue> {
    let value = |subject, values| LostValue::new(element, subject, values, author);
    if kept.kind != lost.kind {
        let kinds = [kept.kind.clone().into(), lost.kind.clone().into()];
        return vec![value(Subject::Kind(Entry::new(element, lost)), kinds)];
    }
    let mut found = Vec::new();
    if kept.mark != lost.mark {
        let marks = [kept.mark.clone().into(), lost.mark.into()];
        found.push(value(Subject::Mark, marks));
    }
    for name in BTreeSet::from_iter(kept.params.keys().chain(lost.params.keys())) {
        let [now, then] =
            [&kept.params, &lost.params].map(|it| it.get(name).unwrap_or(&Value::Null));
        if now != then {
            let param = schemas.get(&kept.kind).and_then(|it| it.param(name));
            let values = match param.map(|it| it.updated(Some(now), patch(now, then))) {
                Some(patched) if patched == *then => [patch(then, now), patch(now, then)],
                _ => [now.clone(), then.clone()],
            };
            found.push(value(Subject::Param(name.clone()), values));
        }
    }
    found
}

/// The members of `to` that differ from those of `from`, with null for those that it lacks.
fn patch(from: &Value, to: &Value) -> Value {
    let (Value::Object(old), Value::Object(new)) = (from, to) else {
        return to.clone();
    };
    let changed = (old.keys().chain(new.keys())).filter(|&name| from[name] != to[name]);
    Map::from_iter(changed.map(|name| (name.clone(), patch(&from[name], &to[name])))).into()
}
