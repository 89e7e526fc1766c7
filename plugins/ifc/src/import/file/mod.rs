//! An IFC file as numbered records, each parsed only when it is asked for.
//!
//! Nothing here is cached or mutable, so any number of threads can read one file.

mod entity;
mod relations;
mod units;

use std::{
    fs,
    io::Read,
    path::Path,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use corbel_model::{Code, Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use ifc_lite_core::{
    EntityDecoder, EntityIndex, EntityScanner, IfcType, declared_schema_bounded,
    parser::skip_step_trivia,
};
use rustc_hash::FxHashMap;

pub(crate) use self::{
    entity::{Attribute, Entity},
    relations::Relations,
    units::Units,
};

const MOST_BYTES: u64 = 1 << 31;
const OPENING: &[u8] = b"ISO-10303-21";
const CLOSING: &[u8] = b"END-ISO-10303-21";

/// A few records that refer to each other many times over can describe any amount of work. A file
/// may take this many steps, each about a triangle's worth, and `STEPS_PER_BYTE` more for its size.
const STEPS: usize = 20_000_000;
const STEPS_PER_BYTE: usize = 20;

pub(crate) struct File<'a> {
    bytes: &'a [u8],
    records: FxHashMap<u32, Record>,
    /// Each class that occurs, with its records in the file's order.
    classes: Vec<(IfcType, Vec<u32>)>,
    /// The same index in the form that ifc-lite takes, once it is needed.
    spans: OnceLock<Arc<EntityIndex>>,
    steps: AtomicUsize,
    pub schema: String,
    pub units: Units,
}

#[derive(Clone, Copy)]
struct Record {
    start: u32,
    end: u32,
    class: u32,
}

/// The file's bytes, without a byte-order mark, and as UTF-8 if they were UTF-16.
pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| {
        bytes.reserve(file.metadata()?.len().min(MOST_BYTES) as usize + 1);
        file.take(MOST_BYTES + 1).read_to_end(&mut bytes)
    });
    read.map_err(|cause| Error::io("read", path, &cause))?;
    if bytes.len() as u64 > MOST_BYTES {
        let message = format!("{}: it is over 2 GiB; split it", path.display());
        return Err(Error::new(Code::LIMIT_EXCEEDED, message));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    bytes.drain(..mark);
    if encoding != UTF_8 {
        let (text, _) = encoding.decode_without_bom_handling(&bytes);
        bytes = text.into_owned().into_bytes();
    }
    Ok(bytes)
}

impl<'a> File<'a> {
    /// Indexes a whole IFC file, and refuses anything else.
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut file = Self {
            bytes,
            records: FxHashMap::default(),
            classes: Vec::new(),
            spans: OnceLock::new(),
            steps: AtomicUsize::new(0),
            schema: schema(bytes)?,
            units: Units::default(),
        };
        file.index()?;
        file.units = Units::of(&file)?;
        Ok(file)
    }

    fn index(&mut self) -> Result<()> {
        let bytes = self.bytes;
        let damaged = |at: usize, fault: &str| {
            let line = 1 + bytes[..at].iter().filter(|&&it| it == b'\n').count();
            bad_file(format!("line {line} {fault}; export the file again"))
        };
        self.records.reserve(bytes.len() / 64);
        let (mut scanner, mut keywords) = (EntityScanner::new(bytes), FxHashMap::default());
        let mut last = 0;
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            let class = *keywords.entry(keyword).or_insert_with(|| {
                self.classes.push((IfcType::from_str(keyword), Vec::new()));
                self.classes.len() - 1
            });
            self.classes[class].1.push(id);
            let [start, end, class] = [start, end, class].map(|it| it as u32);
            if (self.records.insert(id, Record { start, end, class })).is_some() {
                return Err(damaged(start as usize, &format!("defines #{id} again")));
            }
            last = end as usize;
        }
        let mut tail = bytes[last..].windows(CLOSING.len());
        if !tail.any(|it| it.eq_ignore_ascii_case(CLOSING)) {
            return Err(bad_file(
                "it is cut off before `END-ISO-10303-21`; copy or export it again",
            ));
        }
        let unread = scanner.skipped_oversized_id_starts().first().copied();
        match scanner.malformed_record_start().or(unread) {
            Some(at) => Err(damaged(at, "is damaged")),
            None => Ok(()),
        }
    }

    /// The record with this number.
    pub(crate) fn get(&self, id: u32) -> Option<Entity<'_>> {
        let record = self.records.get(&id)?;
        Some(Entity {
            file: self,
            id,
            class: &self.classes[record.class as usize].0,
            text: &self.bytes[record.start as usize..record.end as usize],
        })
    }

    /// The records of a class and of its subclasses, by number.
    pub(crate) fn all(&self, class: IfcType) -> Vec<Entity<'_>> {
        let classes = self.classes.iter();
        let wanted = classes.filter(|(it, _)| it.is_subtype_of(class.clone()));
        let mut ids = Vec::from_iter(wanted.flat_map(|(_, ids)| ids).copied());
        ids.sort_unstable();
        ids.into_iter().filter_map(|id| self.get(id)).collect()
    }

    /// A reader for what is left to ifc-lite.
    pub(super) fn decoder(&self) -> EntityDecoder<'a> {
        let spans = self.spans.get_or_init(|| {
            let span = |(&id, it): (&u32, &Record)| (id, (it.start as usize, it.end as usize));
            Arc::new(self.records.iter().map(span).collect())
        });
        let mut decoder = EntityDecoder::with_arc_index(self.bytes, spans.clone());
        decoder.seed_unit_scales(self.units.metres, self.units.radians);
        decoder
    }

    /// Counts work against the file's allowance, and gives nothing once that is used up.
    pub(super) fn spend(&self, steps: usize) -> Option<()> {
        self.steps.fetch_add(steps, Ordering::Relaxed);
        self.is_within_allowance().then_some(())
    }

    fn is_within_allowance(&self) -> bool {
        self.steps.load(Ordering::Relaxed) <= STEPS + STEPS_PER_BYTE * self.bytes.len()
    }

    /// Refuses the file if reading it had to be given up.
    pub(super) fn check_allowance(&self) -> Result<()> {
        let message = "its records repeat each other into far more geometry than a file of its \
            size can hold; export it again, or in parts";
        match self.is_within_allowance() {
            true => Ok(()),
            false => Err(Error::new(Code::LIMIT_EXCEEDED, message)),
        }
    }
}

/// The name of the file's schema, if it is one that can be read.
fn schema(bytes: &[u8]) -> Result<String> {
    let text = &bytes[skip_step_trivia(bytes, 0).unwrap_or(0)..];
    let start = &text[..text.len().min(OPENING.len())];
    if !start.eq_ignore_ascii_case(OPENING) {
        return Err(bad_file(match text {
            [] => "it is empty",
            [b'P', b'K', ..] => "it is a ZIP archive; unpack it and import the .ifc file inside",
            [b'<', ..] => "it is XML; export it as an IFC file in STEP form",
            _ => "it is no IFC file, since it does not start with `ISO-10303-21`",
        }));
    }
    let declared = declared_schema_bounded(bytes).map(|it| it.trim().to_ascii_uppercase());
    match declared {
        Some(name) if name.starts_with("IFC2X") || name.starts_with("IFC4") => Ok(name),
        Some(name) => Err(bad_file(format!(
            "its schema is {name:?}; export it as IFC2X3, IFC4 or IFC4X3"
        ))),
        None => Err(bad_file(
            "its header is cut off or names no schema; copy or export it again",
        )),
    }
}

fn bad_file(message: impl Into<String>) -> Error {
    Error::new(Code::BAD_FILE, message)
}
