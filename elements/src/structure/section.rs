//! The cross-sections of columns and beams.

use corbel_kernel::{Aabb, Profile, plan, tolerance};
use corbel_model::{Code, Error, Id, Range, Result};
use corbel_scene::{Appearance, Ifc, IfcQuantity, Parameter};
use glam::{DVec2, DVec3, dvec2};

use crate::shared::{
    Numbered,
    finishes::{CONCRETE, STEEL},
    polygon, sides,
};

/// In a custom shape. Each member of its type works the shape out.
const MOST_CORNERS: usize = 2000;

// The number of each shape's first side. They differ, since no side outlasts a change of shape.
// A circle's is 0.
const RECTANGLE: usize = 1;
const WIDE_FLANGE: usize = 10;
const TEE: usize = 30;
const CHANNEL: usize = 40;
const ANGLE: usize = 50;

/// And for a custom shape, which is another in each type.
fn first_custom_side(owner: Id) -> usize {
    100 + (owner.as_u128() % 1_000_000) as usize
}

/// A cross-section, with its width along x and its depth along y, centred on its bounding box.
#[derive(Parameter, Clone, Debug, PartialEq)]
#[param(tag = "shape")]
#[non_exhaustive]
pub enum Section {
    /// A solid rectangle.
    Rectangle {
        /// From side to side.
        width: f64,
        /// From top to bottom.
        depth: f64,
    },
    /// A solid, exact circle.
    Circle {
        /// From side to side.
        diameter: f64,
    },
    /// Two flanges, and a web between their middles.
    H {
        /// The width of the flanges.
        width: f64,
        /// From top to bottom.
        depth: f64,
        /// The thickness of each flange.
        flange: f64,
        /// The thickness of the web.
        web: f64,
    },
    /// A flange on top of a web.
    T {
        /// The width of the flange.
        width: f64,
        /// From top to bottom.
        depth: f64,
        /// The thickness of the flange.
        flange: f64,
        /// The thickness of the web.
        web: f64,
    },
    /// A channel, open toward +x.
    C {
        /// The width of the flanges.
        width: f64,
        /// From top to bottom.
        depth: f64,
        /// The thickness of each flange.
        flange: f64,
        /// The thickness of the web.
        web: f64,
    },
    /// An angle, with its heel at the bottom left.
    L {
        /// The length of the level leg.
        width: f64,
        /// The length of the upright leg.
        depth: f64,
        /// The thickness of both legs.
        thickness: f64,
    },
    /// Any simple polygon.
    Custom {
        /// Its corners, either way round.
        points: Vec<Numbered<DVec2>>,
    },
}

/// A valid section, ready to extrude.
pub(crate) struct CheckedSection {
    pub profile: Profile,
    /// Its width and depth.
    pub size: DVec2,
    pub area: f64,
}

impl Section {
    /// Its outline in the type `owner`, if its flanges, webs and legs leave the hollows that make it
    /// what it is.
    pub(crate) fn checked(&self, owner: Id) -> Result<CheckedSection> {
        match *self {
            Self::Rectangle { width, depth } => {
                Ok(CheckedSection::stack(RECTANGLE, &[(depth, 0.0, width)]))
            }
            Self::Circle { diameter } => Ok(CheckedSection::circle(diameter)),
            Self::H {
                width,
                depth,
                flange,
                web,
            }
            | Self::T {
                width,
                depth,
                flange,
                web,
            }
            | Self::C {
                width,
                depth,
                flange,
                web,
            } => self.flanged(width, depth, flange, web),
            Self::L {
                width,
                depth,
                thickness,
            } => {
                thinner("thickness", thickness, "the shorter leg", width.min(depth))?;
                Ok(CheckedSection::stack(
                    ANGLE,
                    &[(thickness, 0.0, width), (depth - thickness, 0.0, thickness)],
                ))
            }
            Self::Custom { ref points } => CheckedSection::custom(points, first_custom_side(owner)),
        }
    }

    /// Its width and depth.
    pub(crate) fn size(&self) -> Result<DVec2> {
        Ok(self.measured()?.size)
    }

    /// No measure depends on whose it is.
    fn measured(&self) -> Result<CheckedSection> {
        self.checked(Id::from_u128(0))
    }

    /// Keeps the numbers of a custom shape's sides. If it was no custom shape, all are new.
    pub(crate) fn revise(&mut self, before: &Self) {
        match (self, before) {
            (Self::Custom { points }, Self::Custom { points: before }) => {
                sides::carry(points, before, |&it| Some(it));
            }
            (Self::Custom { points }, _) => sides::carry(points, &Vec::new(), |&it| Some(it)),
            _ => {}
        }
    }

    /// A member of this section and length, in IFC's terms.
    pub(crate) fn member(&self, class: &'static str, length: f64) -> Result<Ifc> {
        Ok(Ifc::new(class)
            .axis(DVec3::ZERO, DVec3::Z * length)
            .quantity(IfcQuantity::Length("Length", length))
            .quantity(IfcQuantity::Area("CrossSectionArea", self.measured()?.area))
            .quantity(IfcQuantity::Volumes))
    }

    /// What a member of this section is taken to be made of.
    pub(crate) fn finish(&self) -> &'static Appearance {
        match self {
            Self::Rectangle { .. } | Self::Circle { .. } | Self::Custom { .. } => &CONCRETE,
            Self::H { .. } | Self::T { .. } | Self::C { .. } | Self::L { .. } => &STEEL,
        }
    }

    fn flanged(&self, width: f64, depth: f64, flange: f64, web: f64) -> Result<CheckedSection> {
        thinner("web", web, "the width", width)?;
        let plate = (flange, 0.0, width);
        let (first_side, web_left) = match self {
            Self::C { .. } => (CHANNEL, 0.0),
            _ => (WIDE_FLANGE, (width - web) / 2.0),
        };
        if let Self::T { .. } = self {
            thinner("flange", flange, "the depth", depth)?;
            return Ok(CheckedSection::stack(
                TEE,
                &[(depth - flange, web_left, web), plate],
            ));
        }
        thinner("flange", flange, "half the depth", depth / 2.0)?;
        Ok(CheckedSection::stack(
            first_side,
            &[plate, (depth - 2.0 * flange, web_left, web), plate],
        ))
    }
}

fn thinner(field: &str, thickness: f64, than: &str, limit: f64) -> Result<()> {
    match limit - thickness + tolerance::LENGTH >= Range::SIZE.min {
        true => Ok(()),
        false => Err(Error::invalid(format!(
            "`profile.{field}` is {thickness} m, but must be less than {than}, {limit} m"
        ))),
    }
}

impl CheckedSection {
    fn circle(diameter: f64) -> Self {
        Self {
            profile: Profile::circle(DVec2::ZERO, diameter / 2.0),
            size: DVec2::splat(diameter),
            area: std::f64::consts::FRAC_PI_4 * diameter * diameter,
        }
    }

    /// Rectangles from the bottom up, each as its depth, where its left side is, and its width.
    fn stack(first_side: usize, plates: &[(f64, f64, f64)]) -> Self {
        let (mut lefts, mut rights, mut bottom) = (Vec::new(), Vec::new(), 0.0);
        for &(depth, left, width) in plates {
            let top = bottom + depth;
            extend_side(&mut lefts, left, bottom, top);
            extend_side(&mut rights, left + width, bottom, top);
            bottom = top;
        }
        rights.extend(lefts.into_iter().rev());
        Self::polygon(&rights, first_side..)
    }

    fn custom(corners: &[Numbered<DVec2>], first_side: usize) -> Result<Self> {
        let points = Vec::from_iter(corners.iter().map(|it| it.corner));
        polygon::check_count("`profile.points`", points.len(), MOST_CORNERS)?;
        polygon::check_simple(&points).map_err(|it| it.at("`profile.points`"))?;
        let numbers = sides::numbers(corners).map(|it| first_side + it);
        let (shape, most) = (Self::polygon(&points, numbers), Range::SIZE.max);
        if shape.size.max_element() > most {
            let message = format!("`profile.points` may be at most {most} m across");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        Ok(shape)
    }

    fn polygon(corners: &[DVec2], numbers: impl Iterator<Item = usize>) -> Self {
        let (centre, size) = Aabb::around(corners.iter().map(|corner| corner.extend(0.0)))
            .map(|bounds| (bounds.center().truncate(), bounds.size().truncate()))
            .unwrap_or_default();
        Self {
            profile: Profile::numbered(corners.iter().map(|&it| it - centre).zip(numbers)),
            size,
            area: plan::signed_area(corners).abs(),
        }
    }
}

/// Takes one side of an outline up past a plate. Plates that are flush share one face.
fn extend_side(side: &mut Vec<DVec2>, x: f64, bottom: f64, top: f64) {
    if side.pop_if(|last| last.x == x).is_none() {
        side.push(dvec2(x, bottom));
    }
    side.push(dvec2(x, top));
}
