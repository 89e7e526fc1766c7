//! What panels show of an opening: its place as a length, and the sill that it has.

use corbel_model::Value;
use corbel_scene::{Context, Parameter, facet::Presents};

use super::{Door, DoorType, MakesOpening, WallOpening, Window};
use crate::shared::lengths;

/// The height of the sill above its wall's level, if that is what `param` asks for.
fn sill_height(element: &dyn MakesOpening, param: &str, cx: Context<'_>) -> Option<Value> {
    let opening = (param == "sill_height").then(|| element.opening(cx).ok())??;
    Some(lengths::rounded(opening.sill - opening.host.level).into())
}

/// The length of its wall, if `param` is a fraction of that.
fn host_length(element: &dyn MakesOpening, param: &str, cx: Context<'_>) -> Option<f64> {
    (param == "position").then(|| Some(element.opening(cx).ok()?.host.length()))?
}

impl Presents for Door {
    fn in_force(&self, param: &str, cx: Context<'_>) -> Option<Value> {
        let model = cx.get(self.door_type).ok()?;
        match param {
            "operation" => Some((model.operation_at(self.width.unwrap_or(model.width))).write()),
            _ => sill_height(self, param, cx),
        }
    }

    fn whole_length(&self, param: &str, cx: Context<'_>) -> Option<f64> {
        host_length(self, param, cx)
    }
}

impl Presents for DoorType {
    fn in_force(&self, param: &str, _: Context<'_>) -> Option<Value> {
        (param == "operation").then(|| self.operation_at(self.width).write())
    }
}

impl Presents for Window {
    /// The standard frame is the same from both sides.
    fn applies(&self, param: &str, cx: Context<'_>) -> bool {
        param != "flipped" || cx.get(self.window_type).is_ok_and(|it| it.model.is_some())
    }

    fn whole_length(&self, param: &str, cx: Context<'_>) -> Option<f64> {
        host_length(self, param, cx)
    }
}

impl Presents for WallOpening {
    fn in_force(&self, param: &str, cx: Context<'_>) -> Option<Value> {
        sill_height(self, param, cx)
    }

    fn whole_length(&self, param: &str, cx: Context<'_>) -> Option<f64> {
        host_length(self, param, cx)
    }
}
