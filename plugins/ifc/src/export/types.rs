//! Element types. They are written last, when it is known what their instances share.
//!
//! IFC wants some things said of a type that Corbel lets each instance say, such as a door's hand.
//! A type whose instances differ in those is written several times, once for each [`Variant`].

use std::mem;

use corbel_model::Id;
use corbel_scene::Ifc;

use super::{
    Exporter,
    class::{Class, Row},
    item::{Item, source},
    materials::Makeup,
    quantities::Measures,
    writer::{Arg, Ref, args},
};
use crate::{
    door_operation,
    round_trip::{self, digest::Seal, name_of},
};

pub(super) struct Type {
    pub item: Item,
    pub name: String,
    pub makeup: Option<Makeup>,
    /// The first has the type's own GlobalId.
    pub variants: Vec<Variant>,
}

/// A type as those of its instances need it that agree in their attributes.
pub(super) struct Variant {
    pub global_id: String,
    attributes: Vec<(&'static str, Arg)>,
    instances: Vec<Ref>,
    /// The shape that all its instances so far have been given.
    map: Option<Ref>,
}

impl Type {
    /// Takes from an instance the attributes that only its type may have, and gives the number of
    /// the variant that has them.
    pub(super) fn variant_for(&mut self, instance: &mut Row) -> usize {
        let mut attributes = Vec::new();
        if let Some(usual) = self.item.row.stated("PredefinedType")
            && let Some(own) = instance.take("PredefinedType").filter(|it| it != usual)
        {
            let is_user_defined = own == Arg::word("USERDEFINED");
            let name = instance.stated("ObjectType").filter(|_| is_user_defined);
            attributes.push(("PredefinedType", own));
            attributes.extend(name.map(|it| ("ElementType", it.clone())));
        }
        let operation = instance.take(door_operation::ATTRIBUTE);
        attributes.extend(operation.map(|it| (door_operation::ATTRIBUTE, it)));
        let known = (self.variants.iter()).position(|it| it.attributes == attributes);
        known.unwrap_or_else(|| self.add_variant(attributes))
    }

    fn add_variant(&mut self, attributes: Vec<(&'static str, Arg)>) -> usize {
        let words = String::from_iter(attributes.iter().map(|(_, it)| it.to_string()));
        let global_id = match self.variants.is_empty() {
            true => self.item.global_id.clone(),
            false => super::derived_id(&[&self.item.global_id, "variant", &words]),
        };
        self.variants.push(Variant {
            global_id,
            attributes,
            instances: Vec::new(),
            map: None,
        });
        self.variants.len() - 1
    }
}

impl Variant {
    /// Adds an instance, with the map of its shape if it shares that.
    pub(super) fn add(&mut self, instance: Ref, map: Option<Ref>) {
        self.map = map.filter(|_| self.instances.is_empty() || self.map == map);
        self.instances.push(instance);
    }
}

impl Exporter<'_, '_> {
    pub(super) fn prepare_type(&mut self, id: Id, ifc: Ifc) {
        let Ok(record) = self.project.record(id) else {
            return;
        };
        let mut wishes = source(&record, "class").into_iter().chain(ifc.class);
        let class = wishes.find_map(Class::of_type);
        let class = class.unwrap_or(Class("IfcBuildingElementProxyType"));
        let name = name_of(&record);
        let makeup = self.makeup(id, &name, &ifc);
        let mut item = Item::new(id, record, ifc, class);
        self.identify(&mut item);
        self.types.insert(
            id,
            Type {
                item,
                name,
                makeup,
                variants: Vec::new(),
            },
        );
    }

    pub(super) fn write_types(&mut self) {
        for it in mem::take(&mut self.types).into_values() {
            self.write_type(it);
        }
    }

    fn write_type(&mut self, mut model: Type) {
        if model.variants.is_empty() {
            model.add_variant(Vec::new());
        }
        let (mut item, material) = (model.item, model.makeup.map(Makeup::entity));
        let mut shared = self.property_sets(&item, None);
        shared.extend(self.quantity_sets(&item, Measures::default()));
        let (usual, seal) = (item.row.args.clone(), Seal::default().made_of(material));
        for variant in model.variants {
            item.row.args.clone_from(&usual);
            item.row.set("GlobalId", &*variant.global_id);
            (item.row).set("RepresentationMaps", variant.map.map(|it| [it]));
            for (name, value) in variant.attributes {
                item.row.set(name, value);
            }
            let own = if variant.global_id == item.global_id {
                self.sealed(&item, seal, Vec::new(), None)
            } else {
                let text = round_trip::variant_text(item.id);
                self.sealed_text(&variant.global_id, &item.row, seal, text, None)
            };
            (item.row).set("HasPropertySets", [&shared[..], &[own]].concat());
            let entity = self.file.add(item.row.class.0, &item.row.args);
            let key = [&*variant.global_id];
            if let Some(material) = material {
                self.relate("IfcRelAssociatesMaterial", &key, args![[entity], material]);
            }
            if !variant.instances.is_empty() {
                let ends = args![variant.instances, entity];
                self.relate("IfcRelDefinesByType", &key, ends);
            }
            self.declared.push(entity);
        }
    }
}
