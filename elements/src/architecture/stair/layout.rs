//! Where a stair's flights and landing lie, and the solids that they make together.

use corbel_kernel::Recipe;
use corbel_model::{Code, Error, Result};
use corbel_scene::Part;
use glam::{DAffine3, DVec2, dvec2, dvec3};

use super::{
    StairShape, Turn,
    flight::{Flight, StepSizes},
};
use crate::{
    architecture::railing::balustrade::Balustrade,
    shared::{
        finishes::{STEEL, WOOD},
        frames,
    },
};

const MOST_RISERS: f64 = 500.0;
/// How far the well reaches above the top of the stair.
pub(super) const HEADROOM: f64 = 2.1;
/// The gap between the flights of a U, in thicknesses of a board.
const EYE: f64 = 2.5;
/// From the top of a landing to the underside of its frame, likewise.
const LANDING_DEPTH: f64 = 5.0;

/// A stair in its own frame, which is that of its first flight.
pub(super) struct Layout {
    pub first: Flight,
    landing: Option<Landing>,
}

/// A landing, and the flight that leaves it.
struct Landing {
    /// The landing's corners in plan: beside the first flight on the outside, and opposite that.
    corners: [DVec2; 2],
    /// The line of the railing round its open edges.
    edge: Vec<DVec2>,
    second: Flight,
    /// Opposite corners of the gap between the flights, if they lie side by side.
    eye: Option<[DVec2; 2]>,
}

impl Layout {
    pub(super) fn new(
        shape: StairShape,
        turn: Turn,
        steps: StepSizes,
        risers: f64,
    ) -> Result<Self> {
        if risers > MOST_RISERS {
            let message = format!(
                "it would have {risers} risers, and may have {MOST_RISERS}; \
                 raise its type's `max_riser`, or end it at a lower level"
            );
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let whole = Flight {
            stair_from_flight: DAffine3::IDENTITY,
            steps,
            risers: risers as u32,
            heel: 0.0,
        };
        match (shape, whole.risers) {
            (StairShape::Straight, _) => Ok(Self {
                first: whole,
                landing: None,
            }),
            (_, ..2) => Err(Error::invalid(
                "it has one riser, and a stair with a landing needs two; choose a straight type",
            )),
            (_, risers) => {
                let first = Flight {
                    risers: risers.div_ceil(2),
                    ..whole
                };
                let landing = Some(Landing::new(&first, risers / 2, shape, turn));
                Ok(Self { first, landing })
            }
        }
    }

    pub(super) fn flights(&self) -> impl Iterator<Item = &Flight> {
        [&self.first]
            .into_iter()
            .chain(self.landing.as_ref().map(|landing| &landing.second))
    }

    /// Opposite corners of its landing, in plan.
    pub(super) fn landing(&self) -> Option<[DVec2; 2]> {
        self.landing.as_ref().map(|landing| landing.corners)
    }

    /// The space over its flights and landing, from its foot to above a person at its top.
    pub(super) fn well(&self) -> Recipe {
        let heights = [
            0.0,
            self.flights().map(Flight::rise).sum::<f64>() + HEADROOM,
        ];
        let flights = self.flights().map(|flight| {
            let half = flight.steps.width / 2.0;
            [dvec3(0.0, -half, 0.0), dvec3(flight.run(), half, 0.0)]
                .map(|corner| flight.stair_from_flight.transform_point3(corner).truncate())
        });
        let rest = self
            .landing
            .iter()
            .flat_map(|landing| [landing.corners].into_iter().chain(landing.eye));
        Recipe::union(
            flights
                .chain(rest)
                .map(|corners| block(corners, 0.0, heights)),
        )
    }

    /// Its solids, which touch but never overlap.
    pub(super) fn parts(&self, railing: Option<Balustrade>) -> Result<Vec<Part>> {
        let (top, board) = (self.first.rise(), self.first.steps.board());
        let deck = (self.landing.iter())
            .map(|it| block(it.corners, 0.0, [top - board, top]).labelled("landing"));
        let boards = Recipe::union(self.flights().flat_map(Flight::boards).chain(deck));
        let mut parts = vec![Part::new("treads", boards).looking(&WOOD)];

        let stringers = self
            .flights()
            .map(|flight| Recipe::union(flight.stringers()));
        let frame = self.landing.iter().map(|landing| landing.frame(top));
        parts.extend(
            stringers
                .chain(frame)
                .map(|it| Part::new("stringers", it).looking(&STEEL)),
        );

        if let Some(design) = railing {
            for flight in self.flights() {
                parts.extend(flight.railings(design)?);
            }
            if let Some(landing) = &self.landing {
                parts.extend(landing.railing(top, design)?);
            }
        }
        Ok(parts)
    }
}

impl Landing {
    /// Every measure is worked out for a left turn, and mirrored by `at`.
    fn new(first: &Flight, risers: u32, shape: StairShape, turn: Turn) -> Self {
        let side = if turn == Turn::Left { 1.0 } else { -1.0 };
        let at = |x: f64, y: f64| dvec2(first.run() + x, side * y);
        let steps = first.steps;
        let (width, half, rail) = (steps.width, steps.width / 2.0, steps.stringer_offset());
        let second = |foot: DVec2, ahead: DVec2| Flight {
            stair_from_flight: frames::heading(foot.extend(first.rise()), ahead),
            steps,
            risers,
            heel: (LANDING_DEPTH * steps.board()).min(first.rise()),
        };
        let far = half + rail;
        if shape == StairShape::L {
            return Self {
                corners: [at(0.0, -half), at(width, half)],
                edge: vec![at(0.0, -rail), at(far, -rail), at(far, half)],
                second: second(at(half, half), DVec2::Y * side),
                eye: None,
            };
        }
        let across = width + EYE * steps.board();
        let second = second(at(0.0, across), DVec2::NEG_X);
        Self {
            corners: [at(0.0, -half), at(width, across + half)],
            edge: vec![
                at(0.0, -rail),
                at(far, -rail),
                at(far, across + rail),
                at(0.0, across + rail),
            ],
            eye: Some([at(0.0, half), at(-second.run(), across - half)]),
            second,
        }
    }

    /// The beams under the edges of a landing whose top is at `top`.
    fn frame(&self, top: f64) -> Recipe {
        let board = self.second.steps.board();
        let heights = [top - self.second.heel, top - board];
        block(self.corners, 0.0, heights).minus([block(self.corners, board, heights)])
    }

    /// It spans from the last post of one flight to the first of the next.
    fn railing(&self, top: f64, design: Balustrade) -> Result<Vec<Part>> {
        let line: Vec<_> = self.edge.iter().map(|point| point.extend(top)).collect();
        Balustrade {
            has_end_posts: false,
            ..design
        }
        .along(&line, &[])
    }
}

/// A box between opposite corners in plan, drawn in on all sides by `inset`.
fn block([a, b]: [DVec2; 2], inset: f64, [bottom, top]: [f64; 2]) -> Recipe {
    Recipe::cuboid(
        (a.min(b) + inset).extend(bottom),
        (a.max(b) - inset).extend(top),
    )
}
