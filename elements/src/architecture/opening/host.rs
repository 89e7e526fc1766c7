//! Looks up what an opening is in, and checks what that says of itself.

use std::ops::Deref;

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Id, Result};
use corbel_scene::{Context, Offered};

use crate::architecture::{Host, Upright};

/// A host whose shape is sound.
pub(super) struct ValidHost<'w> {
    pub element: Offered<'w, dyn Host>,
    upright: Upright,
}

impl<'w> ValidHost<'w> {
    /// The host that an opening links to.
    pub(super) fn find(id: Id, cx: Context<'w>) -> Result<Self> {
        let element = cx.facet::<dyn Host>(id).ok_or_else(|| {
            let message = format!("its wall {id} is missing or unreadable; choose another");
            Error::new(Code::MISSING_REFERENCE, message)
        })?;
        Self::new(element)
    }

    pub(super) fn new(element: Offered<'w, dyn Host>) -> Result<Self> {
        let upright = element.upright(element.context()).and_then(checked);
        let upright = upright.map_err(|it| it.at("its wall"))?;
        Ok(Self { element, upright })
    }
}

impl Deref for ValidHost<'_> {
    type Target = Upright;

    fn deref(&self) -> &Upright {
        &self.upright
    }
}

/// A plugin's kind may pass its parameters on unchecked, as two ends at one point.
fn checked(upright: Upright) -> Result<Upright> {
    let sizes = [upright.length(), upright.thickness, upright.height()];
    let has_size = sizes.iter().all(|it| it.is_finite() && *it > 0.0);
    let is_placed = upright.offset.is_finite() && upright.level.is_finite();
    match has_size && is_placed && upright.inner_radius() > tolerance::JOIN {
        true => Ok(upright),
        false => Err(Error::invalid(
            "it needs a length, a thickness and a height, and a curve wider than its thickness",
        )),
    }
}
