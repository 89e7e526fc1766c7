//! An IFC file as numbered records, each parsed only when it is asked for.
//!
//! Only counters and notes are changed by reading, so any number of threads can read one file.

mod angles;
mod commas;
mod entity;
mod relations;
mod units;

use std::{
    collections::BTreeMap,
    sync::{
        Arc, OnceLock, PoisonError, RwLock,
        atomic::{AtomicU64, AtomicUsize, Ordering},
    },
};

use corbel_model::{Code, Error, Result};
use ifc_lite_core::{EntityDecoder, EntityIndex, EntityScanner, IfcType};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use self::{
    angles::arc_angles,
    entity::{Attribute, Entity, LONGEST_NAME},
    relations::Relations,
    units::Units,
};
use crate::text::{StepText, bad_file, line_at};

/// A few records that refer to each other many times over can describe any amount of work. A file
/// may take this many steps, each about 64 bytes of memory or the time to read a point, and
/// `STEPS_PER_BYTE` more for its size.
const STEPS: usize = 20_000_000;
const STEPS_PER_BYTE: usize = 20;
/// The index has room for no more records than this before they are seen.
const MOST_EXPECTED: usize = 1 << 20;

/// A reason to [decline](File::decline) a record.
pub(crate) const TOO_DEEP: &str = "is nested too deeply, or contains itself";

pub(crate) struct File<'a> {
    bytes: &'a [u8],
    records: FxHashMap<u32, Location>,
    /// Each class that occurs, with its records in the file's order.
    classes: Vec<(IfcType, Vec<u32>)>,
    /// The same index in the form that ifc-lite takes, once it is needed.
    spans: OnceLock<Arc<EntityIndex>>,
    steps: AtomicUsize,
    /// The lowest number that was asked for and that no record has, or else one beyond all numbers.
    missing: AtomicU64,
    /// The records that ask for too much work, each with the reason.
    declined: RwLock<BTreeMap<u32, &'static str>>,
    pub schema: String,
    pub units: Units,
}

#[derive(Clone, Copy)]
struct Location {
    start: u32,
    end: u32,
    class: u32,
}

impl<'a> File<'a> {
    /// Indexes a whole IFC file, and refuses anything else.
    pub(super) fn new(text: &'a StepText) -> Result<Self> {
        let mut file = Self {
            bytes: text.bytes(),
            records: FxHashMap::default(),
            classes: Vec::new(),
            spans: OnceLock::new(),
            steps: AtomicUsize::new(0),
            missing: AtomicU64::new(u64::MAX),
            declined: RwLock::default(),
            schema: schema(text)?,
            units: Units::default(),
        };
        file.index(text)?;
        file.check_decimal_points()?;
        file.units = Units::of(&file)?;
        let units = &file.units;
        file.units.has_stray_degrees =
            units.radians == 1.0 && angles::are_degrees(&file, units.declares_angle);
        Ok(file)
    }

    fn index(&mut self, text: &StepText) -> Result<()> {
        let bytes = self.bytes;
        let damaged = |at: usize, fault: &str| {
            let line = line_at(bytes, at);
            bad_file(format!("line {line} {fault}; export the file again"))
        };
        self.records.reserve(MOST_EXPECTED.min(bytes.len() / 64));
        let (mut scanner, mut keywords) = (EntityScanner::new(bytes), FxHashMap::default());
        let mut last = 0;
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            let class = *keywords.entry(keyword).or_insert_with(|| {
                self.classes.push((IfcType::from_str(keyword), Vec::new()));
                self.classes.len() - 1
            });
            self.classes[class].1.push(id);
            let [start, end, class] = [start, end, class].map(|it| it as u32);
            if (self.records.insert(id, Location { start, end, class })).is_some() {
                return Err(damaged(start as usize, &format!("defines #{id} again")));
            }
            last = end as usize;
        }
        text.check_closing(last)?;
        let unread = scanner.skipped_oversized_id_starts().first().copied();
        match scanner.malformed_record_start().or(unread) {
            Some(at) => Err(damaged(at, "is damaged")),
            None => Ok(()),
        }
    }

    fn check_decimal_points(&self) -> Result<()> {
        let split = |(&id, record): (&u32, &Location)| {
            Some((record.start, commas::split_number(self.entity(id, record))?))
        };
        let Some((at, number)) = self.records.par_iter().filter_map(split).min() else {
            return Ok(());
        };
        Err(bad_file(format!(
            "line {} has a decimal comma, in `{number}`, where IFC needs a point; set the program \
             that wrote it, or its system, to use decimal points, and export the file again",
            line_at(self.bytes, at as usize)
        )))
    }

    /// The record with this number.
    pub(crate) fn get(&self, id: u32) -> Option<Entity<'_>> {
        let Some(record) = self.records.get(&id) else {
            self.missing.fetch_min(id.into(), Ordering::Relaxed);
            return None;
        };
        Some(self.entity(id, record))
    }

    fn entity(&self, id: u32, record: &Location) -> Entity<'_> {
        Entity {
            file: self,
            id,
            class: &self.classes[record.class as usize].0,
            text: &self.bytes[record.start as usize..record.end as usize],
        }
    }

    /// Notes that a record is not built, for asking too much. `why` goes on from "it".
    pub(super) fn decline<T>(&self, record: Entity<'_>, why: &'static str) -> Option<T> {
        let mut declined = (self.declined.write()).unwrap_or_else(PoisonError::into_inner);
        declined.entry(record.id).or_insert(why);
        None
    }

    pub(super) fn has_declined(&self, record: Entity<'_>) -> bool {
        let declined = (self.declined.read()).unwrap_or_else(PoisonError::into_inner);
        declined.contains_key(&record.id)
    }

    /// The records that were declined, by the reason.
    pub(super) fn declined(&self) -> BTreeMap<&'static str, Vec<String>> {
        let declined = (self.declined.read()).unwrap_or_else(PoisonError::into_inner);
        let mut all: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&id, &why) in declined.iter() {
            (all.entry(why).or_default()).extend(self.get(id).map(|it| it.to_string()));
        }
        all
    }

    pub(super) fn record_count(&self) -> usize {
        self.records.len()
    }

    /// One of the records that were asked for and are not there.
    pub(super) fn missing(&self) -> Option<u32> {
        self.missing.load(Ordering::Relaxed).try_into().ok()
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
            let span = |(&id, it): (&u32, &Location)| (id, (it.start as usize, it.end as usize));
            Arc::new(self.records.iter().map(span).collect())
        });
        let mut decoder = EntityDecoder::with_arc_index(self.bytes, spans.clone());
        decoder.seed_unit_scales(self.units.metres, self.units.radians_in_shapes());
        decoder
    }

    /// Counts work against the file's allowance, and gives nothing once that is used up.
    pub(super) fn spend(&self, steps: usize) -> Option<()> {
        self.steps.fetch_add(steps, Ordering::Relaxed);
        self.is_within_allowance().then_some(())
    }

    /// Uses the allowance up.
    pub(super) fn give_up(&self) {
        self.steps
            .fetch_max(self.allowance() + 1, Ordering::Relaxed);
    }

    fn allowance(&self) -> usize {
        STEPS + STEPS_PER_BYTE * self.bytes.len()
    }

    fn is_within_allowance(&self) -> bool {
        self.steps.load(Ordering::Relaxed) <= self.allowance()
    }

    /// Refuses the file if reading it had to be given up.
    pub(super) fn check_allowance(&self) -> Result<()> {
        let message = "its records repeat each other into far more than a file of its \
            size can hold; export it again, or in parts";
        match self.is_within_allowance() {
            true => Ok(()),
            false => Err(Error::new(Code::LIMIT_EXCEEDED, message)),
        }
    }
}

/// The name of the file's schema, if it is one that can be read.
fn schema(text: &StepText) -> Result<String> {
    match text.schema() {
        Some(name) if name.starts_with("IFC2X") || name.starts_with("IFC4") => Ok(name),
        Some(name) if name.starts_with("IFC") => Err(bad_file(format!(
            "its schema is {name:?}; export it as IFC2X3, IFC4 or IFC4X3"
        ))),
        Some(name) => Err(bad_file(format!(
            "its schema is {name:?}, which is no IFC; if it is a STEP file, end its name in .step"
        ))),
        None => Err(bad_file(
            "its header is cut off or names no schema; copy or export it again",
        )),
    }
}
