//! Finding faces and edges by where they are and which way they lie.

use corbel_kernel::{Entity, Topology, tolerance};
use corbel_model::{Error, Result};
use glam::DVec3;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::{Reply, Tool, point};
use crate::{ElementFaces, Session, budget::Page};

/// How far a face or edge may be turned from the way asked for, unless the caller says.
const SPREAD_DEG: f64 = 10.0;

#[derive(Deserialize, JsonSchema)]
struct Search {
    /// The id or mark of an element with a solid.
    element: String,
    /// Only those with this text in the name of a face.
    name: Option<String>,
    /// Lists the nearest to this point first.
    #[schemars(with = "Option<[f64; 3]>")]
    near: Option<Value>,
    /// How many degrees the direction may be off. By default 10.
    spread: Option<f64>,
    #[serde(flatten)]
    page: Page,
}

/// Lists an element's faces, each with its lasting `reference` for commands, its centre, its area
/// as `magnitude`, and its normal if it is flat.
#[derive(Deserialize, JsonSchema)]
pub(super) struct FindFaces {
    #[serde(flatten)]
    search: Search,
    /// Only flat faces that look this way: [0,0,1] for tops.
    facing: Option<[f64; 3]>,
}

impl Tool for FindFaces {
    const NAME: &'static str = "find_faces";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let facing = direction("facing", self.facing)?;
        self.search.run(session, Topology::Face, facing)
    }
}

/// Lists an element's edges, each with its lasting `reference` for commands, the two faces that
/// meet there, its centre, its length as `magnitude`, and its direction if it is straight.
#[derive(Deserialize, JsonSchema)]
pub(super) struct FindEdges {
    #[serde(flatten)]
    search: Search,
    /// Only straight edges that run this way or the opposite: [0,0,1] for uprights.
    along: Option<[f64; 3]>,
}

impl Tool for FindEdges {
    const NAME: &'static str = "find_edges";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let along = direction("along", self.along)?;
        self.search.run(session, Topology::Edge, along)
    }
}

fn direction(name: &str, given: Option<[f64; 3]>) -> Result<Option<DVec3>> {
    let none = || Error::invalid(format!("`{name}` must be a direction, such as [0,0,1]"));
    (given.map(|it| DVec3::from(it).try_normalize().ok_or_else(none))).transpose()
}

impl Search {
    fn run(self, session: &mut Session, topology: Topology, way: Option<DVec3>) -> Result<Reply> {
        let project = session.engine.project();
        let surface = ElementFaces::of(project, project.find(&self.element)?)?;
        let spread = self.spread.unwrap_or(SPREAD_DEG).to_radians() + tolerance::PARALLEL;
        let lies = |entity: &Entity, way: DVec3| {
            let is_near = |axis: DVec3| axis.cross(way).length().atan2(axis.dot(way)) <= spread;
            (surface.axis(entity))
                .is_some_and(|it| is_near(it) || topology == Topology::Edge && is_near(-it))
        };
        let is_called =
            |entity: &Entity, text: &str| surface.names(entity).iter().any(|it| it.contains(text));
        let mut found = Vec::from_iter(surface.map().entities().iter().filter(|it| {
            it.topology() == topology
                && way.is_none_or(|way| lies(it, way))
                && self.name.as_deref().is_none_or(|text| is_called(it, text))
        }));
        if let Some(near) = &self.near {
            let near = (surface.world_from_local.inverse()).transform_point3(point("near", near)?);
            // The bits of numbers that are not negative are in their order.
            found.sort_by_cached_key(|it| it.distance_to(near).to_bits());
        }
        let (key, show) = (format!("{topology}s"), |it: &&Entity| surface.describe(it));
        Ok(session.budget.page(&key, &found, self.page, show).into())
    }
}
