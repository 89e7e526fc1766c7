//! Finds the few parallel sweeps that a mesh is made of, whatever booleans made it.

use std::collections::BTreeMap;

use corbel_kernel::{Mesh, plan, tolerance};
use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Section, Sweep};

/// More pieces than this are no easier to edit than a mesh.
const MOST_SWEEPS: usize = 64;

/// The fewest sweeps that fill the mesh exactly, along `grain` or one of the axes.
pub(super) fn sweeps(mesh: &Mesh, grain: DVec3) -> Option<Vec<Sweep>> {
    let others = [DVec3::Z, DVec3::Y, DVec3::X].into_iter();
    let others = others.filter(|axis| axis.cross(grain).length() > tolerance::PARALLEL);
    let mut best: Option<Vec<Sweep>> = None;
    for axis in [grain].into_iter().chain(others) {
        best = best
            .into_iter()
            .chain(along(mesh, axis))
            .min_by_key(Vec::len);
        if best.as_ref().is_some_and(|it| it.len() == 1) {
            break;
        }
    }
    best
}

/// Makes a section the circle that its facets stand for, if all of them lie on that.
pub(super) fn restore_circle(sweep: &mut Sweep, centre: DVec3, radius: f64) {
    let Section::Polygon(outline, holes) = &sweep.section else {
        return;
    };
    let centre = sweep.frame.inverse().transform_point3(centre).truncate();
    let is_on_it = |point: DVec2| (point.distance(centre) - radius).abs() <= tolerance::DEFLECTION;
    let mut sides = outline.iter().zip(outline.iter().cycle().skip(1));
    if holes.is_empty()
        && plan::contains(outline, centre)
        && sides.all(|(&from, &to)| is_on_it(from) && is_on_it(from.midpoint(to)))
    {
        sweep.section = Section::Circle(centre, radius);
    }
}

fn along(mesh: &Mesh, axis: DVec3) -> Option<Vec<Sweep>> {
    let across = if axis.x.abs() < 0.9 {
        DVec3::X
    } else {
        DVec3::Y
    };
    let across = across.reject_from(axis).normalize();
    let axes = DMat3::from_cols(across, axis.cross(across), axis);
    let points = Vec::from_iter(mesh.positions().iter().map(|&it| axes.transpose() * it));
    let (levels, sides) = sort_faces(mesh, &points)?;

    // Each section with its bottom and top.
    let mut stacks: Vec<(Section, [f64; 2])> = Vec::new();
    for band in levels.windows(2) {
        for section in sections(loops(&points, &sides, band[0].midpoint(band[1]))?)? {
            let mut below = stacks.iter_mut().filter(|(_, [_, top])| *top == band[0]);
            match below.find(|(other, _)| is_same(other, &section)) {
                Some((_, [_, top])) => *top = band[1],
                None => stacks.push((section, [band[0], band[1]])),
            }
            if stacks.len() > MOST_SWEEPS {
                return None;
            }
        }
    }
    let sweeps = Vec::from_iter(stacks.into_iter().map(|(section, [bottom, top])| Sweep {
        frame: DAffine3::from_mat3_translation(axes, axis * bottom),
        section,
        depth: top - bottom,
        clips: 0..0,
    }));
    let volume: f64 = sweeps.iter().map(Sweep::volume).sum();
    ((volume - mesh.volume()).abs() < volume * tolerance::LENGTH).then_some(sweeps)
}

/// The heights of the level triangles, and the upright triangles, unless there are others.
fn sort_faces(mesh: &Mesh, points: &[DVec3]) -> Option<(Vec<f64>, Vec<[u32; 3]>)> {
    let (mut levels, mut sides) = (Vec::new(), Vec::new());
    for &triangle in mesh.triangles() {
        let [a, b, c] = triangle.map(|index| points[index as usize]);
        let (to_b, to_c) = ((b - a).truncate(), (c - a).truncate());
        if (b.z - a.z).abs().max((c.z - a.z).abs()) <= tolerance::LENGTH {
            levels.push(a.z);
        } else if to_b.perp_dot(to_c).abs() <= tolerance::LENGTH * to_b.length().max(to_c.length())
        {
            sides.push(triangle);
        } else {
            return None;
        }
    }
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|above, below| *above - *below <= tolerance::LENGTH);
    (levels.len() <= 2 * MOST_SWEEPS).then_some((levels, sides))
}

/// The outlines in which the sides cross a height, with the solid to their left.
fn loops(points: &[DVec3], sides: &[[u32; 3]], height: f64) -> Option<Vec<Vec<DVec2>>> {
    let point = |index: u32| points[index as usize];
    let is_below = |index: u32| point(index).z < height;
    // A crossed edge, lower end first, leads to the other crossed edge of one of its triangles.
    let mut next = BTreeMap::new();
    for &[a, b, c] in sides {
        let edges = [[a, b], [b, c], [c, a]];
        let rising = |&[from, to]: &[u32; 2]| is_below(from) && !is_below(to);
        let falling = edges.map(|[from, to]| [to, from]).into_iter().find(rising);
        if let Some((falling, rising)) = falling.zip(edges.into_iter().find(rising))
            && next.insert(falling, rising).is_some()
        {
            return None;
        }
    }
    let mut found = Vec::new();
    while let Some((&first, _)) = next.first_key_value() {
        let (mut corners, mut edge) = (Vec::new(), first);
        while corners.is_empty() || edge != first {
            let [low, high] = edge.map(point);
            corners.push(
                low.lerp(high, (height - low.z) / (high.z - low.z))
                    .truncate(),
            );
            edge = next.remove(&edge)?;
        }
        found.push(Some(straightened(corners)).filter(|it| plan::is_simple(it))?);
    }
    found.sort_by_key(|corners| order(corners[0]));
    Some(found)
}

/// Only the true corners, from the least on.
fn straightened(mut points: Vec<DVec2>) -> Vec<DVec2> {
    let least = (0..points.len()).min_by_key(|&index| order(points[index]));
    points.rotate_left(least.unwrap_or(0));
    let mut corners: Vec<DVec2> = Vec::new();
    for &point in points.iter().chain(points.first()) {
        while let [.., before, last] = corners[..]
            && (last - before).perp_dot(point - before).abs()
                <= tolerance::LENGTH * point.distance(before)
        {
            corners.pop();
        }
        corners.push(point);
    }
    corners.pop();
    corners
}

fn order(point: DVec2) -> [i64; 2] {
    (point / tolerance::LENGTH)
        .round()
        .to_array()
        .map(|it| it as i64)
}

/// Gives each hole to the smallest outline around it.
fn sections(loops: Vec<Vec<DVec2>>) -> Option<Vec<Section>> {
    let (outlines, holes): (Vec<_>, Vec<_>) = loops
        .into_iter()
        .partition(|it| plan::signed_area(it) > 0.0);
    if outlines.len() > MOST_SWEEPS {
        return None;
    }
    let mut found = Vec::from_iter(outlines.into_iter().map(|it| (it, Vec::new())));
    for hole in holes {
        let around = found.iter_mut().filter(|it| encloses(&it.0, hole[0]));
        let area = |outline: &[DVec2]| plan::signed_area(outline);
        around
            .min_by(|a, b| area(&a.0).total_cmp(&area(&b.0)))?
            .1
            .push(hole);
    }
    Some(
        found
            .into_iter()
            .map(|it| Section::Polygon(it.0, it.1))
            .collect(),
    )
}

fn encloses(outline: &[DVec2], point: DVec2) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let passes = |&(from, to): &(&DVec2, &DVec2)| {
        (from.y > point.y) != (to.y > point.y)
            && ((to - from).perp_dot(point - from) > 0.0) == (to.y > from.y)
    };
    sides.filter(passes).count() % 2 == 1
}

fn is_same(a: &Section, b: &Section) -> bool {
    let (Section::Polygon(a, a_holes), Section::Polygon(b, b_holes)) = (a, b) else {
        return false;
    };
    let matches = |(a, b): (&Vec<DVec2>, &Vec<DVec2>)| {
        a.len() == b.len() && (a.iter().zip(b)).all(|(a, b)| a.abs_diff_eq(*b, tolerance::LENGTH))
    };
    a_holes.len() == b_holes.len() && matches((a, b)) && a_holes.iter().zip(b_holes).all(matches)
}

#[cfg(test)]
mod tests {
    use corbel_kernel::{Kernel, Profile, Recipe};
    use glam::{dvec2, dvec3};

    use super::*;

    /// Each sweep's area, depth and number of holes.
    fn measured(recipe: &Recipe) -> Option<Vec<(f64, f64, usize)>> {
        let solid = Kernel::default().build(recipe).ok()?;
        let measure = |it: &Sweep| match &it.section {
            Section::Polygon(_, holes) => (it.section.area(), it.depth, holes.len()),
            Section::Circle(..) => (0.0, 0.0, 0),
        };
        Some(
            sweeps(solid.mesh(), DVec3::Z)?
                .iter()
                .map(measure)
                .collect(),
        )
    }

    fn block(min: [f64; 3], max: [f64; 3]) -> Recipe {
        Recipe::cuboid(min.into(), max.into())
    }

    #[test]
    fn a_frame_is_one_sweep_across_its_grain() {
        let frame =
            block([0.0; 3], [4.0, 1.0, 4.0]).minus([block([1.0, -1.0, 1.0], [3.0, 2.0, 3.0])]);
        assert_eq!(measured(&frame), Some(vec![(12.0, 1.0, 1)]));
    }

    #[test]
    fn a_leg_runs_on_past_the_top_of_another() {
        let legs = [
            block([0.0; 3], [1.0, 1.0, 4.0]),
            block([2.0, 2.0, 0.0], [4.0, 4.0, 1.0]),
        ];
        let wanted = vec![(1.0, 4.0, 0), (4.0, 1.0, 0)];
        assert_eq!(measured(&Recipe::union(legs)), Some(wanted));
    }

    #[test]
    fn a_solid_that_slopes_two_ways_is_no_sweep() {
        let corners = [dvec2(0.0, 0.0), dvec2(2.0, 0.0), dvec2(0.0, 2.0)];
        let wedge = Recipe::extrusion(Profile::polygon(corners), 0.0, 2.0);
        let turned = DAffine3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y, dvec3(0.0, 2.0, 0.0));
        assert_eq!(
            measured(&wedge.clone().intersect(wedge.placed(turned))),
            None
        );
    }
}
