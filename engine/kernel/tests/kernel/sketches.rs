//! Random recipes, as plain data that shrinks and prints well.

use std::env;
use std::f64::consts::TAU;

use corbel_kernel::{Profile, Recipe, plan};
use glam::{DAffine3, DVec2, DVec3, IVec2, ivec2};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same `cases` in every run, unless the environment says otherwise.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// A boolean tree of blocks.
#[derive(Clone, Debug)]
pub(crate) enum Sketch {
    Block(Block),
    Union(Vec<Sketch>),
    Minus(Box<Sketch>, Vec<Sketch>),
    Intersect(Box<Sketch>, Box<Sketch>),
}

/// A prism on a grid so coarse that blocks often share corners, edges and faces.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    corners: Vec<IVec2>,
    bottom: i32,
    height: i32,
    /// The angle of the frame that the block is described in, when it is disturbed.
    angle: f64,
    /// Scales the disturbance.
    noise: f64,
}

/// Makes a block's recipe.
pub(crate) type Style<'a> = &'a dyn Fn(&Block) -> Recipe;

impl Sketch {
    /// Every operand is labelled with its position, so that each face has a name of its own.
    pub(crate) fn recipe(&self, style: Style) -> Recipe {
        let operand =
            |(index, sketch): (usize, &Self)| sketch.recipe(style).labelled(index.to_string());
        match self {
            Self::Block(block) => style(block),
            Self::Union(parts) => Recipe::union(parts.iter().enumerate().map(operand)),
            Self::Minus(base, cutters) => operand((0, base)).minus((1..).zip(cutters).map(operand)),
            Self::Intersect(a, b) => operand((0, a)).intersect(operand((1, b))),
        }
    }
}

impl Block {
    /// Exactly on the grid.
    pub(crate) fn exact(&self) -> Recipe {
        let profile = Profile::polygon(self.corners.iter().copied().map(IVec2::as_dvec2));
        Recipe::extrusion(
            profile,
            self.bottom.into(),
            (self.bottom + self.height).into(),
        )
    }

    /// In the same place, but through a frame of its own, and with up to 1e-8 m of noise.
    pub(crate) fn noisy(&self) -> Recipe {
        let world_from_block = self.frame();
        let mut phase = self.angle;
        let mut noise = || {
            phase += 2.4;
            self.noise * phase.sin()
        };
        let bottom = f64::from(self.bottom) - world_from_block.translation.z;
        let (bottom, top) = (bottom + noise(), bottom + f64::from(self.height) + noise());
        let corners = self.corners.iter().map(|corner| {
            let local = world_from_block
                .inverse()
                .transform_point3(corner.as_dvec2().extend(0.0));
            local.truncate() + DVec2::new(noise(), noise())
        });
        Recipe::extrusion(Profile::polygon(corners), bottom, top).placed(world_from_block)
    }

    /// Turned and moved off the grid, so that little coincides.
    pub(crate) fn scattered(&self) -> Recipe {
        let centred = DAffine3::from_translation(DVec3::new(-2.0, -2.0, 0.0));
        self.exact().placed(self.frame() * centred)
    }

    fn frame(&self) -> DAffine3 {
        let offset = (DVec3::new(3.0, 5.0, 7.0) * self.angle).map(f64::sin);
        DAffine3::from_translation(offset) * DAffine3::from_rotation_z(self.angle)
    }
}

pub(crate) fn sketch() -> impl Strategy<Value = Sketch> {
    let term = block()
        .prop_map(Sketch::Block)
        .prop_recursive(2, 4, 2, boolean);
    boolean(term)
}

fn boolean(term: impl Strategy<Value = Sketch> + Clone) -> impl Strategy<Value = Sketch> {
    prop_oneof![
        2 => vec(term.clone(), 2..4).prop_map(Sketch::Union),
        3 => (term.clone(), vec(term.clone(), 1..4))
            .prop_map(|(base, cutters)| Sketch::Minus(base.into(), cutters)),
        1 => (term.clone(), term).prop_map(|(a, b)| Sketch::Intersect(a.into(), b.into())),
    ]
}

pub(crate) fn block() -> impl Strategy<Value = Block> {
    let noise = prop_oneof![Just(0.0), Just(1e-9), Just(1e-8)];
    (outline(), 0..3, 1..4, 0.0..TAU, noise).prop_map(|(corners, bottom, height, angle, noise)| {
        Block {
            corners,
            bottom,
            height,
            angle,
            noise,
        }
    })
}

/// A rectangle, or any simple polygon of a few corners, within 5 m of the origin.
fn outline() -> impl Strategy<Value = Vec<IVec2>> {
    let point = |range: std::ops::Range<i32>| (range.clone(), range).prop_map(IVec2::from);
    let rectangle = (point(0..3), point(1..4)).prop_map(|(min, size)| {
        [IVec2::ZERO, ivec2(size.x, 0), size, ivec2(0, size.y)]
            .map(|corner| min + corner)
            .to_vec()
    });
    let polygon = vec(point(0..6), 3..8).prop_map(|mut corners| {
        let bearing = |corner: &IVec2| (corner.as_dvec2() - DVec2::new(2.4, 2.7)).to_angle();
        corners.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let is_simple = plan::is_simple(&Vec::from_iter(
            corners.iter().copied().map(IVec2::as_dvec2),
        ));
        if is_simple {
            corners
        } else {
            vec![ivec2(0, 0), ivec2(5, 1), ivec2(2, 4)]
        }
    });
    prop_oneof![rectangle, polygon]
}
