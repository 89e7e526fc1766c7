//! Divides a picture that is too large for the graphics device into tiles.
//!
//! Each tile is rendered with a margin, since a pixel's shading depends on those around it. A tile
//! has the picture's proportions, from which Bevy works out what is in view.

use bevy::{camera::SubCameraView, prelude::*};

#[derive(Clone, Copy, Debug)]
pub(super) struct Tiles {
    pub picture: UVec2,
    /// That of each tile, with its margins.
    pub size: UVec2,
    /// How many there are in a row, and in a column.
    across: u32,
    margin: UVec2,
}

impl Tiles {
    /// `margin` is a share of the picture, and `limit` the longest side that a tile may have.
    pub(super) fn new(picture: UVec2, margin: f32, limit: u32) -> Self {
        const MOST_ACROSS: u32 = 16;
        let with = |across| {
            let share = if across > 1 { margin } else { 0.0 };
            let margin = (picture.as_vec2() * share).ceil().as_uvec2();
            Self {
                picture,
                size: picture.map(|it| it.div_ceil(across)) + 2 * margin,
                across,
                margin,
            }
        };
        let fitting = (1..MOST_ACROSS)
            .map(with)
            .find(|it| it.size.max_element() <= limit);
        fitting.unwrap_or_else(|| with(MOST_ACROSS))
    }

    pub(super) fn count(self) -> u32 {
        self.across * self.across
    }

    /// The part of the picture that a tile gives.
    fn part(self, tile: u32) -> URect {
        let step = self.size - 2 * self.margin;
        let min = uvec2(tile % self.across, tile / self.across) * step;
        URect::from_corners(min.min(self.picture), (min + step).min(self.picture))
    }

    pub(super) fn view(self, tile: u32) -> SubCameraView {
        SubCameraView {
            full_size: self.picture,
            offset: self.part(tile).min.as_vec2() - self.margin.as_vec2(),
            size: self.size,
        }
    }

    /// Copies a tile's red, green, blue and alpha into the picture's red, green and blue. Its rows
    /// may be padded. It gives nothing if a pixel is missing, or was never rendered.
    pub(super) fn paste(self, tile: u32, rendered: &[u8], picture: &mut [u8]) -> Option<()> {
        let (part, margin) = (self.part(tile), self.margin);
        let (stride, width) = (rendered.len() / self.size.y as usize, part.width() as usize);
        for row in 0..part.height() {
            let from = (margin.y + row) as usize * stride + margin.x as usize * 4;
            let to = ((part.min.y + row) * self.picture.x + part.min.x) as usize * 3;
            let (pixels, _) = rendered.get(from..from + width * 4)?.as_chunks();
            let (places, _) = picture[to..to + width * 3].as_chunks_mut();
            for (place, &[red, green, blue, alpha]) in places.iter_mut().zip(pixels) {
                *place = (alpha > 0).then_some([red, green, blue])?;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_keep_within_the_limit_and_give_each_pixel_its_own_colour() {
        for (size, limit) in [
            (uvec2(200, 113), 60),
            (uvec2(7, 250), 64),
            (uvec2(50, 40), 50),
        ] {
            let tiles = Tiles::new(size, 0.05, limit);
            assert!(tiles.size.max_element() <= limit);
            let mut picture = vec![0; size.element_product() as usize * 3];
            for tile in 0..tiles.count() {
                // A pixel's red and green are its place in the picture, and rows have padding.
                let corner = tiles.view(tile).offset.as_ivec2();
                let row = |y| (0..tiles.size.x as i32 + 3).map(move |x| corner + ivec2(x, y));
                let places = (0..tiles.size.y as i32).flat_map(row);
                let rendered =
                    Vec::from_iter(places.flat_map(|it| [it.x as u8, it.y as u8, 9, 255]));
                tiles.paste(tile, &rendered, &mut picture).unwrap();
            }
            let row = |y| (0..size.x).flat_map(move |x| [x as u8, y as u8, 9]);
            assert_eq!(picture, Vec::from_iter((0..size.y).flat_map(row)));
        }
    }

    #[test]
    fn a_tile_that_was_never_rendered_is_refused() {
        let tiles = Tiles::new(uvec2(2, 2), 0.05, 64);
        assert_eq!(tiles.paste(0, &[0; 16], &mut [0; 12]), None);
        assert_eq!(tiles.paste(0, &[], &mut [0; 12]), None);
    }
}
