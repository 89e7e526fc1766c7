//! What the export has learnt of solids. Each distinct one is fetched, measured and sliced once.

use std::{io, sync::Arc};

use corbel_kernel::{Aabb, GeometryError, Recipe, Solid};
use corbel_scene::ProjectRef;
use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Sweep, first_extrusion, slice};

/// Answers for plain extrusions, which need no building, and for the recipes that it has
/// [prepared](Self::prepare).
#[derive(Default)]
pub(in crate::export) struct Solids {
    /// By the keys of their recipes. `None` is for one that cannot be built.
    known: FxHashMap<u128, Option<Known>>,
}

struct Known {
    volume: f64,
    bounds: Option<Aabb>,
    surface: Surface,
}

enum Surface {
    Sweeps(Vec<Sweep>),
    Mesh(Arc<Solid>),
}

impl Solids {
    /// Gets the solids of any new recipes from the project, which builds those that it lacks.
    ///
    /// Fails if the modeller could not be asked, since a room or an opening would then be missing.
    pub(in crate::export) fn prepare<'a>(
        &mut self,
        project: ProjectRef<'_>,
        recipes: impl Iterator<Item = &'a Recipe>,
    ) -> io::Result<()> {
        let mut seen = FxHashSet::default();
        let new = recipes.filter(|it| !self.known.contains_key(&it.key()) && seen.insert(it.key()));
        let new = Vec::from_iter(new.filter(|it| Sweep::of(it).is_none()).cloned());
        let learn = |(recipe, built): (&Recipe, Result<_, _>)| match built {
            Err(outage @ GeometryError::Unavailable { .. }) => Err(io::Error::other(outage)),
            built => Ok((recipe.key(), built.ok().map(|it| Known::new(recipe, it)))),
        };
        let built = new.par_iter().zip(project.build_all(&new));
        (self.known).extend(built.map(learn).collect::<io::Result<Vec<_>>>()?);
        Ok(())
    }

    /// The sweeps that fill a solid, if a few do.
    pub(super) fn sweeps(&self, recipe: &Recipe) -> Option<Vec<Sweep>> {
        match self.get(recipe).map(|it| &it.surface) {
            Some(Surface::Sweeps(sweeps)) => Some(sweeps.clone()),
            _ => Some(vec![Sweep::of(recipe)?]),
        }
    }

    /// A solid that has no [sweeps](Self::sweeps).
    pub(super) fn mesh(&self, recipe: &Recipe) -> Option<Arc<Solid>> {
        match &self.get(recipe)?.surface {
            Surface::Mesh(solid) => Some(Arc::clone(solid)),
            Surface::Sweeps(_) => None,
        }
    }

    pub(super) fn volume(&self, recipe: &Recipe) -> Option<f64> {
        match self.get(recipe) {
            Some(known) => Some(known.volume),
            None => Some(Sweep::of(recipe)?.volume().abs()),
        }
    }

    pub(super) fn bounds(&self, recipe: &Recipe) -> Option<Aabb> {
        match self.get(recipe) {
            Some(known) => known.bounds,
            None => Sweep::of(recipe).and_then(|_| recipe.bounds_in(DAffine3::IDENTITY)),
        }
    }

    fn get(&self, recipe: &Recipe) -> Option<&Known> {
        self.known.get(&recipe.key())?.as_ref()
    }
}

impl Known {
    fn new(recipe: &Recipe, solid: Arc<Solid>) -> Self {
        let (frame, profile) = first_extrusion(recipe);
        let mut sweeps = match solid.is_empty() {
            true => Some(Vec::new()),
            false => slice::sweeps(solid.mesh(), frame.matrix3.z_axis),
        };
        if let Some((centre, radius)) = profile.and_then(|it| it.as_circle()) {
            let centre = frame.transform_point3(centre.extend(0.0));
            for sweep in sweeps.iter_mut().flatten() {
                slice::restore_circle(sweep, centre, radius);
            }
        }
        Self {
            volume: solid.volume(),
            bounds: solid.bounds_in(DAffine3::IDENTITY),
            surface: sweeps.map_or(Surface::Mesh(solid), Surface::Sweeps),
        }
    }
}
