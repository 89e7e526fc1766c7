//! How much there is of each material.

use std::collections::BTreeMap;

use corbel_model::{Id, Value};
use corbel_scene::{Body, ProjectRef};

use super::{
    Column, Measure, Row, Source,
    cells::{rounded, title},
};
use crate::subject::name;

/// One use of a material: in one part or layer of the elements of one type.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Use<'w> {
    material: Option<Id>,
    kind: Option<&'w str>,
    its_type: Option<Id>,
    slot: &'static str,
    /// Its index, if the type is made of layers.
    layer: Option<usize>,
}

pub(super) fn columns() -> Vec<Column> {
    let column = |(name, measure)| Column::new(Source::Kind, name, measure);
    let columns = [
        ("material", Measure::Text),
        ("used_in", Measure::Text),
        ("type", Measure::Text),
        ("part", Measure::Text),
        ("count", Measure::Count),
        ("thickness", Measure::Length),
        ("area", Measure::Area),
        ("volume", Measure::Volume),
    ];
    columns.map(column).into()
}

/// A row for each use. What has no material is listed too, so that the total is the building's.
pub(super) fn rows(project: ProjectRef<'_>, elements: &[Id]) -> Vec<Row> {
    let mut uses = BTreeMap::<Use<'_>, (Vec<Id>, f64)>::new();
    let mut layers = BTreeMap::new();
    for &id in elements {
        let (original, its_type) = (project.stands_for(id), project.type_of(id));
        // A feature such as a fillet makes one solid of all layers.
        let has_layers = project.parts(id).count() == project.parts(original).count();
        let known = layers
            .entry(its_type)
            .or_insert_with(|| thicknesses(project, its_type));
        let pieces = project
            .get::<Body>(id)
            .into_iter()
            .flat_map(|it| &it.pieces);
        for piece in pieces {
            let key = Use {
                material: piece.material,
                kind: project.kind(original),
                its_type,
                slot: piece.slot,
                layer: Some(piece.part as usize).filter(|&it| has_layers && it < known.len()),
            };
            let (elements, volume) = uses.entry(key).or_default();
            if elements.last() != Some(&id) {
                elements.push(id);
            }
            *volume += piece.solid.volume();
        }
    }
    let row = |(key, (elements, volume)): (Use<'_>, (Vec<Id>, f64))| Row {
        cells: key.cells(project, &layers[&key.its_type], elements.len(), volume),
        elements,
    };
    uses.into_iter().map(row).collect()
}

/// Those of a type's layers, as it tells them to IFC.
fn thicknesses(project: ProjectRef<'_>, its_type: Option<Id>) -> Vec<f64> {
    let layers = its_type
        .and_then(|it| project.ifc(it))
        .into_iter()
        .flat_map(|it| it.layers);
    layers.map(|(thickness, _)| thickness).collect()
}

impl Use<'_> {
    /// A layer's area is that of its middle, net of openings.
    fn cells(
        &self,
        project: ProjectRef<'_>,
        layers: &[f64],
        count: usize,
        volume: f64,
    ) -> Vec<Value> {
        let named = |id: Option<Id>| Value::from(id.and_then(|id| name(project, id)));
        let thickness = self.layer.map(|index| layers[index]);
        let part = match self.layer.filter(|_| layers.len() > 1) {
            Some(index) => format!("Layer {}", index + 1),
            None => title(self.slot),
        };
        vec![
            named(self.material),
            self.kind.map(title).into(),
            named(self.its_type),
            part.into(),
            count.into(),
            thickness.into(),
            thickness.map(|it| rounded(volume / it)).into(),
            rounded(volume).into(),
        ]
    }
}
