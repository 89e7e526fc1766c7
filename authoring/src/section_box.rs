//! The box outside which a 3D view is cut away.

use corbel_kernel::{Aabb, ClippingPlane};
use corbel_model::{Id, Param, Range, Unit, Value, ValueType};
use corbel_scene::{Body, Parameter, ProjectRef};
use glam::{DAffine3, DMat3, DVec3};

/// What is cut from the 3D view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cutaway {
    /// All that is outside a box.
    Outside(SectionBox),
    /// All that is more than this far above the active level.
    AboveLevel(f64),
}

/// An upright box. A 3D view that has one shows only what is inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionBox {
    /// The point in its middle.
    pub center: DVec3,
    /// Its length along each of its own axes.
    pub size: DVec3,
    /// How far it is turned about the vertical, counter-clockwise.
    pub angle_deg: f64,
}

impl SectionBox {
    /// No side can be dragged closer than this to the one opposite.
    const THINNEST: f64 = 0.05;

    /// One that is square to the model's axes.
    pub fn new(center: DVec3, size: DVec3) -> Self {
        Self {
            center,
            size,
            angle_deg: 0.0,
        }
    }

    /// One that keeps all that is below an elevation, for 50 km around a point.
    pub(crate) fn below(top: DVec3) -> Self {
        let size = DVec3::splat(Range::SIZE.max);
        Self::new(top - DVec3::Z * size.z / 2.0, size)
    }

    /// One around elements, with a margin. It is turned to lie along the longest of their lines.
    pub(crate) fn around(project: ProjectRef<'_>, elements: &[Id], margin: f64) -> Option<Self> {
        let lines = elements.iter().flat_map(|&id| project.snaps(id));
        let ways = lines.map(|it| (it.ends[1] - it.ends[0]).truncate());
        let longest = ways.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let angle_deg = longest.map_or(0.0, |it| it.to_angle().to_degrees().rem_euclid(90.0));
        let box_from_world = DAffine3::from_rotation_z(-angle_deg.to_radians());
        let bounds = |&id: &Id| match project.get::<Body>(id) {
            Some(body) => (body.pieces.iter())
                .filter_map(|it| it.solid.bounds_in(box_from_world * body.world_from_local))
                .reduce(Aabb::union),
            None => {
                let corners = corners(project.bounds(id)?);
                Aabb::around(corners.map(|it| box_from_world.transform_point3(it)))
            }
        };
        let all = elements.iter().filter_map(bounds).reduce(Aabb::union)?;
        Some(Self {
            center: box_from_world.inverse().transform_point3(all.center()),
            size: all.grown(margin).size().min(DVec3::splat(Range::SIZE.max)),
            angle_deg,
        })
    }

    /// Its sides, each by its middle: the low and high one along x, then along y, then along z.
    #[doc(hidden)]
    pub fn sides(&self) -> [ClippingPlane; 6] {
        let axes = self.axes();
        std::array::from_fn(|side| {
            let normal = axes.col(side / 2) * [-1.0, 1.0][side % 2];
            let point = self.center + normal * self.size[side / 2] / 2.0;
            ClippingPlane { point, normal }
        })
    }

    /// Its corners. Bits 0, 1 and 2 of an index say whether that one is high in x, y and z.
    #[doc(hidden)]
    pub fn corners(&self) -> [DVec3; 8] {
        let (min, max) = (-self.size / 2.0, self.size / 2.0);
        corners(Aabb { min, max }).map(|it| self.center + self.axes() * it)
    }

    /// Moves one of its [sides](Self::sides) outwards. The others stay where they are.
    pub(crate) fn push(&mut self, side: usize, distance: f64) {
        let (normal, size) = (self.sides()[side].normal, &mut self.size[side / 2]);
        let grown = (*size + distance).clamp(Self::THINNEST, Range::SIZE.max);
        self.center += normal * (grown - *size) / 2.0;
        *size = grown;
    }

    fn axes(&self) -> DMat3 {
        DMat3::from_rotation_z(self.angle_deg.to_radians())
    }
}

/// Bits 0, 1 and 2 of an index say whether that corner is high in x, y and z.
pub fn corners(bounds: Aabb) -> [DVec3; 8] {
    std::array::from_fn(|index| {
        let is_high = [index & 1 > 0, index & 2 > 0, index & 4 > 0];
        DVec3::select(is_high.into(), bounds.max, bounds.min)
    })
}

impl Parameter for SectionBox {
    fn value_type() -> ValueType {
        let size = ValueType::Tuple(vec![f64::value_type(); 3]);
        let angle = ValueType::Number(Unit::Angle, Range::new(-360.0, 360.0));
        ValueType::Fields(vec![
            Param::new("center", "The point in its middle.", DVec3::value_type()),
            Param::new("size", "Its width, depth and height.", size),
            Param::new("angle", "How far it is turned in plan.", angle).optional(),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            center: DVec3::read(&value["center"])?,
            size: DVec3::read(&value["size"])?,
            angle_deg: value["angle"].as_f64().unwrap_or(0.0),
        })
    }

    fn write(&self) -> Value {
        Value::from_iter([
            ("center", self.center.write()),
            ("size", self.size.write()),
            ("angle", self.angle_deg.write()),
        ])
    }
}
