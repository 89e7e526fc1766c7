//! Works a command out before the document hears of it.
//!
//! A yrs transaction cannot be rolled back. So the new records go into a draft that lies over the
//! document, and are projected like any others, which lets kinds judge them in place.

use std::{
    collections::BTreeSet,
    mem,
    sync::atomic::{AtomicBool, Ordering},
};

use corbel_model::{Error, Id, Param, Range, Record, Result, Unit, Value, ValueType};
use glam::DVec2;
use rayon::prelude::*;

use super::{Command, operation::Running, strays::Places};
use crate::{Changes, Parameter, ProjectMut, ProjectRef, pipeline::GRAIN};

pub(super) struct Draft<'a, 'w> {
    pub project: &'a mut ProjectMut<'w>,
    /// The elements that the command names, which must end up valid.
    pub authored: BTreeSet<Id>,
    pub created: Vec<Id>,
    /// What has changed since elements last settled.
    pub unsettled: Changes,
    /// What has been stretched since the elements that it hosts last kept their places.
    pub stretched: Changes,
    pub places: Places,
    pub running: Running,
}

impl<'a, 'w> Draft<'a, 'w> {
    /// Leaves the command's effects in the project's draft, and returns the elements it created
    /// and its intent. Unless it is a preview, the features that it names are built, to see that
    /// they can be.
    pub(super) fn stage(
        project: &'a mut ProjectMut<'w>,
        command: &Command,
        is_preview: bool,
    ) -> Result<(Vec<Id>, Value)> {
        Self::open(project, |draft| {
            (draft.apply(command))
                .and_then(|()| draft.follow_through())
                .and_then(|()| draft.validate(is_preview))
                .map_err(|error| draft.view().naming_marks(&error))?;
            draft.warn_of_strays();
            Ok((
                mem::take(&mut draft.created),
                draft.running.intent.to_value(),
            ))
        })
    }

    /// Lets `work` add to the project's draft.
    pub(super) fn open<T>(
        project: &'a mut ProjectMut<'w>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        project.state.timeline.arrivals = Default::default();
        let mut draft = Self {
            project,
            authored: BTreeSet::new(),
            created: Vec::new(),
            unsettled: Changes::default(),
            stretched: Changes::default(),
            places: Places::new(),
            running: Running::default(),
        };
        draft.project.state.families.turnover = Some(Default::default());
        let result = work(&mut draft);
        draft.project.state.families.turnover = None;
        result
    }

    /// Has neighbours, generators and locks react to all that has changed.
    pub(super) fn follow_through(&mut self) -> Result<()> {
        self.settle()?;
        self.reconcile_families()?;
        self.keep_locks()
    }

    pub(super) fn view(&self) -> ProjectRef<'_> {
        self.project.view()
    }

    /// Gives elements new records, or none.
    pub(super) fn put(&mut self, records: impl IntoIterator<Item = (Id, Option<Record>)>) {
        let mut ids = Vec::new();
        for (id, record) in records {
            let before = || self.project.view().snapshot(id);
            self.unsettled.0.entry(id).or_insert_with(before);
            self.project.state.draft.insert(id, record);
            ids.push(id);
        }
        self.project.project_records(ids);
        self.unsettle_members();
    }

    pub(super) fn find_all(&self, elements: &[String]) -> Result<BTreeSet<Id>> {
        elements
            .iter()
            .map(|element| self.view().find(element))
            .collect()
    }

    pub(super) fn moving(&self, elements: &[String]) -> Result<BTreeSet<Id>> {
        Ok(self.view().with_ingredients(self.find_all(elements)?))
    }

    fn validate(&mut self, is_preview: bool) -> Result<()> {
        self.project.describe_for(&self.authored);
        let view = self.view();
        // Describing is cheap, so nothing is built for a command that it refuses.
        let has_feature = AtomicBool::new(false);
        self.check_authored(|id| {
            let description = view.description(id);
            if description
                .as_ref()
                .is_ok_and(|it| it.shape.root().is_some())
            {
                has_feature.store(true, Ordering::Relaxed);
            }
            description.err()
        })?;
        match has_feature.into_inner() && !is_preview {
            true => self.check_authored(|id| view.prove(id).err()),
            false => Ok(()),
        }
    }

    /// Of a faulty feature and its faulty ingredients, blames one whose own ingredients are sound.
    fn check_authored(&self, fault: impl Fn(Id) -> Option<Error> + Sync) -> Result<()> {
        let view = self.view();
        let fault = |id: Id| Some((id, fault(id)?));
        let authored = Vec::from_iter(self.authored.iter().copied());
        let faults = authored.into_par_iter().with_min_len(GRAIN);
        let Some((mut id, mut cause)) = faults.find_map_first(fault) else {
            return Ok(());
        };
        let mut tried = BTreeSet::from([id]);
        while let Some(deeper) = (view.edges(id).iter())
            .filter(|it| it.reference.relationship.is_ingredient())
            .filter(|it| self.authored.contains(&it.target) && tried.insert(it.target))
            .find_map(|it| fault(it.target))
        {
            (id, cause) = deeper;
        }
        Err(cause.at(view.origin_label(id)))
    }
}

impl Command {
    /// Reads a field that is a point or a shift in plan.
    pub(super) fn point(name: &'static str, value: &Value) -> Result<DVec2> {
        argument(name, DVec2::value_type(), value)
    }

    pub(super) fn optional_point(name: &'static str, value: &Value) -> Result<Option<DVec2>> {
        argument(name, DVec2::value_type(), value)
    }

    pub(super) fn degrees(value: &Value) -> Result<f64> {
        let angle = ValueType::Number(Unit::Angle, Range::OFFSET);
        argument("degrees", angle, value)
    }
}

/// Reads a command's own field by the rules of a parameter.
fn argument<T: Parameter>(name: &'static str, value_type: ValueType, value: &Value) -> Result<T> {
    let mut value = value.clone();
    let mut param = Param::new(name, "", value_type);
    param.required = T::read(&Value::Null).is_none();
    param.conform(&mut value, &mut |_, _| Ok(()))?;
    T::read(&value).ok_or_else(|| Error::invalid(format!("`{name}` cannot be {value}")))
}
