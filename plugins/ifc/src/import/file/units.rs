//! What the file's numbers are measured in.

use corbel_model::Result;
use ifc_lite_core::{IfcType, ProjectUnits, get_si_prefix_multiplier};

use super::{Entity, File};
use crate::text::bad_file;

/// A unit may be defined by another, which might be itself.
const LONGEST_CHAIN: usize = 16;

pub(crate) struct Units {
    /// The length of the file's unit.
    pub metres: f64,
    /// The size of its unit of angle.
    pub radians: f64,
    /// Whether it has a unit of angle at all.
    pub(super) declares_angle: bool,
    /// Whether its shapes have angles in degrees, which it does not declare.
    pub has_stray_degrees: bool,
    /// All that it declares.
    others: Option<ProjectUnits>,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            metres: 1.0,
            radians: 1.0,
            declares_angle: false,
            has_stray_degrees: false,
            others: None,
        }
    }
}

impl Units {
    pub(super) fn of(file: &File<'_>) -> Result<Self> {
        let contexts = [IfcType::IfcProject, IfcType::IfcProjectLibrary];
        let project = contexts.into_iter().flat_map(|it| file.all(it)).next();
        let project = project.ok_or_else(|| {
            bad_file("it has no IfcProject, so its units are unknown; export the file again")
        })?;
        let unreadable =
            |what: &str| bad_file(format!("its {what} cannot be read; export the file again"));
        let declared = match (project.at(8).is_null(), project.at(8).entity()) {
            (true, _) => Vec::new(),
            (_, None) => return Err(unreadable("units")),
            (_, Some(assignment)) => Vec::from_iter(assignment.at(0).list().map(|it| it.entity())),
        };
        let find = |kind: &str| {
            let mut units = declared.iter().flatten();
            units.find(|unit| unit.at(1).word().is_some_and(|it| it == kind))
        };
        let metres = match find("LENGTHUNIT") {
            Some(&unit) => Self::size(unit),
            // It may be the one that is missing.
            None => declared.iter().all(Option::is_some).then_some(1.0),
        };
        let radians = find("PLANEANGLEUNIT").and_then(|&unit| Self::size(unit));
        Ok(Self {
            metres: metres.ok_or_else(|| unreadable("unit of length"))?,
            radians: radians.unwrap_or(1.0),
            declares_angle: radians.is_some(),
            has_stray_degrees: false,
            others: Some(ProjectUnits::resolve(&mut file.decoder(), project.id)),
        })
    }

    /// The size of the unit of its arcs and revolutions.
    pub(crate) fn radians_in_shapes(&self) -> f64 {
        match self.has_stray_degrees {
            true => 1_f64.to_radians(),
            false => self.radians,
        }
    }

    /// How many of the SI unit make this one.
    pub(crate) fn size(mut unit: Entity<'_>) -> Option<f64> {
        let mut size = 1.0;
        for _ in 0..LONGEST_CHAIN {
            if unit.is(IfcType::IfcSIUnit) {
                let prefix = match unit.at(2).word() {
                    // ifc-lite takes a prefix that it does not know for none.
                    Some(word) => Some(get_si_prefix_multiplier(&word)).filter(|&it| it != 1.0)?,
                    None => unit.at(2).is_null().then_some(1.0)?,
                };
                size *= match unit.at(3).word()?.as_str() {
                    "SQUARE_METRE" => prefix.powi(2),
                    "CUBIC_METRE" => prefix.powi(3),
                    "GRAM" => prefix / 1000.0,
                    _ => prefix,
                };
                return (size.is_normal() && size > 0.0).then_some(size);
            }
            let [factor, next] = unit.at(3).entity()?.attributes();
            (size, unit) = (size * factor.number()?, next.entity()?);
        }
        None
    }

    /// What turns a value of a type such as `IFCAREAMEASURE` into SI units.
    pub(crate) fn factor(&self, measure: &str, unit: Option<Entity<'_>>) -> f64 {
        let measure = measure.to_ascii_uppercase();
        let own = unit.and_then(Self::size);
        if measure.ends_with("PLANEANGLEMEASURE") {
            return own.unwrap_or(self.radians);
        }
        let declared = || match measure.ends_with("LENGTHMEASURE") {
            true => Some(self.metres),
            false => Some(self.others.as_ref()?.unit_for_measure(&measure)?.si_scale),
        };
        own.or_else(declared).unwrap_or(1.0)
    }
}
