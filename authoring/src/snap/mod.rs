//! Turns where the pointer is into the point that the user means.

mod candidates;
mod faces;
mod line;
mod outline;
mod query;
mod settings;
mod solid;

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use candidates::SnapSearch;
use corbel_kernel::{plan, tolerance};
use corbel_model::Id;
use corbel_scene::{Pick, PlanSnap, ProjectRef};
use glam::DVec3;
pub(crate) use line::Line;
use outline::Outline;
use query::REACH;
pub(crate) use query::SnapQuery;
pub use settings::{SnapKind, SnapSettings};
pub(crate) use solid::on_edges;

use crate::hit;

/// Lines within this many reaches offer their extensions without having been touched.
const EXTENSION_REACHES: f64 = 8.0;
/// A line that was snapped to offers its extension for this long, however far away.
const STICKY_FOR: Duration = Duration::from_secs(3);
/// Seen from afar, more lines than this are only noise.
const MOST_LINES: usize = 64;

/// Where the pointer snapped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapped {
    /// The point, and the element that it is on.
    pub pick: Pick,
    /// What it snapped to, if anything.
    pub kind: Option<SnapKind>,
    /// The points from which to draw a dashed guide to it.
    pub guides: Vec<DVec3>,
}

impl Snapped {
    /// One with no guides.
    pub(crate) fn plain(pick: Pick, kind: SnapKind) -> Self {
        Self {
            pick,
            kind: Some(kind),
            guides: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Snapper {
    /// The elements that gave the last point. Their time starts when the pointer moves on.
    held: Vec<Id>,
    /// When each element was last in use.
    sticky: BTreeMap<Id, Duration>,
}

impl Snapper {
    pub(crate) fn snap(
        &mut self,
        project: ProjectRef<'_>,
        query: &SnapQuery<'_>,
    ) -> Option<Snapped> {
        let pointer = query
            .camera
            .ray(query.pixel)
            .at_elevation(query.elevation)?;
        self.sticky
            .extend(self.held.drain(..).map(|element| (element, query.now)));
        self.sticky
            .retain(|_, used| query.now.saturating_sub(*used) <= STICKY_FOR);
        let levels = query.scope.snap_group(project);
        let search = SnapSearch {
            query,
            projector: query.camera.projector(),
            pointer: pointer.truncate(),
            lines: self.lines(project, query, &levels, pointer),
        };
        let found = search.best();
        let centre = match found.kind {
            Some(SnapKind::Angle) => found.point,
            _ => search.pointer,
        };
        let found = search.or_outline(found, || {
            // Seen at a slant, a pixel covers more of the work plane than its scale says.
            let slant = query.camera.ray(query.pixel).direction.z.abs().max(0.25);
            let radius = query.camera.scale_at(pointer) * REACH / slant;
            Outline::within(project, query, &levels, hit::square(centre, radius))
        });
        self.held
            .extend(found.lines.iter().filter_map(|line| line.element));
        let is_extended = |line: &&Line| line.element.is_none() || !line.spans(found.point);
        let guides = found
            .lines
            .iter()
            .filter(is_extended)
            .map(|line| line.nearer_end(found.point));
        let on = found
            .lines
            .iter()
            .find(|line| line.element.is_some() && line.spans(found.point));
        // An end is taken exactly as it is stored.
        let point = if found.kind == Some(SnapKind::Endpoint) {
            found.point
        } else {
            plan::rounded(found.point)
        };
        Some(Snapped {
            pick: Pick::new(
                point.extend(query.elevation),
                on.and_then(|line| line.element),
            ),
            kind: found.kind,
            guides: guides.map(|from| from.extend(query.elevation)).collect(),
        })
    }

    /// The lines near the pointer or the anchor and the sticky ones: those on the active level first.
    fn lines(
        &self,
        project: ProjectRef<'_>,
        query: &SnapQuery<'_>,
        group: &BTreeSet<Id>,
        pointer: DVec3,
    ) -> Vec<Line> {
        let active = query.scope.active(project);
        let radius = query.camera.scale_at(pointer) * REACH * EXTENSION_REACHES;
        let is_shown = |(_, it): &(_, PlanSnap)| query.scope.shows(project, it.element);
        let near = |centre, radius| {
            let levels = group.iter().copied().map(Some).chain([None]);
            (project.snaps_near(levels, hit::square(centre, radius))).filter(is_shown)
        };
        let mut snaps = innermost(radius, |radius| near(pointer.truncate(), radius));
        snaps.extend((query.anchor.into_iter()).flat_map(|anchor| near(anchor, tolerance::JOIN)));
        let sticky = self.sticky.keys().flat_map(|&id| project.plan_snaps(id));
        let sticky = sticky.filter(|(level, _)| level.is_none_or(|it| group.contains(&it)));
        snaps.extend(sticky.filter(is_shown));
        snaps.sort_unstable_by_key(|(_, it)| (it.element, it.index));
        snaps.dedup();
        let rated = |(level, snap): (Option<Id>, PlanSnap)| {
            let line = Line::of(snap.element, snap.bow);
            let nearest = line.at(line.along(pointer.truncate()).clamp(0.0, line.length()));
            let distance = match self.sticky.contains_key(&snap.element) {
                true => 0.0,
                false => nearest.distance(pointer.truncate()),
            };
            let is_projected = level != active.map(|it| it.id);
            // A wall's end is worth more than a floor's corner at the same place.
            (distance, (is_projected, !snap.has_faces), line)
        };
        let mut lines = Vec::from_iter(snaps.into_iter().map(rated));
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        lines.truncate(MOST_LINES);
        lines.sort_by_key(|&(_, worth, _)| worth);
        lines.into_iter().map(|(.., line)| line).collect()
    }
}

/// All that is `within` a radius. If that is far more than is of use, all within a smaller one and
/// some of what lies beyond it, so that a view of a whole city costs little more than one of a room.
fn innermost<T, I>(radius: f64, within: impl Fn(f64) -> I) -> Vec<T>
where
    I: Iterator<Item = T>,
{
    const MOST: usize = 8 * MOST_LINES;
    const HALVINGS: i32 = 24;
    let mut outer = Vec::new();
    for halvings in 0..=HALVINGS {
        let mut inner = Vec::from_iter(within(radius * 0.5_f64.powi(halvings)).take(MOST));
        if inner.len() < MOST {
            inner.append(&mut outer);
            return inner;
        }
        outer = inner;
    }
    outer
}
