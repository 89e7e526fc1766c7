//! What a Corbel project is made of, with no geometry and no Bevy: [`Record`]s in a [`Document`],
//! the [`Schema`]s that give them meaning, and the file that keeps them. The commands of
//! `corbel-scene` are the way to change one.
//!
//! ```
//! use corbel_model::{Document, Schemas};
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("house.corbel");
//! Document::in_memory()?.save_copy(&path)?;
//!
//! let steps = Document::open(&path)?.history(&Schemas::default())?;
//! assert_eq!(steps[0].summary, "Start the project");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod document;
mod error;
mod id;
mod length;
mod record;
#[doc(hidden)]
pub mod replication;
mod schema;
mod store;
mod stref;
mod suggestion;
mod text;

pub use document::{ChangeSet, Document, LostValue, Moment, Recovery, StepReport, Subject};
pub use error::{Code, Error, Result};
pub use id::Id;
pub use length::{LengthUnit, parse_length};
pub use record::{Params, Record};
pub use schema::{
    Migration, OnChange, OnDelete, Param, Presentation, Prominence, Range, Reference, Relationship,
    Schema, Schemas, Scope, Unit, ValueType,
};
pub use serde_json::Value;
pub use store::replace_file;
pub use stref::Stref;
pub use suggestion::did_you_mean;
pub use text::{Entry, from_ron, read_text, read_text_from, to_ron};
#[doc(hidden)]
pub use {
    document::{Origins, Revision, Snapshot, Undoing, fork},
    store::{discard_if_unfinished, discard_unfinished_files},
    text::{Fault, Outline, take_encoding},
};
