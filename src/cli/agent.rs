//! `corbel mcp` and `corbel schema`.

use std::path::PathBuf;

use super::{opener::Opener, output, server};
use crate::{
    agent::{self, Session, Settings},
    prelude::*,
};

#[derive(clap::Args)]
pub(crate) struct Mcp {
    /// The project; made if missing
    file: PathBuf,
    /// Keep the project in step with a server's room, ws://HOST:PORT/ROOM
    #[arg(long, value_name = "ADDRESS")]
    room: Option<String>,
    /// The server's access token [default: $CORBEL_TOKEN]
    #[arg(long, requires = "room")]
    token: Option<String>,
    /// Who the history says made the steps [default: your name, and "'s agent"]
    #[arg(long, value_name = "NAME")]
    author: Option<String>,
}

pub(crate) fn mcp(Opener(extend): Opener, arguments: Mcp) -> Result<()> {
    let room = arguments.room.map(|it| server::room(&it, arguments.token));
    let mut settings = Settings::default();
    (settings.file, settings.create) = (Some(arguments.file), true);
    (settings.room, settings.is_for_agent) = (room.transpose()?, true);
    // Under the user's own name, its undo would take back the user's steps.
    settings.author = Some(match (arguments.author, Document::in_memory()?.author()) {
        (Some(author), _) => author,
        (None, "") => "agent".into(),
        (None, user) => format!("{user}'s agent"),
    });
    agent::serve(move || Session::open((CorbelPlugins, extend), settings))
}

pub(crate) fn schema(opener: Opener) -> Result<()> {
    let mut engine = opener.empty()?;
    let project = engine.project();
    let schema = agent::command_schema_with(project.schemas(), project.operations());
    output::print(|out| writeln!(out, "{schema:#}"))
}
