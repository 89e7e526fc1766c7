//! One straight run of steps between two stringers.

use corbel_kernel::{Recipe, plan::clipped};
use corbel_model::Result;
use corbel_scene::Part;
use glam::{DAffine3, DVec2, dvec2, dvec3};

use crate::architecture::railing::balustrade::{BAR, Balustrade, plate};

/// The sizes that all of a stair's steps share.
#[derive(Clone, Copy)]
pub(super) struct StepSizes {
    pub riser: f64,
    /// From one nosing to the next, in plan.
    pub going: f64,
    /// Over the stringers.
    pub width: f64,
}

impl StepSizes {
    /// The thickness of treads and stringers. All other details are in proportion, so that they
    /// shrink together where the steps are too small for them.
    pub(super) fn board(&self) -> f64 {
        BAR.min(self.riser / 3.0)
            .min(self.going / 5.0)
            .min(self.width / 10.0)
    }

    /// From a nosing to the back of the riser under it.
    fn lip(&self) -> f64 {
        self.board()
    }

    fn slope(&self) -> f64 {
        self.riser / self.going
    }

    /// How far the middle of each stringer is from that of the flight.
    pub(super) fn stringer_offset(&self) -> f64 {
        (self.width - self.board()) / 2.0
    }
}

/// Its own frame has the origin under the middle of its first nosing, and x up the flight.
#[derive(Clone, Copy)]
pub(super) struct Flight {
    pub stair_from_flight: DAffine3,
    pub steps: StepSizes,
    pub risers: u32,
    /// How far it reaches below its foot, to bear on the edge of a landing.
    pub heel: f64,
}

impl Flight {
    /// Its length in plan. It ends in a nosing that is level with what it arrives at.
    pub(super) fn run(&self) -> f64 {
        f64::from(self.risers - 1) * self.steps.going + self.steps.lip()
    }

    pub(super) fn rise(&self) -> f64 {
        f64::from(self.risers) * self.steps.riser
    }

    /// The treads and risers.
    pub(super) fn boards(&self) -> impl Iterator<Item = Recipe> {
        let StepSizes {
            riser,
            going,
            width,
        } = self.steps;
        let (board, lip) = (self.steps.board(), self.steps.lip());
        let half = width / 2.0 - board;
        let block = move |[front, back]: [f64; 2], [bottom, top]: [f64; 2]| {
            Recipe::cuboid(dvec3(front, -half, bottom), dvec3(back, half, top))
                .placed(self.stair_from_flight)
        };
        let steps = (0..self.risers).flat_map(move |step| {
            let (front, foot) = (f64::from(step) * going, f64::from(step) * riser);
            let (back, top) = ((front + going + lip).min(self.run()), foot + riser);
            [
                block([front + lip / 2.0, front + lip], [foot, top - board]).labelled("riser"),
                block([front, back], [top - board, top]).labelled("tread"),
            ]
        });
        let threshold =
            (self.heel > 0.0).then(|| block([0.0, lip], [-board, 0.0]).labelled("landing"));
        steps.chain(threshold)
    }

    /// The right stringer and the left.
    pub(super) fn stringers(&self) -> [Recipe; 2] {
        let (steps, board) = (self.steps, self.steps.board());
        let (run, rise) = (self.run(), self.rise());
        let extent = [
            dvec2(0.0, -self.heel),
            dvec2(run, -self.heel),
            dvec2(run, rise),
            dvec2(0.0, rise),
        ];
        let above_nosings = |at: DVec2| at.y - steps.riser - at.x * steps.slope();
        let depth = steps.riser + steps.lip() * steps.slope() + 2.0 * board;
        let outline = clipped(&extent, |at| board - above_nosings(at));
        let outline = clipped(&outline, |at| depth + above_nosings(at));
        [-1.0, 1.0].map(|side| {
            plate(outline.clone(), side * steps.stringer_offset(), board)
                .placed(self.stair_from_flight)
        })
    }

    /// A railing on each stringer, whose height is measured from the line of the nosings.
    pub(super) fn railings(&self, design: Balustrade) -> Result<Vec<Part>> {
        let (steps, run) = (self.steps, self.run());
        // The posts stand in the stringer, and the handrail levels off at the last nosing.
        let design = Balustrade {
            footing: steps.lip() * steps.slope() + steps.board(),
            ..design
        };
        let (level, peak) = (
            self.rise() + design.height,
            self.rise() + design.height + steps.riser,
        );
        let overshoot = [
            dvec2(0.0, level),
            dvec2(run, level),
            dvec2(run, peak),
            dvec2(0.0, peak),
        ];
        let overshoot = plate(overshoot, 0.0, steps.width).placed(self.stair_from_flight);
        let mut parts = Vec::new();
        for (stringer, side) in self.stringers().into_iter().zip([-1.0, 1.0]) {
            let [first, last, end] = [design.bar / 2.0, run - design.bar / 2.0, run].map(|x| {
                let nosings = dvec3(
                    x,
                    side * steps.stringer_offset(),
                    steps.riser + x * steps.slope(),
                );
                self.stair_from_flight.transform_point3(nosings)
            });
            let cutters = [stringer, overshoot.clone()];
            match self.risers {
                1 => parts.push(design.newel(first, end, &cutters)),
                _ => parts.extend(design.along(&[first, last], &cutters)?),
            }
        }
        Ok(parts)
    }
}
