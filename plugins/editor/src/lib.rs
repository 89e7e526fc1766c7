//! Corbel's editor. Its tools and panels come from what each kind declares, and every change it
//! makes is a command.
//!
//! ```no_run
//! use corbel_editor::{open_or_create, run};
//!
//! let plugins = (corbel_scene::ScenePlugin, corbel_elements::ElementsPlugin);
//! run(plugins, open_or_create(Some("house.corbel".as_ref()))?)?;
//! # Ok::<(), corbel_model::Error>(())
//! ```
//!
//! A plugin adds to its menus and keys with an [`EditorAction`].
//!
//! # Layers
//!
//! A module uses only modules that come before it in this table, which a test reads.
//!
//! | Modules | Job |
//! |---|---|
//! | `pixels`, `theme`, `desktop`, `fonts`, `wording`, `widgets` | Colours, words and small widgets, which know nothing of the editor |
//! | `state` | What panels and actions share, in parts that do not know each other |
//! | `tasks` | Work with files and servers |
//! | `actions` | The registry of all that a menu, button or key can ask for |
//! | `panels`, `overlay` | What is drawn around and over the view, each with the state that only it needs |
//! | `layout` | Puts those in their places |
//! | `input`, `view` | The window's events come in, and the 3D picture goes out |
//! | `opening`, `frame`, `meter`, `launch`, `headless` | Runs all that once a frame, with a window or without |

mod actions;
mod desktop;
mod fonts;
mod frame;
mod headless;
mod input;
mod launch;
mod layout;
mod meter;
mod opening;
mod overlay;
mod panels;
mod pixels;
mod state;
mod tasks;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;
mod wording;

pub use actions::{ActionContext, AddEditorAction, EditorAction};
#[doc(hidden)]
pub use headless::Headless;
pub use launch::{run, run_from_start_page};
pub use meter::PerformanceOverlay;
pub use tasks::projects::open_or_create;
