//! Work that leaves the frame. Whoever starts it need not know whether there are threads.

use std::{
    num::NonZero,
    panic::{self, AssertUnwindSafe},
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

/// A function that runs on another thread, and whose result a later frame takes.
///
/// Where no thread can be started, as in a browser, it has run by the time that it is started. If it
/// is dropped, it runs on and its result is thrown away.
pub struct Job<T>(Arc<Slot<T>>);

struct Slot<T> {
    result: Mutex<Option<thread::Result<T>>>,
    filled: Condvar,
}

impl<T: Send + 'static> Job<T> {
    /// Starts work that uses one core.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (job, promise) = Self::promised();
        promise.start(work);
        job
    }

    /// A job whose work starts later, since it needs what several frames must gather first.
    #[doc(hidden)]
    pub fn promised() -> (Self, Promise<T>) {
        let slot = Arc::new(Slot {
            result: Mutex::new(None),
            filled: Condvar::new(),
        });
        (Self(Arc::clone(&slot)), Promise(slot))
    }

    /// Starts work that uses rayon. It gets a pool of its own, since frames would otherwise queue
    /// behind it for the common one.
    pub fn start_parallel(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::start(|| match rayon::ThreadPoolBuilder::new().build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        })
    }
}

/// The other end of a [`Job`] that has yet to start.
#[doc(hidden)]
pub struct Promise<T>(Arc<Slot<T>>);

impl<T: Send + 'static> Promise<T> {
    /// Starts the job's work.
    pub fn start(self, work: impl FnOnce() -> T + Send + 'static) {
        spawn_or_run(move || {
            let result = panic::catch_unwind(AssertUnwindSafe(work));
            *lock(&self.0.result) = Some(result);
            self.0.filled.notify_all();
        });
    }
}

impl<T> Job<T> {
    /// Whether [`wait`](Self::wait) would return at once.
    pub fn is_finished(&self) -> bool {
        lock(&self.0.result).is_some()
    }

    /// Waits for it, but no longer than this. Returns whether it has finished.
    pub fn finishes_within(&self, patience: Duration) -> bool {
        let Slot { result, filled } = &*self.0;
        let waited = filled.wait_timeout_while(lock(result), patience, |it| it.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.is_some()
    }

    /// Waits for its result. If it panicked, so does this.
    pub fn wait(self) -> T {
        self.outcome().unwrap_or_else(|it| panic::resume_unwind(it))
    }

    /// Waits for it to end, in whatever way.
    pub fn join(self) {
        drop(self.outcome());
    }

    fn outcome(self) -> thread::Result<T> {
        let mut result = lock(&self.0.result);
        loop {
            match result.take() {
                Some(result) => return result,
                None => {
                    result = (self.0.filled.wait(result)).unwrap_or_else(PoisonError::into_inner)
                }
            }
        }
    }
}

/// How many jobs can run at once.
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

fn spawn_or_run(work: impl FnOnce() + Send + 'static) {
    // A thread that fails to start does not give its function back.
    let work = Arc::new(Mutex::new(Some(work)));
    let run = move || {
        let work = lock(&work).take();
        work.into_iter().for_each(|work| work());
    };
    if thread::Builder::new().spawn(run.clone()).is_err() {
        run();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
