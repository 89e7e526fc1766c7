//! Quantity sets: what an element's kind measures, and what its custom properties say.

use std::collections::BTreeMap;

use corbel_model::Value;
use corbel_scene::IfcQuantity;
use glam::DVec3;

use super::{
    Exporter,
    item::Item,
    sets::members,
    writer::{Ref, args},
};
use crate::standard_sets::{QUANTITIES, Template};

const LENGTH: &str = "QuantityLength";
const AREA: &str = "QuantityArea";
const VOLUME: &str = "QuantityVolume";

/// What an element's solids measure. Gross is before anything is cut from them.
#[derive(Clone, Copy, Default)]
pub(super) struct Measures {
    pub gross_volume: f64,
    pub net_volume: f64,
    /// The size of their box in the element's frame, if a quantity asks for it.
    pub gross_size: Option<DVec3>,
}

struct Quantity {
    name: String,
    /// Without `Ifc`.
    class: &'static str,
    value: f64,
}

impl Exporter<'_, '_> {
    /// The base quantities of an element's kind, and its own. Its own prevail.
    pub(super) fn quantity_sets(&mut self, item: &Item, measures: Measures) -> Vec<Ref> {
        let base = format!("{QUANTITIES}{}BaseQuantities", item.row.class.stem());
        let mut sets: BTreeMap<&str, Vec<Quantity>> = BTreeMap::new();
        if item.keeps_its_class() && !item.ifc.quantities.is_empty() {
            let each = item.ifc.quantities.iter();
            sets.insert(&base, each.flat_map(|it| measured(*it, measures)).collect());
        }
        for (group, name, value) in members(item.properties()) {
            if let Some(value) = amount(value).filter(|_| group.starts_with(QUANTITIES)) {
                let (set, class) = (sets.entry(group).or_default(), class_of(group, name));
                match set.iter_mut().find(|it| it.name == name) {
                    Some(measured) => measured.value = value,
                    None => set.push(Quantity::new(name, class, value)),
                }
            }
        }
        let write = |(name, members): (&str, Vec<Quantity>)| {
            let members = Vec::from_iter(members.into_iter().map(|it| {
                // Nine places leave out rounding noise.
                let rounded = Some((it.value * 1e9).round() / 1e9).filter(|it| it.is_finite());
                let args = args![it.name, (), (), rounded.unwrap_or(it.value), ()];
                self.file.add(&format!("Ifc{}", it.class), &args)
            }));
            let global_id = super::derived_id(&[&item.global_id, name]);
            let args = args![global_id, (), name, (), "BaseQuantities", members];
            self.file.add("IfcElementQuantity", &args)
        };
        sets.into_iter().map(write).collect()
    }
}

impl Quantity {
    fn new(name: impl Into<String>, class: &'static str, value: f64) -> Self {
        let name = name.into();
        Self { name, class, value }
    }
}

/// A custom property's value, if a quantity can have it.
pub(super) fn amount(value: &Value) -> Option<f64> {
    value.as_f64().filter(|it| *it >= 0.0)
}

/// A quantity that has no template is taken to be named for what it measures.
fn class_of(set: &str, name: &str) -> &'static str {
    let classes = [AREA, VOLUME, "QuantityWeight", "QuantityCount"];
    let named = || (classes.into_iter()).find(|it| name.contains(&it["Quantity".len()..]));
    let prescribed = Template::of(set, name).map(|it| it.measure);
    prescribed.or_else(named).unwrap_or(LENGTH)
}

fn measured(quantity: IfcQuantity, measures: Measures) -> Vec<Quantity> {
    let both = |name: &str, class, thickness: f64| {
        let volumes = [
            ("Gross", measures.gross_volume),
            ("Net", measures.net_volume),
        ];
        let each = |(word, volume): (&str, f64)| {
            Quantity::new(format!("{word}{name}"), class, volume / thickness)
        };
        Vec::from(volumes.map(each))
    };
    match quantity {
        IfcQuantity::Length(name, value) => vec![Quantity::new(name, LENGTH, value)],
        IfcQuantity::Extent(name, axis, most) => {
            let reach = (measures.gross_size).map_or(most, |size| size.dot(axis).min(most));
            vec![Quantity::new(name, LENGTH, reach)]
        }
        IfcQuantity::Area(name, value) => vec![Quantity::new(name, AREA, value)],
        IfcQuantity::Volume(name, value) => vec![Quantity::new(name, VOLUME, value)],
        IfcQuantity::Volumes => both("Volume", VOLUME, 1.0),
        IfcQuantity::Areas(name, thickness) => both(name, AREA, thickness),
        _ => Vec::new(),
    }
}
