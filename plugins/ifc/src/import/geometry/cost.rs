//! Looks a shape over before ifc-lite gets it, since ifc-lite cannot be stopped once it has begun.
//!
//! A few bytes can ask for any amount of work: an arc of a million turns, a spline of degree 1000, or
//! a union of a union with itself. Such a record is declined, and the summary names it. The work for
//! all others counts against the file's allowance.

use std::f64::consts::TAU;

use ifc_lite_core::IfcType;

use super::{item, overlap, profile};
use crate::import::file::{Attribute, Entity, TOO_DEEP, arc_angles};

/// Records within each other. A chain of cuts takes one level for each cut.
const DEEPEST: usize = 1100;
/// A shape may use so many records, and `USES_PER_RECORD` more for each that the file has.
const MOST_USES: usize = 100_000;
const USES_PER_RECORD: usize = 20;
const MOST_BOOLEANS: usize = 1000;
const STEPS_PER_BOOLEAN: usize = 1000;
/// The highest that CAD programs work with.
const HIGHEST_DEGREE: f64 = 25.0;
/// A sweep puts its whole section at each point of its path.
const MOST_SWEPT_POINTS: usize = 50_000;
/// About how many points an arc or spline becomes.
const POINTS_PER_CURVE: usize = 32;
/// A full turn, with room for rounding.
const WIDEST_ANGLE: f64 = TAU * 1.001;
/// Of a segment of an alignment, in metres.
const LONGEST_SEGMENT: f64 = 1e5;
/// A spiral is summed up in steps of a quarter of the file's unit.
const SPIRAL_UNITS_PER_STEP: f64 = 10.0;
/// Lists within a record's attributes, as in the rows of a surface's control points.
const DEEPEST_LIST: usize = 3;

/// What has been met within one shape. A record counts as often as it is used.
#[derive(Default)]
struct Usage {
    uses: usize,
    booleans: usize,
    points: usize,
    has_sweep: bool,
}

/// Whether ifc-lite may be given a record, with all that it refers to.
pub(super) fn check_cost(root: Entity<'_>) -> Option<()> {
    let (file, mut tally) = (root.file, Usage::default());
    let (mut unvisited, mut members) = (vec![(root, 0)], Vec::new());
    let is_profile = root.is(IfcType::IfcProfileDef);
    while let Some((record, depth)) = unvisited.pop() {
        if depth > DEEPEST {
            return file.decline(root, TOO_DEEP);
        }
        if let Some(why) = excess(record) {
            return file.decline(record, why);
        }
        if let Some(why) = tally.add(record)? {
            return file.decline(root, why);
        }
        // Whoever asks for a profile checks its outlines.
        if !is_profile {
            check_outlines(record);
        }
        (!file.has_declined(record)).then_some(())?;
        for attribute in record.all_attributes() {
            gather(attribute, 0, &mut members);
        }
        file.spend(1 + members.len())?;
        unvisited.extend(members.drain(..).map(|it| (it, depth + 1)));
    }
    check_operands(root)
}

/// Whether the solids that a record cuts or unites, if any, can be combined in good time.
fn check_operands(root: Entity<'_>) -> Option<()> {
    let (mut unvisited, mut meshes) = (vec![root], Vec::new());
    while let Some(operand) = unvisited.pop() {
        let [first, second, third] = operand.attributes();
        if operand.is(IfcType::IfcBooleanResult) {
            unvisited.extend(second.entity().into_iter().chain(third.entity()));
        } else if operand.is(IfcType::IfcCsgSolid) {
            unvisited.extend(first.entity());
        } else if operand.id != root.id && !operand.is(IfcType::IfcHalfSpaceSolid) {
            meshes.extend(item::meshes(operand).into_iter().flatten());
        }
    }
    overlap::check(&Vec::from_iter(&meshes), root)
}

/// Adds the records that an attribute refers to.
fn gather<'a>(attribute: Attribute<'a>, depth: usize, members: &mut Vec<Entity<'a>>) {
    members.extend(attribute.entity());
    if attribute.is_list() && depth < DEEPEST_LIST {
        (attribute.list()).for_each(|it| gather(it, depth + 1, members));
    }
}

/// What is wrong with a record's own numbers.
fn excess(record: Entity<'_>) -> Option<&'static str> {
    let radians = record.file.units.radians_in_shapes();
    let exceeds = |value: Option<f64>, most: f64| value.is_some_and(|it| it.abs() > most);
    let is_steep = |place| exceeds(record.at(place).number(), HIGHEST_DEGREE);
    let repeats_knots = |place| {
        let mut counts = record.at(place).list();
        counts.any(|it| exceeds(it.number(), HIGHEST_DEGREE + 1.0))
    };
    const TURNS: &str = "turns by more than a full circle";
    const DEGREE: &str = "is a spline of a degree above 25";
    match record.class {
        IfcType::IfcTrimmedCurve => {
            let sweep = arc_angles(record).map(|[start, end]| (end - start) * radians);
            exceeds(sweep, WIDEST_ANGLE).then_some(TURNS)
        }
        IfcType::IfcRevolvedAreaSolid | IfcType::IfcRevolvedAreaSolidTapered => {
            exceeds(record.at(3).number(), WIDEST_ANGLE / radians).then_some(TURNS)
        }
        IfcType::IfcCurveSegment => (2..4)
            .any(|place| exceeds(record.at(place).length(), LONGEST_SEGMENT))
            .then_some("reaches over 100 km along its curve"),
        _ if record.is(IfcType::IfcBSplineCurve) => {
            (is_steep(0) || repeats_knots(5)).then_some(DEGREE)
        }
        _ if record.is(IfcType::IfcBSplineSurface) => {
            ((0..2).any(is_steep) || (7..9).any(repeats_knots)).then_some(DEGREE)
        }
        _ => None,
    }
}

/// Reading the outlines that ifc-lite would have to fill declines those that are tangled.
fn check_outlines(record: Entity<'_>) {
    match record.class {
        IfcType::IfcFace | IfcType::IfcFaceSurface | IfcType::IfcAdvancedFace => {
            item::check_face(record);
        }
        IfcType::IfcPolygonalFaceSet => _ = item::faceted(record),
        _ if record.is(IfcType::IfcProfileDef) => _ = profile::regions(record),
        _ => {}
    }
}

impl Usage {
    /// Counts a record, and says what is too much with it. The outer `None` is for a file whose
    /// allowance is used up.
    fn add(&mut self, record: Entity<'_>) -> Option<Option<&'static str>> {
        let (file, points) = (record.file, points_of(record));
        self.uses += 1;
        self.points += points;
        file.spend(points)?;
        if record.is(IfcType::IfcBooleanResult) {
            self.booleans += 1;
            file.spend(STEPS_PER_BOOLEAN)?;
        } else if record.is(IfcType::IfcCurveSegment)
            && (record.at(4).entity()).is_some_and(|it| it.is(IfcType::IfcSpiral))
        {
            let length = record.at(3).number().unwrap_or_default().abs();
            file.spend((length / SPIRAL_UNITS_PER_STEP).min(u32::MAX.into()) as usize)?;
        }
        self.has_sweep |= record.is(IfcType::IfcSweptDiskSolid)
            || record.is(IfcType::IfcSectionedSolid)
            || record.is(IfcType::IfcSweptAreaSolid) && !record.is(IfcType::IfcExtrudedAreaSolid);
        Some(if self.booleans > MOST_BOOLEANS {
            Some("takes more than 1,000 unions and cuts")
        } else if self.uses > MOST_USES + USES_PER_RECORD * file.record_count() {
            Some("uses the same records over and over")
        } else {
            (self.has_sweep && self.points > MOST_SWEPT_POINTS)
                .then_some("is a sweep with more than 50,000 points")
        })
    }
}

/// About how many points a record adds to a curve.
fn points_of(record: Entity<'_>) -> usize {
    const MOST_PER_SEGMENT: f64 = 4096.0;
    match record.class {
        IfcType::IfcCartesianPoint => 1,
        IfcType::IfcCartesianPointList2D | IfcType::IfcCartesianPointList3D => {
            record.at(0).list().count()
        }
        IfcType::IfcIndexedPolyCurve => {
            let points = |segment: Attribute<'_>| match segment.typed() {
                Some((kind, _)) if kind.eq_ignore_ascii_case("IfcArcIndex") => POINTS_PER_CURVE / 2,
                _ => segment.list().count(),
            };
            record.at(1).list().map(points).sum()
        }
        // A bend has a point for each of the file's units.
        IfcType::IfcCurveSegment
            if record
                .at(4)
                .entity()
                .is_some_and(|it| !it.is(IfcType::IfcLine)) =>
        {
            let length = record.at(3).number().unwrap_or_default();
            length.abs().min(MOST_PER_SEGMENT) as usize
        }
        _ if record.is(IfcType::IfcConic) || record.is(IfcType::IfcBSplineCurve) => {
            POINTS_PER_CURVE
        }
        _ => 0,
    }
}
