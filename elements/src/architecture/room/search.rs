//! Finds what encloses a point, by looking no further than it must.
//!
//! A window around the point is widened wherever the free ground reaches its edge, until it does
//! so nowhere, or until nothing at all stands beyond that place.

use corbel_kernel::{
    Aabb,
    plan::{self, Border},
    tolerance,
};
use corbel_model::{Code, Error};
use corbel_scene::{Context, Footprint};
use glam::{DVec2, DVec3};

use super::attic;

/// How far the first window reaches each way.
const FIRST_REACH: f64 = 4.0;
/// The most elements that a window may hold.
const MOST_AROUND: usize = 20_000;
const WAYS: [DVec2; 4] = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];

/// One outline of a footprint, relative to the point.
pub(super) struct Obstacle {
    pub outline: Vec<DVec2>,
    pub circles: Vec<(DVec2, f64)>,
    pub top: Option<f64>,
}

pub(super) struct Enclosure {
    /// Its outline and then its holes, relative to the point.
    pub borders: Vec<Border>,
    /// Those that it touches, as its borders number them.
    pub obstacles: Vec<Obstacle>,
    /// The elevation that the highest wall along its outline reaches.
    pub top: f64,
    /// Its box in the model, at the height of the point.
    pub within: Aabb,
    /// Any other boxes in which a change could alter it.
    pub looked: Vec<Aabb>,
}

pub(super) struct Unenclosed {
    pub cause: Error,
    /// The boxes in which a change could enclose it.
    pub looked: Vec<Aabb>,
}

/// With `roofs_at`, roofs bound it too, where their undersides pass through that elevation.
pub(super) fn enclosure(
    point: DVec3,
    roofs_at: Option<f64>,
    cx: Context<'_>,
) -> Result<Enclosure, Unenclosed> {
    let footprints = |within| {
        let roofs = (roofs_at.into_iter()).flat_map(move |it| attic::feet(within, it, cx));
        cx.footprints(within).chain(roofs)
    };
    let (mut reaches, mut looked) = ([FIRST_REACH; 4], Vec::new());
    loop {
        let [right, up, left, down] = reaches;
        let window = [-DVec2::new(left, down), DVec2::new(right, up)];
        let within = in_model(window, point);
        let fail = |cause, looked: Vec<Aabb>| Unenclosed {
            cause,
            looked: looked.into_iter().chain([within]).collect(),
        };
        let Some(obstacles) = obstacles(footprints(within), point) else {
            let message = format!("no walls close around it among the nearest {MOST_AROUND}");
            return Err(fail(Error::new(Code::NOT_ENCLOSED, message), looked));
        };
        let Some(borders) = clearing(window, &obstacles) else {
            return Err(fail(covered(), looked));
        };
        let exits = exits(&borders[0]);
        if exits.iter().all(Option::is_none) {
            return Enclosure::new(&borders, obstacles, point)
                .ok_or_else(|| fail(covered(), looked));
        }
        for ((exit, way), reach) in exits.into_iter().zip(WAYS).zip(&mut reaches) {
            let Some(exit) = exit else { continue };
            let far = exit + way * 2.0 * tolerance::RANGE;
            let beyond = in_model([exit.min(far), exit.max(far)], point);
            looked.push(beyond);
            if footprints(beyond).next().is_none() || *reach > tolerance::RANGE {
                let message = "its walls do not close; join them, or move it inside some that do";
                return Err(fail(Error::new(Code::NOT_ENCLOSED, message), looked));
            }
            *reach *= 2.0;
        }
    }
}

impl Enclosure {
    /// It is found again from only what it touches, so that nothing else shows even in its rounding.
    fn new(borders: &[Border], around: Vec<Obstacle>, point: DVec3) -> Option<Self> {
        let mut is_touched = vec![false; around.len()];
        (borders.iter().flatten().filter_map(|it| it.1)).for_each(|it| is_touched[it] = true);
        let touched = around.into_iter().zip(is_touched).filter(|it| it.1);
        let obstacles = Vec::from_iter(touched.map(|it| it.0));
        let all = extent(obstacles.iter().flat_map(|it| &it.outline).copied(), 1.0);
        let borders = clearing(all, &obstacles)?;
        let tops = borders[0].iter().filter_map(|it| obstacles[it.1?].top);
        Some(Self {
            top: tops.fold(point.z, f64::max),
            within: in_model(
                extent(borders[0].iter().map(|it| it.0), tolerance::JOIN),
                point,
            ),
            borders,
            obstacles,
            looked: Vec::new(),
        })
    }
}

fn covered() -> Error {
    let message = "its point is inside a wall; move it into the room";
    Error::new(Code::NOT_ENCLOSED, message)
}

/// The outlines of footprints, in an order that only their shapes decide.
fn obstacles(footprints: impl Iterator<Item = Footprint>, point: DVec3) -> Option<Vec<Obstacle>> {
    let found = Vec::from_iter(footprints.take(MOST_AROUND + 1));
    (found.len() <= MOST_AROUND).then_some(())?;
    let (origin, mut all) = (point.truncate(), Vec::new());
    for Footprint {
        outlines,
        circles,
        top,
        ..
    } in found
    {
        all.extend(outlines.into_iter().map(|outline| Obstacle {
            outline: outline.into_iter().map(|it| it - origin).collect(),
            circles: circles.iter().map(|it| (it.0 - origin, it.1)).collect(),
            top,
        }));
    }
    all.sort_by_cached_key(|it| {
        let numbers = it.outline.iter().flat_map(DVec2::to_array).chain(it.top);
        Vec::from_iter(numbers.map(f64::to_bits))
    });
    Some(all)
}

fn clearing([min, max]: [DVec2; 2], obstacles: &[Obstacle]) -> Option<Vec<Border>> {
    let window = [min, min.with_x(max.x), max, max.with_x(min.x)];
    let outlines = Vec::from_iter(obstacles.iter().map(|it| it.outline.clone()));
    plan::clearing(DVec2::ZERO, &window, &outlines)
}

/// For each way, a place where an outline runs along that side of the window.
fn exits(outline: &Border) -> [Option<DVec2>; 4] {
    let mut exits = [None; 4];
    for (&(from, obstacle), &(to, _)) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let outward = |&way: &usize| (to - from).dot(WAYS[way].perp());
        let way = (0..WAYS.len()).max_by(|a, b| outward(a).total_cmp(&outward(b)));
        if let (None, Some(way)) = (obstacle, way) {
            exits[way] = Some(from.midpoint(to));
        }
    }
    exits
}

fn extent(points: impl Iterator<Item = DVec2>, margin: f64) -> [DVec2; 2] {
    let grow = |[min, max]: [DVec2; 2], at: DVec2| [min.min(at - margin), max.max(at + margin)];
    points.fold([DVec2::ZERO; 2], grow)
}

fn in_model(corners: [DVec2; 2], point: DVec3) -> Aabb {
    let [min, max] = corners.map(|it| point + it.extend(0.0));
    Aabb { min, max }
}
