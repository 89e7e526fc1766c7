//! The actions that arrange the window: its panes and panels, its theme, and its units.

use corbel_authoring::Units;
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, ToolsEnded, Workspace, menu},
    ids,
    plain::action,
};
use crate::state::{Editor, Layout, ThemeChoice};

/// An action that changes only how the project is shown, and so leaves the tool in use alone.
fn setting(
    id: &str,
    title: &str,
    change: impl Fn(&mut Editor) + Send + Sync + 'static,
) -> EditorAction {
    action(id, title, move |editor, _| change(editor)).ends(ToolsEnded::None)
}

/// The choice between the plan, 3D and both.
pub(super) fn panes() -> impl Iterator<Item = EditorAction> {
    let panes = [
        setting(ids::SHOW_PLAN, "Plan", show_plan)
            .help("Work in the plan of the active level. P switches between it and 3D")
            .glyph(icon::BLUEPRINT)
            .on_when(|editor| editor.panes.model(&editor.session).is_none()),
        setting(ids::SIDE_BY_SIDE, "Side by side", |editor| {
            editor.panes.switch_side_by_side(&editor.session)
        })
        .help("Show the plan and 3D together")
        .glyph(icon::COLUMNS)
        .keys("Shift+P")
        .on_when(|editor| editor.panes.are_side_by_side()),
        setting(ids::SHOW_MODEL, "3D view", show_model)
            .help("Work in the model. P switches between it and the plan")
            .glyph(icon::CUBE)
            .on_when(|editor| editor.panes.plan(&editor.session).is_none()),
        setting(ids::PLAN, "Switch plan and 3D", |editor| {
            match editor.panes.model(&editor.session) {
                Some(_) => show_plan(editor),
                None => show_model(editor),
            }
        })
        .glyph(icon::SWAP)
        .keys("P"),
    ];
    panes.into_iter().map(|action| {
        let action = action.only_in(Workspace::Model).ends(ToolsEnded::Drafting);
        action.menu(menu::VIEW).section("panes")
    })
}

fn show_plan(editor: &mut Editor) {
    editor.panes.use_plan(&mut editor.session);
    keep_one_pane(editor);
}

fn show_model(editor: &mut Editor) {
    editor.panes.use_model(&mut editor.session);
    keep_one_pane(editor);
}

fn keep_one_pane(editor: &mut Editor) {
    if editor.panes.are_side_by_side() {
        editor.panes.switch_side_by_side(&editor.session);
    }
}

/// What the editor remembers for the next time.
pub(super) fn settings() -> impl Iterator<Item = EditorAction> {
    let columns = [
        column(ids::LEFT_PANEL, "Properties panel", |it| &mut it.shows_left)
            .glyph(icon::SLIDERS_HORIZONTAL)
            .keys("F7"),
        column(ids::RIGHT_PANEL, "Browser panel", |it| &mut it.shows_right)
            .glyph(icon::TREE_VIEW)
            .keys("F8"),
    ];
    let choices = [
        units("metres", "Metres", Units::Metric),
        units("millimetres", "Millimetres", Units::Millimetres),
        units("feet", "Feet and inches", Units::Imperial),
        theme("light", "Light", ThemeChoice::Light).glyph(icon::SUN),
        theme("dark", "Dark", ThemeChoice::Dark).glyph(icon::MOON),
        theme("system", "As the system", ThemeChoice::System).glyph(icon::DESKTOP),
    ];
    (columns.into_iter().chain(choices)).map(|it| it.menu(menu::VIEW).section("window"))
}

fn column(id: &str, title: &str, is_shown: fn(&mut Layout) -> &mut bool) -> EditorAction {
    let fold = move |editor: &mut Editor| {
        (editor.files.preferences).change_layout(|layout| *is_shown(layout) ^= true)
    };
    setting(id, title, fold)
        .help("Fold it away to make room for the view, or bring it back")
        .submenu("Panels")
        .on_when(move |editor| *is_shown(&mut editor.files.preferences.layout()))
}

fn units(id: &str, title: &str, units: Units) -> EditorAction {
    let choose = move |editor: &mut Editor| {
        (editor.session.units, editor.session.snaps.grid_step) = (units, units.grid_step());
        editor.files.preferences.set_units(units);
    };
    setting(&format!("view.units.{id}"), title, choose)
        .help("Show lengths in this unit, and read a bare number in it")
        .glyph(icon::RULER)
        .submenu(menu::UNITS)
        .on_when(move |editor| editor.session.units == units)
}

fn theme(id: &str, title: &str, theme: ThemeChoice) -> EditorAction {
    let choose = move |editor: &mut Editor| {
        (editor.files.preferences).change_layout(|layout| layout.theme = theme)
    };
    setting(&format!("view.theme.{id}"), title, choose)
        .submenu("Theme")
        .on_when(move |editor| editor.files.preferences.layout().theme == theme)
}

pub(super) fn search() -> EditorAction {
    setting(ids::SEARCH, "Search commands", |editor| {
        editor.windows.search = true
    })
    .help("Find any command or tool, or go to a level, view or sheet")
    .glyph(icon::MAGNIFYING_GLASS)
    .keys("Ctrl+F")
    .keys("Ctrl+Shift+K")
    .keys("Slash")
    .keys("Shift+Slash")
    .menu(menu::HELP)
}
