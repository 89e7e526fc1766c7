//! Passing steps between copies of a project. This is for `corbel-sync`, and may change.
//!
//! It works on logs and never loads a yrs document. Updates are read by a parser of our own, since
//! yrs trusts its input, applies half of a bad update, and queues without limit what comes early.

mod gaps;
mod holdings;
mod ledger;
mod parts;
mod spans;
mod step;
#[cfg(test)]
mod tests;
mod update;
mod wire;

pub use holdings::Holdings;
pub use ledger::{Intake, Ledger};
pub(crate) use spans::{ItemId, Spans};
pub use step::{Heading, Step};
pub(crate) use update::{Item, Place, Update, tamed};
pub(crate) use wire::MOST_ITEMS;
pub use wire::{Reader, Writer, malformed};
