use std::ffi::c_void;
use std::fs::File;
use std::os::windows::io::AsHandle;
use std::process::ExitStatus;
use std::{io, ptr};

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn SetErrorMode(mode: u32) -> u32;
    fn GetModuleHandleW(name: *const u16) -> *mut c_void;
    fn GetModuleHandleExW(flags: u32, name: *const u16, module: *mut *mut c_void) -> i32;
}

pub(super) fn duplicate(stream: &impl AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

/// It never changes. Nothing forks here, so a pipe's closing tells that its writer has ended.
pub fn parent_id() -> u32 {
    0
}

/// Does nothing, since Ctrl+C does not reach a process that has a console of its own.
pub fn set_interruptible(_: bool) {}

/// Keeps a crash of this process from opening a dialog.
pub fn silence_crashes() {
    const SEM_FAILCRITICALERRORS: u32 = 1;
    const SEM_NOGPFAULTERRORBOX: u32 = 2;
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
}

/// Does nothing, since a write to a closed pipe is always an error here.
pub fn survive_broken_pipes() {}

/// Whether a process ended by a fault of its own: by `abort`, or with an exception's negative code.
pub fn is_crash(status: ExitStatus) -> bool {
    const ABORTED: i32 = 3;
    matches!(status.code(), Some(ABORTED | ..0))
}

/// Never, for a process that has a console of its own.
pub fn is_interruption(_: ExitStatus) -> bool {
    false
}

/// Whether this code is in the program's own file, and not in a library that the program loaded.
pub fn is_part_of_program() -> bool {
    const UNCHANGED_REFCOUNT: u32 = 2;
    const FROM_ADDRESS: u32 = 4;
    let (address, mut module) = (is_part_of_program as *const u16, ptr::null_mut());
    // SAFETY: with these flags the name is an address that is not read, and null names the program.
    unsafe {
        GetModuleHandleExW(UNCHANGED_REFCOUNT | FROM_ADDRESS, address, &raw mut module) != 0
            && module == GetModuleHandleW(ptr::null())
    }
}
