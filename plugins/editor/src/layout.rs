//! Puts the panels in their places, and gives each its turn in a frame.
//!
//! ```text
//! ┌─────────────────── menu bar ───────────────────┐
//! ├─────────────────── toolbar ────────────────────┤
//! │ properties │ plan, 3D, or both    │ browser,   │
//! │            ├───── schedules ──────┤ or list of │
//! │            │                      │ drawings   │
//! ├─────────────────── history ────────────────────┤
//! └────────────────── status bar ──────────────────┘
//! ```

use bevy::prelude::Resource;
use bevy_egui::egui::{self, Context, Panel, Ui};
use corbel_authoring::Action;
use corbel_scene::ProjectMut;

use crate::{
    actions::Actions,
    overlay::ViewOverlay,
    panels::{
        self,
        browser::Browser,
        drawings::paper::PaperView,
        file_dialogs,
        history::{
            explain::ExplainWindow,
            panel::{HistoryPanel, mark_the_past},
        },
        menu_bar, message,
        name_field::NameField,
        performance::PerformanceWindow,
        plan::PlanPane,
        properties::PropertiesPanel,
        schedules::SchedulePanel,
        search::Search,
        seeing::SeeingControls,
        shortcuts,
        start_page::StartPage,
        status_bar::StatusBar,
        team::room_dialog,
        toolbar,
    },
    state::Editor,
    tasks::{self, rooms},
};

/// Every panel that keeps something from frame to frame. It needs only egui and a project, and no
/// window.
#[derive(Resource, Default)]
pub(crate) struct Panels {
    pub status_bar: StatusBar,
    properties: PropertiesPanel,
    browser: Browser,
    name_field: NameField,
    schedules: SchedulePanel,
    seeing: SeeingControls,
    history: HistoryPanel,
    explain: ExplainWindow,
    search: Search,
    start_page: StartPage,
    pub performance: PerformanceWindow,
    pub plan: PlanPane,
    pub paper: PaperView,
    pub overlay: ViewOverlay,
}

impl Panels {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let ctx = &ui.ctx().clone();
        project.keep_up();
        editor.session.refresh(project);
        self.status_bar.follow_backlog(project.view());
        if editor.viewport.snaps.advance(project.view()) {
            ctx.request_repaint();
        }

        if editor.viewport.walking_from.is_some() {
            let hint = "W, A, S and D walk. Drag to look around. Shift runs, Space jumps, Esc ends the walk.";
            Panel::bottom("walking").show(ui, |ui| ui.label(hint));
            editor.viewport.area = ui.available_rect_before_wrap();
            panels::picture::paint(ui, editor);
            return work_together(ctx, editor, project);
        }

        Panel::top("menus").show(ui, |ui| menu_bar::show(ui, actions, editor, project));
        Panel::bottom("status").show(ui, |ui| {
            (self.status_bar).show(ui, actions, editor, project, &mut self.browser)
        });
        self.history.show(ui, actions, editor, project);
        match editor.drawings.is_open {
            true => self.show_drawings(ui, actions, editor, project),
            false => self.show_model(ui, actions, editor, project),
        }

        self.search.show(ctx, actions, editor, project);
        panels::title_block::window(ctx, editor, project);
        panels::question::show(ctx, &mut editor.session, project);
        self.start_page.show(ctx, editor, project.view());
        file_dialogs::show(ctx, &mut editor.files);
        tasks::files::advance(editor, project);
        // Others' steps wait too. A task may have the file locked.
        if !editor.is_waiting() {
            tasks::files::follow(editor, ctx, project);
            work_together(ctx, editor, project);
        }

        editor.viewport.work_plane = editor.session.elevation(project.view());
        (editor.panes).arrange(&mut editor.session, editor.viewport.area, project.view());
        editor.panes.start(&mut editor.session, project.view());
        editor.keep_in_sight(project);
        editor.session.refresh(project);
        panels::picture::show(ui, actions, editor, project);
        if !editor.drawings.is_open {
            self.plan.show(ui, editor, project);
            self.overlay.show(ui, actions, editor, project);
            self.seeing.show(ui, actions, editor, project);
        }
        self.name_field.show(ctx, editor, project);
        mark_the_past(ctx, editor, project.view());
        self.explain.show(ctx, editor, project.view());
        self.performance.show(ui, editor, project);
        shortcuts::show(ctx, actions, &mut editor.windows.shortcuts);
        message::show(ui, editor);
    }

    /// Lays out the panels around the model's view.
    fn show_model(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        Panel::top("toolbar").show(ui, |ui| toolbar::show(ui, actions, editor, project));
        let [left, right] = columns(ui, editor);
        if let Some(left) = left {
            left.show(ui, |ui| {
                (self.properties).show(ui, actions, editor, project, &mut self.browser)
            });
        }
        if let Some(right) = right {
            right.show(ui, |ui| self.browser.show(ui, editor, project));
        }
        self.schedules.show(ui, actions, editor, project);
        editor.viewport.area = ui.available_rect_before_wrap();
    }

    /// Lays out the drawings workspace in the same places.
    fn show_drawings(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        editor.drawings.update(project.view());
        Panel::top("toolbar").show(ui, |ui| {
            panels::drawings::toolbar::show(ui, actions, editor, project)
        });
        let [left, right] = columns(ui, editor);
        // With nothing selected, the properties are those of the drawing itself.
        let shown = editor.drawings.drafting.shown();
        let standing_in = shown.filter(|_| editor.session.selection.is_empty());
        editor.session.selection.extend(standing_in);
        if let Some(left) = left {
            left.show(ui, |ui| {
                (self.properties).show(ui, actions, editor, project, &mut self.browser)
            });
        }
        (editor.session.selection).retain(|&id| Some(id) != standing_in);
        if let Some(right) = right {
            right.show(ui, |ui| panels::drawings::list::show(ui, editor, project));
        }
        self.schedules.show(ui, actions, editor, project);
        editor.viewport.area = ui.available_rect_before_wrap();

        // The properties panel offers to mend a lost reference, which here is done on the paper.
        let (drawings, session) = (&mut editor.drawings, &mut editor.session);
        if let Some(Action::Repair { element, .. }) = session.action() {
            session.cancel(project);
            drawings.drafting.edit(project, session, element);
        }
        // Any other tool that it starts needs the model's view.
        drawings.is_open &= session.action().is_none();
        project.keep_up();
        drawings.update(project.view());
        egui::CentralPanel::no_frame().show(ui, |ui| self.paper.show(ui, editor, project));
    }
}

/// The panels to the left and right of the view, unless they are folded away.
fn columns(ui: &Ui, editor: &Editor) -> [Option<Panel>; 2] {
    let layout = editor.files.preferences.layout();
    let margin = egui::Margin::symmetric(10, 8);
    let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(margin);
    [
        (Panel::left("properties"), 280.0, layout.shows_left),
        (Panel::right("browser"), 264.0, layout.shows_right),
    ]
    .map(|(panel, width, is_shown)| {
        is_shown.then(|| (panel.frame(frame).default_size(width)).size_range(250.0..=520.0))
    })
}

/// This goes on during a walk too.
fn work_together(ctx: &Context, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    rooms::receive(editor, ctx, project);
    room_dialog::show(ctx, editor, project.view());
    panels::team::lost_values::show(ctx, editor, project);
    rooms::send(editor, project.view());
}
