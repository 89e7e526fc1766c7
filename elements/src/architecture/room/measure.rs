//! A room's area and perimeter, with round faces measured as the arcs that they are.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::search::{Border, Enclosure};

/// How far the sides that follow a round face may stray from it.
const FACETING: f64 = 0.005;
/// Faces that meet at an angle with a smaller sine have no one point in common.
const GRAZING: f64 = 0.05;
/// Each step squares the error, which starts at no more than the faceting.
const NEWTON_STEPS: usize = 3;

/// A side of a border.
#[derive(Clone, Copy)]
struct BorderSide {
    from: DVec2,
    to: DVec2,
    /// The centre and radius of the face that it follows.
    circle: Option<(DVec2, f64)>,
}

/// The perimeter includes that of its holes.
pub(super) fn area_and_perimeter(enclosure: &Enclosure) -> (f64, f64) {
    let (mut area, mut perimeter) = (0.0, 0.0);
    for (index, border) in enclosure.borders.iter().enumerate() {
        if let Some((_, radius)) = whole_circle(border, enclosure) {
            area += if index == 0 { PI } else { -PI } * radius * radius;
            perimeter += TAU * radius;
            continue;
        }
        let sides = Vec::from_iter(sides(border, enclosure));
        let mut from = sides[sides.len() - 1].corner_with(sides[0]);
        for (&own, &after) in sides.iter().zip(sides.iter().cycle().skip(1)) {
            let to = own.corner_with(after);
            let (bulge, length) =
                own.circle
                    .map_or((0.0, from.distance(to)), |(centre, radius)| {
                        let angle = (from - centre)
                            .perp_dot(to - centre)
                            .atan2((from - centre).dot(to - centre));
                        (
                            radius * radius * (angle - angle.sin()),
                            radius * angle.abs(),
                        )
                    });
            area += (from.perp_dot(to) + bulge) / 2.0;
            perimeter += length;
            from = to;
        }
    }
    (area, perimeter)
}

/// The centre and radius of the one round face that a border follows, as around a round column.
pub(super) fn whole_circle(border: &Border, enclosure: &Enclosure) -> Option<(DVec2, f64)> {
    let mut circles = sides(border, enclosure).map(|it| it.circle);
    let first = circles.next()??;
    circles.all(|it| it == Some(first)).then_some(first)
}

fn sides(border: &Border, enclosure: &Enclosure) -> impl Iterator<Item = BorderSide> {
    let ends = border.iter().zip(border.iter().cycle().skip(1));
    ends.map(|(&(from, obstacle), &(to, _))| {
        let follows = |&(centre, radius): &(DVec2, f64)| {
            let is_on = |at: DVec2| (at.distance(centre) - radius).abs() <= FACETING;
            is_on(from) && is_on(to) && is_on(from.midpoint(to))
        };
        let circles = &enclosure.obstacles[obstacle].circles;
        let circle = circles.iter().copied().find(follows);
        BorderSide { from, to, circle }
    })
}

impl BorderSide {
    /// Where its true face meets that of the next side.
    fn corner_with(self, next: Self) -> DVec2 {
        let round = match (self.circle, next.circle) {
            (None, None) => return self.to,
            (Some(_), _) => self,
            (None, Some(_)) => next,
        };
        (0..NEWTON_STEPS).fold(self.to, |at, _| {
            let [(a, off_a), (b, off_b)] = [self, next].map(|it| it.offset(at));
            let sine = a.perp_dot(b);
            if sine.abs() < GRAZING {
                let (normal, off) = round.offset(at);
                return at - normal * off;
            }
            at + (b * off_a - a * off_b).perp() / sine
        })
    }

    /// The normal of its true face near a point, and how far along that the point is.
    fn offset(self, point: DVec2) -> (DVec2, f64) {
        let (origin, normal, radius) = match self.circle {
            Some((centre, radius)) => (centre, point - centre, radius),
            None => (self.from, (self.to - self.from).perp(), 0.0),
        };
        let normal = normal.normalize_or_zero();
        (normal, normal.dot(point - origin) - radius)
    }
}
