//! The search for any command.
//!
//! ```text
//! ┌───────────────────────────────────────┐
//! │ slab                                  │
//! ├───────────────────────────────────────┤
//! │ ▱ Floor   Architecture              L │
//! ├───────────────────────────────────────┤
//! │ Click the first corner                │
//! └───────────────────────────────────────┘
//! ```

mod entries;
mod matching;

use bevy_egui::egui::{self, Align, Align2, Context, Key, Layout, Modifiers, RichText, Ui, vec2};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;
use entries::Entry;

use super::buttons::{flat_button, paint};
use crate::{actions::Actions, state::Editor};

const WIDTH: f32 = 520.0;
const ROW_HEIGHT: f32 = 28.0;
const ROWS_SHOWN: f32 = 10.5;
const MOST_FOUND: usize = 60;

#[derive(Default)]
pub(crate) struct Search {
    typed: String,
    /// Listed as the search opens, and empty while it is closed.
    entries: Vec<Entry>,
    /// Places in `entries`, the best first.
    found: Vec<usize>,
    /// The place in `found` that Enter takes.
    marked: usize,
}

impl Search {
    pub(crate) fn show(
        &mut self,
        ctx: &Context,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        if !editor.windows.search {
            return;
        }
        if self.entries.is_empty() {
            self.entries = entries::all(ctx, actions, project.view());
            self.find();
        }
        let id = egui::Id::new("search");
        let area = egui::Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 96.0]);
        let modal = egui::Modal::new(id).area(area);
        let modal = (modal.backdrop_color(egui::Color32::from_black_alpha(40)))
            .show(ctx, |ui| self.contents(ui, actions, editor, project));
        let chosen = modal.inner.map(|index| self.entries.swap_remove(index));
        if chosen.is_some() || modal.should_close() {
            (*self, editor.windows.search) = (Self::default(), false);
            ctx.memory_mut(|it| it.stop_text_input());
        }
        if let Some(entry) = chosen {
            entry.choose(actions, editor, project);
        }
    }

    fn find(&mut self) {
        let typed = matching::words(&self.typed);
        let distance = |(index, entry): (usize, &Entry)| match typed.is_empty() {
            true => Some((0, index)),
            false => Some((entry.words.distance(&typed)?, index)),
        };
        let mut found = Vec::from_iter(self.entries.iter().enumerate().filter_map(distance));
        found.sort_unstable();
        self.found = Vec::from_iter(found.iter().take(MOST_FOUND).map(|it| it.1));
        self.marked = 0;
    }

    /// Returns the entry that has been chosen.
    fn contents(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) -> Option<usize> {
        ui.set_width(WIDTH.min(ui.ctx().content_rect().width() - 40.0));
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|it| it.count_and_consume_key(Modifiers::NONE, key)));
        let is_retyped = self.field(ui);
        if is_retyped {
            self.find();
        }
        let last = self.found.len().saturating_sub(1);
        self.marked = (self.marked + down).saturating_sub(up).min(last);
        ui.separator();

        let mut chosen = None;
        let height = ROW_HEIGHT * ROWS_SHOWN;
        let list = egui::ScrollArea::vertical().animated(false);
        list.max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (place, &index) in self.found.iter().enumerate() {
                    let (entry, is_marked) = (&self.entries[index], place == self.marked);
                    let obstacle = entry.obstacle(actions, editor, project);
                    let response = row(ui, entry, obstacle, is_marked);
                    if is_marked && (is_retyped || up + down > 0) {
                        response.scroll_to_me(None);
                    }
                    if obstacle.is_none() && (response.clicked() || is_marked && enter > 0) {
                        chosen = Some(index);
                    }
                }
            });
        self.foot(ui);
        chosen
    }

    /// Returns whether its text has changed.
    fn field(&mut self, ui: &mut Ui) -> bool {
        let line = ui.horizontal(|ui| {
            ui.add_space(6.0);
            ui.label(RichText::new(icon::MAGNIFYING_GLASS).size(17.0).weak());
            let field = egui::TextEdit::singleline(&mut self.typed)
                .hint_text("A command, tool, level, view or sheet")
                .font(egui::FontId::proportional(15.0))
                .char_limit(100)
                .frame(egui::Frame::NONE.inner_margin(4))
                .desired_width(f32::INFINITY);
            ui.add(field)
        });
        let field = line.inner;
        (ui.ctx()).accesskit_node_builder(field.id, |node| node.set_label("Search for"));
        if !field.has_focus() {
            field.request_focus();
        }
        field.changed()
    }

    fn foot(&self, ui: &mut Ui) {
        let Some(&marked) = self.found.get(self.marked) else {
            ui.weak("Nothing has that name. Try fewer words.");
            return;
        };
        ui.separator();
        let help = match self.entries[marked].help.as_str() {
            "" => "The arrow keys choose, Enter does it, and Esc closes the search",
            help => help,
        };
        ui.add(egui::Label::new(RichText::new(help).small().weak()).truncate());
    }
}

fn row(ui: &mut Ui, entry: &Entry, obstacle: Option<&str>, is_marked: bool) -> egui::Response {
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let name = format!("{}, {}", entry.title, entry.place);
    let (area, response) = flat_button(ui, size, &name, is_marked);
    let color = match obstacle {
        Some(_) => ui.visuals().weak_text_color(),
        None => ui.visuals().text_color(),
    };
    paint(
        ui,
        entry.picture,
        area.left_center() + vec2(15.0, 0.0),
        16.0,
        color,
    );
    let text = area.shrink2(vec2(10.0, 0.0)).with_min_x(area.left() + 34.0);
    let layout = Layout::right_to_left(Align::Center);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(text).layout(layout));
    if let Some(keys) = &entry.keys {
        ui.weak(keys);
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        ui.add(egui::Label::new(RichText::new(&entry.title).color(color)).truncate());
        let note = match obstacle {
            Some(obstacle) => RichText::new(obstacle).color(ui.visuals().warn_fg_color),
            None => RichText::new(&entry.place).weak(),
        };
        ui.add(egui::Label::new(note.small()).truncate());
    });
    response
}
