use std::collections::BTreeMap;

use super::{Descriptor, ElementMap, Topology};

/// What an operation did to faces, by name. Those that it left alone are not listed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// Those that no operand had.
    pub created: Vec<String>,
    /// Those that changed their size or outline.
    pub modified: Vec<String>,
    /// Those that are now in more pieces.
    pub split: Vec<String>,
    /// Those that are gone.
    pub deleted: Vec<String>,
}

impl Provenance {
    /// Compares an operation's result with its operands, all in one frame.
    pub fn new(operands: &[ElementMap], result: &ElementMap) -> Self {
        let (mut before, mut provenance) = (faces(operands), Self::default());
        for (name, pieces) in faces(std::slice::from_ref(result)) {
            let list = match before.remove(name) {
                None => &mut provenance.created,
                Some(old) if old.len() < pieces.len() => &mut provenance.split,
                Some(old) if old != pieces => &mut provenance.modified,
                Some(_) => continue,
            };
            list.push(name.to_owned());
        }
        provenance.deleted = before.into_keys().map(str::to_owned).collect();
        provenance
    }
}

fn faces(maps: &[ElementMap]) -> BTreeMap<&str, Vec<Descriptor>> {
    let mut faces = BTreeMap::<_, Vec<_>>::new();
    for face in maps.iter().flat_map(|map| map.of(Topology::Face)) {
        let pieces = faces.entry(face.bare.faces()[0].as_str()).or_default();
        pieces.push(face.descriptor);
        pieces.sort_unstable();
        pieces.dedup();
    }
    faces
}
