//! What every element has in IFC, whether it is a product, a type or a place.

use std::mem;

use corbel_model::{Id, Record, Schema, Value};
use corbel_scene::{Ifc, ProjectRef};

use super::{
    Exporter,
    class::{Class, Row},
    sets::members,
    writer::{Arg, Ref},
};
use crate::{
    door_operation, guid,
    round_trip::{self, ATTRIBUTES, Native, digest::Seal},
    standard_sets::QUANTITIES,
};

/// An element on its way into the file.
pub(super) struct Item {
    pub id: Id,
    pub global_id: String,
    pub record: Record,
    /// For a feature, the record of the element that it stands for, under its own name and properties.
    pub borrowed: Option<Record>,
    pub ifc: Ifc,
    pub row: Row,
}

impl Item {
    /// An element with a shape. It keeps the class that it was imported with.
    pub(super) fn product(project: ProjectRef<'_>, id: Id) -> Option<Self> {
        let (mut record, ifc) = (
            project.record(id).ok()?,
            project.ifc(id).unwrap_or_default(),
        );
        let original = Some(project.stands_for(id)).filter(|&it| it != id);
        let original = original.and_then(|it| project.record(it).ok());
        let own = original.map(|it| {
            let borrowed = overlaid(it, &record, &ifc);
            mem::replace(&mut record, borrowed)
        });
        let source = source(&record, "class").map(str::to_owned);
        let mut wishes = source.as_deref().into_iter().chain(ifc.class);
        let class = wishes.find_map(Class::of_product);
        let mut item = Self::new(id, record, ifc, class.unwrap_or(Class::PROXY));
        if class.is_none() {
            item.row
                .specify(source.as_ref().unwrap_or(&item.record.kind));
        }
        let custom = item.record.params.get(Schema::PROPERTIES);
        let operation = custom.and_then(|it| it[ATTRIBUTES][door_operation::ATTRIBUTE].as_str());
        if let Some(word) = operation.and_then(|it| door_operation::reconciled(project, id, it)) {
            item.row.set_value(door_operation::ATTRIBUTE, &word.into());
        }
        item.borrowed = own.map(|own| mem::replace(&mut item.record, own));
        Some(item)
    }

    pub(super) fn new(id: Id, record: Record, ifc: Ifc, class: Class) -> Self {
        let mut row = Row::new(class);
        for (name, value) in round_trip::labels(&record) {
            row.set(name, value);
        }
        let custom = record
            .params
            .get(Schema::PROPERTIES)
            .map_or(&Value::Null, |it| &it[ATTRIBUTES]);
        row.set_value("ObjectType", &custom["ObjectType"]);
        row.set_value("ElementType", &custom["ObjectType"]);
        let predefined = Some(&custom["PredefinedType"]).filter(|it| it.is_string());
        let own = ifc
            .attributes
            .iter()
            .filter(|it| predefined.is_none() || it.0 != "PredefinedType");
        let own = own.map(|(name, value)| (*name, value));
        for (name, value) in own.chain(predefined.map(|it| ("PredefinedType", it))) {
            row.set_value(name, value);
        }
        Self {
            id,
            global_id: guid::compress(id),
            record,
            borrowed: None,
            ifc,
            row,
        }
    }

    /// Its custom properties, with those that it has borrowed.
    pub(super) fn properties(&self) -> Option<&Value> {
        (self.borrowed.as_ref().unwrap_or(&self.record).params).get(Schema::PROPERTIES)
    }

    /// Whether it is written as what its kind says it is, so that the kind's sets are its own.
    pub(super) fn keeps_its_class(&self) -> bool {
        self.ifc.class == Some(self.row.class.0)
    }
}

/// An element's record, under the name and properties of a feature that stands for it.
fn overlaid(mut original: Record, feature: &Record, ifc: &Ifc) -> Record {
    let mut groups = (original.params.remove(Schema::PROPERTIES)).unwrap_or_default();
    if let Some(groups) = groups.as_object_mut().filter(|_| ifc.quantities.is_empty()) {
        // The quantities that a shape was imported with are not true of what is made of it.
        groups.retain(|group, _| !group.starts_with(QUANTITIES));
    }
    for (group, name, value) in members(feature.params.get(Schema::PROPERTIES)) {
        groups[group][name] = value.clone();
    }
    original.set(Schema::PROPERTIES, groups);
    if let Some(name) = feature.params.get(Schema::NAME) {
        original.set(Schema::NAME, name.clone());
    }
    original
}

pub(super) fn source<'a>(record: &'a Record, field: &str) -> Option<&'a str> {
    record.params.get(Schema::SOURCE)?[field].as_str()
}

impl Exporter<'_, '_> {
    /// Gives an element the GlobalId that it was imported with, unless another has a better claim.
    pub(super) fn identify(&mut self, item: &mut Item) {
        if let Some(wish) = source(&item.record, "global_id")
            && let Some(id) = guid::expand(wish)
            && !self.project.contains(id)
            && self.borrowed_ids.insert(id)
        {
            item.global_id = wish.into();
        }
        item.row.set("GlobalId", &*item.global_id);
    }

    /// The set that brings an element back, for as long as its row and all in `seal` are unchanged.
    pub(super) fn sealed(
        &mut self,
        item: &Item,
        seal: Seal,
        needs: Vec<Id>,
        more: Option<String>,
    ) -> Ref {
        let mut native = Native::of_object(self.project, item.id, &item.record, needs);
        native.labels = (item.borrowed.as_ref()).map(|it| round_trip::labels(it).map(|it| it.1));
        self.written.insert(item.id);
        self.sealed_text(&item.global_id, &item.row, seal, native.text(), more)
    }

    /// The set that holds a text, and a seal of that and of an object.
    pub(super) fn sealed_text(
        &mut self,
        global_id: &str,
        row: &Row,
        seal: Seal,
        text: String,
        more: Option<String>,
    ) -> Ref {
        let seal = seal.close(global_id, row.class.0, &row.args, &text);
        let texts = [(round_trip::ELEMENT, text), (round_trip::SEAL, seal)];
        let texts = texts
            .into_iter()
            .chain(more.map(|it| (round_trip::OTHERS, it)));
        self.native_set(global_id, &Vec::from_iter(texts))
    }

    /// Writes a relationship, whose GlobalId follows from `key`.
    pub(super) fn relate<const N: usize>(&mut self, class: &str, key: &[&str], ends: [Arg; N]) {
        let global_id = super::derived_id(&[&[class], key].concat());
        let head = [global_id.into(), Arg::Null, Arg::Null, Arg::Null];
        self.file
            .add(class, &Vec::from_iter(head.into_iter().chain(ends)));
    }
}
