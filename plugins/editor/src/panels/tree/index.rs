//! The elements by storey and kind. It is kept up to date by what each edit touches, and a group's
//! names are worked out only when it is unfolded or searched.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use corbel_model::{Id, Relationship};
use corbel_scene::{Bookmark, ProjectRef};

use crate::panels::caption::Caption;

/// The elements of one kind on one level.
pub(super) struct Group {
    pub level: Option<Id>,
    pub kind: String,
    pub members: BTreeSet<Id>,
    /// The members in order, unless one has changed since they were asked for.
    entries: Option<Vec<Entry>>,
}

pub(super) struct Entry {
    pub id: Id,
    /// Its own name, or else its type's, or else its kind's.
    pub name: String,
    /// Its type's name, unless that is its `name`.
    pub detail: Option<String>,
    /// All that a search finds it by, in lower case.
    pub words: String,
}

#[derive(Default)]
pub(super) struct Index {
    /// A group keeps its place here, even when it is empty.
    pub groups: Vec<Group>,
    by_level: BTreeMap<Option<Id>, BTreeMap<String, usize>>,
    by_element: HashMap<Id, usize>,
    bookmark: Option<Bookmark>,
    /// The revision that it has caught up with. Previews do not change that, so they cost nothing.
    revision: Option<u64>,
}

impl Index {
    /// Takes in changes, but for the elements of a preview. Returns whether there may have been any.
    pub(super) fn update(&mut self, project: ProjectRef<'_>, previewed: &[Id]) -> bool {
        if self.revision == Some(project.revision()) {
            return false;
        }
        self.revision = (project.backlog() == 0).then(|| project.revision());
        let since = self.bookmark.replace(project.bookmark());
        let touched = since
            .and_then(|it| project.touched_since(it))
            .unwrap_or_else(|| {
                self.by_element.clear();
                self.groups.iter_mut().for_each(Group::clear);
                project.ids()
            });
        let elsewhere = listed_elsewhere(project);
        for id in touched {
            self.remove(id);
            let is_listed = |kind: &&str| !elsewhere.contains(kind) && !previewed.contains(&id);
            if let Some(kind) = project.kind(id).filter(is_listed) {
                let level = project.level_of(id).filter(|&it| project.contains(it));
                self.insert(id, level, kind);
            }
        }
        true
    }

    /// The places of a level's groups, by kind.
    pub(super) fn on(&self, level: Option<Id>) -> Vec<usize> {
        let kinds = self.by_level.get(&level).into_iter();
        kinds.flat_map(|it| it.values().copied()).collect()
    }

    pub(super) fn group_of(&self, element: Id) -> Option<usize> {
        self.by_element.get(&element).copied()
    }

    fn remove(&mut self, id: Id) {
        if let Some(group) = self.by_element.remove(&id).map(|it| &mut self.groups[it]) {
            group.members.remove(&id);
            group.entries = None;
        }
    }

    fn insert(&mut self, id: Id, level: Option<Id>, kind: &str) {
        let kinds = self.by_level.entry(level).or_default();
        let place = kinds.get(kind).copied().unwrap_or_else(|| {
            kinds.insert(kind.into(), self.groups.len());
            self.groups.push(Group {
                level,
                kind: kind.into(),
                members: BTreeSet::new(),
                entries: None,
            });
            self.groups.len() - 1
        });
        self.groups[place].members.insert(id);
        self.groups[place].entries = None;
        self.by_element.insert(id, place);
    }
}

impl Group {
    /// Its members by name, which are worked out if need be.
    pub(super) fn list(&mut self, project: ProjectRef<'_>) -> &[Entry] {
        self.entries.get_or_insert_with(|| {
            let mut entries = Vec::from_iter(self.members.iter().map(|&id| Entry::of(project, id)));
            entries.sort_by_cached_key(|it| in_counting_order(&it.name));
            entries
        })
    }

    /// Its members as they were last [listed](Self::list).
    pub(super) fn entries(&self) -> &[Entry] {
        self.entries.as_deref().unwrap_or_default()
    }

    fn clear(&mut self) {
        (self.members, self.entries) = Default::default();
    }
}

impl Entry {
    fn of(project: ProjectRef<'_>, id: Id) -> Self {
        let Caption {
            kind,
            own,
            type_name,
        } = Caption::of(project, id);
        let mut names = own.into_iter().chain(type_name);
        let (name, detail) = (names.next().unwrap_or(kind), names.next());
        let identity = project.get::<corbel_scene::Identity>(id);
        let stored = identity.map_or([None; 2], |it| [it.mark.as_deref(), it.name.as_deref()]);
        let known_by = stored.into_iter().chain([Some(&*name), detail.as_deref()]);
        let words = Vec::from_iter(known_by.flatten()).join(" ");
        Self {
            id,
            words: words.to_lowercase(),
            name,
            detail,
        }
    }
}

/// Types, materials and levels have lists of their own.
fn listed_elsewhere(project: ProjectRef<'_>) -> BTreeSet<&'static str> {
    let roles = [
        Relationship::INSTANCE_OF,
        Relationship::USES_MATERIAL,
        Relationship::ON_LEVEL,
    ];
    (roles.iter().flat_map(|it| project.kinds_targeted_by(it))).collect()
}

/// A key by which D2 comes before D10.
fn in_counting_order(name: &str) -> String {
    let letters = Vec::from_iter(name.to_lowercase().chars());
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = runs.map(
        |run| match (run[0].is_ascii_digit(), String::from_iter(run)) {
            (true, digits) => format!("{digits:0>12}"),
            (false, letters) => letters,
        },
    );
    padded.collect()
}
