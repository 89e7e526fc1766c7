//! A client's side of the protocol, with no socket.
//!
//! The protocol has no receipts. But a server passes every change on to all in the room, its sender
//! included, so a step has arrived once the server has shown that it holds all of it.

use std::{
    collections::VecDeque,
    mem,
    time::{Duration, Instant},
};

use axum::body::Bytes;
use corbel_model::{
    Code, Error, Result,
    replication::{Holdings, Ledger, Step},
};

use crate::{
    message::Message,
    roster::{ClientState, Roster},
};

const MOST_PRESENCES: usize = 4096;
/// Some Yjs servers call a room empty while they load it from their disk.
const LOADING: Duration = Duration::from_secs(2);

/// How many steps went each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchanged {
    /// Those that were new to the file.
    pub received: usize,
    /// Those that were sent to the server.
    pub sent: usize,
}

pub(super) struct Exchange<'a> {
    ledger: &'a mut Ledger,
    /// See [`OpenSocket`](super::address::Line).
    steps_up_to: Option<usize>,
    /// What the server has shown that it holds.
    theirs: Holdings,
    has_their_clocks: bool,
    /// Until when an empty room may only seem so.
    loading_until: Option<Instant>,
    /// Whether the server has sent all that we lacked. Nothing goes out before, since the room
    /// may turn out to hold another project.
    is_caught_up: bool,
    /// Whether the server waits for Yjs's sync step 2.
    owes_state: bool,
    is_asking: bool,
    /// The last step that has been considered for sending.
    considered: i64,
    arrived: Vec<Step>,
    unsent: VecDeque<i64>,
    ready: VecDeque<Bytes>,
    /// The steps that the server has yet to show.
    pub unconfirmed: Vec<i64>,
    /// Why the server takes no changes.
    pub denial: Option<String>,
    pub exchanged: Exchanged,
    pub roster: Roster,
    /// Set when the roster changes.
    pub has_presence: bool,
    /// Set when anything moves the exchange on.
    pub has_progressed: bool,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(ledger: &'a mut Ledger, steps_up_to: Option<usize>) -> Result<Self> {
        ledger.refresh()?;
        let greeting = match steps_up_to {
            Some(largest) => greeting(ledger.holdings(), largest)?,
            None => Message::StateVector(&ledger.holdings().state_vector()).to_bytes(),
        };
        Ok(Self {
            ledger,
            steps_up_to,
            theirs: Holdings::default(),
            has_their_clocks: false,
            loading_until: steps_up_to.is_none().then(|| Instant::now() + LOADING),
            is_caught_up: false,
            owes_state: false,
            is_asking: true,
            considered: 0,
            arrived: Vec::new(),
            unsent: VecDeque::new(),
            ready: [greeting].into(),
            unconfirmed: Vec::new(),
            denial: None,
            exchanged: Exchanged::default(),
            roster: Roster::default(),
            has_presence: false,
            has_progressed: false,
        })
    }

    pub(super) fn is_caught_up(&self) -> bool {
        let may_be_loading = self.theirs.is_empty() && self.loading_until.is_some();
        self.is_caught_up && self.has_their_clocks && !may_be_loading
    }

    /// Whether the server owes an answer.
    pub(super) fn is_waiting(&self) -> bool {
        let awaits_receipt = !self.unconfirmed.is_empty() && self.denial.is_none();
        !self.is_caught_up() || self.is_asking || awaits_receipt
    }

    /// Acts on messages that came together. Their steps are on disk when it returns.
    pub(super) fn receive(&mut self, messages: &[Bytes]) -> Result<()> {
        for bytes in messages {
            match Message::read(bytes)? {
                None | Some(Message::QueryAwareness) => {}
                Some(Message::Awareness(states)) => {
                    // Another program's odd presence is no reason to stop working.
                    let states = ClientState::read_all(states).unwrap_or_default();
                    self.has_presence |= self.roster.update(states, 0, MOST_PRESENCES);
                }
                Some(Message::Denied(reason)) => {
                    self.denial = Some(reason.chars().take(200).collect());
                    self.unsent.clear();
                }
                Some(Message::StateVector(clocks)) => {
                    self.theirs.add_state_vector(clocks)?;
                    // A server that asks again has missed something.
                    (self.has_their_clocks, self.owes_state, self.considered) = (true, true, 0);
                    self.unconfirmed.clear();
                    self.unsent.clear();
                }
                Some(Message::Holdings(theirs)) => {
                    self.theirs = theirs;
                    (self.has_their_clocks, self.is_caught_up, self.is_asking) =
                        (true, true, false);
                }
                Some(changes) => changes.into_step().map_or(Ok(()), |it| self.note(it))?,
            }
        }
        self.store()?;
        self.plan()
    }

    /// Notes that the server holds a step, which is then to be stored.
    fn note(&mut self, step: Step) -> Result<()> {
        let is_whole_room =
            step.is_divisible || self.theirs.is_empty() && self.loading_until.is_some();
        self.theirs.add_step(&step)?;
        if is_whole_room && !self.theirs.overlaps(self.ledger.holdings()) && step.is_foreign()? {
            let message = "it holds a document that is no Corbel project; choose another room";
            return Err(Error::new(Code::BAD_FILE, message));
        }
        if step.is_divisible {
            (self.is_caught_up, self.is_asking) = (true, false);
        }
        self.arrived.push(step);
        Ok(())
    }

    fn store(&mut self) -> Result<()> {
        let ours = self.ledger.holdings();
        ours.check_project(&self.theirs)?;
        // A Yjs server passes on changes before it has said what project they are of.
        let is_related =
            self.steps_up_to.is_some() || ours.is_empty() || ours.overlaps(&self.theirs);
        if self.arrived.is_empty() || !(is_related || self.is_caught_up) {
            return Ok(());
        }
        for intake in self.ledger.take(&[&mem::take(&mut self.arrived)])? {
            self.exchanged.received += intake.logged;
            self.has_progressed |= intake.logged > 0;
            if let Some(refusal) = intake.refusal {
                return Err(refusal);
            }
            if intake.came_early && !mem::replace(&mut self.is_asking, true) {
                let clocks = self.ledger.holdings().state_vector();
                self.ready
                    .push_back(Message::StateVector(&clocks).to_bytes());
            }
        }
        Ok(())
    }

    /// Takes in what other programs, such as the editor, have written to the file.
    pub(super) fn look_at_file(&mut self) -> Result<()> {
        self.ledger.refresh()?;
        self.loading_until.take_if(|until| *until <= Instant::now());
        self.plan()
    }

    fn plan(&mut self) -> Result<()> {
        if !self.is_caught_up() {
            return Ok(());
        }
        let mut new = self
            .ledger
            .missing_from(&self.theirs, self.considered, true);
        // A file that was made from an empty room becomes a project when it first has a step to give.
        if !new.is_empty() && !self.ledger.holdings().is_founded() && self.denial.is_none() {
            self.ledger.found()?;
            new = self
                .ledger
                .missing_from(&self.theirs, self.considered, true);
        }
        self.considered = self.ledger.last_step();
        let first = self.unconfirmed.first().or(new.first()).copied();
        if let Some(first) = first {
            let expected = self.unconfirmed.len() + new.len();
            self.unconfirmed = self.ledger.missing_from(&self.theirs, first - 1, true);
            self.has_progressed |= self.unconfirmed.len() < expected;
        }
        if self.denial.is_none() {
            self.unsent.extend(new);
        }
        Ok(())
    }

    pub(super) fn has_more_to_send(&self) -> bool {
        !self.ready.is_empty() || !self.unsent.is_empty() || self.owes_state && self.is_caught_up()
    }

    /// The next few megabytes of messages.
    pub(super) fn next_messages(&mut self) -> Result<Vec<Bytes>> {
        const NO_CHANGES: &[u8] = &[0, 0];
        let mut messages = Vec::from(mem::take(&mut self.ready));
        for step in self.ledger.read(self.unsent.iter().copied())? {
            let message = Message::of(&step, self.steps_up_to.is_some()).to_bytes();
            match self.steps_up_to.filter(|&it| it < message.len()) {
                Some(largest) => messages.extend(self.in_parts(&step, message.len(), largest)?),
                None => messages.push(message),
            }
            self.unsent.pop_front();
            self.exchanged.sent += 1;
        }
        // The steps went one by one, so that those who are in the room get them as steps.
        if self.unsent.is_empty() && self.is_caught_up() && mem::take(&mut self.owes_state) {
            messages.push(Message::State(NO_CHANGES).to_bytes());
        }
        Ok(messages)
    }

    /// The messages for a step whose own message has `size` bytes, which is too many.
    fn in_parts(&self, step: &Step, size: usize, largest: usize) -> Result<Vec<Bytes>> {
        /// For the words that a part's summary gains.
        const MARGIN: usize = 64;
        let room = largest.saturating_sub(size - step.update.len() + MARGIN);
        let parts = step
            .in_parts(room, self.ledger.holdings())
            .map_err(|cause| {
                let message = format!(
                    "{cause}, and the server takes {} MiB at most; \
                 undo that step, or give the server a higher --max-message",
                    largest >> 20
                );
                Error::new(cause.code(), message)
            })?;
        Ok(Vec::from_iter(
            parts.iter().map(|it| Message::of(it, true).to_bytes()),
        ))
    }
}

/// What we hold. If that is too long to tell, our deletions are left out, and the server repeats them.
fn greeting(ours: &Holdings, largest: usize) -> Result<Bytes> {
    let whole = Message::Holdings(ours.clone()).to_bytes();
    if whole.len() <= largest {
        return Ok(whole);
    }
    let mut items = Holdings::default();
    items.add_state_vector(&ours.state_vector())?;
    Ok(Message::Holdings(items).to_bytes())
}
