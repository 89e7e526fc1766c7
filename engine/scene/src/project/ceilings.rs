//! The undersides of floors and roofs, as wells and features have left them.
//!
//! Most ceilings are whole, and their kinds say where they are. Only one that is opened or reshaped
//! is read from its solid.

use std::iter;

use corbel_kernel::{Aabb, Incline, Mesh, Recipe, tolerance};
use corbel_model::Id;
use glam::{DAffine3, DVec2, DVec3};

use super::{Described, ProjectRef};
use crate::Soffit;

impl<'w> ProjectRef<'w> {
    /// See [`Context::ceilings`](crate::Context::ceilings).
    pub(crate) fn ceilings(self, within: Aabb) -> impl Iterator<Item = Soffit> + 'w {
        let is_replaced = move |id: Id| {
            let mut readers = self.state.readers.of(id);
            readers.any(|it| self.replaced_by(it) == Some(id))
        };
        let shown = self.near(within).filter(move |&id| !is_replaced(id));
        shown.flat_map(move |id| self.ceiling(id, within))
    }

    /// An element's underside, before anything is cut from it.
    pub(crate) fn soffits(self, id: Id) -> Vec<Soffit> {
        let soffits = self.contract(id).map(|it| it.soffits(self.context(id)));
        soffits.unwrap_or_default()
    }

    fn replaced_by(self, feature: Id) -> Option<Id> {
        self.described(feature)?.shape.replaces()
    }

    fn ceiling(self, id: Id, within: Aabb) -> Vec<Soffit> {
        let original = self.original(id);
        let whole = self.soffits(original);
        let Some(described) = self.described(id).filter(|_| !whole.is_empty()) else {
            return Vec::new();
        };
        let wells = self.voids_near(id, within, true);
        if original == id && wells.is_empty() {
            return whole;
        }
        // A feature is made of a body with all its cuts, so those that are filled are closed again.
        let earlier = iter::successors(self.replaced_by(id), |&it| self.replaced_by(it));
        let filled = Vec::from_iter(earlier.flat_map(|it| self.voids_near(it, within, false)));
        let uncut = |id| Recipe::union(self.parts(id).map(|it| it.0.clone()));
        let plugs = (!filled.is_empty()).then(|| uncut(original).intersect(Recipe::union(filled)));
        let recipe = Recipe::union(iter::once(uncut(id)).chain(plugs)).minus(wells);
        match self.build_now(id, &recipe) {
            Ok(solid) => undersides(solid.mesh(), described.frame.world_from_local(), within),
            // The element has a diagnostic that says why.
            Err(_) => whole,
        }
    }

    /// What is cut from an element in a box, in its frame: the wells, or else the holes that their
    /// cutters fill.
    fn voids_near(self, id: Id, within: Aabb, are_wells: bool) -> Vec<Recipe> {
        let cutters = self.holders(id).filter(|(_, how)| how.cuts_target);
        let voids = cutters.filter_map(|(cutter, how)| {
            let described = self.described(cutter)?;
            let is_filling = how.is_hosting() && !described.shape.parts.is_empty();
            ((!is_filling && described.leaves_air()) == are_wells).then_some(())?;
            let bounds = described.void_bounds().or_else(|| described.bounds())?;
            bounds.intersects(&within).then_some(())?;
            let (void, frame) = self.void(cutter, id)?;
            Some(void.placed(frame))
        });
        let mut voids = Vec::from_iter(voids);
        voids.sort_unstable_by_key(Recipe::key);
        voids
    }
}

impl Described {
    /// The box of what it cuts from others, unless that is just its own shape.
    pub(super) fn void_bounds(&self) -> Option<Aabb> {
        (self.shape.void.as_ref())?.bounds_in(self.frame.world_from_local())
    }

    /// Whether it cuts more than it fills, as a stair does and a column does not.
    fn leaves_air(&self) -> bool {
        self.void_bounds().is_some_and(|void| {
            let own = self.bounds().map(|it| it.grown(tolerance::JOIN));
            self.shape.parts.is_empty() || own.is_none_or(|own| own.union(void) != own)
        })
    }
}

/// The triangles that face downward and reach into a box.
fn undersides(mesh: &Mesh, world_from_mesh: DAffine3, within: Aabb) -> Vec<Soffit> {
    let soffit = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|it| mesh.positions()[it as usize]);
        let normal = world_from_mesh.transform_vector3((b - a).cross(c - a).try_normalize()?);
        let corners = [a, c, b].map(|it| world_from_mesh.transform_point3(it));
        let is_near = Aabb::around(corners)?.intersects(&within);
        let is_level = (corners.iter()).all(|it| (it.z - corners[0].z).abs() <= tolerance::LENGTH);
        (is_near && normal.z < -tolerance::JOIN).then(|| Soffit {
            outline: corners.map(DVec3::truncate).into(),
            plane: Incline {
                origin: corners[0],
                gradient: match is_level {
                    true => DVec2::ZERO,
                    false => normal.truncate() / -normal.z,
                },
            },
        })
    };
    mesh.triangles().iter().filter_map(soffit).collect()
}
