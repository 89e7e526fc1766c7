//! The loops that extrusions start from.

use std::borrow::Cow;
use std::f64::consts::TAU;
use std::fmt;

use glam::DVec2;

use super::key::{Key, round_length, round_point};
use super::path::{Path, arcs_are_round};
use crate::tolerance::{DEFLECTION, LENGTH, RANGE};
use crate::{GeometryError, plan};

/// The arcs of a loop may need this many chords, as a circle of 2 km radius does. The time that
/// OpenCascade takes to mesh them grows faster than their number.
pub(super) const MOST_CHORDS: f64 = 3200.0;

/// About how many chords keep a mesh within its tolerance of an arc.
pub(super) fn chords(radius: f64, sweep: f64) -> f64 {
    sweep.abs() * (radius.abs() / (8.0 * DEFLECTION)).sqrt()
}

/// One closed loop in the XY plane, of either winding.
///
/// Repeated corners are ignored. A loop that is not simple is an error when its recipe is built.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(pub(crate) Outline);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outline {
    /// Counter-clockwise and without repeats, with the name of the edge leaving each corner.
    Polygon {
        corners: Vec<DVec2>,
        names: EdgeNames,
    },
    Circle {
        centre: DVec2,
        radius: f64,
    },
    Path(Path),
}

/// The names of a polygon's edges. None are stored if they are 0, 1, 2 and so on, as most are.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EdgeNames(Box<[EdgeName<'static>]>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EdgeName<'a> {
    Numbered(usize),
    Given(Cow<'a, str>),
}

/// The geometry of one side of a profile. It ends where the next starts.
pub(crate) struct Span {
    pub(crate) start: DVec2,
    /// An arc's centre, and the angle that it runs through, which is positive counter-clockwise.
    pub(crate) arc: Option<(DVec2, f64)>,
}

impl Profile {
    /// A polygon whose edges are named `0`, `1`, and so on, after the corner that each leaves.
    pub fn polygon(corners: impl IntoIterator<Item = DVec2>) -> Self {
        Self::numbered(corners.into_iter().zip(0..))
    }

    /// A polygon, given as each corner with the number of the edge leaving it.
    pub fn numbered(corners: impl IntoIterator<Item = (DVec2, usize)>) -> Self {
        Self::from_edges(corners.into_iter(), EdgeName::Numbered)
    }

    /// A polygon, given as each corner with the name of the edge leaving it.
    ///
    /// Edges that share a name make one [`Face`](crate::Face).
    pub fn named(corners: impl IntoIterator<Item = (DVec2, &'static str)>) -> Self {
        Self::from_edges(corners.into_iter(), |name| EdgeName::Given(name.into()))
    }

    /// An exact circle, whose one edge is named `0`.
    pub fn circle(centre: DVec2, radius: f64) -> Self {
        Self(Outline::Circle {
            centre: round_point(centre),
            radius: round_length(radius),
        })
    }

    fn from_edges<T: Copy>(
        edges: impl Iterator<Item = (DVec2, T)>,
        name: impl Fn(T) -> EdgeName<'static>,
    ) -> Self {
        let mut edges = plan::without_repeats(edges.map(|(corner, it)| (round_point(corner), it)));
        let mut corners = Vec::from_iter(edges.iter().map(|it| it.0));
        if plan::signed_area(&corners) < 0.0 {
            corners.reverse();
            edges.reverse();
            edges.rotate_left(1);
        }
        let names = EdgeNames::new(edges.iter().map(|it| name(it.1)));
        Self(Outline::Polygon { corners, names })
    }

    pub(crate) fn edge_count(&self) -> usize {
        match &self.0 {
            Outline::Polygon { corners, .. } => corners.len(),
            Outline::Circle { .. } => 1,
            Outline::Path(path) => path.sides.len(),
        }
    }

    pub(crate) fn edge_name(&self, edge: usize) -> EdgeName<'_> {
        match &self.0 {
            Outline::Polygon { names, .. } => names.get(edge),
            Outline::Circle { .. } => EdgeName::Numbered(0),
            Outline::Path(path) => EdgeName::Given(Cow::from(&path.sides[edge].name)),
        }
    }

    /// The corners, if this is a polygon.
    pub(crate) fn corners(&self) -> Option<&[DVec2]> {
        match &self.0 {
            Outline::Polygon { corners, .. } => Some(corners),
            Outline::Circle { .. } => None,
            Outline::Path(path) => path.corners(),
        }
    }

    /// Its sides, counter-clockwise.
    pub(crate) fn spans(&self) -> Vec<Span> {
        match &self.0 {
            Outline::Polygon { corners, .. } => {
                Vec::from_iter(corners.iter().map(|&start| Span { start, arc: None }))
            }
            Outline::Circle { centre, radius } => vec![Span {
                start: centre + DVec2::X * radius,
                arc: Some((*centre, TAU)),
            }],
            Outline::Path(path) => Vec::from_iter(path.spans().map(|(side, end)| Span {
                start: side.start,
                arc: side.sweep(end).map(|(centre, _, sweep)| (centre, sweep)),
            })),
        }
    }

    /// About how many chords its arcs are meshed with.
    pub(super) fn chords(&self) -> f64 {
        match &self.0 {
            Outline::Polygon { .. } => 0.0,
            Outline::Circle { radius, .. } => chords(*radius, TAU),
            Outline::Path(path) => path
                .arcs()
                .map(|(radius, sweep)| chords(radius, sweep))
                .sum(),
        }
    }

    /// Checks that the loop bounds a region, and can be meshed.
    pub(crate) fn validate(&self) -> Result<(), GeometryError> {
        if self.chords() > MOST_CHORDS {
            return Err(GeometryError::TooManyFacets);
        }
        let corners = match &self.0 {
            Outline::Circle { radius, .. } if *radius > LENGTH => return Ok(()),
            Outline::Path(path) if !arcs_are_round(path) => {
                return Err(GeometryError::impossible(
                    "an arc's ends are not equally far from its centre",
                ));
            }
            Outline::Path(path) if path.points.len() >= 3 => &path.points,
            Outline::Polygon { corners, .. } if corners.len() >= 3 => corners,
            _ => return Err(GeometryError::NoArea),
        };
        plan::self_contact(corners)
            .map_or(Ok(()), |corner| Err(GeometryError::SelfCrossing { corner }))
    }

    /// The least and greatest dot product of `axis` with a point of the loop.
    pub(super) fn span(&self, axis: DVec2) -> [f64; 2] {
        let widen = |[min, max]: [f64; 2], at: DVec2| {
            // Unlike `f64::min`, these are single instructions.
            let along = at.dot(axis);
            let min = if along < min { along } else { min };
            [min, if along > max { along } else { max }]
        };
        let none = [f64::INFINITY, f64::NEG_INFINITY];
        match &self.0 {
            Outline::Polygon { corners, .. } => corners.iter().copied().fold(none, widen),
            Outline::Path(path) => path.extremes(axis).fold(none, widen),
            Outline::Circle { centre, radius } => {
                let reach = radius.abs() * axis.length();
                [centre.dot(axis) - reach, centre.dot(axis) + reach]
            }
        }
    }

    pub(super) fn is_in_range(&self) -> bool {
        match &self.0 {
            Outline::Polygon { corners, .. } => corners.iter().copied().all(plan::is_in_range),
            Outline::Path(path) => path.points.iter().copied().all(plan::is_in_range),
            Outline::Circle { centre, radius } => {
                plan::is_in_range(*centre) && radius.abs() <= RANGE
            }
        }
    }

    pub(super) fn key(&self) -> u128 {
        match &self.0 {
            Outline::Polygon { corners, names } => {
                let mut key = Key::new("polygon");
                for (edge, corner) in corners.iter().enumerate() {
                    key.numbers(&corner.to_array());
                    match names.get(edge) {
                        EdgeName::Numbered(number) => key.integer(number.saturating_add(1)),
                        EdgeName::Given(name) => key.integer(0).text(&name),
                    };
                }
                key.finish()
            }
            Outline::Path(path) => path.key(),
            Outline::Circle { centre, radius } => Key::new("circle")
                .numbers(&[centre.x, centre.y, *radius])
                .finish(),
        }
    }
}

impl EdgeNames {
    pub(super) fn new(names: impl Iterator<Item = EdgeName<'static>> + Clone) -> Self {
        let is_counted = |(edge, name)| name == EdgeName::Numbered(edge);
        match names.clone().enumerate().all(is_counted) {
            true => Self(Box::default()),
            false => Self(names.collect()),
        }
    }

    pub(super) fn get(&self, edge: usize) -> EdgeName<'_> {
        match self.0.get(edge) {
            None => EdgeName::Numbered(edge),
            Some(EdgeName::Numbered(number)) => EdgeName::Numbered(*number),
            Some(EdgeName::Given(name)) => EdgeName::Given(Cow::Borrowed(name)),
        }
    }
}

impl fmt::Display for EdgeName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Numbered(number) => number.fmt(f),
            Self::Given(name) => f.write_str(name),
        }
    }
}
