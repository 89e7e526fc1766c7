//! The engine's own operations.
//!
//! To add one, implement [`Operation`](super::Operation) in a file of its own, and put
//! `Definition::of::<It>()` in [`all`]. Those here are each a variant of [`Command`] too.

use corbel_model::Document;

use super::{Definition, Effect, Field, FieldType};
use crate::{
    Command, Motion, ProjectRef,
    command::{draft::Draft, numbering::Renumber},
};

/// In the order in which schemas and help list them.
pub(super) fn all() -> Vec<Definition> {
    vec![
        create(),
        set(),
        move_(),
        rotate(),
        copy(),
        cut(),
        uncut(),
        delete(),
        insert(),
        paste(),
        Definition::of::<Renumber>(),
        repair_reference(),
        batch(),
        release(),
        reclaim(),
        rollback(),
        name_version(),
        forget_version(),
        undo(),
        redo(),
    ]
}

/// Defines the operation that a variant of [`Command`] is.
///
/// Each field has its [`FieldType`], and `= optional` if a script may leave it out. The summary and
/// the effect see the fields by their names.
macro_rules! variant {
    (
        $op:literal, $help:literal,
        $variant:ident { $($field:ident: $holds:ident $(= $optional:ident)?),* },
        summary: |$project:pat_param| $summary:expr,
        $effect:ident: |$target:ident| $run:expr $(,)?
    ) => {
        Definition {
            op: $op,
            help: $help,
            fields: vec![$(Field {
                name: stringify!($field),
                is_required: stringify!($($optional)?).is_empty(),
                holds: FieldType::$holds,
            }),*],
            origin: None,
            read: |_given| Ok(Command::$variant {
                $($field: read!(_given, stringify!($field), $variant, $holds)?),*
            }),
            matches: |command| matches!(command, Command::$variant { .. }),
            #[allow(unused_variables, reason = "few summaries need every field")]
            summary: |command, $project| match command {
                Command::$variant { $($field),* } => $summary,
                _ => unreachable!("it is looked up by `matches`"),
            },
            #[allow(unused_variables, reason = "a field may serve only the summary")]
            effect: Effect::$effect(|command, $target| match command {
                Command::$variant { $($field),* } => $run,
                _ => unreachable!("it is looked up by `matches`"),
            }),
        }
    };
}

/// Reads one field of a variant.
macro_rules! read {
    // A mark that is null is unset, and one that is left out stays.
    ($given:ident, $name:expr, Set, Mark) => {
        $given.optional($name)
    };
    ($given:ident, $name:expr, $variant:ident, Commands) => {
        $given.commands($name)
    };
    ($given:ident, $name:expr, $variant:ident, Moment) => {
        $given.needed($name)
    };
    ($given:ident, $name:expr, $variant:ident, $holds:ident) => {
        $given.get($name)
    };
}

fn create() -> Definition {
    variant! {
        "create", "Makes an element. With `number`, it gets the next free number of its kind.",
        Create {
            kind: Text, id: Text = optional, mark: Mark = optional, params: Params = optional,
            number: Flag = optional
        },
        summary: |_| match mark {
            Some(mark) => format!("Create {kind} {mark}"),
            None => format!("Create {kind}"),
        },
        OnDraft: |draft| {
            let params = draft.with_origins(params)?;
            draft.create(kind, *id, mark.as_deref(), &params)?;
            if *number {
                draft.number_created();
            }
            Ok(())
        },
    }
}

fn set() -> Definition {
    variant! {
        "set",
        "Changes one element. Its `params` are as for `create`, and null unsets one. With \
         `stretch`, the doors and windows of a wall stay where they are.",
        Set { element: Text, mark: Mark = optional, params: Params = optional, stretch: Flag = optional },
        summary: |project| format!("Change {}", label(project, element)),
        OnDraft: |draft| {
            let (params, id) = (draft.with_origins(params)?, draft.view().find(element)?);
            let set = |draft: &mut Draft<'_, '_>| draft.set(id, mark.as_ref(), &params);
            match stretch {
                true => draft.stretch(&[id].into(), set),
                false => set(draft),
            }
        },
    }
}

fn move_() -> Definition {
    variant! {
        "move", "Moves in plan, and stretches walls that share an end.",
        Move { elements: Names, by: Point },
        summary: |project| format!("Move {}", label_or_count(project, elements)),
        OnDraft: |draft| {
            let by = Command::point("by", by)?;
            draft.transform(Motion::shift(draft.moving(elements)?, by))
        },
    }
}

fn rotate() -> Definition {
    variant! {
        "rotate", "Turns counter-clockwise in plan, and stretches likewise.",
        Rotate { elements: Names, about: Point, degrees: Number },
        summary: |project| format!("Rotate {}", label_or_count(project, elements)),
        OnDraft: |draft| {
            let (about, degrees) = (Command::point("about", about)?, Command::degrees(degrees)?);
            draft.transform(Motion::rotation(draft.moving(elements)?, about, degrees))
        },
    }
}

fn copy() -> Definition {
    variant! {
        "copy", "Copies elements and what they host. With `number`, copies get numbers of their own.",
        Copy { elements: Names, by: Point = optional, level: Text = optional, number: Flag = optional },
        summary: |project| format!("Copy {}", label_or_count(project, elements)),
        OnDraft: |draft| {
            let named = draft.find_all(elements)?;
            let originals = draft.view().with_members(named.clone());
            draft.project.describe_for(&originals);
            let clip = draft.view().clip(named)?;
            draft.paste(&clip, Command::optional_point("by", by)?, level.as_deref(), *number)
        },
    }
}

fn cut() -> Definition {
    variant! {
        "cut", "Keeps one element's shape cut out of others.",
        Cut { cutter: Text, targets: Names },
        summary: |project| {
            format!("Cut {} with {}", label_or_count(project, targets), label(project, cutter))
        },
        OnDraft: |draft| draft.cut(cutter, targets, true),
    }
}

fn uncut() -> Definition {
    variant! {
        "uncut", "Ends a cut.",
        Uncut { cutter: Text, targets: Names },
        summary: |project| format!("Uncut {}", label_or_count(project, targets)),
        OnDraft: |draft| draft.cut(cutter, targets, false),
    }
}

fn delete() -> Definition {
    variant! {
        "delete", "Deletes elements, and all of that type, on that level or in that host.",
        Delete { elements: Names },
        summary: |project| format!("Delete {}", label_or_count(project, elements)),
        OnDraft: |draft| draft.delete(draft.find_all(elements)?),
    }
}

fn insert() -> Definition {
    variant! {
        "insert", "Puts in whole elements as they are, each in place of any with its id.",
        Insert { elements: Entries, from: Text = optional },
        summary: |_| match from {
            Some(file) => format!("Import {file}"),
            None => format!("Insert {} elements", elements.len()),
        },
        OnDraft: |draft| draft.import(elements, from.as_deref()),
    }
}

fn paste() -> Definition {
    variant! {
        "paste", "Puts in copies of whole elements.",
        Paste { elements: Entries, by: Point = optional, level: Text = optional, number: Flag = optional },
        summary: |_| format!("Paste {} elements", elements.len()),
        OnDraft: |draft| {
            draft.paste(elements, Command::optional_point("by", by)?, level.as_deref(), *number)
        },
    }
}

fn repair_reference() -> Definition {
    variant! {
        "repair_reference", "Replaces one reference to a face or edge.",
        RepairReference { element: Text, param: Text, index: Index = optional, to: Reference },
        summary: |project| format!("Repair {}", label(project, element)),
        OnDraft: |draft| {
            let id = draft.view().find(element)?;
            let repaired = draft.repair(id, param, *index, to);
            repaired.map_err(|error| error.at(draft.view().label(id)))
        },
    }
}

fn batch() -> Definition {
    variant! {
        "batch", "Makes commands one step. Only the final state must be valid.",
        Batch { commands: Commands },
        summary: |project| match &commands[..] {
            [] => "Change nothing".into(),
            [only] | [only @ Command::Insert { from: Some(_), .. }, ..] => project.summary_of(only),
            [first, rest @ ..] => format!("{} and {} more", project.summary_of(first), rest.len()),
        },
        OnDraft: |draft| commands.iter().zip(1..).try_for_each(|(command, number)| {
            let applied = draft.apply(command);
            applied.map_err(|error| error.at(format_args!("command {number} of the batch")))
        }),
    }
}

fn release() -> Definition {
    variant! {
        "release", "Makes generated elements ordinary ones, or all of a generator's.",
        Release { elements: Names },
        summary: |project| format!("Release {}", label_or_count(project, elements)),
        OnDraft: |draft| draft.release(draft.find_all(elements)?),
    }
}

fn reclaim() -> Definition {
    variant! {
        "reclaim", "Has released elements generated again, or all of a generator's.",
        Reclaim { elements: Names },
        summary: |project| format!("Reclaim {}", label_or_count(project, elements)),
        OnDraft: |draft| draft.reclaim(draft.find_all(elements)?),
    }
}

fn rollback() -> Definition {
    variant! {
        "rollback", "Adds a step that restores the project as it was after an earlier one.",
        Rollback { to: Moment },
        summary: |_| format!("Roll back to {to}"),
        OnHistory: |project| project.restore_moment(to),
    }
}

fn name_version() -> Definition {
    variant! {
        "name_version", "Names a step, by default the latest.",
        NameVersion { name: Text, step: MomentOrPresent = optional },
        summary: |_| format!("Name version {name:?}"),
        OnHistory: |project| project.change_history(|it| it.name_version(name, step.as_ref())),
    }
}

fn forget_version() -> Definition {
    variant! {
        "forget_version", "Takes a version's name away.",
        ForgetVersion { name: Text },
        summary: |_| format!("Forget version {name:?}"),
        OnHistory: |project| project.change_history(|it| it.forget_version(name)),
    }
}

fn undo() -> Definition {
    variant! {
        "undo", "Takes back your last step.",
        Undo {},
        summary: |_| "Undo".into(),
        OnHistory: |project| project.take_back(Document::start_undo),
    }
}

fn redo() -> Definition {
    variant! {
        "redo", "Takes back your last undo.",
        Redo {},
        summary: |_| "Redo".into(),
        OnHistory: |project| project.take_back(Document::start_redo),
    }
}

/// Such as "wall w1". A name that finds nothing stands for itself.
fn label(project: ProjectRef<'_>, name: &str) -> String {
    (project.find(name)).map_or_else(|_| name.to_owned(), |id| project.label(id))
}

fn label_or_count(project: ProjectRef<'_>, names: &[String]) -> String {
    match names {
        [name] => label(project, name),
        _ => format!("{} elements", names.len()),
    }
}
