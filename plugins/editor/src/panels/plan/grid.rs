//! Faint squares that give an empty plan, or a tool, a sense of size.

use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{Color32, Painter};
use corbel_authoring::Units;
use corbel_drawings::drafting::Lens;

use crate::pixels::to_position;

const FOOT: f64 = 0.3048;
/// Lines are at least this many pixels apart.
const CLOSEST: f64 = 24.0;

pub(super) fn show(painter: &Painter, lens: &Lens, units: Units) {
    let (window, step) = (lens.window(), round_length(lens.length(CLOSEST), units));
    let [min, max] = [window.min, window.max].map(|it| (it / step).round().as_i64vec2());
    // The axes through the origin are the darkest.
    let stroke = |index: i64| {
        (
            1.0,
            Color32::from_black_alpha(if index == 0 { 70 } else { 24 }),
        )
    };
    let place = |at: DVec2| to_position(lens.pixel(at * step));
    for x in min.x..=max.x {
        let column = place(dvec2(x as f64, 0.0)).x;
        painter.vline(column, painter.clip_rect().y_range(), stroke(x));
    }
    for y in min.y..=max.y {
        let row = place(dvec2(0.0, y as f64)).y;
        painter.hline(painter.clip_rect().x_range(), row, stroke(y));
    }
}

/// The least length of 1, 2 or 5 metres or feet, times a power of ten, that is no shorter.
pub(super) fn round_length(least: f64, units: Units) -> f64 {
    let unit = if units == Units::Imperial { FOOT } else { 1.0 };
    let power = unit * 10_f64.powf((least / unit).log10().floor());
    let mut round = [1.0, 2.0, 5.0].into_iter().map(|it| it * power);
    round.find(|&it| it >= least).unwrap_or(10.0 * power)
}
