//! What panels show of walls and stairs, where that differs from one to the next.

use bevy_app::App;
use corbel_model::Value;
use corbel_scene::{AddKind, Context, Element, facet::Presents};

use super::{Door, DoorType, Stair, StairShape, StairType, Wall, WallOpening, WallType, Window};

pub(super) fn register(app: &mut App) {
    fn offer<T: Element + Presents>(app: &mut App) {
        app.add_facets::<T>(|facets| _ = facets.offer::<dyn Presents>(|it| it));
    }
    offer::<Wall>(app);
    offer::<WallType>(app);
    offer::<Door>(app);
    offer::<DoorType>(app);
    offer::<Window>(app);
    offer::<WallOpening>(app);
    offer::<Stair>(app);
    offer::<StairType>(app);
}

impl Presents for Wall {
    fn applies(&self, param: &str, cx: Context<'_>) -> bool {
        match param {
            "flipped" => (cx.get(self.wall_type)).is_ok_and(|it| it.layers().len() > 1),
            _ => true,
        }
    }
}

impl Presents for WallType {
    fn applies(&self, param: &str, _: Context<'_>) -> bool {
        let layers = self.layers();
        param != "materials" || layers.is_empty() || layers.iter().any(|it| it.material.is_none())
    }

    fn in_force(&self, param: &str, _: Context<'_>) -> Option<Value> {
        (param == "thickness").then(|| self.total_thickness().ok().map(Value::from))?
    }
}

impl Presents for Stair {
    fn applies(&self, param: &str, cx: Context<'_>) -> bool {
        param != "turn"
            || (cx.get(self.stair_type)).is_ok_and(|it| it.shape != StairShape::Straight)
    }
}

impl Presents for StairType {
    fn applies(&self, param: &str, _: Context<'_>) -> bool {
        param != "infill" || self.railing_height > 0.0
    }
}
