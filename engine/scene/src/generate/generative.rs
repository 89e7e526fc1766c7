//! Kinds that make other elements.

use std::{collections::BTreeSet, fmt};

use corbel_model::{Id, Params, Record, Result, Schemas, Unit, Value};
use serde::Serialize;

use crate::{Contract, Element, Identity, ProjectRef};

/// A kind that is worked out from named inputs, and may make a family of other elements. Register it
/// with [`add_generator`](crate::AddElement::add_generator).
///
/// The members are never stored. Every copy of a project works them out from the generator, so no
/// merge or undo can leave the two at odds. A stored element with a member's id takes its place.
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Generative: Element {
    /// [Adds](Family::add) the members. It must be a pure function of the contract and of what it
    /// asks `family` for. After an error the members added so far stand, and the error refuses the
    /// command or becomes the generator's diagnostic.
    fn generate(&self, family: &mut Family<'_>) -> Result<()>;

    /// Puts what a command has just given it into the form that is stored.
    fn prepare(&mut self, before: Option<&Self>, family: &mut Family<'_>) {}

    /// Notes that these members have been deleted, and are to be [left out](Family::leave_out) from now on.
    fn disown(&mut self, members: &BTreeSet<Id>) {}

    /// How a member comes by its values.
    fn trace(&self, member: Id, family: &mut Family<'_>) -> Option<Trace> {
        None
    }
}

/// Where a generated element comes from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The element that makes it.
    pub generator: Id,
    /// The place in the generator that describes it, such as `make[0]`.
    pub template: String,
    /// The values that it is made for, and those that are worked out from them.
    pub values: Vec<Traced>,
    /// Its own parameters.
    pub params: Vec<Traced>,
    /// The project parameters that all those depend on.
    pub inputs: Vec<Traced>,
}

impl Trace {
    /// One with no values yet.
    pub fn new(generator: Id, template: String) -> Self {
        Self {
            generator,
            template,
            values: Vec::new(),
            params: Vec::new(),
            inputs: Vec::new(),
        }
    }
}

/// One value of a [`Trace`]. It prints as `end = [10,10], from ["=L","=L"]`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Traced {
    /// What it is called.
    pub name: String,
    /// What it comes to.
    pub value: Value,
    /// What was written for it, unless that is the value itself.
    pub formula: Option<String>,
    /// Whether it is one of the values that tell members apart. The formula then gives them all.
    pub varies: bool,
    /// The element that holds it, if it is a project parameter.
    pub element: Option<Id>,
}

impl Traced {
    /// One that all members share, and that no element holds.
    pub fn new(name: &str, value: Value, formula: Option<&str>) -> Self {
        Self {
            name: name.to_owned(),
            value,
            formula: formula.map(str::to_owned),
            varies: false,
            element: None,
        }
    }
}

impl fmt::Display for Traced {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {}", self.name, self.value)?;
        (self.formula.iter()).try_for_each(|formula| write!(formatter, ", from {formula}"))
    }
}

/// Something whose change has a generator run again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Watch {
    Mark(String),
    Kind(String),
}

/// What a [`Generative`] kind can see of its project, and where it puts what it makes.
pub struct Family<'w> {
    project: ProjectRef<'w>,
    generator: Id,
    /// Records to read in place of the project's.
    earlier: &'w [(Id, Record)],
    pub(crate) made: Vec<(Id, Record)>,
    pub(crate) left_out: BTreeSet<Id>,
    pub(crate) watches: BTreeSet<Watch>,
    pub(crate) inputs: BTreeSet<Id>,
    pub(crate) quantities: Vec<(&'static str, f64, Unit)>,
}

impl<'w> Family<'w> {
    pub(crate) fn new(project: ProjectRef<'w>, generator: Id, earlier: &'w [(Id, Record)]) -> Self {
        Self {
            project,
            generator,
            earlier,
            made: Vec::new(),
            left_out: BTreeSet::new(),
            watches: BTreeSet::new(),
            inputs: BTreeSet::new(),
            quantities: Vec::new(),
        }
    }

    /// The generator's id.
    pub fn id(&self) -> Id {
        self.generator
    }

    /// The generator's mark.
    pub fn mark(&self) -> Option<&'w str> {
        self.project
            .get::<Identity>(self.generator)?
            .mark
            .as_deref()
    }

    /// The kinds that the project knows.
    pub fn schemas(&self) -> &'w Schemas {
        self.project.schemas()
    }

    /// Whether elements of a kind can be members. Generators cannot.
    pub fn admits(&self, kind: &str) -> bool {
        !self.project.registry().generators.contains_key(kind)
    }

    /// The stored element of kind `T` with this mark. If a merge has left several, it is the one with
    /// the least id.
    pub fn input<T: Contract>(&mut self, mark: &str) -> Option<(Id, T)> {
        self.watches.insert(Watch::Mark(mark.to_owned()));
        let (project, earlier) = (self.project, self.earlier);
        let then = (earlier.iter())
            .filter(|(_, it)| it.kind == T::KIND && it.mark.as_deref() == Some(mark))
            .filter_map(|(id, it)| Some((*id, T::read(&it.params).ok()?)));
        let now = (project.marked(mark).iter())
            .filter(|&&id| project.generator_of(id).is_none())
            .filter(|&&id| earlier.iter().all(|it| it.0 != id))
            .filter_map(|&id| Some((id, project.get::<T>(id)?.clone())));
        let found = then.chain(now).min_by_key(|(id, _)| *id)?;
        self.inputs.insert(found.0);
        Some(found)
    }

    /// The marks of all elements of kind `T`, which must be a kind that is not [admitted](Self::admits).
    pub fn input_names<T: Contract>(&mut self) -> Vec<&'w str> {
        self.watches.insert(Watch::Kind(T::KIND.to_owned()));
        let project = self.project;
        let mark = |id| project.get::<Identity>(id)?.mark.as_deref();
        project.of_kind(T::KIND).filter_map(mark).collect()
    }

    /// The element outside the family that a mark stands for, if it must be of a kind or not. Members
    /// may be other generators', so this is for [`Generative::prepare`] alone.
    pub fn outsider(&self, mark: &str, kind: Option<&str>) -> Option<Id> {
        let mut outsiders = self.outsiders(mark);
        outsiders.find(|&id| kind.is_none_or(|kind| self.project.kind(id) == Some(kind)))
    }

    pub(super) fn outsiders(&self, mark: &str) -> impl Iterator<Item = Id> {
        let marked = self.project.marked(mark).iter().copied();
        marked.filter(|&id| self.project.generator_of(id) != Some(self.generator))
    }

    /// Adds a member. Its id must follow from the generator's, and stay the same for as long as it is
    /// the same member. Its parameters are as a script gives them: a mark stands for the member that
    /// has it, or else for any other element.
    pub fn add(&mut self, id: Id, record: Record) {
        self.made.push((id, record));
    }

    /// Leaves out a member, though it is [added](Self::add), and those that cannot be without it.
    pub fn leave_out(&mut self, member: Id) {
        self.left_out.insert(member);
    }

    /// Adds a quantity to the generator's report.
    pub fn quantity(&mut self, name: &'static str, value: f64, unit: Unit) {
        self.quantities.push((name, value, unit));
    }
}

/// [`Generative`] without its type.
#[derive(Clone, Copy)]
pub(crate) struct Generation {
    pub generate: fn(&Params, &mut Family<'_>) -> Result<()>,
    pub prepare: fn(&mut Record, &mut Family<'_>) -> Result<()>,
    pub disown: fn(&mut Record, &BTreeSet<Id>) -> Result<()>,
    pub trace: fn(&Params, Id, &mut Family<'_>) -> Option<Trace>,
}

impl Generation {
    pub(crate) fn of<T: Generative>() -> Self {
        Self {
            generate: |params, family| T::read(params)?.generate(family),
            prepare: |record, family| {
                let before = family.project.get::<T>(family.generator);
                rewrite(record, |it: &mut T| it.prepare(before, family))
            },
            disown: |record, members| rewrite(record, |it: &mut T| it.disown(members)),
            trace: |params, member, family| T::read(params).ok()?.trace(member, family),
        }
    }
}

fn rewrite<T: Contract>(record: &mut Record, change: impl FnOnce(&mut T)) -> Result<()> {
    let mut contract = T::read(&record.params)?;
    change(&mut contract);
    for (name, value) in contract.write() {
        record.set(name, value);
    }
    Ok(())
}
