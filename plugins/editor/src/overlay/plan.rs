//! What a plan shows beside its drawing, and does not print.

use bevy_egui::egui::{Color32, Stroke};
use corbel_authoring::Session;
use corbel_drawings::drafting::WorkingPlan;
use corbel_model::Id;
use corbel_scene::{Figure, Pen, ProjectRef};

use super::canvas::Canvas;
use crate::theme::{ACCENT, MUTED};

/// Lighter than the selection's colour, so that it shows on black lines.
const POINTED: Color32 = Color32::from_rgb(70, 160, 255);
/// A larger selection on other storeys would only blur the plan.
const MOST_DASHED: usize = 40;

impl Canvas {
    /// Dashes for what is over the cut and has no symbol, such as a beam, and for whatever else is
    /// selected or being drawn and is not in the drawing, such as the roof on the level above.
    pub(super) fn overhead(&self, session: &Session, plan: &WorkingPlan, project: ProjectRef<'_>) {
        let own = (session.selection.iter().take(MOST_DASHED)).chain(&session.overlay().previewed);
        let own = own.copied().filter(|&id| session.is_off_plan(project, id));
        let all = session.overhead(project).into_iter().chain(own);
        for id in all.filter(|&id| plan.figures(id).next().is_none()) {
            let is_own =
                session.selection.contains(&id) || session.overlay().previewed.contains(&id);
            let color = if is_own {
                ACCENT
            } else {
                MUTED.gamma_multiply(0.7)
            };
            self.snap_lines(project, id, Stroke::new(1.0, color), Some([4.0, 4.0]));
        }
    }

    /// Goes over an element's lines, to show that a click would take it.
    pub(super) fn outline(&self, id: Id, plan: &WorkingPlan, project: ProjectRef<'_>) {
        let stroke = Stroke::new(2.0, POINTED);
        let lines = plan.figures(id).filter_map(|figure| match figure {
            Figure::Line(points, pen) if *pen != Pen::Hairline => Some(points),
            _ => None,
        });
        for ends in lines.flat_map(|it| it.array_windows()) {
            self.line(ends.map(|it| it.extend(0.0)), stroke, None);
        }
        // Walls may cover all the edges of a floor, and a room prints none.
        if !plan.figures(id).any(|it| matches!(it, Figure::Fill(..))) {
            self.snap_lines(project, id, stroke, None);
        }
        if let Some(space) = project.space(id) {
            self.room_outline(space, stroke);
        }
    }

    fn snap_lines(
        &self,
        project: ProjectRef<'_>,
        id: Id,
        stroke: Stroke,
        dashes: Option<[f32; 2]>,
    ) {
        for ends in project.snaps(id).iter().flat_map(|it| it.stretches()) {
            self.line(ends, stroke, dashes);
        }
    }
}
