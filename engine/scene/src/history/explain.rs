//! Why an element exists and has its shape: its causes, each with the steps that made it what it is.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Id, Record, Result, Revision, Schema, StepReport, Value};
use serde::Serialize;

use super::{
    Cause, Origin, Provenance,
    wording::{self, Labels},
};
use crate::{DiagnosticReport, ProjectRef, Trace, Traced};

/// Why an element exists and has its shape.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The element.
    pub element: Id,
    /// The element itself, and then its other [causes](ProjectRef::causes).
    pub chain: Vec<Factor>,
    /// Every step that made or changed one of those, oldest first.
    pub steps: Vec<StepReport>,
    /// What is wrong with it.
    pub diagnostics: Vec<DiagnosticReport>,
    /// What people call the elements that its values refer to.
    pub labels: BTreeMap<Id, String>,
}

/// A [`Cause`] with its history.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Factor {
    /// What it is, and how it is tied in.
    #[serde(flatten)]
    pub cause: Cause,
    /// How it came to be, unless no step has made it.
    pub provenance: Option<Provenance>,
    /// Its parameters, but for custom properties.
    pub params: Vec<Setting>,
    /// If it is generated, the values that it is made for and the expressions behind its parameters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Trace>,
    /// The steps that made, changed or deleted it.
    pub steps: Vec<i64>,
}

/// A parameter's value, and where that is from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Setting {
    /// The parameter.
    pub name: String,
    /// As stored: lengths in metres, references as ids. Imported geometry is left out.
    pub value: Value,
    /// The step since which it has had this value, unless a generator works it out.
    pub step: Option<i64>,
}

impl ProjectRef<'_> {
    /// Why an element exists and has its shape. The first call reads the project's log.
    pub fn explain(self, element: Id) -> Result<Explanation> {
        self.find(&element.to_string())?;
        let (document, causes) = (self.document(), self.causes(element));
        let ids = causes.iter().map(|cause| cause.id).collect();
        let last = (self.revisited()).map_or(Ok(i64::MAX), |it| document.step_at(it))?;
        let mut lives: BTreeMap<Id, Vec<Revision>> = BTreeMap::new();
        for revision in document.revisions(&ids, self.schemas())? {
            if revision.step <= last {
                lives.entry(revision.element).or_default().push(revision);
            }
        }
        let mut labels = Labels::new();
        let factor = |cause: Cause| {
            let life = lives.remove(&cause.id).unwrap_or_default();
            self.factor(cause, &life, &mut labels)
        };
        let mut chain: Vec<Factor> = causes.into_iter().map(factor).collect::<Result<_>>()?;
        self.trace_generated(&mut chain)?;
        let generators = chain.iter().filter_map(|it| match it.provenance {
            Some(Provenance {
                origin: Origin::Generated { generator },
                ..
            }) => Some(generator),
            _ => None,
        });
        labels.extend((generators.filter(|&id| self.contains(id))).map(|id| (id, self.label(id))));
        let steps = BTreeSet::from_iter(chain.iter().flat_map(|it| &it.steps).copied());
        Ok(Explanation {
            element,
            steps: document.steps(steps, self.schemas())?,
            diagnostics: self.diagnostic_reports(element).collect(),
            chain,
            labels,
        })
    }

    fn factor(self, mut cause: Cause, life: &[Revision], labels: &mut Labels) -> Result<Factor> {
        let mut params = Vec::new();
        if let Ok(record) = self.record(cause.id) {
            self.label_references(&record, labels);
            params = self.settings(&record, life);
        } else if let Some(last) = life.iter().rev().find_map(|it| it.record.as_ref()) {
            cause.label = wording::label(cause.id, last);
            labels.insert(cause.id, cause.label.clone());
        }
        Ok(Factor {
            cause,
            provenance: life
                .first()
                .map(|it| self.provenance_from(it))
                .transpose()?,
            params,
            trace: None,
            steps: life.iter().map(|it| it.step).collect(),
        })
    }

    fn settings(self, record: &Record, life: &[Revision]) -> Vec<Setting> {
        let setting = |(name, value): (&String, &Value)| {
            let existing =
                (life.iter().rev()).filter_map(|it| Some((it.step, it.record.as_ref()?)));
            let same = existing.take_while(|(_, then)| then.params.get(name) == Some(value));
            Setting {
                name: name.clone(),
                value: wording::abridged(record, name, self.schemas()),
                step: same.last().map(|(step, _)| step),
            }
        };
        let is_own = |(name, _): &(&String, &Value)| {
            ![Schema::PROPERTIES, Schema::SOURCE].contains(&name.as_str())
        };
        record.params.iter().filter(is_own).map(setting).collect()
    }
}

impl Explanation {
    /// All of it for people to read.
    pub fn lines(&self) -> Vec<String> {
        /// A long chain of features would otherwise walk off the screen.
        const DEEPEST: usize = 16;
        let list = |settings: &[&Setting]| {
            let values = settings.iter().map(|it| (&*it.name, &it.value));
            wording::list(values, &self.labels)
        };
        let mut lines = Vec::new();
        for factor in &self.chain {
            let indent = "  ".repeat(factor.cause.depth.min(DEEPEST));
            let (phrase, origin) = (factor.cause.phrase(), self.origin(factor));
            lines.push(format!("{indent}{phrase}: {origin}"));
            let details = self.details(factor, list).into_iter();
            lines.extend(details.map(|detail| format!("{indent}  | {detail}")));
        }
        let faults = self.diagnostics.iter();
        lines.extend(faults.map(|it| format!("{}[{}]: {}", it.severity, it.code, it.message)));
        lines.push(String::new());
        lines.extend(self.steps.iter().map(StepReport::to_string));
        lines
    }

    /// How one of its factors came to be, for people to read: `drawn in step 9`.
    #[doc(hidden)]
    pub fn origin(&self, factor: &Factor) -> String {
        let Some(Provenance { step, origin }) = &factor.provenance else {
            return "made by no step".into();
        };
        let how = match origin {
            Origin::Drawn => "drawn".into(),
            Origin::Generated { generator } => match self.labels.get(generator) {
                Some(label) => format!("generated by {label}"),
                None => format!("generated by {generator}"),
            },
            Origin::Imported { file, source } => {
                let file = file.iter().map(|file| format!(" from {file}"));
                let source = source.iter().map(|source| {
                    let field = |name: &str| source[name].as_str().unwrap_or_default();
                    format!(" as {} {}", field("class"), field("global_id"))
                });
                String::from("imported") + &String::from_iter(file.chain(source))
            }
        };
        match (&factor.cause.kind, factor.steps.last()) {
            (None, Some(last)) => format!("{how} in step {step}, and deleted in step {last}"),
            _ => format!("{how} in step {step}"),
        }
    }

    /// One of its factors' values for people to read: those that it began with, and then a line for
    /// each later step that set any. `list` words the values of one line.
    #[doc(hidden)]
    pub fn details(&self, factor: &Factor, list: impl Fn(&[&Setting]) -> String) -> Vec<String> {
        if let Some(trace) = &factor.trace {
            return self.traced(trace);
        }
        let born = factor.provenance.as_ref().map(|it| it.step);
        let mut by_step: BTreeMap<Option<i64>, Vec<&Setting>> = BTreeMap::new();
        for setting in &factor.params {
            let later = setting.step.filter(|&step| Some(step) != born);
            // The chain itself shows what it refers to.
            let is_link = (setting.value.as_str().and_then(Id::parse)).is_some();
            if later.is_some() || !is_link && setting.name != Schema::NAME {
                by_step.entry(later).or_default().push(setting);
            }
        }
        let line = |(step, settings): (Option<i64>, Vec<&Setting>)| {
            let since = step.map(|step| format!(", since step {step}"));
            list(&settings) + &since.unwrap_or_default()
        };
        by_step.into_iter().map(line).collect()
    }

    fn traced(&self, trace: &Trace) -> Vec<String> {
        let line = |traced: &Traced| {
            let value = wording::words(&traced.value, &self.labels);
            let formula = traced.formula.as_ref().map(|it| format!(", from {it}"));
            format!("{} = {value}{}", traced.name, formula.unwrap_or_default())
        };
        let (varying, worked_out): (Vec<_>, Vec<_>) = trace.values.iter().partition(|it| it.varies);
        let values = wording::list(
            varying.iter().map(|it| (&*it.name, &it.value)),
            &self.labels,
        );
        let purpose = match values.is_empty() {
            true => format!("by {}", trace.template),
            false => format!("for {values}, by {}", trace.template),
        };
        let params = trace.params.iter().filter(|it| it.formula.is_some());
        let rest = worked_out.into_iter().chain(params).map(line);
        [purpose].into_iter().chain(rest).collect()
    }
}
