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
struct Screen {
    bar: Option<ProgressBar>,
    /// What to show while the engine has no task.
    activity: Option<&'static str>,
}

fn screen() -> MutexGuard<'static, Screen> {
    static SCREEN: LazyLock<Mutex<Screen>> = LazyLock::new(Mutex::default);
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
    let outer = screen().activity.replace(activity);
    let result = work();
    screen().activity = outer;
    result
}

/// Takes the bar away, so that something can be printed.
pub(crate) fn clear() {
    screen().clear();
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
        let mut screen = screen();
        match (shared().task(), screen.activity) {
            (Some(task), _) => screen.show(task.name, task.done, task.total),
            (None, Some(activity)) => screen.show(activity, 0, 0),
            (None, None) => screen.clear(),
        }
        drop(screen);
        thread::sleep(INTERVAL);
    }
}

impl Screen {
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
