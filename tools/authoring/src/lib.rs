//! Drawing and editing by hand, with no window: a [`Session`] takes pointer and key [`Event`]s,
//! sends commands, and tells what to draw over the model.
//!
//! ```no_run
//! # fn example(project: &mut corbel_scene::ProjectMut<'_>) {
//! use corbel_authoring::{Action, Event, Session};
//! use glam::dvec2;
//!
//! let mut session = Session::default();
//! let (kind, tool) = project.view().tools()[0];
//! session.start(project, Action::Place(kind, tool));
//! for event in [Event::Move(dvec2(400.0, 300.0)), Event::Press, Event::Move(dvec2(600.0, 300.0))] {
//!     session.handle(project, event);
//! }
//! session.handle(project, Event::Text('5'));
//! session.handle(project, Event::Enter);
//! # }
//! ```

mod camera;
mod dimensions;
mod hit;
mod scope;
mod session;
mod snap;
mod units;

pub use camera::Camera;
pub use scope::Scope;
pub use session::{Action, Event, Overlay, Session};
pub use snap::{SnapKind, SnapSettings, Snapped};
pub use units::Units;
