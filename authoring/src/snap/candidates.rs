//! The points that each kind of snap offers.

use corbel_kernel::tolerance;
use glam::DVec2;

use super::{
    line::Line,
    query::{REACH, SnapQuery},
    settings::SnapKind,
};
use crate::camera::Projector;

const ANGLE_STEP_DEG: f64 = 15.0;

pub(super) struct SnapSearch<'a> {
    pub query: &'a SnapQuery<'a>,
    pub projector: Projector,
    pub pointer: DVec2,
    /// Of two that offer the same point, the earlier wins.
    pub lines: Vec<Line>,
}

pub(super) struct BestSnap {
    pub point: DVec2,
    pub kind: Option<SnapKind>,
    /// Those that gave the point.
    pub lines: Vec<Line>,
}

impl BestSnap {
    pub(super) fn new(kind: SnapKind, (point, lines): Candidate) -> Self {
        let kind = Some(kind);
        Self { point, kind, lines }
    }

    /// Whether it is one particular point of a line.
    pub(super) fn is_point(&self) -> bool {
        matches!(self.kind, Some(SnapKind::Endpoint | SnapKind::Midpoint))
    }
}

type Candidate = (DVec2, Vec<Line>);

impl SnapSearch<'_> {
    /// The strongest snap to elements' own lines, to guides or to the grid.
    pub(super) fn best(&self) -> BestSnap {
        let is_typed = |kind| kind == SnapKind::Angle && self.query.direction.is_some();
        let mut on = (SnapKind::ALL.iter().copied())
            .filter(|&it| self.query.settings.is_on(it) || is_typed(it));
        let found = on.find_map(|kind| Some(BestSnap::new(kind, self.offer(kind)?)));
        found.unwrap_or(BestSnap {
            point: self.pointer,
            kind: None,
            lines: Vec::new(),
        })
    }

    fn offer(&self, kind: SnapKind) -> Option<Candidate> {
        let (pointer, round) = (self.pointer, |distance| self.query.settings.round(distance));
        match kind {
            SnapKind::Angle => self.on_angle(),
            SnapKind::Endpoint => self.nearest(pointer, self.ends()),
            SnapKind::Midpoint => {
                self.nearest(pointer, self.bodies().map(|it| (it.middle(), vec![it])))
            }
            SnapKind::Perpendicular => self.perpendicular(self.bodies()),
            SnapKind::Body => {
                let (foot, mut lines) = self.nearest(
                    pointer,
                    self.feet(self.bodies().filter(|it| it.spans(pointer))),
                )?;
                let line = lines.pop()?;
                let crossings = self.crossings(line, self.bodies().chain(self.guides()));
                let along = round(line.along(foot)).clamp(0.0, line.length());
                let is_on = |(at, lines): &Candidate| {
                    line.spans(*at) && (!lines[1].is_arc() || lines[1].spans(*at))
                };
                self.nearest(foot, crossings.filter(is_on))
                    .or(Some((line.at(along), vec![line])))
            }
            SnapKind::Intersection => {
                let guides: Vec<Line> = self
                    .guides()
                    .filter(|it| self.reaches(pointer, it.foot(pointer)))
                    .collect();
                let crossings = guides
                    .iter()
                    .flat_map(|&guide| self.crossings(guide, guides.iter().copied()));
                self.nearest(pointer, crossings)
            }
            SnapKind::Extension => {
                let (foot, lines) = self.nearest(pointer, self.feet(self.guides()))?;
                // The length being drawn should be round, if it runs along this guide.
                let line = *lines.first()?;
                let anchor = self
                    .query
                    .anchor
                    .filter(|&it| line.side(it).abs() < tolerance::JOIN);
                let from = line.along(anchor.unwrap_or(line.nearer_end(foot)));
                Some((line.at(from + round(line.along(foot) - from)), lines))
            }
            SnapKind::Grid => Some((pointer.map(round), Vec::new())),
            // These compete by nearness, in `or_outline`.
            SnapKind::Corner | SnapKind::Face => None,
        }
    }

    /// The foot of the square from the anchor to one of these.
    pub(super) fn perpendicular(&self, lines: impl Iterator<Item = Line>) -> Option<Candidate> {
        let anchor = self.query.anchor?;
        let apart = lines.filter(|it| it.side(anchor).abs() > tolerance::JOIN && it.spans(anchor));
        let square = |it: Line| Line::axis(anchor, it.direction_by(anchor).perp());
        self.nearest(
            self.pointer,
            apart.map(|it| (it.foot(anchor), vec![it, square(it)])),
        )
    }

    /// The point stays on the ray, and stops level with an end or on a line if one is near.
    fn on_angle(&self) -> Option<Candidate> {
        let is_held = self.query.shift || self.query.direction.is_some();
        let anchor = self.query.anchor.filter(|_| is_held)?;
        let steps = ((self.pointer - anchor).to_angle().to_degrees() / ANGLE_STEP_DEG).round();
        let stepped = DVec2::from_angle((steps * ANGLE_STEP_DEG).to_radians());
        let ray = Line::axis(anchor, self.query.direction.unwrap_or(stepped));
        let foot = ray.foot(self.pointer);
        let ends = self.ends().filter(|(end, _)| self.reaches(foot, *end));
        let ends = ends.map(|(end, lines)| (ray.foot(end), [lines, vec![ray]].concat()));
        let crossings = self
            .crossings(ray, self.bodies())
            .filter(|(at, lines)| lines[1].spans(*at));
        let stop = self
            .nearest(foot, ends)
            .or_else(|| self.nearest(foot, crossings));
        stop.or(Some((
            ray.at(self.query.settings.round(ray.along(foot))),
            vec![ray],
        )))
    }

    fn solid(&self) -> impl Iterator<Item = Line> {
        let is_reshaped = |line: &Line| {
            line.element
                .is_some_and(|it| self.query.reshaped.contains(&it))
        };
        self.lines
            .iter()
            .copied()
            .filter(move |line| !is_reshaped(line))
    }

    fn bodies(&self) -> impl Iterator<Item = Line> {
        self.solid().filter(|line| !line.is_point())
    }

    fn ends(&self) -> impl Iterator<Item = Candidate> {
        self.solid().flat_map(|line| {
            let points = [line.start, line.end].into_iter().chain(line.centre());
            points.map(move |point| (point, vec![line]))
        })
    }

    /// Through the anchor: the model's axes, and the squares to lines that it lies on. Then lines'
    /// extensions, the squares at their ends, and the tangents at arcs' ends.
    pub(super) fn guides(&self) -> impl Iterator<Item = Line> {
        let lines = self.lines.iter().filter(|line| !line.is_point());
        let at_anchor = self.query.anchor.into_iter().flat_map({
            let lines = lines.clone();
            move |anchor| {
                let under = lines
                    .clone()
                    .filter(move |it| it.spans(anchor) && it.side(anchor).abs() < tolerance::JOIN);
                let directions = under.map(move |line| line.direction_by(anchor).perp());
                let directions = directions.chain(DVec2::AXES);
                directions.map(move |direction| Line::axis(anchor, direction))
            }
        });
        let is_reshaped = |line: &Line| {
            line.element
                .is_some_and(|it| self.query.reshaped.contains(&it))
        };
        let extended = (lines.filter(|line| !line.is_arc()))
            .filter(move |line| !line.spans(self.pointer) || is_reshaped(line));
        let tangents = self.solid().filter(Line::is_arc).flat_map(|arc| {
            [arc.start, arc.end].map(|end| Line {
                element: arc.element,
                ..Line::axis(end, arc.direction_by(end))
            })
        });
        let squares = self.solid().flat_map(|line| {
            let across = if line.is_point() {
                DVec2::AXES
            } else {
                [line.start, line.end].map(|end| line.direction_by(end).perp())
            };
            let axes = [
                Line::axis(line.start, across[0]),
                Line::axis(line.end, across[1]),
            ];
            axes.map(|axis| Line {
                element: line.element,
                ..axis
            })
        });
        at_anchor
            .chain(extended.copied())
            .chain(squares)
            .chain(tangents)
    }

    pub(super) fn feet(
        &self,
        lines: impl Iterator<Item = Line>,
    ) -> impl Iterator<Item = Candidate> {
        lines.map(|line| (line.foot(self.pointer), vec![line]))
    }

    /// Where others cross a line, other than at the anchor.
    pub(super) fn crossings(
        &self,
        line: Line,
        others: impl Iterator<Item = Line>,
    ) -> impl Iterator<Item = Candidate> {
        let crossings = others
            .flat_map(move |other| line.crossings(other).map(move |at| (at, vec![line, other])));
        crossings.filter(|(at, _)| {
            self.query
                .anchor
                .is_none_or(|it| it.distance(*at) > tolerance::JOIN)
        })
    }

    pub(super) fn pixels_between(&self, a: DVec2, b: DVec2) -> f64 {
        let [a, b] = [a, b].map(|point| self.projector.pixel(point.extend(self.query.elevation)));
        a.zip(b).map_or(f64::INFINITY, |(a, b)| a.distance(b))
    }

    fn reaches(&self, from: DVec2, to: DVec2) -> bool {
        self.pixels_between(from, to) <= REACH
    }

    /// The nearest within reach. Those within a hundredth of a pixel of it are as near.
    pub(super) fn nearest(
        &self,
        to: DVec2,
        candidates: impl Iterator<Item = Candidate>,
    ) -> Option<Candidate> {
        let within = candidates.filter(|(point, _)| self.reaches(to, *point));
        within.min_by_key(|(point, _)| (self.pixels_between(to, *point) * 100.0).round() as u32)
    }
}
