//! OpenCascade in worker processes, where a crash or a hang costs only one job.
//!
//! A worker is the running program, started again. A hook that runs before `main` sees that it is
//! wanted as a worker, and serves jobs in place of `main`. So nothing has to be installed beside a
//! program, and no line added to it.
//!
//! ```text
//! the program                                 a worker
//! pool      lends each caller a worker
//! launcher  says how to start one ──────────► server  greets, and then runs each job
//! process   sends a request, and waits ◄────►         under a watchdog
//!                              protocol, job
//! ```

mod job;
mod launcher;
mod pool;
mod process;
mod protocol;
mod server;

pub use self::pool::WorkerPool;
