//! Element types. They are written last, when it is known what their instances share.

use std::mem;

use corbel_model::Id;
use corbel_scene::Ifc;

use super::{
    Exporter,
    class::Class,
    item::{Item, source},
    materials::Makeup,
    sets::Volumes,
    writer::{Ref, args},
};
use crate::round_trip::{digest::Seal, name_of};

pub(super) struct Type {
    pub item: Item,
    pub name: String,
    pub makeup: Option<Makeup>,
    pub instances: Vec<Ref>,
    /// The shape that all its instances so far have been given.
    pub map: Option<Ref>,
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
        let (instances, map) = (Vec::new(), None);
        self.types.insert(
            id,
            Type {
                item,
                name,
                makeup,
                instances,
                map,
            },
        );
    }

    pub(super) fn write_types(&mut self) {
        for Type {
            mut item,
            makeup,
            instances,
            map,
            ..
        } in mem::take(&mut self.types).into_values()
        {
            let material = makeup.map(Makeup::entity);
            item.row.set("RepresentationMaps", map.map(|it| [it]));
            let mut sets = self.property_sets(&item, None);
            sets.extend(self.quantity_sets(&item, Volumes::default()));
            sets.push(self.sealed(&item, Seal::default().made_of(material), Vec::new(), None));
            item.row.set("HasPropertySets", sets);
            let entity = self.file.add(item.row.class.0, &item.row.args);
            let key = [&*item.global_id];
            if let Some(material) = material {
                self.relate("IfcRelAssociatesMaterial", &key, args![[entity], material]);
            }
            if !instances.is_empty() {
                self.relate("IfcRelDefinesByType", &key, args![instances, entity]);
            }
            self.declared.push(entity);
        }
    }
}
