//! What the card that shows long work and the user's input tell each other.

use bevy_egui::egui::Rect;

#[derive(Default)]
pub(crate) struct Waiting {
    /// When the work began, by egui's clock.
    pub since: Option<f64>,
    /// Where the card's button is, while it is on show.
    pub cancel_button: Option<Rect>,
    pub is_over_button: bool,
    /// Whether the user has asked to close the window, which waits for the work.
    pub closes_after: bool,
}
