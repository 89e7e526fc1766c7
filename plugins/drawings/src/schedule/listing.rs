//! Which elements a schedule lists, and keeping its table current.

use std::collections::BTreeSet;

use corbel_model::{Id, Relationship, Result, Schemas};
use corbel_scene::{Body, Bookmark, ProjectRef};

use super::{Schedule, Table};

/// Whatever has one of these IFC classes is listed, be it standard, imported or a plugin's.
const CLASSES: [(&str, &str); 3] = [
    ("door", "IfcDoor"),
    ("window", "IfcWindow"),
    ("room", "IfcSpace"),
];

/// What a schedule is of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    /// The elements of a kind, and of an IFC class.
    Elements(&'static str, Option<&'static str>),
    Materials,
}

impl Subject {
    /// Reads a word in the singular or the plural.
    pub(super) fn of(word: &str, schemas: &Schemas) -> Result<Self> {
        let read = |word: &str| {
            let class = CLASSES.iter().find(|it| it.0 == word);
            match (class, schemas.get(word)) {
                _ if word == "material" => Some(Self::Materials),
                (Some(&(kind, class)), _) => Some(Self::Elements(kind, Some(class))),
                (None, schema) => Some(Self::Elements(schema?.kind(), None)),
            }
        };
        let subject = read(word).or_else(|| read(word.strip_suffix('s')?));
        subject.ok_or_else(|| super::unknown(word, schemas))
    }

    fn includes(self, project: ProjectRef<'_>, id: Id) -> bool {
        !project.is_consumed(id) && self.is_about(project, id)
    }

    /// Whether an element is of its sort, even if a feature is listed in that one's place.
    fn is_about(self, project: ProjectRef<'_>, id: Id) -> bool {
        let kinds = || [id, project.stands_for(id)].map(|it| project.kind(it));
        match self {
            Self::Materials => project.get::<Body>(id).is_some(),
            Self::Elements(kind, _) if kinds().contains(&Some(kind)) => true,
            Self::Elements(_, class) => class.is_some_and(|it| is_of_class(project, id, it)),
        }
    }

    /// Its elements, on one level or on all.
    pub(super) fn members(self, project: ProjectRef<'_>, level: Option<Id>) -> Vec<Id> {
        let mut members = Vec::new();
        for (kind, ids) in project.kinds() {
            let mut ids = ids.peekable();
            let is_feature = (project.schemas().get(kind))
                .is_some_and(|it| it.holder_of(&Relationship::CONSUMES).is_some());
            // A kind that is placed by hand has one class, which spares asking every wall.
            let is_uniform = self != Self::Materials
                && !is_feature
                && project.tools().iter().any(|it| it.0 == kind);
            if !is_uniform || ids.peek().is_some_and(|&id| self.is_about(project, id)) {
                members.extend(ids.filter(|&id| self.includes(project, id)));
            }
        }
        members.retain(|&id| level.is_none() || project.level_of(id) == level);
        members
    }
}

fn is_of_class(project: ProjectRef<'_>, id: Id, class: &str) -> bool {
    let own = crate::class::of(project, id);
    own.is_some_and(|own| own.strip_suffix("StandardCase").unwrap_or(&own) == class)
}

/// A schedule's table, which is made again only after an edit to something that it shows.
#[derive(Default)]
pub struct Listing {
    made: Option<(Schedule, Bookmark)>,
    table: Table,
    /// The elements in its rows, and those whose names are in its cells.
    shown: BTreeSet<Id>,
}

impl Listing {
    /// Brings it up to date, and says whether that took making it again.
    pub fn update(&mut self, project: ProjectRef<'_>, schedule: &Schedule) -> Result<bool> {
        let subject = Subject::of(&schedule.of, project.schemas());
        let subject = subject.inspect_err(|_| *self = Self::default())?;
        let matters = |&id: &Id| self.shown.contains(&id) || subject.includes(project, id);
        if let Some((made, moment)) = &mut self.made
            && made == schedule
            && (project.touched_since(*moment)).is_some_and(|it| !it.iter().any(matters))
        {
            *moment = project.bookmark();
            return Ok(false);
        }
        self.table = Table::new(project, schedule)?;
        let listed = self
            .table
            .rows
            .iter()
            .flat_map(|it| it.elements.iter().copied());
        self.shown = listed.flat_map(|id| named_with(project, id)).collect();
        self.made = Some((schedule.clone(), project.bookmark()));
        Ok(true)
    }

    /// The table as it was last made.
    pub fn table(&self) -> &Table {
        &self.table
    }
}

/// An element, the one that it stands for, its type, its level and its materials.
fn named_with(project: ProjectRef<'_>, id: Id) -> impl Iterator<Item = Id> {
    let pieces = project
        .get::<Body>(id)
        .into_iter()
        .flat_map(|it| &it.pieces);
    let others = [
        Some(id),
        Some(project.stands_for(id)),
        project.type_of(id),
        project.level_of(id),
    ];
    others
        .into_iter()
        .chain(pieces.map(|it| it.material))
        .flatten()
}
