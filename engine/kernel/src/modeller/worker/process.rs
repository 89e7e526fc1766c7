//! One worker, as its parent sees it.

use std::io::{self, BufReader, BufWriter, ErrorKind, PipeReader, PipeWriter};
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::protocol::{self, Reply, Request};

/// How many seconds a worker may take to greet.
const START_SECONDS: u64 = 60;

/// A worker that is stuck uses no processor time, so the clock ends it after this many time limits.
const LIMITS_BY_THE_CLOCK: u64 = 10;

/// Dropping it ends the process.
pub(super) struct Worker {
    child: Child,
    /// Pipes have no timeouts, so a thread uses them, and these two lead to that.
    requests: Sender<Arc<Request>>,
    replies: Receiver<io::Result<Reply>>,
}

/// Why a worker gave no reply.
pub(super) enum Failure {
    Crashed,
    /// By Ctrl+C.
    Interrupted,
    /// Something else ended it, such as a system that is short of memory.
    Ended(ExitStatus),
    /// For this many seconds.
    Silent(u64),
}

impl Worker {
    /// Starts a worker, and waits until it is ready.
    pub(super) fn start(mut command: Command) -> io::Result<Self> {
        let ((its_input, input), (output, its_output)) = (io::pipe()?, io::pipe()?);
        command.stdin(its_input).stderr(its_output.try_clone()?);
        let child = command.stdout(its_output).spawn()?;
        // It holds the worker's ends of the pipes, which must close when the worker ends.
        drop(command);

        let (requests, queued) = mpsc::channel();
        let (replied, replies) = mpsc::channel();
        let (greeted, greeting) = mpsc::channel();
        let worker = Self {
            child,
            requests,
            replies,
        };
        let thread = thread::Builder::new().name("corbel-modeller".into());
        thread.spawn(move || {
            let mut output = BufReader::new(output);
            greeted.send(protocol::await_greeting(&mut output)).ok();
            relay(&queued, input, output, &replied);
        })?;
        let silent = || io::Error::other(format!("it was silent for {START_SECONDS} s"));
        wait(&greeting, START_SECONDS).ok_or_else(silent)??;
        Ok(worker)
    }

    pub(super) fn ask(&mut self, request: &Arc<Request>) -> Result<Reply, Failure> {
        let limit = request.limits.processor_time.as_secs();
        let seconds = limit.saturating_mul(LIMITS_BY_THE_CLOCK).max(START_SECONDS);
        self.requests.send(Arc::clone(request)).ok();
        match wait(&self.replies, seconds).ok_or(Failure::Silent(seconds))? {
            Ok(reply) => Ok(reply),
            Err(cause) if cause.kind() == ErrorKind::InvalidData => Err(Failure::Crashed),
            Err(_) => Err(self.end().map_or(Failure::Crashed, failure)),
        }
    }

    /// A process that has ended already keeps the status that it ended with.
    fn end(&mut self) -> io::Result<ExitStatus> {
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.end().ok();
    }
}

/// Passes requests to a worker and its replies back, until the [`Worker`] is dropped.
fn relay(
    requests: &Receiver<Arc<Request>>,
    input: PipeWriter,
    mut output: BufReader<PipeReader>,
    replies: &Sender<io::Result<Reply>>,
) {
    corbel_occt::process::survive_broken_pipes();
    let mut input = BufWriter::new(input);
    for request in requests {
        let reply = (request.send(&mut input)).and_then(|()| Reply::receive(&mut output));
        replies.send(reply).ok();
    }
}

/// Waits a second at a time, so that the time for which the program is suspended does not count.
fn wait<T>(channel: &Receiver<T>, seconds: u64) -> Option<T> {
    (0..seconds)
        .map(|_| channel.recv_timeout(Duration::from_secs(1)))
        .find(|received| !matches!(received, Err(RecvTimeoutError::Timeout)))?
        .ok()
}

fn failure(status: ExitStatus) -> Failure {
    if corbel_occt::process::is_crash(status) {
        Failure::Crashed
    } else if corbel_occt::process::is_interruption(status) {
        Failure::Interrupted
    } else {
        Failure::Ended(status)
    }
}
