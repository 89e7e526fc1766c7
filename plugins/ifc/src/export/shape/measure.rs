//! What an element's solids measure, before and after they are cut.

use corbel_kernel::{Aabb, Form, Recipe};
use corbel_model::Id;
use corbel_scene::{Body, Ifc, IfcLayering, IfcQuantity, ProjectRef};

use super::{Solids, draft};
use crate::export::quantities::Measures;

/// An element's parts before anything is cut from them, if its quantities ask about those.
pub(in crate::export) struct Gross(Vec<Recipe>);

impl Gross {
    pub(in crate::export) fn new(project: ProjectRef<'_>, id: Id, ifc: &Ifc) -> Self {
        use IfcQuantity::{Areas, Extent, Volumes};
        if !(ifc.quantities.iter()).any(|it| matches!(it, Volumes | Areas(..) | Extent(..))) {
            return Self(Vec::new());
        }
        // To IFC, the holes in a slab's own outline are openings like any other.
        let is_slab = matches!(ifc.layering, Some(IfcLayering::Flat(_)));
        let gross = |recipe| match is_slab {
            true => uncut(&recipe).clone(),
            false => recipe,
        };
        let parts = draft::uncut_parts(project, project.stands_for(id));
        Self(parts.into_iter().map(gross).collect())
    }

    /// What must be [prepared](Solids::prepare) before it can be measured.
    pub(in crate::export) fn recipes(&self) -> &[Recipe] {
        &self.0
    }

    pub(in crate::export) fn measures(&self, body: &Body, solids: &Solids) -> Measures {
        let gross_volume: Option<f64> = self.0.iter().map(|it| solids.volume(it)).sum();
        let boxes = self.0.iter().filter_map(|it| solids.bounds(it));
        let net_volume = body.volume();
        Measures {
            // A feature may also add to the element that it stands for, or repeat it.
            gross_volume: gross_volume.map_or(net_volume, |it| it.max(net_volume)),
            net_volume,
            gross_size: boxes.reduce(Aabb::union).map(|it| it.size()),
        }
    }
}

/// What a recipe starts from, before anything is taken from it.
fn uncut(recipe: &Recipe) -> &Recipe {
    match recipe.form() {
        (_, Form::Difference([first, ..])) => uncut(first),
        _ => recipe,
    }
}
