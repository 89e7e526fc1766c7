use corbel_kernel::{Recipe, tolerance};
use corbel_model::{Error, Range, Relationship, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Dimension, Drive, Element, Facets, Grip, Ifc, Link,
    Motion, Parameter, Part, Pick, Placement, Slots, Snap, Step, Tool,
    facet::{HasHeights, Heights},
};
use glam::{DAffine3, DVec3};

use crate::{
    shared::{Material, lengths, stance},
    site::{Level, level},
    structure::Section,
};

/// How far the grip that raises an end lies above the one that moves it in plan.
const LIFT: DVec3 = DVec3::new(0.0, 0.0, 0.4);

/// What beams of one section share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "beam_type")]
#[non_exhaustive]
pub struct BeamType {
    /// Its cross-section, as seen from a beam's end, looking back to its start.
    pub profile: Section,
    /// What it is made of.
    #[param(slots = ["body"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl Element for BeamType {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.profile
            .checked(cx.id())
            .map(|_| Description::default())
    }

    fn revise(&mut self, before: &Self, _: Context<'_>) {
        self.profile.revise(&before.profile);
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcBeamType")
            .attribute("PredefinedType", "BEAM")
            .section(self.profile.checked(cx.id())?.profile))
    }
}

/// A straight member in any direction, with square ends.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "beam")]
#[non_exhaustive]
pub struct Beam {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub beam_type: Link<BeamType>,
    /// The level that its heights are measured from.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Where its centre line starts.
    #[param(common)]
    pub start: DVec3,
    /// Where its centre line ends.
    #[param(common)]
    pub end: DVec3,
    /// How far it is rolled about that line, counter-clockwise as seen from its end.
    #[param(unit = Unit::Angle, range = Range::OFFSET, label = "Roll", default = 0.0)]
    pub rotation: Option<f64>,
}

impl Beam {
    /// Its start and end in the model.
    fn ends(&self, cx: Context<'_>) -> Result<[DVec3; 2]> {
        let level = DVec3::Z * cx.get(self.level)?.elevation;
        Ok([self.start + level, self.end + level])
    }

    fn is_vertical(&self) -> bool {
        (self.end - self.start).truncate().length() <= tolerance::LENGTH
    }

    /// Its axes: z along it, and y as nearly up as the roll allows. A vertical beam has no such
    /// direction, and lies as a column does.
    fn orientation(&self) -> DAffine3 {
        let along = (self.end - self.start).normalize();
        let across = match self.is_vertical() {
            true => DVec3::Y.cross(along).normalize(),
            false => DVec3::Z.cross(along).normalize(),
        };
        let roll = DAffine3::from_rotation_z(self.rotation.unwrap_or(0.0).to_radians());
        DAffine3::from_cols(across, along.cross(across), along, DVec3::ZERO) * roll
    }
}

const DRAW: Tool = Tool::new(
    "Beam",
    &[
        Step::point("Click below where the beam starts"),
        Step::point("Click below where the beam ends, or type its length"),
    ],
    overhead,
)
.chaining()
.for_trade(crate::trade::STRUCTURE)
.shortcut('E')
.icon(&[&[
    [3, 2],
    [13, 2],
    [13, 4],
    [9, 4],
    [9, 12],
    [13, 12],
    [13, 14],
    [3, 14],
    [3, 12],
    [7, 12],
    [7, 4],
    [3, 4],
    [3, 2],
]]);

/// Creates a beam whose top is at the top of the active storey.
fn overhead(placement: &Placement<'_>) -> Result<Command> {
    let model = placement
        .element_type
        .ok_or_else(|| Error::invalid("choose a type of beam"))?;
    let model: &BeamType = placement.context().get(Link::new(model))?;
    let z = level::storey_height(placement) - model.profile.size()?.y / 2.0;
    let [start, end] = [0, 1].map(|pick| placement.point(pick).extend(lengths::rounded(z)).write());
    Ok(placement
        .create::<Beam>()
        .with("start", start)
        .with("end", end))
}

impl HasHeights for Beam {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        // However it is rolled, its section lies within this of its line.
        let reach = cx.get(self.beam_type).ok()?.profile.size().ok()?.length() / 2.0;
        let ends = self.ends(cx).ok()?.into_iter();
        Some(Heights::around(
            ends.flat_map(|it| [it.z - reach, it.z + reach]),
        ))
    }
}

impl Element for Beam {
    const TOOLS: &[Tool] = &[DRAW];

    fn facets(facets: &mut Facets<Self>) {
        facets.bound_no_rooms();
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, [start, end]) = (cx.get(self.beam_type)?, self.ends(cx)?);
        let length = lengths::checked_length(self.start.distance(self.end))?;
        let shape = model.profile.checked(self.beam_type.id())?;
        let body = Part::new("body", Recipe::extrusion(shape.profile, 0.0, length));
        let (sin, cos) = self.rotation.unwrap_or(0.0).to_radians().sin_cos();
        let half = (shape.size.x * cos.abs() + shape.size.y * sin.abs()) / 2.0;
        let line = match self.is_vertical() {
            true => Snap::point(start),
            false => Snap::line(start, end).between_faces(half, -half),
        };
        Ok(
            Description::at(DAffine3::from_translation(start) * self.orientation())
                .part(
                    body.material_from(&model.materials)
                        .looking(model.profile.finish()),
                )
                .snap(line)
                .quantity("length", length, Unit::Length)
                .quantity("section_area", shape.area, Unit::Area),
        )
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let span = self.end - self.start;
        let beam = cx
            .get(self.beam_type)?
            .profile
            .member("IfcBeam", span.length())?;
        Ok(beam
            .property("Span", span.length())
            .property("Slope", span.z.atan2(span.truncate().length()))
            .property("Roll", self.rotation.unwrap_or(0.0).to_radians()))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let grips = self.ends(cx).map(|ends| {
            let raise = ends.map(|end| Grip::sliding(end + LIFT, DVec3::Z));
            [ends.map(Grip::in_plan), raise].concat()
        });
        grips.unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        let end = match grip {
            0 | 2 => &mut self.start,
            _ => &mut self.end,
        };
        match (grip, cx.get(self.level)) {
            (0 | 1, _) => *end = to.point.with_z(end.z),
            (2 | 3, Ok(level)) => end.z = lengths::rounded(to.point.z - LIFT.z - level.elevation),
            _ => {}
        }
    }

    /// Its span in plan, and the height of each end above its level.
    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let Ok([start, end]) = self.ends(cx) else {
            return Vec::new();
        };
        let all = [
            Dimension::new(start.with_z(end.z), end, Drive::Grip(1)),
            Dimension::new(start - DVec3::Z * self.start.z, start, Drive::Grip(2)),
            Dimension::new(end - DVec3::Z * self.end.z, end, Drive::Grip(3)),
        ];
        all.into_iter()
            .filter(|it| it.from.distance(it.to) > tolerance::JOIN)
            .collect()
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        // Its ends tell nothing of how a vertical beam is turned.
        if self.is_vertical() {
            let sense = (self.end.z - self.start.z).signum();
            stance::turn(&mut self.rotation, sense * motion.angle_deg());
        }
        for end in [&mut self.start, &mut self.end] {
            *end = motion.apply(end.truncate()).extend(end.z);
        }
    }
}
