//! The features that make a solid of a sketch.

use corbel_kernel::{Profile, Recipe, Side, tolerance};
use corbel_model::{Error, Id, Range, Relationship, Result, Unit, Value, ValueType};
use corbel_scene::{
    Context, Contract, Description, Dimension, Drive, Element, FaceRef, Grip, Link, Parameter,
    Part, Pick, Step, Tool,
};
use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Curve, MENU, Sketch, on_solid, picked};
use crate::shared::{Material, lengths};

/// A sketch's loops, swept straight out of its plane.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "extrude")]
#[non_exhaustive]
pub struct Extrude {
    /// What it sweeps.
    #[param(relationship = Relationship::SWEEPS, advanced)]
    pub sketch: Link<Sketch>,
    /// How far it goes; backward if negative. A cut from a face always goes into that face.
    #[param(range = Range::OFFSET, overruled_by = ["up_to"])]
    pub depth: Option<f64>,
    /// Whether half of its depth lies on each side of the sketch.
    pub symmetric: Option<bool>,
    /// The flat face whose plane it ends at, whatever its depth.
    #[param(relationship = Relationship::LIES_ON, only_with = ["up_to"])]
    pub up_to: Option<FaceRef>,
    /// The body that it is taken out of.
    #[param(relationship = Relationship::CONSUMES, label = "Cuts from", only_with = ["cut"])]
    pub cut: Option<Id>,
    /// What it is made of, unless it is a cut.
    #[param(relationship = Relationship::USES_MATERIAL, unset = "Default")]
    pub material: Option<Link<Material>>,
}

const CLICK_SKETCH: Step = Step::on::<Sketch>("Click a line of a sketch");

const EXTRUDE: Tool = Tool::new("Extrude", &[CLICK_SKETCH], |it| {
    Ok(it
        .create::<Extrude>()
        .with("sketch", it.link::<Sketch>(0)?.write())
        .with("depth", 1.0))
})
.in_menu(MENU);

const POCKET: Tool = Tool::new(
    "Extrude a cut",
    &[CLICK_SKETCH, on_solid("Click the solid to cut")],
    |it| {
        let pocket = it
            .create::<Extrude>()
            .with("sketch", it.link::<Sketch>(0)?.write());
        Ok(pocket
            .with("cut", picked(it, 1)?.write())
            .with("depth", 0.1))
    },
)
.in_menu(MENU);

const UP_TO: Tool = Tool::new(
    "Extrude up to a face",
    &[
        CLICK_SKETCH,
        Step::new("Click the face to end at", corbel_scene::Input::Face),
    ],
    |it| {
        let (face, _) = it
            .project()
            .reference_at(it.picks[1], corbel_kernel::Topology::Face)?;
        let extrude = it
            .create::<Extrude>()
            .with("sketch", it.link::<Sketch>(0)?.write());
        Ok(extrude.with("up_to", face.to_string()))
    },
)
.in_menu(MENU);

impl Extrude {
    /// The heights of its start and its end over the sketch.
    fn span(&self, cx: Context<'_>) -> Result<[f64; 2]> {
        let depth = self.depth.filter(|it| it.abs() >= Range::SIZE.min);
        let depth =
            depth.ok_or_else(|| Error::invalid("give `up_to`, or a `depth` of at least 0.1 mm"))?;
        let goes_in = self.cut.is_some() && cx.get(self.sketch)?.on.is_some();
        let depth = if goes_in { -depth.abs() } else { depth };
        Ok(if self.symmetric == Some(true) {
            [-depth / 2.0, depth / 2.0]
        } else {
            [0.0, depth]
        })
    }

    /// Its start and end in the model, over the middle of the sketch.
    fn spine(&self, cx: Context<'_>) -> Option<[DVec3; 2]> {
        let (frame, solution) = (
            cx.frame(self.sketch.id()).ok()?,
            cx.get(self.sketch).ok()?.solve().ok()?,
        );
        let middle = solution.points.values().sum::<DVec2>() / solution.points.len().max(1) as f64;
        let span = self.span(cx).ok().filter(|_| self.up_to.is_none())?;
        Some(span.map(|height| frame.transform_point3(middle.extend(height))))
    }
}

/// Loops swept from one height to another, which may be lower.
fn prism(loops: Vec<Vec<Side>>, [start, end]: [f64; 2]) -> Recipe {
    if start < end {
        return Recipe::within(loops, |profile| Recipe::extrusion(profile, start, end));
    }
    // Turning it over keeps `cap.start` at the sketch.
    let flipped = loops
        .iter()
        .map(|sides| sides.iter().map(Side::flipped).collect());
    let over = DAffine3::from_mat3(DMat3::from_diagonal(DVec3::new(1.0, -1.0, -1.0)));
    prism(flipped.collect(), [-start, -end]).placed(over)
}

/// Loops swept as far as a plane, which may slope. The face there is `cap.end`.
fn prism_up_to(loops: Vec<Vec<Side>>, plane: DAffine3) -> Result<Recipe> {
    let (origin, normal) = (plane.translation, plane.matrix3.z_axis);
    let sheet = prism(loops.clone(), [0.0, 1.0]);
    let heights = sheet.bounds_in(DAffine3::from_mat3(DMat3::from_cols(
        DVec3::X.with_z(-normal.x / normal.z),
        DVec3::Y.with_z(-normal.y / normal.z),
        DVec3::ZERO,
    )));
    let at_origin = origin.dot(normal) / normal.z;
    let is_clear = |[low, high]: &[f64; 2]| {
        (*low > tolerance::LENGTH || *high < -tolerance::LENGTH)
            && low.abs().max(high.abs()) <= Range::SIZE.max
    };
    let Some(([low, high], bounds)) = (heights
        .map(|it| [it.min.z + at_origin, it.max.z + at_origin])
        .filter(is_clear))
    .zip(sheet.bounds_in(DAffine3::IDENTITY)) else {
        return Err(Error::invalid(
            "the plane of `up_to` must lie wholly in front of the sketch, or behind it",
        ));
    };
    if high - low <= tolerance::LENGTH {
        return Ok(prism(loops, [0.0, low]));
    }
    let depth = (low.abs().max(high.abs()) + 1.0).copysign(low);
    let (reach, middle) = (
        2.0 * (bounds.size().length() + depth.abs()),
        bounds.center(),
    );
    let back = normal * -(normal.z * low).signum();
    let (x, y) = back.any_orthonormal_pair();
    let beyond = DAffine3::from_cols(x, y, back, middle - normal * (middle - origin).dot(normal));
    let beyond =
        Recipe::cuboid(DVec3::splat(-reach), DVec3::splat(reach).with_z(0.0)).placed(beyond);
    Ok(prism(loops, [0.0, depth]).minus([beyond]))
}

/// Describes a sweep that is in the frame of its sketch: as a new body, or as what it leaves of one.
fn swept(
    recipe: Recipe,
    world_from_sketch: DAffine3,
    (cut, material): (Option<Id>, Option<Link<Material>>),
    cx: Context<'_>,
) -> Result<Description> {
    let tool = recipe.labelled(cx.label());
    let Some(body) = cut.map(|id| cx.body(id)).transpose()? else {
        return Ok(cx.new_body(world_from_sketch, Part::new("body", tool).made_of(material)));
    };
    let tool = tool.placed(body.local_from(world_from_sketch));
    Ok(body.trimmed(|it| it.minus([tool.clone()])))
}

impl Element for Extrude {
    const TOOLS: &[Tool] = &[EXTRUDE, POCKET, UP_TO];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (sketch, frame) = (cx.get(self.sketch)?, cx.frame(self.sketch.id())?);
        let loops = sketch.solve()?.loops()?;
        let recipe = match &self.up_to {
            Some(face) => prism_up_to(
                loops,
                frame.inverse() * cx.plane(face).map_err(|it| it.at("`up_to`"))?,
            )?,
            None => prism(loops, self.span(cx)?),
        };
        swept(recipe, frame, (self.cut, self.material), cx)
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Vec::from_iter(
            self.spine(cx)
                .map(|[start, end]| Grip::sliding(end, end - start)),
        )
    }

    fn drag(&mut self, _: usize, to: Pick, cx: Context<'_>) {
        if let Ok(frame) = cx.frame(self.sketch.id()) {
            let height = frame.inverse().transform_point3(to.point).z;
            self.depth = Some(lengths::rounded(if self.symmetric == Some(true) {
                2.0 * height
            } else {
                height
            }));
        }
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let drive = if self.symmetric == Some(true) {
            Drive::Param("depth")
        } else {
            Drive::Grip(0)
        };
        Vec::from_iter(
            self.spine(cx)
                .map(|[start, end]| Dimension::new(start, end, drive)),
        )
    }
}

/// A sketch's loops, turned about a line in its plane.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "revolve")]
#[non_exhaustive]
pub struct Revolve {
    /// What it sweeps.
    #[param(relationship = Relationship::SWEEPS, advanced)]
    pub sketch: Link<Sketch>,
    /// What it turns about, by the right-hand rule.
    pub axis: RevolveAxis,
    /// How far it turns; backward if negative.
    #[param(unit = Unit::Angle, range = Range::new(-360.0, 360.0), label = "Angle")]
    pub degrees: f64,
    /// The body that it is taken out of.
    #[param(relationship = Relationship::CONSUMES, label = "Cuts from", only_with = ["cut"])]
    pub cut: Option<Id>,
    /// What it is made of, unless it is a cut.
    #[param(relationship = Relationship::USES_MATERIAL, unset = "Default")]
    pub material: Option<Link<Material>>,
}

/// The line that a [`Revolve`] turns about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RevolveAxis {
    /// Through two places in the sketch.
    Through([DVec2; 2]),
    /// The sketch's line with this name.
    Line(String),
}

impl Parameter for RevolveAxis {
    fn value_type() -> ValueType {
        ValueType::Either(vec![
            ValueType::Tuple(vec![DVec2::value_type(); 2]),
            ValueType::Text,
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        let through = || {
            Some(Self::Through([
                DVec2::read(&value[0])?,
                DVec2::read(&value[1])?,
            ]))
        };
        String::read(value).map(Self::Line).or_else(through)
    }

    fn write(&self) -> Value {
        match self {
            Self::Through(places) => places.iter().map(DVec2::write).collect(),
            Self::Line(name) => name.write(),
        }
    }
}

const REVOLVE: Tool = Tool::new(
    "Revolve",
    &[Step::on::<Sketch>(
        "Click the line of a sketch to turn it about",
    )],
    |it| {
        let (link, cx) = (it.link::<Sketch>(0)?, it.context());
        let at = cx
            .frame(link.id())?
            .inverse()
            .transform_point3(it.picks[0].point);
        let revolve = it.create::<Revolve>().with("sketch", link.write());
        Ok(revolve
            .with("axis", cx.get(link)?.curve_near(at.truncate())?)
            .with("degrees", 360.0))
    },
)
.in_menu(MENU);

impl Element for Revolve {
    const TOOLS: &[Tool] = &[REVOLVE];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (sketch, frame) = (cx.get(self.sketch)?, cx.frame(self.sketch.id())?);
        let solution = sketch.solve()?;
        let mut axis = match &self.axis {
            RevolveAxis::Through(places) => *places,
            RevolveAxis::Line(name) => match solution.curves.get(name) {
                Some(Curve::Line(ends)) => ends.each_ref().map(|it| solution.points[it]),
                _ => {
                    let message = format!("`axis`: its sketch has no line {name:?}");
                    return Err(Error::new(corbel_model::Code::INVALID_REFERENCE, message));
                }
            },
        };
        if self.degrees < 0.0 {
            axis.reverse();
        }
        let turned = |profile: Profile| Recipe::revolution(profile, axis, self.degrees.abs());
        swept(
            Recipe::within(solution.loops()?, turned),
            frame,
            (self.cut, self.material),
            cx,
        )
    }
}
