//! Holes through walls and other [hosts](crate::Host), and the windows and doors that fill them.
//!
//! Each of the three kinds works out an [`Opening`] from its parameters. All that they have in
//! common is a method of that, or a function of [`edit`].

mod bare;
mod clearance;
mod door;
mod edit;
mod filling;
mod fit;
mod host;
mod model;
mod outline;
mod overlap;
mod presenting;
mod stack;
mod symbol;
mod window;

pub use bare::WallOpening;
use corbel_kernel::{Recipe, plan::Track};
use corbel_model::{Id, Result, Unit};
use corbel_scene::{Context, Description, Facet, Ifc, IfcQuantity, Snap, facet::Heights};
pub use door::{Door, DoorType, Operation};
use filling::Filling;
use glam::{DAffine3, DVec2, DVec3, dvec3};
use host::ValidHost;
pub use model::OpeningModel;
pub use window::{Window, WindowType};

use crate::shared::frames;

/// The facet of the kinds that make an opening, by which they find those that they overlap.
trait MakesOpening {
    fn content(&self) -> Content;

    fn opening<'a>(&'a self, cx: Context<'a>) -> Result<Opening<'a>>;
}

impl Facet for dyn MakesOpening {
    const NAME: &str = "opening";
}

/// What is in an opening. Warnings name the openings that one overlaps in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Door,
    Window,
    Nothing,
}

/// Where in its host an opening is, as its parameters say.
struct Location {
    host: Id,
    position: f64,
    /// By default it is on the floor: at the host's level, or its base if that is higher.
    sill_height: Option<f64>,
}

/// A hole in a host. Its own frame has the origin at the middle of its sill, x along the host and
/// z up. In a curved host it is flat, and spans from jamb to jamb.
struct Opening<'a> {
    host: ValidHost<'a>,
    /// The distance of its centre from the host's start.
    along: f64,
    /// The elevation of its sill.
    sill: f64,
    size: DVec2,
    /// Its corners, if it is no rectangle.
    outline: Option<&'a [DVec2]>,
    filling: Option<Filling<'a>>,
}

impl<'a> Opening<'a> {
    /// One with nothing in it.
    fn new(
        at: Location,
        size: DVec2,
        outline: Option<&'a [DVec2]>,
        cx: Context<'a>,
    ) -> Result<Self> {
        let host = ValidHost::find(at.host, cx)?;
        let floor = host.level.max(host.bottom);
        Ok(Self {
            along: at.position * host.length(),
            sill: at.sill_height.map_or(floor, |sill| host.level + sill),
            host,
            size,
            outline,
            filling: None,
        })
    }

    /// It has none if a model fills it, which may stand out any distance.
    fn heights(&self) -> Option<Heights> {
        let has_model = self.filling.is_some_and(|it| it.model.is_some());
        (!has_model).then(|| Heights::around([self.sill, self.head()]))
    }

    fn world_from_opening(&self) -> DAffine3 {
        let (host, centre, [sag, _]) = (&self.host, self.centre(), self.sags());
        let origin = centre.beside(sag * host.sweep.signum()).point;
        let in_host = frames::heading(origin.extend(self.sill - host.bottom), centre.direction);
        host.world_from_local() * in_host
    }

    /// Describes its hole, if it lies within its host. Parts that are added are in a frame of their
    /// own.
    fn describe_hole(&self, opening_from_parts: DAffine3, cx: Context<'_>) -> Result<Description> {
        let (size, stack) = (self.size, self.stack(cx));
        self.check_fit(&stack)?;
        let depths = self.depths(&stack);
        let (void, area) = match self.outline {
            Some(corners) => outline::prism(corners, size, depths)?,
            None => {
                let (half, [right, left]) = (size.x / 2.0, depths);
                let void = Recipe::cuboid(dvec3(-half, right, 0.0), dvec3(half, left, size.y));
                (void, size.x * size.y)
            }
        };
        let description = Description::at(self.world_from_opening() * opening_from_parts)
            .void(void.placed(opening_from_parts.inverse()))
            .passing_through(stack.iter().map(|it| it.element.id()))
            .snap(Snap::point(self.on_line(self.along)))
            .quantity("area", area, Unit::Area);
        let overlaps = self.overlaps(cx).into_iter();
        Ok(overlaps.fold(description, Description::warning))
    }

    /// The middle of the host's thickness from the opening's centre on, in the host's frame.
    fn centre(&self) -> Track {
        let line = self.host.local_bow().track();
        line.advanced(self.along).beside(self.host.offset)
    }

    /// How far a curved host bends away between the opening's centre and its jambs: in the middle of
    /// its thickness, and on its hollow face.
    fn sags(&self) -> [f64; 2] {
        let (half, inner) = (self.size.x / 2.0, self.host.inner_radius());
        let sag =
            |radius: f64| half * half / (radius + (radius * radius - half * half).max(0.0).sqrt());
        [inner + self.host.thickness / 2.0, inner].map(sag)
    }

    /// From where to where across its frame the void reaches, to be clear of both faces of its host
    /// and those of a stack.
    fn depths(&self, stack: &[ValidHost<'_>]) -> [f64; 2] {
        let others = stack.iter().map(|it| self.furthest_from(it) + it.thickness);
        let (clear, [middle, hollow]) = (others.fold(self.host.thickness, f64::max), self.sags());
        // It stops at the centre of a tight curve, short of the host on the other side.
        let to_centre = self.host.inner_radius() + self.host.thickness / 2.0 - middle;
        let (outward, inward) = (clear + middle, (clear + hollow - middle).min(to_centre));
        match self.host.sweep < 0.0 {
            true => [-inward, outward],
            false => [-outward, inward],
        }
    }

    /// What fills it, in IFC's terms.
    fn ifc(&self, class: &'static str) -> Result<Ifc> {
        let [width, height] = self.size.to_array();
        let (perimeter, area) = match self.outline {
            Some(corners) => {
                let corners = outline::stretched(corners, self.size)?;
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                let perimeter = sides.map(|(from, to)| from.distance(*to)).sum();
                (perimeter, corbel_kernel::plan::signed_area(&corners).abs())
            }
            None => (2.0 * (width + height), width * height),
        };
        Ok(Ifc::new(class)
            .attribute("OverallWidth", width)
            .attribute("OverallHeight", height)
            .quantity(IfcQuantity::Length("Width", width))
            .quantity(IfcQuantity::Length("Height", height))
            .quantity(IfcQuantity::Length("Perimeter", perimeter))
            .quantity(IfcQuantity::Area("Area", area)))
    }

    /// A point of the host's line, at the height of the sill.
    fn on_line(&self, along: f64) -> DVec3 {
        self.host.point_at(along).extend(self.sill)
    }
}
