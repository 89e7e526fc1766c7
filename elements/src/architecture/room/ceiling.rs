//! How high a room is, part by part, under the floors and roofs above it.

use corbel_kernel::{Incline, Slab, plan, tolerance};
use corbel_scene::Soffit;
use glam::{DVec2, DVec3};

/// A level slab whose underside is lower than this is a dais, and no ceiling.
const LEAST_HEADROOM: f64 = 1.0;

/// Convex parts of a room's plan, each with its ceiling, relative to a point of its floor.
pub(super) struct Air(Vec<Soffit>);

/// It keeps the points at which it is not negative.
type HalfPlane = Incline;

impl Air {
    pub(super) fn new(parts: Vec<Vec<DVec2>>, height: f64) -> Self {
        let plane = Incline::level(height);
        Self(
            parts
                .into_iter()
                .map(|outline| Soffit { outline, plane })
                .collect(),
        )
    }

    /// What is left below undersides, which are in the model, where the room's origin is `foot`.
    pub(super) fn under(self, soffits: impl Iterator<Item = Soffit>, foot: DVec3) -> Self {
        let mut soffits = Vec::from_iter(soffits.map(|soffit| {
            Soffit {
                outline: soffit
                    .outline
                    .iter()
                    .map(|&it| it - foot.truncate())
                    .collect(),
                plane: soffit.plane.moved(-foot),
            }
        }));
        soffits
            .retain(|it| it.plane.gradient != DVec2::ZERO || it.plane.origin.z >= LEAST_HEADROOM);
        soffits.sort_by_cached_key(|it| {
            let numbers = it.outline.iter().flat_map(DVec2::to_array);
            Vec::from_iter(
                [it.plane.origin.z]
                    .into_iter()
                    .chain(numbers)
                    .map(f64::to_bits),
            )
        });
        Self(soffits.iter().fold(self.0, |parts, soffit| {
            parts
                .into_iter()
                .flat_map(|it| lowered(it, soffit))
                .collect()
        }))
    }

    /// Closes the holes in sloping roofs that have nothing above them, since the air over a skylight
    /// is outdoors. `whole` gives the undersides with no holes, and `height` is that of open parts.
    pub(super) fn closed_to_the_sky<I: Iterator<Item = Soffit>>(
        self,
        height: f64,
        whole: impl FnOnce() -> I,
        foot: DVec3,
    ) -> Self {
        let (open, mut covered): (Vec<_>, Vec<_>) =
            (self.0.into_iter()).partition(|it| it.plane == Incline::level(height));
        if !open.is_empty() {
            let roofs = whole().filter(|it| it.plane.gradient != DVec2::ZERO);
            covered.extend(Self(open).under(roofs, foot).0);
        }
        Self(covered)
    }

    pub(super) fn mean_height(&self) -> f64 {
        let (mut area, mut volume) = (0.0, 0.0);
        for Soffit { outline, plane } in &self.0 {
            for pair in outline[1..].windows(2) {
                let triangle = [outline[0], pair[0], pair[1]];
                let part = plan::signed_area(&triangle);
                area += part;
                volume += part * plane.height_at(triangle.iter().sum::<DVec2>() / 3.0);
            }
        }
        if area > 0.0 { volume / area } else { 0.0 }
    }

    pub(super) fn greatest_height(&self) -> f64 {
        let heights =
            (self.parts()).flat_map(|part| part.outline.iter().map(|&it| part.plane.height_at(it)));
        heights.fold(0.0, f64::max)
    }

    /// Whether a floor or roof keeps any of it below this height.
    pub(super) fn is_lower_than(&self, height: f64) -> bool {
        self.parts().any(|it| it.plane != Incline::level(height))
    }

    /// All but the slivers that rounding leaves between two undersides.
    fn parts(&self) -> impl Iterator<Item = &Soffit> {
        (self.0.iter()).filter(|it| plan::signed_area(&it.outline) > tolerance::JOIN.powi(2))
    }

    pub(super) fn slabs(&self) -> Vec<Slab> {
        let slab = |part: &Soffit| Slab {
            name: "air".into(),
            outline: part.outline.clone(),
            planes: [Incline::level(0.0), part.plane],
        };
        self.0.iter().map(slab).collect()
    }
}

/// A part, divided where an underside is below its ceiling and above its floor.
fn lowered(part: Soffit, soffit: &Soffit) -> Vec<Soffit> {
    let corners = &soffit.outline;
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let sides = sides.map(|(&from, &to)| HalfPlane {
        origin: from.extend(0.0),
        gradient: (to - from).normalize_or_zero().perp(),
    });
    let [own, theirs] = [part.plane, soffit.plane];
    let lower = HalfPlane {
        origin: DVec3::Z * (own.height_at(DVec2::ZERO) - theirs.height_at(DVec2::ZERO)),
        gradient: own.gradient - theirs.gradient,
    };
    let (mut inside, mut parts) = (part.outline.clone(), Vec::new());
    for bound in sides.chain([lower, theirs]) {
        if inside
            .iter()
            .all(|&it| bound.height_at(it) <= tolerance::LENGTH)
        {
            return vec![part];
        }
        if inside
            .iter()
            .any(|&it| bound.height_at(it) < -tolerance::LENGTH)
        {
            let outline = plan::clipped(&inside, |it| -bound.height_at(it));
            parts.push(Soffit {
                outline,
                plane: own,
            });
            inside = plan::clipped(&inside, |it| bound.height_at(it));
        }
    }
    parts.push(Soffit {
        outline: inside,
        plane: theirs,
    });
    parts
}
