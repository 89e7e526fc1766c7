//! A project's elements, quantities and diagnostics as plain data.

use std::collections::BTreeMap;

use corbel_model::{Code, Id, Params, Schema, Unit, Value};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    Body, Cause, Diagnostics, Identity, ProjectRef, Severity, kind::Quantity, pipeline::GRAIN,
};

/// All that can be measured of a project. The same document always gives the same report.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// In id order.
    pub elements: Vec<ElementReport>,
    /// In the order of their elements.
    pub diagnostics: Vec<DiagnosticReport>,
}

/// One element of a [`Report`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ElementReport {
    /// Its id.
    pub id: Id,
    /// Its short name.
    pub mark: Option<String>,
    /// The name of its kind.
    pub kind: String,
    /// As stored: lengths in metres, references as ids. Imported geometry is left out.
    pub params: Params,
    /// The `global_id` and `class` that it had in the file it was imported from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Value>,
    /// Whether a feature stands in for its solid.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub consumed: bool,
    /// For a feature, the building element that it [stands for](ProjectRef::stands_for). Its
    /// quantities are that element's, with the feature made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stands_for: Option<Id>,
    /// In cubic metres, if it has a solid.
    pub volume: Option<f64>,
    /// The least and greatest corners of its box, if it has a solid.
    pub bounds: Option<[[f64; 3]; 2]>,
    /// What its kind measures, such as `length` or `area`.
    pub quantities: BTreeMap<&'static str, f64>,
}

/// One diagnostic of a [`Report`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DiagnosticReport {
    /// What programs match on.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// The element that it is about.
    pub element: Id,
    /// What is wrong and what to do.
    pub message: String,
    /// The element, and all that it [depends on](ProjectRef::causes).
    pub chain: Vec<Cause>,
}

impl ProjectRef<'_> {
    /// Measures every element.
    pub fn report(self) -> Report {
        let ids = self.ids();
        let elements = ids
            .par_iter()
            .with_min_len(GRAIN)
            .filter_map(|&id| self.element_report(id));
        Report {
            elements: elements.collect(),
            diagnostics: ids
                .iter()
                .flat_map(|&id| self.diagnostic_reports(id))
                .collect(),
        }
    }

    /// Measures one element.
    pub fn element_report(self, id: Id) -> Option<ElementReport> {
        let (identity, body) = (self.get::<Identity>(id)?, self.solid(id));
        let corners = |body: &Body| body.bounds().map(|it| [it.min, it.max]);
        let mut params = self.record(id).map(|it| it.params).unwrap_or_default();
        for param in (self.schemas().get(&identity.kind).into_iter()).flat_map(Schema::params) {
            if let Some(value) = params.get_mut(param.name) {
                param.value_type.abridge(value);
            }
        }
        Some(ElementReport {
            id,
            mark: identity.mark.as_deref().map(str::to_owned),
            kind: identity.kind.to_string(),
            source: params.remove(Schema::SOURCE),
            params,
            consumed: self.is_consumed(id),
            stands_for: Some(self.stands_for(id)).filter(|&it| it != id),
            volume: body.map(|body| significant(body.volume())),
            bounds: body
                .and_then(corners)
                .map(|it| it.map(|at| at.to_array().map(to_nanometre))),
            quantities: self
                .quantities(id)
                .map(|(name, _, value)| (name, value))
                .collect(),
        })
    }

    /// What an element's kind measures of it: each quantity's name, unit and value.
    pub fn quantities(self, element: Id) -> impl Iterator<Item = (&'static str, Unit, f64)> {
        let is_unbuilt_feature = self.stands_for(element) != self.original(element);
        (self.described(element).into_iter())
            .filter(move |_| !is_unbuilt_feature)
            .flat_map(|it| &it.shape.quantities)
            .map(move |&(name, quantity)| {
                let (value, unit) = self.measure(quantity, element);
                (name, unit, significant(value))
            })
    }

    /// One element's diagnostics, each with a message that names it.
    pub fn diagnostic_reports(self, element: Id) -> impl Iterator<Item = DiagnosticReport> {
        let diagnostics = self
            .get::<Diagnostics>(element)
            .into_iter()
            .flat_map(|it| it.iter());
        diagnostics.map(move |diagnostic| DiagnosticReport {
            code: diagnostic.cause.code(),
            severity: diagnostic.severity,
            element,
            message: format!(
                "{}: {}",
                self.label(element),
                self.naming_marks(&diagnostic.cause)
            ),
            chain: self.causes(element),
        })
    }

    fn measure(self, quantity: Quantity, element: Id) -> (f64, Unit) {
        let pieces = || self.solid(element).into_iter().flat_map(|it| &it.pieces);
        let volume = |part: u32| {
            let piece = pieces().find(|it| it.part == part);
            piece.map_or(0.0, |it| it.solid.volume())
        };
        match quantity {
            Quantity::Known(value, unit) => (value, unit),
            Quantity::VolumeOfPart(part) => (volume(part), Unit::Volume),
            Quantity::AreaOfPart(part, thickness) => (volume(part) / thickness, Unit::Area),
            Quantity::AreaOfFace(name) => {
                let is_inherited = |(origin, role)| {
                    role == name && self.kind(origin) == self.kind(self.stands_for(element))
                };
                let faces = pieces().flat_map(|piece| piece.solid.mesh().faces());
                let named = faces.filter(|face| {
                    face.name() == name || origin_and_role(face.name()).is_some_and(is_inherited)
                });
                (named.map(|face| face.area()).sum(), Unit::Area)
            }
        }
    }
}

/// Splits the name of a feature's face: `<floor>/cap.end`, or `<row>/copy.2/<floor>/cap.end`.
fn origin_and_role(mut face: &str) -> Option<(Id, &str)> {
    loop {
        let (origin, role) = face.strip_prefix('<')?.split_once(">/")?;
        match role.strip_prefix("copy.") {
            Some(copy) => face = copy.split_once('/')?.1,
            None => return Some((Id::parse(origin)?, role)),
        }
    }
}

/// Twelve digits are more than the geometry is good for, and they leave out rounding noise.
fn significant(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}

fn to_nanometre(metres: f64) -> f64 {
    format!("{metres:.9}").parse().unwrap_or(metres) + 0.0
}
