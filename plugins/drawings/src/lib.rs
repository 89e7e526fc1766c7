//! Plans, sections, elevations and sheets of a Corbel project.
//!
//! A [`View`] or [`Sheet`] is an element. Its [`Picture`] is derived from the model's meshes and
//! the kinds' [symbols](corbel_scene::Element::symbol), by a [`Drawer`] that keeps it current.
//!
//! ```
//! use corbel_drawings::{Drawer, DrawingsPlugin};
//! use corbel_elements::ElementsPlugin;
//! use corbel_model::Document;
//! use corbel_scene::{Engine, Script};
//!
//! let mut engine = Engine::new((ElementsPlugin, DrawingsPlugin), Document::in_memory()?);
//! engine.project_mut().run(&Script::parse(
//!     r#"
//!     {"op":"create","kind":"level","mark":"L0","params":{"elevation":0}}
//!     {"op":"create","kind":"wall_type","mark":"t","params":{"thickness":0.25,"height":3}}
//!     {"op":"create","kind":"wall","params":{"type":"t","level":"L0","start":[0,0],"end":[5,0]}}
//!     {"op":"create","kind":"view","mark":"plan","params":{"level":"L0"}}
//!     "#,
//! )?)?;
//!
//! let (project, mut drawer) = (engine.project(), Drawer::default());
//! drawer.draw(project, project.find("plan")?)?;
//! assert_eq!(drawer.picture().bounds().map(|it| it.size()), Some([5.0, 0.25].into()));
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod annotation;
mod class;
#[doc(hidden)]
pub mod drafting;
mod drawer;
mod export;
mod lettering;
mod output;
mod picture;
mod projection;
mod rect;
mod region;
mod saved_view;
pub mod schedule;
mod sheet;
mod snapshot;
mod subject;
mod view;

pub use annotation::{DimensionChain, DimensionUnits, Note};
use bevy_app::{App, Plugin};
use corbel_scene::AddElement;
pub use drawer::{Drawer, Redrawn};
#[doc(hidden)]
pub use export::focus;
pub use export::{Exported, Format, export};
#[doc(hidden)]
pub use lettering::FONT_SIZE_PER_HEIGHT;
use lettering::text_width_mm;
pub use picture::{Group, Picture};
use picture::{Ink, Strokes};
pub use rect::Rect;
pub use saved_view::SavedView;
pub use sheet::{Paper, Sheet};
#[doc(hidden)]
pub use sheet::{TITLE_BLOCK_FIELDS, true_north};
pub use snapshot::{Viewpoint, snapshot, snapshot_of};
pub use subject::title;
pub use view::{Compass, View};

/// Registers the kinds that make up a set of drawings.
#[derive(Default)]
pub struct DrawingsPlugin;

impl Plugin for DrawingsPlugin {
    fn build(&self, app: &mut App) {
        app.add_element::<View>().add_element::<Sheet>();
        app.add_element::<SavedView>();
        annotation::register(app);
        schedule::register(app);
    }
}
