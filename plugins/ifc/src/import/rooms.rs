//! A room has no shape of its own. So a space stays one only if its walls give it the file's area.

use corbel_elements::{Column, ColumnType, Level, Material, Roof, RoofType, Room, Wall, WallType};
use corbel_kernel::tolerance;
use corbel_model::{Entry, Id, Result, Schema};
use corbel_scene::{Command, Contract, Space};
use rustc_hash::FxHashSet;

use super::{file::Entity, product::Omission, summary::Summary, trial};

/// The part by which a room's area may differ from its space's, which may allow for plaster.
const SLACK: f64 = 0.03;
/// The kinds on which a room's plan depends.
const BOUNDING: [&str; 9] = [
    Level::KIND,
    Material::KIND,
    WallType::KIND,
    Wall::KIND,
    ColumnType::KIND,
    Column::KIND,
    RoofType::KIND,
    Roof::KIND,
    Room::KIND,
];

/// A space that has been given a room, on trial.
pub(super) struct TrialRoom<'a> {
    pub space: Entity<'a>,
    pub room: Id,
    pub area: f64,
}

/// Takes the rooms that are not as their spaces out of `entries`, and counts both sorts.
pub(super) fn keep_enclosed(
    trial_rooms: &[TrialRoom<'_>],
    entries: &mut Vec<Entry>,
    summary: &mut Summary,
) -> Result<()> {
    if trial_rooms.is_empty() {
        return Ok(());
    }
    let bounding = entries.iter().filter(|it| BOUNDING.contains(&&*it.kind));
    let mut engine = trial::engine()?;
    (engine.project_mut()).preview(&Command::insert(bounding.map(in_plan).collect()))?;
    let project = engine.project();

    // Two rooms within the same walls would count their area twice.
    let place = |room: Id, space: &Space| {
        let bounds = space.bounds();
        let steps = [bounds.min, bounds.max].map(|it| (it.truncate() / tolerance::JOIN).round());
        (project.level_of(room), steps.map(|it| it.as_i64vec2()))
    };
    let mut left_out = FxHashSet::from_iter(trial_rooms.iter().map(|it| it.room));
    let recalled = project
        .of_kind(Room::KIND)
        .filter(|it| !left_out.contains(it));
    let mut taken =
        FxHashSet::from_iter(recalled.filter_map(|it| Some(place(it, project.space(it)?))));
    for &TrialRoom { space, room, area } in trial_rooms {
        let found = project.space(room);
        let found = found.filter(|it| (it.area / area - 1.0).abs() <= SLACK);
        if found.is_some_and(|it| taken.insert(place(room, it))) {
            left_out.remove(&room);
            summary.count(space, Room::KIND);
        } else {
            summary.omit(space, Omission::NoRoom);
        }
    }
    entries.retain(|it| it.id.is_none_or(|id| !left_out.contains(&id)));
    Ok(())
}

/// Without what takes time to build or copy, and makes no difference to a room's area.
fn in_plan(entry: &Entry) -> Entry {
    let is_needed = |name: &str| name != "clips" && !Schema::COMMON.contains(&name);
    let mut lean = entry.clone();
    lean.params.retain(|name, _| is_needed(name));
    lean
}
