//! Actions as menu items and as toolbar buttons.

use bevy_egui::egui::{
    self, Align2, Color32, FontId, Pos2, Response, Sense, Ui, WidgetInfo, WidgetType, vec2,
};
use corbel_scene::ProjectMut;

use crate::{
    actions::{EditorAction, Picture},
    state::Editor,
    theme::{ACCENT, INK, WASH},
};

/// A menu item for each action, which performs it.
pub(crate) fn menu_items(
    ui: &mut Ui,
    actions: &[&EditorAction],
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    for action in actions {
        let glyph = match action.picture {
            Picture::Glyph(glyph) => glyph,
            Picture::Strokes(_) => "",
        };
        let mut item =
            egui::Button::new(format!("{glyph}  {}", action.title)).selected(action.is_on(editor));
        if let Some(keys) = action.shortcut_label(ui.ctx()) {
            item = item.shortcut_text(keys);
        }
        let mut response = ui.add_enabled(action.is_available(editor, project), item);
        if !action.help.is_empty() {
            response = response.on_hover_text(&action.help);
        }
        if response.clicked() {
            action.perform(editor, project);
        }
    }
}

/// A toolbar button for each action, which performs it.
pub(super) fn action_buttons(
    ui: &mut Ui,
    actions: &[&EditorAction],
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    for action in actions {
        let is_on = action.is_on(editor);
        let button = |ui: &mut Ui| toolbar_button(ui, &action.title, action.picture, is_on);
        // A button in a `Ui` of its own would not wrap to the toolbar's next row.
        let response = match action.is_available(editor, project) {
            true => button(ui),
            false => ui.add_enabled_ui(false, button).inner,
        };
        let tooltip = |ui: &mut Ui| {
            ui.label(with_shortcut(ui, &action.title, action));
            if !action.help.is_empty() {
                ui.weak(&action.help);
            }
        };
        if response.on_hover_ui(tooltip).clicked() {
            action.perform(editor, project);
        }
    }
}

/// A text, followed by an action's shortcut if it has one.
pub(super) fn with_shortcut(ui: &Ui, text: &str, action: &EditorAction) -> String {
    match action.shortcut_label(ui.ctx()) {
        Some(keys) => format!("{text}  ({keys})"),
        None => text.into(),
    }
}

/// The line between two groups of buttons.
pub(super) fn rule(ui: &mut Ui) {
    let (rule, _) = ui.allocate_exact_size(vec2(11.0, 44.0), Sense::hover());
    let stroke = ui.visuals().window_stroke;
    (ui.painter()).vline(rule.center().x, rule.y_range().shrink(4.0), stroke);
}

pub(super) fn toolbar_button(ui: &mut Ui, name: &str, picture: Picture, is_on: bool) -> Response {
    let ink = if is_on { ACCENT } else { INK };
    let label = ui
        .painter()
        .layout_no_wrap(name.into(), FontId::proportional(11.5), ink);
    let (area, response) =
        ui.allocate_exact_size(vec2((label.size().x + 9.0).max(38.0), 46.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_on, name));
    let fill = match (is_on, response.hovered()) {
        (true, _) => WASH,
        (false, true) => ui.visuals().widgets.hovered.weak_bg_fill,
        (false, false) => Color32::TRANSPARENT,
    };
    let (painter, centre) = (
        ui.painter(),
        (area.center_top() + vec2(0.0, 16.0)).round() + vec2(0.5, 0.5),
    );
    painter.rect_filled(area, 5.0, fill);
    painter.galley(
        area.center_bottom() - vec2(label.size().x / 2.0, 17.0),
        label,
        ink,
    );
    match picture {
        Picture::Glyph(glyph) => {
            _ = painter.text(
                centre,
                Align2::CENTER_CENTER,
                glyph,
                FontId::proportional(21.0),
                ink,
            )
        }
        Picture::Strokes(strokes) => {
            let place = |&[x, y]: &[u8; 2]| -> Pos2 {
                centre + ((vec2(x.into(), y.into()) - vec2(8.0, 8.0)) * 1.25).round()
            };
            for stroke in strokes {
                painter.line(stroke.iter().map(place).collect(), (1.2, ink));
            }
        }
    }
    response
}
