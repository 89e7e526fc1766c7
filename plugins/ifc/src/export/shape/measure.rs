//! What an element's solids measure, before and after they are cut.

use corbel_kernel::{Aabb, Form, Recipe};
use corbel_model::Id;
use corbel_scene::{Body, Ifc, IfcLayering, IfcQuantity};
use glam::{DAffine3, DVec3};

use super::{Section, Shaper};
use crate::export::quantities::Measures;

impl Shaper<'_> {
    /// As much as the element's quantities ask for.
    pub(in crate::export) fn measures(&self, id: Id, body: &Body, ifc: &Ifc) -> Measures {
        let asks = |test: fn(&IfcQuantity) -> bool| ifc.quantities.iter().any(test);
        let wants_volume = asks(|it| matches!(it, IfcQuantity::Volumes | IfcQuantity::Areas(..)));
        let wants_size = asks(|it| matches!(it, IfcQuantity::Extent(..)));
        // To IFC, the holes in a slab's own outline are openings like any other.
        let is_slab = matches!(ifc.layering, Some(IfcLayering::Flat(_)));
        let uncut_parts = |id| {
            let parts = self.project.parts(id);
            parts.map(move |(recipe, ..)| if is_slab { uncut(recipe) } else { recipe })
        };
        let (original, net_volume) = (self.project.stands_for(id), body.volume());
        let volumes = || uncut_parts(original).map(|it| self.volume(it, body));
        let gross_volume = wants_volume
            .then(|| volumes().sum::<Option<f64>>())
            .flatten();
        Measures {
            // A feature may also add to the element that it stands for, or repeat it.
            gross_volume: gross_volume.map_or(net_volume, |it| it.max(net_volume)),
            net_volume,
            gross_size: wants_size
                .then(|| self.size(uncut_parts(original), body))
                .flatten(),
        }
    }

    fn volume(&self, recipe: &Recipe, body: &Body) -> Option<f64> {
        if let (_, Form::Extrusion(profile, [bottom, top])) = recipe.form()
            && let Some(section) = Section::of(profile)
        {
            return Some(section.area().abs() * (top - bottom));
        }
        Some(self.solid(recipe, Some(body))?.volume())
    }

    fn size<'a>(&self, recipes: impl Iterator<Item = &'a Recipe>, body: &Body) -> Option<DVec3> {
        let solids = recipes.filter_map(|it| self.solid(it, Some(body)));
        let boxes = solids.filter_map(|it| it.bounds_in(DAffine3::IDENTITY));
        Some(boxes.reduce(Aabb::union)?.size())
    }
}

/// What a recipe starts from, before anything is taken from it.
fn uncut(recipe: &Recipe) -> &Recipe {
    match recipe.form() {
        (_, Form::Difference([first, ..])) => uncut(first),
        _ => recipe,
    }
}
