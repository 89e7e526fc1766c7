//! The progress bar on a terminal, and what Ctrl+C does.

use std::{
    io::{self, IsTerminal},
    process,
    sync::{LazyLock, Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use super::output;
use crate::{
    model::{Code, discard_unfinished_files},
    scene::Progress,
};

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const INTERVAL: Duration = Duration::from_millis(100);

#[derive(Default)]
struct ProgressLine {
    bar: Option<ProgressBar>,
    /// What to show while the engine has no task.
    activity: Option<&'static str>,
}

fn progress_line() -> MutexGuard<'static, ProgressLine> {
    static SCREEN: LazyLock<Mutex<ProgressLine>> = LazyLock::new(Mutex::default);
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What engines are to report to. The first call starts watching it, and takes over Ctrl+C.
pub(crate) fn shared() -> Progress {
    static SHARED: LazyLock<Progress> = LazyLock::new(|| {
        // A program that has a handler of its own keeps it.
        ctrlc::try_set_handler(interrupt).ok();
        if io::stderr().is_terminal() {
            thread::spawn(watch);
        }
        Progress::default()
    });
    SHARED.clone()
}

/// Names work that the engine does not report.
pub(crate) fn during<T>(activity: &'static str, work: impl FnOnce() -> T) -> T {
    shared();
    let outer = progress_line().activity.replace(activity);
    let result = work();
    progress_line().activity = outer;
    result
}

/// Takes the bar away, so that something can be printed.
pub(crate) fn clear() {
    progress_line().clear();
}

/// Running commands are rolled back. Anything else has changed nothing yet, and can simply end.
fn interrupt() {
    if !shared().interrupt() {
        discard_unfinished_files();
        output::note(format_args!("error[{}]: stopped", Code::INTERRUPTED));
        process::exit(1);
    }
}

fn watch() {
    thread::sleep(DELAY);
    loop {
        let mut progress_line = progress_line();
        match (shared().task(), progress_line.activity) {
            (Some(task), _) => progress_line.show(task.name, task.done, task.total),
            (None, Some(activity)) => progress_line.show(activity, 0, 0),
            (None, None) => progress_line.clear(),
        }
        drop(progress_line);
        thread::sleep(INTERVAL);
    }
}

impl ProgressLine {
    fn show(&mut self, name: &'static str, done: usize, total: usize) {
        let template = match total {
            0 => "{spinner} {msg}",
            _ => "{spinner} {msg:20} {bar:30} {human_pos} of {human_len}",
        };
        let bar = (self.bar).get_or_insert_with(|| ProgressBar::no_length().with_message(name));
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
        bar.set_message(name);
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
        bar.tick();
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
