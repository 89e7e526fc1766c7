//! Free-form modelling: sketches, and the features that make solids of them and of other solids.
//! Imported solids and locked distances are here too.

mod combine;
mod imported;
mod lock;
mod sketch;
mod sweep;
mod treat;

use bevy_app::App;
use corbel_model::{Error, Id, Result};
use corbel_scene::{AddElement, Input, Placement, Step};

pub use self::{
    combine::{Boolean, BooleanOperation, Mirror, MirrorPlane, Pattern},
    imported::Imported,
    lock::Lock,
    sketch::{Constraint, Curve, Sketch, Solution, SolveStatus},
    sweep::{Extrude, Revolve, RevolveAxis},
    treat::{Chamfer, Fillet, Shell},
};

/// The editor's menu that holds the tools.
const MENU: &str = "Model";

pub(crate) fn register(app: &mut App) {
    app.add_element::<Sketch>()
        .add_element::<Extrude>()
        .add_element::<Revolve>()
        .add_element::<Fillet>()
        .add_element::<Chamfer>()
        .add_element::<Shell>()
        .add_element::<Boolean>()
        .add_element::<Mirror>()
        .add_element::<Pattern>()
        .add_element::<Imported>()
        .add_element::<Lock>();
}

const fn on_solid(hint: &'static str) -> Step {
    Step::new(hint, Input::Element(None))
}

/// The element that a pick is on.
fn picked(placement: &Placement<'_>, pick: usize) -> Result<Id> {
    let element = placement.picks.get(pick).and_then(|it| it.element);
    element.ok_or_else(|| Error::invalid("pick a solid"))
}
