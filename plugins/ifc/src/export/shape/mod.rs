//! Turns recipes into what IFC can say: swept solids wherever they will do, and otherwise meshes.
//!
//! ```text
//! element ─► Draft ─► Solids::prepare ─► Shape ─► entities
//!            recipes  builds and slices  sweeps and clips, or meshes
//! ```
//!
//! A reader spends most of its time on booleans, so a shape is written with as few as it can be.

mod clip;
mod draft;
mod measure;
mod slice;
mod solids;
mod write;

use std::{f64::consts::PI, ops::Range, sync::Arc};

use clip::Clip;
use corbel_kernel::{Form, Profile, Recipe, Solid, plan};
use corbel_model::Id;
use corbel_scene::Appearance;
pub(super) use draft::{Draft, is_trimmed_by};
use glam::{DAffine3, DVec2, DVec3};
pub(super) use measure::Gross;
pub(super) use solids::Solids;

/// A solid's material, and how it looks without one.
pub(super) type Look = (Option<Id>, &'static Appearance);

pub(super) enum Shape {
    /// Before its openings are cut.
    Swept(Vec<(Sweep, Look)>, Vec<Clip>),
    /// After its openings are cut.
    Meshes(Vec<(Arc<Solid>, Look)>),
}

/// A section, swept up the z axis of its frame from the origin.
#[derive(Clone)]
pub(super) struct Sweep {
    frame: DAffine3,
    section: Section,
    depth: f64,
    /// Those of its shape's clips that apply to it.
    clips: Range<usize>,
}

#[derive(Clone)]
pub(super) enum Section {
    Circle(DVec2, f64),
    /// An outline, counter-clockwise, and its holes, clockwise.
    Polygon(Vec<DVec2>, Vec<Vec<DVec2>>),
}

impl Section {
    pub(super) fn of(profile: &Profile) -> Option<Self> {
        let polygon = profile.as_polygon();
        let polygon = polygon.map(|corners| Self::Polygon(corners.into(), Vec::new()));
        polygon.or(profile.as_circle().map(|it| Self::Circle(it.0, it.1)))
    }

    fn area(&self) -> f64 {
        match self {
            Self::Circle(_, radius) => PI * radius * radius,
            Self::Polygon(outline, holes) => {
                let loops = holes.iter().chain([outline]);
                loops.map(|corners| plan::signed_area(corners)).sum()
            }
        }
    }
}

impl Sweep {
    /// The sweep that a recipe is, if it is a plain extrusion of a polygon or a circle.
    fn of(recipe: &Recipe) -> Option<Self> {
        let (frame, Form::Extrusion(profile, [bottom, top])) = recipe.form() else {
            return None;
        };
        Some(Self {
            frame: frame * DAffine3::from_translation(DVec3::Z * bottom),
            section: Section::of(profile)?,
            depth: top - bottom,
            clips: 0..0,
        })
    }

    fn volume(&self) -> f64 {
        self.section.area() * self.depth
    }
}

/// The frame of what a recipe starts from, and its profile if that is an extrusion. The frame's
/// z axis is the recipe's grain.
fn first_extrusion(recipe: &Recipe) -> (DAffine3, Option<&Profile>) {
    match recipe.form() {
        (frame, Form::Extrusion(profile, _)) => (frame, Some(profile)),
        (
            frame,
            Form::Union([first, ..])
            | Form::Difference([first, ..])
            | Form::Intersection([first, ..]),
        ) => {
            let (inner, profile) = first_extrusion(first);
            (frame * inner, profile)
        }
        (frame, _) => (frame, None),
    }
}
