//! The faces, edges and vertices of elements, and what references to them mean now.

use std::sync::Arc;

use corbel_kernel::{ElementMap, GeometryError, Provenance, Recipe, Selector, Solid, Topology};
use corbel_model::{Code, Error, Id, Relationship, Result, Stref, Value, ValueType};
use glam::{DAffine3, DVec3};

use super::ProjectRef;
use crate::Pick;

/// One reference that an element holds to a face or an edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeldReference {
    /// The parameter that it is in.
    pub param: &'static str,
    /// Its place there, which is 0 unless that is a list.
    pub index: usize,
    /// What it names.
    pub reference: Stref,
    /// If it is broken: what it meant, and what there is now.
    pub fault: Option<String>,
}

impl ProjectRef<'_> {
    /// An element's faces, edges and vertices under their lasting names, and the frame they are in.
    pub fn element_map(self, element: Id) -> Result<(ElementMap, DAffine3)> {
        let operand = self.operand(element, true)?;
        Ok((
            self.map(element, &operand.recipe)?,
            operand.world_from_local,
        ))
    }

    /// The same, kept for a while for whoever asks next.
    pub(super) fn shared_element_map(self, element: Id) -> Result<(Arc<ElementMap>, DAffine3)> {
        let operand = self.operand(element, true)?;
        let solid = self.solid_to_map(element, &operand.recipe)?;
        Ok((self.pipeline().maps.of(&solid), operand.world_from_local))
    }

    /// What an element did to the faces of the bodies that it consumes.
    pub fn provenance(self, element: Id) -> Result<Provenance> {
        let result = self.operand(element, false)?;
        let operands = self.consumed_recipes(element, result.world_from_local)?;
        let operands = operands.iter().map(|it| self.map(element, it));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        Ok(Provenance::new(
            &operands,
            &self.map(element, &result.recipe)?,
        ))
    }

    /// The face, edge or vertex nearest to a pick on an element, and its points in the model.
    pub fn reference_at(self, pick: Pick, topology: Topology) -> Result<(Stref, Vec<DVec3>)> {
        let missed = || Error::invalid(format!("pick a solid's {topology}"));
        let (map, frame) = self.element_map(pick.element.ok_or_else(missed)?)?;
        let nearest = map.nearest(topology, frame.inverse().transform_point3(pick.point));
        let nearest = nearest.ok_or_else(missed)?;
        let points = nearest
            .points()
            .iter()
            .map(|&it| frame.transform_point3(it));
        Ok((
            Stref::new(nearest.selector().faces()).ok_or_else(missed)?,
            points.collect(),
        ))
    }

    /// The references to faces and edges among an element's parameters.
    pub fn held_references(self, element: Id) -> Vec<HeldReference> {
        let record = self.record(element).ok();
        let schema = record.as_ref().and_then(|it| self.schemas().of(it).ok());
        let (mut held, mut of_body) = (Vec::new(), None);
        for (param, record) in (schema.iter().flat_map(|it| it.params())).zip(record.iter().cycle())
        {
            let value = record.params.get(param.name).unwrap_or(&Value::Null);
            let (item, values) = match (&param.value_type, value) {
                (ValueType::Union(item), Value::Array(values)) => (&**item, &values[..]),
                (item, value) => (item, std::slice::from_ref(value)),
            };
            let ValueType::Stref(topology, to) = item else {
                continue;
            };
            for (index, reference) in values.iter().filter_map(Stref::read).enumerate() {
                let fault = |map: &Result<(ElementMap, DAffine3)>| {
                    let selector = Selector::new(reference.faces());
                    match map {
                        Ok((map, _)) => map.resolve(&selector).found(&selector).err(),
                        Err(cause) => Some(cause.to_string()),
                    }
                };
                let fault = match self.target(element, &Relationship::CONSUMES) {
                    _ if *topology == "any" => {
                        self.locate(&reference).err().map(|it| it.to_string())
                    }
                    Some(body) if !to.relationship.reads_shape => {
                        fault(of_body.get_or_insert_with(|| self.element_map(body)))
                    }
                    _ => fault(&self.map_of_origin(&reference)),
                };
                let fault = fault.map(|it| self.with_marks(&it));
                held.push(HeldReference {
                    param: param.name,
                    index,
                    reference,
                    fault,
                });
            }
        }
        held
    }

    /// A text with each `<id>` of an element that has a mark changed to `<mark>`.
    #[doc(hidden)]
    pub fn with_marks(self, text: &str) -> String {
        let changed = Stref::change_elements(text, |element| {
            let identity = Id::parse(element).and_then(|id| self.get::<crate::Identity>(id));
            if let Some(mark) = identity.and_then(|it| it.mark.as_deref()) {
                *element = mark.to_owned();
            }
            Ok(())
        });
        changed.unwrap_or_default()
    }

    /// An error whose message names elements by mark wherever it has their ids, unless it is about
    /// a mark that cannot tell them apart.
    pub(crate) fn naming_marks(self, error: &Error) -> Error {
        let is_part = |letter: char| letter.is_ascii_hexdigit() || letter == '-';
        let mark = |word: &str| {
            let mark = self
                .get::<crate::Identity>(Id::parse(word)?)?
                .mark
                .as_deref()?;
            (error.code() != Code::DUPLICATE_MARK).then(|| mark.escape_debug().to_string())
        };
        let pieces = error.message().split_inclusive(|letter| !is_part(letter));
        let named = pieces.map(|piece| {
            let word = piece.trim_end_matches(|letter| !is_part(letter));
            mark(word).map_or_else(|| piece.to_owned(), |mark| mark + &piece[word.len()..])
        });
        Error::new(error.code(), String::from_iter(named))
    }

    /// The map of the solid that a reference's origin made, before anything was cut from it.
    pub(crate) fn map_of_origin(self, reference: &Stref) -> Result<(ElementMap, DAffine3)> {
        let Some(origin) = reference.origin().filter(|&id| self.contains(id)) else {
            let faces = Selector::new(reference.faces());
            let message = format!("{faces} is not found, as the element that made it is gone");
            return Err(Error::new(Code::INVALID_REFERENCE, message));
        };
        let operand = self.operand(origin, false)?;
        let map = self.map(origin, &operand.recipe).map_err(|_| {
            let message = format!("it needs <{origin}>, which cannot be built; mend that first");
            Error::new(Code::GEOMETRY_FAILED, message)
        })?;
        Ok((map, operand.world_from_local))
    }

    /// Builds a feature, so that a command which makes an impossible one can be refused.
    pub(crate) fn prove(self, id: Id) -> Result<()> {
        let description = self.description(id)?;
        if description.shape.root().is_none() {
            return Ok(());
        }
        let mut is_empty = true;
        for part in &description.shape.parts {
            let solid = self.build_now(id, &part.recipe);
            is_empty &= solid.map_err(|it| failure(id, &it))?.is_empty();
        }
        if is_empty {
            let message = "it would leave nothing; move or resize what it is made of";
            return Err(Error::new(Code::GEOMETRY_FAILED, message));
        }
        Ok(())
    }

    fn map(self, id: Id, recipe: &Recipe) -> Result<ElementMap> {
        Ok(ElementMap::new(self.solid_to_map(id, recipe)?.mesh()))
    }

    fn solid_to_map(self, id: Id, recipe: &Recipe) -> Result<Arc<Solid>> {
        self.build_now(id, recipe).map_err(|it| failure(id, &it))
    }
}

/// Why an element has no solid. The kernel starts a feature's own faults with its label.
pub(crate) fn failure(id: Id, cause: &GeometryError) -> Error {
    let (text, own) = (cause.to_string(), format!("<{id}>"));
    let (code, message) = match (text.split_once(": "), cause) {
        (Some((label, why)), GeometryError::Unresolved { .. }) if label == own => {
            (Code::INVALID_REFERENCE, why.to_owned())
        }
        (Some((label, why)), _) if label == own => (Code::GEOMETRY_FAILED, why.to_owned()),
        (Some((label, _)), _) if label.starts_with('<') => (
            Code::GEOMETRY_FAILED,
            format!("it needs {label}, which cannot be built; mend that first"),
        ),
        (_, GeometryError::TooCrowded) => (Code::LIMIT_EXCEEDED, text),
        _ => (Code::GEOMETRY_FAILED, text),
    };
    Error::new(code, message)
}
