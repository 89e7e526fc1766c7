//! The features that put whole bodies together.

use corbel_kernel::{Recipe, tolerance};
use corbel_model::{Code, Error, Id, Param, Range, Relationship, Result, Unit, Value, ValueType};
use corbel_scene::{
    Command, Context, Contract, Description, Element, Motion, Operand, Parameter, Placement, Step,
    Tool,
};
use glam::{DAffine3, DVec2, DVec3};

use super::{MENU, on_solid, picked};
use crate::shared::stance;

/// Features that each repeat the last multiply its [size](Recipe::size).
const LARGEST: usize = 50_000;

fn check_size(size: usize) -> Result<()> {
    if size <= LARGEST {
        return Ok(());
    }
    let message = format!(
        "it would be made of about {size} faces, and may be of {LARGEST}; use fewer copies or \
         simpler bodies, or a generator"
    );
    Err(Error::new(Code::LIMIT_EXCEEDED, message))
}

/// Two bodies made one.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "boolean")]
#[non_exhaustive]
pub struct Boolean {
    /// What is kept.
    pub operation: BooleanOperation,
    /// The first body, which gives the material.
    #[param(relationship = Relationship::CONSUMES, label = "First body")]
    pub a: Id,
    /// The second body.
    #[param(relationship = Relationship::CONSUMES, label = "Second body")]
    pub b: Id,
}

/// What a [`Boolean`] keeps.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BooleanOperation {
    /// What lies in either body.
    Union,
    /// What lies in the first only.
    Subtract,
    /// What lies in both.
    Intersect,
}

const TWO_SOLIDS: &[Step] = &[
    on_solid("Click the first solid"),
    on_solid("Click the second solid"),
];

fn boolean(placement: &Placement<'_>, operation: BooleanOperation) -> Result<Command> {
    let boolean = placement
        .create::<Boolean>()
        .with("operation", operation.write());
    Ok(boolean
        .with("a", picked(placement, 0)?.write())
        .with("b", picked(placement, 1)?.write()))
}

impl Element for Boolean {
    const TOOLS: &[Tool] = &[
        Tool::new("Union", TWO_SOLIDS, |it| {
            boolean(it, BooleanOperation::Union)
        })
        .in_menu(MENU),
        Tool::new("Subtract", TWO_SOLIDS, |it| {
            boolean(it, BooleanOperation::Subtract)
        })
        .in_menu(MENU),
        Tool::new("Intersect", TWO_SOLIDS, |it| {
            boolean(it, BooleanOperation::Intersect)
        })
        .in_menu(MENU),
    ];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        if self.a == self.b {
            return Err(Error::invalid("`a` and `b` must be two different bodies"));
        }
        let first = cx.body(self.a)?;
        let second = cx.body(self.b)?.recipe_in(first.world_from_local);
        check_size(first.recipe.size() + second.size())?;
        Ok(match self.operation {
            BooleanOperation::Union => first.becomes(Recipe::union([first.recipe.clone(), second])),
            BooleanOperation::Subtract => first.trimmed(|it| it.minus([second.clone()])),
            BooleanOperation::Intersect => first.trimmed(|it| it.intersect(second.clone())),
        })
    }
}

/// A body together with its mirror image.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "mirror")]
#[non_exhaustive]
pub struct Mirror {
    /// The body that it stands in for.
    #[param(relationship = Relationship::CONSUMES)]
    pub body: Id,
    /// The mirror.
    pub plane: MirrorPlane,
}

/// A plane in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MirrorPlane {
    /// A point in it.
    pub origin: DVec3,
    /// A direction square to it.
    pub normal: DVec3,
}

impl Parameter for MirrorPlane {
    fn value_type() -> ValueType {
        ValueType::Fields(vec![
            Param::new("origin", "A point in it.", DVec3::value_type()),
            Param::new("normal", "A direction square to it.", DVec3::value_type()),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            origin: DVec3::read(&value["origin"])?,
            normal: DVec3::read(&value["normal"])?,
        })
    }

    fn write(&self) -> Value {
        Value::from_iter([
            ("normal", self.normal.write()),
            ("origin", self.origin.write()),
        ])
    }
}

const SOLID: Step = on_solid("Click a solid");

const MIRROR: Tool = Tool::new(
    "Mirror",
    &[
        SOLID,
        Step::point("Click a point of the mirror line"),
        Step::point("Click another point of it"),
    ],
    |it| {
        let normal = (it.point(2) - it.point(1)).perp().normalize_or_zero();
        let plane = MirrorPlane {
            origin: it.point(1).extend(0.0),
            normal: normal.extend(0.0),
        };
        Ok(it
            .create::<Mirror>()
            .with("body", picked(it, 0)?.write())
            .with("plane", plane.write()))
    },
)
.in_menu(MENU);

/// A body with its copies, whose faces are named `<feature>/copy.N/...`.
fn with_copies(
    body: &Operand,
    copies: impl ExactSizeIterator<Item = Recipe>,
    cx: Context<'_>,
) -> Result<Description> {
    check_size(body.recipe.size() * (1 + copies.len()))?;
    let label =
        |(copy, number): (Recipe, usize)| copy.labelled(format!("{}/copy.{number}", cx.label()));
    let copies = copies.zip(1..).map(label);
    let all = [body.recipe.clone()].into_iter().chain(copies);
    Ok(body.repeated(Recipe::union(all)))
}

impl Element for Mirror {
    const TOOLS: &[Tool] = &[MIRROR];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (body, MirrorPlane { origin, normal }) = (cx.body(self.body)?, self.plane);
        let normal = normal
            .try_normalize()
            .ok_or_else(|| Error::invalid("`plane.normal` must have a direction"))?;
        let at_origin = body.local_from(DAffine3::from_translation(origin));
        let image = body
            .recipe
            .clone()
            .mirrored(at_origin.translation, at_origin.transform_vector3(normal));
        with_copies(&body, [image].into_iter(), cx)
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        let MirrorPlane { origin, normal } = &mut self.plane;
        (*origin, *normal) = (
            motion.apply(origin.truncate()).extend(origin.z),
            stance::turned(*normal, motion),
        );
    }
}

/// A body, repeated along a line or around a point.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "pattern")]
#[non_exhaustive]
pub struct Pattern {
    /// The body that it stands in for.
    #[param(relationship = Relationship::CONSUMES)]
    pub body: Id,
    /// How many there are, the original included.
    #[param(unit = Unit::Ratio, range = Range::new(1.0, 1000.0))]
    pub count: f64,
    /// From each to the next.
    #[param(common)]
    pub step: Option<DVec3>,
    /// The point in plan that they are turned about.
    #[param(common)]
    pub about: Option<DVec2>,
    /// The angle from each to the next. 360 spreads them evenly all the way round.
    #[param(unit = Unit::Angle, range = Range::new(-360.0, 360.0))]
    #[param(label = "Angle", only_with = ["about", "degrees"])]
    pub degrees: Option<f64>,
}

const ROW: Tool = Tool::new(
    "Linear pattern",
    &[
        SOLID,
        Step::point("Click a point to step from"),
        Step::point("Click the point to step to, or type a length"),
    ],
    |it| {
        let step = corbel_kernel::plan::rounded(it.point(2) - it.point(1)).extend(0.0);
        let pattern = it.create::<Pattern>().with("body", picked(it, 0)?.write());
        Ok(pattern.with("count", 3).with("step", step.write()))
    },
)
.in_menu(MENU);

const RING: Tool = Tool::new(
    "Circular pattern",
    &[SOLID, Step::point("Click the centre")],
    |it| {
        let pattern = it.create::<Pattern>().with("body", picked(it, 0)?.write());
        Ok(pattern
            .with("count", 6)
            .with("about", it.value(1))
            .with("degrees", 360))
    },
)
.in_menu(MENU);

impl Element for Pattern {
    const TOOLS: &[Tool] = &[ROW, RING];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        if self.count.fract() != 0.0 {
            return Err(Error::invalid("`count` must be a whole number"));
        }
        let (step, about, angle_deg) = match (self.step, self.about.zip(self.degrees)) {
            (Some(step), None) if step.length() > tolerance::LENGTH => (step, None, 0.0),
            (None, Some((about, 360.0 | -360.0))) => (
                DVec3::ZERO,
                Some(about),
                self.degrees.unwrap_or(0.0) / self.count,
            ),
            (None, Some((about, degrees))) if degrees != 0.0 => (DVec3::ZERO, Some(about), degrees),
            _ => {
                return Err(Error::invalid(
                    "give either `step`, or `about` and `degrees`, and not 0",
                ));
            }
        };
        let body = cx.body(self.body)?;
        let pivot = about.map_or(body.world_from_local.translation, |it| it.extend(0.0));
        let local_from_pivot = body.local_from(DAffine3::from_translation(pivot));
        let copy = |number: u32| {
            let times = f64::from(number);
            let motion = DAffine3::from_translation(step * times)
                * DAffine3::from_rotation_z((angle_deg * times).to_radians());
            body.recipe
                .clone()
                .placed(local_from_pivot * motion * local_from_pivot.inverse())
        };
        with_copies(&body, (1..self.count as u32).map(copy), cx)
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        self.about = self.about.map(|it| motion.apply(it));
        self.step = self.step.map(|it| stance::turned(it, motion));
    }
}
