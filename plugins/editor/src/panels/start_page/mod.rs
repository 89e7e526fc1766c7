//! The page that covers the window until a project is chosen.
//!
//! ```text
//! Corbel            Samples
//!                   ┌───────┐ ┌───────┐ ┌───────┐
//! New project       │       │ │       │ │       │
//! Open              └───────┘ └───────┘ └───────┘
//! Import IFC        Recent projects
//!                   cottage     /home/projects
//! ```

mod recent;
mod samples;

use bevy_egui::egui::{self, Context, Key, Modifiers, RichText, Ui, vec2};
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;
use recent::RecentProjects;
use samples::SampleCards;

use crate::{
    state::{Editor, FileTask, free_path},
    tasks::projects::make_folder,
    theme,
    wording::plain,
};

const WIDTH: f32 = 1000.0;
const HEIGHT: f32 = 600.0;
const LEFT_WIDTH: f32 = 230.0;

#[derive(Default)]
pub(crate) struct StartPage {
    samples: SampleCards,
    recent: Option<RecentProjects>,
}

impl StartPage {
    pub(crate) fn show(&mut self, ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
        if !editor.files.shows_start_page {
            self.recent = None;
            return;
        }
        let (id, window) = (egui::Id::new("start page"), ctx.content_rect());
        let margin = ((window.size() - vec2(WIDTH, HEIGHT)) / 2.0).max(vec2(20.0, 20.0));
        let page = egui::Modal::new(id)
            .frame(egui::Frame::NONE)
            .backdrop_color(ctx.global_style().visuals.panel_fill)
            .show(ctx, |ui| {
                let size = window.size() - 2.0 * margin;
                ui.set_min_size(size);
                ui.set_max_size(size);
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| ways_to_start(ui, editor, project));
                    ui.add_space(40.0);
                    ui.vertical(|ui| self.projects(ui, editor, project));
                });
            });
        if page.is_top_modal && editor.files.question.is_none() && !editor.is_waiting() {
            self.follow_keys(ctx, editor, project);
        }
    }

    fn projects(&mut self, ui: &mut Ui, editor: &mut Editor, project: ProjectRef<'_>) {
        let files = &mut editor.files;
        ui.add_space(10.0);
        ui.heading("Samples");
        ui.weak("Each opens as a copy of your own.");
        ui.add_space(4.0);
        if let Some(sample) = self.samples.show(ui, project) {
            let copy = free_path(&files.preferences.projects_folder, sample.name.as_ref());
            files.begin(FileTask::Sample(sample), copy);
        }
        ui.add_space(20.0);
        ui.heading("Recent projects");
        let recent = (self.recent).get_or_insert_with(|| RecentProjects::find(files));
        egui::ScrollArea::vertical().show(ui, |ui| recent.show(ui, files));
    }

    fn follow_keys(&self, ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
        let is_pressed = |modifiers, key| ctx.input_mut(|it| it.consume_key(modifiers, key));
        for (key, task) in [(Key::N, FileTask::New), (Key::O, FileTask::Open)] {
            if is_pressed(Modifiers::COMMAND, key) {
                ask(task, editor, project);
            }
        }
        let files = &mut editor.files;
        if !files.has_no_project {
            files.shows_start_page &= !is_pressed(Modifiers::NONE, Key::Escape);
        } else if let Some(latest) = self.recent.as_ref().and_then(RecentProjects::latest)
            && is_pressed(Modifiers::NONE, Key::Enter)
        {
            files.begin(FileTask::Open, latest.to_owned());
        }
    }
}

fn ways_to_start(ui: &mut Ui, editor: &mut Editor, project: ProjectRef<'_>) {
    ui.set_width(LEFT_WIDTH);
    ui.spacing_mut().item_spacing.y = 8.0;
    ui.label(RichText::new("Corbel").font(theme::heavy(ui, 30.0)));
    ui.weak("Every edit is saved as you make it.");
    ui.add_space(8.0);
    for (glyph, name, keys, task) in [
        (icon::FILE_PLUS, "New project…", "Ctrl+N", FileTask::New),
        (icon::FOLDER_OPEN, "Open…", "Ctrl+O", FileTask::Open),
        (
            icon::FILE_ARROW_DOWN,
            "Import IFC…",
            "",
            FileTask::ImportAsNew,
        ),
    ] {
        if button(ui, glyph, name, keys) {
            ask(task, editor, project);
        }
    }
    if !editor.files.has_no_project {
        ui.add_space(8.0);
        editor.files.shows_start_page &=
            !button(ui, icon::ARROW_LEFT, "Back to the project", "Esc");
    }
    ui.add_space(8.0);
    match (&editor.session.refusal, &editor.notice) {
        (Some(refusal), _) => {
            _ = ui.colored_label(ui.visuals().error_fg_color, plain(refusal.message()))
        }
        (None, Some(notice)) => _ = ui.weak(notice),
        (None, None) => {}
    }
}

/// Returns whether it was clicked.
fn button(ui: &mut Ui, glyph: &str, name: &str, keys: &str) -> bool {
    ui.spacing_mut().button_padding.x = 12.0;
    let glyph = RichText::new(glyph)
        .size(19.0)
        .color(ui.visuals().hyperlink_color);
    let button = egui::Button::new((glyph, name))
        .shortcut_text(keys)
        .gap(10.0);
    ui.add(button.min_size(vec2(LEFT_WIDTH, 40.0))).clicked()
}

/// The dialog starts beside the open project, or else in the folder for projects.
fn ask(task: FileTask, editor: &mut Editor, project: ProjectRef<'_>) {
    editor.clear_message();
    let folder = editor.files.preferences.projects_folder.clone();
    let open = project.document().path();
    if open.is_none() {
        editor.session.refusal = make_folder(&folder).err();
    }
    (editor.files).ask(task, project, open.or(Some(&folder.join("Untitled"))));
}
