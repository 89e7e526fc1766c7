//! The operation that gives out numbers afresh.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Error, Id, Result, Schema};

use super::is_in_mark;
use crate::{
    self as corbel_scene, Command, ProjectRef,
    operation::{Fields, Operation, OperationContext},
};

#[derive(Fields)]
pub(in crate::command) struct Renumber {
    /// The elements to number. A level stands for all that are on it.
    elements: Vec<Id>,
}

impl Command {
    /// Numbers elements afresh, from the north-west of each level to its south-east, in the pattern
    /// that is in use there. A level stands for all that are on it.
    pub fn renumber(elements: impl IntoIterator<Item = Id>) -> Self {
        let elements = elements.into_iter().collect();
        Self::operation(&Renumber { elements })
    }
}

impl Operation for Renumber {
    const OP: &str = "renumber";
    const HELP: &str = "Numbers elements, or all on a level, afresh in the order of the plan.";

    fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
        let project = context.project();
        let (generated, chosen): (BTreeSet<Id>, _) =
            (self.meant(project)).partition(|&id| project.generator_of(id).is_some());
        if chosen.is_empty() {
            return Err(Error::invalid(nothing_to_number(project, generated.len())));
        }
        let (mut clearing, mut setting) = (Vec::new(), Vec::new());
        for schema in project.numbered_kinds(chosen.iter().copied()) {
            for (id, number) in new_numbers(project, schema, &chosen) {
                if project.number(id).as_ref() == Some(&number) {
                    continue;
                }
                if is_in_mark(schema) {
                    // No two may have one mark, even for a moment.
                    clearing.push(Command::set(id).with_mark(None));
                    setting.push(Command::set(id).with_mark(&*number));
                } else {
                    setting.push(Command::set(id).with(Schema::NUMBER, number));
                }
            }
        }
        context.run(&Command::batch(clearing.into_iter().chain(setting)))?;
        if let count @ 1.. = generated.len() {
            context.warn(format!(
                "a generator numbers {count} of them, so those stay as they are"
            ));
        }
        Ok(())
    }
}

impl Renumber {
    /// The elements of numbered kinds that it names, or that are on a level that it names.
    fn meant(&self, project: ProjectRef<'_>) -> impl Iterator<Item = Id> {
        let named = BTreeSet::from_iter(self.elements.iter().copied());
        let kinds = (project.schemas().iter()).filter(|it| it.first_number().is_some());
        let all = kinds.flat_map(move |it| project.of_kind(it.kind()));
        all.filter(move |&id| {
            named.contains(&id) || project.level_of(id).is_some_and(|it| named.contains(&it))
        })
    }
}

fn nothing_to_number(project: ProjectRef<'_>, generated: usize) -> String {
    if generated > 0 {
        return "a generator numbers these; change it, or release them first".into();
    }
    let kinds = (project.schemas().iter()).filter(|it| it.first_number().is_some());
    let kinds = Vec::from_iter(kinds.map(Schema::kind)).join(", ");
    format!("nothing there takes a number; the kinds that do are: {kinds}")
}

/// The numbers for those of the `chosen` that are of one kind, from the lowest storey up.
fn new_numbers(
    project: ProjectRef<'_>,
    schema: &Schema,
    chosen: &BTreeSet<Id>,
) -> Vec<(Id, String)> {
    let is_renumbered = |id: &Id| chosen.contains(id) && project.kind(*id) == Some(schema.kind());
    let is_barred = |it: &str| is_in_mark(schema) && !project.marked(it).iter().all(is_renumbered);
    let former = project.register(schema, |id| chosen.contains(&id), &is_barred);
    let mut register = project.register(schema, |id| !chosen.contains(&id), &is_barred);
    let mut storeys = BTreeMap::<_, Vec<Id>>::new();
    for &id in chosen.iter().filter(|id| is_renumbered(id)) {
        storeys.entry(project.storey_of(id)).or_default().push(id);
    }
    let mut given = Vec::new();
    for (storey, elements) in storeys {
        let mut number = register.restart(storey, &former);
        for id in project.in_reading_order(elements.into_iter()) {
            number = register.free_from(number);
            register.add(storey, &number);
            given.push((id, number.to_string()));
        }
    }
    given
}
