//! Finds numbers that were written with a decimal comma, as a program may do in a German or French
//! locale. `2,5` is then two values, and all that follows it in the record has moved up a place.

use ifc_lite_core::{IfcType, StepListItems, attribute_names_for_schema};

use super::Entity;

/// The first such number in a record. Whole numbers may well stand side by side, so it takes a
/// list that is longer than it can be.
pub(super) fn split_number(record: Entity<'_>) -> Option<String> {
    may_have_one(record.text).then_some(())?;
    let attributes = Vec::from_iter(StepListItems::of_record(record.text)?);
    let names = attribute_names_for_schema(&record.file.schema, record.class.as_str());
    let own = names.and_then(|it| among(&attributes, it.len()));
    own.or_else(|| match record.class {
        IfcType::IfcCartesianPoint | IfcType::IfcDirection => within(attributes.first()?, 3),
        IfcType::IfcCartesianPointList2D => items(attributes.first()?).find_map(|it| within(it, 2)),
        IfcType::IfcCartesianPointList3D => items(attributes.first()?).find_map(|it| within(it, 3)),
        IfcType::IfcTriangulatedFaceSet | IfcType::IfcIndexedPolygonalFace => None,
        _ => attributes.iter().find_map(|it| in_typed_values(it)),
    })
}

/// A quick test that nearly every sound record fails: whether a comma follows a whole number.
fn may_have_one(text: &[u8]) -> bool {
    let mut pieces = text.split(|&it| it == b',');
    pieces.any(|piece| {
        let digits = piece.iter().rev().take_while(|it| it.is_ascii_digit());
        let before = &piece[..piece.len() - digits.count()];
        before.len() < piece.len()
            && !matches!(before, [.., b'#' | b'.' | b'E'] | [.., b'E', b'-' | b'+'])
    })
}

/// Looks in a value such as `IFCREAL(2,5)`, or in a list of those.
fn in_typed_values(attribute: &[u8]) -> Option<String> {
    let mut values = [attribute].into_iter().chain(items(attribute));
    values.find_map(|value| {
        value.first()?.is_ascii_alphabetic().then_some(())?;
        within(&value[value.iter().position(|&it| it == b'(')?..], 1)
    })
}

fn items(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    StepListItems::of_list(list).into_iter().flatten()
}

fn within(list: &[u8], most: usize) -> Option<String> {
    among(&Vec::from_iter(items(list)), most)
}

/// The first two values that read as one number, if there are more values than `most`.
fn among(values: &[&[u8]], most: usize) -> Option<String> {
    const LONGEST: usize = 40;
    (values.len() > most).then_some(())?;
    let is_digits = |text: &str| text.bytes().all(|it| it.is_ascii_digit());
    values.windows(2).find_map(|pair| {
        let (whole, rest) = (str::from_utf8(pair[0]).ok()?, str::from_utf8(pair[1]).ok()?);
        let is_number = is_digits(whole.trim_start_matches(['-', '+']))
            && is_digits(rest.split(['E', 'e']).next()?)
            && !whole.is_empty()
            && format!("{whole}.{rest}").parse::<f64>().is_ok();
        is_number.then(|| format!("{whole},{rest}").chars().take(LONGEST).collect())
    })
}
