//! Chooses the recipes that a shape is written from.

use corbel_elements::Wall;
use corbel_kernel::{Aabb, Form, Recipe, tolerance};
use corbel_model::Id;
use corbel_scene::{Appearance, Body, Piece, ProjectRef};
use glam::{DAffine3, DVec3};

use super::{Clip, Look, Shape, Solids, clip, first_extrusion};

/// An element's shape before its openings are cut, and before any solid is asked for.
pub(in crate::export) struct Draft {
    parts: Vec<DraftPart>,
    /// The looks of its layers, if it is or stands for a layered wall.
    layers: Vec<Look>,
}

struct DraftPart {
    /// Without its clips.
    recipe: Recipe,
    clips: Vec<Clip>,
    look: Look,
}

impl Draft {
    /// Every cut but those of `openings` is a part of the shape.
    pub(in crate::export) fn new(
        project: ProjectRef<'_>,
        id: Id,
        body: &Body,
        openings: &[Id],
    ) -> Self {
        let cutters = body.cut_by.iter().filter(|it| !openings.contains(it));
        let mut voids = Vec::new();
        let mut is_as_built = openings.is_empty();
        for (void, frame) in cutters.filter_map(|&cutter| project.void(cutter, id)) {
            let void = void.placed(frame);
            let plain = clip::unclipped(&void, body);
            is_as_built &= plain.is_none();
            voids.push(plain.unwrap_or(void));
        }
        let uncut = uncut_parts(project, id);
        is_as_built &= uncut.len() == project.parts(id).count();
        let recipes = match is_as_built && !voids.is_empty() {
            // These differ only in the names of their faces, and the project has their solids.
            true => project.recipes(id),
            false => Vec::from_iter(uncut.into_iter().map(|it| it.minus(voids.iter().cloned()))),
        };
        let part = |(recipe, look)| {
            let (recipe, clips) = clip::split(recipe);
            DraftPart {
                recipe,
                clips: clip::simplified(clips, body),
                look,
            }
        };
        let original = project.stands_for(id);
        let looks = |id| {
            project
                .parts(id)
                .map(|(_, material, look)| (material, look))
        };
        Self {
            parts: recipes.into_iter().zip(looks(id)).map(part).collect(),
            layers: match is_layered_wall(project, original) {
                true => looks(original).collect(),
                false => Vec::new(),
            },
        }
    }

    /// What must be [prepared](Solids::prepare) before it can give its shape.
    pub(in crate::export) fn recipes(&self) -> impl Iterator<Item = &Recipe> {
        self.parts.iter().map(|it| &it.recipe)
    }

    pub(in crate::export) fn shape(self, body: &Body, solids: &Solids) -> Shape {
        let swept = Self::swept(self.parts, solids);
        let mut shape = swept.unwrap_or_else(|| {
            let mesh = |it: &Piece| (it.solid.clone(), (it.material, it.default_appearance));
            Shape::Meshes(body.pieces.iter().map(mesh).collect())
        });
        // A wall whose layers stay apart, as meshes do, must still match the walls beside it.
        let paint = |look: &mut Look| {
            if self.layers.iter().any(|layer| layer.0 == look.0) {
                *look = self.layers[0];
            }
        };
        match &mut shape {
            Shape::Swept(sweeps, _) => sweeps.iter_mut().for_each(|it| paint(&mut it.1)),
            Shape::Meshes(meshes) => meshes.iter_mut().for_each(|it| paint(&mut it.1)),
        }
        shape
    }

    fn swept(parts: Vec<DraftPart>, solids: &Solids) -> Option<Shape> {
        let (mut all, mut clips) = (Vec::new(), Vec::new());
        for part in parts {
            let mut sweeps = solids.sweeps(&part.recipe)?;
            sweeps.retain(|sweep| !part.clips.iter().any(|clip| clip.swallows(sweep)));
            for mut sweep in sweeps {
                sweep.clips = clips.len()..clips.len() + part.clips.len();
                (part.clips.iter()).for_each(|clip| clip.clear_edges_of(&mut sweep));
                all.push((sweep, part.look));
            }
            clips.extend(part.clips);
        }
        // One representation cannot hold both plain and clipped solids.
        let is_uniform = clips.is_empty() || all.iter().all(|it| !it.0.clips.is_empty());
        (is_uniform && !all.is_empty()).then_some(Shape::Swept(all, clips))
    }
}

impl Shape {
    /// The shape of an opening or a room, whose recipe has been [prepared](Solids::prepare).
    pub(in crate::export) fn of_void(void: &Recipe, solids: &Solids) -> Option<Self> {
        let look = (None, &Appearance::PLAIN);
        let Some(sweeps) = solids.sweeps(void) else {
            return Some(Self::Meshes(vec![(solids.mesh(void)?, look)]));
        };
        let sweeps = Vec::from_iter(sweeps.into_iter().map(|it| (it, look)));
        (!sweeps.is_empty()).then_some(Self::Swept(sweeps, Vec::new()))
    }
}

/// An element's uncut parts as IFC has them. There a layered wall is one solid, which its layer set
/// divides: other programs edit only such a wall, and cut each opening from it just once.
pub(super) fn uncut_parts(project: ProjectRef<'_>, id: Id) -> Vec<Recipe> {
    // What a wall takes out of others is the whole of it.
    match is_layered_wall(project, id).then(|| project.void(id, id)) {
        Some(Some((whole, _))) => vec![whole],
        _ => project.parts(id).map(|it| it.0.clone()).collect(),
    }
}

fn is_layered_wall(project: ProjectRef<'_>, id: Id) -> bool {
    project.get::<Wall>(id).is_some() && project.parts(id).nth(1).is_some()
}

/// Whether what `cutter` takes from an element is better said by the element's own shape than by an
/// opening. That is so for an upright prism that is larger in plan than the element:
///
/// ```text
/// ━━━━━━━━━━━━━━━   a floor trims the wall,       ┌─────────┐
///       │ │         which is then a               │    ○    │  a duct makes
///       │ │         shorter extrusion             └─────────┘  an opening
/// ```
///
/// As an opening, the floor with all its holes would be written, and cut, once for each wall.
pub(in crate::export) fn is_trimmed_by(project: ProjectRef<'_>, id: Id, cutter: Id) -> bool {
    let trims = || {
        let world_from_local = project.get::<Body>(id)?.world_from_local;
        let up = world_from_local.matrix3.transpose() * DVec3::Z;
        let (void, local_from_void) = project.void(cutter, id)?;
        let plan_from_void = first_extrusion(&void).0.inverse();
        let plan_from_local = plan_from_void * local_from_void.inverse();
        let parts = || project.parts(id).map(|it| it.0);
        let ours = parts().filter_map(|it| it.bounds_in(plan_from_local));
        let [ours, theirs] = [ours.reduce(Aabb::union)?, void.bounds_in(plan_from_void)?]
            .map(|it| it.size().truncate().element_product());
        Some(
            theirs > ours
                && is_prism(&void, local_from_void, up)
                && parts().all(|it| stays_as_simple(it, up)),
        )
    };
    trims().unwrap_or(false)
}

/// Whether a recipe at `frame` is made of nothing but extrusions along `axis`.
fn is_prism(recipe: &Recipe, frame: DAffine3, axis: DVec3) -> bool {
    let (own, form) = recipe.form();
    let frame = frame * own;
    match form {
        Form::Extrusion(..) => is_parallel(frame.matrix3.z_axis, axis),
        Form::Union(all) | Form::Difference(all) | Form::Intersection(all) => {
            all.iter().all(|it| is_prism(it, frame, axis))
        }
        _ => false,
    }
}

/// False for a sloping member or a lying round one, which a trim would turn from a sweep to a mesh.
fn stays_as_simple(part: &Recipe, up: DVec3) -> bool {
    let (frame, profile) = first_extrusion(part);
    let grain = frame.matrix3.z_axis;
    let is_level = grain.dot(up).abs() < tolerance::PARALLEL;
    profile.is_none_or(|it| is_parallel(grain, up) || is_level && it.as_polygon().is_some())
}

fn is_parallel(a: DVec3, b: DVec3) -> bool {
    a.cross(b).length() < tolerance::PARALLEL
}
