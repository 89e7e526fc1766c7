//! The actions that choose how the 3D view looks, and save it.

use corbel_render::SurfaceStyle;
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, ToolsEnded, Workspace, menu},
    ids,
};
use crate::state::Editor;

/// Each with its action's id, title, help and icon.
const STYLES: [(SurfaceStyle, [&str; 4]); 3] = [
    (
        SurfaceStyle::White,
        [
            ids::STYLES[0],
            "White",
            "Show 3D as a white model",
            icon::CIRCLE,
        ],
    ),
    (
        SurfaceStyle::Shaded,
        [
            ids::STYLES[1],
            "Shaded",
            "Show 3D in the materials' colours",
            icon::CIRCLE_HALF,
        ],
    ),
    (
        SurfaceStyle::Textured,
        [
            ids::STYLES[2],
            "Textured",
            "Show 3D with bricks, boards and tiles at their true size",
            icon::WALL,
        ],
    ),
];

pub(super) fn all() -> impl Iterator<Item = EditorAction> {
    let styles = STYLES.map(|(style, [id, title, help, glyph])| {
        in_3d(id, title, move |editor| set_style(editor, style))
            .help(help)
            .glyph(glyph)
            .menu(menu::VIEW)
            .section("camera")
            .submenu("Style")
            .on_when(move |editor| editor.files.preferences.picture.style == style)
    });
    styles.into_iter().chain([
        in_3d("view.next_style", "Next style", next_style)
            .help("Go from white to shaded to textured")
            .glyph(icon::PALETTE)
            .keys("Shift+S")
            .menu(menu::VIEW)
            .section("camera")
            .submenu("Style"),
        in_3d(ids::SUN, "Sun", |editor| editor.picture.is_sun_open ^= true)
            .help("Set the date and hour of the shadows, and the site's place")
            .glyph(icon::SUN)
            .menu(menu::VIEW)
            .section("camera")
            .on_when(|editor| editor.picture.is_sun_open),
        in_3d(ids::SAVE_PICTURE, "Save picture…", |editor| {
            editor.picture.is_choosing_size = true
        })
        .help("Write the 3D view as a large PNG")
        .glyph(icon::CAMERA)
        .menu(menu::FILE)
        .section("exchange")
        .ends(ToolsEnded::All),
    ])
}

/// An action that puts the 3D view on show, if it is not.
fn in_3d(id: &str, title: &str, run: impl Fn(&mut Editor) + Send + Sync + 'static) -> EditorAction {
    let action = EditorAction::new(id, title, move |context| {
        let editor = &mut *context.editor;
        if editor.panes.model(&editor.session).is_none() {
            editor.panes.use_model(&mut editor.session);
        }
        run(editor);
        Ok(())
    });
    action.only_in(Workspace::Model).ends(ToolsEnded::Drafting)
}

fn set_style(editor: &mut Editor, style: SurfaceStyle) {
    editor.files.preferences.picture.style = style;
    editor.files.preferences.save();
}

fn next_style(editor: &mut Editor) {
    let present = editor.files.preferences.picture.style;
    let index = STYLES.iter().position(|it| it.0 == present).unwrap_or(0);
    set_style(editor, STYLES[(index + 1) % STYLES.len()].0);
}
