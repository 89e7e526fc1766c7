//! A session on threads of its own, since an engine cannot move between threads.

use std::{
    num::NonZero,
    process,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use corbel_model::{Code, Error, Result};
use corbel_scene::Progress;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Session;

const CLOSED: Code = Code::new("closed");
/// How often someone who waits is asked whether to stop.
const INTERVAL: Duration = Duration::from_millis(50);
/// As much as a program's main thread has, since features nest deeply.
const STACK_BYTES: usize = 8 << 20;

/// It leaves no session behind if it is the last.
type Job = Box<dyn FnOnce(&mut Option<Session>) + Send>;

/// Lets any thread use a [`Session`]. Work is done in the order in which it is sent.
pub struct Worker {
    /// Taken only on dropping.
    threads: Option<(Sender<Job>, ThreadPool)>,
    progress: Progress,
    process: u32,
}

/// The answer to work that was sent to a [`Worker`].
#[must_use]
pub struct Ticket<T> {
    answer: Receiver<Result<T>>,
    state: Arc<Mutex<JobState>>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
enum JobState {
    Waiting,
    Running,
    Over,
}

impl Worker {
    /// Opens a session, and waits for that.
    pub fn start(open: impl FnOnce() -> Result<Session> + Send + 'static) -> Result<Self> {
        // Work within a pool stays in it. The shared one would not survive a fork, as by Python's
        // `multiprocessing`.
        let pool = ThreadPoolBuilder::new()
            .num_threads(
                thread::available_parallelism()
                    .map_or(1, NonZero::get)
                    .max(2),
            )
            .stack_size(STACK_BYTES)
            .panic_handler(drop)
            .build()
            .map_err(|it| Error::new(Code::IO_FAILED, format!("cannot start threads: {it}")))?;
        let ((jobs, queue), (tell, opened)) = (mpsc::channel::<Job>(), mpsc::channel());
        pool.spawn(move || {
            let session = open();
            let progress = session.as_ref().map(|it| it.progress.clone());
            tell.send(progress.map_err(Error::clone)).ok();
            let mut session = session.ok();
            queue.into_iter().for_each(|job| job(&mut session));
        });
        Ok(Self {
            progress: opened.recv().map_err(|_| crashed())??,
            threads: Some((jobs, pool)),
            process: process::id(),
        })
    }

    /// Has the session do something, after all that was sent before.
    pub fn send<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Session) -> Result<T> + Send + 'static,
    ) -> Ticket<T> {
        self.queue(|session| match session {
            Some(session) => work(session),
            None => Err(Error::new(CLOSED, "the project is closed; open it again")),
        })
    }

    /// [Leaves](Session::leave) the room and lets go of the file. Later work is refused.
    pub fn close(&self) -> Result<()> {
        if self.is_forked() {
            return Ok(());
        }
        let closing = self.queue(|session| session.take().map_or(Ok(()), |mut it| it.leave()));
        closing.wait(|| false)
    }

    fn is_forked(&self) -> bool {
        self.process != process::id()
    }

    fn queue<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Option<Session>) -> Result<T> + Send + 'static,
    ) -> Ticket<T> {
        let ((tell, answer), state) = (mpsc::channel(), Arc::new(Mutex::new(JobState::Waiting)));
        let theirs = Arc::clone(&state);
        match self.threads.as_ref().filter(|_| !self.is_forked()) {
            Some((jobs, _)) => drop(jobs.send(Box::new(move |session| {
                if std::mem::replace(&mut *lock(&theirs), JobState::Running) == JobState::Waiting {
                    let done = work(session);
                    *lock(&theirs) = JobState::Over;
                    tell.send(done).ok();
                }
            }))),
            None => {
                let message = "the project was opened by another process; open it again here";
                tell.send(Err(Error::new(CLOSED, message))).ok();
            }
        }
        Ticket {
            answer,
            state,
            progress: self.progress.clone(),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // After a fork the threads are not there, and may have held the locks that stop them.
        if self.is_forked() {
            std::mem::forget(self.threads.take());
        }
    }
}

impl<T> Ticket<T> {
    /// Waits for the answer. While `should_stop` holds, work that has not begun is dropped and
    /// commands are rolled back. Other work runs to its end.
    pub fn wait(self, mut should_stop: impl FnMut() -> bool) -> Result<T> {
        loop {
            match self.answer.recv_timeout(INTERVAL) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Disconnected) => return Err(crashed()),
                Err(RecvTimeoutError::Timeout) if should_stop() => self.stop()?,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    fn stop(&self) -> Result<()> {
        let mut state = lock(&self.state);
        match *state {
            JobState::Waiting => {
                *state = JobState::Over;
                return Err(Error::new(Code::INTERRUPTED, "stopped before it began"));
            }
            JobState::Running => _ = self.progress.interrupt(),
            JobState::Over => {}
        }
        Ok(())
    }
}

fn lock(state: &Mutex<JobState>) -> MutexGuard<'_, JobState> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn crashed() -> Error {
    let message = "a fault in Corbel or a plugin has closed the project; \
                   its file has every finished step, so open it again";
    Error::new(Code::BROKEN_INVARIANT, message)
}

#[cfg(test)]
mod tests {
    use corbel_elements::ElementsPlugin;

    use super::*;
    use crate::Settings;

    fn worker() -> Worker {
        Worker::start(|| Session::open(ElementsPlugin, Settings::default())).unwrap()
    }

    #[test]
    fn work_that_is_stopped_while_it_waits_is_never_done() {
        let (worker, (release, held)) = (worker(), mpsc::channel::<()>());
        let first = worker.send(move |_| Ok(held.recv().is_err()));
        let second = worker.send::<()>(|_| panic!("it was stopped"));
        assert_eq!(second.wait(|| true).unwrap_err().code(), Code::INTERRUPTED);
        drop(release);
        assert_eq!(first.wait(|| true), Ok(true));
        assert_eq!(worker.send(|_| Ok(7)).wait(|| false), Ok(7));
    }

    #[test]
    fn a_panic_is_an_error_for_all_who_wait() {
        let worker = worker();
        let tickets = [(); 2].map(|()| worker.send::<()>(|_| panic!("a plugin's fault")));
        for ticket in tickets {
            assert_eq!(ticket.wait(|| false), Err(crashed()));
        }
    }
}
