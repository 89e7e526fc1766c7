//! Gives numbers to the elements of [numbered](Schema::first_number) kinds.
//!
//! ```text
//! number.rs    one number: A101
//! register.rs  all those of a kind, and which comes next
//! mod.rs       reads them from a project, and numbers what a command has made
//! renumber.rs  the operation that gives them out afresh
//! ```

mod number;
mod register;
mod renumber;

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Entry, Id, Params, Result, Schema};
use glam::DVec2;
use number::Number;
use register::{Register, Storey};
pub(super) use renumber::Renumber;

use super::draft::Draft;
use crate::{Identity, ProjectRef};

/// Elements that lie within this many metres from north to south are read as one row.
const ROW_DEPTH: f64 = 2.0;

/// An element that a command has made, and that gets its number when the command ends.
pub(super) struct Newcomer {
    id: Id,
    /// For a copy: its original's number, and how many storeys above that it is.
    original: Option<(Number, i64)>,
}

impl Draft<'_, '_> {
    /// Has the element that was just created numbered, unless it is given a number.
    pub(super) fn number_created(&mut self) {
        let created = self.created.last();
        (self.newcomers).extend(created.map(|&id| Newcomer { id, original: None }));
    }

    /// Takes their originals' numbers from copies, which get their own in the same order.
    pub(super) fn number_copies(
        &mut self,
        clip: &[Entry],
        new_ids: &BTreeMap<Id, Id>,
        risen: i64,
    ) -> Result<()> {
        let view = self.view();
        let original = |entry: &Entry| {
            let (record, copy) = (entry.to_record(), *new_ids.get(&entry.id?)?);
            let text = number_in(view.numbered(copy)?, record.mark.as_deref(), &record.params);
            Some((copy, text.and_then(Number::parse)))
        };
        let originals = BTreeMap::from_iter(clip.iter().filter_map(original));
        let mut copies = view.in_reading_order(originals.keys().copied());
        copies.sort_by_key(|id| &originals[id]);
        self.newcomers.extend(copies.iter().map(|&id| Newcomer {
            id,
            original: originals[&id].clone().map(|it| (it, risen)),
        }));
        self.put_numbers(copies.into_iter().map(|id| (id, None)))
    }

    /// Numbers the newcomers. It waits for the command's end, so that it knows all that are taken.
    pub(super) fn number_newcomers(&mut self) -> Result<()> {
        let newcomers = std::mem::take(&mut self.newcomers);
        let (view, mut given) = (self.view(), Vec::new());
        let newcomers = Vec::from_iter(newcomers.iter().filter(|it| view.number(it.id).is_none()));
        for schema in view.numbered_kinds(newcomers.iter().map(|it| it.id)) {
            let is_barred = |text: &str| is_in_mark(schema) && !view.marked(text).is_empty();
            let mut register = view.register(schema, |_| true, &is_barred);
            let is_of_kind = |it: &&&Newcomer| view.kind(it.id) == Some(schema.kind());
            for Newcomer { id, original } in newcomers.iter().filter(is_of_kind) {
                let storey = view.storey_of(*id);
                let number = match original {
                    Some((original, risen)) => register.for_copy(storey, original, *risen),
                    None => register.next(storey, None),
                };
                register.add(storey, &number);
                given.push((*id, Some(number.to_string())));
            }
        }
        self.put_numbers(given)
    }

    fn put_numbers(&mut self, given: impl IntoIterator<Item = (Id, Option<String>)>) -> Result<()> {
        let (view, mut records) = (self.view(), Vec::new());
        for (id, number) in given {
            let mut record = view.record(id)?;
            if view.numbered(id).is_some_and(is_in_mark) {
                (number.iter()).try_for_each(|it| view.check_mark(it, |_| false))?;
                record.mark = number;
            } else {
                record.set(Schema::NUMBER, number.into());
            }
            records.push((id, Some(record)));
        }
        if !records.is_empty() {
            self.put(records);
        }
        Ok(())
    }
}

fn is_in_mark(schema: &Schema) -> bool {
    schema.param(Schema::NUMBER).is_none()
}

fn number_in<'a>(schema: &Schema, mark: Option<&'a str>, params: &'a Params) -> Option<&'a str> {
    match is_in_mark(schema) {
        true => mark,
        false => params.get(Schema::NUMBER)?.as_str(),
    }
}

impl<'w> ProjectRef<'w> {
    /// The number of an element whose kind is [numbered](Schema::first_number), if it has one.
    pub fn number(self, element: Id) -> Option<String> {
        let schema = self.numbered(element)?;
        let params = match is_in_mark(schema) {
            true => Params::new(),
            false => self.record(element).ok()?.params,
        };
        let mark = self.get::<Identity>(element)?.mark.as_deref();
        number_in(schema, mark, &params).map(str::to_owned)
    }

    /// An element's schema, if its kind is numbered.
    fn numbered(self, element: Id) -> Option<&'w Schema> {
        (self.schemas().get(self.kind(element)?)).filter(|it| it.first_number().is_some())
    }

    fn numbered_kinds(self, elements: impl Iterator<Item = Id>) -> Vec<&'w Schema> {
        let kinds = BTreeSet::from_iter(elements.filter_map(|id| Some(self.numbered(id)?.kind())));
        Vec::from_iter(kinds.into_iter().filter_map(|it| self.schemas().get(it)))
    }

    /// The numbers of those of a kind's elements that are `counted`.
    fn register<'a>(
        self,
        schema: &Schema,
        counted: impl Fn(Id) -> bool,
        is_barred: &'a dyn Fn(&str) -> bool,
    ) -> Register<'a> {
        let first = schema.first_number().unwrap_or_default();
        let first = Number::parse(first).unwrap_or_else(|| Number {
            prefix: first.into(),
            count: 1,
            digits: 1,
        });
        let mut register = Register::new(first, is_barred);
        for id in self.of_kind(schema.kind()).filter(|&id| counted(id)) {
            if let Some(number) = self.number(id).as_deref().and_then(Number::parse) {
                register.add(self.storey_of(id), &number);
            }
        }
        register
    }

    /// An element with no level counts as on the lowest.
    fn storey_of(self, element: Id) -> Storey {
        let level = self.level_of(element);
        let index = self.storeys().iter().position(|it| Some(it.id) == level);
        index.unwrap_or(0) as Storey
    }

    /// As a plan is read: row by row from the north, and each row from the west.
    fn in_reading_order(self, elements: impl Iterator<Item = Id>) -> Vec<Id> {
        let mut placed = Vec::from_iter(elements.map(|id| (self.middle(id), id)));
        placed.sort_by(|(a, _), (b, _)| b.y.total_cmp(&a.y));
        let mut rest = &mut placed[..];
        while let Some(top) = rest.first().map(|it| it.0.y) {
            let length = rest.partition_point(|it| top - it.0.y <= ROW_DEPTH).max(1);
            let (row, below) = rest.split_at_mut(length);
            row.sort_by(|(a, _), (b, _)| a.x.total_cmp(&b.x));
            rest = below;
        }
        placed.into_iter().map(|it| it.1).collect()
    }

    /// Where an element is in plan. Its reach tells that without the cost of describing it.
    fn middle(self, element: Id) -> DVec2 {
        let reach = (self.instance(element)).and_then(|it| it.reach(self.context(element)));
        let origin = || Some(self.description(element).ok()?.world_from_local.translation);
        let middle = reach.map(|it| it.min.midpoint(it.max)).or_else(origin);
        middle.unwrap_or_default().truncate()
    }
}
