//! Sketches: [`equations`] states their constraints, [`solve`] satisfies them, and [`loops`] finds
//! the outlines that features sweep.

mod drawing;
mod equations;
mod loops;
mod newton;
mod parts;
mod solve;
mod tools;

use std::collections::BTreeMap;

use corbel_kernel::plan;
use corbel_model::{Code, Error, Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Dimension, Drive, Element, FaceRef, Grip, Link, Motion, Pick,
    Snap, Tool,
};
use glam::{DAffine3, DVec2, DVec3};

pub use self::{
    parts::{Constraint, Curve},
    solve::{Solution, SolveStatus},
};
use crate::{shared::stance, site::Level};

/// Lines, arcs and circles in a plane, held in shape by constraints.
#[derive(Contract, Clone, Debug, Default, PartialEq)]
#[contract(kind = "sketch")]
#[non_exhaustive]
pub struct Sketch {
    /// The level that it lies on, unless it lies on a face.
    #[param(relationship = Relationship::ON_LEVEL, only_with = ["level"])]
    pub level: Option<Link<Level>>,
    /// The flat face that it lies on.
    #[param(relationship = Relationship::LIES_ON, label = "On face", only_with = ["on"])]
    pub on: Option<FaceRef>,
    /// Where on the level or face its own origin is.
    pub origin: Option<DVec2>,
    /// How far above the level or face it lies.
    #[param(range = Range::OFFSET, default = 0.0)]
    pub offset: Option<f64>,
    /// How far it is turned about its origin.
    #[param(unit = Unit::Angle, range = Range::OFFSET, default = 0.0)]
    pub rotation: Option<f64>,
    /// Whether it stands on its x axis, with y pointing away from the level or face.
    pub upright: Option<bool>,
    /// Its points as drawn, by name. Constraints move them from there.
    pub points: BTreeMap<String, DVec2>,
    /// Its curves, by name. The faces that they sweep are named after them.
    pub curves: BTreeMap<String, Curve>,
    /// What must hold, by name.
    #[param(common)]
    pub constraints: BTreeMap<String, Constraint>,
}

impl Sketch {
    /// The frame of its level or face.
    fn world_from_base(&self, cx: Context<'_>) -> Result<DAffine3> {
        match (self.level, &self.on) {
            (Some(level), None) => Ok(DAffine3::from_translation(
                DVec3::Z * cx.get(level)?.elevation,
            )),
            (None, Some(face)) => cx.plane(face).map_err(|error| error.at("`on`")),
            _ => Err(Error::invalid("give either `level` or `on`")),
        }
    }

    fn world_from_sketch(&self, cx: Context<'_>) -> Result<DAffine3> {
        let origin = self
            .origin
            .unwrap_or_default()
            .extend(self.offset.unwrap_or(0.0));
        let turn = DAffine3::from_rotation_z(self.rotation.unwrap_or(0.0).to_radians());
        let stance = match self.upright {
            Some(true) => DAffine3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y, DVec3::ZERO),
            _ => DAffine3::IDENTITY,
        };
        Ok(self.world_from_base(cx)? * DAffine3::from_translation(origin) * turn * stance)
    }

    /// Stores the solved places as the drawn ones, so that the next change starts from what is seen.
    fn settle_down(&mut self) -> Result<()> {
        let solution = self.solve()?;
        (self.points, self.curves) = (solution.points, solution.curves);
        Ok(())
    }

    /// Takes a point as near to a place as the constraints allow.
    fn pull(&mut self, point: &str, to: DVec2) {
        let mut moved = self.clone();
        moved.points.insert(point.to_owned(), to);
        let mut pinned = moved.clone();
        pinned
            .constraints
            .insert(String::new(), Constraint::Fixed(point.to_owned()));
        let solutions = [pinned, moved].into_iter().filter_map(|it| it.solve().ok());
        if let Some(solution) = solutions.into_iter().find(|it| it.conflicts.is_empty()) {
            (self.points, self.curves) = (solution.points, solution.curves);
        }
    }
}

impl Element for Sketch {
    const TOOLS: &[Tool] = tools::PLACING;
    const EDITING_TOOLS: &[Tool] = tools::EDITING;

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (frame, solution) = (self.world_from_sketch(cx)?, self.solve()?);
        let snaps = (solution.points.values())
            .map(|it| Snap::point(frame.transform_point3(it.extend(0.0))));
        let description = (snaps.fold(Description::at(frame), Description::snap))
            .drawing(drawing::of(self, &solution))
            .quantity("dof", solution.dof as f64, Unit::Ratio);
        if solution.conflicts.is_empty() {
            return Ok(description);
        }
        let fault = format!("the constraints {:?} cannot all hold", solution.conflicts);
        Ok(description.flaw(Error::new(
            Code::OVER_CONSTRAINED,
            fault + "; change or remove one",
        )))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let (Ok(frame), Ok(solution)) = (cx.frame(cx.id()), self.solve()) else {
            return Vec::new();
        };
        let grip = |point: &DVec2| Grip::in_plan(frame.transform_point3(point.extend(0.0)));
        solution.points.values().map(grip).collect()
    }

    /// The grips are the points. The numbers after them stand for the constraints, for dimensions.
    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        let (Ok(frame), Ok(solution)) = (cx.frame(cx.id()), self.solve()) else {
            return;
        };
        let to = plan::rounded(frame.inverse().transform_point3(to.point).truncate());
        (self.points, self.curves) = (solution.points.clone(), solution.curves.clone());
        let Some(index) = grip.checked_sub(self.points.len()) else {
            return (solution.points.keys().nth(grip).into_iter())
                .for_each(|point| self.pull(point, to));
        };
        if let Some(constraint) = self.constraints.values_mut().nth(index)
            && let Some([from, _]) = drawing::measure(constraint, &solution)
            && let Constraint::Distance(_, length) | Constraint::Radius(_, length) = constraint
        {
            *length = tools::tidy(from.distance(to));
        }
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let (Ok(frame), Ok(solution)) = (cx.frame(cx.id()), self.solve()) else {
            return Vec::new();
        };
        let numbered = self.constraints.values().zip(self.points.len()..);
        let dimensions = numbered.filter_map(|(constraint, grip)| {
            let [from, to] = drawing::measure(constraint, &solution)?
                .map(|it| frame.transform_point3(it.extend(0.0)));
            Some(Dimension::new(from, to, Drive::Grip(grip)))
        });
        dimensions.collect()
    }

    /// On a face it goes with the face's element, or else slides as far as the face allows.
    fn transform(&mut self, motion: &Motion, cx: Context<'_>) {
        let owner = self.on.as_ref().and_then(|face| face.0.origin());
        let (Ok(base), false) = (
            self.world_from_base(cx),
            owner.is_some_and(|it| motion.moves(it)),
        ) else {
            return;
        };
        let from = base.transform_point3(self.origin.unwrap_or_default().extend(0.0));
        let to = base
            .inverse()
            .transform_point3(motion.apply(from.truncate()).extend(from.z));
        self.origin = Some(plan::rounded(to.truncate())).filter(|it| *it != DVec2::ZERO);
        stance::turn(
            &mut self.rotation,
            motion.angle_deg() * base.matrix3.z_axis.z.trunc(),
        );
    }
}
