//! Pictures as pixels.

use std::cmp::Reverse;

use corbel_model::Result;
use corbel_scene::{Figure, Pen, Text};
use glam::{Affine2, DVec2, Vec2, vec2};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};
use ttf_parser::OutlineBuilder;

use super::{Viewport, failure, runs};
use crate::{FONT_SIZE_PER_HEIGHT, Ink, Picture, Rect, Strokes, lettering};

/// Of a PNG, in pixels: about 200 to the inch, unless its longer side would be too long.
const MILLIMETRE: f64 = 8.0;
const LONGEST_SIDE: f64 = 4096.0;
/// A thinner line, in pixels, would fade away.
const THINNEST: f64 = 0.5;
/// A coloured one must stand out.
const THINNEST_COLORED: f32 = 1.4;
/// Smaller lettering, in pixels, is left out.
const SMALLEST: f64 = 1.0;
/// In smaller lettering a stem is thinner than a pixel, so it is painted twice.
const FAINT: f64 = 11.0;

pub(crate) fn write(picture: &Picture) -> Result<Vec<u8>> {
    let viewport = Viewport::printing(picture, MILLIMETRE);
    let size = viewport.size() * (LONGEST_SIDE / viewport.size().max_element()).min(1.0);
    let size = size.round().max(DVec2::ONE).as_uvec2().to_array();
    let pixels = Layers::from(picture.clone()).raster(viewport.window, size);
    let greys = Vec::from_iter(pixels.into_iter().step_by(4));
    grey_png(size, png::BitDepth::Eight, &greys)
}

/// Encodes rows of greys, packed to this depth.
pub(crate) fn grey_png(size: [u32; 2], depth: png::BitDepth, rows: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(depth);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(rows)?;
        writer.finish()
    });
    written.map_err(|cause| failure("PNG", cause))?;
    Ok(bytes)
}

/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

/// Pictures to be painted as one. Each is black, or has a colour.
pub(crate) struct Layers {
    pub pictures: Vec<(Option<Rgb>, Picture)>,
    /// The most pixels that a millimetre of a pen's width may take.
    pub broadest: f64,
}

impl Layers {
    /// Paints a window of them on white, as opaque RGBA in rows from the top. The window's width
    /// fills the image's.
    pub(crate) fn raster(&self, window: Rect, [width, height]: [u32; 2]) -> Vec<u8> {
        let Some(mut pixmap) = Pixmap::new(width, height) else {
            return Vec::new();
        };
        pixmap.fill(Color::WHITE);
        let zoom = f64::from(width) / window.size().x;
        let mut all = Vec::new();
        for (color, picture) in &self.pictures {
            let millimetre = zoom * picture.scale / 1000.0;
            let viewport = Viewport {
                window,
                zoom,
                millimetre,
            };
            all.extend(
                picture
                    .strokes()
                    .into_iter()
                    .map(|it| (it, *color, viewport)),
            );
        }
        all.sort_by_key(|(strokes, color, _)| (strokes.ink, color.is_some()));
        for (strokes, color, viewport) in all {
            paint(&mut pixmap, &strokes, color, viewport, self.broadest);
        }
        pixmap.take()
    }
}

impl From<Picture> for Layers {
    fn from(picture: Picture) -> Self {
        let (pictures, broadest) = (vec![(None, picture)], f64::INFINITY);
        Self { pictures, broadest }
    }
}

/// In a coloured picture, black becomes the colour and white a pale wash of it.
fn shade(ink: Ink, color: Option<Rgb>) -> Rgb {
    const PALEST: f32 = 0.8;
    let grey = match ink {
        Ink::Fill(Reverse(grey)) => grey,
        _ => 0,
    };
    let paled =
        |part: u8| part + (f32::from(u8::MAX - part) * f32::from(grey) / 255.0 * PALEST) as u8;
    color.map_or([grey; 3], |it| it.map(paled))
}

fn paint(
    pixmap: &mut Pixmap,
    strokes: &Strokes<'_>,
    color: Option<Rgb>,
    viewport: Viewport,
    broadest: f64,
) {
    let (mut paint, [red, green, blue]) = (Paint::default(), shade(strokes.ink, color));
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    let (figures, unmoved) = (strokes.figures.chunks(1), Transform::identity());
    let path = |figures: &[&Figure]| path(figures, viewport).finish();
    let mut fill = |path| pixmap.fill_path(&path, &paint, FillRule::Winding, unmoved, None);
    match strokes.ink {
        Ink::Fill(_) => path(&strokes.figures).into_iter().for_each(&mut fill),
        Ink::Text => {
            let is_faint = |it: &Figure| matches!(it, Figure::Text(text) if text.height_mm * viewport.millimetre < FAINT);
            let again = figures.clone().filter(|it| is_faint(it[0]));
            figures.chain(again).filter_map(path).for_each(&mut fill);
        }
        Ink::Line(pen) => {
            let mut stroke = stroke(pen, viewport.millimetre);
            stroke.width = stroke.width.min((pen.width_mm() * broadest) as f32);
            if color.is_some() && pen != Pen::Hairline {
                stroke.width = stroke.width.max(THINNEST_COLORED);
            }
            for path in figures.filter_map(path) {
                pixmap.stroke_path(&path, &paint, &stroke, unmoved, None);
            }
        }
    }
}

/// The outline of those of these figures that are in sight.
fn path(figures: &[&Figure], viewport: Viewport) -> PathBuilder {
    let near = (viewport.window).grown(viewport.millimetre / viewport.zoom);
    let is_near = |points: &[DVec2]| {
        Rect::around(points.iter().copied()).is_some_and(|bounds| bounds.meets(near))
    };
    let mut path = PathBuilder::new();
    for &figure in figures {
        if let Figure::Text(text) = figure
            && text.height_mm * viewport.millimetre >= SMALLEST
            && is_near(&lettering::corners(
                text,
                1000.0 * viewport.millimetre / viewport.zoom,
            ))
        {
            letter(&mut path, text, viewport);
        }
        for (points, is_closed) in runs(figure).filter(|run| is_near(run.0)) {
            for (index, [x, y]) in points.iter().map(|&it| viewport.place_f32(it)).enumerate() {
                match index {
                    0 => path.move_to(x, y),
                    _ => path.line_to(x, y),
                }
            }
            if is_closed {
                path.close();
            }
        }
    }
    path
}

fn stroke(pen: Pen, millimetre: f64) -> Stroke {
    let dashes = pen.dashes_mm().iter().map(|it| (it * millimetre) as f32);
    // Dashes finer than pixels would only cost time.
    let dash = StrokeDash::new(dashes.collect(), 0.0).filter(|_| millimetre >= THINNEST);
    Stroke {
        width: (pen.width_mm() * millimetre).max(THINNEST) as f32,
        line_cap: dash.as_ref().map_or(LineCap::Round, |_| LineCap::Butt),
        line_join: LineJoin::Round,
        dash,
        ..Stroke::default()
    }
}

fn letter(path: &mut PathBuilder, text: &Text, viewport: Viewport) {
    let Some(face) = lettering::FACE.as_ref() else {
        return;
    };
    let size = text.height_mm * FONT_SIZE_PER_HEIGHT * viewport.millimetre;
    let unit = (size / f64::from(face.units_per_em())) as f32;
    let way = DVec2::from_angle(-text.angle);
    let mut pen = viewport.place(text.at) - way * lettering::lead_mm(text) * viewport.millimetre;
    for letter in lettering::printable(&text.text).chars() {
        let (scale, angle) = (vec2(unit, -unit), -text.angle as f32);
        let frame = Affine2::from_scale_angle_translation(scale, angle, pen.as_vec2());
        let glyph = face.glyph_index(letter).unwrap_or_default();
        face.outline_glyph(glyph, &mut Glyph { path, frame });
        pen += way * lettering::advance(letter) * size;
    }
}

/// Adds a letter's outline to a path.
struct Glyph<'a> {
    path: &'a mut PathBuilder,
    frame: Affine2,
}

impl Glyph<'_> {
    fn place(&self, x: f32, y: f32) -> Vec2 {
        self.frame.transform_point2(vec2(x, y))
    }
}

impl OutlineBuilder for Glyph<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.move_to(to.x, to.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.line_to(to.x, to.y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (via, to) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(via.x, via.y, to.x, to.y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (a, b, to) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
