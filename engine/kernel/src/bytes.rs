//! The plain binary form in which solids are cached, and in which work travels to a modeller.

use glam::{DAffine3, DVec2, DVec3};
use xxhash_rust::xxh3::xxh3_64;

use crate::GeometryError;
use crate::tolerance::RANGE;

/// Bytes of another edition are not read, so cached solids are built again. Its last part must rise
/// with any change, between releases, to what a recipe gives or how anything is written.
pub(crate) const EDITION: &str = concat!(env!("CARGO_PKG_VERSION"), "+4");

/// A corner that is in range in a frame that is in range, turned and mirrored, lies within this.
const FURTHEST: f64 = 16.0 * RANGE;

/// A value that can be written as bytes, and read back from bytes that may be anything.
pub(crate) trait Bytes: Sized {
    fn write(&self, out: &mut Vec<u8>);

    /// Takes the value from the start of `input`.
    fn read(input: &mut &[u8]) -> Option<Self>;
}

/// Makes a message for another program: the edition, `title`, the content and a checksum of them all.
pub(crate) fn seal(title: &str, write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = format!("corbel {title} {EDITION}\n").into_bytes();
    write(&mut out);
    xxh3_64(&out).write(&mut out);
    out
}

/// Reads a message that [`seal`] made, of which `read` must take the whole content.
pub(crate) fn unseal<T>(
    title: &str,
    bytes: &[u8],
    read: impl FnOnce(&mut &[u8]) -> Option<T>,
) -> Result<T, GeometryError> {
    let unreadable = |reason: &str| GeometryError::Unreadable {
        reason: format!("the {title} cannot be read, as {reason}"),
    };
    let (message, _) = (bytes.split_last_chunk())
        .filter(|(message, sum)| xxh3_64(message).to_le_bytes() == **sum)
        .ok_or_else(|| unreadable("its bytes are damaged"))?;
    let content = (message.strip_prefix(format!("corbel {title} ").as_bytes()))
        .ok_or_else(|| unreadable("its bytes hold something else"))?
        .strip_prefix(format!("{EDITION}\n").as_bytes())
        .ok_or_else(|| unreadable("another version of Corbel wrote it"))?;
    read_whole(content, read).ok_or_else(|| unreadable("it is malformed"))
}

/// What `read` finds in `bytes`, unless it leaves any over.
pub(crate) fn read_whole<T>(
    mut bytes: &[u8],
    read: impl FnOnce(&mut &[u8]) -> Option<T>,
) -> Option<T> {
    read(&mut bytes).filter(|_| bytes.is_empty())
}

/// Writes the number of items, and then each.
pub(crate) fn write_list<T>(items: &[T], out: &mut Vec<u8>, write: impl Fn(&T, &mut Vec<u8>)) {
    items.len().write(out);
    items.iter().for_each(|item| write(item, out));
}

/// Memory is taken item by item, so a false count costs nothing.
pub(crate) fn read_list<T>(
    input: &mut &[u8],
    read: impl Fn(&mut &[u8]) -> Option<T>,
) -> Option<Vec<T>> {
    (0..usize::read(input)?).map(|_| read(input)).collect()
}

pub(crate) fn write_blob(blob: &[u8], out: &mut Vec<u8>) {
    blob.len().write(out);
    out.extend(blob);
}

pub(crate) fn read_blob<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::read(input)?;
    input.split_off(..length)
}

// An `f64` that is read may be infinite or NaN.
macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Bytes for $number {
            fn write(&self, out: &mut Vec<u8>) {
                out.extend(self.to_le_bytes());
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                let (bytes, rest) = input.split_first_chunk()?;
                *input = rest;
                Some(Self::from_le_bytes(*bytes))
            }
        }
    )*};
}
numbers!(u8, u32, u64, u128, f64);

impl Bytes for usize {
    fn write(&self, out: &mut Vec<u8>) {
        (*self as u32).write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        u32::read(input)?.try_into().ok()
    }
}

impl Bytes for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        u8::read(input)?.try_into().ok()
    }
}

impl<T: Bytes + Copy + Default, const N: usize> Bytes for [T; N] {
    fn write(&self, out: &mut Vec<u8>) {
        self.iter().for_each(|item| item.write(out));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = T::read(input)?;
        }
        Some(items)
    }
}

impl Bytes for DVec2 {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_array().write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Bytes::read(input).map(Self::from_array)
    }
}

/// Only a point that a solid can have is read.
impl Bytes for DVec3 {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_array().write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let point = Self::from_array(Bytes::read(input)?);
        (point.abs().cmple(Self::splat(FURTHEST)).all()).then_some(point)
    }
}

/// Only a finite one is read.
impl Bytes for DAffine3 {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_cols_array().write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(Self::from_cols_array(&Bytes::read(input)?)).filter(Self::is_finite)
    }
}

impl<T: Bytes> Bytes for Box<[T]> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self, out, T::write);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        read_list(input, T::read).map(Vec::into_boxed_slice)
    }
}

impl Bytes for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_blob(self.as_bytes(), out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        str::from_utf8(read_blob(input)?).ok().map(str::to_owned)
    }
}
