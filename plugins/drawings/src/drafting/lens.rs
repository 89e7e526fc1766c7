//! Which part of a picture is on the screen.

use corbel_authoring::Camera;
use glam::{DVec2, dvec2};

use crate::Rect;

/// The fewest and the most pixels that a millimetre of paper may take.
const ZOOM: [f64; 2] = [0.002, 200.0];
/// The share of the screen that a fitted picture takes.
const FILL: f64 = 0.92;

/// Maps a picture, whose y runs up, to pixels, whose y runs down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lens {
    /// The pixels that it shows the picture in.
    pub screen: Rect,
    /// The point of the picture that is in the middle of them.
    centre: DVec2,
    pixels_per_metre: f64,
    /// The N of the picture's 1:N.
    scale: f64,
}

impl Default for Lens {
    fn default() -> Self {
        Self {
            screen: Rect::between(DVec2::ZERO, dvec2(1000.0, 800.0)),
            centre: DVec2::ZERO,
            pixels_per_metre: 50.0,
            scale: 100.0,
        }
    }
}

impl Lens {
    /// The one through which a plan looks as it does to a camera that is over it.
    pub fn of_plan(camera: &Camera) -> Self {
        Self {
            screen: Rect::between(camera.corner, camera.corner + camera.size),
            centre: camera.focus.truncate(),
            pixels_per_metre: camera.scale().recip(),
            ..Self::default()
        }
    }

    /// Where a point of the picture is on the screen.
    pub fn pixel(&self, point: DVec2) -> DVec2 {
        self.screen.centre() + (point - self.centre) * self.stretch()
    }

    /// The point of the picture that is at a pixel.
    pub fn point(&self, pixel: DVec2) -> DVec2 {
        self.centre + (pixel - self.screen.centre()) / self.stretch()
    }

    /// The part of the picture that it shows.
    pub fn window(&self) -> Rect {
        Rect::between(self.point(self.screen.min), self.point(self.screen.max))
    }

    /// How many pixels a millimetre of paper takes.
    pub fn pixels_per_millimetre(&self) -> f64 {
        self.pixels_per_metre * self.scale / 1000.0
    }

    /// Drags the picture by so many pixels.
    pub fn pan(&mut self, by: DVec2) {
        self.centre -= by / self.stretch();
    }

    /// Enlarges the picture about a pixel.
    pub fn zoom(&mut self, factor: f64, about: DVec2) {
        let held = self.point(about);
        self.magnify(self.pixels_per_metre * factor);
        self.centre += held - self.point(about);
    }

    /// The length in the picture that takes so many pixels.
    pub fn length(&self, pixels: f64) -> f64 {
        pixels / self.pixels_per_metre
    }

    pub(super) fn set_scale(&mut self, scale: f64) {
        self.scale = scale;
    }

    pub(super) fn fit(&mut self, bounds: Rect) {
        self.centre = bounds.centre();
        self.magnify(FILL * (self.screen.size() / bounds.size()).min_element());
    }

    fn magnify(&mut self, pixels_per_metre: f64) {
        let [least, most] = ZOOM.map(|it| it * 1000.0 / self.scale);
        self.pixels_per_metre = pixels_per_metre.max(least).min(most);
    }

    fn stretch(&self) -> DVec2 {
        dvec2(self.pixels_per_metre, -self.pixels_per_metre)
    }
}
