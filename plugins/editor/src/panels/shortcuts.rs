//! The list of shortcuts.

use bevy_egui::egui::{self, Align2, Context};

use crate::{
    actions::{Actions, EditorAction, Place, Workspace, ids, menu},
    widgets,
};

const MOUSE: &[(&str, &str)] = &[
    ("Select", "Click, or drag a box"),
    ("Add or remove", "Hold Shift or Ctrl"),
    ("Pick what is behind", "Tab"),
    ("Nudge; ten steps", "Arrows; with Shift"),
    ("Orbit in 3D", "Right drag"),
    ("Pan", "Middle drag, or Shift+right"),
    ("Zoom", "Wheel"),
    ("Menu", "Right click"),
];

const DRAWING: &[(&str, &str)] = &[
    ("Exact length", "Type it, then Enter"),
    ("Length and angle", "Type 5<30, then Enter"),
    ("Exact rectangle", "Type 6 x 4, then Enter"),
    ("15° steps", "Hold Shift"),
    ("Other dimensions", "Tab"),
    ("Take back a point", "Backspace"),
    ("Finish, or repeat", "Enter"),
    ("End the tool", "Esc"),
];

const COLUMNS: usize = 4;
/// The room that a heading takes, in rows.
const HEADING_ROWS: usize = 2;

/// A heading, and under it what can be done and how.
type Section<'a> = (&'a str, Vec<(&'a str, String)>);

pub(crate) fn show(ctx: &Context, actions: &Actions, is_open: &mut bool) {
    let window = egui::Window::new("Shortcuts")
        .resizable(false)
        .collapsible(false)
        .anchor(Align2::CENTER_CENTER, [0.0; 2]);
    window.open(is_open).show(ctx, |ui| {
        ui.spacing_mut().interact_size.y = 14.0;
        let room = ctx.content_rect().size() - egui::vec2(40.0, 80.0);
        let scroll = egui::ScrollArea::both()
            .max_width(room.x)
            .max_height(room.y);
        let scroll = scroll
            .min_scrolled_width(room.x)
            .min_scrolled_height(room.y);
        scroll.show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = 28.0;
                for column in columns(sections(ctx, actions)) {
                    ui.vertical(|ui| {
                        for (heading, rows) in column {
                            widgets::section(ui, heading);
                            widgets::value_table(ui, heading, rows);
                        }
                    });
                }
            });
        });
    });
}

fn sections<'a>(ctx: &Context, actions: &'a Actions) -> Vec<Section<'a>> {
    let fixed =
        |rows: &[(&'a str, &str)]| Vec::from_iter(rows.iter().map(|it| (it.0, it.1.into())));
    let mut sections = vec![
        ("Tools", Vec::new()),
        ("While drawing", fixed(DRAWING)),
        ("Mouse", fixed(MOUSE)),
    ];
    for action in actions.iter().filter(|it| it.is_listed) {
        let (Some(keys), heading) = (action.shortcut_label(ctx), heading(action)) else {
            continue;
        };
        let row = (action.title.trim_end_matches('…'), keys);
        match sections.iter_mut().find(|it| it.0 == heading) {
            Some((_, rows)) => rows.push(row),
            None => sections.push((heading, vec![row])),
        }
    }
    sections
}

/// Puts each section in the column that is shortest so far, the longest sections first.
fn columns(mut sections: Vec<Section<'_>>) -> [Vec<Section<'_>>; COLUMNS] {
    let height = |section: &Section<'_>| section.1.len() + HEADING_ROWS;
    sections.sort_by_key(|it| std::cmp::Reverse(height(it)));
    let mut columns = [const { Vec::new() }; COLUMNS];
    for section in sections {
        let heights = columns
            .iter_mut()
            .map(|it| (it.iter().map(height).sum::<usize>(), it));
        if let Some((_, shortest)) = heights.min_by_key(|it| it.0) {
            shortest.push(section);
        }
    }
    columns
}

fn heading(action: &EditorAction) -> &str {
    match &action.place {
        Place::Tools(Workspace::Drawings) => "In drawings",
        Place::Tools(Workspace::Model) | Place::ToolMenu(_) => "Tools",
        Place::Nowhere if action.id == ids::SELECT => "Tools",
        Place::Nowhere => "Other",
        Place::Modify => "Modify",
        Place::Menu(name) => match name.as_str() {
            menu::SHARE => menu::FILE,
            menu::HELP => menu::VIEW,
            name => name,
        },
    }
}
