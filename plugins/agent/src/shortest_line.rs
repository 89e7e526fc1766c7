//! The shortest line between two sets of triangles.

use corbel_kernel::{Aabb, tolerance};
use glam::DVec3;

/// A segment or a point is a triangle with repeated corners.
pub(crate) type Triangle = [DVec3; 3];
type Line = [DVec3; 2];

/// Its ends, on the first set and on the second. There is none if either is empty.
pub(crate) fn between(mut a: Vec<Triangle>, mut b: Vec<Triangle>) -> Option<Line> {
    let mut best = [a.first()?[0], b.first()?[0]];
    shorten(&mut best, &BoxTree::new(&mut a)?, &BoxTree::new(&mut b)?);
    Some(best)
}

struct BoxTree {
    bounds: Aabb,
    node: Node,
}

enum Node {
    One(Triangle),
    Halves(Box<[BoxTree; 2]>),
}

impl BoxTree {
    fn new(triangles: &mut [Triangle]) -> Option<Self> {
        let bounds = Aabb::around(triangles.as_flattened().iter().copied())?;
        let node = match triangles {
            [only] => Node::One(*only),
            _ => {
                let (axis, middle) = (bounds.size().max_position(), triangles.len() / 2);
                let place = |it: &Triangle| it.iter().sum::<DVec3>()[axis];
                triangles.select_nth_unstable_by(middle, |a, b| place(a).total_cmp(&place(b)));
                let (low, high) = triangles.split_at_mut(middle);
                Node::Halves([Self::new(low)?, Self::new(high)?].into())
            }
        };
        Some(Self { bounds, node })
    }

    fn size(&self) -> f64 {
        self.bounds.size().length_squared()
    }

    fn clearance(&self, other: &Self) -> f64 {
        let (a, b) = (self.bounds, other.bounds);
        (a.min - b.max).max(b.min - a.max).max(DVec3::ZERO).length()
    }
}

fn shorten(best: &mut Line, a: &BoxTree, b: &BoxTree) {
    if a.clearance(b) >= length(best) - tolerance::LENGTH / 2.0 {
        return;
    }
    let mut pairs = match (&a.node, &b.node) {
        (Node::One(a), Node::One(b)) => {
            *best = (lines(*a, *b)).fold(*best, |a, b| if length(&b) < length(&a) { b } else { a });
            return;
        }
        (Node::Halves(halves), Node::Halves(_)) if a.size() >= b.size() => {
            halves.each_ref().map(|half| (half, b))
        }
        (_, Node::Halves(halves)) => halves.each_ref().map(|half| (a, half)),
        (Node::Halves(halves), _) => halves.each_ref().map(|half| (half, b)),
    };
    pairs.sort_by(|x, y| x.0.clearance(x.1).total_cmp(&y.0.clearance(y.1)));
    pairs.into_iter().for_each(|(a, b)| shorten(best, a, b));
}

fn length([from, to]: &Line) -> f64 {
    from.distance(*to)
}

fn sides([a, b, c]: Triangle) -> [Line; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Lines from one triangle to another, among which is the shortest.
fn lines(a: Triangle, b: Triangle) -> impl Iterator<Item = Line> {
    let across = sides(a).map(|ours| sides(b).map(|theirs| between_segments(ours, theirs)));
    let back = onto_face(b, a).map(|[from, to]| [to, from]);
    (across.into_iter().flatten())
        .chain(onto_face(a, b))
        .chain(back)
}

/// From the corners of `a`, and where its sides pierce the other's plane, straight down onto that.
fn onto_face(a: Triangle, face: Triangle) -> impl Iterator<Item = Line> {
    let normal = (face[1] - face[0]).cross(face[2] - face[0]).try_normalize();
    normal.into_iter().flat_map(move |normal| {
        let height = move |point: DVec3| (point - face[0]).dot(normal);
        let piercings = sides(a).into_iter().filter_map(move |[from, to]| {
            let (start, end) = (height(from), height(to));
            (start * end < 0.0).then(|| from.lerp(to, start / (start - end)))
        });
        let is_over = move |point: &DVec3| {
            let is_left = |&[from, to]: &Line| (to - from).cross(*point - from).dot(normal) >= 0.0;
            sides(face).iter().all(is_left)
        };
        let points = a.into_iter().chain(piercings).filter(is_over);
        points.map(move |point| [point, point - normal * height(point)])
    })
}

fn between_segments(a: Line, b: Line) -> Line {
    let along = |[from, to]: Line, part: f64| match part.is_nan() {
        true => from,
        false => from.lerp(to, part.clamp(0.0, 1.0)),
    };
    let nearest = |[from, to]: Line, point: DVec3| {
        let part = (point - from).dot(to - from) / from.distance_squared(to);
        along([from, to], part)
    };
    let (ours, theirs) = (a[1] - a[0], b[1] - b[0]);
    let normal = ours.cross(theirs);
    let crossing = (b[0] - a[0]).cross(theirs).dot(normal) / normal.length_squared();
    let to = nearest(b, along(a, crossing));
    [nearest(a, to), to]
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    const FLAT: Triangle = [DVec3::ZERO, dvec3(4.0, 0.0, 0.0), dvec3(0.0, 4.0, 0.0)];

    fn segment(from: [f64; 3], to: [f64; 3]) -> Triangle {
        [from, to, to].map(DVec3::from)
    }

    #[test]
    fn the_nearest_place_may_be_on_a_face_a_side_or_a_corner() {
        for (other, distance) in [
            ([dvec3(1.0, 1.0, 2.0); 3], 2.0),
            ([dvec3(-3.0, -4.0, 0.0); 3], 5.0),
            (segment([2.0, -1.0, -5.0], [2.0, -1.0, 5.0]), 1.0),
            (segment([-9.0, -3.0, 4.0], [9.0, -3.0, 4.0]), 5.0),
            (segment([1.0, 1.0, -5.0], [1.0, 1.0, 5.0]), 0.0),
        ] {
            for (a, b) in [(FLAT, other), (other, FLAT)] {
                let found = length(&between(vec![a], vec![b]).unwrap());
                assert!((found - distance).abs() < tolerance::LENGTH, "{other:?}");
            }
        }
    }

    #[test]
    fn two_rings_are_apart_by_their_centres_less_their_radii() {
        let ring = |x: f64| {
            let at = |step: u32| glam::DVec2::from_angle(f64::from(step).to_radians()).extend(0.0);
            Vec::from_iter((0..360).map(|it| [it, it + 1, it + 1].map(|it| at(it) + DVec3::X * x)))
        };
        let [from, to] = between(ring(0.0), ring(5.0)).unwrap();
        assert!(from.abs_diff_eq(DVec3::X, tolerance::LENGTH));
        assert!(to.abs_diff_eq(DVec3::X * 4.0, tolerance::LENGTH));
    }
}
