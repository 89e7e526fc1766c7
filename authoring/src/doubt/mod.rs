//! Tells a length or a deletion that is surely a mistake, so that the editor can ask first.

mod deletion;
mod lengths;

use std::collections::BTreeSet;

use corbel_model::Id;
use corbel_scene::{Command, ProjectRef};
pub use deletion::Deletion;
pub(crate) use lengths::{Purpose, in_text};

use crate::units::Units;

/// Why the user is asked before something is done.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// A length is far too long or too short.
    Length {
        /// As it was given.
        metres: f64,
        /// What the same number means in other units, if that is more likely.
        instead: Option<(f64, Units)>,
    },
    /// A deletion takes a great deal with it.
    Deletion(Deletion),
}

/// What the user says to a [`Doubt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Do it as it was given.
    Proceed,
    /// Do it with the more likely length.
    Correct,
    /// Do nothing.
    Cancel,
}

/// What is doubtful about a command, and the command as [`Answer::Correct`] would have it.
pub(crate) fn in_command(
    project: ProjectRef<'_>,
    command: &Command,
    units: Units,
) -> Option<(Doubt, Command)> {
    let (mut corrected, mut named, mut doubt) = (command.clone(), BTreeSet::<Id>::new(), None);
    each_part(&mut corrected, &mut |part| match part {
        Command::Delete { elements, .. } => {
            named.extend(elements.iter().filter_map(|it| project.find(it).ok()));
        }
        _ => {
            let found = lengths::correct(project, part, units);
            doubt = doubt.take().or(found);
        }
    });
    let deletion = Deletion::of(project, named).map(Doubt::Deletion);
    Some((deletion.or(doubt)?, corrected))
}

fn each_part(command: &mut Command, visit: &mut impl FnMut(&mut Command)) {
    match command {
        Command::Batch { commands, .. } => commands.iter_mut().for_each(|it| each_part(it, visit)),
        _ => visit(command),
    }
}
