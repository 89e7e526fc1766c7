//! The planes that cut a wall down to a roof, a stair or a notch.

mod names;

use corbel_kernel::{Aabb, Recipe, tolerance};
use corbel_model::{Code, Error, Param, Range, Result, Unit, Value, ValueType};
use corbel_scene::Parameter;
use glam::{DAffine3, DMat3, DVec3, dvec3};

pub(super) use self::names::keep_names;
use super::{Run, WallEnd};

/// Each plane slices every face that the earlier ones left, so their cost grows with the square.
const MOST_PLANES: usize = 256;

/// Takes away all of a wall that lies above a plane, or above each of several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clip {
    /// The plane that it cuts along.
    pub plane: ClipPlane,
    /// It cuts only where the wall is above all of these too.
    pub within: Vec<ClipPlane>,
}

/// A plane, placed by one of a wall's ends so that it goes where the wall goes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClipPlane {
    /// The end that it is measured from and stays with. By default the start.
    pub from: Option<WallEnd>,
    /// How far a point of the plane is from that end, toward the other. By default 0.
    pub along: Option<f64>,
    /// How far that point is to the left of the wall's line. By default 0.
    pub left: Option<f64>,
    /// How high that point is above the wall's level. By default it is at the wall's top.
    pub height: Option<f64>,
    /// The angle at which the plane rises. At 90° it is upright, and at 180° upside down.
    pub slope: f64,
    /// Which way it rises: by default 0°, toward the wall's end; 90° is to the left.
    pub direction: Option<f64>,
    /// What its face is called in references. Without one, it is named after its other fields.
    pub name: Option<String>,
}

/// What the clips take from `body`.
pub(super) fn waste(clips: &[Clip], body: &Recipe, run: &Run) -> Result<Vec<Recipe>> {
    if clips.iter().map(|it| 1 + it.within.len()).sum::<usize>() > MOST_PLANES {
        let message = format!("`clips` may have at most {MOST_PLANES} planes");
        return Err(Error::new(Code::LIMIT_EXCEEDED, message));
    }
    names::check(clips)?;
    let Some(bounds) = clips
        .first()
        .and_then(|_| body.bounds_in(DAffine3::IDENTITY))
    else {
        return Ok(Vec::new());
    };
    let cutters = clips.iter().filter_map(|clip| {
        let mut waste = clip.plane.above(run, bounds)?;
        for plane in &clip.within {
            let label = format!("within.{}", plane.face_name());
            waste = waste.intersect(plane.above(run, bounds)?.labelled(label));
        }
        Some(waste.labelled(format!("clip.{}", clip.face_name())))
    });
    Ok(cutters.collect())
}

impl ClipPlane {
    /// A block that covers all of `bounds` above the plane, unless nothing is.
    pub(super) fn above(&self, run: &Run, bounds: Aabb) -> Option<Recipe> {
        let along = self.along.unwrap_or(0.0);
        let point = dvec3(
            (self.from.unwrap_or(WallEnd::Start)).pick(along, run.start.distance(run.end) - along),
            self.left.unwrap_or(0.0),
            self.height.map_or(run.top, |it| run.level + it) - run.bottom,
        );
        let axes = DMat3::from_rotation_z(self.direction.unwrap_or(0.0).to_radians())
            * DMat3::from_rotation_y(-self.slope.to_radians());
        let normal = axes.z_axis;
        let (centre, radius) = (bounds.center(), bounds.size().length());
        let (height, reach) = (
            normal.dot(point - centre),
            normal.abs().dot(bounds.size()) / 2.0,
        );
        if height >= reach - tolerance::LENGTH {
            return None;
        }
        // A level or upright plane gets an upright block, which the kernel cuts fastest.
        let is_level = normal.truncate().length() < tolerance::PARALLEL;
        let (axes, axis) = match (is_level, normal.z.abs() < tolerance::PARALLEL) {
            (true, _) => (DMat3::IDENTITY, DVec3::Z * normal.z.signum()),
            (_, true) => (
                DMat3::from_rotation_z(normal.truncate().to_angle()),
                DVec3::X,
            ),
            _ => (axes, DVec3::Z),
        };
        let across = (DVec3::ONE - axis.abs()) * radius;
        let (near, far) = (axis * height.max(-radius) - across, axis * radius + across);
        let block = Recipe::cuboid(near.min(far), near.max(far));
        Some(block.placed(DAffine3::from_mat3_translation(axes, centre)))
    }

    fn fields() -> Vec<Param> {
        let length = || ValueType::Number(Unit::Length, Range::OFFSET);
        let angle = |most: f64| ValueType::Number(Unit::Angle, Range::new(-most, most));
        let slope = "The angle at which the plane rises. What is above it is cut away.";
        let optional = [
            (
                "height",
                "Of a point in the plane, above the level.",
                length(),
            ),
            ("along", "From the wall's end to that point.", length()),
            ("from", "The end that it stays with.", WallEnd::value_type()),
            ("left", "From the wall's line to that point.", length()),
            (
                "direction",
                "Which way it rises: 0° along the wall, 90° to its left.",
                angle(360.0),
            ),
            (
                "name",
                "What its face is called in references.",
                ValueType::Text,
            ),
        ];
        let optional = optional.map(|(name, help, of)| Param::new(name, help, of).optional());
        let slope = Param::new("slope", slope, angle(180.0));
        [slope].into_iter().chain(optional).collect()
    }
}

impl Parameter for ClipPlane {
    fn value_type() -> ValueType {
        ValueType::Fields(Self::fields())
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            from: Parameter::read(&value["from"])?,
            along: value["along"].as_f64(),
            left: value["left"].as_f64(),
            height: value["height"].as_f64(),
            slope: value["slope"].as_f64()?,
            direction: value["direction"].as_f64(),
            name: Parameter::read(&value["name"])?,
        })
    }

    fn write(&self) -> Value {
        let fields = [
            ("from", self.from.write()),
            ("along", self.along.write()),
            ("left", self.left.write()),
            ("height", self.height.write()),
            ("slope", self.slope.write()),
            ("direction", self.direction.write()),
            ("name", self.name.write()),
        ];
        fields.into_iter().filter(|it| !it.1.is_null()).collect()
    }
}

impl Parameter for Clip {
    fn value_type() -> ValueType {
        let help = "It cuts only where the wall is above these planes too.";
        let mut fields = ClipPlane::fields();
        fields.push(Param::new("within", help, Vec::<ClipPlane>::value_type()).optional());
        ValueType::Fields(fields)
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            plane: ClipPlane::read(value)?,
            within: Option::read(&value["within"])?.unwrap_or_default(),
        })
    }

    fn write(&self) -> Value {
        let mut value = self.plane.write();
        if !self.within.is_empty() {
            value["within"] = self.within.write();
        }
        value
    }
}
