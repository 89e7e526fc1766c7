//! Works out again, from a file, the digests and seals that the exporter made as it wrote it.

use ifc_lite_core::IfcType;
use rustc_hash::FxHashMap;

use crate::{
    export::writer::{Arg, Ref},
    import::{
        IndexedFile,
        file::{Attribute, Entity},
    },
    round_trip::digest::{self, FIRST_SEALED, Seal},
};

/// Deeper than anything that the exporter writes.
const DEEPEST: usize = 128;

/// The digests found so far, by record.
#[derive(Default)]
pub(super) struct Digests(FxHashMap<u32, u64>);

impl Digests {
    /// The seal that an object would have been written with, had it been as it is now.
    pub(super) fn seal<'a>(
        &mut self,
        object: Entity<'a>,
        model: &IndexedFile<'a>,
        native: &str,
    ) -> String {
        let (relations, mut seal) = (&model.relations, Seal::default());
        let mut substance = relations.material(object);
        if object.is(IfcType::IfcProject) {
            substance = model.file.all(IfcType::IfcMapConversion).first().copied();
        }
        seal = seal.made_of(substance.map(|it| self.of(it)));
        if let Some(parent) = relations.ancestors(object).next() {
            seal = seal.within(&parent.global_id());
        }
        if let Some(declared) = relations.type_of(object) {
            seal = seal.typed(&declared.global_id());
        }
        for opening in relations.openings(object) {
            seal = seal.voided_by(opening.class.as_str(), &self.sealed_args(opening));
        }
        seal.close(
            &object.global_id(),
            object.class.as_str(),
            &self.sealed_args(object),
            native,
        )
    }

    pub(super) fn of(&mut self, entity: Entity<'_>) -> Ref {
        self.entity(entity, 0)
    }

    /// A type's property sets, the seal among them, come where the sealed attributes begin.
    fn sealed_args(&mut self, object: Entity<'_>) -> Vec<Arg> {
        let first = FIRST_SEALED + usize::from(object.is(IfcType::IfcTypeObject));
        let args = object.all_attributes().enumerate();
        args.map(|(place, it)| {
            if place < first {
                Arg::Null
            } else {
                self.arg(it, 0)
            }
        })
        .collect()
    }

    fn entity(&mut self, entity: Entity<'_>, depth: usize) -> Ref {
        let number = entity.id;
        let digest = self.0.get(&number).copied().unwrap_or_else(|| {
            // A record that leads back to itself finds this.
            self.0.insert(number, 0);
            let args = Vec::from_iter(entity.all_attributes().map(|it| self.arg(it, depth + 1)));
            let digest = digest::entity(entity.class.as_str(), &args);
            self.0.insert(number, digest);
            digest
        });
        Ref { number, digest }
    }

    fn arg(&mut self, attribute: Attribute<'_>, depth: usize) -> Arg {
        let attribute = attribute.typed().map_or(attribute, |(_, inner)| inner);
        if attribute.is_null() || depth > DEEPEST {
            Arg::Null
        } else if let Some(number) = attribute.number() {
            Arg::Real(number)
        } else if let Some(entity) = attribute.entity() {
            Arg::Ref(self.entity(entity, depth))
        } else if attribute.is_list() {
            attribute.list().map(|it| self.arg(it, depth + 1)).collect()
        } else if let Some(word) = attribute.word() {
            Arg::Word(word.into())
        } else {
            attribute.text().into()
        }
    }
}
