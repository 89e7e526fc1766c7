//! A connection that lasts, and mends itself.

use std::{
    mem,
    ops::ControlFlow,
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use axum::body::Bytes;
use corbel_model::{Code, Error, Id, Result, replication::Ledger};
use tokio::{sync::Notify, time::sleep};

use super::{Address, Exchange, Observer, Presence, block_on, explain, run_exchange};
use crate::{
    failed,
    roster::{self, ClientState},
};

const SHORTEST_RETRY: Duration = Duration::from_millis(200);
const LONGEST_RETRY: Duration = Duration::from_secs(5);
/// The faults that may mend themselves.
const PASSING: [Code; 4] = [
    Code::CONNECTION_FAILED,
    Code::BUSY,
    Code::IO_FAILED,
    Code::FILE_REPLACED,
];

/// How a [`Connection`] stands. The file can be edited whatever it is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// It has yet to get all that the room has.
    #[default]
    Connecting,
    /// The server has every step of the file.
    Live,
    /// This many steps are on their way to the server.
    Sending(usize),
    /// The room's changes arrive, but the server will not take the file's.
    ReadOnly,
    /// It keeps trying.
    Offline(Error),
    /// Trying again would not help.
    Stopped(Error),
}

/// Keeps a file and a room in step, on a thread of its own, until it is dropped.
///
/// It is to the file as any other program: a project that has the file open shows the room's changes
/// when it catches up.
pub struct Connection {
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    published: Mutex<Published>,
    nudge: Notify,
    stop: Notify,
}

#[derive(Default)]
struct Published {
    status: Status,
    own: Option<Presence>,
    others: Vec<(u64, Presence)>,
    has_arrivals: bool,
    notice: Option<String>,
}

impl Shared {
    fn published(&self) -> MutexGuard<'_, Published> {
        self.published
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl Connection {
    /// Starts connecting. A missing file is made with the first step. `wake` is called, on another thread, whenever
    /// there is something new to show.
    pub fn open(file: PathBuf, address: Address, wake: impl Fn() + Send + 'static) -> Self {
        let shared = Arc::<Shared>::default();
        let theirs = Arc::clone(&shared);
        let work = move || {
            let stopped = block_on(async {
                tokio::select! {
                    stopped = stay_connected(file, &address, &theirs, &wake) => stopped,
                    () = theirs.stop.notified() => Ok(()),
                }
            });
            if let Err(error) = stopped.flatten() {
                theirs.published().status = Status::Stopped(explain(error, &address));
                wake();
            }
        };
        if let Err(cause) = thread::Builder::new().spawn(work) {
            shared.published().status = Status::Stopped(failed(format!("cannot start: {cause}")));
        }
        Self { shared }
    }

    /// How it stands.
    pub fn status(&self) -> Status {
        self.shared.published().status.clone()
    }

    /// Whether it has written steps to the file since this was last asked.
    pub fn take_arrivals(&self) -> bool {
        mem::take(&mut self.shared.published().has_arrivals)
    }

    /// What the user should be told if it has found its file replaced by another copy, and merged
    /// the two. It is given once. A project that has the file open may be none the wiser.
    pub fn take_notice(&self) -> Option<String> {
        self.shared.published().notice.take()
    }

    /// Has it look for new steps in the file now, and not within a tenth of a second.
    pub fn send_now(&self) {
        self.shared.nudge.notify_one();
    }

    /// Sets what others see of this user.
    pub fn set_presence(&self, presence: Presence) {
        self.shared.published().own = Some(presence);
    }

    /// The other people in the room, in the order in which they were first seen.
    pub fn others(&self) -> Vec<Presence> {
        let others = &self.shared.published().others;
        others.iter().map(|(_, it)| it.clone()).collect()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.shared.stop.notify_one();
    }
}

async fn stay_connected(
    file: PathBuf,
    address: &Address,
    shared: &Shared,
    wake: &dyn Fn(),
) -> Result<()> {
    let (mut ledger, mut pause) = (Ledger::hold(&file)?, SHORTEST_RETRY);
    loop {
        let mut observer = LiveObserver {
            shared,
            wake,
            client: u64::from(Id::random().as_u128() as u32),
            clock: 0,
            told: None,
            received: 0,
            was_live: false,
        };
        // The file is looked after even while the server cannot be reached.
        let ended = match ledger.refresh() {
            Ok(()) => run_exchange(&mut ledger, address, &shared.nudge, &mut observer).await,
            failed => failed,
        };
        shared.published().others.clear();
        match ended {
            Err(_) if let Some(notice) = ledger.take_notice() => {
                let mut published = shared.published();
                (published.status, published.has_arrivals) = (Status::Connecting, true);
                published.notice = Some(notice);
            }
            Err(error) if PASSING.contains(&error.code()) => {
                shared.published().status = Status::Offline(error);
            }
            ended => return ended,
        }
        wake();
        pause = match observer.was_live {
            true => SHORTEST_RETRY,
            false => (pause * 2).min(LONGEST_RETRY),
        };
        sleep(pause).await;
    }
}

/// Publishes what happens during one stay in the room.
struct LiveObserver<'a> {
    shared: &'a Shared,
    wake: &'a dyn Fn(),
    /// What the room knows this user's presence by.
    client: u64,
    clock: u64,
    told: Option<(Presence, Instant)>,
    received: usize,
    was_live: bool,
}

impl LiveObserver<'_> {
    fn others(&self, exchange: &Exchange<'_>, before: &[(u64, Presence)]) -> Vec<(u64, Presence)> {
        let states = exchange
            .roster
            .states()
            .filter(|it| it.client != self.client);
        let people = states.filter_map(|it| Some((it.client, Presence::from_json(&it.json)?)));
        let mut others = Vec::from_iter(people);
        let rank = |client| before.iter().position(|it| it.0 == client);
        others.sort_by_cached_key(|it| rank(it.0).unwrap_or(usize::MAX));
        others
    }
}

impl Observer for LiveObserver<'_> {
    fn observe(&mut self, exchange: &mut Exchange<'_>) -> ControlFlow<()> {
        let status = match exchange.unconfirmed.len() {
            _ if !exchange.is_caught_up() => Status::Connecting,
            _ if exchange.denial.is_some() => Status::ReadOnly,
            0 => Status::Live,
            steps => Status::Sending(steps),
        };
        self.was_live |= status == Status::Live;
        let received = exchange.exchanged.received;
        let mut is_news = mem::replace(&mut self.received, received) < received;
        let mut published = self.shared.published();
        published.has_arrivals |= is_news;
        is_news |= mem::replace(&mut published.status, status) != published.status;
        if mem::take(&mut exchange.has_presence) {
            let others = self.others(exchange, &published.others);
            is_news |= mem::replace(&mut published.others, others) != published.others;
        }
        drop(published);
        if is_news {
            (self.wake)();
        }
        ControlFlow::Continue(())
    }

    fn presence(&mut self) -> Option<Bytes> {
        let own = self.shared.published().own.clone()?;
        let is_current = |(told, when): &(Presence, Instant)| {
            *told == own && when.elapsed() < roster::LIFETIME / 2
        };
        if self.told.as_ref().is_some_and(is_current) {
            return None;
        }
        self.clock += 1;
        let state = ClientState {
            client: self.client,
            clock: self.clock,
            json: own.to_json().into(),
        };
        self.told = Some((own, Instant::now()));
        Some(ClientState::message(&[state]))
    }
}
