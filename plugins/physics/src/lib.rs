//! Rapier colliders that follow a project's elements, and a person who walks among them.
//!
//! ```
//! use bevy::prelude::*;
//! use corbel_physics::{Collidable, FirstPerson};
//! use corbel_scene::Project;
//!
//! fn start_walking(mut commands: Commands, project: Single<Entity, With<Project>>) {
//!     commands.entity(*project).insert(Collidable);
//!     let eye = Transform::from_xyz(0.0, 1.65, 5.0);
//!     commands.spawn((Camera3d::default(), FirstPerson::default(), eye));
//! }
//! # bevy::ecs::system::assert_is_system(start_walking);
//! ```
//!
//! | To | See |
//! |---|---|
//! | Make a project solid | [`PhysicsPlugin`], [`Collidable`] |
//! | Tell which element was hit | [`ColliderOf`] |
//! | Move a character from code | [`Walker`], [`Steering`] |
//! | Move one with keys and mouse | [`FirstPersonPlugin`], [`FirstPerson`] |

mod colliders;
mod first_person;
mod trimesh;
mod walker;

use bevy::prelude::*;
/// The version of Rapier that the colliders belong to.
pub use bevy_rapier3d as rapier;
use bevy_rapier3d::prelude::{CollisionEvent, NoUserData, RapierPhysicsPlugin};
pub use colliders::{Collidable, ColliderOf, ElementCollider};
pub use first_person::{FirstPerson, FirstPersonPlugin};
pub use walker::{Steering, Walker, WalkerSystems};

/// Keeps the colliders of each [`Collidable`] project current, and moves each [`Walker`].
///
/// It adds Rapier's plugin with the default settings, unless the app has added that already.
#[derive(Default)]
pub struct PhysicsPlugin;

impl Plugin for PhysicsPlugin {
    fn build(&self, app: &mut App) {
        // Rapier's plugin is generic over the app's hooks, so it is known by what it leaves.
        if !app.world().contains_resource::<Messages<CollisionEvent>>() {
            app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default());
        }
        app.add_plugins((colliders::plugin, walker::plugin));
    }
}
