//! Says how to start a worker, and turns the program that was started into one.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::SystemTime;
use std::{env, fs, io};

use corbel_occt::process;

use super::process::Worker;
use super::server;

/// The environment variable that is set in every worker, to one of the two values below.
const ROLE: &str = "CORBEL_MODELLER_WORKER";
/// The program serves in place of its `main`.
const BEFORE_MAIN: &str = "before-main";
/// An interpreter loads a library, and then calls it to serve. A library must not serve while it is
/// being loaded, since new threads would wait for the loader's lock.
const WHEN_CALLED: &str = "when-called";

/// The program's file as it was at the start. This is set by the hook alone, so a program in which
/// the hook does not run is never started again.
static PROGRAM: OnceLock<Option<KnownFile>> = OnceLock::new();

corbel_occt::before_main!(hook);

extern "C" fn hook() {
    if env::var_os(ROLE).is_some_and(|role| role == BEFORE_MAIN) {
        server::serve();
    }
    PROGRAM.get_or_init(|| env::current_exe().ok().map(KnownFile::new));
}

/// Whether this process was started as a worker, and so must start none itself.
pub(super) fn is_worker() -> bool {
    env::var_os(ROLE).is_some()
}

#[derive(Debug)]
pub(super) enum Launcher {
    /// The running program, started again.
    ThisProgram,
    /// Any program that has Corbel in it.
    Command(OsString, Vec<OsString>),
    /// An interpreter, with the arguments that make it load a library and call it.
    Interpreter(OsString, Vec<OsString>, KnownFile),
}

impl Launcher {
    /// Starts a worker, or gives `None` if there is no file that is known to make one.
    pub(super) fn start(&self) -> Option<io::Result<Worker>> {
        match self {
            Self::ThisProgram => start_this_program(),
            Self::Command(program, arguments) => Some(start(program, arguments, BEFORE_MAIN)),
            Self::Interpreter(program, arguments, library) => {
                library.unchanged()?;
                Some(start(program, arguments, WHEN_CALLED))
            }
        }
    }
}

fn start_this_program() -> Option<io::Result<Worker>> {
    let file = PROGRAM.get()?.as_ref()?;
    // A program that loads Corbel as a library would run its own `main`.
    if !process::is_part_of_program() {
        return None;
    }
    // This link leads to the running file, even if its name has gone to another. Under Valgrind,
    // running the link would start Valgrind, while opening it gives the program.
    #[cfg(target_os = "linux")]
    if let Ok(running) = fs::File::open("/proc/self/exe") {
        let descriptor = std::os::fd::AsRawFd::as_raw_fd(&running);
        let path = format!("/proc/self/fd/{descriptor}");
        return Some(start(path.as_ref(), &[], BEFORE_MAIN));
    }
    Some(start(file.unchanged()?.as_ref(), &[], BEFORE_MAIN))
}

fn start(program: &OsStr, arguments: &[OsString], role: &str) -> io::Result<Worker> {
    let mut command = Command::new(program);
    command.args(arguments).env(ROLE, role);
    #[cfg(windows)]
    {
        // A console of its own, which is hidden, also keeps Ctrl+C from it.
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    Worker::start(command)
}

/// A file, with its size and time when it was first seen.
#[derive(Debug)]
pub(super) struct KnownFile {
    path: PathBuf,
    stamp: Option<(u64, SystemTime)>,
}

impl KnownFile {
    pub(super) fn new(path: PathBuf) -> Self {
        let stamp = stamp(&path);
        Self { path, stamp }
    }

    /// Its path, unless it has been replaced or deleted.
    fn unchanged(&self) -> Option<&Path> {
        (stamp(&self.path)? == self.stamp?).then_some(&self.path)
    }
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
