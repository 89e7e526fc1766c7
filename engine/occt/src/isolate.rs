//! Runs work in a copy of the process, where a crash or an endless loop costs only that work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;

use crate::Error;

/// Read while OpenCascade works and written while forking, so that no copy of the process starts
/// with one of OpenCascade's locks held by a thread that it does not have.
static AT_WORK: RwLock<()> = RwLock::new(());
static IS_COPY: AtomicBool = AtomicBool::new(false);

pub(crate) fn hold_off() -> Option<RwLockReadGuard<'static, ()>> {
    let lock = || AT_WORK.read().unwrap_or_else(PoisonError::into_inner);
    (!IS_COPY.load(Ordering::Relaxed)).then(lock)
}

/// What `work` returns, unless it crashes or uses more processor time than `limit`.
///
/// It runs on the only thread of a forked process, so it must take no lock and use no thread pool,
/// and its side effects are lost. Where the process cannot fork, it runs here, unprotected.
pub fn isolated(limit: Duration, work: impl Fn() -> Vec<u8>) -> Result<Vec<u8>, Error> {
    #[cfg(unix)]
    if !IS_COPY.load(Ordering::Relaxed)
        && let Some(copy) = unix::Copy::start(limit, &work)
    {
        return copy.finish(limit);
    }
    _ = limit;
    Ok(work())
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library cannot fork")]
mod unix {
    use std::fs::File;
    use std::io::{self, Read, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::net::UnixStream;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::{AT_WORK, Duration, Error, IS_COPY, Ordering, PoisonError};

    /// A copy that is stuck uses no processor time, so the clock ends it after this many limits.
    const PATIENCE: u32 = 10;

    pub(super) struct Copy {
        id: libc::pid_t,
        answer: UnixStream,
    }

    impl Copy {
        pub(super) fn start(limit: Duration, work: &impl Fn() -> Vec<u8>) -> Option<Self> {
            // The lock also keeps one copy from inheriting the writing end of another's stream.
            let _alone = AT_WORK.write().unwrap_or_else(PoisonError::into_inner);
            let (answer, writer) = UnixStream::pair().ok()?;
            // SAFETY: the copy only computes and allocates, and leaves by `_exit`.
            match unsafe { libc::fork() } {
                -1 => None,
                0 => {
                    drop(answer);
                    serve(limit, work, writer)
                }
                id => Some(Self { id, answer }),
            }
        }

        pub(super) fn finish(mut self, limit: Duration) -> Result<Vec<u8>, Error> {
            let bytes = self.read(limit * PATIENCE);
            let mut status = 0;
            // SAFETY: the process is our child and not yet waited for, so its id is still its own.
            unsafe {
                libc::kill(self.id, libc::SIGKILL);
                while libc::waitpid(self.id, &raw mut status, 0) == -1
                    && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
                {
                }
            }
            bytes.map_err(|cause| {
                let is_overdue = cause.kind() != io::ErrorKind::UnexpectedEof
                    || libc::WIFSIGNALED(status) && libc::WTERMSIG(status) == libc::SIGXCPU;
                Error(match is_overdue {
                    true => format!("OpenCascade did not finish within {} s", limit.as_secs()),
                    false => "OpenCascade crashed".to_owned(),
                })
            })
        }

        fn read(&mut self, patience: Duration) -> io::Result<Vec<u8>> {
            self.answer.set_read_timeout(Some(patience))?;
            let mut length = [0; size_of::<usize>()];
            self.answer.read_exact(&mut length)?;
            let mut bytes = vec![0; usize::from_ne_bytes(length)];
            self.answer.read_exact(&mut bytes).map(|()| bytes)
        }
    }

    fn serve(limit: Duration, work: &impl Fn() -> Vec<u8>, mut writer: UnixStream) -> ! {
        IS_COPY.store(true, Ordering::Relaxed);
        let nowhere = File::options().write(true).open("/dev/null");
        // SAFETY: these change only this process, and are given valid pointers and descriptors.
        unsafe {
            for (resource, most) in [(libc::RLIMIT_CPU, limit.as_secs()), (libc::RLIMIT_CORE, 0)] {
                let mut limits = std::mem::zeroed::<libc::rlimit>();
                libc::getrlimit(resource, &raw mut limits);
                limits.rlim_cur = limits.rlim_max.min(most as libc::rlim_t);
                libc::setrlimit(resource, &raw const limits);
            }
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            if let Ok(nowhere) = &nowhere {
                libc::dup2(nowhere.as_raw_fd(), libc::STDOUT_FILENO);
                libc::dup2(nowhere.as_raw_fd(), libc::STDERR_FILENO);
            }
        }
        if let Ok(bytes) = catch_unwind(AssertUnwindSafe(work)) {
            let length = bytes.len().to_ne_bytes();
            _ = (writer.write_all(&length)).and_then(|()| writer.write_all(&bytes));
        }
        // SAFETY: nothing of the original's, such as its open project, may be cleaned up from here.
        unsafe { libc::_exit(0) }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    const SECOND: Duration = Duration::from_secs(1);

    #[test]
    fn the_answer_comes_back_whatever_its_size() {
        let answer = vec![7; 3_000_000];
        assert_eq!(isolated(10 * SECOND, || answer.clone()), Ok(answer));
    }

    #[test]
    fn a_crash_and_an_endless_loop_are_errors() {
        let crashed = isolated(10 * SECOND, || std::process::abort());
        assert_eq!(crashed, Err(Error("OpenCascade crashed".into())));
        let endless = isolated(SECOND, || {
            loop {
                std::hint::spin_loop();
            }
        });
        assert!(endless.unwrap_err().0.contains("did not finish"));
    }
}
