//! Railings.

pub(crate) mod balustrade;

pub use balustrade::Infill;
use balustrade::{BAR, Balustrade};
use corbel_kernel::{Aabb, tolerance};
use corbel_model::{Code, Error, Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Dimension, Drive, Element, Facets, Grip, Ifc, IfcQuantity,
    Input, Link, Motion, Parameter, Pick, Slots, Snap, Step, Tool,
    facet::{HasHeights, Heights},
};
use glam::{DVec2, DVec3};

use crate::{
    shared::{Material, frames},
    site::Level,
};

/// Building takes time for each pair of stretches that may meet, and a scribble has very many.
const MOST_MEETINGS: usize = 10_000;

/// What railings of one design share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "railing_type")]
#[non_exhaustive]
pub struct RailingType {
    /// From the level to the top of the handrail.
    pub height: f64,
    /// The greatest distance between posts. Each straight stretch is divided evenly.
    pub post_spacing: f64,
    /// What is between the posts. By default, rails.
    #[param(default = Infill::Rails)]
    pub infill: Option<Infill>,
    /// What it is made of.
    #[param(slots = ["railing", "glass"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl Element for RailingType {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcRailingType").attribute("PredefinedType", "GUARDRAIL"))
    }
}

/// Posts and rails along a level path.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "railing")]
#[non_exhaustive]
pub struct Railing {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub railing_type: Link<RailingType>,
    /// The level it stands on.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Its ends and bends, each of which has a post.
    pub path: Vec<DVec2>,
    /// Its height, in place of the type's.
    pub height: Option<f64>,
}

impl Railing {
    /// Its path in the model.
    fn points(&self, cx: Context<'_>) -> Result<Vec<DVec3>> {
        let elevation = cx.get(self.level)?.elevation;
        Ok(self
            .path
            .iter()
            .map(|point| point.extend(elevation))
            .collect())
    }

    fn balustrade(&self, model: &RailingType) -> Balustrade {
        let height = self.height.unwrap_or(model.height);
        Balustrade {
            height,
            post_spacing: model.post_spacing,
            infill: model.infill.unwrap_or_default(),
            bar: BAR.min(height / 8.0).min(model.post_spacing / 2.0),
            footing: 0.0,
            has_end_posts: true,
        }
    }
}

/// The length of a path that has no repeated points, if it is fit for a railing.
fn checked_length(line: &[DVec3]) -> Result<f64> {
    let length: f64 = line.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let most = Range::SIZE.max;
    if line.len() < 2 {
        Err(Error::invalid(
            "`path` needs two or more points, more than 1 mm apart",
        ))
    } else if length > most {
        let message = format!("`path` may be at most {most} m long");
        Err(Error::new(Code::LIMIT_EXCEEDED, message))
    } else {
        Ok(length)
    }
}

/// Checks that few stretches come near each other. The number of posts has already limited theirs.
fn check_untangled(line: &[DVec3]) -> Result<()> {
    let around = |ends: &[DVec3]| Some(Aabb::around(ends.iter().copied())?.grown(BAR / 2.0));
    let boxes: Vec<_> = line.windows(2).filter_map(around).collect();
    let mut meetings = (boxes.iter().enumerate()).flat_map(|(index, ours)| {
        boxes[..index]
            .iter()
            .filter(|theirs| ours.intersects(theirs))
    });
    match meetings.nth(MOST_MEETINGS) {
        None => Ok(()),
        Some(_) => Err(Error::new(
            Code::LIMIT_EXCEEDED,
            "`path` comes back to itself too often; make it in shorter lengths",
        )),
    }
}

const DRAW: Tool = Tool::new(
    "Railing",
    &[Step::new(
        "Click along the railing's path; Enter ends it",
        Input::Path,
    )],
    |placement| {
        let path = placement.picks.iter().map(|pick| pick.point.truncate());
        Ok(placement
            .create::<Railing>()
            .with("path", Vec::from_iter(path).write()))
    },
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('A')
.icon(&[
    &[[2, 15], [2, 3], [14, 3], [14, 15]],
    &[[2, 12], [14, 12]],
    &[[6, 3], [6, 12]],
    &[[10, 3], [10, 12]],
]);

impl HasHeights for Railing {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        let (floor, model) = (
            cx.get(self.level).ok()?.elevation,
            cx.get(self.railing_type).ok()?,
        );
        Some(Heights::around([
            floor,
            floor + self.balustrade(model).height,
        ]))
    }
}

impl Element for Railing {
    const TOOLS: &[Tool] = &[DRAW];

    fn facets(facets: &mut Facets<Self>) {
        facets.bound_no_rooms();
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, mut line) = (cx.get(self.railing_type)?, self.points(cx)?);
        line.dedup_by(|next, last| next.distance(*last) <= tolerance::JOIN);
        let length = checked_length(&line)?;
        let (origin, ahead) = (line[0], (line[1] - line[0]).normalize());
        let in_own_frame = |&point: &DVec3| {
            let offset = point - origin;
            DVec3::new(ahead.dot(offset), ahead.cross(offset).z, 0.0)
        };
        let local: Vec<_> = line.iter().map(in_own_frame).collect();
        let balustrade = self.balustrade(model);
        let parts = balustrade.along(&local, &[])?;
        check_untangled(&local)?;
        let railing = Description::at(frames::heading(origin, ahead.truncate()))
            .quantity("length", length, Unit::Length)
            .quantity("height", balustrade.height, Unit::Length);
        let railing = (parts.into_iter())
            .map(|part| part.material_from(&model.materials))
            .fold(railing, Description::part);
        let half = balustrade.bar / 2.0;
        let snap = |ends: &[DVec3]| Snap::line(ends[0], ends[1]).between_faces(half, -half);
        Ok(line.windows(2).map(snap).fold(railing, Description::snap))
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let height = self.height.unwrap_or(cx.get(self.railing_type)?.height);
        let length = checked_length(&self.points(cx)?)?;
        Ok(Ifc::new("IfcRailing")
            .property("Height", height)
            .quantity(IfcQuantity::Length("Length", length)))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        self.points(cx)
            .into_iter()
            .flatten()
            .map(Grip::in_plan)
            .collect()
    }

    fn drag(&mut self, grip: usize, to: Pick, _: Context<'_>) {
        if let Some(point) = self.path.get_mut(grip) {
            *point = to.point.truncate();
        }
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let points = self.points(cx).unwrap_or_default();
        (points.windows(2).zip(1..))
            .filter(|(ends, _)| ends[0].distance(ends[1]) > tolerance::JOIN)
            .map(|(ends, grip)| Dimension::new(ends[0], ends[1], Drive::Grip(grip)))
            .collect()
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        for point in &mut self.path {
            *point = motion.apply(*point);
        }
    }
}
