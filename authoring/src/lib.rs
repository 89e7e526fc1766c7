//! Drawing and editing by hand, with no window: a [`Session`] takes pointer and key [`Event`]s,
//! sends commands, and tells what to draw over the model.
//!
//! ```
//! use corbel_authoring::{Action, Event, Session};
//! use corbel_elements::{ElementsPlugin, Wall, default_library};
//! use corbel_model::Document;
//! use corbel_scene::{Element, Engine};
//! use glam::dvec2;
//!
//! let mut engine = Engine::new(ElementsPlugin, Document::in_memory()?);
//! engine.execute(&default_library()?)?;
//!
//! // Click, point the way, and type a length.
//! let (mut session, mut project) = (Session::default(), engine.project_mut());
//! session.start(&mut project, Action::Place("wall", &Wall::TOOLS[0]));
//! let [from, toward] = [dvec2(700.0, 440.0), dvec2(900.0, 440.0)].map(Event::Move);
//! for event in [from, Event::Press, toward, Event::Text('5'), Event::Enter, Event::Escape] {
//!     session.handle(&mut project, event);
//! }
//!
//! let project = project.view();
//! let walls = project.of_kind("wall").filter_map(|id| project.get::<Wall>(id));
//! assert_eq!(Vec::from_iter(walls.map(|it| it.bow().length().round())), [5.0]);
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod camera;
mod dimensions;
mod doubt;
mod hit;
mod hosting;
mod scope;
mod section_box;
mod session;
mod snap;
mod typed;
mod units;

pub use camera::Camera;
#[doc(hidden)]
pub use doubt::{Answer, Deletion, Doubt};
#[doc(hidden)]
pub use hosting::{host_of, hosted_by, slide_direction};
pub use scope::Scope;
pub use section_box::SectionBox;
#[doc(hidden)]
pub use section_box::{Cutaway, corners};
#[doc(hidden)]
pub use session::Naming;
pub use session::{Action, Event, Overlay, SelectionInput, SelectionTool, Session};
pub use snap::{SnapKind, SnapSettings, Snapped};
pub use units::Units;
