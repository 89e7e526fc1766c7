//! The project, its sites, buildings and storeys, and its grids.

use corbel_elements::{Building, GridLine, Level, ProjectInfo, Site};
use corbel_kernel::{plan, tolerance};
use corbel_model::{Id, Range, Value};
use corbel_scene::Contract;
use ifc_lite_core::IfcType;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::{
    IndexedFile,
    entries::{Entries, STEPS_PER_ELEMENT, entry, with_fields},
    file::{Attribute, Entity, Units},
    geometry::{straight_curve, world_from_object},
    ids::{Ids, derived_id},
    properties::Properties,
    rounding::{to_micrometre, unless_zero, without_noise},
};

/// An element with no storey is on the highest level that is no more than this above its base.
const REACH_BELOW_LEVEL: f64 = 0.5;
const LONGEST_LABEL: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct PlacedLevel {
    pub id: Id,
    pub elevation: f64,
}

pub(super) struct Places {
    storeys: FxHashMap<u32, PlacedLevel>,
    /// Lowest first.
    levels: Vec<PlacedLevel>,
    pub grid_lines: usize,
}

impl Places {
    pub(super) fn read(model: &IndexedFile<'_>, ids: &mut Ids, entries: &mut Entries) -> Self {
        let mut made: FxHashMap<u32, Id> = FxHashMap::default();
        let mut add =
            |place: Entity<'_>, kind, within: Option<(IfcType, &str)>, mut params: Value| {
                if let Some((class, param)) = within {
                    let parent = model
                        .relations
                        .ancestors(place)
                        .find(|it| it.is(class.clone()));
                    params[param] = json!(parent.and_then(|it| made.get(&it.id)));
                }
                let (id, common) = ids.identify(place, Properties::of(place, &model.relations));
                entries.add(entry(id, kind, with_fields(common, params)));
                made.insert(place.id, id);
                id
            };
        if let Some(&project) = model.file.all(IfcType::IfcProject).first() {
            let params =
                json!({"true_north": true_north(project), "map_conversion": map_conversion(model)});
            add(project, ProjectInfo::KIND, None, params);
        }
        for site in model.file.all(IfcType::IfcSite) {
            let params = json!({
                "latitude": degrees(site.at(9)).filter(|it| it.abs() <= 90.0),
                "longitude": degrees(site.at(10)).filter(|it| it.abs() <= 180.0),
                "elevation": site.at(11).length().filter(|&it| Range::OFFSET.contains(it)).map(to_micrometre),
            });
            add(site, Site::KIND, None, params);
        }
        for building in model.file.all(IfcType::IfcBuilding) {
            add(
                building,
                Building::KIND,
                Some((IfcType::IfcSite, "site")),
                json!({}),
            );
        }
        let all = model.file.all(IfcType::IfcBuildingStorey);
        let (mut storeys, mut levels) = (FxHashMap::default(), Vec::new());
        for (&storey, elevation) in all.iter().zip(elevations(&all)) {
            let within = Some((IfcType::IfcBuilding, "building"));
            let id = add(storey, Level::KIND, within, json!({"elevation": elevation}));
            storeys.insert(storey.id, PlacedLevel { id, elevation });
            levels.push(PlacedLevel { id, elevation });
        }
        levels.sort_by(|a, b| a.elevation.total_cmp(&b.elevation));
        Self {
            storeys,
            levels,
            grid_lines: grid_lines(model, ids, entries),
        }
    }

    pub(super) fn level_count(&self) -> usize {
        self.levels.len()
    }

    /// The level of an element whose base is at this elevation. A file with no storeys gets one.
    pub(super) fn level_of(
        &mut self,
        element: Entity<'_>,
        base: f64,
        model: &IndexedFile<'_>,
        entries: &mut Entries,
    ) -> PlacedLevel {
        let mut ancestors = model.relations.ancestors(element);
        let own = ancestors.find_map(|it| self.storeys.get(&it.id));
        let below = self
            .levels
            .partition_point(|it| it.elevation <= base + REACH_BELOW_LEVEL);
        if let Some(&level) = own.or(self.levels.get(below.saturating_sub(1))) {
            return level;
        }
        let (id, elevation) = (derived_id("the level of a file with no storeys"), 0.0);
        entries.add(entry(
            id,
            Level::KIND,
            json!({"name": "Datum", "elevation": elevation}),
        ));
        self.levels.push(PlacedLevel { id, elevation });
        PlacedLevel { id, elevation }
    }

    /// The level that is at an elevation and above another, if just one is.
    pub(super) fn level_at(&self, elevation: f64, above: PlacedLevel) -> Option<Id> {
        let first = self
            .levels
            .partition_point(|it| it.elevation < elevation - tolerance::LENGTH / 2.0);
        let count = self.levels[first..]
            .partition_point(|it| it.elevation < elevation + tolerance::LENGTH / 2.0);
        (count == 1 && elevation > above.elevation).then(|| self.levels[first].id)
    }
}

/// Storeys are where they are placed, unless all are placed alike and only state how high they are.
fn elevations(storeys: &[Entity<'_>]) -> Vec<f64> {
    let height = |&it: &Entity<'_>| world_from_object(it).map_or(0.0, |it| it.translation.z);
    let placed = Vec::from_iter(storeys.iter().map(height));
    let is_stated = placed.len() > 1 && placed.iter().all(|&it| it == placed[0]);
    let stated = Vec::from_iter(storeys.iter().map(|it| it.at(9).length().unwrap_or(0.0)));
    let is_stated = is_stated && stated.iter().any(|&it| it != stated[0]);
    let most = Range::OFFSET.max / 2.0;
    let elevation = |((storey, placed), stated): ((&Entity<'_>, f64), f64)| {
        let extra = if is_stated || storey.at(5).is_null() {
            stated
        } else {
            0.0
        };
        to_micrometre(
            Some(placed + extra)
                .filter(|it| it.abs() < most)
                .unwrap_or(0.0),
        )
    };
    storeys
        .iter()
        .zip(placed)
        .zip(stated)
        .map(elevation)
        .collect()
}

/// Degrees, minutes, seconds and millionths of a second.
fn degrees(angle: Attribute<'_>) -> Option<f64> {
    let parts = angle.list().zip([1.0, 60.0, 3600.0, 3.6e9]);
    let sum: Option<f64> = parts.map(|(part, per)| Some(part.number()? / per)).sum();
    sum.filter(|_| !angle.is_null()).map(without_noise)
}

fn true_north(project: Entity<'_>) -> Option<f64> {
    let north = project
        .at(7)
        .entities()
        .find_map(|it| it.at(5).direction())?;
    unless_zero((-north.x).atan2(north.y).to_degrees())
}

fn map_conversion(model: &IndexedFile<'_>) -> Option<Value> {
    let metres = model.file.units.metres;
    let (numbers, crs, datum, unit) = match model.file.all(IfcType::IfcMapConversion).first() {
        Some(conversion) => {
            let [_, target, numbers @ ..] = conversion.attributes::<8>();
            let target = target.entity();
            let label = |place| target?.at(place).label();
            let unit = target.and_then(|it| Units::size(it.at(6).entity()?));
            (numbers.map(Attribute::number), label(0), label(2), unit)
        }
        None => {
            // IFC2X3 has no such class, and by agreement uses two property sets instead.
            let mut places = model.file.all(IfcType::IfcProject);
            places.extend(model.file.all(IfcType::IfcSite));
            let sets = Vec::from_iter(
                places
                    .iter()
                    .flat_map(|&it| model.relations.definitions(it)),
            );
            let value = |set: &str, name: &str| {
                let is = |text: Option<String>, wanted| {
                    text.is_some_and(|it| it.eq_ignore_ascii_case(wanted))
                };
                let mut members = sets.iter().find(|it| is(it.name(), set))?.at(4).entities();
                Some(members.find(|it| is(it.at(0).text(), name))?.at(2))
            };
            let names = [
                "Eastings",
                "Northings",
                "OrthogonalHeight",
                "XAxisAbscissa",
                "XAxisOrdinate",
                "Scale",
            ];
            let label = |name| value("ePSet_ProjectedCRS", name)?.label();
            let numbers = names.map(|name| value("ePSet_MapConversion", name)?.number());
            (numbers, label("Name"), label("GeodeticDatum"), None)
        }
    };
    let [eastings, northings, height, abscissa, ordinate, scale] = numbers;
    let unit = unit.unwrap_or(metres);
    let place = |it: Option<f64>| {
        Some(without_noise(it? * unit)).filter(|&it| Range::COORDINATE.contains(it))
    };
    // The scale should take in the ratio of the units, but many programs leave that out.
    let scales = scale.into_iter().flat_map(|it| [it * unit / metres, it]);
    let scale = scales.min_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs()));
    Some(json!({
        "crs": crs,
        "datum": datum,
        "eastings": place(eastings)?,
        "northings": place(northings)?,
        "height": place(height),
        "rotation": without_noise(ordinate.unwrap_or(0.0).atan2(abscissa.unwrap_or(1.0)).to_degrees()),
        "scale": scale.filter(|it| (1e-6..1e6).contains(it)).map(without_noise),
    }))
}

/// Adds the straight axes of all grids, and counts them. Those that storeys repeat are added once.
fn grid_lines(model: &IndexedFile<'_>, ids: &mut Ids, entries: &mut Entries) -> usize {
    let mut drawn = FxHashSet::default();
    for grid in model.file.all(IfcType::IfcGrid) {
        let frame = world_from_object(grid);
        for (index, axis) in (7..10)
            .flat_map(|place| grid.at(place).entities())
            .enumerate()
        {
            let line = || {
                model.file.spend(STEPS_PER_ELEMENT)?;
                let points = straight_curve(axis.at(1).entity()?).filter(|it| it.len() == 2)?;
                let [start, end] = [0, 1].map(|it| {
                    Some(plan::rounded(
                        frame?.transform_point3(points[it]).truncate(),
                    ))
                });
                let (start, end) = (start?, end?);
                let is_sound = Range::SIZE.contains(start.distance(end) - tolerance::JOIN)
                    && Range::COORDINATE.contains(2.0 * start.length());
                let tag = axis
                    .at(0)
                    .label()
                    .unwrap_or_else(|| (index + 1).to_string());
                let label = String::from_iter(
                    tag.trim()
                        .chars()
                        .filter(|it| !it.is_control())
                        .take(LONGEST_LABEL),
                );
                is_sound.then(|| json!({"start": start, "end": end, "label": label}))
            };
            if let Some(params) = line().filter(|it| drawn.insert(it.to_string())) {
                let id = ids.derive(&format!("{} {index}", grid.global_id()));
                entries.add(entry(id, GridLine::KIND, params));
            }
        }
    }
    drawn.len()
}
