//! Exact solids to and from STEP files.

use std::time::Duration;

use corbel_occt::{Product, Shape};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::builder::{Modelled, ShapeBuilder};
use super::{apart, solid_of};
use crate::bytes::Bytes;
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE};
use crate::{Geometry, GeometryError, Recipe, Solid};

const LIMIT: Duration = Duration::from_secs(1800);

/// A named thing to write: its frame, and each of its solids with the recipe that it was built from.
pub type Outgoing<'a> = (&'a str, DAffine3, Vec<(Recipe, &'a Solid)>);

/// A named thing that was read: its frame, and its geometry.
pub type Incoming = (String, DAffine3, Geometry);

/// The text of a STEP file with one product for each thing. Open meshes become faces.
pub fn write(things: &[Outgoing<'_>]) -> Result<Vec<u8>, GeometryError> {
    apart(LIMIT, || {
        let products = things.iter().map(|(name, frame, solids)| {
            let shapes = solids.iter().map(|(recipe, solid)| exact(recipe, solid));
            let shape = Shape::compound(shapes.collect::<Result<Vec<_>, _>>()?)?;
            Ok((*name, shape.transformed(&frame.to_cols_array())?))
        });
        let products = products.collect::<Result<_, GeometryError>>()?;
        Ok(corbel_occt::write_step(products)?.into_bytes())
    })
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

/// Every occurrence of every part in the text of a STEP file, in metres. Solids stay exact, and
/// loose faces are meshed.
pub fn read(text: &[u8]) -> Result<Vec<Incoming>, GeometryError> {
    let bytes = apart(LIMIT, || {
        let (mut out, mut known) = (Vec::new(), FxHashMap::<&[u8], String>::default());
        let products = corbel_occt::read_step(text).map_err(GeometryError::impossible)?;
        for product in &products {
            if !known.contains_key(&product.shape[..]) {
                let unusable =
                    |cause| GeometryError::impossible(format!("{:?}: {cause}", product.name));
                known.insert(
                    &product.shape,
                    geometry(product).map_err(unusable)?.to_text(),
                );
            }
            product.name.write(&mut out);
            product.placement.write(&mut out);
            known[&product.shape[..]].write(&mut out);
        }
        Ok(out)
    })?;
    let (input, mut things) = (&mut &bytes[..], Vec::new());
    while !input.is_empty() {
        let mut thing = || {
            let (name, frame) = (
                String::read(input)?,
                DAffine3::from_cols_array(&Bytes::read(input)?),
            );
            Some((name, frame, Geometry::from_text(&String::read(input)?)?))
        };
        things.push(thing().ok_or(GeometryError::OutOfRange)?);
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
