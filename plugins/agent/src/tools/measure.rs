//! Totals and distances.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::{Aabb, Entity, Topology};
use corbel_model::{Code, Error, Id, Result, Stref};
use corbel_scene::{Body, ProjectRef};
use glam::DVec3;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool, point, tidy};
use crate::{
    ElementFaces, ElementMesh, Session,
    element_faces::no_solid,
    filter::Filter,
    shortest_line::{self, Triangle},
};

/// Totals for the elements that pass all the tests given: their count, volume and bounds, and for
/// each kind the sum, least and greatest of each quantity, such as `length` or `area`.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Measure {
    #[serde(flatten)]
    filter: Filter,
}

#[derive(Default)]
struct Totals {
    count: usize,
    volume: f64,
    /// The sum, the least and the greatest.
    quantities: BTreeMap<&'static str, [f64; 3]>,
}

impl Totals {
    /// A body that a feature has consumed is in that feature's volume.
    fn add(&mut self, project: ProjectRef<'_>, id: Id) {
        self.count += 1;
        self.volume += project.get::<Body>(id).map_or(0.0, Body::volume);
        for (name, _, value) in project.quantities(id) {
            let [sum, min, max] = self.quantities.entry(name).or_insert([0.0, value, value]);
            (*sum, *min, *max) = (*sum + value, min.min(value), max.max(value));
        }
    }

    fn show(&self) -> Value {
        let spread = |[sum, min, max]: [f64; 3]| json!({"sum": tidy(sum), "min": min, "max": max});
        let quantities = self
            .quantities
            .iter()
            .map(|(&name, &it)| (name, spread(it)));
        let quantities = Value::from_iter(quantities);
        json!({"count": self.count, "volume": tidy(self.volume), "quantities": quantities})
    }
}

impl Tool for Measure {
    const NAME: &'static str = "measure";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project();
        let (found, mut kinds) = (self.filter.select(project)?, BTreeMap::<_, Totals>::new());
        let stand_ins = found.iter().filter(|&&id| project.stands_for(id) != id);
        let replaced = BTreeSet::from_iter(stand_ins.map(|&id| project.stands_for(id)));
        // A floor and the features that reshape it count as one floor.
        let is_counted =
            |&&id: &&Id| !(project.is_consumed(id) && replaced.contains(&project.stands_for(id)));
        for &id in found.iter().filter(is_counted) {
            let kind = project.kind(project.stands_for(id)).unwrap_or_default();
            kinds.entry(kind).or_default().add(project, id);
        }
        let boxes = found
            .iter()
            .filter_map(|&id| project.get::<Body>(id)?.bounds());
        let bounds = boxes.reduce(Aabb::union).map(|it| [it.min, it.max]);
        Ok(Reply::from(json!({
            "count": found.len(),
            "volume": tidy(kinds.values().map(|it| it.volume).sum()),
            "bounds": bounds.map(|it| it.map(|corner| corner.to_array().map(tidy))),
            "kinds": Value::from_iter(kinds.iter().map(|(&kind, it)| (kind, it.show()))),
        })))
    }
}

/// The least distance between two things, and its ends. It is 0 if their surfaces touch or cross.
/// Between flat faces or straight edges, also the angle in degrees, from 0 to 90.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Distance {
    /// A point [x,y,z], an element's id or mark, or a reference to a face, edge or vertex.
    from: Value,
    /// Another.
    to: Value,
}

impl Tool for Distance {
    const NAME: &'static str = "distance";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project();
        let from = DistanceEnd::read(project, "from", &self.from)?;
        let to = DistanceEnd::read(project, "to", &self.to)?;
        let angle = from.axis.zip(to.axis).map(|((a, ours), (b, theirs))| {
            let between = ours
                .cross(theirs)
                .length()
                .atan2(ours.dot(theirs).abs())
                .to_degrees();
            // A face is square to its normal.
            tidy(if a == b { between } else { 90.0 - between })
        });
        let ends = shortest_line::between(from.triangles, to.triangles);
        let ends = ends.ok_or_else(|| Error::invalid("there is nothing there to measure"))?;
        let [from, to] = ends.map(|it| it.to_array().map(tidy));
        let distance = tidy(ends[0].distance(ends[1]));
        Ok(json!({"distance": distance, "from": from, "to": to, "angle": angle}).into())
    }
}

struct DistanceEnd {
    triangles: Vec<Triangle>,
    axis: Option<(Topology, DVec3)>,
}

impl DistanceEnd {
    fn read(project: ProjectRef<'_>, name: &'static str, value: &Value) -> Result<Self> {
        let target = match value {
            Value::String(text) if Stref::parse(text).is_none() => Self::element(project, text),
            Value::String(_) | Value::Object(_) => Self::referred(project, value),
            _ => return Ok(Self::of(vec![[point(name, value)?; 3]])),
        };
        target.map_err(|error| error.at(format_args!("`{name}`")))
    }

    fn of(triangles: Vec<Triangle>) -> Self {
        let axis = None;
        Self { triangles, axis }
    }

    fn element(project: ProjectRef<'_>, name: &str) -> Result<Self> {
        let id = project.find(name)?;
        let mesh = ElementMesh::of(project, id).ok_or_else(|| no_solid(project, id))?;
        let corners = |it: &[u32; 3]| it.map(|at| DVec3::from(mesh.positions[at as usize]));
        Ok(Self::of(mesh.triangles.iter().map(corners).collect()))
    }

    fn referred(project: ProjectRef<'_>, reference: &Value) -> Result<Self> {
        let surface = ElementFaces::named_by(project, reference)?;
        let selector = surface.selector(reference)?;
        let found = surface.map().resolve(&selector).found(&selector);
        let found =
            found.map_err(|it| Error::new(Code::INVALID_REFERENCE, project.with_marks(&it)))?;
        let placed = |it: Triangle| it.map(|at| surface.world_from_local.transform_point3(at));
        let axis = match found[..] {
            [only] => surface.axis(only).map(|axis| (only.topology(), axis)),
            _ => None,
        };
        let triangles = found.into_iter().flat_map(triangles).map(placed).collect();
        Ok(Self { triangles, axis })
    }
}

fn triangles(entity: &Entity) -> impl Iterator<Item = Triangle> {
    let corners = match entity.topology() {
        Topology::Face => 3,
        Topology::Edge => 2,
        Topology::Vertex => 1,
    };
    (entity.points().chunks_exact(corners)).map(move |it| [it[0], it[corners / 2], it[corners - 1]])
}
