//! The components that highlight, hide and cut elements.

use bevy::prelude::*;
use corbel_scene::Body;

/// Highlights the element that it is put on: its edges get the colour, and its faces as much of it
/// as its alpha says.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub struct Tint(pub Color);

/// Has an element with a [`Tint`] show faintly where it is behind others, or is cut away.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub struct ShowsThrough;

/// Leaves the element that it is put on undrawn. Unlike `Visibility`, it works in a batch.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub struct Hidden;

/// Put on a project, it fills the solids that pass through this elevation, for a camera whose near
/// plane is there. With none, nothing is filled.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Section(pub Option<f64>);

impl Section {
    pub(crate) fn cuts(self, body: &Body) -> bool {
        self.0.is_some_and(|cut| {
            body.bounds()
                .is_some_and(|it| it.min.z < cut && cut < it.max.z)
        })
    }
}
