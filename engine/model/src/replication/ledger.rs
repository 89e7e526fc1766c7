//! A project's log, as something to give steps to and take steps from.

use std::{
    mem,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Heading, Holdings, ItemId, Step, Update,
    holdings::{different_project, founds},
};
use crate::{Code, Error, Result, document::founding_update, store::Store};

/// A project's log, with an index of what each step added.
///
/// A step is logged only if it is well formed, adds something, and needs nothing that the log lacks.
/// So no copy ever holds half a step, and whatever is read from one log in order can go into another.
pub struct Ledger {
    store: Arc<Store>,
    /// Where to make the file, if there is none yet.
    unborn: Option<PathBuf>,
    /// The store's edition that the index is of.
    edition: u64,
    index: Index,
    /// Whether it is to outlast the replacement of its file.
    is_lasting: bool,
}

#[derive(Default)]
struct Index {
    last_step: i64,
    holdings: Holdings,
    /// Each step with the last item that it added of each client.
    added: Vec<(i64, ItemId)>,
    /// Each step with the runs that it deleted.
    deleted: Vec<(i64, ItemId, u32)>,
}

impl Index {
    /// Adds a step that the holdings have already.
    fn push(&mut self, update: &Update<'_>) {
        self.last_step += 1;
        let step = self.last_step;
        let runs = update.items.chunk_by(|a, b| a.id.client == b.id.client);
        let lasts = runs.filter_map(<[_]>::last);
        self.added
            .extend(lasts.map(|item| (step, item.id.at(item.end - 1))));
        self.deleted
            .extend(update.deleted.iter().map(|(first, end)| (step, first, end)));
    }
}

/// What came of offering steps to a [`Ledger`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Intake {
    /// How many were logged. The rest were known, or early.
    pub logged: usize,
    /// Whether any was passed over because it builds on something that has yet to come.
    pub came_early: bool,
    /// What was wrong with a step, which was passed over with all that followed it.
    pub refusal: Option<Error>,
}

impl Ledger {
    /// Opens a `.corbel` file. One that is missing is made with the first step, or by
    /// [`make_file`](Self::make_file).
    pub fn open(path: &Path) -> Result<Self> {
        let is_missing = path.symlink_metadata().is_err();
        let mut ledger = Self::over(Arc::new(match is_missing {
            true => Store::temporary()?,
            false => Store::open(path)?,
        }))?;
        ledger.store.verify_end()?;
        ledger.unborn = is_missing.then(|| path.to_owned());
        Ok(ledger)
    }

    /// Like [`open`](Self::open), for a program that keeps the file open. It keeps a private copy of
    /// the steps, and gives them to any other copy of the project that replaces the file.
    pub fn hold(path: &Path) -> Result<Self> {
        let mut ledger = Self::open(path)?;
        ledger.is_lasting = true;
        ledger.refresh().map(|()| ledger)
    }

    pub(crate) fn over(store: Arc<Store>) -> Result<Self> {
        store.follow_file()?;
        let mut ledger = Self {
            edition: store.edition(),
            store,
            unborn: None,
            is_lasting: false,
            index: Index::default(),
        };
        ledger.refresh().map(|()| ledger)
    }

    /// Makes the file, with no steps, if it is missing.
    pub fn make_file(&mut self) -> Result<()> {
        if let Some(path) = &self.unborn {
            match self.store.save_copy(path) {
                Err(error) if error.code() != Code::FILE_EXISTS => return Err(error),
                _ => (self.store, self.unborn) = (Store::open(path)?.into(), None),
            }
        }
        Ok(())
    }

    /// Takes in the steps that other programs have added to the file.
    ///
    /// If another copy has replaced the file, the steps have new numbers. So it fails once, with
    /// [`Code::FILE_REPLACED`], for the caller to start afresh.
    pub fn refresh(&mut self) -> Result<()> {
        if self.unborn.as_deref().is_some_and(Path::exists) {
            self.make_file()?;
        }
        let (store, index) = (&self.store, &mut self.index);
        if self.is_lasting {
            store.keep_private_copy();
        }
        let last = store.follow_file()?;
        if mem::replace(&mut self.edition, store.edition()) != self.edition {
            *index = Index::default();
            let notice = store.notice().unwrap_or_default();
            return Err(Error::new(Code::FILE_REPLACED, notice));
        }
        store.for_each_batch(index.last_step, last, |batch| {
            batch.iter().try_for_each(|bytes| {
                let new = (index.holdings).add_logged(store, index.last_step + 1, bytes)?;
                index.push(&new);
                Ok(())
            })
        })
    }

    /// What the user should be told of a copy that has replaced the file, once.
    pub fn take_notice(&self) -> Option<String> {
        self.store.take_notice()
    }

    /// The number of the last step. The first is 1.
    pub fn last_step(&self) -> i64 {
        self.index.last_step
    }

    /// What its steps add up to.
    pub fn holdings(&self) -> &Holdings {
        &self.index.holdings
    }

    /// The steps after `after` that would give a copy anything, in order. Deletions count only if
    /// the copy has told of its own.
    pub fn missing_from(&self, copy: &Holdings, after: i64, with_deletions: bool) -> Vec<i64> {
        let Index { added, deleted, .. } = &self.index;
        let added = added[added.partition_point(|it| it.0 <= after)..].iter();
        let deleted = deleted[deleted.partition_point(|it| it.0 <= after)..].iter();
        let deleted = deleted.filter(|it| with_deletions && !copy.has_deleted(it.1, it.2));
        let mut steps: Vec<i64> = (added.filter(|it| !copy.has(it.1)).map(|it| it.0))
            .chain(deleted.map(|it| it.0))
            .collect();
        steps.sort();
        steps.dedup();
        steps
    }

    /// The first of these steps, and as many more as make a few megabytes.
    pub fn read(&self, steps: impl IntoIterator<Item = i64>) -> Result<Vec<Step>> {
        self.store.steps(steps)
    }

    /// Gives a project that began with no steps its id.
    pub fn found(&mut self) -> Result<()> {
        let mut step = Step::unsigned(founding_update());
        step.heading = Heading::new("", "Start the project");
        self.take(&[&[step]]).map(drop)
    }

    /// Logs what is new in the steps of several senders, with one flush of the disk for all.
    pub fn take(&mut self, offers: &[&[Step]]) -> Result<Vec<Intake>> {
        let adds_items = |step: &Step| {
            Update::parse(&step.update).is_ok_and(|it| !self.holdings().sift(it).0.is_empty())
        };
        if self.unborn.is_some() && offers.iter().copied().flatten().any(adds_items) {
            self.make_file()?;
        }
        self.in_one_write(|ledger| offers.iter().map(|steps| ledger.log(steps)).collect())
    }

    /// Logs all that another copy has up to a step, or nothing.
    pub(crate) fn take_from(&mut self, other: &Self, through: i64) -> Result<()> {
        self.in_one_write(|ledger| ledger.log_from(other, through))
    }

    /// Takes the steps and the undo stacks of the copy that its file has replaced. If it lacks no
    /// step, the file is not written.
    pub(crate) fn restore_from(&mut self, old: &Self) -> Result<()> {
        if old.missing_from(self.holdings(), 0, true).is_empty() {
            return Ok(());
        }
        self.check_related(old)?;
        self.in_one_write(|ledger| {
            ledger.store.adopt_reversals(&old.store)?;
            ledger.log_from(old, old.last_step())
        })
    }

    fn check_related(&self, other: &Self) -> Result<()> {
        let (ours, theirs) = (self.holdings(), other.holdings());
        match ours.overlaps(theirs) || ours.is_empty() || theirs.is_empty() {
            true => Ok(()),
            false => Err(different_project()),
        }
    }

    fn log_from(&mut self, other: &Self, through: i64) -> Result<()> {
        self.check_related(other)?;
        let missing = other.missing_from(self.holdings(), 0, true);
        let mut missing = &missing[..missing.partition_point(|&step| step <= through)];
        while let Some(&first) = missing.first() {
            let steps = other.read(missing.iter().copied())?;
            match self.log(&steps)? {
                Intake {
                    refusal: Some(error),
                    ..
                } => return Err(error),
                intake if intake.came_early => return Err(other.store.damaged_at(first)),
                _ => missing = &missing[steps.len()..],
            }
        }
        Ok(())
    }

    fn in_one_write<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.refresh()?;
        self.store.begin()?;
        let store = Arc::clone(&self.store);
        let done = self.refresh().and_then(|()| work(self));
        let done = done.and_then(|done| store.commit().map(|()| done));
        if done.is_err() {
            store.rollback();
            self.index = Index::default();
        }
        done
    }

    fn log(&mut self, steps: &[Step]) -> Result<Intake> {
        let mut intake = Intake::default();
        for step in steps {
            let holdings = &self.index.holdings;
            let sifted = Update::parse(&step.update).and_then(|update| {
                let mut foundings = update.items.iter().filter(|item| founds(item));
                match holdings.is_founded() && foundings.any(|item| !holdings.has(item.id)) {
                    true => Err(different_project()),
                    false => Ok(holdings.sift(update)),
                }
            });
            match sifted {
                Err(error) => {
                    intake.refusal = Some(error);
                    break;
                }
                Ok((_, false)) if !step.is_divisible => intake.came_early = true,
                Ok((new, _)) if new.is_empty() => {}
                Ok((new, _)) => {
                    self.store.log(&step.heading, &new.encode())?;
                    self.index.holdings.add(&new);
                    self.index.push(&new);
                    intake.logged += 1;
                }
            }
        }
        Ok(intake)
    }
}
