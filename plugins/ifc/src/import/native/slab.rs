//! A slab as an outline with holes, between two elevations.

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_model::{Range, Value};
use glam::{DAffine3, DVec2};
use serde_json::json;

use super::Void;
use crate::import::{
    geometry::{Body, Cell, CutItem, Cutter, FLUSH, Mesh, Prism},
    rounding::{to_micrometre, unless_zero},
};

const MOST_CORNERS: usize = 10_000;

pub(in crate::import) struct Slab(Prism);

impl Slab {
    pub(in crate::import) fn of(body: &Body<'_>, voids: &[Void<'_>]) -> Option<Self> {
        let solids = CutItem::all(body)?;
        let stocks = || solids.iter().flat_map(|it| &it.stocks);
        let layers = stocks().map(|it| Prism::of(it, DAffine3::IDENTITY));
        let mut slab = Self(stacked(layers.collect::<Option<_>>()?)?);
        let bounds = stocks().filter_map(Mesh::bounds).reduce(Aabb::union)?;
        for cutter in solids.iter().flat_map(|it| &it.cutters) {
            match cutter {
                Cutter::Mesh(mesh) => slab.pierce(mesh, bounds)?,
                half_space => {
                    let cells = half_space.cells(&Cell::block(bounds), DAffine3::IDENTITY)?;
                    cells.is_empty().then_some(())?;
                }
            }
        }
        for void in voids.iter().filter(|it| !it.is_reference) {
            (void.meshes.iter()).try_for_each(|it| slab.pierce(it, bounds))?;
        }
        let Prism { outline, holes, .. } = &slab.0;
        let is_sound = outline.len() + holes.iter().map(Vec::len).sum::<usize>() <= MOST_CORNERS
            && plan::remaining_area(outline, holes) > 10.0 * tolerance::JOIN.powi(2)
            && Range::SIZE.contains(bounds.size().length())
            && Range::OFFSET.contains(2.0 * bounds.max.z);
        is_sound.then_some(slab)
    }

    /// Makes a hole of a cutter, if it goes straight through. One that misses makes none.
    fn pierce(&mut self, cutter: &Mesh, bounds: Aabb) -> Option<()> {
        if cutter.bounds()?.intersects(&bounds.grown(-FLUSH)) {
            let hole = Prism::of(cutter, DAffine3::IDENTITY)?;
            let is_through = hole.bottom <= self.0.bottom + FLUSH && hole.top >= self.0.top - FLUSH;
            (is_through && hole.holes.is_empty()).then_some(())?;
            self.0.holes.push(hole.outline);
        }
        Some(())
    }

    pub(in crate::import) fn top(&self) -> f64 {
        to_micrometre(self.0.top)
    }

    pub(in crate::import) fn thickness(&self) -> f64 {
        to_micrometre(self.0.top - self.0.bottom)
    }

    /// All but its type and level, for a level at this elevation.
    pub(in crate::import) fn params(&self, level: f64) -> Value {
        let ring = |ring: &Vec<DVec2>| Vec::from_iter(ring.iter().copied().map(plan::rounded));
        let holes = Vec::from_iter(self.0.holes.iter().map(ring));
        json!({
            "offset": unless_zero(self.top() - level),
            "boundary": ring(&self.0.outline),
            "holes": (!holes.is_empty()).then_some(holes),
        })
    }
}

/// The one prism that layers make, if they have one outline and lie right on each other.
fn stacked(mut layers: Vec<Prism>) -> Option<Prism> {
    let corners = |prism: &Prism| {
        let rings = prism.holes.iter().chain([&prism.outline]);
        let mut corners =
            Vec::from_iter(rings.flatten().map(|it| it.to_array().map(to_micrometre)));
        corners.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        corners
    };
    layers.sort_by(|a, b| a.bottom.total_cmp(&b.bottom));
    let mut layers = layers.into_iter();
    let lowest = layers.next()?;
    layers.try_fold(lowest, |below, above| {
        let is_flush = (above.bottom - below.top).abs() <= FLUSH;
        (is_flush && corners(&below) == corners(&above)).then_some(Prism {
            top: above.top,
            ..below
        })
    })
}
