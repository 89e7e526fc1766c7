//! The tools. Each is a struct of arguments, whose doc comments are what an agent reads.

mod apply;
mod arguments;
mod faces;
mod files;
mod history;
mod inspect;
mod measure;
mod references;
mod snapshot;

use corbel_model::{Code, Error, Id, Result, did_you_mean};
use corbel_scene::{Identity, ProjectRef};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::arguments::schema_of;
pub(crate) use self::{
    apply::execute,
    arguments::{point, read},
};
use crate::Session;

/// What a tool answers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reply {
    /// An object.
    pub data: Value,
    /// A picture that goes with it.
    pub png: Option<Vec<u8>>,
}

impl From<Value> for Reply {
    fn from(data: Value) -> Self {
        Self { data, png: None }
    }
}

trait Tool: DeserializeOwned + JsonSchema {
    const NAME: &'static str;
    /// Whether it changes the project or any file.
    const WRITES: bool = false;

    fn run(self, session: &mut Session) -> Result<Reply>;

    /// Adds to the arguments' schema what depends on the program's plugins.
    fn refine(_schema: &mut Value, _project: ProjectRef<'_>) {}
}

pub(crate) struct ToolEntry {
    pub name: &'static str,
    pub writes: bool,
    pub call: fn(&mut Session, &Value) -> Result<Reply>,
    /// Of its arguments. Its `description` is the tool's.
    pub schema: fn(ProjectRef<'_>) -> Value,
}

const fn entry<T: Tool>() -> ToolEntry {
    ToolEntry {
        name: T::NAME,
        writes: T::WRITES,
        call: |session, arguments| read::<T>(arguments)?.run(session),
        schema: |project| {
            let mut schema = schema_of::<T>();
            T::refine(&mut schema, project);
            schema
        },
    }
}

pub(crate) const ALL: &[ToolEntry] = &[
    entry::<inspect::Status>(),
    entry::<inspect::Kinds>(),
    entry::<apply::Apply>(),
    entry::<inspect::Report>(),
    entry::<measure::Measure>(),
    entry::<measure::Distance>(),
    entry::<snapshot::Snapshot>(),
    entry::<faces::FindFaces>(),
    entry::<faces::FindEdges>(),
    entry::<references::References>(),
    entry::<references::ResolveReference>(),
    entry::<references::RepairReference>(),
    entry::<inspect::SketchReport>(),
    entry::<history::History>(),
    entry::<history::Diff>(),
    entry::<history::Explain>(),
    entry::<history::Branch>(),
    entry::<history::Merge>(),
    entry::<files::Export>(),
    entry::<files::Import>(),
];

pub(crate) fn named(name: &str) -> Result<&'static ToolEntry> {
    ALL.iter().find(|it| it.name == name).ok_or_else(|| {
        let hint = did_you_mean(name, ALL.iter().map(|it| it.name));
        Error::new(
            Code::BAD_COMMAND,
            format!("there is no tool {name:?}{hint}"),
        )
    })
}

/// Nine decimals leave out rounding noise, which is most of a number's text.
pub(crate) fn tidy(number: f64) -> f64 {
    format!("{number:.9}").parse().unwrap_or(number) + 0.0
}

fn identify(project: ProjectRef<'_>, id: Id) -> Value {
    let mark = project
        .get::<Identity>(id)
        .and_then(|it| it.mark.as_deref());
    json!({"id": id, "kind": project.kind(id), "mark": mark})
}
