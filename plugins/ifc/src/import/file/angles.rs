//! Tells when a file's arcs are in degrees, though it declares radians or no unit of angle at all.

use std::f64::consts::TAU;

use ifc_lite_core::IfcType;

use super::{Attribute, Entity, File};

/// So many arcs tell as much as all of them.
const MOST_ASKED: usize = 1000;
/// How well a chord must agree with its angle, as a part of the radius.
const AGREEMENT: f64 = 1e-3;

/// The angles between which a trimmed circle or ellipse runs, in the file's unit. An arc that goes
/// by its end points has none.
pub(crate) fn arc_angles(curve: Entity<'_>) -> Option<[f64; 2]> {
    let [basis, from, to, _, preferred] = curve.attributes();
    basis.entity()?.is(IfcType::IfcConic).then_some(())?;
    let has_points = [from, to].iter().all(|it| it.entities().next().is_some());
    let goes_by_points = has_points && preferred.word().is_some_and(|it| it == "CARTESIAN");
    let angle = |trim: Attribute<'_>| trim.list().find_map(Attribute::number);
    (!goes_by_points).then_some([angle(from)?, angle(to)?])
}

/// Arcs that give their end points as well as their angles decide. Failing those, a file that
/// declares no unit is in degrees if it has angles that make no sense as radians.
pub(super) fn are_degrees(file: &File<'_>, has_unit: bool) -> bool {
    let curves = file.all(IfcType::IfcTrimmedCurve).into_iter();
    let arcs = curves.filter_map(|it| Some((it, arc_angles(it)?)));
    let arcs = Vec::from_iter(arcs.take(MOST_ASKED));
    let votes: i32 = arcs.iter().filter_map(|&(arc, it)| vote(arc, it)).sum();
    if votes != 0 || has_unit {
        return votes > 0;
    }
    let revolutions = file.all(IfcType::IfcRevolvedAreaSolid).into_iter();
    let turns = revolutions.filter_map(|it| it.at(3).number());
    let mut angles = arcs.iter().flat_map(|it| it.1).chain(turns);
    angles.any(|it| (2.0 * TAU + AGREEMENT..=720.0).contains(&it.abs()))
}

/// 1 if the distance between a circular arc's ends fits only degrees, and -1 if only radians.
fn vote(arc: Entity<'_>, [start, end]: [f64; 2]) -> Option<i32> {
    let [basis, from, to] = arc.attributes();
    let circle = basis.entity().filter(|it| it.is(IfcType::IfcCircle))?;
    let point = |trim: Attribute<'_>| trim.list().find_map(Attribute::point);
    let chord = point(from)?.distance(point(to)?) / circle.at(1).length()?;
    let fits = |angle: f64| (2.0 * (angle / 2.0).sin().abs() - chord).abs() < AGREEMENT;
    Some(i32::from(fits((end - start).to_radians())) - i32::from(fits(end - start)))
}
