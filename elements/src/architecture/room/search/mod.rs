//! Finds what encloses a point, by walking along the footprints that bound the ground around it.
//!
//! [`rings`] plans the walks, [`walk`] makes each move, and [`surroundings`] works out the
//! footprints that they come to. So a room costs what bounds it, however large the building is.

mod rings;
mod surroundings;
mod walk;

use corbel_kernel::{Aabb, plan::Rect, tolerance};
use corbel_model::{Code, Error};
use corbel_scene::Context;
use glam::{DVec2, DVec3};
use rings::{Failure, Ring, Search};
pub(super) use surroundings::Obstacle;
use surroundings::{MOST_AROUND, Surroundings};
use walk::{Lost, Precision};

/// A search that gets lost among corners which are barely apart is made again more coarsely. The
/// distances are no round numbers, so that typed coordinates do not lie just on them.
const PRECISIONS: [Precision; 3] = [
    Precision {
        touch: 1.48 * tolerance::LENGTH,
        margin: tolerance::JOIN / 2.0,
    },
    Precision {
        touch: 9.7 * tolerance::LENGTH,
        margin: 1.0,
    },
    Precision {
        touch: 97.3 * tolerance::LENGTH,
        margin: 1.0,
    },
];

/// A loop of corners, each with the number of the obstacle along the side that leaves it.
pub(super) type Border = Vec<(DVec2, usize)>;

pub(super) struct Enclosure {
    /// Its outline, counter-clockwise, and then its holes, clockwise. All are relative to the point.
    pub borders: Vec<Border>,
    /// Those that it touches, in the order that its borders come to them.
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
    let mut around = Surroundings::new(point, roofs_at, cx);
    let (mut looked, mut outcome) = (Vec::new(), Err(Failure::Lost(Lost::Knotted)));
    for precision in PRECISIONS {
        let mut search = Search::new(&mut around, precision);
        outcome = search.rings();
        looked.append(&mut search.looked);
        if !matches!(outcome, Err(Failure::Lost(Lost::Knotted))) {
            break;
        }
    }
    match outcome {
        Ok(rings) => Ok(Enclosure::new(&rings, around.obstacles, &looked, point)),
        Err(failure) => Err(Unenclosed {
            cause: Error::new(Code::NOT_ENCLOSED, message(&failure)),
            looked: looked.iter().map(|it| it.in_model(point)).collect(),
        }),
    }
}

fn message(failure: &Failure) -> String {
    match failure {
        Failure::Open => "its walls do not close; join them, or move it inside some that do".into(),
        Failure::Covered => "its point is inside a wall; move it into the room".into(),
        Failure::Lost(Lost::Crowded) => {
            format!("no walls close around it among the nearest {MOST_AROUND}")
        }
        Failure::Lost(Lost::Knotted) => {
            "an outline around it crosses itself, or is too tangled to follow; simplify it".into()
        }
    }
}

impl Enclosure {
    fn new(rings: &[Ring], around: Vec<Obstacle>, looked: &[Rect], point: DVec3) -> Self {
        let mut numbers = vec![0; around.len()];
        let mut unnumbered = Vec::from_iter(around.into_iter().map(Some));
        let mut obstacles = Vec::new();
        let mut number = |&old: &usize| {
            if let Some(obstacle) = unnumbered[old].take() {
                numbers[old] = obstacles.len();
                obstacles.push(obstacle);
            }
            numbers[old]
        };
        let borders = Vec::from_iter(rings.iter().map(|ring| {
            let corners = ring.polygon.corners().iter().copied();
            Border::from_iter(corners.zip(ring.obstacles.iter().map(&mut number)))
        }));
        let tops = borders[0].iter().filter_map(|it| obstacles[it.1].top);
        let bounds = rings[0].polygon.bounds().grown(tolerance::JOIN);
        // Half of the margin around each place is there for rounding like this.
        let is_beyond = |it: &&Rect| !bounds.grown(tolerance::JOIN / 4.0).holds(**it);
        let beyond = looked.iter().filter(is_beyond);
        Self {
            top: tops.fold(point.z, f64::max),
            within: bounds.in_model(point),
            looked: beyond.map(|it| it.in_model(point)).collect(),
            borders,
            obstacles,
        }
    }
}
