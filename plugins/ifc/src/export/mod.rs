//! Writes IFC4. Each kind says what it is through
//! [`Element::ifc`](corbel_scene::Element::ifc).
//!
//! The file is streamed, so an entity is written only after all that it refers to.

mod class;
mod grid;
mod header;
mod item;
mod materials;
mod places;
mod products;
mod project;
mod quantities;
mod sets;
mod shape;
mod spaces;
mod types;
mod wholes;
pub(crate) mod writer;

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use corbel_elements::ProjectInfo;
use corbel_model::{Id, Relationship};
use corbel_scene::{Appearance, Body, Ifc, ProjectRef};
use materials::Material;
use places::Places;
use products::Products;
use project::Contexts;
use rustc_hash::{FxHashMap, FxHashSet};
use sets::Misfits;
use shape::Solids;
use types::Type;
use writer::{Ref, Writer};
use xxhash_rust::xxh3::xxh3_128;

use crate::{guid, round_trip::Native};

/// Elements are prepared this many at a time, which bounds the memory that an export takes.
const BATCH: usize = 1024;

/// Writes a project as an IFC4 file that is called `name`. Its geometry must be up to date.
/// Returns warnings about what IFC could not take as it was.
pub fn export(project: ProjectRef<'_>, name: &str, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut file = Writer::new(out);
    header::write(&mut file, name);
    // A project may have several after a merge or an import, and IFC has room for one.
    let infos = project.having::<ProjectInfo>().into_iter();
    let infos = infos.filter_map(|id| Some((id, project.get::<ProjectInfo>(id)?)));
    let (root, info) = infos
        .min_by_key(|(_, it)| it.map_conversion.is_none())
        .unzip();
    let mut exporter = Exporter::new(project, Contexts::write(&mut file, info), file);

    let title = project.document().path().and_then(|it| it.file_stem());
    let root = exporter.project_item(
        root,
        &title.map_or("Project".into(), |it| it.to_string_lossy()),
    );
    let mut survey = exporter.survey();
    exporter.write_places(&mut survey, &root);
    let axes = exporter.write_grid(&survey.take("IfcGridAxis"), &root);
    exporter.write_products(survey.products)?;
    exporter.write_spaces(&survey.spaces)?;
    exporter.write_types();
    let others = exporter.others(root.id, &axes);
    exporter.write_project(root, info, others);
    exporter.file.raw("ENDSEC;\nEND-ISO-10303-21;\n");
    exporter.file.finish()?;
    Ok(Vec::from_iter(exporter.misfits.warning()))
}

struct Exporter<'w, 'f> {
    project: ProjectRef<'w>,
    /// What the GlobalIds of things that are no elements follow from.
    lineage: String,
    file: Writer<'f>,
    contexts: Contexts,
    materials: FxHashMap<Id, Material>,
    mixtures: FxHashMap<Vec<Id>, Ref>,
    types: BTreeMap<Id, Type>,
    /// The types that have been written.
    declared: Vec<Ref>,
    places: Places,
    products: Products,
    solids: Solids,
    /// The elements that are objects of the file.
    written: FxHashSet<Id>,
    /// The imported GlobalIds that elements with other ids have been given.
    borrowed_ids: FxHashSet<Id>,
    misfits: Misfits,
}

/// The elements that are neither materials nor types.
#[derive(Default)]
struct Survey {
    products: Vec<Id>,
    spaces: Vec<Id>,
    /// Those with no solids, by class.
    classed: BTreeMap<&'static str, Vec<(Id, Ifc)>>,
}

impl Survey {
    fn take(&mut self, class: &str) -> Vec<(Id, Ifc)> {
        self.classed.remove(class).unwrap_or_default()
    }
}

impl<'w, 'f> Exporter<'w, 'f> {
    fn new(project: ProjectRef<'w>, contexts: Contexts, file: Writer<'f>) -> Self {
        Self {
            project,
            lineage: project
                .document()
                .project_id()
                .map(|id| id.to_string())
                .unwrap_or_default(),
            file,
            contexts,
            materials: FxHashMap::default(),
            mixtures: FxHashMap::default(),
            types: BTreeMap::new(),
            declared: Vec::new(),
            places: Places::default(),
            products: Products::default(),
            solids: Solids::default(),
            written: FxHashSet::default(),
            borrowed_ids: FxHashSet::default(),
            misfits: Misfits::default(),
        }
    }

    /// Writes the materials, prepares the types, and sorts the rest.
    fn survey(&mut self) -> Survey {
        let (project, mut survey) = (self.project, Survey::default());
        for id in project.having::<Appearance>() {
            self.write_material(id, project.get(id).unwrap_or(&Appearance::PLAIN));
        }
        let type_kinds = project.kinds_targeted_by(&Relationship::INSTANCE_OF);
        for id in project.ids() {
            if project.get::<Body>(id).is_some() {
                survey.products.push(id);
            } else if project.space(id).is_some() {
                survey.spaces.push(id);
            } else if let Some(ifc) = project.ifc(id) {
                if project
                    .kind(id)
                    .is_some_and(|kind| type_kinds.contains(kind))
                {
                    self.prepare_type(id, ifc);
                } else if let Some(class) = ifc.class {
                    survey.classed.entry(class).or_default().push((id, ifc));
                }
            }
        }
        survey
    }

    /// The text of the elements that are no objects of the file.
    fn others(&self, root: Id, axes: &FxHashMap<Id, [Ref; 2]>) -> String {
        let ids = self.project.ids().into_iter();
        let others = ids.filter(|id| *id != root && !self.written.contains(id));
        Native::text_of_all(others.filter_map(|id| {
            let material = self.materials.get(&id).into_iter();
            let shown = material
                .flat_map(|it| [it.entity, it.style])
                .chain(axes.get(&id).into_iter().flatten().copied());
            Some(Native {
                shown: shown.map(|it| it.digest).collect(),
                held: self.project.holders(id).next().is_some(),
                ..Native::new(self.project, id, self.project.record(id).ok()?)
            })
        }))
    }
}

/// The id of something that is no element. It is the same in every export.
fn derived(key: &[&str]) -> Id {
    Id::from_u128(xxh3_128(key.join("/").as_bytes()))
}

fn derived_id(key: &[&str]) -> String {
    guid::compress(derived(key))
}
