//! Finds the items that make up a product's body.

use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;

use super::{Mesh, placement, shells, straight_curve};
use crate::import::file::{Entity, TOO_DEEP};

/// A mapped item may hold others, and in a damaged file itself.
const DEEPEST: usize = 32;
/// What it costs to take in an item.
const STEPS_PER_ITEM: usize = 50;
/// A few mappings of each other can stand for any number of items, whatever the file's size.
const MOST_MAPPED_ITEMS: usize = 100_000;

const BODIES: [&str; 4] = ["Body", "Facetation", "Body-FallBack", "Surface"];
const DRAWINGS: [&str; 10] = [
    "Axis",
    "Box",
    "FootPrint",
    "Annotation",
    "Profile",
    "Clearance",
    "Lighting",
    "CoG",
    "Plan",
    "SurveyPoints",
];

/// A product's shape.
pub(crate) struct Body<'a> {
    pub world_from_object: DAffine3,
    pub items: Vec<Item<'a>>,
    /// Whether it only tells of a hole that its host's body has already.
    pub is_reference: bool,
}

/// A solid or surface, with all mappings followed.
#[derive(Clone)]
pub(crate) struct Item<'a> {
    pub entity: Entity<'a>,
    pub object_from_item: DAffine3,
    /// The mapped items that led to it, outermost first. Their styles are its own by default.
    pub mappings: Vec<u32>,
}

impl<'a> Body<'a> {
    /// The body of a product, which may be empty, or `None` if it is damaged.
    pub(crate) fn of(product: Entity<'a>) -> Option<Self> {
        let mut body = Self {
            world_from_object: placement::world_from_object(product)?,
            items: Vec::new(),
            is_reference: false,
        };
        let shapes = representations(product)?;
        let is = |name: &str, wanted: &str| name.eq_ignore_ascii_case(wanted);
        let is_drawing = |name: &str| DRAWINGS.iter().any(|it| is(name, it));
        let named = BODIES.iter().find_map(|wanted| {
            let (name, _) = shapes.iter().find(|(name, _)| is(name, wanted))?;
            Some(name)
        });
        let mut names = shapes.iter().map(|(name, _)| name);
        if let Some(chosen) = named.or_else(|| names.find(|it| !is_drawing(it))) {
            body.is_reference = is(chosen, "Reference");
            // The same name in another context is the same body at another level of detail.
            let mut alike = shapes.iter().filter(|(name, _)| name == chosen).peekable();
            let context = alike.peek()?.1.at(0).reference();
            for (_, shape) in alike.filter(|(_, it)| it.at(0).reference() == context) {
                body.gather(*shape, DAffine3::IDENTITY, &mut Vec::new())?;
            }
        }
        Some(body)
    }

    fn gather(&mut self, shape: Entity<'a>, frame: DAffine3, path: &mut Vec<u32>) -> Option<()> {
        for member in shape.at(3).list() {
            if !path.is_empty() && self.items.len() >= MOST_MAPPED_ITEMS {
                shape.file.give_up();
            }
            shape.file.spend(STEPS_PER_ITEM)?;
            let entity = member.entity()?;
            if *entity.class == IfcType::IfcMappedItem {
                if path.len() >= DEEPEST {
                    return shape.file.decline(entity, TOO_DEEP);
                }
                let [source, target] = entity.attributes();
                let [origin, mapped] = source.entity()?.attributes();
                let frame = frame * placement::operator(target)? * placement::axes(origin)?;
                path.push(entity.id);
                self.gather(mapped.entity()?, frame, path)?;
                path.pop();
            } else if !is_drawn(entity) {
                self.items.push(Item {
                    entity,
                    object_from_item: frame,
                    mappings: path.clone(),
                });
            }
        }
        Some(())
    }

    /// Where an item's coordinates lie in the model.
    pub(crate) fn world_from(&self, item: &Item<'_>) -> DAffine3 {
        self.world_from_object * item.object_from_item
    }

    /// Each item's surface in the model's coordinates, if all can be read.
    pub(crate) fn meshes(&self) -> Option<Vec<Mesh>> {
        let mut meshes = Vec::new();
        for item in &self.items {
            meshes.extend(shells(item.entity, self.world_from(item), &[])?.0);
        }
        Some(meshes)
    }
}

/// The direction of a product's axis in its own coordinates, if it has a straight one.
pub(crate) fn axis(product: Entity<'_>) -> Option<DVec3> {
    let mut shapes = representations(product)?.into_iter();
    let (_, shape) = shapes.find(|(name, _)| name.eq_ignore_ascii_case("Axis"))?;
    let points = straight_curve(shape.at(3).entities().next()?)?;
    (*points.last()? - *points.first()?).try_normalize()
}

/// Each with its identifier.
fn representations(product: Entity<'_>) -> Option<Vec<(String, Entity<'_>)>> {
    let definition = product.at(6);
    if definition.is_null() {
        return Some(Vec::new());
    }
    let shapes = definition.entity()?.at(2).list().map(|member| {
        let shape = member.entity()?;
        Some((shape.at(1).text().unwrap_or_default(), shape))
    });
    shapes.collect()
}

/// Whether an item is lines, text or a mere box, with no surface.
fn is_drawn(item: Entity<'_>) -> bool {
    let classes = [
        IfcType::IfcCurve,
        IfcType::IfcPoint,
        IfcType::IfcGeometricSet,
        IfcType::IfcBoundingBox,
        IfcType::IfcTextLiteral,
        IfcType::IfcAnnotationFillArea,
        IfcType::IfcLightSource,
        IfcType::IfcStyledItem,
    ];
    classes.into_iter().any(|class| item.is(class))
}
