//! Which rows the tree has, given what is unfolded and what is searched for.

use std::collections::BTreeSet;

use corbel_model::Id;
use corbel_scene::ProjectRef;

use super::index::Index;
use crate::wording::{self, name_of};

/// A heading, which can be unfolded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Branch {
    /// With none, it has what is on no level.
    Level(Option<Id>),
    /// By its group's place in the index.
    Kind(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Row {
    /// With how many elements are under it.
    Heading(Branch, usize),
    Element {
        group: usize,
        entry: usize,
    },
}

/// From the top level down, as in the list of levels. A search unfolds all that it finds.
pub(super) fn list(
    index: &mut Index,
    project: ProjectRef<'_>,
    unfolded: &BTreeSet<Branch>,
    search: &str,
) -> Vec<Row> {
    let search = search.to_lowercase();
    let words = Vec::from_iter(search.split_whitespace());
    let is_open = |branch| !words.is_empty() || unfolded.contains(&branch);
    let levels = project.storeys().into_iter().rev().map(|it| Some(it.id));
    let mut rows = Vec::new();
    for level in levels.chain([None]) {
        let (start, mut total) = (rows.len(), 0);
        let is_level_open = is_open(Branch::Level(level));
        for group in index.on(level) {
            let found = (is_level_open && is_open(Branch::Kind(group)))
                .then(|| matching(index, group, project, &words));
            let count = (found.as_ref()).map_or(index.groups[group].members.len(), Vec::len);
            if is_level_open && count > 0 {
                rows.push(Row::Heading(Branch::Kind(group), count));
                rows.extend(found.into_iter().flatten());
            }
            total += count;
        }
        if total > 0 {
            rows.insert(start, Row::Heading(Branch::Level(level), total));
        }
    }
    rows
}

/// The members of a group that have each word in their own names, their kind's or their level's.
fn matching(index: &mut Index, group: usize, project: ProjectRef<'_>, words: &[&str]) -> Vec<Row> {
    let members = &mut index.groups[group];
    let level = members.level.map(|it| name_of(project, it));
    let shared = format!(
        "{} {}",
        wording::title(&members.kind),
        level.unwrap_or_default()
    );
    let shared = shared.to_lowercase();
    let wanted = Vec::from_iter(words.iter().filter(|&&word| !shared.contains(word)));
    let entries = members.list(project).iter().enumerate();
    let found = entries.filter(|(_, it)| wanted.iter().all(|&&word| it.words.contains(word)));
    found
        .map(|(entry, _)| Row::Element { group, entry })
        .collect()
}
