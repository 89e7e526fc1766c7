//! Chooses the edits to time: a few elements of each kind, on a middle storey and on the top one.

use std::collections::BTreeMap;

use crate::{
    elements::{Floor, Roof},
    kernel::plan::Track,
    prelude::*,
    scene::ProjectRef,
};

/// Of each row's elements, so many are edited.
const MOST_ELEMENTS: usize = 7;
/// Of a storey's walls, so many are sorted into inner, outer and curved ones.
const MOST_WALLS: usize = 1000;
/// A storey with more elements is left out, since its plan would take longer than all the rest.
const LARGEST_STOREY: usize = 50_000;

/// A storey, and the elements to edit on it.
pub(super) struct Storey {
    /// `middle` or `top`.
    pub name: &'static str,
    pub level: Id,
    /// By what they are, such as `outer wall`.
    pub rows: BTreeMap<String, Vec<Id>>,
}

/// The middle and the highest of the levels that have walls, or else of those that have anything.
pub(super) fn storeys(project: ProjectRef<'_>) -> Vec<Storey> {
    let mut placed = BTreeMap::<Id, Vec<Id>>::new();
    let is_placed = |&id: &Id| project.get::<Body>(id).is_some() || project.space(id).is_some();
    for id in project.ids().into_iter().filter(is_placed) {
        if let Some(level) = project.level_of(id) {
            placed.entry(level).or_default().push(id);
        }
    }
    let levels = project.storeys().into_iter();
    let mut levels = Vec::from_iter(levels.filter_map(|it| placed.remove_entry(&it.id)));
    let has_walls = |it: &(Id, Vec<Id>)| it.1.iter().any(|&id| project.get::<Wall>(id).is_some());
    if levels.iter().any(has_walls) {
        levels.retain(has_walls);
    }
    let Some((top, lower)) = levels.split_last() else {
        return Vec::new();
    };
    let middle = lower.get(lower.len() / 2).map(|it| ("middle", it));
    let chosen = middle.into_iter().chain([("top", top)]);
    let storey = |(name, (level, elements)): (_, &(Id, Vec<Id>))| {
        let mut rows = rows(project, elements);
        // A roof is usually on a level of its own, above the walls that reach up to it.
        if name == "top" && project.of_kind(Roof::KIND).next().is_some() {
            let roofs = project.of_kind(Roof::KIND).take(MOST_ELEMENTS);
            rows.insert(Roof::KIND.into(), roofs.collect());
        }
        let level = *level;
        (elements.len() <= LARGEST_STOREY).then_some(Storey { name, level, rows })
    };
    chosen.filter_map(storey).collect()
}

/// Sorts a storey's elements by kind. Walls are sorted further, and the largest floor is the slab.
fn rows(project: ProjectRef<'_>, elements: &[Id]) -> BTreeMap<String, Vec<Id>> {
    let walls = elements
        .iter()
        .filter_map(|&id| Some((id, project.get::<Wall>(id)?)));
    let walls = Vec::from_iter(walls);
    let area = |&&id: &&Id| (project.bounds(id)).map_or(0.0, |it| it.size().x * it.size().y);
    let floors = elements
        .iter()
        .filter(|&&id| project.get::<Floor>(id).is_some());
    let slab = floors.max_by(|a, b| area(a).total_cmp(&area(b)));
    let others = elements.iter().filter_map(|id| match project.kind(*id)? {
        Wall::KIND => None,
        _ if Some(id) == slab => Some(("slab", *id)),
        kind => Some((kind, *id)),
    });
    let sorted_walls = (walls.iter().take(MOST_WALLS)).map(|it| (wall_row(*it, &walls), it.0));
    let mut rows = BTreeMap::<String, Vec<Id>>::new();
    for (name, id) in others.chain(sorted_walls) {
        let row = rows.entry(name.into()).or_default();
        row.extend((row.len() < MOST_ELEMENTS).then_some(id));
    }
    rows
}

/// A straight wall is an inner one if, seen from its middle, there is a wall on either side of it.
fn wall_row((id, wall): (Id, &Wall), all: &[(Id, &Wall)]) -> &'static str {
    if wall.through.is_some() {
        return "curved wall";
    }
    let across = (wall.end - wall.start).normalize_or_zero().perp();
    let meets_wall = |direction| {
        let look = Track::line(wall.start.midpoint(wall.end), direction);
        all.iter().filter(|it| it.0 != id).any(|(_, other)| {
            let line = other.bow();
            let is_on_it = |at| (0.0..=line.length()).contains(&line.along(look.at(at)));
            (look.crossings(line.track())).any(|at| at > 0.0 && is_on_it(at))
        })
    };
    match meets_wall(across) && meets_wall(-across) {
        true => "inner wall",
        false => "outer wall",
    }
}
