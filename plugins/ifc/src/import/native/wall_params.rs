//! A wall's shape, said in the parameters of walls and openings.

use corbel_kernel::plan;
use corbel_model::Value;
use glam::{DAffine3, DVec3};
use serde_json::json;

use super::{Hole, WallShape};
use crate::import::{
    geometry::{ALIGNED, Cell, Plane},
    rounding::{to_micrometre, unless_zero, without_noise},
};

impl WallShape<'_> {
    /// All but its type, level and clips, for a level at this elevation.
    pub(in crate::import) fn params(&self, level: f64) -> Value {
        let ([start, end], block) = (self.ends, self.block);
        json!({
            "start": plan::rounded(self.point(start.x)),
            "end": plan::rounded(self.point(end.x)),
            "height": without_noise(block.size().z),
            "base_offset": unless_zero(block.min.z - level),
            "start_join": (start.butts && !start.is_fixed).then_some("butt"),
            "end_join": (end.butts && !end.is_fixed).then_some("butt"),
            "start_extension": start.is_fixed.then(|| without_noise(start.x - block.min.x)),
            "end_extension": end.is_fixed.then(|| without_noise(block.max.x - end.x)),
            "keep_overlaps": self.keeps_overlaps.then_some(true),
        })
    }

    /// Its `clips`.
    pub(in crate::import) fn clip_params(&self, level: f64) -> Value {
        let clips = self.clips.iter().filter_map(|it| self.clip(it, level));
        Some(Vec::from_iter(clips))
            .filter(|it| !it.is_empty())
            .into()
    }

    /// A clip stays with the end that it is nearer to, and cuts along its largest face.
    fn clip(&self, cell: &Cell, level: f64) -> Option<Value> {
        let is_at_end = cell.bounds()?.center().x > self.block.center().x + ALIGNED;
        let mut faces = Vec::from_iter(cell.faces.iter().filter(|it| it.is_cut));
        faces.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let mut planes = faces.iter().map(|face| {
            let near = face.corners.iter().sum::<DVec3>() / face.corners.len() as f64;
            self.plane(face.plane.reversed(), near, is_at_end, level)
        });
        let mut clip = planes.next()?;
        if planes.len() > 0 {
            clip["within"] = planes.collect();
        }
        Some(clip)
    }

    /// A plane whose normal points at the waste, by a point of it that is easy to read.
    fn plane(&self, plane: Plane, near: DVec3, is_at_end: bool, level: f64) -> Value {
        /// A flatter plane is given by its height at the wall's end.
        const STEEPEST: f64 = 0.2;
        let anchor = DVec3::new(
            self.ends[usize::from(is_at_end)].x,
            self.block.center().y,
            0.0,
        );
        let near = near - plane.normal * plane.distance(near);
        let normal = (plane
            .normal
            .map(|it| if it.abs() < ALIGNED { 0.0 } else { it }))
        .normalize();
        let mut point = near - anchor;
        if normal.z.abs() > STEEPEST {
            point = DVec3::Z * normal.dot(point) / normal.z;
        } else if normal.x.abs() > STEEPEST {
            point = (DVec3::X * normal.truncate().dot(point.truncate()) / normal.x).with_z(point.z);
        }
        let (mut slope, mut rising) = (
            normal.truncate().length().atan2(normal.z),
            -normal.truncate(),
        );
        if rising.x < 0.0 {
            (slope, rising) = (-slope, -rising);
        }
        let along = if is_at_end { -point.x } else { point.x };
        let fields = json!({
            "slope": without_noise(slope.to_degrees()),
            "direction": unless_zero((rising + 0.0).to_angle().to_degrees()),
            "from": (is_at_end && normal.x != 0.0).then_some("end"),
            "along": unless_zero(along).filter(|_| normal.x != 0.0),
            "left": unless_zero(point.y).filter(|_| normal.y != 0.0),
            "height": (normal.z != 0.0).then(|| match normal.z.abs() == 1.0 {
                true => without_noise(to_micrometre(point.z) - level),
                false => without_noise(point.z - level),
            }),
        });
        let fields = fields.as_object().into_iter().flatten();
        let set = fields.filter(|(_, value)| !value.is_null());
        set.map(|(name, value)| (name, value.clone())).collect()
    }

    /// The `position` of what fills a hole. Rounding must not push it past an end.
    pub(in crate::import) fn position(&self, hole: &Hole<'_>) -> f64 {
        let (start, length) = (self.ends[0].x, self.ends[1].x - self.ends[0].x);
        let half = hole.size().x.min(length) / 2.0;
        let along = (hole.bounds.center().x - start)
            .max(half)
            .min(length - half);
        along / length
    }

    /// The frame of what fills a hole: at the middle of its sill, with x along the wall.
    pub(in crate::import) fn world_from_hole(&self, hole: &Hole<'_>) -> DAffine3 {
        let origin = hole.bounds.center().with_z(hole.bounds.min.z);
        self.world_from_wall * DAffine3::from_translation(origin.with_y(self.block.center().y))
    }
}
