//! Decides what each product becomes, going by nothing but itself and its openings.

use ifc_lite_core::IfcType;
use rayon::prelude::*;

use super::{
    IndexedFile,
    file::Entity,
    geometry::Body,
    materials::FileMaterial,
    native::{Member, Orientation, Slab, SpaceShape, Void, WallShape},
    properties::Properties,
    recall::Recalled,
};

pub(super) struct Product<'a> {
    pub entity: Entity<'a>,
    pub body: Body<'a>,
    pub form: ProductShape<'a>,
    /// Its openings, while they have yet to be cut from its mesh.
    pub voids: Vec<Void<'a>>,
    /// Whether one of its openings could not be read.
    pub lacks_void: bool,
    pub material: Option<FileMaterial>,
    pub properties: Properties,
}

pub(super) enum ProductShape<'a> {
    Wall(Box<WallShape<'a>>),
    Floor(Slab),
    Column(Member),
    Beam(Member),
    Room(SpaceShape),
    /// It keeps the file's own geometry.
    Mesh,
}

/// Why a product becomes no element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    /// It is a zone, a port or the like.
    NotBuilt,
    /// It is a space that the walls do not enclose.
    NoRoom,
    /// It is only its parts, or has no geometry at all.
    NoShape,
    Unreadable,
}

pub(super) type ProductOrOmission<'a> = Result<Product<'a>, (Entity<'a>, Omission)>;

/// Every product in the file's order, but for openings, grids, the places that have no shape, and
/// what is recalled. If any wall or space is read then all walls and columns are, as its neighbours.
pub(super) fn read_all<'a>(
    model: &IndexedFile<'a>,
    recalled: &Recalled<'_>,
) -> Vec<ProductOrOmission<'a>> {
    let products = model.file.all(IfcType::IfcProduct).into_par_iter();
    let is_read = |class| {
        model
            .file
            .all(class)
            .into_iter()
            .any(|it| recalled.get(it).is_none())
    };
    let (reads_walls, reads_spaces) = (is_read(IfcType::IfcWall), is_read(IfcType::IfcSpace));
    let is_neighbour = |it: Entity<'_>| {
        (reads_walls || reads_spaces) && it.is(IfcType::IfcWall)
            || reads_spaces && it.is(IfcType::IfcColumn)
    };
    let is_spared = |it: Entity<'_>| recalled.get(it).is_some() && !is_neighbour(it);
    let read = |entity: Entity<'a>| {
        let is = |classes: &[IfcType]| classes.iter().any(|it| entity.is(it.clone()));
        let read = || Product::read(entity, model).map_err(|why| (entity, why));
        if is(&[IfcType::IfcFeatureElementSubtraction, IfcType::IfcGrid]) || is_spared(entity) {
            None
        } else if is(&[IfcType::IfcSpace]) {
            Some(Product::read_space(entity, model).ok_or((entity, Omission::NoRoom)))
        } else if is(&NOT_BUILT) {
            Some(Err((entity, Omission::NotBuilt)))
        } else if is(&[
            IfcType::IfcSite,
            IfcType::IfcBuilding,
            IfcType::IfcBuildingStorey,
        ]) {
            Some(read()).filter(|it| !matches!(it, Err((_, Omission::NoShape))))
        } else {
            Some(read())
        }
    };
    products.filter_map(read).collect()
}

const NOT_BUILT: [IfcType; 6] = [
    IfcType::IfcSpatialZone,
    IfcType::IfcExternalSpatialStructureElement,
    IfcType::IfcVirtualElement,
    IfcType::IfcPort,
    IfcType::IfcStructuralItem,
    IfcType::IfcStructuralActivity,
];

impl<'a> Product<'a> {
    fn read_space(entity: Entity<'a>, model: &IndexedFile<'a>) -> Option<Self> {
        let body = Body::of(entity)?;
        Some(Self {
            entity,
            form: ProductShape::Room(SpaceShape::of(&body)?),
            body,
            voids: Vec::new(),
            lacks_void: false,
            material: None,
            properties: Properties::of(entity, &model.relations),
        })
    }

    fn read(entity: Entity<'a>, model: &IndexedFile<'a>) -> Result<Self, Omission> {
        let body = Body::of(entity).ok_or(Omission::Unreadable)?;
        let first = body.items.first().ok_or(Omission::NoShape)?;
        let openings = model.relations.openings(entity);
        let mut voids = Vec::from_iter(openings.iter().filter_map(|&it| Void::of(it)));
        let lacks_void = voids.len() < openings.len();
        let form = ProductShape::of(entity, &body, &voids).unwrap_or(ProductShape::Mesh);

        let associated = model.relations.material(entity);
        let mut material = model.styles.material(associated);
        let mut properties = Properties::of(entity, &model.relations);
        properties.add_layers(associated);
        if let ProductShape::Mesh = form {
            voids.retain(|it| !it.is_reference);
        } else {
            material = model.styles.of_whole(first, material.as_ref());
            voids.clear();
        }
        Ok(Self {
            entity,
            body,
            form,
            voids,
            lacks_void,
            material,
            properties,
        })
    }
}

impl<'a> ProductShape<'a> {
    /// The native kind of its class, if that can have its shape.
    fn of(entity: Entity<'_>, body: &Body<'_>, voids: &[Void<'a>]) -> Option<Self> {
        if entity.is(IfcType::IfcWall) {
            WallShape::of(entity, body, voids).map(|it| Self::Wall(it.into()))
        } else if entity.is(IfcType::IfcSlab) {
            Slab::of(body, voids).map(Self::Floor)
        } else if entity.is(IfcType::IfcColumn) {
            Member::of(body, voids, Orientation::Upright).map(Self::Column)
        } else if entity.is(IfcType::IfcBeam) {
            Member::of(body, voids, Orientation::Any).map(Self::Beam)
        } else {
            None
        }
    }
}
