//! A step on its way from one log to another.

use web_time::SystemTime;

use super::{Place, Reader, Update, Writer, holdings::founds};
use crate::{Id, Result, document::Table};

/// In bytes. It keeps a peer from filling lists and messages with one name.
const LONGEST_TEXT: usize = 1024;

/// What a log says of a step besides its update.
#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    pub(crate) id: [u8; 16],
    pub(crate) author: String,
    /// In milliseconds since 1970.
    pub(crate) time: i64,
    pub(crate) summary: String,
}

impl Heading {
    const UNSIGNED: &str = "Changes received over Yjs";

    pub(crate) fn new(author: &str, summary: &str) -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed();
        Self {
            id: Id::random().as_u128().to_be_bytes(),
            author: author.into(),
            time: now.map_or(0, |it| it.as_millis() as i64),
            summary: summary.into(),
        }
    }

    /// For an update that came with none.
    pub fn unsigned() -> Self {
        Self::new("", Self::UNSIGNED)
    }

    /// Whether its update is as a Corbel wrote it.
    pub(crate) fn is_signed(&self) -> bool {
        self.summary != Self::UNSIGNED
    }

    /// Reads what [`write`](Self::write) wrote.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let cut = |text: &str| text[..text.floor_char_boundary(LONGEST_TEXT)].to_owned();
        let mut id = [0; 16];
        id.copy_from_slice(reader.take(16)?);
        Ok(Self {
            id,
            author: cut(reader.text()?),
            time: reader.number()?.cast_signed(),
            summary: cut(reader.text()?),
        })
    }

    /// Writes all of it.
    pub fn write(&self, writer: &mut Writer) {
        let time = self.time.clamp(0, (1 << 53) - 1).cast_unsigned();
        writer.raw(&self.id).bytes(&self.author);
        writer.number(time).bytes(&self.summary);
    }
}

/// An update with its heading. Nothing is known about its bytes until they are parsed.
#[derive(Clone, Debug)]
pub struct Step {
    /// Who made it, when and why.
    pub heading: Heading,
    /// A Yjs update.
    pub update: Vec<u8>,
    /// Set for a Yjs program's whole state, which includes what it holds and cannot apply yet.
    /// That is left out, where any other step would have to wait as a whole.
    pub is_divisible: bool,
}

impl Step {
    /// An update that came with no heading.
    pub fn unsigned(update: Vec<u8>) -> Self {
        Self {
            heading: Heading::unsigned(),
            update,
            is_divisible: false,
        }
    }

    /// Whether it starts a document that is laid out for some other program.
    pub fn is_foreign(&self) -> Result<bool> {
        let items = Update::parse(&self.update)?.items;
        let is_ours = |place| match place {
            Place::Root(name, _) => name == "project" || Table::named(name).is_some(),
            _ => true,
        };
        Ok(!items.iter().any(founds) && !items.iter().all(|item| is_ours(item.place)))
    }
}
