//! A roof's parameters, checked and worked out.

use corbel_kernel::{Incline, Profile, Recipe, Slab, plan};
use corbel_model::{Error, Result};
use corbel_scene::Context;
use glam::{DVec2, DVec3};

use super::{
    MOST_CORNERS, Roof, overhang,
    pitch::{self, Eave},
};
use crate::{
    architecture::{UndersideFace, corner},
    shared::{Recent, polygon, sides},
};

/// The plane of a roof's top, over one face of its underside.
fn top(face: &UndersideFace, thickness: f64) -> Incline {
    (face.plane).moved(DVec3::Z * thickness * face.plane.stretch())
}

/// A valid roof, in its own frame.
pub(super) struct RoofGeometry {
    /// The first corner of its boundary, in the model.
    pub origin: DVec3,
    /// Its outline, overhang included.
    pub eaves: Vec<Eave>,
    /// How far below the boundary its eaves are.
    pub drop: f64,
    /// Each is named by the number of the edge that it rises from, or by those of the two between
    /// which it starts.
    pub faces: Vec<UndersideFace>,
}

impl Roof {
    fn check_slopes(&self) -> Result<()> {
        let (edges, slopes) = (self.boundary.len(), self.slopes.len());
        if edges != slopes {
            return Err(Error::invalid(format!(
                "`boundary` has {edges} edges and `slopes` has {slopes}; give one for each edge, \
                 and null for a gable"
            )));
        }
        match self.slopes.iter().position(|it| it.0 == Some(0.0)) {
            Some(edge) if !self.is_flat() => Err(Error::invalid(format!(
                "`slopes[{edge}]` is 0, which would make the whole roof flat; give null for a \
                 gable, or 0 for every edge"
            ))),
            _ => Ok(()),
        }
    }

    pub(super) fn geometry(&self, cx: Context<'_>) -> Result<RoofGeometry> {
        polygon::check_count("`boundary`", self.boundary.len(), MOST_CORNERS)?;
        let corners = corner::outline(&self.boundary, cx).map_err(|it| it.at("`boundary`"))?;
        self.check_slopes()?;
        let eave = |(index, number): (usize, usize)| Eave {
            start: plan::rounded(corners[index] - corners[0]),
            index,
            number,
            gradient: (self.slopes[index].0.filter(|&it| it > 0.0)).map(|it| it.to_radians().tan()),
        };
        let boundary = pitch::tidied(
            sides::numbers(&self.boundary)
                .enumerate()
                .map(eave)
                .collect(),
        );
        let overhang = self.overhang.unwrap_or(0.0);
        let eaves = overhang::outline(&boundary, overhang)?;
        let drop = overhang * pitch::least_gradient(&boundary).unwrap_or(0.0);
        Ok(RoofGeometry {
            origin: corners[0].extend(self.elevation(cx)?),
            faces: faces(&eaves, drop, corners[0])?,
            eaves,
            drop,
        })
    }
}

/// The same as [`pitch::faces`]. A roof is asked for them by each room and wall under it.
fn faces(eaves: &[Eave], drop: f64, origin: DVec2) -> Result<Vec<UndersideFace>> {
    type Outline = (Vec<Eave>, f64, DVec2);
    thread_local! {
        static FACES: Recent<Outline, Result<Vec<UndersideFace>>> = const { Recent::new() };
    }
    let work = |_: &Outline| pitch::faces(eaves, drop, origin);
    FACES.with(|it| it.answer((eaves.to_vec(), drop, origin), work))
}

impl RoofGeometry {
    /// The faces of its underside in the model, which tile its plan.
    pub(super) fn underside(mut self) -> Vec<UndersideFace> {
        for face in &mut self.faces {
            face.plane = face.plane.moved(self.origin);
            (face.outline.iter_mut()).for_each(|it| *it += self.origin.truncate());
        }
        self.faces
    }

    pub(super) fn recipe(&self, thickness: f64) -> Recipe {
        let footprint = Profile::numbered(self.eaves.iter().map(|it| (it.start, it.number)));
        if pitch::least_gradient(&self.eaves).is_none() {
            return Recipe::extrusion(footprint, 0.0, thickness);
        }
        let slab = |face: &UndersideFace| Slab {
            name: face.name.clone(),
            outline: face.outline.clone(),
            planes: [face.plane, top(face, thickness)],
        };
        Recipe::slabs(footprint, self.faces.iter().map(slab).collect())
    }

    /// Its area along the slopes, and in plan.
    pub(super) fn areas(&self) -> [f64; 2] {
        self.faces.iter().fold([0.0; 2], |[sloping, flat], face| {
            let area = plan::signed_area(&face.outline);
            [sloping + area * face.plane.stretch(), flat + area]
        })
    }

    /// The corners of its top.
    pub(super) fn peaks(&self, thickness: f64) -> impl Iterator<Item = DVec3> {
        self.faces.iter().flat_map(move |face| {
            let top = top(face, thickness);
            (face.outline.iter()).map(move |&at| at.extend(top.height_at(at)))
        })
    }
}
