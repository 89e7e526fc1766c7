//! Cutting up a step that is too large for one message.

use std::mem;

use super::{Heading, Holdings, Item, Step, Update};
use crate::{Code, Error, Id, Result};

/// More than an update takes to say which client an item is of, or to list one deleted run.
const ENTRY_BYTES: usize = 24;

impl Step {
    /// Steps that add up to this one, each with an update of at most `largest` bytes, and each
    /// needing none that follows it. `log` is what the step's own log holds.
    ///
    /// One value cannot be cut. If it is too large, but a later step has replaced or removed it, only
    /// its place is sent, which is all that later steps build on.
    pub fn in_parts(&self, largest: usize, log: &Holdings) -> Result<Vec<Self>> {
        let update = log.in_order_of_need(Update::parse(&self.update)?);
        let mut parts = Parts {
            finished: Vec::new(),
            last: Update::default(),
            bytes: ENTRY_BYTES,
            largest,
        };
        for item in update.items {
            let item = match item.size() + 2 * ENTRY_BYTES <= largest {
                true => item,
                false if item.is_tame() && log.has_deleted(item.id, item.end) => item.emptied(),
                false => return Err(too_large(&self.heading, &item)),
            };
            parts.with_room_for(item.size()).items.push(item);
        }
        for (first, end) in update.deleted.iter() {
            parts.with_room_for(0).deleted.insert(first, end);
        }
        parts.finished.push(parts.last.encode());
        let count = parts.finished.len();
        let steps = (parts.finished.into_iter().zip(1..)).map(|(update, number)| Self {
            heading: self.heading.of_part(number, count),
            update,
            is_divisible: false,
        });
        Ok(steps.collect())
    }
}

struct Parts<'a> {
    finished: Vec<Vec<u8>>,
    last: Update<'a>,
    /// The most that `last` can take.
    bytes: usize,
    largest: usize,
}

impl<'a> Parts<'a> {
    /// The last part, or a new one if that has no room for an entry with this many bytes.
    fn with_room_for(&mut self, bytes: usize) -> &mut Update<'a> {
        if self.bytes + ENTRY_BYTES + bytes > self.largest && !self.last.is_empty() {
            self.finished.push(mem::take(&mut self.last).encode());
            self.bytes = ENTRY_BYTES;
        }
        self.bytes += ENTRY_BYTES + bytes;
        &mut self.last
    }
}

impl Heading {
    /// The last part has the step's id, so that a version which ends with the step ends with that.
    fn of_part(&self, number: usize, count: usize) -> Self {
        let mut heading = self.clone();
        if number < count {
            heading.id = Id::random().as_u128().to_be_bytes();
        }
        if count > 1 && self.is_signed() {
            heading.summary += &format!(" (part {number} of {count})");
        }
        heading
    }
}

fn too_large(heading: &Heading, item: &Item<'_>) -> Error {
    let message = format!(
        "the step {:?} has a single value of {:.1} MiB",
        heading.summary,
        item.size() as f64 / f64::from(1 << 20)
    );
    Error::new(Code::LIMIT_EXCEEDED, message)
}
