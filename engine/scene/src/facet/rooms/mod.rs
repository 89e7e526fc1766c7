//! Rooms and the like: the air that other elements enclose, and what those say of themselves.

mod bounding;
mod ceilings;

pub(super) use bounding::bounding;
use corbel_kernel::{Aabb, Incline, Recipe, plan};
use corbel_model::Id;
use glam::{DVec2, DVec3};

use crate::{Context, Description, Facet, ProjectRef};

/// The facet of kinds that enclose rooms, at the sides or above.
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait BoundsRooms {
    /// See [`Element::footprint`](crate::Element::footprint).
    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint> {
        None
    }

    /// See [`Element::soffits`](crate::Element::soffits).
    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        Vec::new()
    }

    /// At least as much of its soffits as is within a box in plan. It is asked only of an element
    /// that has described itself.
    #[doc(hidden)]
    fn soffits_in(&self, within: Aabb, cx: Context<'_>) -> Vec<Soffit> {
        self.soffits(cx)
    }
}

impl Facet for dyn BoundsRooms {
    const NAME: &str = "room boundary";
}

/// Air that is shown, picked and exported, but is no matter: it has no [`Body`](crate::Body).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// Its plan in the model, counter-clockwise. It is empty while nothing encloses it.
    pub outline: Vec<DVec2>,
    /// What stands in it, clockwise.
    pub holes: Vec<Vec<DVec2>>,
    /// Where it is labelled.
    pub tag: DVec2,
    /// The elevation of its floor.
    pub bottom: f64,
    /// The elevation of its highest point.
    pub top: f64,
    /// What it is known by, beside its name.
    pub number: Option<String>,
    /// Its net floor area.
    pub area: f64,
    /// Its shape around its [foot](Self::foot), for exports that have spaces.
    pub solid: Option<Recipe>,
}

impl Space {
    /// One that nothing encloses yet, labelled at a point of its floor.
    pub fn at(foot: DVec3) -> Self {
        Self {
            outline: Vec::new(),
            holes: Vec::new(),
            tag: foot.truncate(),
            bottom: foot.z,
            top: foot.z,
            number: None,
            area: 0.0,
            solid: None,
        }
    }

    /// Its tag's point, on its floor.
    pub fn foot(&self) -> DVec3 {
        self.tag.extend(self.bottom)
    }

    /// Whether a point in plan is in it.
    pub fn contains(&self, point: DVec2) -> bool {
        plan::contains(&self.outline, point)
            && !self.holes.iter().any(|hole| plan::contains(hole, point))
    }

    /// Its box in the model.
    pub fn bounds(&self) -> Aabb {
        let corners = self.outline.iter().map(|it| it.extend(self.top));
        let foot = self.foot();
        let (min, max) = corners.fold((foot, foot), |(a, b), it| (a.min(it), b.max(it)));
        Aabb { min, max }
    }
}

/// The ground that an element takes up at some height. See
/// [`Element::footprint`](crate::Element::footprint).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Footprint {
    /// Polygons in the model's plan, either way round.
    pub outlines: Vec<Vec<DVec2>>,
    /// The centre and radius of each round face, which the outlines follow with short sides.
    pub circles: Vec<(DVec2, f64)>,
    /// The elevation up to which it encloses a room. What only stands in one, as a column, has none.
    pub top: Option<f64>,
}

impl Footprint {
    /// One polygon, with no round face, that encloses no room.
    pub fn new(outline: Vec<DVec2>) -> Self {
        Self {
            outlines: vec![outline],
            ..Self::default()
        }
    }
}

/// A flat part of an element's underside. See [`Element::soffits`](crate::Element::soffits).
#[derive(Clone, Debug, PartialEq)]
pub struct Soffit {
    /// A convex polygon in the model's plan, counter-clockwise.
    pub outline: Vec<DVec2>,
    /// The plane that it lies in.
    pub plane: Incline,
}

fn footprint(project: ProjectRef<'_>, id: Id, elevation: f64) -> Option<Footprint> {
    let it = project.facet::<dyn BoundsRooms>(id)?;
    it.footprint(elevation, it.context())
}

/// An element's underside, before anything is cut from it.
fn soffits(project: ProjectRef<'_>, id: Id) -> Vec<Soffit> {
    let it = project.facet::<dyn BoundsRooms>(id);
    it.map(|it| it.soffits(it.context())).unwrap_or_default()
}

/// At least the part of that which is within a box in plan.
fn soffits_in(project: ProjectRef<'_>, id: Id, within: Aabb) -> Vec<Soffit> {
    let it = project.facet::<dyn BoundsRooms>(id);
    (it.map(|it| it.soffits_in(within, it.context()))).unwrap_or_default()
}

impl Description {
    /// Makes it a room or the like.
    pub fn space(mut self, space: Space) -> Self {
        self.shape.extras_mut().intangible = Some(space.bounds());
        self.shape.attach(space);
        self
    }
}

impl<'w> ProjectRef<'w> {
    /// The air that an element stands for, as of the last rebuild.
    pub fn space(self, element: Id) -> Option<&'w Space> {
        self.described(element)?.shape.attachment()
    }
}

impl<'w> Context<'w> {
    /// For a kind that [surveys](crate::Element::SURVEYS): what stands in a box at the height of its
    /// bottom. They come one by one, in no order.
    pub fn footprints(self, within: Aabb) -> impl Iterator<Item = Footprint> + 'w {
        let project = self.project();
        (project.near(within)).filter_map(move |id| footprint(project, id, within.min.z))
    }

    /// Likewise, the undersides of the elements that reach into a box.
    pub fn soffits(self, within: Aabb) -> impl Iterator<Item = Soffit> + 'w {
        self.soffits_by_element(within).flatten()
    }

    /// Like [`soffits`](Self::soffits), but as they are built: open where a stair cuts a well, and
    /// reshaped by features. A hole that its cutter fills, as a column does, stays closed. What lies
    /// outside the box in plan may be left out.
    pub fn ceilings(self, within: Aabb) -> impl Iterator<Item = Soffit> + 'w {
        ceilings::ceilings(self.project(), within)
    }

    /// Like [`soffits`](Self::soffits), but what lies outside the box in plan may be left out.
    #[doc(hidden)]
    pub fn soffits_in(self, within: Aabb) -> impl Iterator<Item = Soffit> + 'w {
        let project = self.project();
        (project.near(within)).flat_map(move |id| soffits_in(project, id, within))
    }

    /// The elements that reach into a box, in no order, each with its own box.
    #[doc(hidden)]
    pub fn boxes_in(self, within: Aabb) -> impl Iterator<Item = (Id, Aabb)> + 'w {
        self.project()
            .pipeline()
            .descriptions
            .bounds()
            .boxes_meeting(within)
    }

    /// Like [`soffits`](Self::soffits), with those of each element together.
    #[doc(hidden)]
    pub fn soffits_by_element(self, within: Aabb) -> impl Iterator<Item = Vec<Soffit>> + 'w {
        let project = self.project();
        project.near(within).map(move |id| soffits(project, id))
    }

    /// Like [`footprints`](Self::footprints), of the elements on one level.
    #[doc(hidden)]
    pub fn footprints_on(self, level: Id, within: Aabb) -> impl Iterator<Item = Footprint> + 'w {
        let project = self.project();
        let on_level =
            (project.near(within)).filter(move |&id| project.level_of(id) == Some(level));
        on_level.filter_map(move |id| footprint(project, id, within.min.z))
    }
}
