//! Fits a file's elements to those that a project has from an earlier revision of it.

use std::collections::BTreeSet;

use corbel_elements::{ImportedShape, ProjectInfo};
use corbel_model::{Entry, Id, Record, Relationship, Schema};
use corbel_scene::{Command, Contract, ProjectRef};

use super::{entries::ids_in, summary::Summary};

/// The one command that puts the entries into the project.
pub(super) fn command(
    project: ProjectRef<'_>,
    mut entries: Vec<Entry>,
    summary: &mut Summary,
) -> Command {
    keep_one_project(project, &mut entries);
    let incoming = BTreeSet::from_iter(entries.iter().filter_map(|it| it.id));
    let mut replaced = Vec::new();
    for entry in &mut entries {
        if let Some((id, old)) = entry.id.and_then(|id| Some((id, project.record(id).ok()?))) {
            summary.updated += usize::from(project.level_of(id).is_some());
            replaced.push((id, references(project, &old)));
            carry_over(project, old, entry);
        }
    }

    let is_absent = |id: &Id| {
        let is_imported = |record: Record| record.params.contains_key(Schema::SOURCE);
        !incoming.contains(id) && project.record(*id).is_ok_and(is_imported)
    };
    let holders = |wanted: Relationship| {
        let all = replaced.iter().flat_map(|(id, _)| project.holders(*id));
        let held = all
            .filter(move |(_, how)| **how == wanted)
            .map(|(holder, _)| holder);
        BTreeSet::from_iter(held.filter(is_absent))
    };
    // A wall's holes are part of its shape, which the file says in full.
    let mut deleted = holders(Relationship::HOSTED_BY);
    (summary.closed, summary.absent) = (deleted.len(), holders(Relationship::ON_LEVEL).len());

    let uses = |id: Id| {
        project
            .record(id)
            .map(|it| references(project, &it))
            .unwrap_or_default()
    };
    let mut released = Vec::from_iter(deleted.iter().flat_map(|&id| uses(id)));
    released.extend(
        replaced
            .into_iter()
            .flat_map(|(_, targets)| targets)
            .collect::<BTreeSet<_>>(),
    );
    let accessories = accessory_kinds(project);
    while let Some(id) = released.pop() {
        let is_accessory = project.kind(id).is_some_and(|it| accessories.contains(it));
        let is_leaving = |(it, _): (Id, _)| incoming.contains(&it) || deleted.contains(&it);
        if is_accessory
            && !incoming.contains(&id)
            && project.holders(id).all(is_leaving)
            && was_made_by_import(project, id)
            && deleted.insert(id)
        {
            released.extend(uses(id));
        }
    }
    let insert = Command::insert(entries);
    match deleted.is_empty() {
        true => insert,
        false => Command::batch([insert, Command::delete(deleted)]),
    }
}

/// The kinds that only serve others, and that a revision may leave with nothing to serve: types,
/// materials and the file's own shapes.
fn accessory_kinds(project: ProjectRef<'_>) -> BTreeSet<&'static str> {
    let mut kinds = project.kinds_targeted_by(&Relationship::INSTANCE_OF);
    kinds.extend(project.kinds_targeted_by(&Relationship::USES_MATERIAL));
    kinds.insert(ImportedShape::KIND);
    kinds
}

/// What a person made or was given as a library stays, used or not.
fn was_made_by_import(project: ProjectRef<'_>, id: Id) -> bool {
    super::ids::is_derived(id)
        || project
            .record(id)
            .is_ok_and(|it| it.params.contains_key(Schema::SOURCE))
}

/// The elements that a record refers to.
fn references(project: ProjectRef<'_>, record: &Record) -> Vec<Id> {
    let params = record
        .params
        .iter()
        .filter(|(name, _)| !Schema::COMMON.contains(&name.as_str()));
    let mut found = ids_in(params.map(|(_, value)| value));
    found.retain(|&it| project.contains(it));
    found
}

/// Keeps what was given to an element in Corbel, and that the file does not speak of.
fn carry_over(project: ProjectRef<'_>, mut old: Record, entry: &mut Entry) {
    entry.mark = entry.mark.take().or(old.mark.take());
    if let Some(cuts) = old.params.remove(Schema::CUTS) {
        entry.params.entry(Schema::CUTS.into()).or_insert(cuts);
    }
    let schema = project.schemas().of(&old).ok();
    if let Some(param) = schema.and_then(|it| it.param(Schema::PROPERTIES))
        && let Some(earlier) = old.params.get(Schema::PROPERTIES)
    {
        let new = entry.params.remove(Schema::PROPERTIES);
        let all = new.map_or_else(|| earlier.clone(), |it| param.updated(Some(earlier), it));
        entry.params.insert(Schema::PROPERTIES.into(), all);
    }
}

/// A project that has its own `project` element keeps that, and takes only the data that it lacks.
fn keep_one_project(project: ProjectRef<'_>, entries: &mut [Entry]) {
    let Some(entry) = entries.iter_mut().find(|it| it.kind == ProjectInfo::KIND) else {
        return;
    };
    if !entry.id.is_some_and(|it| project.contains(it))
        && let Some(own) = project.of_kind(ProjectInfo::KIND).next()
        && let Ok(mut record) = project.record(own)
    {
        for name in ["true_north", "map_conversion"] {
            if let Some(value) = entry.params.remove(name) {
                record.params.entry(name.into()).or_insert(value);
            }
        }
        *entry = Entry::new(own, record);
    }
}
