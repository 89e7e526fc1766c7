//! Operations: what the `op` of a [`Command`] names. A plugin adds its own by implementing
//! [`Operation`], and they then work in scripts, in batches and for agents.
//!
//! ```
//! use bevy_app::App;
//! use corbel_model::{Document, Range, Result};
//! use corbel_scene::{
//!     operation::{AddOperation, Fields, Operation, OperationContext},
//!     *,
//! };
//!
//! #[derive(Contract, Clone, PartialEq)]
//! #[contract(kind = "post")]
//! struct Post {
//!     height: f64,
//! }
//! impl Element for Post {}
//!
//! #[derive(Fields)]
//! struct Lengthen {
//!     /// The post to change.
//!     post: Link<Post>,
//!     /// How much is added to its height.
//!     #[param(range = Range::OFFSET)]
//!     by: f64,
//! }
//!
//! impl Operation for Lengthen {
//!     const OP: &str = "lengthen";
//!     const HELP: &str = "Adds to the height of a post.";
//!
//!     fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
//!         let id = self.post.id();
//!         let height = context.project().get::<Post>(id).map_or(0.0, |it| it.height);
//!         context.run(&Command::set(id).with("height", height + self.by))?;
//!         Ok(())
//!     }
//! }
//!
//! let plugin = |app: &mut App| _ = app.add_element::<Post>().add_operation::<Lengthen>();
//! let mut engine = Engine::new(plugin, Document::in_memory()?);
//! let text = r#"
//!     {"op":"create","kind":"post","mark":"p","params":{"height":2}}
//!     {"op":"lengthen","post":"p","by":"50cm"}"#;
//! let script = Script::parse_with(text, engine.project().operations())?;
//! let post = engine.project_mut().run(&script)?.created[0];
//! assert_eq!(engine.project().get::<Post>(post).map(|it| it.height), Some(2.5));
//! # Ok::<(), corbel_model::Error>(())
//! ```

// A command goes through these files from left to right:
//
//   JSON ──► json ──► Command ──► run ──┬─► built_in    a variant of `Command`
//             ▲                    ▲    └─► context     an `Operation`, which runs more commands
//             └───── registry ─────┘

mod built_in;
mod context;
mod fields;
mod json;
mod registry;
mod run;

pub use context::OperationContext;
pub use corbel_derive::Fields;
use corbel_model::Result;
pub use fields::Fields;
pub(super) use registry::Effect;
pub use registry::{AddOperation, Definition, Operations};
#[doc(hidden)]
pub use registry::{Field, FieldType};
pub(super) use run::Running;

use super::Command;
use crate::ProjectRef;

/// A change to a project that is made of other commands. Register it with
/// [`AddOperation::add_operation`]. The [module](self) has an example.
///
/// All that it runs is one undo step, and is stored whole or not at all. The file keeps what those
/// commands did and meant, as for a batch of them. So a program without the plugin can open the
/// file, undo the step and merge it.
pub trait Operation: Fields + 'static {
    /// Its name in scripts, in `snake_case`.
    const OP: &'static str;

    /// A sentence that says what it does, for people and agents.
    const HELP: &'static str;

    /// Makes the change. An error refuses the whole command, and leaves the project as it was.
    fn run(&self, context: &mut OperationContext<'_>) -> Result<()>;

    /// A few words for the history, from the project as it is before the change. By default they
    /// are its name: `raise_level` gives "Raise level".
    #[expect(unused_variables, reason = "the name documents the argument")]
    fn summary(&self, project: ProjectRef<'_>) -> String {
        in_words(Self::OP)
    }
}

fn in_words(op: &str) -> String {
    let mut words = op.replace('_', " ");
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    words
}

impl Command {
    /// The command that runs a registered [`Operation`].
    pub fn operation<T: Operation>(operation: &T) -> Self {
        let given = operation.write().into_iter().filter(|it| !it.1.is_null());
        Self::Operation {
            op: T::OP.to_owned(),
            fields: given.map(|(name, value)| (name.into(), value)).collect(),
        }
    }
}
