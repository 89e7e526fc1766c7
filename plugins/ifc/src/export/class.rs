//! IFC4's classes, and their attributes by name.

use std::{iter, mem, sync::LazyLock};

use corbel_model::Value;
use ifc_lite_core::{AttrKind, IFC_TYPES, SchemaVersion};
use rustc_hash::FxHashMap;

use super::writer::Arg;

const IFC4: SchemaVersion = SchemaVersion::Ifc4;

/// A class of IFC4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Class(pub &'static str);

impl Class {
    pub(super) const PROXY: Self = Self("IfcBuildingElementProxy");

    /// What IFC4 has for a thing with a shape that some version of IFC calls `name`: the same class,
    /// or else the nearest above it.
    pub(super) fn of_product(name: &str) -> Option<Self> {
        let versions = [IFC4, SchemaVersion::Ifc4x3, SchemaVersion::Ifc2x3];
        let (version, class) = (versions.into_iter())
            .find_map(|version| Some((version, version.entity_info(name)?)))?;
        let lineage = iter::successors(Some(class), |it| version.entity_info(it.parent?));
        // The standard and elemented cases promise a shape that this one may not have.
        let nearest = (lineage.filter_map(|it| Self::concrete(it.name)))
            .find(|it| !it.0.ends_with("Case"))?;
        let is_whole = nearest.is("IfcElement") && !nearest.is("IfcFeatureElement");
        match nearest.0 {
            "IfcSite" => Some(Self("IfcGeographicElement")),
            _ => (is_whole || nearest.is_space()).then_some(nearest),
        }
    }

    /// The class of element types with this name.
    pub(super) fn of_type(name: &str) -> Option<Self> {
        Self::concrete(name).filter(|it| it.is("IfcElementType"))
    }

    /// Its name without `Ifc`, as the names of its sets have it.
    pub(super) fn stem(self) -> &'static str {
        self.0.trim_start_matches("Ifc")
    }

    /// Whether it is part of a storey, where an element would be contained in one.
    pub(super) fn is_space(self) -> bool {
        matches!(self.0, "IfcSpace" | "IfcSpatialZone")
    }

    /// Whether it can have a material.
    pub(super) fn is_physical(self) -> bool {
        !self.is_space() && self.0 != "IfcVirtualElement"
    }

    /// Whether it is the class of types for `instance`.
    pub(super) fn defines(self, instance: Self) -> bool {
        self.0.strip_suffix("Type") == Some(instance.0)
    }

    fn concrete(name: &str) -> Option<Self> {
        /// The schemas know their classes only in capitals.
        static SPELLINGS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
            IFC_TYPES
                .iter()
                .map(|it| (it.as_str(), it.name()))
                .collect()
        });
        let class = IFC4.entity_info(name).filter(|it| !it.is_abstract)?;
        SPELLINGS.get(class.name).copied().map(Self)
    }

    fn is(self, ancestor: &str) -> bool {
        IFC4.is_subtype_of(self.0, ancestor)
    }

    fn predefines(self, word: &str) -> bool {
        let name = self.0.trim_end_matches("Type");
        let rows = include_str!("predefined.txt").lines();
        let mut rows = rows.filter_map(|row| row.strip_prefix(name)?.strip_prefix(' '));
        word == "NOTDEFINED" || rows.any(|words| words.split(' ').any(|it| it == word))
    }
}

/// An entity whose attributes are being filled in.
pub(super) struct Row {
    pub class: Class,
    pub args: Vec<Arg>,
    names: &'static [&'static str],
}

impl Row {
    pub(super) fn new(class: Class) -> Self {
        let slots = IFC4.attributes(class.0).into_iter().flatten();
        let args = slots.map(|slot| match (slot.kind, slot.optional) {
            (AttrKind::Enum, false) => Arg::word("NOTDEFINED"),
            _ => Arg::Null,
        });
        Self {
            class,
            args: args.collect(),
            names: IFC4.attribute_names(class.0).unwrap_or_default(),
        }
    }

    /// Sets an attribute, if the class has it.
    pub(super) fn set(&mut self, name: &str, value: impl Into<Arg>) {
        if let Some(slot) = self.slot(name) {
            *slot = value.into();
        }
    }

    /// Sets an attribute, if the class has it and it takes such a value.
    pub(super) fn set_value(&mut self, name: &str, value: &Value) {
        let kind = IFC4.attribute(self.class.0, name).map(|slot| slot.kind);
        match (kind, value) {
            (Some(AttrKind::Enum), Value::String(word)) if name == "PredefinedType" => {
                self.predefine(word);
            }
            (Some(AttrKind::Enum), Value::String(word)) if is_word(word) => {
                self.set(name, Arg::Word(word.clone().into()));
            }
            (Some(AttrKind::Text), Value::String(text)) => self.set(name, text.as_str()),
            (Some(AttrKind::Real), Value::Number(number)) => self.set(name, number.as_f64()),
            (Some(AttrKind::Int), Value::Number(number)) => self.set(name, number.as_i64()),
            (Some(AttrKind::Logical), Value::Bool(flag)) => self.set(name, *flag),
            (Some(AttrKind::List | AttrKind::Int), Value::Array(items)) => {
                self.set(name, Arg::from_iter(items.iter().filter_map(Value::as_i64)));
            }
            _ => {}
        }
    }

    /// An attribute, unless it is null or `NOTDEFINED`.
    pub(super) fn stated(&self, name: &str) -> Option<&Arg> {
        let value = self.args.get(self.place(name)?)?;
        (*value != Arg::Null && *value != Arg::word("NOTDEFINED")).then_some(value)
    }

    /// Clears an optional attribute, and gives what it [stated](Self::stated).
    pub(super) fn take(&mut self, name: &str) -> Option<Arg> {
        let is_stated = self.stated(name).is_some();
        self.slot(name).map(mem::take).filter(|_| is_stated)
    }

    /// Says what it is beyond its class, unless that has been said.
    pub(super) fn specify(&mut self, what: &str) {
        for name in ["ObjectType", "ElementType"] {
            if let Some(slot) = self.slot(name).filter(|it| **it == Arg::Null) {
                *slot = what.into();
            }
        }
    }

    /// A word that IFC4 lacks is user-defined.
    fn predefine(&mut self, word: &str) {
        let upper = word.to_ascii_uppercase();
        if self.class.predefines(&upper) {
            self.set("PredefinedType", Arg::Word(upper.into()));
        } else {
            self.set("PredefinedType", Arg::word("USERDEFINED"));
            self.specify(word);
        }
    }

    fn slot(&mut self, name: &str) -> Option<&mut Arg> {
        let place = self.place(name)?;
        self.args.get_mut(place)
    }

    fn place(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|it| *it == name)
    }
}

fn is_word(text: &str) -> bool {
    let fits = |it: char| it.is_ascii_uppercase() || it.is_ascii_digit() || it == '_';
    text.starts_with(|it: char| it.is_ascii_uppercase()) && text.chars().all(fits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_of_another_version_becomes_the_nearest_in_ifc4() {
        for (name, wanted) in [
            ("IFCWALLSTANDARDCASE", Some("IfcWall")),
            ("IfcSignal", Some("IfcFlowTerminal")),
            ("IfcElectricDistributionPoint", Some("IfcFlowController")),
            ("IfcKerb", None),
            ("IfcOpeningElement", None),
            ("IfcCartesianPoint", None),
            ("no class", None),
        ] {
            assert_eq!(Class::of_product(name).map(|it| it.0), wanted, "{name}");
        }
    }

    #[test]
    fn an_unknown_predefined_type_is_user_defined() {
        let predefined = |word: &str| {
            let mut row = Row::new(Class("IfcSlab"));
            row.set_value("PredefinedType", &word.into());
            [4, 8].map(|index| row.args[index].to_string())
        };
        assert_eq!(predefined("roof"), ["$", ".ROOF."]);
        assert_eq!(predefined("PAVING"), ["'PAVING'", ".USERDEFINED."]);
    }
}
