//! The meshes of what keeps the file's own geometry. Products that look alike share one.

use corbel_elements::ImportedShape;
use corbel_kernel::{Aabb, Geometry};
use corbel_model::{Entry, Id, Value};
use corbel_scene::Contract;
use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::{
    IndexedFile,
    entries::entry,
    geometry::{self, Cutter, Mesh},
    ids::derived_id,
    materials::FileMaterial,
    product::Product,
    rounding::{to_micrometre, without_noise},
};

/// A body with more shells than this has one part for each material, to keep it cheap to draw.
const MOST_PARTS: usize = 8;

pub(super) struct SharedShape {
    pub id: Id,
    /// The shape and its materials.
    pub entries: Vec<Entry>,
    /// Whether an item of it could not be read, or an opening not be cut.
    pub is_incomplete: bool,
    /// Its width, depth and height.
    pub size: DVec3,
    /// Where the middle of its base is, in the coordinates that it was read in.
    origin: DVec3,
}

/// The shapes, and for each product that has one, which and where.
pub(super) struct SharedShapes {
    pub all: Vec<Option<SharedShape>>,
    uses: FxHashMap<u32, (usize, DAffine3)>,
}

/// What a shape is made from: for each item its number, place and material; and what has openings.
type Key = (Vec<(u32, [i64; 12], Option<Id>)>, Option<u32>);

impl SharedShapes {
    pub(super) fn of(model: &IndexedFile<'_>, products: &[Product<'_>]) -> Self {
        let sources: Vec<_> = products
            .par_iter()
            .map(|it| ShapeSource::of(it, model))
            .collect();
        let (mut numbers, mut distinct) = (FxHashMap::default(), Vec::new());
        let mut uses = FxHashMap::default();
        for source in &sources {
            let number = *numbers.entry(&source.key).or_insert_with(|| {
                distinct.push(source);
                distinct.len() - 1
            });
            uses.insert(source.product.entity.id, (number, source.world_from_shape));
        }
        let all = distinct
            .into_par_iter()
            .with_max_len(1)
            .map(ShapeSource::build);
        Self {
            all: all.collect(),
            uses,
        }
    }

    /// A product's shape and where that lies in the model, unless nothing of it could be read.
    pub(super) fn get(&self, product: &Product<'_>) -> Option<(&SharedShape, DAffine3)> {
        let &(number, frame) = self.uses.get(&product.entity.id)?;
        let shape = self.all[number].as_ref()?;
        let frame = frame * DAffine3::from_translation(shape.origin);
        let is_in_range =
            frame.translation.abs().max_element() < corbel_kernel::tolerance::RANGE / 2.0;
        is_in_range.then_some((shape, frame))
    }
}

/// The parameters that put a shape in a frame.
pub(super) fn placement(shape: &SharedShape, frame: DAffine3) -> Value {
    let axis = |axis: DVec3, default: DVec3| {
        Some(axis.map(|it| (it * 1e12).round() / 1e12 + 0.0)).filter(|&it| it != default)
    };
    json!({
        "shape": shape.id,
        "at": frame.translation.map(without_noise),
        "x_axis": axis(frame.matrix3.x_axis, DVec3::X),
        "z_axis": axis(frame.matrix3.z_axis, DVec3::Z),
    })
}

struct ShapeSource<'p, 'a> {
    product: &'p Product<'a>,
    world_from_shape: DAffine3,
    /// For each item.
    materials: Vec<Option<FileMaterial>>,
    key: Key,
}

impl<'p, 'a> ShapeSource<'p, 'a> {
    fn of(product: &'p Product<'a>, model: &IndexedFile<'_>) -> Self {
        let body = &product.body;
        let first = body.items.first().map(|it| body.world_from(it));
        // A door opens toward the y axis of its own placement, however its items are turned.
        let first = first.filter(|_| !product.entity.is(IfcType::IfcDoor));
        let mut frames = first.into_iter().chain([body.world_from_object]);
        let world_from_shape = frames
            .find(|&it| geometry::is_rigid(it))
            .unwrap_or_default();
        let material = |item| model.styles.of_item(item, product.material.as_ref());
        let materials = Vec::from_iter(body.items.iter().map(material));
        let items = body.items.iter().zip(&materials).map(|(item, material)| {
            let frame = (world_from_shape.inverse() * body.world_from(item)).to_cols_array();
            let steps = frame.map(|it| (it * 1e7).round() as i64);
            (
                item.entity.id,
                steps,
                material.as_ref().map(FileMaterial::id),
            )
        });
        Self {
            key: (
                items.collect(),
                (!product.voids.is_empty()).then_some(product.entity.id),
            ),
            product,
            world_from_shape,
            materials,
        }
    }

    fn build(&self) -> Option<SharedShape> {
        let (body, shape_from_world) = (&self.product.body, self.world_from_shape.inverse());
        let cutters = self.product.voids.iter().flat_map(|it| &it.meshes);
        let cutters =
            Vec::from_iter(cutters.map(|it| Cutter::Mesh(it.clone().placed(shape_from_world))));
        let (mut is_incomplete, mut shells) = (false, Vec::new());
        for (item, material) in body.items.iter().zip(&self.materials) {
            let frame = shape_from_world * body.world_from(item);
            let (meshes, is_whole) =
                geometry::shells(item.entity, frame, &cutters).unwrap_or_default();
            is_incomplete |= !is_whole;
            shells.extend(meshes.into_iter().map(|it| (it, material)));
        }
        let parts = if shells.len() > MOST_PARTS {
            gathered(shells)
        } else {
            shells
        };
        let bounds = parts
            .iter()
            .filter_map(|it| it.0.bounds())
            .reduce(Aabb::union)?;
        let origin = bounds.center().with_z(bounds.min.z).map(to_micrometre);

        let (mut entries, mut values, mut content) = (Vec::new(), Vec::new(), Vec::new());
        for (mesh, material) in parts {
            let mesh = mesh.placed(DAffine3::from_translation(-origin));
            match Geometry::from_triangles(&mesh.points, &mesh.triangles) {
                Ok(geometry) if geometry.is_empty() => {}
                Ok(geometry) => {
                    let id = material.as_ref().map(FileMaterial::id);
                    entries.extend(material.as_ref().map(FileMaterial::entry));
                    values.push(json!({"geometry": geometry.to_text(), "material": id}));
                    content.push((geometry.key(), id));
                }
                Err(_) => is_incomplete = true,
            }
        }
        (!values.is_empty()).then_some(())?;
        let id = derived_id(format_args!("shape {content:?}"));
        let mut params = json!({"name": self.product.entity.name()});
        params["parts"] = values.into();
        entries.push(entry(id, ImportedShape::KIND, params));
        Some(SharedShape {
            id,
            entries,
            is_incomplete,
            size: bounds.size(),
            origin,
        })
    }
}

/// One mesh for the solids of each material, and one for its open surfaces.
fn gathered(shells: Vec<(Mesh, &Option<FileMaterial>)>) -> Vec<(Mesh, &Option<FileMaterial>)> {
    let (mut parts, mut places) = (Vec::new(), FxHashMap::default());
    for (mesh, material) in shells {
        let is_closed = mesh.is_closed();
        let mesh = if is_closed {
            mesh.facing_outward()
        } else {
            mesh
        };
        let key = (material.as_ref().map(FileMaterial::id), is_closed);
        let place = *places.entry(key).or_insert_with(|| {
            parts.push((Mesh::default(), material));
            parts.len() - 1
        });
        parts[place].0.append(&mesh);
    }
    parts
}
