//! Hashes of what a file says, which stay the same when another program merely saves it again.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::export::writer::{Arg, Ref};

/// Where an object's own attributes start: after its id, history, name, description and type's name.
pub(crate) const FIRST_SEALED: usize = 5;

/// The digest of an entity, with all that it refers to.
pub(crate) fn entity(class: &str, args: &[Arg]) -> u64 {
    args.iter().fold(keyword(class), argument)
}

/// What a file says of an object, but for its labels and properties. The parts come in any order.
#[derive(Clone, Copy, Default)]
#[must_use]
pub(crate) struct Seal(u64);

impl Seal {
    pub(crate) fn within(self, global_id: &str) -> Self {
        self.with(text(1, global_id))
    }

    pub(crate) fn typed(self, global_id: &str) -> Self {
        self.with(text(2, global_id))
    }

    /// Adds its material or, for the project, its map conversion.
    pub(crate) fn made_of(self, entity: Option<Ref>) -> Self {
        self.with(entity.map_or(0, |it| it.digest))
    }

    pub(crate) fn voided_by(self, class: &str, args: &[Arg]) -> Self {
        self.with(object(class, args))
    }

    /// Adds the object itself, and the text that the seal vouches for.
    pub(crate) fn close(self, global_id: &str, class: &str, args: &[Arg], native: &str) -> String {
        let whole = self.with(text(text(object(class, args), global_id), native));
        format!("{:016x}", whole.0)
    }

    fn with(self, part: u64) -> Self {
        Self(self.0.wrapping_add(part))
    }
}

fn object(class: &str, args: &[Arg]) -> u64 {
    let unlabelled = args.iter().skip(FIRST_SEALED).map(|arg| match arg {
        Arg::Text(_) => &Arg::Null,
        other => other,
    });
    unlabelled.fold(keyword(class), argument)
}

fn argument(hash: u64, arg: &Arg) -> u64 {
    match arg {
        Arg::Null | Arg::Derived => number(hash, 0),
        Arg::Integer(value) => real(hash, *value as f64),
        Arg::Real(value) => real(hash, *value),
        Arg::Text(value) => text(hash, value),
        Arg::Word(value) => text(hash, value),
        Arg::Ref(entity) => number(hash, entity.digest),
        Arg::List(items) => items
            .iter()
            .fold(number(hash, items.len() as u64), argument),
        Arg::Typed(_, value) => argument(hash, value),
    }
}

/// To six places, since programs print reals differently. The odd offset keeps round numbers, and
/// those of nine places, off the boundaries.
fn real(hash: u64, value: f64) -> u64 {
    number(hash, ((value * 1e6 + 0.432_5).floor() + 0.0).to_bits() ^ 1)
}

fn number(hash: u64, value: u64) -> u64 {
    xxh3_64_with_seed(&value.to_le_bytes(), hash)
}

fn text(hash: u64, value: &str) -> u64 {
    xxh3_64_with_seed(value.as_bytes(), hash)
}

/// Whatever its case.
fn keyword(class: &str) -> u64 {
    let step = |hash: u64, byte: u8| {
        hash.wrapping_mul(131)
            .wrapping_add(byte.to_ascii_uppercase().into())
    };
    class.bytes().fold(0, step)
}
