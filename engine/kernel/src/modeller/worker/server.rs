//! The inside of a worker, which has three threads.
//!
//! One reads requests, and ends the process when the pipe closes, as it does however the parent
//! ends. One runs the jobs. The first thread is the watchdog, which enforces their limits.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;
use std::{env, panic, thread};

use corbel_occt::process;
use cpu_time::ProcessTime;

use super::protocol::{self, Limits, Reply, Request};
use crate::GeometryError;

/// How often the watchdog looks.
const WATCH_INTERVAL: Duration = Duration::from_millis(250);

/// OpenCascade recurses deeply, and a first thread has as little as 1 MB.
const STACK_BYTES: usize = 16 << 20;

/// A worker that a job leaves larger than this ends, to give the memory back.
const MOST_KEPT_BYTES: u64 = 512 << 20;

/// What the job's thread and the watchdog share. Whichever holds it may reply.
struct State {
    replies: BufWriter<File>,
    /// The limits of the job under way, and the processor time that was used before it.
    running: Option<(Limits, Duration)>,
}

/// Makes this process a worker until its parent ends.
pub(super) fn serve() -> ! {
    let parent = process::parent_id();
    process::set_interruptible(false);
    process::silence_crashes();
    if cfg!(target_os = "linux") {
        // This is what `top` shows.
        fs::write("/proc/self/comm", "corbel-modeller").ok();
    }
    // A folder that is in use cannot be unmounted, or on Windows deleted.
    env::set_current_dir("/").ok();
    let (requests, replies) = match process::take_standard_streams() {
        Ok(streams) => streams,
        Err(cause) => fail_to_start(&cause, &mut io::stderr()),
    };
    let state = Arc::new(Mutex::new(State {
        replies: BufWriter::new(replies),
        running: None,
    }));
    let started = start_threads(requests, Arc::clone(&state))
        .and_then(|()| protocol::greet(&mut lock(&state).replies));
    if let Err(cause) = started {
        fail_to_start(&cause, &mut lock(&state).replies);
    }

    // A forked copy of the parent can keep the pipe open after the parent has ended.
    while process::parent_id() == parent {
        thread::sleep(WATCH_INTERVAL);
        // Whoever else holds the state is replying, which can block for as long as the pipe is open.
        if let Ok(mut state) = state.try_lock()
            && let Some(excess) = state.excess()
        {
            state.reply(Err(GeometryError::modelling(excess)), true);
        }
    }
    process::exit_at_once(0)
}

/// The parent quotes the last line of a worker that does not greet.
fn fail_to_start(cause: &io::Error, pipe: &mut impl Write) -> ! {
    writeln!(pipe, "{cause}").and_then(|()| pipe.flush()).ok();
    process::exit_at_once(1)
}

fn start_threads(requests: File, state: Arc<Mutex<State>>) -> io::Result<()> {
    let (queue, queued) = mpsc::channel();
    let run_jobs = move || queued.iter().for_each(|request| run(&request, &state));
    (thread::Builder::new().stack_size(STACK_BYTES)).spawn(run_jobs)?;
    thread::Builder::new().spawn(move || {
        let mut requests = BufReader::new(requests);
        while Request::receive(&mut requests).is_ok_and(|it| queue.send(it).is_ok()) {}
        process::exit_at_once(0)
    })?;
    Ok(())
}

fn run(request: &Request, state: &Mutex<State>) {
    let Request { job, limits, input } = request;
    lock(state).running = Some((*limits, processor_time()));
    // Ctrl+C stops a translation, whose caller gets the error. A solid's error would stay with its
    // element, so a build goes on.
    process::set_interruptible(job.is_step());
    let (output, is_sound) = match panic::catch_unwind(|| job.run(input)) {
        Ok(output) => (output, true),
        Err(_) => (Err(GeometryError::modelling("the modeller crashed")), false),
    };
    // A translation leaves its settings in OpenCascade's globals, where they could change later results.
    let is_last = !is_sound || job.is_step() || memory_bytes() > MOST_KEPT_BYTES;
    lock(state).reply(output, is_last);
}

impl State {
    fn reply(&mut self, output: Result<Vec<u8>, GeometryError>, is_last: bool) {
        self.running = None;
        let sent = Reply { output, is_last }.send(&mut self.replies);
        if is_last || sent.is_err() {
            process::exit_at_once(0);
        }
    }

    /// Says which limit the job under way has passed.
    fn excess(&self) -> Option<String> {
        let (limits, before) = self.running?;
        if memory_bytes() > limits.memory_bytes {
            let mebibytes = limits.memory_bytes >> 20;
            return Some(format!("OpenCascade took more than {mebibytes} MiB"));
        }
        let seconds = limits.processor_time.as_secs_f64();
        (processor_time().saturating_sub(before) > limits.processor_time)
            .then(|| format!("OpenCascade did not finish within {seconds} s"))
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn processor_time() -> Duration {
    ProcessTime::try_now().map_or(Duration::ZERO, |it| it.as_duration())
}

fn memory_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |it| it.physical_mem as u64)
}
