//! Furniture, whose shapes come from an open catalogue of generators.

mod pieces;

use corbel_model::{Range, Relationship, Result, Unit};
use corbel_scene::{
    Catalogued, Context, Contract, Description, Dimension, Drive, Element, Facets, Grip, Ifc, Link,
    Motion, Named, Part, Pick, Slots, Snap, Step, Tool,
    facet::{HasHeights, Heights},
};
use glam::{DVec2, DVec3};
pub(crate) use pieces::GENERATORS;

use crate::{
    shared::{
        Material, Recent,
        stance::{self, Stance},
    },
    site::Level,
};

/// Makes one sort of furniture in any size. A plugin adds its own with
/// [`add_named`](corbel_scene::AddElement::add_named).
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    make: fn(DVec3) -> Vec<Part>,
    is_standard: bool,
}

impl Generator {
    /// `make` is given a width, depth and height. Its parts stand on z = 0, centred on the origin,
    /// with their front toward -y. They fill that box, do not overlap each other, and take their
    /// materials from the slots `body`, `frame` and `fabric`.
    pub const fn new(make: fn(DVec3) -> Vec<Part>) -> Self {
        Self {
            make,
            is_standard: false,
        }
    }

    const fn standard(make: fn(DVec3) -> Vec<Part>) -> Self {
        Self {
            make,
            is_standard: true,
        }
    }

    fn parts(self, size: DVec3) -> Vec<Part> {
        thread_local! {
            static PIECES: Recent<(usize, DVec3), Vec<Part>> = const { Recent::new() };
        }
        PIECES.with(|it| it.answer((self.make as usize, size), |_| (self.make)(size)))
    }
}

impl Catalogued for Generator {
    const CATALOGUE: &str = "furniture generator";
}

/// What pieces of one model share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "furniture_type")]
#[non_exhaustive]
pub struct FurnitureType {
    /// What sort of furniture it is.
    #[param(label = "Piece")]
    pub generator: Named<Generator>,
    /// From side to side.
    pub width: f64,
    /// From front to back.
    pub depth: f64,
    /// From the floor to its highest point.
    pub height: f64,
    /// What it is made of.
    #[param(slots = ["body", "frame", "fabric"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl FurnitureType {
    fn generator<'w>(&self, cx: Context<'w>) -> Result<&'w Generator> {
        cx.named(&self.generator)
            .map_err(|error| error.at("`generator`"))
    }
}

impl Element for FurnitureType {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.generator(cx).map(|_| Description::default())
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcFurnitureType").attribute("PredefinedType", self.generator.as_str()))
    }
}

/// A piece of furniture.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "furniture")]
#[non_exhaustive]
pub struct Furniture {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub furniture_type: Link<FurnitureType>,
    /// The level it stands on.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Where its centre is.
    #[param(label = "Centre")]
    pub at: DVec2,
    /// How far it is turned from having its width along x and its front toward -y.
    #[param(unit = Unit::Angle, range = Range::OFFSET, default = 0.0)]
    pub rotation: Option<f64>,
    /// Its width, in place of the type's.
    pub width: Option<f64>,
    /// Its depth, in place of the type's.
    pub depth: Option<f64>,
    /// Its height, in place of the type's.
    pub height: Option<f64>,
}

impl Furniture {
    fn stance(&self, cx: Context<'_>) -> Result<Stance> {
        let model = cx.get(self.furniture_type)?;
        Ok(Stance {
            foot: self.at.extend(cx.get(self.level)?.elevation),
            angle_deg: self.rotation.unwrap_or(0.0),
            size: DVec3::new(
                self.width.unwrap_or(model.width),
                self.depth.unwrap_or(model.depth),
                self.height.unwrap_or(model.height),
            ),
        })
    }
}

/// The corners of its base, counter-clockwise from the front left.
fn corners(stance: &Stance) -> [DVec3; 4] {
    [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(x, y)| stance.point(x, y, 0.0))
}

const PLACE: Tool = Tool::new(
    "Furniture",
    &[Step::point("Click where its centre goes")],
    |placement| {
        Ok(placement
            .create::<Furniture>()
            .with("at", placement.value(0)))
    },
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('U')
.icon(&[
    &[[4, 1], [4, 15]],
    &[[4, 8], [12, 8], [12, 15]],
    &[[4, 10], [12, 10]],
]);

impl HasHeights for Furniture {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        // Nothing holds a plugin's generator to the height that it is given.
        let generator = cx.get(self.furniture_type).ok()?.generator(cx).ok()?;
        let stance = self.stance(cx).ok()?;
        generator.is_standard.then(|| stance.heights())
    }
}

impl Element for Furniture {
    const TOOLS: &[Tool] = &[PLACE];

    fn facets(facets: &mut Facets<Self>) {
        facets.bound_no_rooms();
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, stance) = (cx.get(self.furniture_type)?, self.stance(cx)?);
        let generator = model.generator(cx).map_err(|error| error.at("its type"))?;
        let piece = (generator.parts(stance.size).into_iter())
            .map(|part| part.material_from(&model.materials))
            .fold(stance.describe(), Description::part)
            .quantity("area", stance.size.x * stance.size.y, Unit::Area);
        Ok(corners(&stance)
            .map(Snap::point)
            .into_iter()
            .fold(piece, Description::snap))
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcFurniture"))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        self.stance(cx).map(|it| it.grips()).unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, _: Context<'_>) {
        match grip {
            Stance::MOVE => self.at = to.point.truncate(),
            _ => self.rotation = stance::aimed(self.at, to.point),
        }
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let Ok([front_left, front_right, _, back_left]) = self.stance(cx).map(|it| corners(&it))
        else {
            return Vec::new();
        };
        vec![
            Dimension::new(front_right, front_left, Drive::Param("width")),
            Dimension::new(front_left, back_left, Drive::Param("depth")),
        ]
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        stance::transform(&mut self.at, &mut self.rotation, motion);
    }
}
