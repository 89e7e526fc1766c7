//! The undersides of floors and roofs, as wells and features have left them.
//!
//! Most ceilings are whole, and their kinds say where they are. Only one that is opened or reshaped
//! is read from its solid.

use std::iter;

use corbel_kernel::{Aabb, Incline, Mesh, Recipe, tolerance};
use corbel_model::Id;
use glam::{DAffine3, DVec2, DVec3};

use super::{Soffit, soffits, soffits_in};
use crate::{ProjectRef, pipeline::Described};

/// See [`Context::ceilings`](crate::Context::ceilings).
pub(super) fn ceilings<'w>(
    project: ProjectRef<'w>,
    within: Aabb,
) -> impl Iterator<Item = Soffit> + 'w {
    (project.near(within)).flat_map(move |id| ceiling(project, id, within))
}

fn replaced_by(project: ProjectRef<'_>, feature: Id) -> Option<Id> {
    project.described(feature)?.shape.replaces()
}

fn is_replaced(project: ProjectRef<'_>, id: Id) -> bool {
    (project.readers_of(id)).any(|it| replaced_by(project, it) == Some(id))
}

impl ProjectRef<'_> {
    /// The boxes in which a ceiling may be read from a solid that an element goes into. There is no
    /// telling if a feature has reshaped it, or anything that it cuts.
    pub(crate) fn wells_in(self, id: Id) -> Option<Vec<Aabb>> {
        let cuts = (self.edges(id).iter()).filter(|it| it.reference.relationship.cuts_target);
        let mut shaped = cuts.map(|it| it.target).chain([id]);
        (!shaped.any(|it| is_replaced(self, it))).then_some(())?;
        let cutters = self.holders(id).filter(|(_, how)| how.cuts_target);
        let wells = cutters.filter_map(|(cutter, _)| self.described(cutter)?.void_bounds());
        Some(wells.collect())
    }
}

fn ceiling(project: ProjectRef<'_>, id: Id, within: Aabb) -> Vec<Soffit> {
    let original = project.original(id);
    // A feature may put its underside where the original has none.
    let whole = match original == id {
        true => soffits_in(project, id, within),
        false => soffits(project, original),
    };
    if whole.is_empty() || is_replaced(project, id) {
        return Vec::new();
    }
    let Some(described) = project.described(id) else {
        return Vec::new();
    };
    let wells = voids_near(project, id, within, true);
    if original == id && wells.is_empty() {
        return whole;
    }
    // A feature is made of a body with all its cuts, so those that are filled are closed again.
    let earlier = iter::successors(replaced_by(project, id), |&it| replaced_by(project, it));
    let filled = Vec::from_iter(earlier.flat_map(|it| voids_near(project, it, within, false)));
    let uncut = |id| Recipe::union(project.parts(id).map(|it| it.0.clone()));
    let plugs = (!filled.is_empty()).then(|| uncut(original).intersect(Recipe::union(filled)));
    let recipe = Recipe::union(iter::once(uncut(id)).chain(plugs)).minus(wells);
    match project.build_now(id, &recipe) {
        Ok(solid) => undersides(solid.mesh(), described.world_from_local, within),
        // The element has a diagnostic that says why.
        Err(_) => whole,
    }
}

/// What is cut from an element in a box, in its frame: the wells, or else the holes that their
/// cutters fill.
fn voids_near(project: ProjectRef<'_>, id: Id, within: Aabb, are_wells: bool) -> Vec<Recipe> {
    let cutters = project.holders(id).filter(|(_, how)| how.cuts_target);
    let voids = cutters.filter_map(|(cutter, how)| {
        let described = project.described(cutter)?;
        let is_filling = how.is_hosting() && !described.shape.parts.is_empty();
        ((!is_filling && leaves_air(project, cutter, described)) == are_wells).then_some(())?;
        let bounds = described.void_bounds().or_else(|| described.bounds())?;
        bounds.intersects(&within).then_some(())?;
        let (void, frame) = project.void(cutter, id)?;
        Some(void.placed(frame))
    });
    let mut voids = Vec::from_iter(voids);
    voids.sort_unstable_by_key(Recipe::key);
    voids
}

/// Whether an element cuts more than it fills, as a stair does and a column does not.
fn leaves_air(project: ProjectRef<'_>, id: Id, cutter: &Described) -> bool {
    cutter.void_bounds().is_some_and(|void| {
        let holds_void = |bounds: &Aabb| {
            let bounds = bounds.grown(tolerance::JOIN);
            bounds.union(void) == bounds
        };
        // The index has its box at hand, which for a stair would mean measuring every baluster.
        cutter.shape.parts.is_empty() || !project.search(holds_void).any(|it| it == id)
    })
}

/// The triangles that face downward and reach into a box.
fn undersides(mesh: &Mesh, world_from_mesh: DAffine3, within: Aabb) -> Vec<Soffit> {
    let soffit = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|it| mesh.positions()[it as usize]);
        let corners = [a, c, b].map(|it| world_from_mesh.transform_point3(it));
        Aabb::around(corners)?.intersects(&within).then_some(())?;
        let normal = world_from_mesh.transform_vector3((b - a).cross(c - a).try_normalize()?);
        let is_level = (corners.iter()).all(|it| (it.z - corners[0].z).abs() <= tolerance::LENGTH);
        (normal.z < -tolerance::JOIN).then(|| Soffit {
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
