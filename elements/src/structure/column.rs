use std::collections::BTreeSet;

use corbel_kernel::{Recipe, Side, plan};
use corbel_model::{Id, Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Dimension, Drive, Element, Facets, Footprint, Grip, Ifc, Link,
    Motion, Part, Pick, Slots, Step, Tool,
    facet::{HasHeights, Heights},
};
use glam::{DVec2, DVec3};

use crate::{
    shared::{
        Material, lengths,
        stance::{self, Stance},
    },
    site::{Level, level},
    structure::Section,
};

/// The index of the grip that sets the height.
const TOP: usize = 2;

/// What columns of one section share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "column_type")]
#[non_exhaustive]
pub struct ColumnType {
    /// Its cross-section, as seen from above.
    pub profile: Section,
    /// The height of columns that give none and have no top level.
    pub height: f64,
    /// What it is made of.
    #[param(slots = ["body"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl Element for ColumnType {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.profile
            .checked(cx.id())
            .map(|_| Description::default())
    }

    fn revise(&mut self, before: &Self, _: Context<'_>) {
        self.profile.revise(&before.profile);
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcColumnType")
            .attribute("PredefinedType", "COLUMN")
            .section(self.profile.checked(cx.id())?.profile))
    }
}

/// An upright member.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "column")]
#[non_exhaustive]
pub struct Column {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub column_type: Link<ColumnType>,
    /// The level it stands on.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Where its centre is.
    #[param(label = "Centre")]
    pub at: DVec2,
    /// How far it is turned.
    #[param(unit = Unit::Angle, range = Range::OFFSET, default = 0.0)]
    pub rotation: Option<f64>,
    /// Its height above its base, in place of the type's.
    #[param(overruled_by = ["top_level"])]
    pub height: Option<f64>,
    /// The level that it reaches up to, whatever its height.
    #[param(relationship = Relationship::CONSTRAINED_TO_LEVEL, unset = "By height")]
    pub top_level: Option<Link<Level>>,
    /// How far its base lies above its level.
    #[param(range = Range::OFFSET, default = 0.0)]
    pub base_offset: Option<f64>,
}

impl Column {
    fn stance(&self, cx: Context<'_>) -> Result<Stance> {
        let model = cx.get(self.column_type)?;
        let base = cx.get(self.level)?.elevation + self.base_offset.unwrap_or(0.0);
        let height = match self.top_level {
            Some(top_level) => level::height_to(top_level, base, cx)?,
            None => self.height.unwrap_or(model.height),
        };
        Ok(Stance {
            foot: self.at.extend(base),
            angle_deg: self.rotation.unwrap_or(0.0),
            size: model.profile.size()?.extend(height),
        })
    }
}

const PLACE: Tool = Tool::new(
    "Column",
    &[Step::point("Click where the column stands")],
    |placement| {
        let column = placement.create::<Column>().with("at", placement.value(0));
        Ok(column.with("top_level", placement.level_above()))
    },
)
.for_trade(crate::trade::STRUCTURE)
.shortcut('C')
.icon(&[
    &[[3, 1], [13, 1], [13, 3], [3, 3], [3, 1]],
    &[[6, 3], [6, 13]],
    &[[10, 3], [10, 13]],
    &[[3, 13], [13, 13], [13, 15], [3, 15], [3, 13]],
]);

impl HasHeights for Column {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        Some(self.stance(cx).ok()?.heights())
    }
}

impl Element for Column {
    const TOOLS: &[Tool] = &[PLACE];

    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, stance) = (cx.get(self.column_type)?, self.stance(cx)?);
        let (shape, height) = (model.profile.checked(self.column_type.id())?, stance.size.z);
        let body = Part::new("body", Recipe::extrusion(shape.profile, 0.0, height));
        Ok(stance
            .describe()
            .part(
                body.material_from(&model.materials)
                    .looking(model.profile.finish()),
            )
            .quantity("height", height, Unit::Length)
            .quantity("section_area", shape.area, Unit::Area))
    }

    fn footprint(&self, _: f64, cx: Context<'_>) -> Option<Footprint> {
        let section = &cx.get(self.column_type).ok()?.profile;
        let profile = section.checked(self.column_type.id()).ok()?.profile;
        let turn = DVec2::from_angle(self.rotation.unwrap_or(0.0).to_radians());
        let circle = profile.as_circle().map(|(_, radius)| (self.at, radius));
        let outline = match circle {
            Some((centre, radius)) => {
                let start = centre + DVec2::X * radius;
                Side::arc("", start, centre, true).points(plan::rounded(start))
            }
            None => Vec::from_iter(
                profile
                    .as_polygon()?
                    .iter()
                    .map(|&it| self.at + turn.rotate(it)),
            ),
        };
        let mut footprint = Footprint::new(outline);
        footprint.circles.extend(circle);
        Some(footprint)
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        cx.get(self.column_type)?
            .profile
            .member("IfcColumn", self.stance(cx)?.size.z)
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let grips = self.stance(cx).map(|stance| {
            let top = Grip::sliding(stance.point(0.0, 0.0, 1.0), DVec3::Z);
            stance.grips().into_iter().chain([top]).collect()
        });
        grips.unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        match (grip, self.stance(cx)) {
            (Stance::MOVE, _) => self.at = to.point.truncate(),
            (Stance::TURN, _) => self.rotation = stance::aimed(self.at, to.point),
            (TOP, Ok(stance)) => {
                let height = lengths::rounded(to.point.z - stance.foot.z);
                (self.top_level, self.height) = (None, Some(height.max(Range::SIZE.min)));
            }
            _ => {}
        }
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let height =
            |it: Stance| Dimension::new(it.foot, it.point(0.0, 0.0, 1.0), Drive::Grip(TOP));
        Vec::from_iter(self.stance(cx).map(height))
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        stance::transform(&mut self.at, &mut self.rotation, motion);
    }

    /// A column that loses its top level keeps the height it had.
    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        if level::loses(self.top_level, deleted)
            && let Ok(stance) = self.stance(cx)
        {
            self.height = Some(stance.size.z);
        }
    }
}
