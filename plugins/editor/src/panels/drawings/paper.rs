//! Shows the open drawing as it prints.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Align2, Color32, FontId, Key, Painter, Rect, Ui, vec2};
use corbel_authoring::Event;
use corbel_drawings::drafting::{Canvas, Drafting};
use corbel_scene::ProjectMut;

use super::{
    marks::{self, on_screen},
    tiles::Tiles,
};
use crate::{
    pixels::{to_pixel, to_position},
    state::Editor,
    theme::MUTED,
    widgets::progress_bar,
    wording::plain,
};

/// What a sheet lies on.
const TABLE: Color32 = Color32::from_rgb(222, 226, 231);

#[derive(Default)]
pub(crate) struct PaperView {
    pub tiles: Tiles,
}

impl PaperView {
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let (area, drafting) = (editor.viewport.area, &mut editor.drawings.drafting);
        let [min, max] = [area.min, area.max].map(|it| to_pixel(it.round()));
        if !(max - min).cmpge(DVec2::ONE).all() {
            return;
        }
        drafting.lens.screen = corbel_drawings::Rect::between(min, max);
        drafting.refresh(project.view());
        if drafting.canvas().is_some_and(|it| wait_for(ui, area, it)) {
            return;
        }
        let painter = ui.painter_at(area);
        self.paint(&painter, drafting);

        let words = match (drafting.shown(), drafting.fault()) {
            (None, _) => Some("This project has no drawings yet.".into()),
            (_, fault) => fault.map(|it| plain(it.message())),
        };
        if let Some(words) = words {
            let font = FontId::proportional(15.0);
            painter.text(area.center(), Align2::CENTER_CENTER, words, font, MUTED);
        }
        marks::show(
            &painter,
            drafting,
            &editor.session.selection,
            project.view(),
        );
        marks::say(ui, editor, project.view());
        typing(ui, editor, project);
    }

    fn paint(&mut self, painter: &Painter, drafting: &mut Drafting) {
        let lens = drafting.lens;
        let sheet = (drafting.paper()).map(|it| on_screen(&lens, [DVec2::ZERO, it]));
        if let Some(sheet) = sheet {
            let shadow = Color32::from_black_alpha(40);
            painter.rect_filled(painter.clip_rect(), 0.0, TABLE);
            painter.rect_filled(sheet.translate(vec2(2.0, 3.0)), 0.0, shadow);
        }
        let painter = painter.with_clip_rect(sheet.unwrap_or(painter.clip_rect()));
        match drafting.canvas() {
            Some(canvas) => self.tiles.show(&painter, &lens, canvas),
            None => _ = painter.rect_filled(painter.clip_rect(), 0.0, Color32::WHITE),
        }
    }
}

/// Keeps frames coming until a drawing is up to date. If it has no picture yet, this stands in for
/// it, and returns true.
pub(crate) fn wait_for(ui: &mut Ui, area: Rect, canvas: &Canvas) -> bool {
    if canvas.is_behind() {
        ui.ctx().request_repaint();
    }
    if !canvas.has_picture() {
        ui.painter().rect_filled(area, 0.0, Color32::WHITE);
        let place = Rect::from_center_size(area.center(), vec2(240.0, 40.0));
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(place));
        ui.vertical_centered(|ui| ui.colored_label(MUTED, "Drawing"));
        let time = ui.input(|it| it.time);
        progress_bar(&mut ui, None, time);
    }
    !canvas.has_picture()
}

/// The field in which a note is typed, where the note will be.
fn typing(ui: &Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let lens = editor.drawings.drafting.lens;
    let Some(writing) = editor.drawings.drafting.writing() else {
        return;
    };
    let (id, at) = (egui::Id::new("note"), to_position(lens.pixel(writing.at)));
    let area = egui::Area::new(id.with("area")).order(egui::Order::Foreground);
    let area = area
        .fixed_pos(at - vec2(5.0, 16.0))
        .constrain_to(editor.viewport.area);
    let field = area.show(ui.ctx(), |ui| {
        let new_line = egui::KeyboardShortcut::new(egui::Modifiers::SHIFT, Key::Enter);
        let field = egui::TextEdit::multiline(&mut writing.text)
            .id(id)
            .return_key(new_line);
        ui.add(field.hint_text("Note").desired_rows(1).desired_width(240.0))
    });
    ui.ctx()
        .accesskit_node_builder(id, |node| node.set_label("Note text"));
    // The click that began the note must not also end it.
    let is_left = field.inner.lost_focus() && !writing.text.is_empty();
    field.inner.request_focus();
    let end = ui.input(|input| {
        let is_done = input.key_pressed(Key::Enter) && !input.modifiers.shift || is_left;
        (input.key_pressed(Key::Escape).then_some(Event::Escape))
            .or(is_done.then_some(Event::Enter))
    });
    if let Some(event) = end {
        editor.handle(project, event);
    }
}
