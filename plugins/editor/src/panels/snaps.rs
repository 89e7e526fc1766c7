//! The choice of what the pointer snaps to.

use bevy_egui::egui::{Sense, Ui, vec2};
use corbel_authoring::SnapKind;

use crate::{state::Editor, theme::snap_color, widgets};

pub(super) fn switches(ui: &mut Ui, editor: &mut Editor) {
    let session = &mut editor.session;
    for &kind in SnapKind::ALL {
        ui.horizontal(|ui| {
            let (dot, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
            ui.painter()
                .circle_filled(dot.center(), 4.0, snap_color(kind));
            if ui
                .checkbox(&mut !session.snaps.off.contains(&kind), kind.name())
                .changed()
                && !session.snaps.off.remove(&kind)
            {
                session.snaps.off.insert(kind);
            }
        });
    }
    ui.horizontal(|ui| {
        ui.label("Grid step");
        if let Some(text) = widgets::text(
            ui,
            "Grid step",
            &session.units.length(session.snaps.grid_step),
            "",
            70.0,
        ) {
            match session.units.parse(&text) {
                Ok(step) => session.snaps.grid_step = step.abs(),
                Err(error) => session.refusal = Some(error),
            }
        }
    });
    ui.weak("Hold Shift for 15° steps.");
}
