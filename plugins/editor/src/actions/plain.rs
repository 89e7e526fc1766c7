//! Short ways to write the editor's own actions.

use corbel_scene::ProjectMut;

use super::action::{EditorAction, ToolsEnded};
use crate::state::Editor;

/// An action that leaves any refusal in the session.
pub(super) fn action(
    id: &str,
    title: &str,
    run: impl Fn(&mut Editor, &mut ProjectMut<'_>) + Send + Sync + 'static,
) -> EditorAction {
    EditorAction::new(id, title, move |context| {
        run(context.editor, context.project);
        Ok(())
    })
}

/// One that can be used in the middle of drawing with one of the model's tools.
pub(super) fn aside(
    id: &str,
    title: &str,
    run: impl Fn(&mut Editor, &mut ProjectMut<'_>) + Send + Sync + 'static,
) -> EditorAction {
    action(id, title, run).ends(ToolsEnded::Drafting)
}
