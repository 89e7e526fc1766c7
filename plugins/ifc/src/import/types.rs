//! The types of native elements. IFC lets the instances of a type differ in ways that Corbel does
//! not, so one type in the file may become several.

use corbel_model::{Entry, Id, Value};
use rustc_hash::FxHashMap;
use serde_json::json;

use super::{
    IndexedFile,
    entries::{Entries, entry, with_fields},
    file::Entity,
    ids::{Ids, derived_id},
    properties::Properties,
    recall::Recalled,
};

#[derive(Default)]
pub(super) struct Types {
    /// By kind, family and parameters: the id, and the height that its first instance had.
    known: FxHashMap<String, (Id, Option<f64>)>,
    /// How many types have been made of each in the file, or of each name.
    variants: FxHashMap<String, usize>,
}

/// What an element needs of its type.
pub(super) struct WantedType {
    pub kind: &'static str,
    pub params: Value,
    /// A height that the type must have but that its instances can override.
    pub height: Option<f64>,
    /// A name for it, in case the file has none.
    pub description: String,
}

impl WantedType {
    /// Whether a type gives the same shape.
    fn is_met_by(&self, other: &Entry) -> bool {
        let mut params = self.params.as_object().into_iter().flatten();
        let agrees = |(name, value): (&String, &Value)| {
            name == "materials" || other.params.get(name).unwrap_or(&Value::Null) == value
        };
        other.kind == self.kind && params.all(agrees)
    }
}

impl Types {
    /// The id of an element's type, which is made if it is new, and the type's height.
    pub(super) fn of(
        &mut self,
        element: Entity<'_>,
        wanted: WantedType,
        (model, recalled): (&IndexedFile<'_>, &Recalled<'_>),
        (ids, entries): (&mut Ids, &mut Entries),
    ) -> (Id, Option<f64>) {
        let declared = model.relations.type_of(element);
        let own = declared.and_then(|it| recalled.get(it));
        if let Some(Entry {
            id: Some(id),
            params,
            ..
        }) = own.filter(|it| wanted.is_met_by(it))
        {
            return (*id, params.get("height").and_then(Value::as_f64));
        }
        let named = declared
            .and_then(Entity::name)
            .or_else(|| element.at(4).label());
        let name = named.unwrap_or(wanted.description);
        let family = declared.map_or_else(|| name.clone(), Entity::global_id);
        let key = format!("{} {family} {}", wanted.kind, wanted.params);
        *self.known.entry(key).or_insert_with_key(|key| {
            let count = self.variants.entry(family).or_insert(own.iter().count());
            *count += 1;
            let properties = declared.map(|it| Properties::of(it, &model.relations));
            let (id, mut common) = match (declared, properties) {
                (Some(declared), Some(own)) if *count == 1 => ids.identify(declared, own),
                (_, own) => (derived_id(key), json!({"properties": own.map(Value::from)})),
            };
            common["name"] = match *count {
                1 => name.into(),
                count => format!("{} ({count})", &name[..name.floor_char_boundary(1000)]).into(),
            };
            common["height"] = wanted.height.into();
            entries.add(entry(id, wanted.kind, with_fields(common, wanted.params)));
            (id, wanted.height)
        })
    }
}
