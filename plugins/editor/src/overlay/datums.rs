//! Grid lines and the like in 3D, where they have no solid to show them.

use bevy_egui::egui::{Align2, Color32, FontId, Stroke};
use corbel_authoring::Session;
use corbel_scene::{Datum, ProjectRef};

use super::canvas::Canvas;
use crate::{
    pixels::to_position,
    theme::{ACCENT, MUTED},
};

impl Canvas {
    /// Lines such as a structural grid's, on the work plane, with a bubble at each end.
    pub(super) fn datums(&self, session: &Session, project: ProjectRef<'_>) {
        const BUBBLE: f32 = 11.0;
        let elevation = session.elevation(project);
        for id in project
            .having::<Datum>()
            .into_iter()
            .filter(|&id| session.scope.shows(project, id))
        {
            let color = if session.selection.contains(&id) {
                ACCENT
            } else {
                MUTED
            };
            for (snap, label) in project
                .snaps(id)
                .iter()
                .filter_map(|it| Some((it, it.label()?)))
            {
                let ends = snap.ends.map(|end| end.with_z(elevation));
                for piece in session.unobscured(project, ends) {
                    self.line(
                        piece,
                        Stroke::new(1.0, color.gamma_multiply(0.8)),
                        Some([14.0, 5.0]),
                    );
                }
                for (end, other) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                    if let Some([at, from]) = self
                        .camera
                        .pixels([end, other])
                        .map(|it| it.map(to_position))
                        && session.is_unobscured(project, end)
                    {
                        let centre = at + (at - from).normalized() * BUBBLE;
                        self.painter
                            .circle(centre, BUBBLE, Color32::WHITE, (1.0, color));
                        self.painter.text(
                            centre,
                            Align2::CENTER_CENTER,
                            label,
                            FontId::proportional(12.0),
                            color,
                        );
                    }
                }
            }
        }
    }
}
