//! What is drawn over the model: markers, guides, grips, dimensions and the menu.

mod canvas;
mod datums;
mod dimensions;
mod filter;
mod flips;
mod hover;
mod markers;
mod menu;
mod people;
mod plan;
pub(crate) mod readout;
mod sketches;
mod spaces;

use bevy_egui::egui::{Color32, Rect, Stroke, StrokeKind, Ui};
use canvas::Canvas;
use corbel_authoring::Session;
use corbel_drawings::drafting::WorkingPlan;
use corbel_scene::{ProjectMut, ProjectRef};
use dimensions::DimensionLabels;
use flips::FlipArrows;
use menu::ContextMenu;
use readout::Readout;

use crate::{
    actions::Actions,
    pixels::{to_pixel, to_position},
    state::{Editor, Team},
    theme::ACCENT,
};

#[derive(Default)]
pub(crate) struct ViewOverlay {
    pub dimensions: DimensionLabels,
    pub menu: ContextMenu,
    filter: filter::KindFilter,
}

impl ViewOverlay {
    /// Whether a dimension's field or the menu is open.
    pub(crate) fn takes_input(&self) -> bool {
        self.dimensions.is_editing() || self.menu.is_open()
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let (team, plan) = (&editor.team, &editor.plan);
        if let Some((id, camera)) = editor.pointed().zip(editor.panes.plan(&editor.session)) {
            Canvas::new(ui, camera).outline(id, plan, project.view());
        }
        editor.panes.each(&mut editor.session, |session| {
            Canvas::new(ui, session.camera).model_marks(session, team, plan, project.view());
        });
        let canvas = Canvas::new(ui, editor.session.camera);
        let (overlay, pointer) = (editor.session.overlay(), ui.ctx().pointer_hover_pos());
        if let Some([from, to]) = overlay.marquee.map(|it| it.map(to_position)) {
            let area = Rect::from_two_pos(from, to);
            let color = if from.x <= to.x {
                ACCENT
            } else {
                Color32::from_rgb(30, 150, 90)
            };
            canvas.painter.rect(
                area,
                0.0,
                color.gamma_multiply(0.08),
                (1.0, color),
                StrokeKind::Middle,
            );
        }
        let arrows = FlipArrows::new(&canvas, &editor.session);
        let readout = Readout::new(ui, &canvas, actions, editor);
        let mut taken = Vec::from_iter(arrows.areas().chain(readout.as_ref().map(|it| it.area)));
        let outside = canvas.room_by_outside(&editor.session, &taken);
        taken.extend(outside);
        (self.dimensions).draw(&canvas, &editor.session, taken);
        if let Some(area) = outside {
            canvas.name_outside(area);
        }
        let hovered = pointer
            .map(|it| editor.session.grips_at(to_pixel(it)))
            .unwrap_or_default();
        for entry @ (.., grip) in &overlay.grips {
            canvas.grip(grip, hovered.contains(entry));
        }
        if let Some(snapped) = overlay
            .snapped
            .as_ref()
            .filter(|_| editor.viewport.has_pointer)
        {
            canvas.snap(&editor.session, snapped);
        }
        if let Some(readout) = readout {
            readout.draw(&canvas);
        }
        arrows.show(ui, actions, editor, project);
        self.dimensions.padlocks(ui, editor, project);
        self.dimensions.edit(ui, &mut editor.session, project);
        self.menu.show(ui, actions, editor, project);
        self.filter.show(ui, editor, project);
        if !self.takes_input() {
            hover::show(ui, editor, project.view());
        }
    }
}

impl Canvas {
    /// What every pane shows, wherever the pointer is.
    fn model_marks(
        &self,
        session: &Session,
        team: &Team,
        plan: &WorkingPlan,
        project: ProjectRef<'_>,
    ) {
        let overlay = session.overlay();
        if self.camera.cut.is_some() {
            self.overhead(session, plan, project);
            self.open_rooms(session, project);
        } else {
            self.datums(session, project);
            self.rooms(session, project);
        }
        self.sketches(session, project);
        self.picked(&overlay.faces, &overlay.edges);
        self.people(team);
        self.facings(session, project);
        for ends in overlay.path.windows(2) {
            self.line([ends[0], ends[1]], Stroke::new(1.5, ACCENT), None);
        }
        self.tape(session);
    }
}
