//! What became what, for people to read.

use std::{collections::BTreeMap, fmt};

use corbel_elements::{GridLine, Imported};
use corbel_scene::Contract;

use super::{file::Entity, product::Omission};

/// A list of elements names this many, and counts the rest.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Summary {
    schema: String,
    /// By kind, then by class.
    made: BTreeMap<&'static str, Counts>,
    omitted: BTreeMap<Omission, Counts>,
    unreadable: Vec<String>,
    flawed: Vec<String>,
    pub levels: usize,
    pub grid_lines: usize,
    /// How many objects had the GlobalId of another.
    pub repeats: usize,
    /// How many elements the project had already.
    pub updated: usize,
    /// How many doors, windows and openings the revised walls no longer have.
    pub closed: usize,
    /// How many elements that were imported onto these levels before are not in the file.
    pub absent: usize,
    /// How many elements came back just as Corbel exported them.
    pub recalled: usize,
    /// How many that it exported could not.
    pub changed: usize,
    /// The number of a record that the file refers to and does not have.
    pub missing: Option<u32>,
    /// The records that asked for too much work, by the reason.
    pub declined: BTreeMap<&'static str, Vec<String>>,
    /// Whether angles were read as degrees, which the file does not declare.
    pub has_stray_degrees: bool,
}

type Counts = BTreeMap<String, usize>;

impl Summary {
    pub(super) fn new(schema: &str) -> Self {
        Self {
            schema: schema.escape_debug().take(32).collect(),
            ..Self::default()
        }
    }

    pub(super) fn count(&mut self, product: Entity<'_>, kind: &'static str) {
        tally(self.made.entry(kind).or_default(), product);
    }

    pub(super) fn omit(&mut self, product: Entity<'_>, why: Omission) {
        match why {
            Omission::Unreadable => self.unreadable.push(label(product)),
            _ => tally(self.omitted.entry(why).or_default(), product),
        }
    }

    /// Notes an element that arrived without a part of its shape, or without one of its openings.
    pub(super) fn flaw(&mut self, product: Entity<'_>) {
        self.flawed.push(label(product));
    }
}

fn tally(counts: &mut Counts, product: Entity<'_>) {
    *counts.entry(product.class.name().into()).or_default() += 1;
}

fn label(product: Entity<'_>) -> String {
    let global_id = String::from_iter(product.global_id().escape_debug().take(40));
    format!("{product} {global_id}")
}

fn listed(counts: &Counts) -> String {
    Vec::from_iter(
        counts
            .iter()
            .map(|(class, count)| format!("{count} {class}")),
    )
    .join(", ")
}

fn named(labels: &[String]) -> String {
    let first = labels[..labels.len().min(MOST_NAMED)].join(", ");
    match labels.len().saturating_sub(MOST_NAMED) {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.made.values().flat_map(Counts::values).sum();
        let (elements, levels) = (counted(total, "element"), counted(self.levels, "level"));
        write!(out, "Imported {elements} on {levels} from {}.", self.schema)?;
        let (meshes, natives): (Vec<_>, Vec<_>) =
            self.made.iter().partition(|it| *it.0 == Imported::KIND);
        for (kind, counts) in natives.into_iter().chain(meshes) {
            write!(out, "\n  {kind}: {}", listed(counts))?;
        }
        if self.grid_lines > 0 {
            write!(
                out,
                "\n  {}: {} IfcGridAxis",
                GridLine::KIND,
                self.grid_lines
            )?;
        }
        for (why, counts) in &self.omitted {
            let why = match why {
                Omission::NotBuilt => "not being built",
                Omission::NoRoom => "matching no room that the walls enclose",
                _ => "having no body of their own",
            };
            write!(out, "\nLeft out for {why}: {}.", listed(counts))?;
        }
        let notes = [
            (self.recalled, "Restored as Corbel exported them"),
            (
                self.changed,
                "Read by their geometry, since another program changed them or what they depend on",
            ),
            (self.updated, "Updated, since the project had them already"),
            (
                self.closed,
                "Deleted, since the revised walls no longer have them",
            ),
            (
                self.absent,
                "Kept from an earlier import, though not in this file",
            ),
            (
                self.repeats,
                "Given new ids, since their GlobalIds were repeated",
            ),
        ];
        for (count, note) in notes.into_iter().filter(|it| it.0 > 0) {
            write!(out, "\n{note}: {}.", counted(count, "element"))?;
        }
        let warnings = [
            (
                &self.unreadable,
                "left out, since their geometry cannot be read",
            ),
            (
                &self.flawed,
                "incomplete, since a part or an opening cannot be read or cut",
            ),
        ];
        for (labels, fault) in warnings.into_iter().filter(|it| !it.0.is_empty()) {
            write!(out, "\nwarning: {fault}: {}", named(labels))?;
        }
        for (why, labels) in &self.declined {
            write!(
                out,
                "\nwarning: too much work to build, since it {why}: {}",
                named(labels)
            )?;
        }
        if self.has_stray_degrees {
            let guess =
                "the angles of its shapes were read as degrees, since they fit no other unit";
            write!(out, "\nwarning: {guess}; the file does not declare degrees")?;
        }
        if let Some(number) = self.missing {
            let fault = "the file refers to records that it lacks, so what they held is missing";
            write!(out, "\nwarning: {fault}; one is #{number}")?;
        }
        Ok(())
    }
}
