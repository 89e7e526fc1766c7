//! The card that says what the editor is waiting for.
//!
//! ```text
//! ┌──────────────────────────────────┐
//! │ Importing duplex.ifc             │
//! │ ━━━━━━━━━━━━──────────────────── │
//! │ Reading the file      [ Cancel ] │
//! └──────────────────────────────────┘
//! ```

use std::{path::Path, time::Duration};

use bevy_egui::egui::{self, Align, Align2, Context, Layout, RichText, Ui, vec2};
use corbel_scene::Task;

use crate::{
    state::{Editor, FileTask},
    widgets::progress_bar,
};

/// Work that ends sooner than this, in seconds, shows no card.
const DELAY: f64 = 0.2;
/// The window is drawn this often meanwhile, which leaves the processor to the work.
const INTERVAL: Duration = Duration::from_millis(30);
const WIDTH: f32 = 360.0;

struct Card {
    title: String,
    stage: &'static str,
    /// How much of the stage is done, if that is known.
    fraction: Option<f32>,
    can_cancel: bool,
}

pub(crate) fn show(ctx: &Context, editor: &mut Editor) {
    editor.waiting.cancel_button = None;
    let Some(card) = Card::of(editor) else {
        // The events that were held, or work that is about to start, need another frame.
        if editor.waiting.since.take().is_some() || editor.is_waiting() {
            ctx.request_repaint();
        }
        return;
    };
    ctx.request_repaint_after(INTERVAL);
    let now = ctx.input(|it| it.time);
    let waited = now - *editor.waiting.since.get_or_insert(now);
    // There is nothing else to see while a project loads.
    if waited < DELAY && editor.files.loading.is_none() {
        return;
    }
    let area = egui::Area::new("waiting".into()).order(egui::Order::Foreground);
    (area.anchor(Align2::CENTER_CENTER, vec2(0.0, 0.0))).show(ctx, |ui| {
        let frame = egui::Frame::popup(ui.style()).inner_margin(16);
        frame.show(ui, |ui| card.show(ui, editor, waited));
    });
}

impl Card {
    fn of(editor: &Editor) -> Option<Self> {
        let files = &editor.files;
        if let Some(loading) = &files.loading {
            let title = file_title(FileTask::Open, files.path());
            return Some(Self::new(title, Some(loading.task()), false));
        }
        if let Some(running) = &files.running {
            let title = file_title(running.task, Some(&running.path));
            let card = Self::new(title, running.progress.task(), !running.is_cancelled);
            let stage = running.is_cancelled.then_some("Cancelling");
            return Some(Self {
                stage: stage.unwrap_or(card.stage),
                ..card
            });
        }
        Some(Self {
            title: format!("Building {}", editor.session.postponed()?.feature()),
            stage: "Waiting for its solid, before the change is stored",
            fraction: None,
            can_cancel: true,
        })
    }

    fn new(title: String, task: Option<Task>, can_cancel: bool) -> Self {
        let counted = task.filter(|it| it.total > 1);
        Self {
            title,
            stage: task.map_or("Working", |it| it.name),
            fraction: counted.map(|it| it.done as f32 / it.total as f32),
            can_cancel,
        }
    }

    fn show(&self, ui: &mut Ui, editor: &mut Editor, waited: f64) {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.add(egui::Label::new(RichText::new(&self.title).heading()).truncate());
        progress_bar(ui, self.fraction, waited);
        let row = vec2(WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            if self.can_cancel {
                cancel_button(ui, editor);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(self.stage).weak()).truncate());
            });
        });
        if editor.waiting.closes_after {
            ui.label("The window will close when this is done.");
        }
    }
}

/// The pointer's events are held back from egui meanwhile, so the input queue watches the button.
fn cancel_button(ui: &mut Ui, editor: &mut Editor) {
    let button = ui.add(egui::Button::new("Cancel").selected(editor.waiting.is_over_button));
    editor.waiting.cancel_button = Some(button.rect);
    if button.clicked() {
        editor.cancel_waiting();
    }
}

fn file_title(task: FileTask, path: Option<&Path>) -> String {
    let verb = match task {
        FileTask::Open => "Opening",
        FileTask::Import | FileTask::ImportAsNew => "Importing",
        FileTask::Merge => "Merging",
        _ => "Writing",
    };
    let name = path.and_then(Path::file_name);
    format!(
        "{verb} {}",
        name.unwrap_or("the project".as_ref()).display()
    )
}
