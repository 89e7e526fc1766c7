//! Makes one result of the two replays.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{
    Code, Id, Record, Schemas, Value,
    fork::{Patch, Records, Resolution},
};

use super::{Contest, Replays, work::Work};
use crate::{ProjectMut, ProjectRef};

/// Numbers that differ by no more than this are one number that was reached in two ways.
const NOISE: f64 = 1e-9;

impl ProjectMut<'_> {
    /// Starts with the first side's replay in the draft.
    pub(super) fn choose(&mut self, contest: &Contest<'_>, replays: &Replays) -> Resolution {
        let Contest { first, second, .. } = contest;
        let view = self.view();
        let in_doubt = (second.given.keys().chain(&second.created)).chain(&replays.bereaved);
        let in_doubt = BTreeSet::from_iter(in_doubt.filter(|id| contest.merged.contains_key(id)));
        let picked = |&id: &Id| {
            let record = contest.pick(id, replays, view.schemas());
            (record != view.stored(id)).then_some((id, record))
        };
        let records = Vec::from_iter(in_doubt.into_iter().filter_map(picked));
        self.put_and_settle(records);

        let changed_twice = first.changed.intersection(&second.changed);
        let overruled =
            changed_twice.filter_map(|&id| Some((id, self.mend(id, contest, replays)?)));
        let overruled = BTreeMap::from_iter(overruled);

        let mut resolution = Resolution {
            records: self.state.draft.clone(),
            contested: contest.contested_keys(self.view().schemas()),
            ..Resolution::default()
        };
        self.list_losses(contest, &overruled, &mut resolution);
        let view = self.view();
        resolution.records.retain(|&id, record| {
            let merged = (contest.merged.get(&id).cloned())
                .unwrap_or_else(|| view.document().record(id, view.schemas())?.ok());
            if let Some((record, merged)) = record.as_mut().zip(merged.as_ref()) {
                drop_noise(record, merged);
            }
            *record != merged
        });
        resolution
    }

    fn put_and_settle(&mut self, records: Vec<(Id, Option<Record>)>) {
        let put = self.rehearse(|draft| {
            draft.put(records);
            Ok(())
        });
        put.ok();
    }

    /// If an element's values contradict each other, as a thickness can its layers, gives it the
    /// first of its other records that is valid. Returns the record that this overruled.
    fn mend(&mut self, element: Id, contest: &Contest<'_>, replays: &Replays) -> Option<Record> {
        let mixed = self.view().stored(element)?;
        if self.accepts(element, &mixed) {
            return None;
        }
        let others = [
            &replays.first_then_second,
            &replays.second_then_first,
            contest.first.records,
            contest.second.records,
        ];
        let mut others = others
            .into_iter()
            .filter_map(|it| it.get(&element)?.as_ref());
        let valid = others.find(|record| self.accepts(element, record))?;
        self.put_and_settle(vec![(element, Some(valid.clone()))]);
        Some(mixed)
    }

    /// Whether an element's parameters would agree with each other if it had this record.
    pub(super) fn accepts(&mut self, element: Id, record: &Record) -> bool {
        let drafted = self.state.draft.insert(element, Some(record.clone()));
        self.project_records([element]);
        self.propagate();
        self.describe_for(&[element]);
        let fault = self.view().description(element).err();
        match drafted {
            Some(record) => self.state.draft.insert(element, record),
            None => self.state.draft.remove(&element),
        };
        self.project_records([element]);
        fault.is_none_or(|it| it.code() != Code::INVALID_PARAMETER)
    }
}

impl Contest<'_> {
    /// An element's record, in which each side's own values are as the other's steps left them.
    fn pick(&self, element: Id, replays: &Replays, schemas: &Schemas) -> Option<Record> {
        let [upper, lower] = [&replays.first_then_second, &replays.second_then_first]
            .map(|records| record_in(records, element));
        if self.second.created.contains(&element) {
            let is_twin = self.first.created.contains(&element);
            let twin = is_twin.then(|| record_in(self.merged, element));
            return twin.unwrap_or(lower).cloned();
        }
        let (base, source, owner) = match replays.bereaved.contains(&element) {
            true => (lower?, upper, &self.first),
            false => (upper?, lower, &self.second),
        };
        let Some(source) = source.filter(|it| it.kind == base.kind) else {
            return Some(base.clone());
        };
        let patch = Patch::between(element, base, source, schemas);
        let owned = patch.only(|key| self.holds(owner, element, key, schemas));
        Some(owned.applied_to(base, schemas))
    }

    /// Whether a side set a key, and yrs has not chosen the other side's value for it.
    pub(super) fn holds(&self, side: &Work<'_>, element: Id, key: &str, schemas: &Schemas) -> bool {
        if !self.set_twice.contains(key) {
            return side.has_set(element, key);
        }
        let merged = record_in(self.merged, element);
        let differs = |(merged, own)| {
            Patch::between(element, merged, own, schemas)
                .get(key)
                .is_some()
        };
        let second_holds = merged.zip(self.first.record(element)).is_some_and(differs);
        second_holds == std::ptr::eq(side, &self.second)
    }

    /// The keys that both sides set, and all of those elements' that both made under one id.
    fn contested_keys(&self, schemas: &Schemas) -> BTreeSet<String> {
        let mut keys = self.set_twice.clone();
        for &twin in self.first.created.intersection(&self.second.created) {
            if let Some((one, other)) = self.first.record(twin).zip(self.second.record(twin)) {
                keys.extend(Patch::between(twin, one, other, schemas).keys().cloned());
            }
            keys.insert(twin.to_string());
        }
        keys
    }
}

impl ProjectRef<'_> {
    /// An element's record in the draft or the document, unless it is absent or generated.
    pub(super) fn stored(self, element: Id) -> Option<Record> {
        let record = self
            .generator_of(element)
            .is_none()
            .then(|| self.record(element));
        record?.ok()
    }
}

pub(super) fn record_in(records: &Records, element: Id) -> Option<&Record> {
    records.get(&element)?.as_ref()
}

/// Gives a record those of another's values that are the same as its own but for rounding.
pub(super) fn drop_noise(record: &mut Record, other: &Record) {
    for (name, value) in &mut record.params {
        if let Some(same) = other.params.get(name).filter(|it| is_near(value, it)) {
            value.clone_from(same);
        }
    }
}

fn is_near(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| is_near(a, b))
        }
        (Value::Object(one), Value::Object(other)) => {
            one.keys().eq(other.keys())
                && one.values().zip(other.values()).all(|(a, b)| is_near(a, b))
        }
        _ => {
            (one.as_f64().zip(other.as_f64())).map_or(one == other, |(a, b)| (a - b).abs() <= NOISE)
        }
    }
}
