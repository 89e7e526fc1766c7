//! The project, its sites, buildings and storeys, and its grid.

use std::mem;

use corbel_elements::{MapConversion, ProjectInfo};
use corbel_model::{Id, Record};
use corbel_scene::Ifc;
use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::{
    Exporter, Survey,
    class::Class,
    item::Item,
    sets::Volumes,
    writer::{Arg, Ref, Writer, args},
};
use crate::round_trip::{MADE_UP, digest::Seal};

/// What shapes are given in.
#[derive(Clone, Copy)]
pub(super) struct Contexts {
    pub model: Ref,
    pub body: Ref,
    pub axis: Ref,
}

impl Contexts {
    pub(super) fn write(file: &mut Writer<'_>, info: Option<&ProjectInfo>) -> Self {
        let north = info.and_then(|it| it.true_north);
        let north = north.map(|it| file.direction(DVec2::from_angle(it.to_radians()).perp()));
        let model = args![(), "Model", 3, 1e-5, file.axes(DAffine3::IDENTITY), north];
        let model = file.add("IfcGeometricRepresentationContext", &model);
        Self {
            model,
            body: subcontext(file, model, "Body", "MODEL_VIEW"),
            axis: subcontext(file, model, "Axis", "GRAPH_VIEW"),
        }
    }
}

fn subcontext(file: &mut Writer<'_>, parent: Ref, name: &str, view: &'static str) -> Ref {
    let [a, b, c, d] = [const { Arg::Derived }; 4];
    let args = args![name, "Model", a, b, c, d, parent, (), Arg::word(view), ()];
    file.add("IfcGeometricRepresentationSubContext", &args)
}

/// What can contain elements or have parts.
pub(super) struct Place {
    entity: Ref,
    global_id: String,
    placement: Ref,
    elevation: f64,
    parts: Vec<Ref>,
    contents: Vec<Ref>,
}

impl Place {
    pub(super) fn new(entity: Ref, global_id: String, placement: Ref, elevation: f64) -> Self {
        Self {
            entity,
            global_id,
            placement,
            elevation,
            parts: Vec::new(),
            contents: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Places {
    all: Vec<Place>,
    by_id: FxHashMap<Id, usize>,
    /// The building of whatever names no place.
    building: usize,
    sites: Vec<Ref>,
}

impl Places {
    /// Where something on this level goes.
    pub(super) fn of(&self, level: Option<Id>) -> usize {
        self.find(level).unwrap_or(self.building)
    }

    /// Puts an element in a place, or makes it a part of it. Returns the place's GlobalId.
    pub(super) fn add(&mut self, place: usize, entity: Ref, is_part: bool) -> &str {
        let place = &mut self.all[place];
        match is_part {
            true => place.parts.push(entity),
            false => place.contents.push(entity),
        }
        &place.global_id
    }

    pub(super) fn insert(&mut self, id: Id, place: Place) -> usize {
        self.by_id.insert(id, self.all.len());
        self.all.push(place);
        self.all.len() - 1
    }

    pub(super) fn find(&self, id: Option<Id>) -> Option<usize> {
        self.by_id.get(&id?).copied()
    }
}

impl Exporter<'_, '_> {
    /// The project's own item. A project with no such element gets one that is named for its file.
    pub(super) fn project_item(&mut self, id: Option<Id>, name: &str) -> Item {
        let own = id.and_then(|id| self.item(id, Ifc::default(), "IfcProject"));
        own.unwrap_or_else(|| self.made_up("IfcProject", name))
    }

    pub(super) fn write_places(&mut self, survey: &mut Survey, project: &Item) {
        let mut parent = None;
        for (class, name) in [("IfcSite", "Site"), ("IfcBuilding", "Building")] {
            let found = survey.take(class).into_iter();
            let mut items = Vec::from_iter(found.filter_map(|(id, ifc)| self.item(id, ifc, class)));
            if items.is_empty() {
                items.push(self.made_up(class, name));
            }
            let first = self.places.all.len();
            for item in items {
                let within = parent.map(|first| self.places.find(item.ifc.within).unwrap_or(first));
                self.write_place(item, within, 0.0, project);
            }
            (parent, self.places.building) = (Some(first), first);
        }
        for storey in self.project.storeys() {
            let ifc = self.project.ifc(storey.id).unwrap_or_default();
            if let Some(mut item) = self.item(storey.id, ifc, "IfcBuildingStorey") {
                item.row.set("Elevation", storey.elevation);
                let building = self.places.of(item.ifc.within);
                self.write_place(item, Some(building), storey.elevation, project);
            }
        }
    }

    /// The placement of something that is at `frame` in the model.
    pub(super) fn place_on(&mut self, place: usize, mut frame: DAffine3) -> Ref {
        let place = &self.places.all[place];
        frame.translation.z -= place.elevation;
        self.file.placement(Some(place.placement), frame)
    }

    /// IFC has no grid without axes that run two ways. Returns the entities that show each line.
    pub(super) fn write_grid(
        &mut self,
        lines: &[(Id, Ifc)],
        project: &Item,
    ) -> FxHashMap<Id, [Ref; 2]> {
        let ends = |ifc: &Ifc| ifc.axis.unwrap_or_default().map(DVec3::truncate);
        let heading = |(_, ifc): &(Id, Ifc)| (ends(ifc)[1] - ends(ifc)[0]).normalize_or_zero();
        let most_upright = lines
            .iter()
            .map(heading)
            .max_by(|a, b| a.y.abs().total_cmp(&b.y.abs()));
        let first = most_upright.unwrap_or_default();
        let widest = lines
            .iter()
            .map(|it| heading(it).perp_dot(first).abs())
            .fold(0.0, f64::max);
        let (u, v): (Vec<_>, Vec<_>) = lines
            .iter()
            .partition(|it| heading(it).perp_dot(first).abs() < widest / 2.0);
        if widest < 0.01 {
            return FxHashMap::default();
        }
        let (mut curves, mut witnesses) = (Vec::new(), Vec::new());
        let [u, v] = [u, v].map(|lines| {
            Arg::from_iter(lines.into_iter().map(|(id, ifc)| {
                let tag = ifc.attributes.iter().find(|it| it.0 == "AxisTag");
                let curve = self.file.polyline(&ends(ifc));
                let axis = self.file.add(
                    "IfcGridAxis",
                    &args![tag.and_then(|it| it.1.as_str()), curve, true],
                );
                curves.push(curve);
                witnesses.push((*id, axis));
                axis
            }))
        });
        let context = subcontext(
            &mut self.file,
            self.contexts.model,
            "FootPrint",
            "PLAN_VIEW",
        );
        let curves = self.file.add("IfcGeometricCurveSet", &args![curves]);
        let shape = args![context, "FootPrint", "GeometricCurveSet", [curves]];
        let shape = self.file.add("IfcShapeRepresentation", &shape);
        let shape = self
            .file
            .add("IfcProductDefinitionShape", &args![(), (), [shape]]);
        let place = self.places.of(None);
        let placement = self.place_on(place, DAffine3::IDENTITY);
        let global_id = super::derived_id(&[&project.global_id, "IfcGrid"]);
        let grid = self.file.add(
            "IfcGrid",
            &args![
                global_id,
                (),
                "Grid",
                (),
                (),
                placement,
                shape,
                u,
                v,
                (),
                ()
            ],
        );
        self.places.add(place, grid, false);
        witnesses
            .into_iter()
            .map(|(id, axis)| (id, [axis, placement]))
            .collect()
    }

    /// Writes the project itself, with the text of the elements that IFC has no object for.
    pub(super) fn write_project(
        &mut self,
        mut item: Item,
        info: Option<&ProjectInfo>,
        others: String,
    ) {
        let units = [
            ("LENGTHUNIT", None, "METRE"),
            ("AREAUNIT", None, "SQUARE_METRE"),
            ("VOLUMEUNIT", None, "CUBIC_METRE"),
            ("PLANEANGLEUNIT", None, "RADIAN"),
            ("MASSUNIT", Some("KILO"), "GRAM"),
        ];
        let units = units.map(|(of, prefix, name)| {
            let args = args![
                Arg::Derived,
                Arg::word(of),
                prefix.map(Arg::word),
                Arg::word(name)
            ];
            self.file.add("IfcSIUnit", &args)
        });
        let conversion = info.and_then(|it| it.map_conversion.as_ref());
        let conversion = conversion.map(|it| self.map_conversion(it, units[0]));
        item.row
            .set("RepresentationContexts", [self.contexts.model]);
        item.row.set(
            "UnitsInContext",
            self.file.add("IfcUnitAssignment", &args![units]),
        );
        let entity = self.write_object(&item, Seal::default().made_of(conversion), Some(others));
        let Places { all, sites, .. } = mem::take(&mut self.places);
        self.relate("IfcRelAggregates", &[&item.global_id], args![entity, sites]);
        if !self.declared.is_empty() {
            let types = mem::take(&mut self.declared);
            self.relate("IfcRelDeclares", &[&item.global_id], args![entity, types]);
        }
        for Place {
            entity,
            global_id,
            parts,
            contents,
            ..
        } in all
        {
            if !parts.is_empty() {
                self.relate("IfcRelAggregates", &[&global_id], args![entity, parts]);
            }
            if !contents.is_empty() {
                self.relate(
                    "IfcRelContainedInSpatialStructure",
                    &[&global_id],
                    args![contents, entity],
                );
            }
        }
    }

    fn map_conversion(&mut self, map: &MapConversion, metre: Ref) -> Ref {
        let crs = args![
            map.crs.as_deref().unwrap_or("Unknown"),
            (),
            map.datum.as_deref(),
            (),
            (),
            (),
            metre
        ];
        let crs = self.file.add("IfcProjectedCRS", &crs);
        let (north, east) = map.rotation.to_radians().sin_cos();
        let MapConversion {
            eastings,
            northings,
            height,
            scale,
            ..
        } = *map;
        let args = args![
            self.contexts.model,
            crs,
            eastings,
            northings,
            height,
            east,
            north,
            scale
        ];
        self.file.add("IfcMapConversion", &args)
    }

    fn write_place(
        &mut self,
        mut item: Item,
        parent: Option<usize>,
        elevation: f64,
        project: &Item,
    ) {
        let frame = DAffine3::from_translation(DVec3::Z * elevation);
        let placement = match parent {
            Some(parent) => self.place_on(parent, frame),
            None => self.file.placement(None, frame),
        };
        item.row.set("ObjectPlacement", placement);
        item.row.set("CompositionType", Arg::word("ELEMENT"));
        let whole = parent.map_or(&project.global_id, |it| &self.places.all[it].global_id);
        let entity = self.write_object(&item, Seal::default().within(whole), None);
        match parent {
            Some(parent) => _ = self.places.add(parent, entity, true),
            None => self.places.sites.push(entity),
        }
        self.places.insert(
            item.id,
            Place::new(entity, item.global_id, placement, elevation),
        );
    }

    fn write_object(&mut self, item: &Item, seal: Seal, others: Option<String>) -> Ref {
        let entity = self.file.add(item.row.class.0, &item.row.args);
        let mut sets = self.property_sets(item, None);
        sets.extend(self.quantity_sets(item, Volumes::default()));
        sets.push(self.sealed(item, seal, Vec::new(), others));
        self.define(entity, &item.global_id, sets);
        entity
    }

    fn item(&mut self, id: Id, ifc: Ifc, class: &'static str) -> Option<Item> {
        let mut item = Item::new(id, self.project.record(id).ok()?, ifc, Class(class));
        self.identify(&mut item);
        Some(item)
    }

    /// A place that IFC needs and the project does not have.
    fn made_up(&mut self, class: &'static str, name: &str) -> Item {
        let mut record = Record::new(MADE_UP, 1);
        record.set("name", name.into());
        let id = super::derived(&[&self.lineage, class]);
        let mut item = Item::new(id, record, Ifc::default(), Class(class));
        self.identify(&mut item);
        item
    }
}
