//! An element's faces, edges and vertices as JSON.

use corbel_kernel::{ElementMap, Entity, Resolution, Selector, Topology, tolerance};
use corbel_model::{Error, Id, Result, Stref};
use corbel_scene::ProjectRef;
use glam::{DAffine3, DVec3};
use serde_json::{Value, json};

use crate::tools::tidy;

/// An element's faces, edges and vertices, in the model's coordinates and with marks for ids.
pub struct ElementFaces<'w> {
    project: ProjectRef<'w>,
    map: ElementMap,
    pub(crate) world_from_local: DAffine3,
}

impl<'w> ElementFaces<'w> {
    /// That of an element with a solid. For any other, the error says why it has none.
    pub fn of(project: ProjectRef<'w>, element: Id) -> Result<Self> {
        let (map, world_from_local) =
            project.element_map(element).map_err(|cause| {
                match project.diagnostic_reports(element).next() {
                    Some(own) => Error::new(own.code, own.message),
                    None if project.parts(element).next().is_none() => no_solid(project, element),
                    None => Error::new(cause.code(), project.with_marks(cause.message())),
                }
            })?;
        Ok(Self {
            project,
            map,
            world_from_local,
        })
    }

    /// The same, in the element's own frame.
    pub fn map(&self) -> &ElementMap {
        &self.map
    }

    /// One's names, reference, place and size, with a flat face's normal or a straight edge's
    /// direction.
    pub fn describe(&self, entity: &Entity) -> Value {
        let mut described = json!({
            "id": entity.id(),
            "type": entity.topology().to_string(),
            "faces": self.names(entity),
            "reference": Stref::new(entity.selector().faces()).map(|it| it.to_string()),
            "centre": self.centre(entity).to_array().map(tidy),
            "magnitude": entity.magnitude(),
        });
        if let Some(axis) = self.axis(entity) {
            let is_face = entity.topology() == Topology::Face;
            described[if is_face { "normal" } else { "direction" }] =
                json!(axis.to_array().map(tidy));
        }
        described
    }

    /// What a reference means here now: its `status`, with what is `found` or else `candidates`.
    pub fn resolve(&self, reference: &Value) -> Result<Value> {
        let list = |all: Vec<&Entity>| Value::from_iter(all.iter().map(|it| self.describe(it)));
        Ok(match self.map.resolve(&self.selector(reference)?) {
            Resolution::Found(found) => json!({"status": "found", "found": list(found)}),
            Resolution::Ambiguous(all) => json!({"status": "ambiguous", "candidates": list(all)}),
            Resolution::NotFound { reason, candidates } => {
                let reason = self.project.with_marks(&reason);
                json!({"status": "not_found", "reason": reason, "candidates": list(candidates)})
            }
        })
    }

    /// That of the element which a reference is `of`, or else of the one that made its first face.
    pub(crate) fn named_by(project: ProjectRef<'w>, reference: &Value) -> Result<Self> {
        let element = match reference["of"].as_str() {
            Some(element) => element.to_owned(),
            None => {
                (read(project, reference)?.origin().map(|id| id.to_string())).unwrap_or_default()
            }
        };
        Self::of(project, project.find(&element)?)
    }

    pub(crate) fn selector(&self, reference: &Value) -> Result<Selector> {
        Ok(Selector::new(read(self.project, reference)?.faces()))
    }

    pub(crate) fn names(&self, entity: &Entity) -> Vec<String> {
        let faces = entity.selector().faces().iter();
        faces.map(|it| self.project.with_marks(it)).collect()
    }

    pub(crate) fn centre(&self, entity: &Entity) -> DVec3 {
        self.world_from_local.transform_point3(entity.centre())
    }

    /// A flat face's outward normal, or a straight edge's direction.
    pub(crate) fn axis(&self, entity: &Entity) -> Option<DVec3> {
        let own = match (entity.topology(), entity.points()) {
            (Topology::Edge, points @ &[from, to, ..]) => {
                let direction = (to - from).try_normalize()?;
                let is_in_line =
                    |it: &DVec3| (*it - from).cross(direction).length() <= tolerance::LENGTH;
                points.iter().all(is_in_line).then_some(direction)?
            }
            _ => entity.plane()?.1,
        };
        Some(self.world_from_local.transform_vector3(own))
    }
}

pub(crate) fn no_solid(project: ProjectRef<'_>, element: Id) -> Error {
    Error::invalid(format!("{} has no solid", project.label(element)))
}

fn read(project: ProjectRef<'_>, reference: &Value) -> Result<Stref> {
    let malformed = r#"a reference is a stref:v1: string, or like {"of":"box","face":"cap.end"}"#;
    let mut reference = reference.clone();
    project.complete_roles(&mut reference);
    let reference = Stref::read(&reference).ok_or_else(|| Error::invalid(malformed))?;
    reference.with_elements(|element| {
        let id = Id::parse(element).map_or_else(|| project.find(element), Ok)?;
        *element = id.to_string();
        Ok(())
    })
}
