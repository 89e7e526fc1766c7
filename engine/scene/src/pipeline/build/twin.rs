//! A second engine like a project's own, for work that would hold its frames.
//!
//! A project's elements are entities of the app's world, which no other thread can borrow for longer
//! than a frame. So an export or an import opens the project once more, in a world of its own.

use std::sync::Arc;

use bevy_app::App;
use corbel_kernel::Kernel;
use corbel_model::Document;

use super::own;
use crate::{Engine, ProjectRef, kind::Registry};

/// A project's kinds and operations, and its kernel with all the solids that it has built.
pub struct Twin {
    registry: Registry,
    kernel: Arc<Kernel>,
}

impl ProjectRef<'_> {
    /// What another thread needs to open this project as it is opened here.
    #[doc(hidden)]
    pub fn twin(self) -> Twin {
        Twin {
            registry: self.resource().cloned().unwrap_or_default(),
            kernel: Arc::clone(&self.pipeline().solids.kernel),
        }
    }
}

impl Twin {
    /// Opens a document. `extend` may add resources, such as a [`Progress`](crate::Progress).
    pub fn open(
        self,
        document: Document,
        extend: impl Fn(&mut App) + Send + Sync + 'static,
    ) -> Engine {
        let Self { registry, kernel } = self;
        let kinds = move |app: &mut App| _ = app.insert_resource(registry.clone());
        let mut engine = Engine::new((kinds, extend), document);
        let mut project = engine.project_mut();
        // A solid is saved only once, and that is left to the original.
        project.ignore_cache();
        own(&mut project).kernel = kernel;
        engine
    }
}
