//! Holes through walls, and the windows and doors that fill them.

/// The methods of [`Element`](corbel_scene::Element) by which every opening is edited, for a contract
/// that has a `host`, a `position` and an `opening` method.
macro_rules! slides_along_its_wall {
    () => {
        fn reach(&self, cx: Context<'_>) -> Option<corbel_kernel::Aabb> {
            self.opening(cx).ok().map(|it| it.reach())
        }

        fn grips(&self, cx: Context<'_>) -> Vec<corbel_scene::Grip> {
            self.opening(cx).map(|it| it.grips()).unwrap_or_default()
        }

        fn drag(&mut self, _: usize, to: corbel_scene::Pick, cx: Context<'_>) {
            if let Ok(Opening { host, size, .. }) = self.opening(cx) {
                self.position = super::position::position_at(&host, to.point.truncate(), size.x);
            }
        }

        fn dimensions(&self, cx: Context<'_>) -> Vec<corbel_scene::Dimension> {
            self.opening(cx)
                .map(|it| it.dimensions())
                .unwrap_or_default()
        }

        fn transform(&mut self, motion: &corbel_scene::Motion, cx: Context<'_>) {
            super::position::slide(&mut self.position, self.host, motion, cx);
        }

        fn stay(&mut self, stretch: &corbel_scene::Stretch<'_>) {
            super::position::stay(&mut self.position, stretch);
        }
    };
}

mod bare;
mod door;
mod filling;
mod fit;
mod model;
mod outline;
mod overlap;
mod position;
mod stack;
mod symbol;
mod window;

use std::ops::Deref;

pub use bare::WallOpening;
use corbel_kernel::{Recipe, plan::Track};
use corbel_model::{Error, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Dimension, Drive, Grip, Ifc, IfcQuantity, Link,
    Placement, Snap,
};
pub use door::{Door, DoorType, Operation};
use glam::{DAffine3, DVec2, DVec3, dvec3};
pub use model::OpeningModel;
pub use window::{Window, WindowType};

use crate::{
    architecture::{Wall, wall::Run},
    shared::frames,
};

const FRAME_WIDTH: f64 = 0.055;

/// A valid wall that an opening is in.
struct Host {
    link: Link<Wall>,
    run: Run,
}

impl Deref for Host {
    type Target = Run;

    fn deref(&self) -> &Run {
        &self.run
    }
}

/// Where a window or door is. Its own frame has the origin at the middle of its sill, x along the
/// wall and z up. In a curved wall it is flat, and spans from jamb to jamb.
struct Opening {
    host: Host,
    /// The distance of its centre from the wall's start.
    along: f64,
    /// The elevation of its sill.
    sill: f64,
    size: DVec2,
}

impl Opening {
    /// One whose sill is by default on the floor: at the wall's level, or its base if that is higher.
    fn standing(host: Host, position: f64, sill_height: Option<f64>, size: DVec2) -> Self {
        Self {
            along: position * host.length(),
            sill: sill_height.map_or(host.level.max(host.bottom), |sill| host.level + sill),
            host,
            size,
        }
    }

    fn world_from_opening(&self) -> DAffine3 {
        let (host, centre, [sag, _]) = (&self.host, self.centre(), self.sags());
        let origin = centre.beside(sag * host.sweep.signum()).point;
        let in_wall = frames::heading(origin.extend(self.sill - host.bottom), centre.direction);
        host.world_from_wall() * in_wall
    }

    /// The start of a description, if the opening lies within its wall.
    fn describe(&self, outline: Option<&[DVec2]>, cx: Context<'_>) -> Result<Description> {
        self.describe_in(DAffine3::IDENTITY, outline, cx)
    }

    /// The same, for parts that are in a frame of their own.
    fn describe_in(
        &self,
        opening_from_parts: DAffine3,
        outline: Option<&[DVec2]>,
        cx: Context<'_>,
    ) -> Result<Description> {
        let (size, stack) = (self.size, self.stack(cx));
        let upper = stack.iter().filter(|it| it.top > self.host.top);
        (upper.chain([&self.host])).try_for_each(|it| self.check_roof(it, outline, cx))?;
        self.check_fit(&stack)?;
        let depths = self.depths(&stack);
        let (void, area) = match outline {
            Some(corners) => outline::prism(corners, size, depths)?,
            None => {
                let (half, [right, left]) = (size.x / 2.0, depths);
                let void = Recipe::cuboid(dvec3(-half, right, 0.0), dvec3(half, left, size.y));
                (void, size.x * size.y)
            }
        };
        let description = Description::at(self.world_from_opening() * opening_from_parts)
            .void(void.placed(opening_from_parts.inverse()))
            .passing_through(stack.iter().map(|it| it.link.id()))
            .snap(Snap::point(self.on_line(self.along)))
            .quantity("area", area, Unit::Area);
        let overlaps = self.overlaps(outline, cx).into_iter();
        Ok(overlaps.fold(description, Description::warning))
    }

    /// The middle of the wall's thickness from the opening's centre on, in the wall's frame.
    fn centre(&self) -> Track {
        let line = self.host.local_bow().track();
        line.advanced(self.along).beside(self.host.offset)
    }

    /// How far a curved wall bends away between the opening's centre and its jambs: in the middle of
    /// its thickness, and on its hollow face.
    fn sags(&self) -> [f64; 2] {
        let (half, inner) = (self.size.x / 2.0, self.host.inner_radius());
        let sag =
            |radius: f64| half * half / (radius + (radius * radius - half * half).max(0.0).sqrt());
        [inner + self.host.thickness / 2.0, inner].map(sag)
    }

    /// From where to where across its frame the void reaches, to be clear of both faces of its wall
    /// and those of a stack.
    fn depths(&self, stack: &[Host]) -> [f64; 2] {
        let others = stack.iter().map(|it| self.furthest_from(it) + it.thickness);
        let (clear, [middle, hollow]) = (others.fold(self.host.thickness, f64::max), self.sags());
        // It stops at the centre of a tight curve, short of the wall on the other side.
        let to_centre = self.host.inner_radius() + self.host.thickness / 2.0 - middle;
        let (outward, inward) = (clear + middle, (clear + hollow - middle).min(to_centre));
        match self.host.sweep < 0.0 {
            true => [-inward, outward],
            false => [-outward, inward],
        }
    }

    /// What fills it, in IFC's terms.
    fn ifc(&self, class: &'static str, outline: Option<&[DVec2]>) -> Result<Ifc> {
        let [width, height] = self.size.to_array();
        let (perimeter, area) = match outline {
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

    /// A point of the wall's line, at the height of the sill.
    fn on_line(&self, along: f64) -> DVec3 {
        self.host.point_at(along).extend(self.sill)
    }

    fn grips(&self) -> Vec<Grip> {
        let centre = self.on_line(self.along) + DVec3::Z * self.size.y / 2.0;
        vec![Grip::sliding(
            centre,
            self.host.direction_at(self.along).extend(0.0),
        )]
    }

    /// From jamb to jamb, and from each end of a straight wall to the nearer jamb.
    fn dimensions(&self) -> Vec<Dimension> {
        let half = self.size.x / 2.0;
        if self.host.is_curved() {
            let ahead = self.host.direction_at(self.along).extend(0.0) * half;
            let centre = self.on_line(self.along);
            return vec![Dimension::new(
                centre - ahead,
                centre + ahead,
                Drive::Param("width"),
            )];
        }
        let [start, left, right, end] = [
            0.0,
            self.along - half,
            self.along + half,
            self.host.length(),
        ]
        .map(|it| self.on_line(it));
        vec![
            Dimension::new(start, left, Drive::Grip(0)),
            Dimension::new(left, right, Drive::Param("width")),
            Dimension::new(end, right, Drive::Grip(0)),
        ]
    }

    /// Narrower than usual in an opening too small for it.
    fn frame_width(&self) -> f64 {
        FRAME_WIDTH.min(self.size.min_element() / 4.0)
    }
}

fn host_run(link: Link<Wall>, cx: Context<'_>) -> Result<Host> {
    let run = cx.get(link)?.run(cx).map_err(|it| it.at("its wall"))?;
    Ok(Host { link, run })
}

/// A box between two verticals and two heights, centred on the wall's thickness.
fn block(left: f64, right: f64, [bottom, top]: [f64; 2], depth: f64) -> Recipe {
    Recipe::cuboid(
        dvec3(left, -depth / 2.0, bottom),
        dvec3(right, depth / 2.0, top),
    )
}

/// Creates a `T` in the picked wall.
fn place<T: Contract, Type: Contract>(
    placement: &Placement<'_>,
    width: fn(&Type) -> f64,
) -> Result<Command> {
    let (cx, picked) = (
        placement.context(),
        placement.picks.first().and_then(|pick| pick.element),
    );
    let (host, model) = picked
        .zip(placement.element_type)
        .ok_or_else(|| Error::invalid("pick a wall and a type"))?;
    let run = host_run(Link::new(host), cx)?;
    let position =
        position::position_at(&run, placement.point(0), width(cx.get(Link::new(model))?));
    Ok(placement
        .create::<T>()
        .with("host", host.to_string())
        .with("position", position))
}
