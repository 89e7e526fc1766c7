//! A room's outline and holes.

use corbel_kernel::{
    Profile, Recipe,
    plan::{self, Rect},
};
use glam::DVec2;

use super::{
    measure,
    polygon::Polygon,
    search::{Border, Enclosure},
};

/// It is relative to the room's point.
pub(super) struct FloorPlan {
    /// Counter-clockwise.
    pub outline: Vec<DVec2>,
    pub holes: Vec<Hole>,
}

pub(super) struct Hole {
    /// Clockwise.
    pub polygon: Polygon,
    /// Its centre and radius, if it is round.
    circle: Option<(DVec2, f64)>,
}

impl FloorPlan {
    pub(super) fn of(found: &Enclosure) -> Self {
        let corners =
            |border: &Border| plan::straightened(&Vec::from_iter(border.iter().map(|it| it.0)));
        let holes = found.borders[1..].iter().map(|border| Hole {
            polygon: Polygon::new(corners(border)),
            circle: measure::whole_circle(border, found),
        });
        Self {
            outline: corners(&found.borders[0]),
            holes: holes.collect(),
        }
    }

    /// The holes that may overlap a polygon.
    pub(super) fn holes_near(&self, corners: &[DVec2]) -> impl Iterator<Item = &Polygon> + Clone {
        let bounds = Rect::around(corners.iter().copied());
        let holes = self.holes.iter().map(|it| &it.polygon);
        holes.filter(move |it| it.bounds().meets(bounds))
    }

    /// Solids that fill its holes between two heights.
    pub(super) fn hole_prisms(&self, [bottom, top]: [f64; 2]) -> impl Iterator<Item = Recipe> {
        let profiles =
            self.holes
                .iter()
                .flat_map(|hole| match (hole.circle, hole.polygon.corners()) {
                    (Some((centre, radius)), _) => vec![Profile::circle(centre, radius)],
                    (None, corners) if is_simple(corners) => {
                        vec![Profile::polygon(corners.to_vec())]
                    }
                    (None, corners) => Vec::from_iter(
                        plan::convex_parts(corners, &[])
                            .into_iter()
                            .map(Profile::polygon),
                    ),
                });
        profiles.map(move |it| Recipe::extrusion(it, bottom, top))
    }
}

/// A loop is not simple where it touches itself, as between two columns that stand corner to corner.
pub(super) fn is_simple(corners: &[DVec2]) -> bool {
    plan::is_convex(corners) || plan::is_simple(corners)
}
