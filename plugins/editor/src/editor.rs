//! The editor's state and layout. It needs only egui and a project, and no window.

use bevy::{
    math::{DVec2, DVec3},
    prelude::Resource,
};
use bevy_egui::egui::{Panel, Pos2, Rect, Ui};
use corbel_authoring::{Camera, Session};
use corbel_kernel::Aabb;
use corbel_scene::{Body, ProjectMut, ProjectRef};

use crate::{
    drawings::Drawings,
    files::Files,
    history::History,
    overlay::Annotations,
    panels::{self, Browser, Features, Performance, Schedules, Sheet},
    team::Team,
};

#[derive(Resource)]
pub(crate) struct Editor {
    pub session: Session,
    pub files: Files,
    pub team: Team,
    pub history: History,
    pub annotations: Annotations,
    pub browser: Browser,
    pub drawings: Drawings,
    pub schedules: Schedules,
    pub properties: Sheet,
    pub features: Features,
    pub generators: panels::Generators,
    pub performance: Performance,
    pub deletion: Option<panels::Deletion>,
    pub shortcuts_are_open: bool,
    /// Something to tell the user that is no refusal.
    pub news: Option<String>,
    /// The part of the window that the panels leave.
    pub viewport: Rect,
    pub work_plane: f64,
    /// In walk mode, where the walk began.
    pub walking_from: Option<DVec3>,
    /// Set until the view has been fitted to the project, which needs the viewport.
    pub wants_fit: bool,
    early_fit: Option<Camera>,
    /// The greatest backlog since there was none.
    pub backlog: usize,
}

impl Editor {
    pub(crate) fn new(files: Files) -> Self {
        let mut session = Session::default();
        session.units = files.preferences.units();
        session.snaps.grid_step = session.units.grid_step();
        Self {
            session,
            files,
            team: Team::default(),
            history: History::default(),
            annotations: Annotations::default(),
            browser: Browser::default(),
            drawings: Drawings::default(),
            schedules: Schedules::default(),
            properties: Sheet::default(),
            features: Features::default(),
            generators: panels::Generators::default(),
            performance: Performance::default(),
            deletion: None,
            shortcuts_are_open: false,
            news: None,
            viewport: Rect::NOTHING,
            work_plane: 0.0,
            walking_from: None,
            wants_fit: true,
            early_fit: None,
            backlog: 0,
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, project: &mut ProjectMut<'_>) {
        self.session.camera.size = to_pixel(ui.max_rect().max);
        project.keep_up();
        self.session.refresh(project);
        self.backlog = match project.view().backlog() {
            0 => 0,
            left => left.max(self.backlog),
        };

        if self.walking_from.is_some() {
            let hint = "W, A, S and D walk. Drag to look around. Shift runs, Space jumps, Esc ends the walk.";
            Panel::bottom("walking").show(ui, |ui| ui.label(hint));
            self.work_together(ui.ctx(), project);
            return;
        }

        Panel::top("menus").show(ui, |ui| panels::menus(ui, self, project));
        Panel::bottom("status").show(ui, |ui| panels::status(ui, self, project));
        self.show_history(ui, project);
        match self.drawings.is_open {
            true => self.show_drawings(ui, project),
            false => self.show_model(ui, project),
        }

        self.show_deletion(ui.ctx(), project);
        self.run_errands(ui, project);
        self.work_together(ui.ctx(), project);
        self.keep_fitted(project.view());
        self.session.refresh(project);
        self.work_plane = self.session.elevation(project.view());
        if !self.drawings.is_open {
            self.annotate(ui, project);
        }
        self.mark_the_past(ui.ctx(), project);
        self.show_why(ui.ctx(), project);
        panels::performance(ui, self, project);
        panels::shortcuts(ui, self, project.view());
        panels::message(ui, self);
    }

    /// Lays out the panels around the model's view.
    fn show_model(&mut self, ui: &mut Ui, project: &mut ProjectMut<'_>) {
        Panel::top("toolbar").show(ui, |ui| panels::toolbar(ui, self, project));
        let [left, right] = [Panel::left("properties"), Panel::right("browser")];
        panels::column(ui, left).show(ui, |ui| panels::properties(ui, self, project));
        panels::column(ui, right).show(ui, |ui| panels::browser(ui, self, project));
        self.show_schedules(ui, project);
        self.viewport = ui.available_rect_before_wrap();
    }

    /// A project that is still being built may yet grow, so the view follows until the user moves it.
    fn keep_fitted(&mut self, project: ProjectRef<'_>) {
        let is_untouched = self.early_fit.take() == Some(self.session.camera);
        if std::mem::take(&mut self.wants_fit) || is_untouched {
            self.fit(project);
            self.early_fit = (project.backlog() > 0).then_some(self.session.camera);
        }
    }

    /// Where a walk starts: on the work plane under the pointer, or else in front of everything.
    pub(crate) fn entrance(&self, project: ProjectRef<'_>) -> DVec3 {
        let (camera, bounds) = (&self.session.camera, project.extent());
        let pointed = self
            .session
            .pointed(project)
            .filter(|_| self.annotations.pointer_is_in_view);
        let behind = -DVec2::from_angle(camera.cut.map_or(camera.yaw, |_| 0.0)).perp();
        let outside =
            bounds.map(|it| it.center().truncate() + behind * it.size().truncate().length() / 2.0);
        pointed.unwrap_or(outside.unwrap_or_default().extend(self.work_plane))
    }

    /// Zooms to the selection, or else to everything.
    pub(crate) fn fit(&mut self, project: ProjectRef<'_>) {
        /// So that a door is seen with some of its surroundings.
        const LEAST_SIZE: f64 = 6.0;
        let selected = self.session.selection.iter().filter_map(|&id| {
            let points = project.snaps(id).iter().flat_map(|it| it.ends);
            project
                .solid(id)
                .map_or_else(|| Aabb::around(points), Body::bounds)
                .or_else(|| Some(project.space(id)?.bounds()))
        });
        if let Some(bounds) = selected.reduce(Aabb::union).or(project.extent()) {
            let bounds = bounds.grown((LEAST_SIZE - bounds.size().max_element()).max(0.0) / 2.0);
            self.session
                .camera
                .fit(bounds, [self.viewport.min, self.viewport.max].map(to_pixel));
        }
    }
}

pub(crate) fn to_pixel(position: Pos2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

pub(crate) fn to_position(pixel: DVec2) -> Pos2 {
    Pos2::new(pixel.x as f32, pixel.y as f32)
}
