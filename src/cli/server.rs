//! `corbel serve` and `corbel sync`.

use std::{
    env,
    path::{Path, PathBuf},
};

use clap::Args;

use super::{
    lost::review,
    opener::{Opener, open_briefly},
    output::{self, steps},
    progress,
};
use crate::{
    prelude::*,
    scene::ProjectMut,
    sync::{Address, Server, Settings},
};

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
    opener: Opener,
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
            let mut engine = progress::during("Combining", || opener.engine(document));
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
