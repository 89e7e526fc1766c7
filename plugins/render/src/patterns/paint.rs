//! What each pattern looks like.
//!
//! A design is a function of a place in one repeat, from 0 to 1 each way. On a wall, x is level and
//! y goes up. On a roof, x runs along the eaves and y up the slope.

use std::f32::consts::PI;

use bevy::math::{Vec2, Vec2Swizzles, vec2};
use corbel_scene::SurfacePattern;

use super::noise::{blotches, clouds, random};

/// The texels along each side of a repeat.
pub(super) const SIDE: usize = 512;

/// How bright the material's colour is at a place, and how much of that place is mortar instead.
type Texel = (f32, f32);

#[derive(Clone, Copy)]
pub(super) struct Design {
    /// The height of a course, or the width of a board or tile, in metres.
    pub usual_size: f32,
    /// How many of those one repeat is wide and high.
    pub span: Vec2,
    pub has_mortar: bool,
    pub paint: fn(Vec2) -> Texel,
}

impl Design {
    pub(super) fn of(pattern: SurfacePattern) -> Option<Self> {
        let design = |usual_size, span: [f32; 2], has_mortar, paint: fn(Vec2) -> Texel| Self {
            usual_size,
            span: span.into(),
            has_mortar,
            paint,
        };
        Some(match pattern {
            SurfacePattern::Brick => design(0.075, [24.0, 24.0], true, brick),
            SurfacePattern::Block => design(0.225, [12.0, 12.0], false, block),
            SurfacePattern::Stone => design(0.2, [16.0, 12.0], false, stone),
            SurfacePattern::FloorTiles => design(0.3, [8.0, 8.0], false, floor_tiles),
            SurfacePattern::Boards => design(0.14, [32.0, 16.0], false, boards),
            SurfacePattern::UprightBoards => {
                design(0.14, [16.0, 32.0], false, |it| boards(it.yx()))
            }
            SurfacePattern::Wood => design(0.14, [8.0, 16.0], false, wood),
            SurfacePattern::RoofTiles => design(0.3, [12.0, 12.0], false, roof_tiles),
            SurfacePattern::Seams => design(0.5, [6.0, 12.0], false, seams),
            SurfacePattern::Concrete => design(1.0, [4.0, 4.0], false, concrete),
            SurfacePattern::Render => design(1.0, [2.0, 2.0], false, render),
            SurfacePattern::Grass => design(1.0, [7.0, 7.0], false, grass),
            _ => return None,
        })
    }
}

/// The brick, board or tile that a place is on.
struct Unit {
    /// A value of its own, between -1 and 1.
    chance: f32,
    /// The place, from 0 at its lower left to 1 at its upper right.
    within: Vec2,
    /// How many texels the place is from the nearest upright joint, and from the nearest level one.
    from_joints: Vec2,
}

impl Unit {
    /// `bond` gives each row its number of units, and how much of one it is shifted by.
    ///
    /// ```text
    /// ├───┬───┴───┬───┴───┬───┤  row 1, shifted by a half
    /// ├───┴───┬───┴───┬───┴───┤  row 0
    /// ```
    fn at(at: Vec2, rows: u32, bond: impl Fn(u32) -> (u32, f32)) -> Self {
        let row = (at.y * rows as f32) as u32;
        let (columns, shift) = bond(row);
        let counts = vec2(columns as f32, rows as f32);
        let place = at * counts + vec2(shift, 0.0);
        let within = place.fract();
        Self {
            chance: random(place.x as u32 % columns, row),
            within,
            from_joints: within.min(1.0 - within) / counts * SIDE as f32,
        }
    }

    /// How much of the texel is covered by joints that are so many texels wide.
    fn joint(&self, width: f32) -> f32 {
        (width / 2.0 + 0.5 - self.from_joints.min_element()).clamp(0.0, 1.0)
    }
}

fn half_on_odd(row: u32) -> f32 {
    (row % 2) as f32 / 2.0
}

fn brick(at: Vec2) -> Texel {
    let brick = Unit::at(at, 24, |row| (8, half_on_odd(row)));
    let tone = 0.9 + 0.24 * brick.chance + 0.16 * clouds(at, 32);
    (tone, 0.85 * brick.joint(2.7))
}

fn block(at: Vec2) -> Texel {
    let block = Unit::at(at, 12, |row| (6, half_on_odd(row)));
    let tone = 0.9 + 0.05 * block.chance + 0.06 * blotches(at, 256, 256);
    (tone * (1.0 - 0.45 * block.joint(2.2)), 0.0)
}

fn stone(at: Vec2) -> Texel {
    let bond = |row| ((7.0 + 2.9 * random(1, row)) as u32, random(2, row).abs());
    let stone = Unit::at(at, 12, bond);
    let tone = 0.8 + 0.14 * stone.chance + 0.13 * clouds(at, 20);
    (tone * (1.0 - 0.55 * stone.joint(2.8)), 0.0)
}

fn floor_tiles(at: Vec2) -> Texel {
    let tile = Unit::at(at, 8, |_| (8, 0.0));
    let tone = 0.92 + 0.045 * tile.chance + 0.04 * clouds(at, 16);
    (tone * (1.0 - 0.5 * tile.joint(1.4)), 0.0)
}

/// Streaks that run along x.
fn grain(at: Vec2) -> f32 {
    0.55 * blotches(at, 5, 96) + 0.45 * blotches(at, 14, 256)
}

fn boards(at: Vec2) -> Texel {
    let board = Unit::at(at, 16, |row| (2, random(3, row).abs()));
    let own_grain = grain(at + vec2(board.chance.abs(), 0.0));
    let tone = 0.8 + 0.12 * board.chance + 0.11 * own_grain;
    let gap = (1.5 - board.from_joints.y).max(0.9 - board.from_joints.x);
    (tone * (1.0 - 0.68 * gap.clamp(0.0, 1.0)), 0.0)
}

fn wood(at: Vec2) -> Texel {
    (
        0.86 + 0.1 * grain(at.yx()) + 0.04 * blotches(at, 12, 2),
        0.0,
    )
}

fn roof_tiles(at: Vec2) -> Texel {
    let tile = Unit::at(at, 12, |row| (16, half_on_odd(row)));
    let camber = 0.86 + 0.14 * (tile.within.x * PI).sin();
    // The row above laps over this one, and casts a shadow on its head.
    let lap = 1.0 - 0.72 * ((tile.within.y - 0.72) / 0.22).clamp(0.0, 1.0).powi(2);
    let gap = 1.0 - 0.45 * (1.4 - tile.from_joints.x).clamp(0.0, 1.0);
    let tone = 0.88 + 0.11 * tile.chance + 0.07 * clouds(at, 12);
    (tone * camber * lap * gap, 0.0)
}

fn seams(at: Vec2) -> Texel {
    let tray = Unit::at(at, 1, |_| (6, 0.0));
    let tone = match tray.within.x {
        ..0.035 => 1.0,
        ..0.09 => 0.42,
        _ => 0.8 + 0.035 * tray.chance + 0.03 * blotches(at, 24, 4),
    };
    (tone, 0.0)
}

fn concrete(at: Vec2) -> Texel {
    let speckle = blotches(at, 256, 256);
    let pore = (speckle - 0.85).max(0.0) * 1.6;
    (0.91 + 0.07 * clouds(at, 6) + 0.025 * speckle - pore, 0.0)
}

fn render(at: Vec2) -> Texel {
    (
        0.96 + 0.012 * clouds(at, 4) + 0.03 * blotches(at, 256, 256),
        0.0,
    )
}

fn grass(at: Vec2) -> Texel {
    let blades = 0.12 * blotches(at, 128, 128) + 0.14 * blotches(at, 400, 400);
    (0.77 + 0.11 * clouds(at, 7) + blades, 0.0)
}
