//! A `.corbel` file as a Bevy asset.
//!
//! ```
//! use bevy::prelude::*;
//! use corbel_asset::Building;
//! use corbel_scene::{Command, Request};
//!
//! fn spawn_ruin(mut commands: Commands, assets: Res<AssetServer>) {
//!     let house = Building(assets.load("house.corbel"));
//!     let house = commands.spawn((house, Transform::from_xyz(20.0, 0.0, 0.0))).id();
//!     commands.write_message(Request::new(house, Command::delete(["roof-slab"])));
//! }
//! # bevy::ecs::system::assert_is_system(spawn_ruin);
//! ```
//!
//! | To | See |
//! |---|---|
//! | Put a building in the world | [`Building`], [`BuildingReady`], [`BuildingFailed`] |
//! | Find its elements by mark or kind | [`Elements`] |
//! | Change it | [`Request`](corbel_scene::Request) |
//! | Write the changes to a file | [`Save`] |

mod building;
mod elements;
mod loader;
mod save;

use bevy::prelude::*;
pub use building::{Building, BuildingFailed, BuildingReady};
pub use elements::Elements;
pub use loader::BuildingAsset;
pub use save::{Save, Saved};

/// Loads `.corbel` files and opens each [`Building`]. It needs Bevy's `AssetPlugin` before it, and
/// the [`ScenePlugin`](corbel_scene::ScenePlugin).
#[derive(Default)]
pub struct BuildingPlugin;

impl Plugin for BuildingPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((loader::plugin, building::plugin, save::plugin));
    }
}
