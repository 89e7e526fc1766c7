//! What doors and windows share: a standard frame cut to their outline, or else a model.

use corbel_kernel::{Recipe, tolerance};
use corbel_model::{Error, Result};
use corbel_scene::{Command, Context, Contract, Description, Link, Part, Placement, Slots};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

use super::{Location, Opening, OpeningModel, edit, host::ValidHost, outline};
use crate::shared::Material;

const FRAME_WIDTH: f64 = 0.055;

/// A type of door or window.
pub(super) trait FillingType: Contract {
    fn filling(&self) -> Filling<'_>;
}

/// What a type of door or window says of its instances.
#[derive(Clone, Copy)]
pub(super) struct Filling<'a> {
    pub size: DVec2,
    pub materials: &'a Slots<Material>,
    pub outline: Option<&'a [DVec2]>,
    pub model: Option<&'a OpeningModel>,
    /// The standard frame and what it holds, for where there is no model.
    pub standard_parts: fn(&Opening<'_>, MakePart<'_>) -> [Part; 2],
    /// Whether people can walk through its model.
    pub is_passable: bool,
}

/// Makes the part in a slot of the standard frame, of a recipe that fills the whole rectangle.
pub(super) type MakePart<'a> = &'a dyn Fn(&'static str, Recipe) -> Part;

impl<'a> Filling<'a> {
    /// Checks the type itself, so that it is refused in place of each of its instances.
    pub(super) fn describe_type(&self) -> Result<Description> {
        (self.outline.map(|it| outline::stretched(it, self.size))).transpose()?;
        (self.model.map(OpeningModel::opening_from_shape)).transpose()?;
        Ok(Description::default())
    }

    /// Whether its model faces the right of the host. An imported door opens toward its own y axis.
    pub(super) fn is_turned(&self) -> bool {
        let frame = self.model.and_then(|it| it.opening_from_shape().ok());
        frame.is_some_and(|it| it.matrix3.y_axis.y < 0.0)
    }

    /// The opening of an instance, which may have a width and a height of its own.
    pub(super) fn opening(
        self,
        at: Location,
        [width, height]: [Option<f64>; 2],
        cx: Context<'a>,
    ) -> Result<Opening<'a>> {
        let size = dvec2(width.unwrap_or(self.size.x), height.unwrap_or(self.size.y));
        Ok(Opening {
            filling: Some(self),
            ..Opening::new(at, size, self.outline, cx)?
        })
    }
}

impl Opening<'_> {
    /// Describes its hole and what fills that: the model if it is of this size, or else the
    /// standard parts. `flipped` turns a model around.
    pub(super) fn describe(&self, flipped: Option<bool>, cx: Context<'_>) -> Result<Description> {
        let Some(filling) = self.filling else {
            return self.describe_hole(DAffine3::IDENTITY, cx);
        };
        let fits = |it: &&OpeningModel| {
            (self.size).abs_diff_eq([it.width, it.height].into(), tolerance::JOIN)
        };
        match filling.model.filter(fits) {
            Some(model) => self.with_model(filling, model, flipped == Some(true), cx),
            None => self.with_standard_parts(filling, cx),
        }
    }

    fn with_standard_parts(&self, filling: Filling<'_>, cx: Context<'_>) -> Result<Description> {
        let description = self.describe_hole(DAffine3::IDENTITY, cx)?;
        let prism = |it| outline::prism(it, self.size, self.depths(&[]));
        let within = self.outline.map(prism).transpose()?;
        let parts = (filling.standard_parts)(self, &|slot, recipe| {
            let recipe = match &within {
                Some((void, _)) => recipe.intersect(void.clone()),
                None => recipe,
            };
            Part::new(slot, recipe).material_from(filling.materials)
        });
        Ok(parts.into_iter().fold(description, Description::part))
    }

    fn with_model(
        &self,
        filling: Filling<'_>,
        model: &OpeningModel,
        is_flipped: bool,
        cx: Context<'_>,
    ) -> Result<Description> {
        let mut frame = model.opening_from_shape().map_err(|it| it.at("its type"))?;
        if is_flipped {
            frame = DAffine3::from_scale(DVec3::new(-1.0, -1.0, 1.0)) * frame;
        }
        let parts = (cx.get(model.shape)?.parts()).map(|part| match filling.is_passable {
            true => part.passable(),
            false => part,
        });
        Ok(parts.fold(self.describe_hole(frame, cx)?, Description::part))
    }

    /// Narrower than usual in an opening too small for it.
    pub(super) fn frame_width(&self) -> f64 {
        FRAME_WIDTH.min(self.size.min_element() / 4.0)
    }
}

/// A box between two verticals and two heights, centred on the host's thickness.
pub(super) fn block(left: f64, right: f64, [bottom, top]: [f64; 2], depth: f64) -> Recipe {
    Recipe::cuboid(
        dvec3(left, -depth / 2.0, bottom),
        dvec3(right, depth / 2.0, top),
    )
}

/// The command that creates a `T` in the picked host, and the opening that this will make.
pub(super) fn place<'a, T: Contract, Type: FillingType>(
    placement: &Placement<'a>,
) -> Result<(Command, Opening<'a>)> {
    let picked = placement.picks.first().and_then(|pick| pick.element);
    let (id, chosen) = (picked.zip(placement.element_type))
        .ok_or_else(|| Error::invalid("pick a wall and a type"))?;
    let cx = placement.context();
    let host = ValidHost::find(id, cx)?;
    let filling = cx.get(Link::<Type>::new(chosen))?.filling();
    let position = edit::position_at(&host, placement.point(0), filling.size.x);
    let at = Location {
        host: id,
        position,
        sill_height: None,
    };
    let command = placement.create::<T>().with("host", id.to_string());
    Ok((
        command.with("position", position),
        filling.opening(at, [None; 2], cx)?,
    ))
}
