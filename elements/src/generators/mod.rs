//! Generators, which make families of elements, and the project parameters that they read.
//!
//! A generator is read into a [`plan`], whose [`formula`]s hold [`expression`]s. A [`walk`] through
//! every combination of its values then makes the members, or a [`trace`] of one.

mod expression;
mod formula;
mod parameter;
mod plan;
mod prepare;
mod synth;
mod template;
mod trace;
mod values;
mod walk;

use bevy_app::App;
use corbel_scene::AddElement;

pub use self::{
    formula::Formula,
    parameter::ProjectParameter,
    synth::{Members, Synth},
    template::Template,
};

pub(crate) fn register(app: &mut App) {
    app.add_generator::<Synth>()
        .add_generator::<ProjectParameter>();
}
