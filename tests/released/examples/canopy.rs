//! A new kind of element, and the whole editor and command line with it.
//!
//! `cargo run --example canopy -- out/house.corbel` opens a project. Press Y and click a wall.

use corbel::prelude::*;

const THICKNESS: f64 = 0.1;

/// A canopy follows its wall, is let into it, and is copied and deleted with it.
const BUILT_INTO: Relationship =
    Relationship::new("built_into", OnDelete::Cascade, OnChange::Redefine).cutting();

/// A slab that juts out of a wall.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "canopy")]
pub struct Canopy {
    /// The wall that carries it.
    #[param(relationship = BUILT_INTO)]
    wall: Link<Wall>,
    /// Which side of the wall it is on.
    side: Side,
    /// Where its middle is, from 0 at the wall's start to 1 at its end.
    #[param(unit = Unit::Ratio, range = Range::FRACTION)]
    position: f64,
    /// Its size along the wall.
    width: f64,
    /// How far it reaches from the wall's line.
    depth: f64,
    /// From the wall's level to its underside. By default 2.5 m.
    clearance: Option<f64>,
}

#[derive(Parameter, Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

impl Canopy {
    /// The origin is under the middle of its back edge, and y points away from the wall.
    fn world_from_canopy(&self, cx: Context<'_>) -> Result<DAffine3> {
        let wall = cx.get(self.wall)?;
        let z = cx.get(wall.level)?.elevation + self.clearance.unwrap_or(2.5);
        let line = wall.bow();
        let middle = line.track().advanced(self.position * line.length());
        let along = match self.side {
            Side::Left => middle.direction,
            Side::Right => -middle.direction,
        };
        let origin = middle.point.extend(z);
        Ok(DAffine3::from_translation(origin) * DAffine3::from_rotation_z(along.to_angle()))
    }
}

/// The position and side of a point near a wall.
fn locate(wall: &Wall, point: DVec2) -> (f64, Side) {
    let line = wall.bow();
    let side = if line.track().side(point) >= 0.0 {
        Side::Left
    } else {
        Side::Right
    };
    ((line.along(point) / line.length()).clamp(0.0, 1.0), side)
}

fn place(placement: &Placement<'_>) -> Result<Command> {
    let wall = placement.link::<Wall>(0)?;
    let (position, side) = locate(placement.context().get(wall)?, placement.point(0));
    let canopy = placement.create::<Canopy>().with("wall", wall.write());
    let canopy = canopy.with("side", side.write()).with("position", position);
    Ok(canopy.with("width", 2.0).with("depth", 1.2))
}

/// Version 1 had no `side`: a negative `depth` meant the right.
fn split_depth(params: &mut Params) -> Result<()> {
    let depth = params.get("depth").and_then(Value::as_f64);
    let depth = depth.ok_or_else(|| Error::invalid("`depth` must be a number"))?;
    let side = if depth < 0.0 { "right" } else { "left" };
    params.extend([
        ("side".into(), side.into()),
        ("depth".into(), depth.abs().into()),
    ]);
    Ok(())
}

impl Element for Canopy {
    const MIGRATIONS: &[Migration] = &[split_depth];
    const TOOLS: &[Tool] =
        &[Tool::new("Canopy", &[Step::on::<Wall>("Click a wall")], place).shortcut('Y')];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (frame, half) = (self.world_from_canopy(cx)?, self.width / 2.0);
        let slab = Recipe::cuboid(dvec3(-half, 0.0, 0.0), dvec3(half, self.depth, THICKNESS));
        let [from, to] = [-half, half].map(|x| frame.transform_point3(dvec3(x, self.depth, 0.0)));
        Ok(Description::at(frame)
            .part(Part::new("slab", slab))
            .snap(Snap::line(from, to))
            .quantity("area", self.width * self.depth, Unit::Area))
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcShadingDevice").attribute("PredefinedType", "AWNING"))
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        let (Ok(frame), Some(_)) = (self.world_from_canopy(cx), sight.plan_cut()) else {
            return Symbol::default();
        };
        let half = self.width / 2.0;
        let outline = Figure::rectangle(dvec2(-half, 0.0), dvec2(half, self.depth), Pen::Dashed);
        Symbol::new([outline.mapped(|it| sight.project(frame.transform_point3(it.extend(0.0))))])
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let front = |frame: DAffine3| frame.transform_point3(DVec3::Y * self.depth);
        Vec::from_iter(self.world_from_canopy(cx).map(front).map(Grip::in_plan))
    }

    fn drag(&mut self, _: usize, to: Pick, cx: Context<'_>) {
        if let Ok(wall) = cx.get(self.wall) {
            let point = to.point.truncate();
            (self.position, self.side) = locate(wall, point);
            self.depth = wall.bow().track().side(point).abs();
        }
    }
}

fn main() -> std::process::ExitCode {
    corbel::cli::run(|app| _ = app.add_element::<Canopy>())
}
