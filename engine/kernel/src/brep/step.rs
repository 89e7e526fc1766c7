//! OpenCascade's side of [`step`](crate::step).

use corbel_occt::{Product, Shape};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::builder::{Modelled, ShapeBuilder};
use super::solid_of;
use crate::step::{Incoming, Outgoing};
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE};
use crate::{Geometry, GeometryError, Recipe, Solid};

pub(crate) fn write(things: &[Outgoing<'_>]) -> Result<Vec<u8>, GeometryError> {
    let products = things.iter().map(|(name, frame, solids)| {
        let shapes = solids.iter().map(|(recipe, solid)| exact(recipe, solid));
        let shape = Shape::compound(shapes.collect::<Result<Vec<_>, _>>()?)?;
        Ok((*name, shape.transformed(&frame.to_cols_array())?))
    });
    let products = products.collect::<Result<_, GeometryError>>()?;
    Ok(corbel_occt::write_step(products)?.into_bytes())
}

/// What OpenCascade cannot model is written as it was meshed.
fn exact(recipe: &Recipe, solid: &Solid) -> Modelled {
    let builder = &mut ShapeBuilder::default();
    let modelled = solid.is_closed().then(|| builder.model(recipe));
    match modelled {
        Some(Ok(shape)) if !shape.tags()?.is_empty() => Ok(shape),
        _ => (builder.polyhedron(solid.mesh(), solid.is_closed()))
            .or_else(|_| builder.polyhedron(solid.mesh(), false)),
    }
}

pub(crate) fn read(text: &[u8]) -> Result<Vec<Incoming>, GeometryError> {
    let products = corbel_occt::read_step(text).map_err(GeometryError::impossible)?;
    let (mut things, mut known) = (Vec::new(), FxHashMap::<&[u8], Geometry>::default());
    for product in &products {
        if !known.contains_key(&product.shape[..]) {
            let unusable =
                |cause| GeometryError::impossible(format!("{:?}: {cause}", product.name));
            known.insert(&product.shape, geometry(product).map_err(unusable)?);
        }
        let frame = DAffine3::from_cols_array(&product.placement);
        let geometry = known[&product.shape[..]].clone();
        things.push((product.name.clone(), frame, geometry));
    }
    Ok(things)
}

fn geometry(product: &Product) -> Result<Geometry, GeometryError> {
    let mut builder = ShapeBuilder::default();
    let shape = builder.brep(&product.shape, 0)?;
    let survey = shape.survey(DEFLECTION, DEFLECTION_ANGLE)?;
    match solid_of(0, survey, &builder) {
        Ok(solid) if product.is_solid => Geometry::from_brep(&product.shape, solid.mesh()),
        // What is no sound solid can still be seen.
        _ => {
            let survey = shape.meshed(DEFLECTION, DEFLECTION_ANGLE)?;
            let (mut points, mut triangles) = (Vec::new(), Vec::new());
            for patch in &survey.patches {
                let first = points.len() as u32;
                points.extend(patch.nodes.iter().map(|node| DVec3::from(node.position)));
                triangles.extend(
                    patch
                        .triangles
                        .iter()
                        .map(|it| it.nodes.map(|node| first + node)),
                );
            }
            Geometry::from_triangles(&points, &triangles)
        }
    }
}
