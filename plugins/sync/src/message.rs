//! The messages of y-websocket, and the two that Corbel adds.

use axum::body::Bytes;
use corbel_model::{
    Code, Result,
    replication::{Heading, Holdings, Reader, Step, Writer, malformed},
};

/// A client that knows Corbel's messages sends this header. A server that knows them answers with
/// it, giving the size of the largest message that it takes.
pub(crate) const STEPS_HEADER: &str = "corbel-steps";

/// The close codes of refusals. y-websocket does not reconnect after one from 4400 to 4499.
pub(crate) const REFUSALS: [(u16, Code); 3] = [
    (4400, Code::BAD_MESSAGE),
    (4409, Code::DIFFERENT_PROJECT),
    (4413, Code::LIMIT_EXCEEDED),
];

const SYNC: u64 = 0;
const AWARENESS: u64 = 1;
const AUTH: u64 = 2;
const QUERY_AWARENESS: u64 = 3;
const HOLDINGS: u64 = 100;
const STEP: u64 = 101;

const STATE_VECTOR: u64 = 0;
const STATE: u64 = 1;
const UPDATE: u64 = 2;

pub(crate) enum Message<'a> {
    /// Yjs's sync step 1: what the sender has.
    StateVector(&'a [u8]),
    /// Yjs's sync step 2: the items that the asker lacked, and all deletions.
    State(&'a [u8]),
    Update(&'a [u8]),
    Awareness(&'a [u8]),
    QueryAwareness,
    /// Changes are not allowed, for this reason.
    Denied(&'a str),
    /// In place of both sync steps, so that a step that only deletes can travel with its heading.
    Holdings(Holdings),
    /// An update with its heading.
    Step(Heading, &'a [u8]),
}

impl<'a> Message<'a> {
    /// Gives nothing for the messages of other programs' extensions.
    pub(crate) fn read(bytes: &'a [u8]) -> Result<Option<Self>> {
        let reader = &mut Reader(bytes);
        Ok(Some(match reader.number()? {
            SYNC => match reader.number()? {
                STATE_VECTOR => Self::StateVector(reader.bytes()?),
                STATE => Self::State(reader.bytes()?),
                UPDATE => Self::Update(reader.bytes()?),
                _ => return Err(malformed("a sync message is of no known type")),
            },
            AWARENESS => Self::Awareness(reader.bytes()?),
            AUTH if reader.number()? == 0 => Self::Denied(reader.text()?),
            QUERY_AWARENESS => Self::QueryAwareness,
            HOLDINGS => Self::Holdings(Holdings::read(reader)?),
            STEP => Self::Step(Heading::read(reader)?, reader.bytes()?),
            _ => return Ok(None),
        }))
    }

    /// A step for a peer that does or does not know of headings.
    pub(crate) fn of(step: &'a Step, with_heading: bool) -> Self {
        match with_heading {
            true => Self::Step(step.heading.clone(), &step.update),
            false => Self::Update(&step.update),
        }
    }

    /// The changes that it carries, if any.
    pub(crate) fn into_step(self) -> Option<Step> {
        let is_divisible = matches!(self, Self::State(_));
        let (heading, update) = match self {
            Self::State(update) | Self::Update(update) => (Heading::unsigned(), update),
            Self::Step(heading, update) => (heading, update),
            _ => return None,
        };
        Some(Step {
            heading,
            update: update.into(),
            is_divisible,
        })
    }

    pub(crate) fn to_bytes(&self) -> Bytes {
        let mut writer = Writer::default();
        match self {
            Self::StateVector(it) => _ = writer.number(SYNC).number(STATE_VECTOR).bytes(it),
            Self::State(it) => _ = writer.number(SYNC).number(STATE).bytes(it),
            Self::Update(it) => _ = writer.number(SYNC).number(UPDATE).bytes(it),
            Self::Awareness(it) => _ = writer.number(AWARENESS).bytes(it),
            Self::QueryAwareness => _ = writer.number(QUERY_AWARENESS),
            Self::Denied(reason) => _ = writer.number(AUTH).count(0).bytes(reason),
            Self::Holdings(holdings) => holdings.write(writer.number(HOLDINGS)),
            Self::Step(heading, update) => {
                heading.write(writer.number(STEP));
                writer.bytes(update);
            }
        }
        writer.0.into()
    }
}

/// Counts messages that came together and are to be stored together.
#[derive(Default)]
pub(crate) struct Batch {
    messages: usize,
    bytes: usize,
}

impl Batch {
    /// Returns whether there is room for more.
    pub(crate) fn add(&mut self, bytes: usize) -> bool {
        self.messages += 1;
        self.bytes += bytes;
        self.messages < 1024 && self.bytes < 4 << 20
    }
}
