//! How the connection stands and who else is there, in the menu bar.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_sync::Status;
use egui_phosphor::regular as icon;

use crate::{state::Team, theme::success_color, wording::plain};

const MOST_NAMED: usize = 5;

/// Lays itself out from right to left. Returns whether it was clicked.
pub(crate) fn show(ui: &mut Ui, team: &Team) -> bool {
    let Some(link) = &team.link else {
        return false;
    };
    let (symbol, color, word, detail) = match &link.status {
        Status::Live => (
            icon::CLOUD_CHECK,
            success_color(ui.visuals()),
            "Live",
            "The server has every edit.".into(),
        ),
        Status::Sending(steps) => {
            let detail = format!("Steps on their way to the server: {steps}.");
            (
                icon::CLOUD_ARROW_UP,
                success_color(ui.visuals()),
                "Live",
                detail,
            )
        }
        Status::ReadOnly => {
            let detail = "You get the others' edits. Yours stay in your file.";
            (
                icon::EYE,
                ui.visuals().warn_fg_color,
                "Read-only",
                detail.into(),
            )
        }
        Status::Offline(cause) => {
            let detail = format!(
                "{} Your edits are saved, and will be sent.",
                plain(cause.message())
            );
            (
                icon::CLOUD_SLASH,
                ui.visuals().warn_fg_color,
                "Offline",
                detail,
            )
        }
        Status::Stopped(cause) => (
            icon::CLOUD_X,
            ui.visuals().error_fg_color,
            "Refused",
            plain(cause.message()),
        ),
        _ => (
            icon::CLOUD,
            ui.visuals().weak_text_color(),
            "Connecting",
            "Getting the room's edits.".into(),
        ),
    };
    let button = egui::Button::new(RichText::new(format!("{symbol}  {word}")).color(color));
    let button = ui.add(button.frame(false));
    let button = button.on_hover_text(format!("{}\n{detail}", link.address));
    let others = Vec::from_iter(team.others());
    let (named, rest) = others.split_at(others.len().min(MOST_NAMED));
    if !rest.is_empty() {
        let names = Vec::from_iter(rest.iter().map(|(person, _)| &*person.name));
        ui.weak(format!("+{}", rest.len()))
            .on_hover_text(names.join("\n"));
    }
    for (person, color) in named.iter().rev() {
        let name = RichText::new(format!("{} {}", icon::USER, person.name));
        ui.label(name.color(*color));
    }
    button.clicked()
}
