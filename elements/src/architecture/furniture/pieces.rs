//! The standard furniture. Every piece is made of boxes, which fill its size exactly.

use corbel_kernel::Recipe;
use corbel_scene::Part;
use glam::{DVec3, dvec3};

use super::Generator;
use crate::shared::finishes::{FABRIC, STEEL, WOOD};

pub(crate) const GENERATORS: [(&str, Generator); 7] = [
    ("bed", Generator::standard(bed)),
    ("cabinet", Generator::standard(cabinet)),
    ("chair", Generator::standard(chair)),
    ("desk", Generator::standard(desk)),
    ("shelf", Generator::standard(shelf)),
    ("sofa", Generator::standard(sofa)),
    ("table", Generator::standard(table)),
];

/// However large a piece is, it has no more doors, shelves or cushions in a row than this.
const MOST_IN_A_ROW: f64 = 24.0;

/// From where to where, along one axis.
type Interval = [f64; 2];

/// The box that a piece fills, measured from its front left bottom corner.
#[derive(Clone, Copy)]
struct Envelope(DVec3);

impl Envelope {
    /// The thickness of a board. Other details are in proportion, so that they fit a piece of any size.
    fn board(self) -> f64 {
        f64::min(0.02, self.0.min_element() / 16.0)
    }

    fn block(self, x: Interval, y: Interval, z: Interval) -> Recipe {
        let corner = |end: usize| dvec3(x[end] - self.0.x / 2.0, y[end] - self.0.y / 2.0, z[end]);
        Recipe::cuboid(corner(0), corner(1))
    }

    /// A block over the whole plan, drawn in on all sides by `inset`.
    fn layer(self, inset: f64, z: Interval) -> Recipe {
        self.block([inset, self.0.x - inset], [inset, self.0.y - inset], z)
    }

    /// A square leg in each corner.
    fn legs(self, inset: f64, side: f64, top: f64) -> impl Iterator<Item = Recipe> {
        let (xs, ys) = (
            at_both_ends(self.0.x, inset, side),
            at_both_ends(self.0.y, inset, side),
        );
        xs.into_iter()
            .flat_map(move |x| ys.map(|y| self.block(x, y, [0.0, top])))
    }
}

fn at_both_ends(length: f64, inset: f64, side: f64) -> [Interval; 2] {
    [
        [inset, inset + side],
        [length - inset - side, length - inset],
    ]
}

/// Equal parts of a stretch, each about `usual` long, with `gap` between them.
fn row([from, to]: Interval, usual: f64, gap: f64) -> impl Iterator<Item = Interval> + Clone {
    let count = ((to - from) / usual).round().clamp(1.0, MOST_IN_A_ROW);
    let pitch = (to - from + gap) / count;
    (0..count as u32).map(move |index| {
        let start = from + pitch * f64::from(index);
        [start, start + pitch - gap]
    })
}

fn body(blocks: impl IntoIterator<Item = Recipe>) -> Part {
    Part::new("body", Recipe::union(blocks)).looking(&WOOD)
}

fn frame(blocks: impl IntoIterator<Item = Recipe>) -> Part {
    Part::new("frame", Recipe::union(blocks)).looking(&STEEL)
}

fn fabric(blocks: impl IntoIterator<Item = Recipe>) -> Part {
    Part::new("fabric", Recipe::union(blocks)).looking(&FABRIC)
}

/// A top on four legs and an apron.
fn table(size: DVec3) -> Vec<Part> {
    let (it, height) = (Envelope(size), size.z);
    let board = it.board();
    let under = height - 1.5 * board;
    let rail = [under - 3.0 * board, under];
    let apron = it
        .layer(3.0 * board, rail)
        .minus([it.layer(4.0 * board, rail)]);
    vec![
        body([it.layer(0.0, [under, height])]),
        frame(it.legs(2.5 * board, 2.5 * board, under).chain([apron])),
    ]
}

/// A top on two legs at the left and a chest of three drawers at the right.
fn desk(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let under = height - 1.5 * board;
    let chest = [width - f64::min(0.42, width * 0.3), width - board];
    let drawers = row([3.0 * board, under], under / 3.0, board / 4.0);
    let carcass = [
        it.layer(0.0, [under, height]),
        it.block(chest, [2.0 * board, depth - board], [0.0, under]),
    ];
    let legs = at_both_ends(depth, board, 2.0 * board);
    vec![
        body(
            drawers
                .map(|z| it.block(chest, [board, 2.0 * board], z))
                .chain(carcass),
        ),
        frame(legs.map(|y| it.block([board, 3.0 * board], y, [0.0, under]))),
    ]
}

/// A seat on four legs, of which the rear two carry the back.
fn chair(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let (leg, seat) = (1.5 * board, height * 0.55);
    let rear = [depth - leg, depth];
    let uprights = at_both_ends(width, 0.0, leg).map(|x| it.block(x, rear, [0.0, height]));
    vec![
        body([
            it.block([0.0, width], [0.0, depth - leg], [seat - leg, seat]),
            it.block([leg, width - leg], rear, [height * 0.78, height]),
        ]),
        frame(it.legs(0.0, leg, seat - leg).chain(uprights)),
    ]
}

/// A mattress and pillows on a base, with a headboard at the back.
fn bed(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let (head, base, top) = (depth - 2.0 * board, height * 0.33, height * 0.58);
    let mattress = it.block([board, width - board], [board, head], [base, top]);
    let pillows = row([4.0 * board, width - 4.0 * board], 0.75, 3.0 * board)
        .map(|x| it.block(x, [head - depth * 0.22, head - board], [top, height * 0.68]));
    vec![
        body([
            it.block([0.0, width], [head, depth], [0.0, height]),
            it.block([0.0, width], [0.0, head], [height * 0.15, base]),
        ]),
        frame(it.legs(2.0 * board, 3.0 * board, height * 0.15)),
        fabric(pillows.chain([mattress])),
    ]
}

/// Cushions between two arms, on feet.
fn sofa(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let (arm, feet, seat) = (f64::min(0.16, width / 6.0), height * 0.12, height * 0.36);
    let arms =
        at_both_ends(width, 0.0, arm).map(|x| it.block(x, [0.0, depth], [feet, height * 0.72]));
    let shell = [
        it.layer(0.0, [feet, seat]),
        it.block([0.0, width], [depth * 0.86, depth], [feet, height * 0.88]),
    ];
    let cushions = row([arm, width - arm], 0.65, board / 2.0).flat_map(|x| {
        [
            it.block(x, [0.0, depth * 0.86], [seat, height * 0.54]),
            it.block(x, [depth * 0.68, depth * 0.86], [seat, height]),
        ]
    });
    vec![
        frame(it.legs(2.0 * board, 2.0 * board, feet)),
        fabric(cushions.chain(arms).chain(shell)),
    ]
}

/// An open case of compartments.
fn shelf(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let tiers = row([3.0 * board, height - board], 0.36, board);
    let compartments = row([board, width - board], 0.8, board).flat_map(|x| {
        tiers
            .clone()
            .map(move |z| it.block(x, [0.0, depth - board / 2.0], z))
    });
    vec![body([it.layer(0.0, [0.0, height]).minus(compartments)])]
}

/// A closed case on a plinth, with a handle on each door.
fn cabinet(size: DVec3) -> Vec<Part> {
    let (it, [width, depth, height]) = (Envelope(size), size.to_array());
    let board = it.board();
    let (plinth, under) = (4.0 * board, height - 1.5 * board);
    let doors = row([0.0, width], 0.55, board / 4.0);
    let grasp = f64::min(1.1, under - 2.0 * board);
    let handles = doors.clone().map(|[left, right]| {
        let x = [0.35, 0.65].map(|share| left + (right - left) * share);
        it.block(x, [0.0, board], [grasp - board / 2.0, grasp])
    });
    let carcass = [
        it.layer(0.0, [under, height]),
        it.block([0.0, width], [2.0 * board, depth], [plinth, under]),
    ];
    let leaves = doors.map(|x| it.block(x, [board, 2.0 * board], [plinth, under]));
    vec![
        body(leaves.chain(carcass)),
        frame(handles.chain([it.block([0.0, width], [4.0 * board, depth], [0.0, plinth])])),
    ]
}
