//! The one solver, for the editor, scripts and agents.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::{plan, tolerance};
use corbel_model::{Code, Error, Range, Result};
use glam::DVec2;

use super::{
    Curve, Sketch,
    equations::{CurveUnknowns, System},
    newton::{self, Equation, SOLVED},
};

const MOST_CURVES: usize = 2000;
const MOST_POINTS: usize = 3 * MOST_CURVES;
const MOST_CONSTRAINTS: usize = 500;
/// Suspects are cleared one solve at a time, unless that would solve more equations than this.
const MOST_SUSPICION: usize = 6000;

/// How far a sketch's constraints settle it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolveStatus {
    /// They all hold, and something can still move.
    UnderConstrained,
    /// They all hold, and nothing can move.
    FullyConstrained,
    /// They cannot all hold, so the sketch stays as it is drawn.
    OverConstrained,
}

/// A solved sketch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Where each point is.
    pub points: BTreeMap<String, DVec2>,
    /// The curves, with each circle's radius as solved.
    pub curves: BTreeMap<String, Curve>,
    /// In how many independent ways it can still move.
    pub dof: usize,
    /// The names of constraints that cannot hold together.
    pub conflicts: Vec<String>,
}

impl Solution {
    /// What the conflicts and the degrees of freedom come to.
    pub fn status(&self) -> SolveStatus {
        match (&self.conflicts[..], self.dof) {
            ([], 0) => SolveStatus::FullyConstrained,
            ([], _) => SolveStatus::UnderConstrained,
            _ => SolveStatus::OverConstrained,
        }
    }
}

impl Sketch {
    /// Moves the points as little as makes the constraints hold. An error is a name that is unknown
    /// or of the wrong sort; a conflict is no error.
    pub fn solve(&self) -> Result<Solution> {
        if self.points.len() > MOST_POINTS
            || self.curves.len() > MOST_CURVES
            || self.constraints.len() > MOST_CONSTRAINTS
        {
            let limit = format!(
                "{MOST_POINTS} points, {MOST_CURVES} curves and {MOST_CONSTRAINTS} constraints"
            );
            let message = format!("a sketch may have at most {limit}; split it into several");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let system = System::new(self)?;
        let all = BTreeSet::from_iter(0..self.constraints.len());
        let (values, conflicts) = match system.attempt(&all) {
            Ok(values) => (values, BTreeSet::new()),
            Err(nearest) => {
                let as_drawn = system.attempt(&BTreeSet::new()).map_err(|_| {
                    Error::invalid(
                        "its arcs cannot all have both ends equally far from their centres",
                    )
                })?;
                (as_drawn, system.conflicts(all, &nearest))
            }
        };
        let curve = |(name, curve): (&String, &Curve)| match (curve, system.figures[&**name]) {
            (Curve::Circle(centre, _), circle @ CurveUnknowns::Circle(..)) => {
                let radius = plan::rounded(DVec2::X * circle.size(&values)).x;
                (name.clone(), Curve::Circle(centre.clone(), radius))
            }
            _ => (name.clone(), curve.clone()),
        };
        let points = system.points.iter();
        let names = self.constraints.keys().enumerate();
        Ok(Solution {
            points: (points.map(|(&name, it)| {
                (
                    name.to_owned(),
                    plan::rounded(system.origin + it.at(&values)),
                )
            }))
            .collect(),
            curves: self.curves.iter().map(curve).collect(),
            dof: values.len()
                - newton::rank(&Vec::from_iter(&system.equations), &values).min(values.len()),
            conflicts: (names.filter(|(index, _)| conflicts.contains(index)))
                .map(|it| it.1.clone())
                .collect(),
        })
    }
}

impl System<'_> {
    /// The solution under some of the constraints, or else the nearest thing to one.
    fn attempt(&self, constraints: &BTreeSet<usize>) -> Result<Vec<f64>, Vec<f64>> {
        let counts = |it: &&Equation| it.owner.is_none_or(|owner| constraints.contains(&owner));
        let (equations, mut values) = (
            Vec::from_iter(self.equations.iter().filter(counts)),
            self.drawn.clone(),
        );
        newton::solve(&equations, &mut values);
        // Shrinking a curve to nothing, or stretching it without end, satisfies almost anything.
        let is_proper = |it: &CurveUnknowns| {
            (tolerance::LENGTH..=10.0 * Range::SIZE.max).contains(&it.size(&values))
        };
        let holds = equations
            .iter()
            .all(|it| (it.residual)(&values).abs() <= SOLVED);
        if holds && self.figures.values().all(is_proper) {
            Ok(values)
        } else {
            Err(values)
        }
    }

    /// Constraints that cannot hold together. Unless there are very many, none can be left out.
    fn conflicts(&self, all: BTreeSet<usize>, nearest: &[f64]) -> BTreeSet<usize> {
        // Constraints on the very same things are the likeliest to clash, and the plainest to mend.
        let mut rivals = BTreeMap::<&[usize], BTreeSet<usize>>::new();
        for equation in &self.equations {
            rivals
                .entry(&equation.unknowns)
                .or_default()
                .extend(equation.owner);
        }
        let rivals = rivals.into_values().filter(|it| it.len() > 1);
        let strained = (self.equations.iter()).filter(|it| (it.residual)(nearest).abs() > SOLVED);
        let strained = BTreeSet::from_iter(strained.filter_map(|it| it.owner));
        let mut suspects = rivals
            .chain([strained])
            .find(|it| self.attempt(it).is_err())
            .unwrap_or(all);
        let implicit = self
            .equations
            .iter()
            .filter(|it| it.owner.is_none())
            .count();
        if suspects.len() * (suspects.len() + implicit) <= MOST_SUSPICION {
            for suspect in suspects.clone() {
                suspects.remove(&suspect);
                if self.attempt(&suspects).is_ok() {
                    suspects.insert(suspect);
                }
            }
        }
        suspects
    }
}
