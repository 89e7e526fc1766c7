//! `corbel merge`, `lost`, `serve` and `sync`.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use clap::Args;

use super::{
    inspect, output, progress,
    project_file::{Files, open_briefly},
};
use crate::{
    model::{Code, LostValue, Subject},
    prelude::*,
    scene::{ProjectMut, ProjectRef},
    sync::{Address, Server, Settings},
};

#[derive(Args)]
pub(crate) struct Merge {
    /// One copy of the project
    a: PathBuf,
    /// Another copy
    b: PathBuf,
    /// A new file, or A or B to merge into that one
    #[arg(short, long)]
    out: PathBuf,
}

#[derive(Args)]
pub(crate) struct Serve {
    /// The folder that holds each room as ROOM.corbel; made if missing
    dir: PathBuf,
    /// Where to listen; any address but loopback needs a token
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:1234")]
    listen: String,
    /// The secret that allows reading and writing [default: $CORBEL_TOKEN]
    #[arg(long)]
    token: Option<String>,
    /// The secret that allows only reading [default: $CORBEL_READ_TOKEN]
    #[arg(long, value_name = "TOKEN")]
    read_token: Option<String>,
    /// A web page that may connect, such as https://example.com; may be repeated
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<String>,
    /// How many clients may be connected at once
    #[arg(long, value_name = "N", default_value_t = Settings::default().most_connections as u32,
          value_parser = clap::value_parser!(u32).range(1..))]
    max_connections: u32,
    /// The largest message, in MiB; a larger step is sent in parts
    #[arg(long, value_name = "MIB", default_value_t = (Settings::default().largest_message >> 20) as u16,
          value_parser = clap::value_parser!(u16).range(1..=950))]
    max_message: u16,
    /// How many messages a client may send in a second; a faster one is slowed down
    #[arg(long, value_name = "N", default_value_t = Settings::default().message_rate,
          value_parser = clap::value_parser!(u32).range(100..))]
    max_rate: u32,
}

#[derive(Args)]
pub(crate) struct Sync {
    /// The project; made if missing
    file: PathBuf,
    /// ws://HOST:PORT/ROOM, or wss://HOST/ROOM for TLS
    address: String,
    /// The server's access token [default: $CORBEL_TOKEN]
    #[arg(long)]
    token: Option<String>,
}

fn secret(given: Option<String>, variable: &str) -> Option<String> {
    given.or_else(|| env::var(variable).ok().filter(|it| !it.is_empty()))
}

pub(crate) fn room(address: &str, token: Option<String>) -> Result<Address> {
    let token = secret(token, "CORBEL_TOKEN").unwrap_or_default();
    address.parse::<Address>()?.with_token(&token)
}

fn steps(count: impl TryInto<u64>) -> String {
    match count.try_into().unwrap_or(0) {
        1 => "1 step".into(),
        count => format!("{count} steps"),
    }
}

pub(crate) fn merge(files: Files, Merge { a, b, out }: Merge) -> Result<()> {
    let is_out =
        |path| fs::canonicalize(path).is_ok_and(|it| Some(it) == fs::canonicalize(&out).ok());
    let (ours, theirs) = if is_out(&b) { (&b, &a) } else { (&a, &b) };
    let (mut engine, before, taken) = progress::during("Merging", || {
        let (mut document, other) = (open_briefly(ours)?, open_briefly(theirs)?);
        let before = document.last_step();
        if is_out(ours) {
            other.merge_into(&document)?;
            document.catch_up()?;
        } else {
            document = document.merged_with(&other)?;
        }
        let taken = document.last_step() - before;
        let mut engine = files.engine(document);
        engine.project_mut().store_joint()?;
        if !is_out(ours) {
            engine.project_mut().view().document().save_copy(&out)?;
        }
        Ok::<_, Error>((engine, before, taken))
    })?;
    output::note(format_args!(
        "Took {} from {}.",
        steps(taken),
        theirs.display()
    ));
    match taken {
        0 => Ok(()),
        _ => review(&mut engine, before, &out),
    }
}

pub(crate) fn lost(files: Files, file: &Path) -> Result<()> {
    let mut engine = files.open(file)?;
    if list_lost(engine.project_mut().view(), 0)? == 0 {
        output::note("No value has been lost.");
    }
    Ok(())
}

pub(crate) fn serve(arguments: Serve) -> Result<()> {
    let mut settings = Settings::default();
    settings.token = secret(arguments.token, "CORBEL_TOKEN");
    settings.read_token = secret(arguments.read_token, "CORBEL_READ_TOKEN");
    settings.origins = arguments.allow_origin;
    settings.most_connections = arguments.max_connections as usize;
    settings.largest_message = usize::from(arguments.max_message) << 20;
    settings.message_rate = arguments.max_rate;
    let server = Server::bind(&arguments.dir, &arguments.listen, settings)?;
    let (folder, address) = (arguments.dir.display(), server.address());
    output::note(format_args!("Serving {folder} at ws://{address}/ROOM"));
    server.run(|line| output::note(line))
}

pub(crate) fn sync(
    files: Files,
    Sync {
        file,
        address,
        token,
    }: Sync,
) -> Result<()> {
    let address = room(&address, token)?;
    let before = match file.exists() {
        true => open_briefly(&file)?.last_step(),
        false => 0,
    };
    let exchanged = progress::during("Syncing", || crate::sync::sync(&file, &address));
    if let Ok(exchanged) = exchanged {
        let (received, sent) = (steps(exchanged.received), steps(exchanged.sent));
        output::note(format_args!("Received {received} and sent {sent}."));
    }
    // A reader's sync is refused only after it has taken in the room's steps.
    let has_read =
        (exchanged.as_ref()).map_or_else(|it| it.code() == Code::ACCESS_DENIED, |_| true);
    if has_read && file.exists() {
        let document = open_briefly(&file)?;
        let synced = document.last_step();
        if synced == 0 {
            output::note(format_args!(
                "warning: {address} is empty, and so is the project"
            ));
        } else if synced > before {
            let has_sent = exchanged.as_ref().is_ok_and(|it| it.sent > 0);
            let mut engine = progress::during("Combining", || files.engine(document));
            match has_sent {
                true => send_joint(&mut engine.project_mut(), &file, &address)?,
                false => index(&mut engine.project_mut())?,
            }
            if before > 0 {
                review(&mut engine, before, &file)?;
            }
        }
    }
    exchanged.map(drop)
}

/// Gives the room the step that combines its edits with ours, if they need one.
fn send_joint(project: &mut ProjectMut<'_>, file: &Path, address: &Address) -> Result<()> {
    let before = project.view().document().last_step();
    progress::during("Indexing", || project.store_joint())?;
    if project.view().document().last_step() > before {
        progress::during("Syncing", || crate::sync::sync(file, address))?;
    }
    project.catch_up()
}

/// Running no commands brings up to date the listing from which a large file opens.
fn index(project: &mut ProjectMut<'_>) -> Result<()> {
    progress::during("Indexing", || project.execute_all(None::<Command>))?;
    Ok(())
}

/// Tells what needs attention now that others' steps have followed the step `before`.
fn review(engine: &mut Engine, before: i64, file: &Path) -> Result<()> {
    if let count @ 1.. = list_lost(engine.project_mut().view(), before)? {
        output::note(format_args!(
            "warning: lost values: {count}; to restore one, give its line to `corbel apply {} -`",
            output::argument(file)
        ));
    }
    inspect::mention_diagnostics(engine.project(), file);
    Ok(())
}

/// Prints a script that restores each value, and returns how many there are.
fn list_lost(project: ProjectRef<'_>, after: i64) -> Result<usize> {
    let values = project.document().lost_values(after, project.schemas())?;
    output::print(|out| {
        values.iter().try_for_each(|value| {
            writeln!(out, "# {}", output::printable(&describe(project, value)))?;
            serde_json::to_writer(&mut *out, &Command::restore(value))?;
            writeln!(out)
        })
    })?;
    Ok(values.len())
}

fn describe(project: ProjectRef<'_>, value: &LostValue) -> String {
    const LONGEST: usize = 80;
    let label = |id| value.label(id).unwrap_or_else(|| project.label(id));
    let show = |value: &Value| match (value.as_str().and_then(Id::parse), value.to_string()) {
        (Some(element), _) => label(element),
        _ if value.is_null() => "unset".into(),
        (_, text) if text.len() > LONGEST => {
            format!("{}...", &text[..text.floor_char_boundary(LONGEST)])
        }
        (_, text) => text,
    };
    let (kept, lost) = (show(&value.kept), show(&value.lost));
    let author = Some(&*value.author)
        .filter(|it| !it.is_empty())
        .unwrap_or("someone");
    let element = label(value.element);
    match &value.subject {
        Subject::Deleted => {
            let changes = value.lost.as_object().into_iter().flatten();
            let changes = changes.map(|(name, value)| format!("`{name}` {}", show(value)));
            let changes = Vec::from_iter(changes).join(", ");
            format!("{element} is deleted; {author} had made its {changes}")
        }
        subject => format!("{element}: `{subject}` is {kept}; {author} had made it {lost}"),
    }
}
