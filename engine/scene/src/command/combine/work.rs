//! Sums up what one side of a fork did.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{
    Id, Record, Schemas,
    fork::{Change, Fork, Patch, Records, Side, SideStep, StepId},
};

use super::Contest;
use crate::command::intent::{Intent, Move};

/// A step that is to be run again.
pub(super) struct Edit<'f> {
    pub step: &'f SideStep,
    /// Without one, the step means just its values.
    pub intent: Option<Intent>,
}

impl Edit<'_> {
    /// The part of a change that its author asked for. The rest followed from that.
    pub(super) fn given(&self, change: &Change, schemas: &Schemas) -> Patch {
        let Some((before, after)) = change.before.as_ref().zip(change.after.as_ref()) else {
            return Patch::default();
        };
        let whole = || Patch::between(change.element, before, after, schemas);
        match self.intent.as_ref().map(|it| it.set.get(&change.element)) {
            None => whole(),
            Some(None) => Patch::default(),
            Some(Some(names)) => {
                whole().only(|key| Patch::param(key).is_none_or(|name| names.contains(name)))
            }
        }
    }

    pub(super) fn moves(&self) -> &[Move] {
        self.intent.as_ref().map_or(&[], |it| &it.moves)
    }
}

/// Whether a change makes a new element, or one of another kind in its place.
pub(super) fn creates(change: &Change) -> bool {
    let kind = |record: &Option<Record>| record.as_ref().map(|it| it.kind.clone());
    change.after.is_some() && kind(&change.after) != kind(&change.before)
}

/// What a side did to one element on purpose.
#[derive(Default)]
pub(super) struct Given<'f> {
    /// The values that it set.
    pub set: Patch,
    /// The values that its moves of the element left.
    pub moved: Patch,
    /// Who did so last.
    pub author: &'f str,
}

/// One side of a fork.
pub(super) struct Work<'f> {
    pub records: &'f Records,
    /// Its steps, without those that it took back.
    pub edits: Vec<Edit<'f>>,
    pub given: BTreeMap<Id, Given<'f>>,
    /// The elements that its moves name, each with those steps.
    pub moved: BTreeMap<Id, Vec<StepId>>,
    pub created: BTreeSet<Id>,
    pub removed: BTreeSet<Id>,
    /// The elements that had to let go of those that it removed.
    pub detached: BTreeSet<Id>,
    pub changed: BTreeSet<Id>,
    /// The elements that were changed in combining an earlier fork.
    pub recombined: BTreeSet<Id>,
    /// Whether an earlier clash has been decided within it.
    has_clashed: bool,
}

impl<'f> Work<'f> {
    fn of(side: &'f Side, schemas: &Schemas) -> Self {
        let joints = side.steps.iter().filter_map(|it| it.combined.as_ref());
        let clashed = BTreeSet::from_iter(joints.flatten());
        let mut work = Self {
            records: &side.records,
            edits: Vec::new(),
            given: BTreeMap::new(),
            moved: BTreeMap::new(),
            created: BTreeSet::new(),
            removed: BTreeSet::new(),
            detached: BTreeSet::new(),
            changed: BTreeSet::new(),
            recombined: BTreeSet::new(),
            has_clashed: !clashed.is_empty(),
        };
        for step in without_undone(&side.steps) {
            let intent = Intent::read(&step.intent);
            for &element in intent
                .iter()
                .flat_map(|it| &it.moves)
                .flat_map(|it| &it.elements)
            {
                work.moved.entry(element).or_default().push(step.id);
            }
            // A move that has won or lost against another has had its say, and must not add up.
            let intent = intent.filter(|_| !clashed.contains(&step.id));
            let edit = Edit { step, intent };
            (step.changes.iter()).for_each(|change| work.add(&edit, change, schemas));
            // A joint holds no more than comes of running the steps that it combined.
            work.edits.extend(step.combined.is_none().then_some(edit));
        }
        work
    }

    fn add(&mut self, edit: &Edit<'f>, change: &Change, schemas: &Schemas) {
        let element = change.element;
        self.changed.insert(element);
        match (&change.before, &change.after) {
            (_, None) => _ = self.removed.insert(element),
            (Some(before), Some(after)) if !creates(change) => {
                if edit.step.combined.is_some() {
                    self.recombined.insert(element);
                    return;
                }
                let deletes = edit
                    .intent
                    .as_ref()
                    .is_some_and(|it| !it.deleted.is_empty());
                self.detached.extend(deletes.then_some(element));
                let set = edit.given(change, schemas);
                let is_moved = edit.moves().iter().any(|it| it.elements.contains(&element));
                if is_moved || !set.is_empty() {
                    let given = self.given.entry(element).or_default();
                    given.author = &edit.step.author;
                    given.set.extend(set);
                    if is_moved {
                        (given.moved).extend(Patch::between(element, before, after, schemas));
                    }
                }
            }
            _ => {
                self.removed.remove(&element);
                self.created.insert(element);
            }
        }
    }

    pub(super) fn record(&self, element: Id) -> Option<&'f Record> {
        self.records.get(&element)?.as_ref()
    }

    /// Whether it set a key of an element.
    pub(super) fn has_set(&self, element: Id, key: &str) -> bool {
        (self.given.get(&element)).is_some_and(|it| it.set.get(key).is_some())
    }

    /// The side of greater rank goes first. Moves and deletions act on whatever they find, so a side
    /// that has none goes before one that has some. Between two that do, the greater work prevails.
    fn rank(&self) -> impl Ord {
        let last = self.edits.last().map(|it| it.step.id);
        let stage = (self.removed.is_empty(), self.moved.is_empty());
        let size = (self.moved.len(), self.edits.len());
        (self.has_clashed, stage, size, last)
    }
}

impl<'f> Contest<'f> {
    pub(super) fn of(fork: &'f Fork, schemas: &Schemas) -> Self {
        let [mut first, mut second] = fork.sides.each_ref().map(|it| Work::of(it, schemas));
        if first.rank() < second.rank() {
            std::mem::swap(&mut first, &mut second);
        }
        let set_twice = first.given.iter().flat_map(|(&element, given)| {
            let second = &second;
            (given.set.keys()).filter(move |key| second.has_set(element, key))
        });
        let moved = first.moved.keys().copied();
        Self {
            set_twice: set_twice.cloned().collect(),
            moved_twice: moved.filter(|id| second.moved.contains_key(id)).collect(),
            merged: &fork.merged,
            first,
            second,
        }
    }

    pub(super) fn clashing_steps(&self) -> Vec<StepId> {
        let steps = |id| self.first.moved[id].iter().chain(&self.second.moved[id]);
        let steps = BTreeSet::from_iter(self.moved_twice.iter().flat_map(steps).copied());
        Vec::from_iter(steps)
    }
}

/// Leaves out each step that was undone, and its undo. One that was then redone is back.
fn without_undone(steps: &[SideStep]) -> Vec<&SideStep> {
    let (mut done, mut undone) = (Vec::<&SideStep>::new(), Vec::<&SideStep>::new());
    for step in steps.iter().filter(|step| !step.changes.is_empty()) {
        let is_plain = step.intent.is_null() && step.combined.is_none();
        if let Some(last) = done.pop_if(|last| is_plain && reverses(step, last)) {
            undone.push(last);
        } else if let Some(last) = undone.pop_if(|last| is_plain && last.changes == step.changes) {
            done.push(last);
        } else {
            undone.clear();
            done.push(step);
        }
    }
    done
}

fn reverses(later: &SideStep, earlier: &SideStep) -> bool {
    let forth = (earlier.changes.iter()).map(|it| (it.element, &it.before, &it.after));
    forth.eq((later.changes.iter()).map(|it| (it.element, &it.after, &it.before)))
}
