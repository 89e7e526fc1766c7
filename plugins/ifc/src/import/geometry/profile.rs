//! The areas that extrusions start from.

use std::f64::consts::TAU;

use corbel_kernel::{plan, tolerance};
use glam::{DAffine3, DVec2, DVec3, dvec2};
use ifc_lite_core::IfcType;

use super::{crossings, lite, placement};
use crate::import::file::{Entity, TOO_DEEP};

/// A profile may be made of others, and a curve too.
const DEEPEST: usize = 8;

/// An outline, counter-clockwise, and then those of its holes, clockwise.
pub(super) type Region = Vec<Vec<DVec2>>;

pub(super) fn regions(profile: Entity<'_>) -> Option<Vec<Region>> {
    let mut regions = nested(profile, 0)?;
    for region in &mut regions {
        for (index, ring) in region.iter_mut().enumerate() {
            ring.dedup_by(|a, b| a.abs_diff_eq(*b, tolerance::LENGTH));
            if matches!(ring[..], [first, .., last] if first.abs_diff_eq(last, tolerance::LENGTH)) {
                ring.pop();
            }
            if (plan::signed_area(ring) > 0.0) != (index == 0) {
                ring.reverse();
            }
        }
        (region.first()?.len() >= 3).then_some(())?;
        region.retain(|ring| ring.len() >= 3);
        crossings::check(region, profile)?;
    }
    Some(regions)
}

fn nested(profile: Entity<'_>, depth: usize) -> Option<Vec<Region>> {
    if depth >= DEEPEST {
        return (profile.file).decline(profile, TOO_DEEP);
    }
    profile.file.spend(1)?;
    let [_, _, third, fourth, fifth] = profile.attributes();
    let placed = |region: Region| {
        profile.file.spend(region.iter().map(Vec::len).sum())?;
        Some(vec![moved(region, placement::axes(third)?)])
    };
    match profile.class {
        IfcType::IfcRectangleProfileDef => {
            let half = dvec2(fourth.length()?, fifth.length()?) / 2.0;
            let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
            placed(vec![corners.map(|it| DVec2::from(it) * half).into()])
        }
        IfcType::IfcCircleProfileDef => placed(vec![ellipse(DVec2::splat(fourth.length()?))]),
        IfcType::IfcCircleHollowProfileDef => {
            let radii = [fourth.length()?, fourth.length()? - fifth.length()?];
            placed(radii.map(|it| ellipse(DVec2::splat(it))).into())
        }
        IfcType::IfcEllipseProfileDef => {
            placed(vec![ellipse(dvec2(fourth.length()?, fifth.length()?))])
        }
        IfcType::IfcArbitraryClosedProfileDef | IfcType::IfcArbitraryProfileDefWithVoids => {
            let ring = |curve| {
                let points = straight_curve(curve)?.into_iter();
                Some(points.map(DVec3::truncate).collect())
            };
            let curves = third.entity().into_iter().chain(fourth.entities());
            match curves.map(ring).collect::<Option<Region>>() {
                Some(region) => Some(vec![region]),
                None => lite::regions(profile),
            }
        }
        IfcType::IfcDerivedProfileDef => {
            let (parent, frame) = (third.entity()?, placement::operator(fourth)?);
            let regions = nested(parent, depth + 1)?.into_iter();
            Some(regions.map(|it| moved(it, frame)).collect())
        }
        IfcType::IfcCompositeProfileDef => {
            let parts = third.list().map(|it| nested(it.entity()?, depth + 1));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        }
        _ => lite::regions(profile),
    }
}

fn moved(mut region: Region, frame: DAffine3) -> Region {
    for point in region.iter_mut().flatten() {
        *point = frame.transform_point3(point.extend(0.0)).truncate();
    }
    region
}

/// It has a corner at each end of each axis, so that its bounds are true.
fn ellipse(radii: DVec2) -> Vec<DVec2> {
    let step = 2.0
        * (1.0 - tolerance::DEFLECTION / radii.max_element())
            .max(0.0)
            .acos();
    let count = 4 * (TAU / step / 4.0).ceil().clamp(6.0, 32.0) as u32;
    let corner = |index| DVec2::from_angle(TAU * f64::from(index) / f64::from(count)) * radii;
    (0..count).map(corner).collect()
}

/// The diameter of an extrusion, if it is of a solid circle.
pub(crate) fn circle_diameter(extrusion: Entity<'_>) -> Option<f64> {
    (*extrusion.class == IfcType::IfcExtrudedAreaSolid).then_some(())?;
    let profile = extrusion.at(0).entity()?;
    (*profile.class == IfcType::IfcCircleProfileDef).then_some(())?;
    Some(2.0 * profile.at(3).length()?)
}

/// The corners of a curve, if it is all straight lines.
pub(crate) fn straight_curve(curve: Entity<'_>) -> Option<Vec<DVec3>> {
    corners(curve, 0)
}

fn corners(curve: Entity<'_>, depth: usize) -> Option<Vec<DVec3>> {
    (depth < DEEPEST).then_some(())?;
    let [first, second] = curve.attributes();
    let corners: Vec<DVec3> = match curve.class {
        IfcType::IfcPolyline => first.list().map(|it| it.point()).collect::<Option<_>>()?,
        IfcType::IfcIndexedPolyCurve if second.is_null() => point_list(first.entity()?)?,
        IfcType::IfcIndexedPolyCurve => {
            let (points, mut corners) = (point_list(first.entity()?)?, Vec::new());
            for segment in second.list() {
                let (kind, indices) = segment.typed()?;
                kind.eq_ignore_ascii_case("IfcLineIndex").then_some(())?;
                for index in indices.list() {
                    corners.push(*points.get(index.index()?)?);
                }
            }
            corners
        }
        IfcType::IfcCompositeCurve => {
            let mut all = Vec::new();
            for segment in first.list() {
                let [_, is_forward, parent] = segment.entity()?.attributes();
                let mut part = corners(parent.entity()?, depth + 1)?;
                if !is_forward.flag()? {
                    part.reverse();
                }
                all.extend(part);
            }
            all
        }
        _ => return None,
    };
    curve.file.spend(1 + corners.len())?;
    Some(corners)
}

/// The points of an `IfcCartesianPointList`.
pub(super) fn point_list(list: Entity<'_>) -> Option<Vec<DVec3>> {
    let metres = list.file.units.metres;
    let points = list.at(0).list().map(|it| Some(it.vector()? * metres));
    let points: Vec<_> = points.collect::<Option<_>>()?;
    list.file.spend(points.len())?;
    Some(points)
}
