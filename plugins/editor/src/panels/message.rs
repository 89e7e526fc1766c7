//! The message at the foot of the view.

use bevy_egui::egui::{self, Align2, RichText, Ui};
use egui_phosphor::regular as icon;

use crate::{state::Editor, wording::plain};

/// A refusal or a notice, at the foot of the view, until the user's next action.
pub(crate) fn show(ui: &mut Ui, editor: &mut Editor) {
    match &std::mem::take(&mut editor.session.warnings)[..] {
        [] => {}
        [only] => editor.notice = Some(plain(only)),
        [first, others @ ..] => {
            editor.notice = Some(format!("{} And {} more.", plain(first), others.len()));
        }
    }
    let (symbol, color, text) = match (&editor.session.refusal, &editor.notice) {
        (Some(refusal), _) => (
            icon::WARNING_CIRCLE,
            ui.visuals().error_fg_color,
            plain(refusal.message()),
        ),
        (None, Some(notice)) => (icon::INFO, ui.visuals().weak_text_color(), notice.clone()),
        (None, None) => return,
    };
    let at = editor.viewport.area.center_bottom() - egui::vec2(0.0, 16.0);
    let area = egui::Area::new("message".into())
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(at)
        .interactable(false);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style())
            .inner_margin(10)
            .show(ui, |ui| {
                ui.set_max_width((editor.viewport.area.width() - 60.0).clamp(100.0, 560.0));
                ui.horizontal(|ui| {
                    ui.label(RichText::new(symbol).size(18.0).color(color));
                    ui.add(egui::Label::new(RichText::new(text)).wrap());
                });
            });
    });
}
