//! A column or beam as one section along a straight line.

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_model::{Range, Value};
use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};
use serde_json::json;

use super::Void;
use crate::import::{
    geometry::{self, ALIGNED, Body, Cell, CutItem, FLUSH, Mesh, Prism},
    rounding::{to_micrometre, unless_zero, without_noise},
};

const MOST_CORNERS: usize = 500;
/// A member's end is among its faces with this many different normals, or it is not looked for.
const MOST_AXES: usize = 80;

pub(in crate::import) struct Member {
    /// The `profile` of its type.
    pub profile: Value,
    /// With z along it.
    pub(super) world_from_member: DAffine3,
    /// The smallest box around it.
    pub(super) block: Aabb,
    ends: [DVec3; 2],
    /// How far its section is turned from the way that its kind lays it.
    rotation_deg: f64,
}

/// The directions in which a member may run.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::import) enum Orientation {
    Upright,
    Any,
}

impl Member {
    pub(in crate::import) fn of(
        body: &Body<'_>,
        voids: &[Void<'_>],
        orientation: Orientation,
    ) -> Option<Self> {
        let [item] = &body.items[..] else {
            return None;
        };
        let CutItem { stocks, cutters } = CutItem::of(item.entity, body.world_from(item))?;
        let [stock] = <[Mesh; 1]>::try_from(stocks).ok()?;
        let axes = match orientation {
            Orientation::Upright => vec![DVec3::Z],
            Orientation::Any => axes(&stock, body.world_from_object.matrix3.x_axis),
        };
        let origin = *stock.points.first()?;
        let (frame, prism) = axes.into_iter().find_map(|axis| {
            let frame = DAffine3::from_mat3_translation(laid_along(axis), origin);
            Some((frame, Prism::of(&stock, frame.inverse())?))
        })?;
        (prism.holes.is_empty() && prism.outline.len() <= MOST_CORNERS).then_some(())?;

        let diameter = geometry::circle_diameter(item.entity);
        let (turn, bounds, profile) = section(&prism.outline, diameter)?;
        let frame = frame * DAffine3::from_rotation_z(turn);
        let block = Aabb {
            min: bounds.min.with_z(prism.bottom),
            max: bounds.max.with_z(prism.top),
        };
        let (whole, local_from_world) = (Cell::block(block), frame.inverse());
        for cutter in &cutters {
            cutter
                .cells(&whole, local_from_world)?
                .is_empty()
                .then_some(())?;
        }
        for mesh in voids
            .iter()
            .filter(|it| !it.is_reference)
            .flat_map(|it| &it.meshes)
        {
            let mesh = mesh.clone().placed(local_from_world);
            geometry::inside(&mesh, &whole)?.is_empty().then_some(())?;
        }
        let ends =
            [prism.bottom, prism.top].map(|z| frame.transform_point3(bounds.center().with_z(z)));
        let is_sound = block.size().min_element() > tolerance::JOIN
            && Range::SIZE.contains(block.size().length())
            && ends.iter().all(|it| Range::OFFSET.contains(2.0 * it.z));
        is_sound.then_some(Self {
            profile,
            world_from_member: frame,
            block,
            ends,
            rotation_deg: turn.to_degrees(),
        })
    }

    /// Its section in a few words.
    pub(in crate::import) fn description(&self) -> String {
        let sizes = ["width", "depth", "diameter"]
            .into_iter()
            .filter_map(|it| self.profile[it].as_f64());
        match Vec::from_iter(sizes.map(|it| to_micrometre(it * 1e3).to_string())).join(" × ") {
            sizes if sizes.is_empty() => "Custom section".into(),
            sizes => sizes + " mm",
        }
    }

    /// The elevation of its start.
    pub(in crate::import) fn base(&self) -> f64 {
        to_micrometre(self.ends[0].z)
    }

    pub(in crate::import) fn height(&self) -> f64 {
        without_noise(to_micrometre(self.ends[1].z) - self.base())
    }

    /// A column's parameters but for its type and level, for a level at this elevation.
    pub(in crate::import) fn column_params(&self, level: f64) -> Value {
        json!({
            "at": plan::rounded(self.ends[0].truncate()),
            "rotation": unless_zero(self.rotation_deg),
            "height": self.height(),
            "base_offset": unless_zero(self.base() - level),
        })
    }

    /// The same for a beam.
    pub(in crate::import) fn beam_params(&self, level: f64) -> Value {
        let [start, end] = self
            .ends
            .map(|it| (it - DVec3::Z * level).map(without_noise));
        json!({"start": start, "end": end, "rotation": unless_zero(self.rotation_deg)})
    }
}

/// The normals of a mesh's faces, from that along which it is longest. Each points as `ahead` does.
fn axes(mesh: &Mesh, ahead: DVec3) -> Vec<DVec3> {
    let mut axes: Vec<(f64, DVec3)> = Vec::new();
    for [a, b, c] in mesh.corners() {
        let Some(mut axis) = (b - a).cross(c - a).try_normalize() else {
            continue;
        };
        if axis.truncate().length() < ALIGNED {
            axis = DVec3::Z;
        } else if axis.dot(ahead) < -ALIGNED {
            axis = -axis;
        }
        if axes.len() < MOST_AXES && axes.iter().all(|it| it.1.cross(axis).length() > ALIGNED) {
            let along = Aabb::around(mesh.points.iter().map(|it| DVec3::X * it.dot(axis)));
            axes.push((along.map_or(0.0, |it| it.size().x), axis));
        }
    }
    axes.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A beam with slanted ends is a prism across its width too, but that is not how it spans.
    let longest = axes.first().map_or(0.0, |it| it.0);
    let spanning = axes.into_iter().filter(|it| it.0 > longest / 2.0);
    spanning.map(|it| it.1).collect()
}

/// The axes of a beam that is not rolled, or of a column that is not turned.
fn laid_along(axis: DVec3) -> DMat3 {
    let across = DVec3::Z.cross(axis).try_normalize().unwrap_or(DVec3::X);
    DMat3::from_cols(across, axis.cross(across), axis)
}

/// The turn that squares an outline with its longest side, and its bounds and profile once turned.
fn section(outline: &[DVec2], diameter: Option<f64>) -> Option<(f64, Aabb, Value)> {
    let turned = |turn: f64| {
        let corners = outline
            .iter()
            .map(|&it| DVec2::from_angle(-turn).rotate(it));
        let bounds = Aabb::around(corners.clone().map(|it| it.extend(0.0)))?;
        let corners = Vec::from_iter(corners.map(|it| it - bounds.center().truncate()));
        Some((bounds, corners))
    };
    let (bounds, corners) = turned(0.0)?;
    let is_round =
        |diameter: &f64| (corners.iter()).all(|it| (it.length() - diameter / 2.0).abs() < FLUSH);
    if let Some(diameter) = diameter.filter(is_round) {
        return Some((
            0.0,
            bounds,
            json!({"shape": "circle", "diameter": to_micrometre(diameter)}),
        ));
    }
    let sides = outline
        .iter()
        .zip(outline.iter().cycle().skip(1))
        .map(|(a, b)| *b - *a);
    let longest = sides.max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let quarter = std::f64::consts::FRAC_PI_2;
    let least = longest.to_angle() - (longest.to_angle() / quarter).round() * quarter;
    for turn in [0.0, 1.0, 2.0, -1.0].map(|quarters| least + quarters * quarter) {
        let (bounds, corners) = turned(turn)?;
        if let Some(profile) = standard(&corners, bounds.size().truncate()) {
            return Some((turn, bounds, profile));
        }
    }
    let (bounds, corners) = turned(least)?;
    let mut points = Vec::from_iter(corners.iter().map(|it| it.map(to_micrometre)));
    // Equal sections start at the same corner, so that they make one type.
    let key = |&index: &usize| points[index].to_array();
    let first = (0..points.len()).reduce(|a, b| if key(&b) < key(&a) { b } else { a })?;
    points.rotate_left(first);
    plan::is_simple(&points).then(|| (least, bounds, json!({"shape": "custom", "points": points})))
}

/// The standard profile that has these corners around the origin, if any does.
fn standard(corners: &[DVec2], size: DVec2) -> Option<Value> {
    let DVec2 { x, y } = size / 2.0;
    let inner = corners
        .iter()
        .filter(|it| it.x.abs() < x - FLUSH && it.y.abs() < y - FLUSH);
    // The hollow corner that is highest and farthest right tells the thicknesses.
    let DVec2 { x: u, y: v } = inner.copied().reduce(DVec2::max).unwrap_or_default();
    let (web, flange) = (to_micrometre(2.0 * u), to_micrometre(y - v));
    let (expected, mut profile) = match corners.len() {
        4 => (
            vec![(-x, -y), (x, -y), (x, y), (-x, y)],
            json!({"shape": "rectangle"}),
        ),
        6 if ((u + x) - (v + y)).abs() < FLUSH => (
            vec![(-x, -y), (x, -y), (x, v), (u, v), (u, y), (-x, y)],
            json!({"shape": "l", "thickness": to_micrometre(u + x)}),
        ),
        8 if corners
            .iter()
            .any(|it| it.abs_diff_eq(dvec2(-x, -y), FLUSH)) =>
        {
            (
                vec![
                    (-x, -y),
                    (x, -y),
                    (x, -v),
                    (u, -v),
                    (u, v),
                    (x, v),
                    (x, y),
                    (-x, y),
                ],
                json!({"shape": "c", "web": to_micrometre(u + x), "flange": flange}),
            )
        }
        8 => (
            vec![
                (-u, -y),
                (u, -y),
                (u, v),
                (x, v),
                (x, y),
                (-x, y),
                (-x, v),
                (-u, v),
            ],
            json!({"shape": "t", "web": web, "flange": flange}),
        ),
        12 => {
            let half = [(x, -y), (x, -v), (u, -v), (u, v), (x, v), (x, y)];
            let corners = [half, half.map(|(x, y)| (-x, -y))].concat();
            (corners, json!({"shape": "h", "web": web, "flange": flange}))
        }
        _ => return None,
    };
    let first = (corners.iter()).position(|it| it.abs_diff_eq(expected[0].into(), FLUSH))?;
    let mut pairs = corners.iter().cycle().skip(first).zip(expected);
    let is_same = pairs.all(|(corner, expected)| corner.abs_diff_eq(expected.into(), FLUSH / 10.0));
    (profile["width"], profile["depth"]) =
        (to_micrometre(size.x).into(), to_micrometre(size.y).into());
    is_same.then_some(profile)
}
