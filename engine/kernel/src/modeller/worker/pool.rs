//! Lends workers to the threads that have jobs.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{fmt, mem, process};

use super::job::{self, Job};
use super::launcher::{self, KnownFile, Launcher};
use super::process::{Failure, Worker};
use super::protocol::{Limits, Request};
use super::server;
use crate::step::{Incoming, Outgoing};
use crate::{GeometryError, Modeller, Recipe, Solid};

const SOLID_LIMITS: Limits = Limits {
    processor_time: Duration::from_secs(60),
    memory_bytes: 4 << 30,
};

const STEP_LIMITS: Limits = Limits {
    processor_time: Duration::from_secs(1800),
    memory_bytes: 32 << 30,
};

/// After workers have failed to start, jobs get the same error for this long, without another try.
const PAUSE_AFTER_FAILED_START: Duration = Duration::from_secs(2);

static SHARED: OnceLock<Arc<WorkerPool>> = OnceLock::new();

/// A [`Modeller`] that runs OpenCascade in other processes, where a crash, a hang or runaway memory
/// is only an error.
///
/// A worker starts when a job finds none idle, and is kept for later jobs. Workers end with their
/// pool, and with the program however that ends.
///
/// ```
/// use std::{sync::Arc, time::Duration};
///
/// use corbel_kernel::{Evaluator, Kernel, Profile, Recipe, modeller::WorkerPool};
/// use glam::DVec2;
///
/// let workers = WorkerPool::new().with_limits(Duration::from_secs(5), 1 << 30);
/// let kernel = Kernel::with_modeller(Evaluator::Auto, Arc::new(workers));
/// let half = Profile::polygon([DVec2::ZERO, DVec2::X, DVec2::ONE]);
/// let cone = Recipe::revolution(half, [DVec2::ZERO, DVec2::X], 360.0);
/// assert_eq!(kernel.build(&cone)?.mesh().faces().len(), 2);
/// # Ok::<(), corbel_kernel::GeometryError>(())
/// ```
pub struct WorkerPool {
    launcher: Launcher,
    limits: Limits,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The id of the process whose children the workers are.
    parent: u32,
    idle: Vec<Worker>,
    failed_start: Option<(Instant, GeometryError)>,
}

impl WorkerPool {
    /// A pool whose workers are the running program, started again. Its `main` does not run in them.
    ///
    /// That is impossible where Corbel is in a library that another program loads, and outside Linux
    /// once the program's file has been replaced. OpenCascade then runs on the caller's thread, with
    /// no protection. [`with_command`](Self::with_command) restores it.
    pub fn new() -> Self {
        Self {
            launcher: Launcher::ThisProgram,
            limits: SOLID_LIMITS,
            state: Mutex::default(),
        }
    }

    /// Starts workers by this command. It must run a program that has this version of Corbel in it,
    /// such as `corbel`, and may do so through a sandbox that passes on the environment.
    #[must_use]
    pub fn with_command(
        self,
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item = OsString>,
    ) -> Self {
        Self {
            launcher: Launcher::Command(program.into(), Vec::from_iter(arguments)),
            state: Mutex::default(),
            ..self
        }
    }

    /// Sets what building one solid may take, in place of 60 s and 4 GiB. A worker checks both four
    /// times a second.
    #[must_use]
    pub fn with_limits(mut self, processor_time: Duration, memory_bytes: u64) -> Self {
        self.limits = Limits {
            processor_time,
            memory_bytes,
        };
        self
    }

    /// Has the default modeller start its workers by an interpreter, whose arguments make it load
    /// `library` and call [`serve`](Self::serve). It does nothing once a kernel has been made.
    #[doc(hidden)]
    pub fn use_interpreter(interpreter: OsString, arguments: Vec<OsString>, library: PathBuf) {
        Self::share(|| Self {
            launcher: Launcher::Interpreter(interpreter, arguments, KnownFile::new(library)),
            ..Self::new()
        });
    }

    /// Makes this process a worker.
    #[doc(hidden)]
    pub fn serve() -> ! {
        server::serve()
    }

    pub(crate) fn shared() -> &'static Arc<Self> {
        Self::share(Self::new)
    }

    fn share(make: impl FnOnce() -> Self) -> &'static Arc<Self> {
        /// Workers would end by themselves. Waiting for them leaves no zombies, and counts their
        /// processor time as the program's.
        extern "C" fn end_workers() {
            if let Some(Ok(mut state)) = SHARED.get().map(|pool| pool.state.try_lock()) {
                state.own_workers().clear();
            }
        }
        SHARED.get_or_init(|| {
            corbel_occt::process::at_exit(end_workers);
            Arc::new(make())
        })
    }

    pub(crate) fn write_step(&self, things: &[Outgoing<'_>]) -> Result<Vec<u8>, GeometryError> {
        self.run(Job::WriteStep, STEP_LIMITS, job::pack_outgoing(things))
    }

    pub(crate) fn read_step(&self, text: &[u8]) -> Result<Vec<Incoming>, GeometryError> {
        let output = self.run(Job::ReadStep, STEP_LIMITS, text.to_vec())?;
        job::unpack_incoming(&output).ok_or(GeometryError::OutOfRange)
    }

    fn run(&self, job: Job, limits: Limits, input: Vec<u8>) -> Result<Vec<u8>, GeometryError> {
        let request = Arc::new(Request { job, limits, input });
        let idle = self.state().own_workers().pop();
        match idle.map(|worker| self.ask(worker, &request)) {
            Some(Ok(output)) => return output,
            Some(Err(failure @ (Failure::Interrupted | Failure::Silent(_)))) => {
                return Err(failure.into());
            }
            // A used worker may have been killed while it was idle, or damaged by an earlier job.
            Some(Err(Failure::Crashed | Failure::Ended(_))) | None => {}
        }
        match self.start()? {
            Some(worker) => self.ask(worker, &request)?,
            None => job.run(&request.input),
        }
    }

    /// Keeps the worker if it is fit for another job.
    fn ask(
        &self,
        mut worker: Worker,
        request: &Arc<Request>,
    ) -> Result<Result<Vec<u8>, GeometryError>, Failure> {
        let reply = worker.ask(request)?;
        if !reply.is_last {
            self.state().own_workers().push(worker);
        }
        Ok(reply.output)
    }

    /// A new worker, or `None` if the launcher knows no way to start one.
    fn start(&self) -> Result<Option<Worker>, GeometryError> {
        let cannot_start = |cause: &dyn fmt::Display| {
            GeometryError::unavailable(format!(
                "no process could be started to run OpenCascade ({cause})"
            ))
        };
        if launcher::is_worker() {
            return Err(cannot_start(&"this program was itself started as one"));
        }
        if let Some((when, error)) = &self.state().failed_start
            && when.elapsed() < PAUSE_AFTER_FAILED_START
        {
            return Err(error.clone());
        }
        let start = || self.launcher.start().transpose();
        // Ctrl+C ends a worker that is still starting, so there is a second try.
        start().or_else(|_| start()).map_err(|cause| {
            let error = cannot_start(&cause);
            self.state().failed_start = Some((Instant::now(), error.clone()));
            error
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    /// The idle workers. A forked copy of the program, as Python's `multiprocessing` makes, must
    /// neither use nor end those of the original.
    fn own_workers(&mut self) -> &mut Vec<Worker> {
        if mem::replace(&mut self.parent, process::id()) != self.parent {
            mem::forget(mem::take(&mut self.idle));
        }
        &mut self.idle
    }
}

impl Drop for State {
    fn drop(&mut self) {
        self.own_workers().clear();
    }
}

impl Modeller for WorkerPool {
    fn build(&self, recipe: &Recipe) -> Result<Solid, GeometryError> {
        let output = self.run(Job::Build, self.limits, recipe.to_bytes())?;
        Solid::from_bytes(&output).ok_or(GeometryError::OutOfRange)
    }
}

impl From<Failure> for GeometryError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Crashed => Self::modelling("OpenCascade crashed"),
            Failure::Interrupted => Self::unavailable("OpenCascade was interrupted"),
            Failure::Ended(status) => Self::unavailable(format!(
                "the process that ran OpenCascade was ended, perhaps for lack of memory ({status})"
            )),
            Failure::Silent(seconds) => Self::unavailable(format!(
                "the process that ran OpenCascade did not answer within {seconds} s"
            )),
        }
    }
}

impl Default for WorkerPool {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for WorkerPool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WorkerPool")
            .field("launcher", &self.launcher)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
