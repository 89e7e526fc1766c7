//! Shows a drawing as a mosaic of images, so that little of it is ever painted again.
//!
//! ```text
//! ┌────┬────┬────┬────┐   Panning moves the tiles, and paints only those that come into view.
//! │  ┌─┼────┼────┼─┐  │   An edit paints only those that its changed lines cross.
//! ├──┼─┼────┼────┼─┼──┤   Zooming stretches the old tiles, until new ones cover them.
//! │  └─┼────┼────┼─┘  │
//! └────┴────┴────┴────┘
//! ```

use std::{collections::HashMap, mem, time::Duration};

use bevy::math::{DVec2, I64Vec2, i64vec2};
use bevy_egui::egui::{
    self, Color32, ColorImage, Painter, Pos2, TextureHandle, TextureOptions, pos2,
};
use corbel_drawings::{
    Rect,
    drafting::{Canvas, Lens},
};
use corbel_model::Id;
use web_time::Instant;

use crate::pixels::to_position;

/// A tile's width and height, in the screen's pixels.
const SIDE: u32 = 256;
/// How long a frame spends on painting.
const PATIENCE: Duration = Duration::from_millis(20);
/// How many tiles are painted between two looks at the clock.
const BATCH: usize = 8;
/// Tiles that are out of view are kept until they are this many times as many as those in it.
const MOST_KEPT: usize = 3;

struct Tile {
    /// A blank one has none.
    texture: Option<TextureHandle>,
    is_stale: bool,
}

/// The tiles of one zoom, by column and row.
#[derive(Default)]
struct Mosaic {
    /// A tile's side in the picture.
    side: f64,
    tiles: HashMap<I64Vec2, Tile>,
}

impl Mosaic {
    fn window(side: f64, place: I64Vec2) -> Rect {
        Rect::between(place.as_dvec2() * side, (place + 1).as_dvec2() * side)
    }

    /// The places of the tiles that cover a part of the picture, from its middle outward.
    fn places(&self, part: Rect) -> Vec<I64Vec2> {
        let [min, max] = [part.min, part.max].map(|it| (it / self.side).floor().as_i64vec2());
        let rows = (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| i64vec2(x, y)));
        let mut places = Vec::from_iter(rows);
        places.sort_by_key(|it| (2 * *it - min - max).length_squared());
        places
    }

    fn draw(&self, painter: &Painter, lens: &Lens) {
        let (density, whole) = (painter.pixels_per_point(), [Pos2::ZERO, pos2(1.0, 1.0)]);
        // One shift for all puts them on whole pixels, and leaves no gap between two.
        let origin = lens.pixel(DVec2::ZERO) * f64::from(density);
        let shift = (origin.round() - origin) / f64::from(density);
        for (&place, tile) in &self.tiles {
            let Rect { min, max } = Self::window(self.side, place);
            let area = [min, max].map(|it| to_position(lens.pixel(it) + shift));
            let [area, whole] = [area, whole].map(|it| egui::Rect::from_points(&it));
            match &tile.texture {
                _ if !area.intersects(painter.clip_rect()) => {}
                Some(texture) => _ = painter.image(texture.id(), area, whole, Color32::WHITE),
                None => _ = painter.add(plain_white(area)),
            }
        }
    }
}

/// It has no soft edge, which would show against the next tile.
fn plain_white(area: egui::Rect) -> egui::Mesh {
    let mut mesh = egui::Mesh::default();
    mesh.add_colored_rect(area, Color32::WHITE);
    mesh
}

#[derive(Default)]
pub(crate) struct Tiles {
    drawing: Option<Id>,
    sharp: Mosaic,
    /// The last that covered the view, while the sharp one does not.
    stretched: Option<Mosaic>,
    /// How many tiles have been painted.
    pub painted: usize,
}

impl Tiles {
    /// Fills the painter's area with what a lens shows of a drawing, on white.
    pub(crate) fn show(&mut self, painter: &Painter, lens: &Lens, canvas: &mut Canvas) {
        let side = lens.length(f64::from(SIDE) / f64::from(painter.pixels_per_point()));
        if self.drawing.replace(canvas.subject()) != Some(canvas.subject()) {
            (self.sharp, self.stretched) = Default::default();
        }
        // Rounding alone is no zoom.
        if (self.sharp.side / side) as f32 != 1.0 {
            let tiles = HashMap::new();
            let former = mem::replace(&mut self.sharp, Mosaic { side, tiles });
            self.stretched.get_or_insert(former);
        }
        let damage = canvas.take_damage();
        for (&place, tile) in &mut self.sharp.tiles {
            let window = Mosaic::window(self.sharp.side, place);
            tile.is_stale |= damage.meets(canvas.around(window, SIDE));
        }
        let in_view = self.sharp.places(lens.window());
        match self.paint(painter.ctx(), &in_view, canvas) {
            true => self.stretched = None,
            false => painter.ctx().request_repaint(),
        }
        self.forget_distant(&in_view);
        painter.add(plain_white(painter.clip_rect()));
        for mosaic in self.stretched.iter().chain([&self.sharp]) {
            mosaic.draw(painter, lens);
        }
    }

    /// Paints those that are missing or stale. Returns whether there was time for all.
    fn paint(&mut self, ctx: &egui::Context, places: &[I64Vec2], canvas: &Canvas) -> bool {
        let (started, Mosaic { side, tiles }) = (Instant::now(), &mut self.sharp);
        let is_wanted = |place: &I64Vec2| tiles.get(place).is_none_or(|it| it.is_stale);
        let wanted = Vec::from_iter(places.iter().copied().filter(is_wanted));
        for (index, batch) in wanted.chunks(BATCH).enumerate() {
            if index > 0 && started.elapsed() > PATIENCE {
                return false;
            }
            let windows = Vec::from_iter(batch.iter().map(|&it| Mosaic::window(*side, it)));
            let images = canvas.paint(&windows, [SIDE; 2], ctx.pixels_per_point().into());
            for (&place, pixels) in batch.iter().zip(images) {
                let texture = pixels.map(|pixels| {
                    let image = ColorImage::from_rgba_premultiplied([SIDE as usize; 2], &pixels);
                    ctx.load_texture("drawing", image, TextureOptions::LINEAR)
                });
                let is_stale = false;
                tiles.insert(place, Tile { texture, is_stale });
            }
            self.painted += batch.len();
        }
        true
    }

    fn forget_distant(&mut self, in_view: &[I64Vec2]) {
        let is_full = self.sharp.tiles.len() > (MOST_KEPT + 1) * in_view.len();
        let keeps = |place: &I64Vec2, tile: &mut Tile| {
            !(is_full || tile.is_stale) || in_view.contains(place)
        };
        self.sharp.tiles.retain(keeps);
    }
}
