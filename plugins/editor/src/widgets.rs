//! The pieces that panels and forms are made of.

use bevy_egui::egui::{
    self, Color32, ComboBox, Response, RichText, Ui, WidgetInfo, WidgetText, WidgetType, vec2,
};
use egui_phosphor::regular as icon;

use crate::theme;

/// A longer list is cut short; scripts reach the rest.
pub(crate) const MOST_LISTED: usize = 300;

/// A line of text, which is given back when it loses the focus changed, unless by Esc.
pub(crate) fn text(
    ui: &mut Ui,
    name: &str,
    current: &str,
    placeholder: &str,
    width: f32,
) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
    let mut text = draft.unwrap_or_else(|| current.to_owned());
    let edit = egui::TextEdit::singleline(&mut text)
        .id(id)
        .hint_text(placeholder)
        .desired_width(width);
    let mut output = edit.margin(egui::Margin::symmetric(5, 3)).show(ui);
    ui.ctx()
        .accesskit_node_builder(id, |node| node.set_label(name));
    if output.response.gained_focus() {
        let ends = [0, text.chars().count()].map(egui::text::CCursor::new);
        output
            .state
            .cursor
            .set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
        output.state.store(ui.ctx(), id);
    }
    if output.response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    let is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (output.response.lost_focus() && !is_cancelled && text != current).then_some(text)
}

/// A drop-down list, whose options are found only while it is open.
pub(crate) fn choose<T>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    options: impl FnOnce() -> Vec<(String, T)>,
) -> Option<T> {
    let list = ComboBox::from_id_salt(name)
        .selected_text(shown)
        .width(ui.available_width())
        .height(420.0);
    let list = list.truncate().show_ui(ui, |ui| {
        let (mut chosen, options) = (None, options());
        let more = options.len().saturating_sub(MOST_LISTED);
        for (label, value) in options.into_iter().take(MOST_LISTED) {
            chosen = chosen.or(ui
                .selectable_label(label == shown, label)
                .clicked()
                .then_some(value));
        }
        if more > 0 {
            ui.weak(format!("and {more} more, which a script can choose"));
        }
        chosen
    });
    list.response
        .widget_info(|| WidgetInfo::labeled(WidgetType::ComboBox, true, name));
    list.inner.flatten()
}

/// A name on the left, and whatever edits it on the right.
pub(crate) fn row<T>(ui: &mut Ui, name: &str, help: &str, editor: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let size = egui::vec2(ui.available_width() * 0.36, 22.0);
        ui.allocate_ui_with_layout(
            size,
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.set_min_size(size);
                let label = ui.add(
                    egui::Label::new(egui::RichText::new(format!("{name} ")).weak()).truncate(),
                );
                if !help.is_empty() {
                    label.on_hover_text(help);
                }
            },
        );
        editor(ui)
    });
    row.inner
}

pub(crate) fn section(ui: &mut Ui, name: &str) {
    ui.add_space(6.0);
    section_name(ui, name);
}

pub(crate) fn section_name(ui: &mut Ui, name: &str) {
    let name = RichText::new(name.to_uppercase()).font(theme::heavy(ui, 10.5));
    ui.label(name.extra_letter_spacing(0.4).weak());
}

/// A shortcut, drawn as a key.
pub(crate) fn key_cap(ui: &mut Ui, keys: &str) {
    let frame = egui::Frame::new()
        .fill(ui.visuals().window_fill)
        .stroke(ui.visuals().window_stroke)
        .corner_radius(3)
        .inner_margin(egui::Margin::symmetric(4, 1));
    frame.show(ui, |ui| ui.label(RichText::new(keys).small()));
}

/// A button that shows only an icon. `name` is its tooltip, and what a screen reader says.
pub(crate) fn icon_button(ui: &mut Ui, icon: &str, name: &str, color: Color32) -> Response {
    let button = egui::Button::new(RichText::new(icon).size(15.0).color(color)).frame(false);
    let response = ui
        .add(button.min_size(vec2(20.0, 20.0)))
        .on_hover_text(name);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
    response
}

/// Returns whether the button beside the heading was clicked.
pub(crate) fn heading_with_add(ui: &mut Ui, heading: &str, action: &str) -> bool {
    ui.add_space(6.0);
    let row = ui.horizontal(|ui| {
        section_name(ui, heading);
        icon_button(ui, icon::PLUS, action, ui.visuals().text_color()).clicked()
    });
    row.inner
}

/// Rows of a name and a value.
pub(crate) fn value_table<N: Into<WidgetText>>(
    ui: &mut Ui,
    id: &str,
    rows: impl IntoIterator<Item = (N, String)>,
) {
    egui::Grid::new(id).spacing([16.0, 4.0]).show(ui, |ui| {
        for (name, value) in rows {
            ui.label(name);
            ui.weak(value);
            ui.end_row();
        }
    });
}

/// A bar as wide as there is room for. With no fraction, a short piece runs along it as time passes.
pub(crate) fn progress_bar(ui: &mut Ui, fraction: Option<f32>, seconds: f64) {
    const PIECE: f32 = 0.3;
    const SECONDS_A_RUN: f64 = 1.6;
    let (track, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), egui::Sense::hover());
    let front = (seconds / SECONDS_A_RUN).fract() as f32 * (1.0 + PIECE);
    let ends = fraction.map_or([front - PIECE, front], |it| [0.0, it]);
    let [from, to] = ends.map(|it| track.left() + track.width() * it.clamp(0.0, 1.0));
    ui.painter()
        .rect_filled(track, 3.0, ui.visuals().selection.bg_fill);
    (ui.painter()).rect_filled(
        egui::Rect::from_x_y_ranges(from..=to, track.y_range()),
        3.0,
        ui.visuals().hyperlink_color,
    );
}
