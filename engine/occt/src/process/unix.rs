use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::LazyLock;
use std::{env, io, mem, ptr};

pub(super) fn duplicate(stream: &impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// A number that changes when the parent of this process ends.
pub fn parent_id() -> u32 {
    std::os::unix::process::parent_id()
}

/// Says whether Ctrl+C ends this process, or is ignored.
pub fn set_interruptible(is_interruptible: bool) {
    let action = match is_interruptible {
        true => libc::SIG_DFL,
        false => libc::SIG_IGN,
    };
    // SAFETY: neither action runs any code.
    unsafe { libc::signal(libc::SIGINT, action) };
}

/// Keeps a crash of this process from leaving a core file.
pub fn silence_crashes() {
    let none = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the pointer is valid.
    unsafe { libc::setrlimit(libc::RLIMIT_CORE, &raw const none) };
}

/// Makes this thread's writes to a closed pipe errors, even in a program that lets `SIGPIPE` end it.
pub fn survive_broken_pipes() {
    // SAFETY: the set is emptied before it is used, and the pointers are valid.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigemptyset(&raw mut signals);
        libc::sigaddset(&raw mut signals, libc::SIGPIPE);
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const signals, ptr::null_mut());
    }
}

/// Whether a process ended by a fault of its own.
pub fn is_crash(status: ExitStatus) -> bool {
    use libc::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};
    matches!(
        status.signal(),
        Some(SIGABRT | SIGBUS | SIGFPE | SIGILL | SIGSEGV | SIGTRAP)
    )
}

/// Whether a process was ended by Ctrl+C.
pub fn is_interruption(status: ExitStatus) -> bool {
    status.signal() == Some(libc::SIGINT)
}

/// Whether this code is in the program's own file, and not in a library that the program loaded.
pub fn is_part_of_program() -> bool {
    static ANSWER: LazyLock<bool> =
        LazyLock::new(|| is_in_program(is_part_of_program as *const () as usize).unwrap_or(false));
    *ANSWER
}

#[cfg(target_os = "linux")]
fn is_in_program(address: usize) -> Option<bool> {
    use std::os::unix::ffi::OsStrExt;

    let holds_address = |line: &&[u8]| {
        let range = line.split(|&it| it == b' ').next().unwrap_or_default();
        let mut ends = (range.split(|&it| it == b'-'))
            .map(|end| usize::from_str_radix(str::from_utf8(end).ok()?, 16).ok());
        matches!(
            (ends.next(), ends.next()),
            (Some(Some(start)), Some(Some(end))) if (start..end).contains(&address)
        )
    };
    // Each line is a range of addresses, some numbers, and the path of the file that is there.
    let maps = std::fs::read("/proc/self/maps").ok()?;
    let line = maps.split(|&it| it == b'\n').find(holds_address)?;
    let path = &line[line.iter().position(|&it| it == b'/')?..];
    Some(path == env::current_exe().ok()?.as_os_str().as_bytes())
}

#[cfg(not(target_os = "linux"))]
fn is_in_program(address: usize) -> Option<bool> {
    use std::ffi::{CStr, OsStr};
    use std::fs::canonicalize;
    use std::os::unix::ffi::OsStrExt;

    // SAFETY: a call that succeeds gives the name of a file that is loaded, as a C string.
    let path = unsafe {
        let mut info: libc::Dl_info = mem::zeroed();
        let is_found = libc::dladdr(address as *const _, &raw mut info) != 0;
        (is_found && !info.dli_fname.is_null()).then(|| CStr::from_ptr(info.dli_fname))?
    };
    let path = canonicalize(OsStr::from_bytes(path.to_bytes())).ok()?;
    Some(path == canonicalize(env::current_exe().ok()?).ok()?)
}
