//! Temporary dimensions: a kind's own, and those from its line to others'.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Code, Error, Id, Relationship, Result};
use corbel_scene::{Command, Dimension, Drive, Pick, ProjectRef, Snap};
use glam::{DVec2, DVec3};

use crate::{Scope, hit, snap::Line};

/// How far away a line is still worth measuring to.
const FARTHEST: f64 = 25.0;

/// What dimensions to other elements measure to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MeasureTo {
    #[default]
    Lines,
    Faces,
    FurtherLines,
}

impl MeasureTo {
    pub(crate) fn next(self) -> Self {
        match self {
            Self::Lines => Self::Faces,
            Self::Faces => Self::FurtherLines,
            Self::FurtherLines => Self::Lines,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lines => "centre lines",
            Self::Faces => "faces",
            Self::FurtherLines => "the next lines out",
        }
    }
}

/// A line with its faces.
#[derive(Clone, Copy)]
struct ThickLine(Line, [f64; 2], Id);

impl ThickLine {
    fn of(element: Id, snap: &Snap) -> Self {
        Self(Line::of(element, snap.bow()), snap.faces, element)
    }

    /// Its face on the side of a point, or its line.
    fn facing(self, point: DVec2, measure_to: MeasureTo) -> Line {
        let Self(line, [left, right], _) = self;
        let offset = if line.side(point) > 0.0 { left } else { right };
        let shift = line.direction.perp()
            * if measure_to == MeasureTo::Faces {
                offset
            } else {
                0.0
            };
        Line {
            start: line.start + shift,
            end: line.end + shift,
            ..line
        }
    }
}

struct Surroundings {
    own: ThickLine,
    others: Vec<ThickLine>,
    measure_to: MeasureTo,
}

pub(crate) fn of(
    project: ProjectRef<'_>,
    scope: &Scope,
    element: Id,
    measure_to: MeasureTo,
) -> Vec<Dimension> {
    let mut dimensions = project.dimensions(element);
    let (level, own_level) = (
        project.level_of(element),
        project.target(element, &Relationship::ON_LEVEL),
    );
    // A hosted element is measured along its host, and one with an outline has no one line.
    let ([snap], true) = (
        project.snaps(element),
        level == own_level && project.drawing(element).is_none(),
    ) else {
        return dimensions;
    };
    let own = ThickLine::of(element, snap);
    if own.0.is_arc() {
        return dimensions;
    }
    let around = hit::square(
        own.0.start.midpoint(own.0.end),
        own.0.length() / 2.0 + FARTHEST,
    );
    let counts = |&(id, it): &(Id, &Snap)| {
        // A beam is measured to other beams, but nothing else is, and nothing to furniture.
        let is_fabric =
            || !project.bounds_no_rooms(id) || project.kind(id) == project.kind(element);
        let is_fellow = it.faces != [0.0; 2] && project.level_of(id) == level && is_fabric();
        id != element && (it.label().is_some() || is_fellow) && scope.shows(project, id)
    };
    let others = hit::snaps_in(project, level, around).filter(counts);
    let others = others.map(|(id, snap)| ThickLine::of(id, snap));
    let surroundings = Surroundings {
        own,
        others: others
            .filter(|thick| !thick.0.is_point() && !thick.0.is_arc())
            .collect(),
        measure_to,
    };
    let mut add = |ends: [DVec2; 2], drive, other| {
        let [from, to] = ends.map(|it| it.extend(snap.ends[0].z));
        let mut dimension = Dimension::new(from, to, drive);
        dimension.other = other;
        dimensions.push(dimension);
    };
    let sides = if own.0.is_point() {
        DVec2::AXES
    } else {
        [1.0, -1.0].map(|it| own.0.direction.perp() * it)
    };
    for side in sides {
        let to = |side| surroundings.to_parallel(side);
        let both_ways = [to(side), to(-side).filter(|_| own.0.is_point())]
            .into_iter()
            .flatten();
        if let Some((ends, other)) =
            both_ways.min_by(|(a, _), (b, _)| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])))
        {
            add(ends, Drive::Move, Some(other));
        }
    }
    for (index, grip) in project
        .grips(element)
        .iter()
        .enumerate()
        .filter(|(_, grip)| snap.ends.contains(&grip.at))
    {
        if let Some(ends) = surroundings.to_crossing(grip.at.truncate()) {
            add(ends, Drive::Grip(index), None);
        }
    }
    dimensions
}

impl Surroundings {
    /// From the nearest line that runs alongside on one side, with that line's element.
    fn to_parallel(&self, side: DVec2) -> Option<([DVec2; 2], Id)> {
        let own = Line::axis(self.own.0.start, side.perp());
        let [own_start, own_end] = ordered([0.0, own.along(self.own.0.end)]);
        let alongside = self
            .others
            .iter()
            .filter(|thick| thick.0.meet(&own).is_none())
            .filter_map(|&thick| {
                let [start, end] =
                    ordered([thick.0.start, thick.0.end].map(|point| own.along(point)));
                let (start, end) = (start.max(own_start), end.min(own_end));
                // Off the middle, where the element's own dimensions and grips are.
                let at = own.at(start + (end - start) * 0.3);
                let (overlap, distance) = (end - start, (thick.0.foot(at) - at).dot(side));
                let faces_it = overlap > tolerance::JOIN || overlap >= 0.0 && self.own.0.is_point();
                (faces_it && distance > tolerance::JOIN).then_some((distance, (thick, at)))
            });
        let (thick, at) = self.choose(alongside)?;
        let from = thick.facing(at, self.measure_to).foot(at);
        let to = if self.own.0.is_point() {
            at
        } else {
            self.own.facing(from, self.measure_to).foot(at)
        };
        Some(([from, to], thick.2))
    }

    /// From the nearest line that crosses the element's own, or its extension, to one of its ends.
    fn to_crossing(&self, end: DVec2) -> Option<[DVec2; 2]> {
        let own = self.own.0;
        let crossings = self.others.iter().filter_map(|&thick| {
            let at = own
                .meet(&thick.0)
                .filter(|&at| thick.0.spans(at) && own.nearer_end(at) == end)?;
            Some((at.distance(end), thick))
        });
        let crossings: Vec<_> = crossings.collect();
        // An end that is joined, at a line or a face, is where it should be.
        let is_joined = |&(distance, ThickLine(line, [left, right], _)): &(f64, ThickLine)| {
            let body = right - tolerance::JOIN..=left + tolerance::JOIN;
            distance <= tolerance::JOIN || body.contains(&line.side(end))
        };
        let is_free = !crossings.iter().any(is_joined);
        let thick = self.choose(crossings.into_iter().filter(|_| is_free))?;
        Some([own.meet(&thick.facing(end, self.measure_to))?, end])
    }

    fn choose<T>(&self, candidates: impl Iterator<Item = (f64, T)>) -> Option<T> {
        let mut candidates: Vec<_> = candidates
            .filter(|(distance, _)| *distance <= FARTHEST)
            .collect();
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        candidates.dedup_by(|a, b| a.0 - b.0 < tolerance::JOIN);
        let wanted = if self.measure_to == MeasureTo::FurtherLines {
            2
        } else {
            1
        };
        candidates
            .into_iter()
            .take(wanted)
            .next_back()
            .map(|(_, chosen)| chosen)
    }
}

fn ordered([a, b]: [f64; 2]) -> [f64; 2] {
    [a.min(b), a.max(b)]
}

/// The command that gives a dimension a new length.
pub(crate) fn drive(
    project: ProjectRef<'_>,
    element: Id,
    dimension: Dimension,
    length: f64,
) -> Result<Command> {
    match dimension.drive {
        Drive::Param(name) => Ok(Command::set(element).with(name, length)),
        Drive::Grip(index) => drive_grip(project, element, index, dimension, length),
        _ => {
            let by = direction_of(dimension)? * (length - dimension.length());
            Ok(Command::move_by([element], by.truncate()))
        }
    }
}

fn direction_of(dimension: Dimension) -> Result<DVec3> {
    (dimension.to - dimension.from)
        .try_normalize()
        .ok_or_else(|| {
            Error::invalid(
                "a dimension of no length has no direction; drag the element a little first",
            )
        })
}

fn drive_grip(
    project: ProjectRef<'_>,
    element: Id,
    index: usize,
    dimension: Dimension,
    length: f64,
) -> Result<Command> {
    let grip = (project.grips(element).get(index)).map_or(dimension.to, |grip| grip.at);
    let is_hosted = project.target(element, &Relationship::HOSTED_BY).is_some();
    let direction = match direction_of(dimension) {
        // An opening that touches a wall or another opening can only go toward its own middle.
        Err(_) if is_hosted => (grip - dimension.to).with_z(0.0).normalize_or_zero(),
        direction => direction?,
    };
    let dragged_by = |growth: f64| {
        let to = match dimension.arc() {
            Some(arc) => (arc.track().at(arc.along(grip.truncate()) + growth)).extend(grip.z),
            None => grip + direction * growth,
        };
        let to = plan::rounded(to.truncate()).extend(to.z);
        project.drag(element, index, Pick::new(to, None))
    };
    let growth = length - dimension.length();
    let command = dragged_by(growth);
    // A drag stops at the end of the host, where going a little less far makes no difference.
    let is_stopped = || command == dragged_by(growth - tolerance::JOIN.copysign(growth));
    match is_hosted && growth.abs() > tolerance::JOIN && is_stopped() {
        true => Err(Error::new(
            Code::DOES_NOT_FIT,
            "that would take it past the end of its wall; type another length",
        )),
        false => Ok(command),
    }
}
