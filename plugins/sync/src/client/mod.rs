//! The clients. Each works on a file beside whatever programs have it open.

mod address;
mod exchange;
mod live;
mod presence;
mod transport;

use std::{ops::ControlFlow, path::Path};

pub use address::Address;
use corbel_model::{Code, Error, Result, replication::Ledger};
use exchange::Exchange;
pub use exchange::Exchanged;
pub use live::{Connection, Status};
pub use presence::Presence;
use tokio::sync::Notify;
use transport::{Observer, run_exchange};

use crate::failed;

/// Gives a file and a room the steps that each lacks, and succeeds once the server has shown that it
/// holds them all. A missing file is made. After an error, the file keeps the whole steps it got.
///
/// It blocks, so an async program calls it on a thread for blocking work.
pub fn sync(file: &Path, address: &Address) -> Result<Exchanged> {
    let (mut ledger, nudge) = (Ledger::open(file)?, Notify::new());
    let (mut first, mut second) = (SyncObserver::default(), SyncObserver::default());
    let ended = block_on(async {
        match run_exchange(&mut ledger, address, &nudge, &mut first).await {
            // A server that does not repeat changes to their sender shows them on the next visit.
            Err(error) if error.code() == Code::CONNECTION_FAILED && first.goal.is_some() => {
                let again = run_exchange(&mut ledger, address, &nudge, &mut second).await;
                again.map_err(|_| failed(format!("{error}; it may lack some of the changes")))
            }
            ended => ended,
        }
    });
    ended?.map_err(|error| explain(error, address))?;
    ledger.make_file()?;
    let received = first.exchanged.received + second.exchanged.received;
    if let Some(reason) = first.denial.or(second.denial) {
        let message =
            format!("{reason}, so the file has the room's changes and keeps its own to itself");
        return Err(Error::new(Code::ACCESS_DENIED, message).at(address));
    }
    let sent = first.exchanged.sent.max(second.exchanged.sent);
    Ok(Exchanged { received, sent })
}

#[derive(Default)]
struct SyncObserver {
    /// The last step that the server lacked at first. Later ones can wait for the next time.
    goal: Option<i64>,
    exchanged: Exchanged,
    denial: Option<String>,
}

impl Observer for SyncObserver {
    fn observe(&mut self, exchange: &mut Exchange<'_>) -> ControlFlow<()> {
        self.exchanged = exchange.exchanged;
        if !exchange.is_caught_up() {
            return ControlFlow::Continue(());
        }
        let unconfirmed = &exchange.unconfirmed;
        let goal = *(self.goal).get_or_insert(unconfirmed.last().copied().unwrap_or(0));
        if unconfirmed.first().is_some_and(|&step| step <= goal) {
            self.denial.clone_from(&exchange.denial);
            if self.denial.is_none() {
                return ControlFlow::Continue(());
            }
        }
        ControlFlow::Break(())
    }
}

fn block_on<T>(work: impl Future<Output = T>) -> Result<T> {
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    let runtime = runtime.enable_all().build();
    let runtime = runtime.map_err(|cause| failed(format!("cannot use the network: {cause}")))?;
    let done = runtime.block_on(work);
    // A lookup of the server's name may be stuck.
    runtime.shutdown_background();
    Ok(done)
}

fn explain(error: Error, address: &Address) -> Error {
    if error.code() == Code::FILE_REPLACED {
        return error;
    }
    if error.code() != Code::DIFFERENT_PROJECT {
        return error.at(address);
    }
    let message = format!(
        "{address} holds a different project; choose another room, \
         or fetch this one into a new file"
    );
    Error::new(Code::DIFFERENT_PROJECT, message)
}
