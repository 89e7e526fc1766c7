//! A room: one project's file, the thread that writes it, and who is there.
//!
//! Nothing is queued for any client. Each follows the log at its own pace, so one that is slow or
//! stalled costs no memory and holds nobody up.

use std::{
    collections::{HashMap, VecDeque},
    iter,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, Weak, mpsc},
    thread,
    time::Duration,
};

use axum::body::Bytes;
use corbel_model::{
    Code, Error, Result,
    replication::{Intake, Ledger, Step},
};
use tokio::sync::{oneshot, watch};

use crate::{message::Message, roster::Roster};

/// How often to look for steps that other programs have written to the file.
const LOOK: Duration = Duration::from_millis(400);
const MOST_RECENT: usize = 128;
const LARGEST_RECENT: usize = 16 << 10;

pub(super) type Log = Arc<dyn Fn(&str) + Send + Sync>;

/// The rooms that have anyone in them.
pub(super) struct Rooms {
    folder: PathBuf,
    open: Mutex<HashMap<String, Weak<Room>>>,
    log: Log,
}

impl Rooms {
    pub(super) fn new(folder: PathBuf, log: Log) -> Self {
        let open = Mutex::default();
        Self { folder, open, log }
    }

    /// The name must have been checked.
    pub(super) fn enter(&self, name: &str) -> Arc<Room> {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        open.retain(|_, room| room.strong_count() > 0);
        let room = open.get(name).and_then(Weak::upgrade);
        let working = room.filter(|room| room.recent.has_changed().is_ok());
        working.unwrap_or_else(|| {
            let path = self.folder.join(format!("{name}.corbel"));
            let room = Arc::new(Room::open(path, self.log.clone()));
            open.insert(name.into(), Arc::downgrade(&room));
            room
        })
    }
}

type Reading = dyn FnOnce(&Ledger) -> Result<()> + Send;

enum Job {
    Take(Vec<Step>, oneshot::Sender<Intake>),
    Read(Box<Reading>),
}

/// The end of the log, ready to send, so that a new step is read once for everyone.
#[derive(Default)]
pub(super) struct RecentSteps {
    pub last_step: i64,
    /// Each without its heading and with it.
    messages: VecDeque<[Bytes; 2]>,
}

impl RecentSteps {
    /// The steps after one, if all are here.
    pub(super) fn after(&self, step: i64, with_headings: bool) -> Option<Vec<Bytes>> {
        let count = usize::try_from(self.last_step - step).ok()?;
        let messages = self
            .messages
            .range(self.messages.len().checked_sub(count)?..);
        Some(
            messages
                .map(|it| it[usize::from(with_headings)].clone())
                .collect(),
        )
    }
}

pub(super) struct Room {
    jobs: mpsc::Sender<Job>,
    /// It closes if the file fails or is replaced, which ends every connection to the room.
    pub recent: watch::Receiver<RecentSteps>,
    pub roster: watch::Sender<Roster>,
}

impl Room {
    fn open(path: PathBuf, log: Log) -> Self {
        let ((jobs, inbox), (announce, recent)) =
            (mpsc::channel(), watch::channel(RecentSteps::default()));
        let run_room = move || {
            if let Err(error) = run_room(&path, &inbox, &announce) {
                log(&format!("error[{}]: {error}", error.code()));
            }
        };
        // With no thread, the room is closed from the start.
        thread::Builder::new().spawn(run_room).ok();
        let roster = watch::Sender::default();
        Self {
            jobs,
            recent,
            roster,
        }
    }

    /// Returns once whatever was new in the steps is on disk.
    pub(super) async fn take(&self, steps: Vec<Step>) -> Result<Intake> {
        let (reply, answer) = oneshot::channel();
        self.jobs.send(Job::Take(steps, reply)).ok();
        answer.await.map_err(|_| closed())
    }

    pub(super) async fn read<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Ledger) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, answer) = oneshot::channel();
        let job = move |ledger: &Ledger| read(ledger).map(|found| _ = reply.send(found));
        self.jobs.send(Job::Read(Box::new(job))).ok();
        answer.await.map_err(|_| closed())
    }
}

/// The cause names the server's files, so it is for the log alone.
pub(super) fn closed() -> Error {
    let message =
        "the server cannot read or write the room's file, or it was replaced; its log says why";
    Error::new(Code::IO_FAILED, message)
}

/// Does a room's jobs until it is empty. All steps that are waiting share one flush of the disk.
fn run_room(
    path: &Path,
    inbox: &mpsc::Receiver<Job>,
    announce: &watch::Sender<RecentSteps>,
) -> Result<()> {
    let mut ledger = Ledger::hold(path)?;
    announce.send_modify(|recent| recent.last_step = ledger.last_step());
    loop {
        let first = match inbox.recv_timeout(LOOK) {
            Err(mpsc::RecvTimeoutError::Disconnected) => return ledger.refresh(),
            job => job.ok(),
        };
        let (mut offers, mut reads) = (Vec::new(), Vec::new());
        for job in iter::chain(first, inbox.try_iter()) {
            match job {
                Job::Take(steps, reply) => offers.push((steps, reply)),
                Job::Read(read) => reads.push(read),
            }
        }
        let intakes = match Vec::from_iter(offers.iter().map(|(steps, _)| &steps[..])) {
            none if none.is_empty() => ledger.refresh().map(|()| Vec::new())?,
            all => ledger.take(&all)?,
        };
        publish(&ledger, announce)?;
        for ((_, reply), intake) in offers.into_iter().zip(intakes) {
            reply.send(intake).ok();
        }
        reads.into_iter().try_for_each(|read| read(&ledger))?;
    }
}

fn publish(ledger: &Ledger, announce: &watch::Sender<RecentSteps>) -> Result<()> {
    let (known, last) = (announce.borrow().last_step, ledger.last_step());
    if known == last {
        return Ok(());
    }
    let steps = match last - known <= MOST_RECENT as i64 {
        true => ledger.read(known + 1..=last)?,
        false => Vec::new(),
    };
    let small = steps.iter().filter(|it| it.update.len() <= LARGEST_RECENT);
    let both = |step| [false, true].map(|heading| Message::of(step, heading).to_bytes());
    let messages = Vec::from_iter(small.map(both));
    announce.send_modify(|recent| {
        match messages.len() as i64 == last - known {
            true => recent.messages.extend(messages),
            false => recent.messages.clear(),
        }
        let excess = recent.messages.len().saturating_sub(MOST_RECENT);
        recent.messages.drain(..excess);
        recent.last_step = last;
    });
    Ok(())
}
