//! The list of shortcuts.

use bevy_egui::egui::{self, Align2, Context};

use crate::{
    actions::{Actions, EditorAction, Place, ids, menu},
    widgets,
};

const MOUSE: &[(&str, &str)] = &[
    ("Select; add or remove", "Click; Shift+click"),
    ("Select in a box", "Drag"),
    ("Orbit", "Right drag, or Shift+middle"),
    ("Pan", "Middle drag, or Shift+right"),
    ("Zoom", "Wheel"),
    ("Menu; on a wall's end, its join", "Right click"),
];

const DRAWING: &[(&str, &str)] = &[
    ("Exact length", "Type it, then Enter"),
    ("Exact rectangle", "Type 6 x 4, then Enter"),
    ("15° steps", "Hold Shift"),
    ("Other dimensions", "Tab"),
    ("Take back a point", "Backspace"),
    ("Finish; repeat the last tool", "Enter"),
    ("End the tool", "Esc"),
];

/// A heading, and under it what can be done and how.
type Section<'a> = (&'a str, Vec<(&'a str, String)>);

pub(crate) fn show(ctx: &Context, actions: &Actions, is_open: &mut bool) {
    let window = egui::Window::new("Shortcuts")
        .resizable(false)
        .collapsible(false)
        .anchor(Align2::CENTER_CENTER, [0.0; 2]);
    window.open(is_open).show(ctx, |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_top(|ui| {
            for column in columns(ctx, actions) {
                ui.vertical(|ui| {
                    for (heading, rows) in column {
                        widgets::section(ui, heading);
                        widgets::value_table(ui, heading, rows);
                    }
                });
                ui.add_space(18.0);
            }
        });
    });
}

fn columns<'a>(ctx: &Context, actions: &'a Actions) -> [Vec<Section<'a>>; 3] {
    let mut sections =
        Vec::from_iter(["Tools", "Modify", "File and edit", menu::VIEW].map(|it| (it, Vec::new())));
    let mut listed = Vec::from_iter(actions.iter().filter(|it| it.is_listed));
    // The sharing of a file goes with the file, and before its editing.
    listed.sort_by_key(|it| matches!(&it.place, Place::Menu(name) if name == menu::EDIT));
    for action in listed {
        let (Some(keys), heading) = (action.shortcut_label(ctx), heading(action)) else {
            continue;
        };
        let row = (action.title.trim_end_matches('…'), keys);
        match sections.iter_mut().find(|it| it.0 == heading) {
            Some((_, rows)) => rows.push(row),
            None => sections.push((heading, vec![row])),
        }
    }
    let fixed =
        |rows: &[(&'a str, &str)]| Vec::from_iter(rows.iter().map(|it| (it.0, it.1.into())));
    let (of_plugins, of_menus) = (sections.split_off(4), sections.split_off(2));
    let mut last = vec![("Mouse", fixed(MOUSE)), ("While drawing", fixed(DRAWING))];
    last.extend(of_plugins);
    [sections, of_menus, last]
}

fn heading(action: &EditorAction) -> &str {
    match &action.place {
        Place::Tools(_) | Place::ToolMenu(_) => "Tools",
        Place::Nowhere if action.id == ids::SELECT => "Tools",
        Place::Nowhere => "Other",
        Place::Modify => "Modify",
        Place::Menu(name) => match name.as_str() {
            menu::FILE | menu::SHARE | menu::EDIT => "File and edit",
            name => name,
        },
    }
}
