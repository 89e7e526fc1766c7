//! Turns where the pointer is into the point that the user means.

mod candidates;
mod line;

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use candidates::Search;
use corbel_kernel::{plan, tolerance};
use corbel_model::Id;
use corbel_scene::{Pick, PlanSnap, ProjectRef};
use glam::{DVec2, DVec3};
pub(crate) use line::Line;

use crate::{Camera, Scope, Units, hit};

/// How many pixels from the pointer a snap is felt: 0.3 m with 20 m in view.
const REACH: f64 = 13.0;
/// Lines within this many reaches offer their extensions without having been touched.
const EXTENSION_REACHES: f64 = 8.0;
/// A line that was snapped to offers its extension for this long, however far away.
const STICKY_FOR: Duration = Duration::from_secs(3);
/// Seen from afar, more lines than this are only noise.
const MOST_LINES: usize = 64;

/// The kinds of snap, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SnapKind {
    /// A multiple of 15 degrees from the last point, while Shift is held.
    Angle,
    /// The end of a line, or an element's own point.
    Endpoint,
    /// The middle of a line.
    Midpoint,
    /// Where a line is square to the way from the last point.
    Perpendicular,
    /// Anywhere on a line.
    Body,
    /// Where two extensions or guides cross.
    Intersection,
    /// On a line's extension, or on a guide through the last point.
    Extension,
    /// A multiple of the grid step.
    Grid,
}

impl SnapKind {
    /// All of them, strongest first.
    pub const ALL: &[Self] = &[
        Self::Angle,
        Self::Endpoint,
        Self::Midpoint,
        Self::Perpendicular,
        Self::Body,
        Self::Intersection,
        Self::Extension,
        Self::Grid,
    ];

    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Angle => "15° steps",
            Self::Endpoint => "Endpoint",
            Self::Midpoint => "Midpoint",
            Self::Perpendicular => "Perpendicular",
            Self::Body => "On line",
            Self::Intersection => "Intersection",
            Self::Extension => "Extension",
            Self::Grid => "Grid",
        }
    }
}

/// Which snaps are in use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SnapSettings {
    /// Those that are switched off.
    pub off: BTreeSet<SnapKind>,
    /// In metres.
    pub grid_step: f64,
}

impl Default for SnapSettings {
    fn default() -> Self {
        Self {
            off: BTreeSet::new(),
            grid_step: Units::Metric.grid_step(),
        }
    }
}

impl SnapSettings {
    /// A distance in whole grid steps, if the grid is on.
    pub(crate) fn round(&self, distance: f64) -> f64 {
        match self.off.contains(&SnapKind::Grid) || self.grid_step <= 0.0 {
            true => distance,
            false => (distance / self.grid_step).round() * self.grid_step,
        }
    }
}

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

/// What there is to know about the pointer.
pub(crate) struct Query<'a> {
    pub camera: &'a Camera,
    pub scope: &'a Scope,
    pub settings: &'a SnapSettings,
    pub pixel: DVec2,
    pub elevation: f64,
    /// The last point, if there is one.
    pub anchor: Option<DVec2>,
    pub shift: bool,
    pub now: Duration,
    /// The elements being reshaped, which offer only their extensions.
    pub reshaped: &'a [Id],
}

#[derive(Default)]
pub(crate) struct Snapper {
    /// The elements that gave the last point. Their time starts when the pointer moves on.
    held: Vec<Id>,
    /// When each element was last in use.
    sticky: BTreeMap<Id, Duration>,
}

impl Snapper {
    pub(crate) fn snap(&mut self, project: ProjectRef<'_>, query: &Query<'_>) -> Option<Snapped> {
        let pointer = query
            .camera
            .ray(query.pixel)
            .at_elevation(query.elevation)?;
        self.sticky
            .extend(self.held.drain(..).map(|element| (element, query.now)));
        self.sticky
            .retain(|_, used| query.now.saturating_sub(*used) <= STICKY_FOR);
        let search = Search {
            query,
            pointer: pointer.truncate(),
            lines: self.lines(project, query, pointer),
        };
        let found = search.best();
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
    fn lines(&self, project: ProjectRef<'_>, query: &Query<'_>, pointer: DVec3) -> Vec<Line> {
        let (group, active) = (query.scope.snap_group(project), query.scope.active(project));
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
fn innermost<T, Found>(radius: f64, within: impl Fn(f64) -> Found) -> Vec<T>
where
    Found: Iterator<Item = T>,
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
