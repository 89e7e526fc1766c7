//! Yjs updates in the version 1 encoding.

use std::{borrow::Cow, cmp::Reverse};

use serde::de::IgnoredAny;

use super::{
    ItemId, MOST_ITEMS, Reader, Spans, Writer, malformed, spans::later, wire::within_limit,
};
use crate::{Code, Error, Outline, Result};

const DEEPEST: usize = 128;

// An item's first byte: the kind of its content, and flags.
const COLLECTED: u8 = 0;
const DELETED: u8 = 1;
const JSON: u8 = 2;
const BINARY: u8 = 3;
const STRING: u8 = 4;
const EMBED: u8 = 5;
const FORMAT: u8 = 6;
const TYPE: u8 = 7;
const VALUES: u8 = 8;
const SUBDOCUMENT: u8 = 9;
const SKIP: u8 = 10;
const CONTENT: u8 = 0x1f;
const HAS_KEY: u8 = 0x20;
const HAS_RIGHT: u8 = 0x40;
const HAS_LEFT: u8 = 0x80;

// A value's first byte.
const OBJECT: u8 = 118;
const TEXT: u8 = 119;

/// Where an item belongs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place<'a> {
    /// It is a first value under a key of a top-level map, or with no key, in a top-level list.
    Root(&'a str, Option<&'a str>),
    /// It follows another, which in a map it replaces.
    After(ItemId),
    /// It is in a nested type, at the front of a list, or no longer anywhere.
    Elsewhere,
}

/// One item, or a run of them.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub id: ItemId,
    /// The clock after its last.
    pub end: u32,
    pub place: Place<'a>,
    /// What it holds, if that is one text.
    pub text: Option<&'a str>,
    /// Its right neighbour or its parent.
    anchor: Option<ItemId>,
    bytes: &'a [u8],
    /// Whether it is written without its content.
    is_emptied: bool,
}

impl Item<'_> {
    /// A run that holds nothing and lies nowhere. It can only be written [tamed](Update::encode_tamed).
    pub(super) fn blank(id: ItemId, end: u32) -> Self {
        Self {
            id,
            end,
            place: Place::Elsewhere,
            text: None,
            anchor: None,
            bytes: &[COLLECTED],
            is_emptied: false,
        }
    }

    /// The same item as Yjs keeps it once it is deleted: in its place, and holding nothing.
    pub(super) fn emptied(self) -> Self {
        let is_emptied = true;
        Self { is_emptied, ..self }
    }

    /// How many bytes it is written in.
    pub(super) fn size(&self) -> usize {
        let mut writer = Writer::default();
        match self.is_emptied {
            true => self.write_empty(&mut writer),
            false => return self.bytes.len(),
        }
        writer.0.len()
    }

    /// The items that must be there before it.
    pub(super) fn needs(&self) -> impl Iterator<Item = ItemId> {
        let left = match self.place {
            Place::After(left) => Some(left),
            _ => None,
        };
        left.into_iter().chain(self.anchor)
    }

    /// Whether it is like those that Corbel writes.
    pub(super) fn is_tame(&self) -> bool {
        let is_entry = matches!(self.place, Place::Root(_, Some(_)) | Place::After(_));
        let is_plain = self.text.is_some() || self.bytes[0] & CONTENT == DELETED;
        is_entry && is_plain && self.anchor.is_none()
    }

    fn write(&self, writer: &mut Writer) {
        match self.is_emptied {
            true => self.write_empty(writer),
            false => _ = writer.raw(self.bytes),
        }
    }

    fn write_tamed(&self, writer: &mut Writer) {
        match self.is_tame() {
            true => self.write(writer),
            false => self.write_empty(writer),
        }
    }

    fn write_empty(&self, writer: &mut Writer) {
        match self.place {
            Place::Root(map, Some(key)) => {
                writer.raw(&[DELETED | HAS_KEY, 1]).bytes(map).bytes(key);
            }
            Place::After(left) => left.write(writer.raw(&[DELETED | HAS_KEY | HAS_LEFT])),
            _ => _ = writer.raw(&[COLLECTED]),
        }
        writer.number(self.end - self.id.clock);
    }
}

/// Items to add and items to delete.
#[derive(Default)]
pub(crate) struct Update<'a> {
    /// Each client's are in order, and none overlap.
    pub items: Vec<Item<'a>>,
    pub deleted: Spans,
}

impl<'a> Update<'a> {
    pub(crate) fn parse(bytes: &'a [u8]) -> Result<Self> {
        // One that may have too many is counted first, so that refusing it takes no memory.
        let mut count = 0;
        if bytes.len() > MOST_ITEMS {
            read_items(bytes, |_| count += 1)?;
        }
        let mut items = Vec::with_capacity(count);
        let deleted = Spans::read(&mut read_items(bytes, |item| items.push(item))?)?;
        Ok(Self { items, deleted })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty() && self.deleted.is_empty()
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        self.encode_with(Item::write)
    }

    pub(super) fn encode_tamed(&self) -> Vec<u8> {
        self.encode_with(Item::write_tamed)
    }

    fn encode_with(&self, write: fn(&Item<'a>, &mut Writer)) -> Vec<u8> {
        let mut items = Vec::from_iter(&self.items);
        items.sort_by_key(|item| Reverse(item.id.client));
        let (clients, mut writer) = (
            items.chunk_by(|a, b| a.id.client == b.id.client),
            Writer::default(),
        );
        writer.count(clients.clone().count());
        for run in clients {
            let gaps = run.windows(2).filter(|it| it[0].end < it[1].id.clock);
            let mut clock = run[0].id.clock;
            run[0].id.write(writer.count(run.len() + gaps.count()));
            for item in run {
                if clock < item.id.clock {
                    writer.raw(&[SKIP]).number(item.id.clock - clock);
                }
                write(item, &mut writer);
                clock = item.end;
            }
        }
        self.deleted.write(&mut writer);
        writer.0
    }
}

/// An update of items that hold nothing and are nowhere.
pub(super) fn blank(first: ItemId, count: u32) -> Vec<u8> {
    let mut writer = Writer::default();
    first.write(writer.count(1).count(1));
    Spans::default().write(writer.raw(&[COLLECTED]).number(count));
    writer.0
}

/// An update as yrs may see it: entries of top-level maps that hold text, and blanks in place of
/// all else. Other programs may put anything in a document, and the log keeps it for them.
pub(crate) fn tamed(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let mut is_tame = true;
    let Reader(deletions) = read_items(bytes, |item| is_tame &= item.is_tame())?;
    let mut ordered = Writer::default();
    Spans::read(&mut Reader(deletions))?.write(&mut ordered);
    Ok(match is_tame {
        true if ordered.0 == deletions => bytes.into(),
        true => ([&bytes[..bytes.len() - deletions.len()], &ordered.0].concat()).into(),
        false => Update::parse(bytes)?.encode_tamed().into(),
    })
}

/// Returns what follows the items.
fn read_items<'a>(bytes: &'a [u8], mut take: impl FnMut(Item<'a>)) -> Result<Reader<'a>> {
    let (mut reader, mut clients, mut total) = (Reader(bytes), Vec::new(), 0_u64);
    for _ in 0..reader.number()? {
        let (count, mut id) = (reader.number()?, ItemId::read(&mut reader)?);
        total = within_limit(total + count.max(1), "items")?;
        clients.push(id.client);
        for _ in 0..count {
            let item = read_item(&mut reader, id)?;
            id.clock = item.end;
            if item.bytes[0] != SKIP {
                take(item);
            }
        }
    }
    clients.sort_unstable();
    match clients.windows(2).any(|pair| pair[0] == pair[1]) {
        true => Err(malformed("a client is listed twice")),
        false => Ok(reader),
    }
}

fn read_item<'a>(reader: &mut Reader<'a>, id: ItemId) -> Result<Item<'a>> {
    let (start, info) = (reader.0, reader.byte()?);
    let (mut place, mut anchor, mut text) = (Place::Elsewhere, None, None);
    let length = if matches!(info, COLLECTED | SKIP) {
        reader.number()?
    } else {
        if info & HAS_LEFT != 0 {
            place = Place::After(ItemId::read(reader)?);
        }
        if info & HAS_RIGHT != 0 {
            anchor = Some(ItemId::read(reader)?);
        }
        if info & (HAS_LEFT | HAS_RIGHT) == 0 {
            match reader.number()? {
                0 => anchor = Some(ItemId::read(reader)?),
                1 => place = Place::Root(reader.text()?, None),
                _ => return Err(malformed("an item has no parent")),
            }
            if info & HAS_KEY != 0
                && let (key, Place::Root(map, _)) = (reader.text()?, place)
            {
                place = Place::Root(map, Some(key));
            }
        }
        if let (VALUES, [1, TEXT, rest @ ..]) = (info & CONTENT, reader.0) {
            reader.0 = rest;
            text = Some(reader.text()?);
            1
        } else {
            skip_content(reader, info & CONTENT)?
        }
    };
    if length == 0 {
        return Err(malformed("an item is empty"));
    }
    Ok(Item {
        id,
        end: later(id.clock, length)?,
        place,
        text,
        anchor,
        bytes: &start[..start.len() - reader.0.len()],
        is_emptied: false,
    })
}

/// Returns how many items the content stands for. What Yjs would throw on is refused, since it
/// would stop every JavaScript client that it was passed on to.
fn skip_content(reader: &mut Reader<'_>, kind: u8) -> Result<u64> {
    let json = |text: &str| {
        Outline::of(text, Code::BAD_MESSAGE).map_err(|fault| fault.error)?;
        serde_json::from_str::<IgnoredAny>(text).map_err(malformed)
    };
    match kind {
        DELETED => return reader.number(),
        STRING => return Ok(reader.text()?.encode_utf16().count() as u64),
        JSON | VALUES => {
            let count = reader.number()?;
            for _ in 0..count {
                if kind == VALUES {
                    skip_value(reader, 0)?;
                } else if let Some(text) = Some(reader.text()?).filter(|&it| it != "undefined") {
                    json(text)?;
                }
            }
            return Ok(count);
        }
        BINARY => _ = reader.bytes()?,
        EMBED => _ = json(reader.text()?)?,
        FORMAT => _ = (reader.text()?, json(reader.text()?)?),
        TYPE => match reader.number()? {
            // XML elements and hooks have names.
            3 | 5 => _ = reader.text()?,
            0..=6 => {}
            _ => return Err(malformed("a shared type is unknown")),
        },
        SUBDOCUMENT => match (reader.text()?, reader.0) {
            (_, [OBJECT, ..]) => skip_value(reader, 0)?,
            _ => return Err(malformed("a subdocument has no options")),
        },
        _ => return Err(malformed("an item's content is unknown")),
    }
    Ok(1)
}

fn skip_value(reader: &mut Reader<'_>, depth: usize) -> Result<()> {
    const BUFFER: u8 = 116;
    const ARRAY: u8 = 117;
    const INTEGER: u8 = 125;
    match reader.byte()? {
        ARRAY | OBJECT if depth == DEEPEST => {
            let message = format!("a value is nested more than {DEEPEST} deep");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        tag @ (ARRAY | OBJECT) => {
            for _ in 0..reader.number()? {
                if tag == OBJECT {
                    reader.text()?;
                }
                skip_value(reader, depth + 1)?;
            }
        }
        BUFFER => _ = reader.bytes()?,
        TEXT => _ = reader.text()?,
        INTEGER => _ = reader.number()?,
        // Numbers of eight bytes and of four.
        122 | 123 => _ = reader.take(8)?,
        124 => _ = reader.take(4)?,
        // True, false, null and undefined.
        120 | 121 | 126 | 127 => {}
        _ => return Err(malformed("a value is of no known type")),
    }
    Ok(())
}
