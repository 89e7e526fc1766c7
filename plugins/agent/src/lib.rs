//! The tools by which programs drive a project. Each takes JSON and gives JSON, so the [MCP
//! server](serve) and the Python package are two doors to the same [`Session`].
//!
//! ```
//! use corbel_agent::{Session, Settings};
//! use corbel_elements::ElementsPlugin;
//! use serde_json::json;
//!
//! let mut session = Session::open(ElementsPlugin, Settings::default())?;
//! let level = json!({"op": "create", "kind": "level", "params": {"elevation": "250cm"}});
//! session.call("apply", &json!({"commands": [level]}))?;
//! let found = session.call("report", &json!({"where": {"elevation": {"min": 2}}}))?;
//! assert_eq!(found.data["total"], 1);
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod budget;
mod element_faces;
mod filter;
mod mcp;
mod meshes;
mod schema;
mod session;
mod shortest_line;
mod tools;
mod worker;

#[doc(hidden)]
pub use element_faces::ElementFaces;
pub use mcp::serve;
pub use meshes::{ElementMesh, MeshPart};
pub use schema::{command_schema, command_schema_with};
pub use session::{Session, Settings};
pub use tools::Reply;
pub use worker::{Ticket, Worker};
