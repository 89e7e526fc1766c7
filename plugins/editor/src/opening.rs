//! Puts another project in the window, over as many frames as that needs.

use std::{mem, path::Path, time::Duration};

use bevy::prelude::*;
use corbel_model::Document;
use corbel_render::Batched;
use corbel_scene::{Loading, Project};

use crate::{
    layout::Panels,
    state::{Editor, OpenProject},
};

/// How long a frame waits for geometry, which leaves time to draw at 60 frames a second.
const PATIENCE: Duration = Duration::from_millis(10);
/// How long a frame spends on loading, when it has only a progress bar to draw.
pub(crate) const LOADING_PATIENCE: Duration = Duration::from_millis(30);

/// Closes the project that is open, and starts to load this one.
pub(crate) fn begin<'a>(
    world: &mut World,
    editor: &'a mut Editor,
    document: Document,
) -> &'a Loading {
    let path = document.path().map(Path::to_owned);
    let name = path.as_deref().and_then(Path::file_name);
    for mut window in world.query::<&mut Window>().iter_mut(world) {
        window.title = name.map_or("Corbel".into(), |it| format!("{} - Corbel", it.display()));
    }
    if let Some(OpenProject(old)) = world.remove_resource() {
        Project::close(world, old);
    }
    let files = mem::take(&mut editor.files);
    let former = mem::replace(editor, Editor::new(files));
    editor.files.opened(path);
    editor.notice = editor.files.arrival_notice.take();
    if mem::take(&mut editor.files.is_reopening) {
        (editor.session, editor.team, editor.notice) = (former.session, former.team, former.notice);
    }
    let loading = Loading::new(world, document);
    world.entity_mut(loading.entity()).insert(Batched);
    world.insert_resource(OpenProject(loading.entity()));
    world.insert_resource(Panels::default());
    editor.files.loading.insert(loading)
}

/// Goes on loading for about so long, if a project is being loaded.
pub(crate) fn advance(world: &mut World, editor: &mut Editor, patience: Duration) {
    if let Some(loading) = editor.files.loading.take() {
        let entity = loading.entity();
        editor.files.loading = loading.advance(world, patience);
        Project::scope(world, entity, |project| {
            project.set_patience(PATIENCE);
            project.view().document().prepare_to_write();
        });
    }
}
