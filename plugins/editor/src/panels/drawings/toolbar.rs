//! The toolbar of the drawings workspace.

use bevy_egui::egui::{self, Ui};
use corbel_drawings::drafting::place;
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use crate::{
    actions::{Actions, Place, Workspace, ids},
    panels::{
        tool_row::{self, Group, Item},
        toolbar::first_group,
    },
    state::Editor,
};

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let large = |ids: &[&str]| actions.each(ids).into_iter().map(Item::Large);
    let tools = actions.at(&Place::Tools(Workspace::Drawings));
    let annotate = Group {
        name: "Annotate",
        items: tools.iter().copied().map(Item::Large).collect(),
        menu: tools,
    };
    let place = Item::Popup {
        name: "Place",
        glyph: icon::SELECTION_PLUS,
        contents: placing,
    };
    let groups = vec![
        first_group(actions),
        annotate,
        Group::fixed("Modify", large(&[ids::DELETE])),
        Group::fixed(
            "Sheets",
            [place].into_iter().chain(large(&[ids::TITLE_BLOCK])),
        ),
        Group::fixed("Publish", large(&[ids::PRINT, ids::PRINT_ALL])),
        Group::fixed("View", large(&[ids::FIT])),
    ];
    tool_row::show(ui, groups, editor, project);
}

/// A menu of the views and schedules that are not on the open sheet.
fn placing(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (contents, drafting) = (&editor.drawings.contents, &editor.drawings.drafting);
    let sheet @ Some(_) = drafting.paper().and(drafting.shown()) else {
        ui.weak("Open a sheet, to put a view or a schedule on it.");
        return;
    };
    let all = contents.views().chain(&contents.schedules);
    let (mut others, mut chosen) = (all.filter(|it| it.sheet != sheet).peekable(), None);
    if others.peek().is_none() {
        ui.weak("Add a view or a schedule first.");
    }
    egui::ScrollArea::vertical().show(ui, |ui| {
        for entry in others {
            let now = contents.sheets.iter().find(|it| Some(it.id) == entry.sheet);
            let now = now
                .map(|it| format!("from {}", it.title))
                .unwrap_or_default();
            let button = egui::Button::new(&entry.title).shortcut_text(now);
            chosen = chosen.or(ui.add(button).clicked().then_some(entry.id));
        }
    });
    if let Some(id) = chosen
        && editor.session.execute(project, &place(id, sheet)).is_some()
    {
        editor.session.selection = [id].into();
    }
}
