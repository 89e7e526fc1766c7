//! One row of buttons in named groups, which never wraps.
//!
//! ```text
//! │  ▭     ▯      ⌂   │   ▮      ═   │
//! │ Wall  Door  Roof  │ Column  Beam │
//! │  Architecture ▾   │ Structure ▾  │
//! ```
//!
//! A group's name opens a menu of all that it has. Where room is short, the groups show fewer
//! buttons, and the rest are in those menus alone.

use bevy_egui::egui::{self, Align2, Popup, Sense, Ui, vec2};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::buttons::{
    self, BUTTON_HEIGHT, NAME_FONT, SMALL_BUTTON_WIDTH, action_button, flat_button, large_button,
    large_button_width, name_width, small_button,
};
use crate::{
    actions::{EditorAction, Picture},
    state::Editor,
};

const CAPTION_HEIGHT: f32 = 15.0;
/// The room between two groups, with a line down its middle.
const GAP: f32 = 11.0;

pub(super) enum Item<'a> {
    /// A button with its name.
    Large(&'a EditorAction),
    /// One or two buttons without names, above each other.
    Small(Vec<&'a EditorAction>),
    /// A button that opens a menu of actions. It has the picture of the first.
    Menu(&'a str, Vec<&'a EditorAction>),
    /// A button that opens anything else.
    Popup {
        name: &'a str,
        glyph: &'static str,
        contents: fn(&mut Ui, &mut Editor, &mut ProjectMut<'_>),
    },
}

pub(super) struct Group<'a> {
    pub name: &'a str,
    pub items: Vec<Item<'a>>,
    /// What its name opens. A group without this shows all its items, whatever the room.
    pub menu: Vec<&'a EditorAction>,
}

/// The last group goes to the right end.
pub(super) fn show(
    ui: &mut Ui,
    mut groups: Vec<Group<'_>>,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    groups.retain(|it| !it.items.is_empty());
    let spare = fit(ui, &mut groups);
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        ui.spacing_mut().interact_size.y = CAPTION_HEIGHT;
        for (index, group) in groups.iter().enumerate() {
            if index + 1 == groups.len() {
                ui.add_space(spare);
            }
            if index > 0 {
                rule(ui);
            }
            ui.vertical(|ui| group.show(ui, editor, project));
        }
    });
}

/// Drops buttons until the groups fit, and returns the width that is left. Large groups lose the
/// most, but keep more than small ones.
fn fit(ui: &Ui, groups: &mut [Group<'_>]) -> f32 {
    let room = ui.available_width() - GAP * (groups.len() as f32 - 1.0);
    let mut widths = Vec::from_iter(groups.iter().map(|it| it.width(ui)));
    let wanted = Vec::from_iter(groups.iter().map(|it| it.items.len() as f32));
    while widths.iter().sum::<f32>() > room {
        let plenty = |index: usize| widths[index] / wanted[index].sqrt();
        let loser = (0..groups.len())
            .filter(|&index| groups[index].can_shrink())
            .max_by(|&a, &b| plenty(a).total_cmp(&plenty(b)));
        let Some(loser) = loser else {
            return 0.0;
        };
        groups[loser].shrink();
        widths[loser] = groups[loser].width(ui);
    }
    (room - widths.iter().sum::<f32>()).floor()
}

fn rule(ui: &mut Ui) {
    let size = vec2(GAP, BUTTON_HEIGHT + CAPTION_HEIGHT);
    let (gap, _) = ui.allocate_exact_size(size, Sense::hover());
    let stroke = ui.visuals().window_stroke;
    (ui.painter()).vline(gap.center().x, gap.y_range().shrink(3.0), stroke);
}

impl<'a> Item<'a> {
    /// Small buttons, in as many columns as they need.
    pub(super) fn columns(actions: &[&'a EditorAction]) -> Vec<Self> {
        Vec::from_iter(actions.chunks(2).map(|pair| Self::Small(pair.into())))
    }

    fn width(&self, ui: &Ui) -> f32 {
        match self {
            Self::Large(action) => large_button_width(ui, &action.title),
            Self::Small(_) => SMALL_BUTTON_WIDTH,
            Self::Menu(name, _) | Self::Popup { name, .. } => large_button_width(ui, name),
        }
    }

    fn actions(&self) -> &[&'a EditorAction] {
        match self {
            Self::Large(action) => std::slice::from_ref(action),
            Self::Small(actions) | Self::Menu(_, actions) => actions,
            Self::Popup { .. } => &[],
        }
    }

    fn show(&self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        match self {
            Self::Large(action) => action_button(ui, action, large_button, editor, project),
            Self::Small(actions) => {
                ui.vertical(|ui| {
                    for action in actions {
                        action_button(ui, action, small_button, editor, project);
                    }
                });
            }
            Self::Menu(name, actions) => {
                let is_on = actions.iter().any(|it| it.is_on(editor));
                Popup::menu(&large_button(ui, name, actions[0].picture, is_on))
                    .show(|ui| buttons::menu(ui, actions, editor, project));
            }
            Self::Popup {
                name,
                glyph,
                contents,
            } => {
                Popup::menu(&large_button(ui, name, Picture::Glyph(glyph), false))
                    .show(|ui| contents(ui, editor, project));
            }
        }
    }
}

impl<'a> Group<'a> {
    /// One that always shows all its items.
    pub(super) fn fixed(name: &'a str, items: impl IntoIterator<Item = Item<'a>>) -> Self {
        let (items, menu) = (items.into_iter().collect(), Vec::new());
        Self { name, items, menu }
    }

    fn can_shrink(&self) -> bool {
        !self.menu.is_empty() && self.items.len() > 1
    }

    /// A second way to draw a wall goes before the only way to draw a door.
    fn shrink(&mut self) {
        let is_variant = |item: &Item<'_>| matches!(item, Item::Large(it) if it.is_variant);
        let variant = self.items.iter().rposition(is_variant);
        self.items.remove(variant.unwrap_or(self.items.len() - 1));
    }

    fn caption(&self) -> String {
        match self.menu.is_empty() {
            true => self.name.into(),
            false => format!("{} {}", self.name, icon::CARET_DOWN),
        }
    }

    fn items_width(&self, ui: &Ui) -> f32 {
        self.items.iter().map(|it| it.width(ui)).sum()
    }

    fn width(&self, ui: &Ui) -> f32 {
        (self.items_width(ui)).max(name_width(ui, &self.caption()) + 4.0)
    }

    fn show(&self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let size = vec2(self.width(ui), CAPTION_HEIGHT);
        ui.horizontal_top(|ui| {
            ui.add_space(((size.x - self.items_width(ui)) / 2.0).floor());
            ui.set_min_height(BUTTON_HEIGHT);
            for item in &self.items {
                item.show(ui, editor, project);
            }
        });
        let area = match self.menu.is_empty() {
            true => ui.allocate_space(size).1,
            false => {
                let name = format!("{} tools", self.name);
                let (area, button) = flat_button(ui, size, &name, self.hides_the_tool(editor));
                Popup::menu(&button).show(|ui| buttons::menu(ui, &self.menu, editor, project));
                area
            }
        };
        let (at, color) = (area.center(), ui.visuals().weak_text_color());
        (ui.painter()).text(at, Align2::CENTER_CENTER, self.caption(), NAME_FONT, color);
    }

    /// Whether the tool in use is in its menu alone.
    fn hides_the_tool(&self, editor: &Editor) -> bool {
        let mut shown = self.items.iter().flat_map(Item::actions);
        self.menu.iter().any(|it| it.is_on(editor)) && !shown.any(|it| it.is_on(editor))
    }
}
