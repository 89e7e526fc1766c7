//! The commands that write parameters as the user gave them: create, set, cut and insert.

use std::collections::BTreeSet;

use corbel_model::{
    Code, Entry, Error, Id, Params, Record, Reference, Result, Schema, Scope, Value, did_you_mean,
};

use super::{draft::Draft, import::keep_source};
use crate::ProjectRef;

const LONGEST_MARK: usize = 64;

impl Draft<'_, '_> {
    pub(super) fn create(
        &mut self,
        kind: &str,
        id: Option<Id>,
        mark: Option<&str>,
        params: &Params,
    ) -> Result<()> {
        let (view, id) = (self.view(), id.unwrap_or_else(|| self.view().new_id()));
        let schema = view.schemas().require(kind)?;
        if view.contains(id) {
            let message = format!("{} has that id; leave the id out", view.label(id));
            return Err(Error::new(Code::BAD_COMMAND, message));
        }
        let mut record = Record::new(kind, schema.version());
        record.mark = mark.map(|mark| view.free_mark(mark, id)).transpose()?;
        record.params = params.clone();
        let here = |error: Error| match mark {
            Some(mark) => error.at(format_args!("{kind} {mark}")),
            None => error.at(format_args!("new {kind}")),
        };
        view.check_names(schema, params).map_err(here)?;
        let resolve = &mut |to: &Reference, target: &mut String| view.resolve(to, target);
        schema.conform(&mut record.params, resolve).map_err(here)?;
        self.created.push(id);
        self.author(id, record);
        Ok(())
    }

    pub(super) fn set(
        &mut self,
        id: Id,
        mark: Option<&Option<String>>,
        params: &Params,
    ) -> Result<()> {
        self.reconnect(&[id].into())?;
        let view = self.view();
        let changed = || {
            let mut record = view.record(id)?;
            let schema = view.schemas().of(&record)?;
            view.check_names(schema, params)?;
            keep_source(&record, params)?;
            for param in schema.params() {
                if let Some(value) = params.get(param.name).cloned() {
                    let mut value = param.updated(record.params.get(param.name), value);
                    param.conform(&mut value, &mut |to, target| view.resolve(to, target))?;
                    record.set(param.name, value);
                }
            }
            if let Some(mark) = mark {
                record.mark = mark
                    .as_deref()
                    .map(|mark| view.free_mark(mark, id))
                    .transpose()?;
            }
            Ok(record)
        };
        let record = changed().map_err(|error: Error| error.at(view.label(id)))?;
        self.author(id, record);
        self.revise(&[id])
    }

    pub(super) fn cut(&mut self, cutter: &str, targets: &[String], cutting: bool) -> Result<()> {
        let (cutter, targets) = (self.view().find(cutter)?, self.find_all(targets)?);
        self.project.describe_for(targets.iter().chain([&cutter]));
        let view = self.view();
        if cutting {
            if targets.contains(&cutter) {
                return Err(Error::invalid("it cannot cut itself").at(view.label(cutter)));
            }
            targets
                .iter()
                .chain([&cutter])
                .try_for_each(|&id| view.check_solid(id))?;
        }
        let mut record = view.record(cutter)?;
        view.schemas()
            .of(&record)
            .map_err(|error| error.at(view.label(cutter)))?;
        let old = record
            .params
            .get(Schema::CUTS)
            .and_then(Value::as_array)
            .into_iter()
            .flatten();
        let mut cuts: BTreeSet<Id> = old.filter_map(|it| Id::parse(it.as_str()?)).collect();
        cuts = if cutting {
            &cuts | &targets
        } else {
            &cuts - &targets
        };
        let cuts = (!cuts.is_empty()).then(|| Vec::from_iter(cuts.iter().map(Id::to_string)));
        record.set(Schema::CUTS, cuts.into());
        self.put([(cutter, Some(record))]);
        // A feature cannot cut what it is made of.
        self.authored
            .extend((cutting && self.view().reads_shapes(cutter)).then_some(cutter));
        Ok(())
    }

    pub(super) fn insert(&mut self, entries: &[Entry]) -> Result<()> {
        let ids: Vec<Id> = entries
            .iter()
            .map(|it| it.id.unwrap_or_else(|| self.view().new_id()))
            .collect();
        let mut inserted = BTreeSet::new();
        if let Some(twice) = ids.iter().find(|&&id| !inserted.insert(id)) {
            return Err(Error::new(
                Code::BAD_COMMAND,
                format!("two elements have the id {twice}"),
            ));
        }
        // Each is put twice: first bare, so that all marks are known when references are resolved.
        let bare = |entry: &Entry| {
            let mut record = Record::new(&entry.kind, entry.version);
            record.mark.clone_from(&entry.mark);
            record
        };
        self.put(
            ids.iter()
                .zip(entries)
                .map(|(&id, entry)| (id, Some(bare(entry)))),
        );
        self.tolerate_families();
        let complete = |view: ProjectRef<'_>, (index, (&id, entry)): (usize, (&Id, &Entry))| {
            let mut record = entry.to_record();
            // Marks that collided in a merge come back as they were.
            let tolerated =
                |other: &Id| *other == id || entry.id.is_some() && inserted.contains(other);
            let mark = entry
                .mark
                .as_deref()
                .map_or(Ok(()), |it| view.check_mark(it, tolerated));
            mark.and_then(|()| view.admit(&mut record))
                .map_err(|error| {
                    let name = [Some(&entry.kind), entry.mark.as_ref()]
                        .into_iter()
                        .flatten()
                        .cloned();
                    let place = match entry.line() {
                        Some(line) => format!("line {line}"),
                        None => format!("element {}", index + 1),
                    };
                    error.at(format_args!("{place} ({})", Vec::from_iter(name).join(" ")))
                })?;
            // One with an id was exported, and comes back as it was.
            if entry.id.is_none() {
                view.prepare_generator(id, &mut record);
            }
            Ok((id, Some(record)))
        };
        // Generators go first, since others may name their members.
        for is_generator in [true, false] {
            let (view, all) = (self.view(), ids.iter().zip(entries).enumerate());
            let generators = &view.registry().generators;
            let due = all.filter(|(_, (_, it))| generators.contains_key(&*it.kind) == is_generator);
            self.put(
                due.map(|it| complete(view, it))
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        self.revise(&ids)?;
        // They bring their own connections.
        self.unsettled.before.clear();
        self.created.extend(ids);
        Ok(())
    }

    fn author(&mut self, id: Id, mut record: Record) {
        self.view().prepare_generator(id, &mut record);
        self.authored.insert(id);
        self.put([(id, Some(record))]);
    }
}

impl ProjectRef<'_> {
    /// Turns an id or mark into the id of an element that the reference may point to.
    pub(super) fn resolve(self, to: &Reference, target: &mut String) -> Result<()> {
        let id = self.find(target)?;
        if !self.may_refer_to(to, id) {
            let (label, wanted) = (self.label(id), to.noun());
            return Err(Error::invalid(format!("{label} is no {wanted}")));
        }
        *target = id.to_string();
        Ok(())
    }

    /// Puts a record from outside into its stored form. One of an unknown kind stays as it is, and
    /// an id may point to nothing.
    fn admit(self, record: &mut Record) -> Result<()> {
        record.params.retain(|_, value| !value.is_null());
        let Ok(schema) = self.schemas().of(record) else {
            return Ok(());
        };
        schema.migrate(record, schema.version())?;
        self.check_names(schema, &record.params)?;
        schema.conform(
            &mut record.params,
            &mut |to, target| match Id::parse(target) {
                Some(id) => {
                    *target = id.to_string();
                    Ok(())
                }
                None => self.resolve(to, target),
            },
        )
    }

    pub(crate) fn check_names(self, schema: &Schema, params: &Params) -> Result<()> {
        let Some(name) = params.keys().find(|name| schema.param(name).is_none()) else {
            return Ok(());
        };
        Err(Error::invalid(match self.schemas().scope(schema, name) {
            Some(Scope::TypeOnly) => {
                format!("`{name}` belongs to its type; set it there, or give it another `type`")
            }
            _ => {
                let hint = did_you_mean(name, schema.params().iter().map(|param| param.name));
                format!("it has no parameter {name:?}{hint}")
            }
        }))
    }

    fn free_mark(self, mark: &str, owner: Id) -> Result<String> {
        self.check_mark(mark, |&other| other == owner)
            .map(|()| mark.to_owned())
    }

    pub(super) fn check_mark(self, mark: &str, tolerated: impl Fn(&Id) -> bool) -> Result<()> {
        let fits = !mark.trim().is_empty() && mark.chars().count() <= LONGEST_MARK;
        if !fits || mark.contains(char::is_control) || Id::parse(mark).is_some() {
            let rule = format!("a mark is one line of 1 to {LONGEST_MARK} characters, and no UUID");
            return Err(Error::invalid(rule));
        }
        match self.marked(mark).iter().find(|other| !tolerated(other)) {
            None => Ok(()),
            Some(&other) => {
                let kind = self.kind(other).unwrap_or_default();
                let message =
                    format!("the mark {mark:?} is taken by {kind} {other}; choose another");
                Err(Error::new(Code::DUPLICATE_MARK, message))
            }
        }
    }

    fn check_solid(self, id: Id) -> Result<()> {
        match self
            .description(id)
            .map(|description| description.shape.cutting_shape())
        {
            Ok(None) => Err(Error::invalid(
                "it has no solid, so it cannot cut or be cut",
            )),
            other => other.map(drop),
        }
        .map_err(|error| error.at(self.label(id)))
    }
}
