//! Fills what is cut, by its material.

use corbel_model::Id;
use corbel_scene::{Appearance, Figure, Hatch, Pen, ProjectRef, Sight};
use glam::DVec2;

use crate::{Rect, region, subject::name};

/// At a smaller scale a wall is too thin for a pattern, and all are solid.
const SMALLEST_SCALE: f64 = 200.0;
/// An area that needs more lines than this gets its tone alone.
const MOST_LINES: f64 = 20_000.0;

/// Words in a material's name, and the hatch that they suggest. The first that is found counts.
const SUGGESTIONS: &[(Hatch, &[&str])] = &[
    (Hatch::Insulation, &["insulat", "wool", "foam"]),
    (Hatch::Cross, &["block", "stone"]),
    (Hatch::Diagonal, &["brick", "masonry"]),
    (Hatch::Concrete, &["concrete", "screed"]),
    (Hatch::Timber, &["timber", "wood", "oak", "pine", "lumber"]),
    (Hatch::None, &["cavity", "air gap", "air space"]),
];

pub(super) fn of(project: ProjectRef<'_>, material: Option<Id>) -> Hatch {
    let stated = |id| project.get::<Appearance>(id)?.hatch;
    let suggested = |id| {
        let name = name(project, id)?.to_lowercase();
        let mut all = SUGGESTIONS.iter();
        Some(
            all.find(|it| it.1.iter().any(|word| name.contains(word)))?
                .0,
        )
    };
    (material.and_then(|id| stated(id).or_else(|| suggested(id)))).unwrap_or(Hatch::Solid)
}

/// A hatch's grey, and the angle in degrees and spacing in millimetres of each set of its lines.
fn pattern(hatch: Hatch) -> (Option<u8>, &'static [(f64, f64)]) {
    match hatch {
        Hatch::None => (None, &[]),
        Hatch::Diagonal => (Some(216), &[(45.0, 0.6)]),
        Hatch::Cross => (Some(216), &[(45.0, 0.9), (135.0, 0.9)]),
        Hatch::Concrete => (Some(160), &[]),
        Hatch::Insulation => (None, &[(60.0, 0.6), (120.0, 0.6)]),
        Hatch::Timber => (Some(238), &[(135.0, 0.45)]),
        _ => (Some(72), &[]),
    }
}

pub(super) fn figures(loops: &[Vec<DVec2>], hatch: Hatch, sight: &Sight) -> Vec<Figure> {
    let is_legible = sight.scale <= SMALLEST_SCALE || hatch == Hatch::None;
    let (grey, sets) = pattern(if is_legible { hatch } else { Hatch::Solid });
    let mut figures = Vec::from_iter(grey.map(|grey| Figure::Fill(loops.to_vec(), grey)));
    for &(angle_deg, spacing_mm) in sets {
        let along = DVec2::from_angle(angle_deg.to_radians());
        figures.extend(lines(loops, along, sight.paper(spacing_mm)));
    }
    figures
}

/// They are counted from the view's origin, so that they run on from one element into the next.
fn lines(loops: &[Vec<DVec2>], along: DVec2, spacing: f64) -> Vec<Figure> {
    let turned = |corner: DVec2| DVec2::new(along.dot(corner), along.perp_dot(corner));
    let bounds = Rect::around(loops.iter().flatten().copied().map(turned));
    if !bounds.is_some_and(|it| it.size().y / spacing <= MOST_LINES) {
        return Vec::new();
    }
    // Each side finds the lines that cross it, so that no line looks at every side.
    let mut crossings = Vec::new();
    for side in loops.iter().flat_map(|it| region::sides(it)) {
        let [from, to] = side.map(turned);
        let [first, last] = [from, to].map(|it| (it.y / spacing).ceil() as i64);
        for row in first.min(last)..first.max(last) {
            let part = ((row as f64 * spacing - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
            crossings.push((row, from.lerp(to, part).x, (first - last).signum()));
        }
    }
    // The crossings of one side are in order already, which a stable sort makes use of.
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (mut winding, mut entry) = (0, None);
    let line = |(row, here, turn): (i64, f64, i64)| {
        winding += turn;
        entry.get_or_insert(here);
        let ends = [entry.take_if(|_| winding == 0)?, here];
        let ends = ends.map(|x| along.rotate(DVec2::new(x, row as f64 * spacing)));
        Some(Figure::line(ends, Pen::Hairline))
    };
    crossings.into_iter().filter_map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hatching_is_where_each_of_its_lines_is_inside_the_loops() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let far = DVec2::splat(*random.choice(&[0.0, 1e5]).unwrap());
            let mut corner = || far + DVec2::new(random.f64(), random.f64()) * 4.0;
            let loops = [3, 5, 4].map(|count| Vec::from_iter((0..count).map(|_| corner())));
            let (along, spacing) = (DVec2::from_angle(random.f64() * 3.0), 0.3);
            let (x, middle) = (along.dot(far), (along.perp_dot(far) / spacing) as i64);
            let expected = Vec::from_iter((middle - 30..middle + 30).flat_map(|row| {
                let at = |x| along.rotate(DVec2::new(x, row as f64 * spacing));
                let ends = [at(x - 9.0), at(x + 9.0)];
                region::inside(&loops, ends).map(move |span| span.of(ends))
            }));
            let found = lines(&loops, along, spacing);
            assert_eq!(found.len(), expected.len());
            for (figure, ends) in found.iter().zip(expected) {
                let is_near = |(a, b): (&DVec2, DVec2)| a.distance(b) < 1e-6;
                assert!(matches!(figure, Figure::Line(it, _) if it.iter().zip(ends).all(is_near)));
            }
        }
    }
}
