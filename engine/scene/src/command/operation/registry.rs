//! The operations that a program has, each under its name.

use std::{any::TypeId, fmt, sync::LazyLock};

use bevy_app::App;
use corbel_model::{Code, Error, Param, Params, Result, Value, did_you_mean};

use super::{Operation, OperationContext, built_in, in_words, json::Given};
use crate::{Command, ProjectMut, ProjectRef, command::draft::Draft, kind::Registry};

/// The operations that a project knows: the engine's own, and then those that plugins added.
///
/// ```
/// let operations = corbel_scene::operation::Operations::built_in();
/// assert!(operations.iter().any(|it| it.op() == "rotate"));
/// ```
#[derive(Clone, Debug)]
pub struct Operations(Vec<Definition>);

/// One of the [`Operations`].
#[derive(Clone)]
pub struct Definition {
    pub(super) op: &'static str,
    pub(super) help: &'static str,
    pub(super) fields: Vec<Field>,
    /// The [`Operation`] that it was made from, unless it is a variant of [`Command`].
    pub(super) origin: Option<TypeId>,
    /// Makes a command of JSON that has the right fields.
    pub(super) read: fn(&Given<'_>) -> Result<Command>,
    /// Whether a command is of this operation. The functions below get no other.
    pub(super) matches: fn(&Command) -> bool,
    pub(super) summary: fn(&Command, ProjectRef<'_>) -> String,
    pub(super) effect: Effect,
}

/// What running an operation does.
#[derive(Clone, Copy)]
pub(in crate::command) enum Effect {
    /// It changes elements, in a draft that other commands may share.
    OnDraft(fn(&Command, &mut Draft<'_, '_>) -> Result<()>),
    /// It works on the history, and so is always a step of its own.
    OnHistory(fn(&Command, &mut ProjectMut<'_>) -> Result<()>),
}

/// One field of a command.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct Field {
    pub name: &'static str,
    pub is_required: bool,
    pub holds: FieldType,
}

/// What a field holds.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a program has a few dozen")]
pub enum FieldType {
    /// What a kind's parameter could hold. Each field of an [`Operation`] is one.
    Param(Param),
    /// Any text.
    Text,
    /// A list of ids or marks.
    Names,
    /// A mark, or null for none.
    Mark,
    /// A point or a shift in plan.
    Point,
    /// A plain number.
    Number,
    /// A place in a list.
    Index,
    /// True or false.
    Flag,
    /// A reference to a face or an edge.
    Reference,
    /// A step's number or a version's name.
    Moment,
    /// The same, or null for the present.
    MomentOrPresent,
    /// An element's parameters.
    Params,
    /// A list of whole elements.
    Entries,
    /// A list of commands.
    Commands,
}

impl Default for Operations {
    fn default() -> Self {
        Self::built_in().clone()
    }
}

impl Operations {
    /// The engine's own, which every project has.
    pub fn built_in() -> &'static Self {
        static ALL: LazyLock<Operations> = LazyLock::new(|| Operations(built_in::all()));
        &ALL
    }

    /// All of them, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.0.iter()
    }

    pub(super) fn named(&self, op: &str) -> Result<&Definition> {
        (self.iter().find(|it| it.op == op)).ok_or_else(|| self.unknown(op))
    }

    /// The operation that a command is of.
    pub(super) fn of(&self, command: &Command) -> Result<&Definition> {
        let found = self.iter().find(|it| (it.matches)(command));
        found.ok_or_else(|| match command {
            Command::Operation { op, .. } => self.unknown(op),
            _ => Error::new(Code::BROKEN_INVARIANT, "a command has no operation"),
        })
    }

    fn unknown(&self, op: &str) -> Error {
        let names = || self.iter().map(|it| it.op);
        let expected = expectation(op, names);
        Error::new(Code::BAD_COMMAND, format!("unknown op `{op}`, {expected}"))
    }

    fn add(&mut self, new: Definition) {
        let hides_op = new.fields.iter().any(|it| it.name == "op");
        assert!(!hides_op, "`{}` may have no field called `op`", new.op);
        match self.0.iter().find(|it| it.op == new.op) {
            Some(old) => assert!(
                old.origin == new.origin,
                "two plugins define the operation `{}`",
                new.op
            ),
            None => self.0.push(new),
        }
    }
}

/// The end of a message about a name that is not `known`.
pub(super) fn expectation<I>(name: &str, known: impl Fn() -> I) -> String
where
    I: Iterator<Item = &'static str>,
{
    let hint = did_you_mean(name, known());
    match &Vec::from_iter(known())[..] {
        [] => "there are no fields".into(),
        [only] => format!("expected `{only}`"),
        [first, second] => format!("expected `{first}` or `{second}`"),
        several => format!("expected one of `{}`{hint}", several.join("`, `")),
    }
}

impl Definition {
    /// Its name in scripts.
    pub fn op(&self) -> &'static str {
        self.op
    }

    /// A sentence that says what it does.
    pub fn help(&self) -> &'static str {
        self.help
    }

    #[doc(hidden)]
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub(super) fn of<T: Operation>() -> Self {
        let field = |param: Param| Field {
            name: param.name,
            is_required: param.required,
            holds: FieldType::Param(param),
        };
        Self {
            op: T::OP,
            help: T::HELP,
            fields: T::params().into_iter().map(field).collect(),
            origin: Some(TypeId::of::<T>()),
            read: |given| {
                let (op, fields) = (T::OP.to_owned(), given.all()?);
                Ok(Command::Operation { op, fields })
            },
            matches: |command| matches!(command, Command::Operation { op, .. } if op == T::OP),
            // In a batch, its fields may name elements that are yet to be made.
            summary: |command, project| match typed::<T>(command, project) {
                Ok(operation) => operation.summary(project),
                Err(_) => in_words(T::OP),
            },
            effect: Effect::OnDraft(|command, draft| {
                let operation = typed::<T>(command, draft.view())?;
                draft.nested(T::OP, |draft| OperationContext::lend(draft, &operation))
            }),
        }
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Definition");
        fields.field("op", &self.op).finish_non_exhaustive()
    }
}

/// Checks a command's fields as parameters are checked, which turns text into lengths and marks
/// into ids.
fn typed<T: Operation>(command: &Command, project: ProjectRef<'_>) -> Result<T> {
    let mut fields = match command {
        Command::Operation { fields, .. } => fields.clone(),
        _ => Params::new(),
    };
    for param in T::params() {
        let value = fields.entry(param.name.into()).or_insert(Value::Null);
        param.conform(value, &mut |to, target| project.resolve(to, target))?;
    }
    T::read(&fields)
}

impl<'w> ProjectRef<'w> {
    /// The operations that its commands can name.
    pub fn operations(self) -> &'w Operations {
        &self.registry().operations
    }
}

/// Adds operations to an [`App`].
pub trait AddOperation {
    /// Registers an operation, for projects spawned later.
    ///
    /// # Panics
    /// If a different operation has the same name, or a field is called `op`.
    fn add_operation<T: Operation>(&mut self) -> &mut Self;
}

impl AddOperation for App {
    fn add_operation<T: Operation>(&mut self) -> &mut Self {
        Registry::of(self).operations.add(Definition::of::<T>());
        self
    }
}
