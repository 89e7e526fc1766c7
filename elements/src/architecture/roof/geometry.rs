//! A roof's parameters, checked and worked out.

use corbel_kernel::{Incline, Profile, Recipe, Slab, plan};
use corbel_model::{Error, Result};
use corbel_scene::Context;
use glam::{DVec2, DVec3};

use super::{
    MOST_CORNERS, Roof, cache, overhang,
    pitch::{self, Eave},
};
use crate::{
    architecture::corner,
    shared::{polygon, sides},
};

/// One flat part of a roof's underside.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Facet {
    /// Its plan, counter-clockwise.
    pub outline: Vec<DVec2>,
    /// The plane that it lies in.
    pub plane: Incline,
    /// The number of the edge that it rises from, or those of the two between which it starts.
    pub name: String,
}

impl Facet {
    /// A few convex polygons that tile its plan.
    pub(crate) fn convex_parts(&self) -> Vec<Vec<DVec2>> {
        plan::convex_parts(&self.outline, &[])
    }

    fn top(&self, thickness: f64) -> Incline {
        (self.plane).moved(DVec3::Z * thickness * self.plane.stretch())
    }
}

/// A valid roof, in its own frame.
pub(super) struct RoofGeometry {
    /// The first corner of its boundary, in the model.
    pub origin: DVec3,
    /// Its outline, overhang included.
    pub eaves: Vec<Eave>,
    /// How far below the boundary its eaves are.
    pub drop: f64,
    pub facets: Vec<Facet>,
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
            facets: cache::facets(&eaves, drop, corners[0])?,
            eaves,
            drop,
        })
    }
}

impl RoofGeometry {
    /// The facets of its underside in the model, which tile its plan.
    pub(super) fn underside(mut self) -> Vec<Facet> {
        for facet in &mut self.facets {
            facet.plane = facet.plane.moved(self.origin);
            (facet.outline.iter_mut()).for_each(|it| *it += self.origin.truncate());
        }
        self.facets
    }

    pub(super) fn recipe(&self, thickness: f64) -> Recipe {
        let footprint = Profile::numbered(self.eaves.iter().map(|it| (it.start, it.number)));
        if pitch::least_gradient(&self.eaves).is_none() {
            return Recipe::extrusion(footprint, 0.0, thickness);
        }
        let slab = |facet: &Facet| Slab {
            name: facet.name.clone(),
            outline: facet.outline.clone(),
            planes: [facet.plane, facet.top(thickness)],
        };
        Recipe::slabs(footprint, self.facets.iter().map(slab).collect())
    }

    /// Its area along the slopes, and in plan.
    pub(super) fn areas(&self) -> [f64; 2] {
        self.facets.iter().fold([0.0; 2], |[sloping, flat], facet| {
            let area = plan::signed_area(&facet.outline);
            [sloping + area * facet.plane.stretch(), flat + area]
        })
    }

    /// The corners of its top.
    pub(super) fn peaks(&self, thickness: f64) -> impl Iterator<Item = DVec3> {
        self.facets.iter().flat_map(move |facet| {
            let top = facet.top(thickness);
            (facet.outline.iter()).map(move |&at| at.extend(top.height_at(at)))
        })
    }
}
