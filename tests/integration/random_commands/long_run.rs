//! One project, kept open through random commands about every kind, while copies of it are opened,
//! edited and merged back.
//!
//! `CORBEL_RUN_STEPS` makes the run longer and `CORBEL_RUN_SEED` makes it another. With `--nocapture`
//! it prints its memory beside the size of its file. The files of a run that fails are left in place.

use std::{collections::BTreeSet, env, fs, mem, path::PathBuf, time::Duration};

use corbel::{
    model::{Code, Moment, Schema},
    prelude::*,
    scene::Report,
};

use super::inventor::Inventor;
use crate::site::Site;

/// The kernel's spares for undo, and those that are kept for equal elements to share.
const MOST_SPARE_SOLIDS: usize = 3500;

struct Run {
    site: Site,
    inventor: Inventor,
    folder: PathBuf,
    copies: u32,
    /// An earlier step, and the report after it.
    past: (i64, Report),
    /// How many commands were accepted, and refused.
    counts: [usize; 2],
}

impl Run {
    fn new(seed: u64) -> Self {
        let folder = tempfile::tempdir().unwrap().keep();
        println!("seed {seed}, in {}", folder.display());
        let mut site = Site::room().copy_for("main", &folder);
        Self {
            past: (site.0.project().document().last_step(), site.report()),
            site,
            inventor: Inventor::new(seed),
            folder,
            copies: 0,
            counts: [0; 2],
        }
    }

    /// Returns the kinds that it could not create, whatever it tried, and of which there is none.
    fn create_every_kind(&mut self) -> BTreeSet<&'static str> {
        let schemas = self.site.0.project().schemas().iter();
        let mut lacking = BTreeSet::from_iter(schemas.map(Schema::kind));
        for _ in 0..300 {
            lacking.retain(|kind| {
                let command = self.inventor.create(kind, self.site.0.project());
                !self.execute(&command)
            });
        }
        self.site.assert_sound();
        // Every mark that a parameter is given may be taken.
        lacking.retain(|kind| self.site.0.project().of_kind(kind).next().is_none());
        lacking
    }

    /// Returns whether it was accepted.
    fn execute(&mut self, command: &Command) -> bool {
        let mut project = self.site.0.project_mut();
        let before = project.view().document().last_step();
        let result = project.execute(command);
        let (document, schemas) = (project.view().document(), project.view().schemas());
        let steps = document
            .steps(before + 1..=document.last_step(), schemas)
            .unwrap();
        // The step that combines a merge waits for the next command.
        let steps = steps
            .iter()
            .skip_while(|it| it.summary.starts_with("Combine"))
            .count();
        assert_eq!(
            steps,
            usize::from(result.is_ok()),
            "{command:?}: {result:?}"
        );
        self.counts[usize::from(result.is_err())] += 1;
        result.is_ok()
    }

    /// Geometry is brought up to date after only some, and a few are shown first as a drag is.
    fn edit(&mut self) {
        let mut project = self.site.0.project_mut();
        let command = self.inventor.command(project.view());
        let chance = self.inventor.random.u8(..10);
        if chance == 0 {
            project.set_patience(Duration::from_millis(1));
            project.preview(&command).ok();
            project.keep_up();
        }
        self.execute(&command);
        match chance {
            0 | 1 => self.site.0.project_mut().keep_up(),
            2..=5 => self.assert_sound(&command),
            _ => {}
        }
    }

    fn assert_sound(&mut self, after: &Command) {
        assert_eq!(self.site.broken_invariants(), [""; 0], "after {after:?}");
    }

    /// The project as another program finds it in a copy of its file.
    fn reopened(&mut self) -> Site {
        self.copies += 1;
        let name = format!("copy{}", self.copies % 2);
        fs::remove_file(self.folder.join(format!("{name}.corbel"))).ok();
        self.site.copy_for(&name, &self.folder)
    }

    fn reopen(&mut self) {
        let report = self.site.report();
        let mut fresh = self.reopened();
        assert_same(&fresh.report(), &report);
        let (old, fresh) = (self.site.0.project(), fresh.0.project());
        assert_eq!(old.retained(), fresh.retained());
        assert!(old.retained_solids() <= 2 * fresh.retained_solids() + MOST_SPARE_SOLIDS);
        self.past = (old.document().last_step(), report);
    }

    /// Edits two copies apart, and merges each into the other.
    fn fork_and_merge(&mut self) {
        let mut other = self.reopened();
        // One of the two builds every solid itself.
        other.0.project_mut().ignore_cache();
        other.0.project_mut().rebuild();
        for _ in 0..2 {
            (0..self.inventor.random.u8(3..12)).for_each(|_| self.edit());
            mem::swap(&mut self.site, &mut other);
        }
        let mut ours = self.reopened();
        self.site.take_from(&mut other);
        other.take_from(&mut ours);
        self.site.assert_sound();
        other.assert_sound();
        assert_same(&self.site.report(), &other.report());
    }

    /// Looks at an earlier step, rolls back to it, and mostly undoes that.
    fn roll_back(&mut self) {
        let (moment, present) = (Moment::from(self.past.0), self.site.report());
        self.site.0.project_mut().revisit(Some(&moment)).unwrap();
        assert_same(&self.site.report(), &self.past.1);
        let refusal = self.site.0.execute(&Command::undo()).unwrap_err();
        assert_eq!(refusal.code(), Code::READ_ONLY);
        self.site.0.project_mut().revisit(None).unwrap();

        let is_rolled_back = self.execute(&Command::rollback(moment));
        assert_same(&self.site.report(), &self.past.1);
        if is_rolled_back && self.inventor.random.u8(..4) > 0 {
            self.site.run(Command::undo());
            assert_same(&self.site.report(), &present);
        }
    }

    fn print_memory(&mut self) {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let resident = status.lines().find_map(|it| it.strip_prefix("VmRSS:"));
        let project = self.site.0.project();
        let file = fs::metadata(project.document().path().unwrap()).unwrap();
        let [accepted, refused] = self.counts;
        println!(
            "{accepted} accepted, {refused} refused, {} elements, {} solids, file {} kB, resident {}",
            project.element_count(),
            project.retained_solids(),
            file.len() / 1024,
            resident.map_or("unknown", str::trim),
        );
    }
}

/// Whole reports are too long to read.
#[track_caller]
fn assert_same(ours: &Report, theirs: &Report) {
    for (ours, theirs) in ours.elements.iter().zip(&theirs.elements) {
        assert_eq!(ours, theirs);
    }
    for (ours, theirs) in ours.diagnostics.iter().zip(&theirs.diagnostics) {
        assert_eq!(ours, theirs);
    }
    assert!(ours == theirs, "one report has more than the other");
}

#[test]
fn a_long_run_over_every_kind_stays_sound_and_keeps_nothing_unused() {
    let setting = |name, usual: u64| env::var(name).map_or(usual, |it| it.parse().unwrap());
    let steps = setting("CORBEL_RUN_STEPS", 200);
    let mut run = Run::new(setting("CORBEL_RUN_SEED", 1));
    for step in 0..steps {
        if step % 1000 == 0 {
            run.print_memory();
            assert_eq!(run.create_every_kind(), BTreeSet::new());
        }
        match step % 100 {
            10 | 60 => run.reopen(),
            30 => run.fork_and_merge(),
            80 => run.roll_back(),
            _ => run.edit(),
        }
    }
    run.site.assert_sound();
    run.reopen();
    run.print_memory();
    drop(run.site);
    fs::remove_dir_all(run.folder).unwrap();
}
