//! What doors and windows share: a standard frame cut to their outline, or else a model.

use corbel_kernel::{Recipe, tolerance};
use corbel_model::Result;
use corbel_scene::{Context, Description, Part, Slots};
use glam::{DAffine3, DVec2, DVec3};

use super::{Opening, OpeningModel, outline};
use crate::shared::Material;

/// What a type of door or window says of its looks.
pub(super) struct Filling<'a> {
    pub size: DVec2,
    pub materials: &'a Slots<Material>,
    pub outline: Option<&'a [DVec2]>,
    pub model: Option<&'a OpeningModel>,
    /// Whether people can walk through its model.
    pub is_passable: bool,
}

/// Makes the part in a slot of the standard frame, of a recipe that fills the whole rectangle.
pub(super) type MakePart<'a> = &'a dyn Fn(&'static str, Recipe) -> Part;

impl Filling<'_> {
    /// Checks the type itself, so that it is refused in place of each of its instances.
    pub(super) fn describe_type(&self) -> Result<Description> {
        (self.outline.map(|it| outline::stretched(it, self.size))).transpose()?;
        (self.model.map(OpeningModel::opening_from_shape)).transpose()?;
        Ok(Description::default())
    }

    /// Describes an instance: with the model if that is of its size, or else with `standard` parts.
    pub(super) fn describe(
        &self,
        opening: &Opening,
        flipped: Option<bool>,
        standard: impl FnOnce(MakePart<'_>) -> [Part; 2],
        cx: Context<'_>,
    ) -> Result<Description> {
        let fits = |it: &&OpeningModel| {
            (opening.size).abs_diff_eq([it.width, it.height].into(), tolerance::JOIN)
        };
        if let Some(model) = self.model.filter(fits) {
            return self.modelled(model, opening, flipped == Some(true), cx);
        }
        let description = opening.describe(self.outline, cx)?;
        let prism = |it| outline::prism(it, opening.size, opening.depths(&[]));
        let within = self.outline.map(prism).transpose()?;
        let parts = standard(&|slot, recipe| {
            let recipe = match &within {
                Some((void, _)) => recipe.intersect(void.clone()),
                None => recipe,
            };
            Part::new(slot, recipe).material_from(self.materials)
        });
        Ok(parts.into_iter().fold(description, Description::part))
    }

    fn modelled(
        &self,
        model: &OpeningModel,
        opening: &Opening,
        is_flipped: bool,
        cx: Context<'_>,
    ) -> Result<Description> {
        let mut frame = model.opening_from_shape().map_err(|it| it.at("its type"))?;
        if is_flipped {
            frame = DAffine3::from_scale(DVec3::new(-1.0, -1.0, 1.0)) * frame;
        }
        let parts = (cx.get(model.shape)?.parts()).map(|part| match self.is_passable {
            true => part.passable(),
            false => part,
        });
        let description = opening.describe_in(frame, self.outline, cx)?;
        Ok(parts.fold(description, Description::part))
    }
}
