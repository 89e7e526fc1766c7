//! Turns recipes into what IFC can say: swept solids wherever they will do, and otherwise meshes.

mod clip;
mod measure;
mod slice;
mod write;

use std::{
    f64::consts::PI,
    io,
    ops::Range,
    sync::{Arc, OnceLock},
};

use clip::Clip;
use corbel_kernel::{Evaluator, Form, GeometryError, Kernel, Profile, Recipe, Solid, plan};
use corbel_model::Id;
use corbel_scene::{Appearance, Body, ProjectRef};
use glam::{DAffine3, DVec2, DVec3};

/// A solid's material, and how it looks without one.
pub(super) type Look = (Option<Id>, &'static Appearance);

pub(super) enum Shape {
    /// Before its openings are cut.
    Swept(Vec<(Sweep, Look)>, Vec<Clip>),
    /// After its openings are cut.
    Meshes(Vec<(Arc<Solid>, Look)>),
}

/// A section, swept up the z axis of its frame from the origin.
pub(super) struct Sweep {
    frame: DAffine3,
    section: Section,
    depth: f64,
    /// Those of its shape's clips that apply to it.
    clips: Range<usize>,
}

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
    fn volume(&self) -> f64 {
        self.section.area() * self.depth
    }
}

impl Shape {
    pub(super) fn meshes_of(body: &Body) -> Self {
        let pieces = body.pieces.iter();
        let mesh = pieces.map(|it| (it.solid.clone(), (it.material, it.default_appearance)));
        Self::Meshes(mesh.collect())
    }
}

/// Works out the shapes of a project's elements, on any thread.
pub(super) struct Shaper<'w> {
    project: ProjectRef<'w>,
    /// For the solids that elements have before their openings are cut.
    kernel: Kernel,
    /// The first failure that was the machine's, and no recipe's.
    outage: OnceLock<GeometryError>,
}

impl<'w> Shaper<'w> {
    pub(super) fn new(project: ProjectRef<'w>) -> Self {
        Self {
            project,
            kernel: Kernel::with_modeller(Evaluator::Auto, project.modeller()),
            outage: OnceLock::new(),
        }
    }

    /// Fails if the modeller could not be asked, since a room or an opening may then be missing.
    pub(super) fn finish(self) -> io::Result<()> {
        (self.outage.into_inner()).map_or(Ok(()), |cause| Err(io::Error::other(cause)))
    }

    /// An element's shape, of which every cut but those of `openings` is a part.
    pub(super) fn shape(&self, id: Id, body: &Body, openings: &[Id]) -> Shape {
        let swept = || {
            let parts = self.parts(id, body, openings);
            let (mut all, mut clips) = (Vec::new(), Vec::new());
            for (recipe, look) in &parts {
                let (recipe, own) = clip::split(recipe.clone());
                let mut sweeps = self.sweeps(&recipe, Some(body))?;
                sweeps.retain(|sweep| !own.iter().any(|clip| clip.swallows(sweep)));
                for mut sweep in sweeps {
                    sweep.clips = clips.len()..clips.len() + own.len();
                    all.push((sweep, *look));
                }
                clips.extend(own);
            }
            // One representation cannot hold both plain and clipped solids.
            let is_uniform = clips.is_empty() || all.iter().all(|it| !it.0.clips.is_empty());
            (is_uniform && !all.is_empty()).then_some(Shape::Swept(all, clips))
        };
        swept().unwrap_or_else(|| Shape::meshes_of(body))
    }

    /// The shape of an opening.
    pub(super) fn void(&self, void: &Recipe) -> Option<Shape> {
        let look = (None, &Appearance::PLAIN);
        Some(match self.sweeps(void, None).filter(|it| !it.is_empty()) {
            Some(sweeps) => Shape::Swept(
                sweeps.into_iter().map(|it| (it, look)).collect(),
                Vec::new(),
            ),
            None => Shape::Meshes(vec![(
                self.solid(void, None).filter(|it| !it.is_empty())?,
                look,
            )]),
        })
    }

    fn parts(&self, id: Id, body: &Body, openings: &[Id]) -> Vec<(Recipe, Look)> {
        let rivals = body.cut_by.iter().filter(|it| !openings.contains(it));
        let voids = rivals.filter_map(|&rival| self.project.void(rival, id));
        let voids = Vec::from_iter(voids.map(|(void, frame)| void.placed(frame)));
        (self.project.parts(id))
            .map(|(recipe, material, look)| {
                (
                    recipe.clone().minus(voids.iter().cloned()),
                    (material, look),
                )
            })
            .collect()
    }

    fn sweeps(&self, recipe: &Recipe, body: Option<&Body>) -> Option<Vec<Sweep>> {
        if let (frame, Form::Extrusion(profile, [bottom, top])) = recipe.form() {
            return Some(vec![Sweep {
                frame: frame * DAffine3::from_translation(DVec3::Z * bottom),
                section: Section::of(profile)?,
                depth: top - bottom,
                clips: 0..0,
            }]);
        }
        let solid = self.solid(recipe, body)?;
        match solid.is_empty() {
            true => Some(Vec::new()),
            false => slice::sweeps(solid.mesh(), grain(recipe)),
        }
    }

    fn solid(&self, recipe: &Recipe, body: Option<&Body>) -> Option<Arc<Solid>> {
        let mut built = body.into_iter().flat_map(|body| &body.pieces);
        let known = built.find(|piece| piece.solid.key() == recipe.key());
        match known.map_or_else(|| self.kernel.build(recipe), |it| Ok(it.solid.clone())) {
            Err(outage @ GeometryError::Unavailable { .. }) => {
                self.outage.get_or_init(|| outage);
                None
            }
            built => built.ok(),
        }
    }
}

/// The direction of a recipe's first extrusion.
fn grain(recipe: &Recipe) -> DVec3 {
    let (frame, form) = recipe.form();
    frame.transform_vector3(match form {
        Form::Union([first, ..])
        | Form::Difference([first, ..])
        | Form::Intersection([first, ..]) => grain(first),
        _ => DVec3::Z,
    })
}
