//! Actions as menu items and as toolbar buttons.

use bevy_egui::egui::{
    self, Align2, Atom, Color32, FontId, Pos2, Rect, Response, Sense, Ui, WidgetInfo, WidgetType,
    containers::menu::SubMenuButton, vec2,
};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use crate::{
    actions::{EditorAction, Picture},
    state::Editor,
};

/// That of a toolbar's button with its name, or of two small ones above each other.
pub(super) const BUTTON_HEIGHT: f32 = 40.0;
pub(super) const SMALL_BUTTON_WIDTH: f32 = 25.0;
pub(super) const NAME_FONT: FontId = FontId::proportional(11.0);
const MENU_ICON: f32 = 16.0;

/// A menu's actions, with a line between sections. It scrolls if the window is too low for it.
pub(super) fn menu(
    ui: &mut Ui,
    actions: &[&EditorAction],
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let mut sections = grouped(actions, |it| Some(&it.section));
    sections.sort_by_key(|it| it[0].section.is_empty());
    let room = ui.ctx().content_rect().height() - 110.0;
    let scroll = egui::ScrollArea::vertical().max_height(room);
    scroll.min_scrolled_height(room).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, section) in sections.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for items in grouped(section, |it| it.submenu.as_ref()) {
                match &items[0].submenu {
                    Some(name) => submenu(ui, name, |ui| menu_items(ui, &items, editor, project)),
                    None => menu_items(ui, &items, editor, project),
                }
            }
        }
    });
}

/// Puts the actions that have the same name together, where the first of them is.
fn grouped<'a>(
    actions: &[&'a EditorAction],
    name: fn(&EditorAction) -> Option<&String>,
) -> Vec<Vec<&'a EditorAction>> {
    let mut groups = Vec::<Vec<&EditorAction>>::new();
    for &action in actions {
        let is_alike = |other| name(action).is_some() && name(other) == name(action);
        match groups.iter_mut().find(|group| is_alike(group[0])) {
            Some(group) => group.push(action),
            None => groups.push(vec![action]),
        }
    }
    groups
}

pub(super) fn submenu(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let gap = Atom::custom(ui.next_auto_id(), vec2(MENU_ICON + 4.0, MENU_ICON));
    let button = egui::Button::new((gap, name)).right_text(icon::CARET_RIGHT);
    let (response, _) = SubMenuButton::from_button(button).ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        contents(ui);
    });
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
}

/// A menu item for each action, which performs it.
pub(crate) fn menu_items(
    ui: &mut Ui,
    actions: &[&EditorAction],
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    for action in actions {
        let (is_on, is_available) = (action.is_on(editor), action.is_available(editor, project));
        let item = ui.add_enabled_ui(is_available, |ui| menu_item(ui, action, is_on));
        if with_tooltip(item.inner, action).clicked() {
            action.perform(editor, project);
        }
    }
}

fn menu_item(ui: &mut Ui, action: &EditorAction, is_on: bool) -> Response {
    let slot = ui.id().with("icon");
    let picture = Atom::custom(slot, vec2(MENU_ICON + 4.0, MENU_ICON));
    let mut item = egui::Button::new((picture, &action.title)).selected(is_on);
    if let Some(keys) = action.shortcut_label(ui.ctx()) {
        item = item.shortcut_text(keys);
    }
    let item = item.atom_ui(ui);
    if let Some(area) = item.rect(slot) {
        paint(ui, action.picture, area.center(), MENU_ICON, ink(ui, is_on));
    }
    item.response
}

/// One of the buttons below, for an action that it performs.
pub(super) fn action_button(
    ui: &mut Ui,
    action: &EditorAction,
    button: fn(&mut Ui, &str, Picture, bool) -> Response,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let (is_on, is_available) = (action.is_on(editor), action.is_available(editor, project));
    let show = |ui: &mut Ui| button(ui, &action.title, action.picture, is_on);
    if with_tooltip(ui.add_enabled_ui(is_available, show).inner, action).clicked() {
        action.perform(editor, project);
    }
}

fn with_tooltip(response: Response, action: &EditorAction) -> Response {
    let describe = |ui: &mut Ui| {
        ui.label(with_shortcut(ui, &action.title, action));
        if !action.help.is_empty() {
            ui.weak(&action.help);
        }
    };
    response.on_hover_ui(describe).on_disabled_hover_ui(|ui| {
        describe(ui);
        ui.colored_label(ui.visuals().warn_fg_color, action.why_unavailable());
    })
}

/// A text, followed by an action's shortcut if it has one.
pub(super) fn with_shortcut(ui: &Ui, text: &str, action: &EditorAction) -> String {
    match action.shortcut_label(ui.ctx()) {
        Some(keys) => format!("{text}  ({keys})"),
        None => text.into(),
    }
}

pub(super) fn name_width(ui: &Ui, name: &str) -> f32 {
    let text = (ui.painter()).layout_no_wrap(name.into(), NAME_FONT, Color32::PLACEHOLDER);
    text.size().x.ceil()
}

pub(super) fn large_button_width(ui: &Ui, name: &str) -> f32 {
    (name_width(ui, name) + 10.0).max(38.0)
}

/// A picture with a name under it.
pub(super) fn large_button(ui: &mut Ui, name: &str, picture: Picture, is_on: bool) -> Response {
    let size = vec2(large_button_width(ui, name), BUTTON_HEIGHT);
    let (area, response) = flat_button(ui, size, name, is_on);
    let color = ink(ui, is_on);
    paint(
        ui,
        picture,
        area.center_top() + vec2(0.0, 13.0),
        20.0,
        color,
    );
    let foot = area.center_bottom() - vec2(0.0, 1.0);
    (ui.painter()).text(foot, Align2::CENTER_BOTTOM, name, NAME_FONT, color);
    response
}

/// A picture alone.
pub(super) fn small_button(ui: &mut Ui, name: &str, picture: Picture, is_on: bool) -> Response {
    let size = vec2(SMALL_BUTTON_WIDTH, BUTTON_HEIGHT / 2.0);
    let (area, response) = flat_button(ui, size, name, is_on);
    paint(ui, picture, area.center(), MENU_ICON, ink(ui, is_on));
    response
}

/// An empty button, which is seen only while it is on or under the pointer.
pub(super) fn flat_button(
    ui: &mut Ui,
    size: egui::Vec2,
    name: &str,
    is_on: bool,
) -> (Rect, Response) {
    let (area, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, ui.is_enabled(), is_on, name));
    let fill = match (is_on, response.hovered() || response.has_focus()) {
        (true, _) => ui.visuals().selection.bg_fill,
        (false, true) => ui.visuals().widgets.hovered.weak_bg_fill,
        (false, false) => Color32::TRANSPARENT,
    };
    ui.painter().rect_filled(area, 4.0, fill);
    (area, response)
}

fn ink(ui: &Ui, is_on: bool) -> Color32 {
    match is_on {
        true => ui.visuals().hyperlink_color,
        false => ui.visuals().text_color(),
    }
}

/// Paints a picture that is about `size` wide and high.
pub(super) fn paint(ui: &Ui, picture: Picture, centre: Pos2, size: f32, color: Color32) {
    // Lines are sharp along the middles of pixels.
    let (painter, centre) = (ui.painter(), centre.round() + vec2(0.5, 0.5));
    match picture {
        Picture::Glyph(glyph) => {
            let font = FontId::proportional(size);
            painter.text(centre, Align2::CENTER_CENTER, glyph, font, color);
        }
        Picture::Strokes(strokes) => {
            let place = |&[x, y]: &[u8; 2]| -> Pos2 {
                centre + ((vec2(x.into(), y.into()) - vec2(8.0, 8.0)) * size / 17.0).round()
            };
            for stroke in strokes {
                painter.line(stroke.iter().map(place).collect(), (1.1, color));
            }
        }
    }
}
