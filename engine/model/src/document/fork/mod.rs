//! Edits that were made apart, laid out for the engine to combine.
//!
//! yrs merges copies value by value, which can mix two sound models into a wrong one. A [`Fork`]
//! gives the engine each side's elements and steps. The engine answers with a [`Resolution`], and
//! where that differs from the plain merge, it becomes one more step, called a joint.

mod combining;
mod joint;
mod patch;
mod reading;

use std::collections::{BTreeMap, BTreeSet};

pub use combining::Combining;
pub(super) use joint::Joint;
pub use patch::Patch;
use reading::ForkContext;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use super::lineage::StepId;
use crate::{Entry, Id, Params, Record};

/// Elements as they are in one state of a project. One that is absent there has no record.
pub type Records = BTreeMap<Id, Option<Record>>;

/// Two lines of work that have yet to be combined.
pub struct Fork {
    /// What each of them has that the other lacks.
    pub sides: [Side; 2],
    /// The same elements as the sides', merged value by value.
    pub merged: Records,
    context: ForkContext,
}

/// One side of a [`Fork`].
pub struct Side {
    /// Every element that any step of the fork touched, as this side has it.
    pub records: Records,
    /// The steps that only it has, with causes before their effects.
    pub steps: Vec<SideStep>,
}

/// A step that only one side has.
pub struct SideStep {
    /// Its name in every copy.
    pub id: StepId,
    /// Who made it.
    pub author: String,
    /// What its command meant, or null if it means just its values.
    pub intent: Value,
    /// If it combined an earlier fork, the [clashing](Resolution::clashing) steps of that.
    pub combined: Option<Vec<StepId>>,
    /// What it did.
    pub changes: Vec<Change>,
}

/// What a step did to an element.
#[derive(Clone, PartialEq)]
pub struct Change {
    /// The element.
    pub element: Id,
    /// Its record before, unless the step made it.
    pub before: Option<Record>,
    /// Its record after, unless the step removed it.
    pub after: Option<Record>,
}

/// What the two sides of a [`Fork`] come to.
#[derive(Default)]
pub struct Resolution {
    /// The elements as they should be. Any that are left out stay as they are.
    pub records: Records,
    /// The keys that both sides set on purpose, where the value that lost is listed as it stands.
    /// Any other key that both wrote is no conflict.
    pub contested: BTreeSet<String>,
    /// The steps of both sides that moved the same element.
    pub clashing: Vec<StepId>,
    /// What else was lost.
    pub losses: Vec<Loss>,
}

/// Changes to one element that combining a fork could not keep.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Loss {
    /// The element.
    pub element: Id,
    /// Who made the changes.
    pub author: String,
    /// The changes.
    pub patch: Patch,
    /// The other values that the element needs in order to be valid with them.
    #[serde(default, skip_serializing_if = "Params::is_empty")]
    pub along: Params,
    /// The deleted elements that they need, which may include this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<Entry>,
}

/// What the note of a joint keeps of its resolutions. This is part of the file format.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Outcome {
    /// The writes that yrs let lose though nothing was lost, each as its client and clock.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub absorbed: BTreeSet<(u64, u32)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub clashing: Vec<StepId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub losses: Vec<Loss>,
}
