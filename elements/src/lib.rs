//! Corbel's standard kinds. They use the engine's public interface alone, as any plugin would.
//!
//! ```
//! use corbel_elements::{ElementsPlugin, Level, default_library};
//! use corbel_model::Document;
//! use corbel_scene::Engine;
//!
//! let mut engine = Engine::new(ElementsPlugin, Document::in_memory()?);
//! let first = engine.execute(&default_library()?)?.created[0];
//! assert_eq!(engine.project().get::<Level>(first).map(|level| level.elevation), Some(0.0));
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod floor;
mod level;
mod library;
mod material;
mod opening;
mod stress;
mod wall;

use bevy_app::{App, Plugin};
use corbel_scene::AddElement;
pub use floor::{Corner, Floor, FloorType};
pub use level::Level;
pub use library::default_library;
pub use material::Material;
pub use opening::{Door, DoorType, Window, WindowType};
pub use stress::StressGrid;
pub use wall::{Join, Wall, WallEnd, WallType};

/// Registers the standard kinds.
#[derive(Default)]
pub struct ElementsPlugin;

impl Plugin for ElementsPlugin {
    fn build(&self, app: &mut App) {
        app.add_element::<Level>()
            .add_element::<Material>()
            .add_element::<WallType>()
            .add_element::<Wall>()
            .add_element::<WindowType>()
            .add_element::<Window>()
            .add_element::<DoorType>()
            .add_element::<Door>()
            .add_element::<FloorType>()
            .add_element::<Floor>();
    }
}
