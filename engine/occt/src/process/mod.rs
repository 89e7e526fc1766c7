//! What a process that runs OpenCascade for another needs from the system, beyond the standard library.
#![expect(unsafe_code, reason = "the standard library has none of this")]

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::ffi::c_int;
use std::fs::File;
use std::io;

#[cfg(unix)]
use self::unix as system;
#[cfg(windows)]
use self::windows as system;
use system::duplicate;
pub use system::{
    is_crash, is_interruption, is_part_of_program, parent_id, set_interruptible, silence_crashes,
    survive_broken_pipes,
};

/// Has an `extern "C" fn()` run before `main`, once OpenCascade is ready for use. In a library, it
/// runs as that is loaded. A program may use this once.
#[doc(hidden)]
#[macro_export]
macro_rules! before_main {
    ($function:path) => {
        #[allow(unsafe_code, reason = "the loader calls whatever these sections list")]
        const _: () = {
            #[used]
            #[cfg_attr(
                all(unix, not(target_vendor = "apple")),
                unsafe(link_section = ".init_array")
            )]
            #[cfg_attr(
                target_vendor = "apple",
                unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs")
            )]
            // On Windows, both come after the initialisers of C++.
            #[cfg_attr(all(windows, target_env = "msvc"), unsafe(link_section = ".CRT$XCV"))]
            #[cfg_attr(all(windows, target_env = "gnu"), unsafe(link_section = ".ctors"))]
            static INITIALISER: extern "C" fn() = {
                extern "C" fn initialiser() {
                    $crate::process::once_initialised($function);
                }
                initialiser
            };
        };
    };
}

/// Calls `function` once OpenCascade's static initialisers have run. Where it is linked statically,
/// they come after Rust's.
pub fn once_initialised(function: extern "C" fn()) {
    unsafe extern "C" {
        fn corbel_once_initialised(function: extern "C" fn());
    }
    // SAFETY: it only calls the function, or stores it while the loader runs on one thread.
    unsafe { corbel_once_initialised(function) }
}

/// Calls `function` when the program ends in the ordinary way.
pub fn at_exit(function: extern "C" fn()) {
    // SAFETY: the function takes nothing, and cannot unwind.
    unsafe { libc::atexit(function) };
}

/// Ends the process without running destructors under the feet of other threads.
pub fn exit_at_once(status: c_int) -> ! {
    // SAFETY: it has no conditions.
    unsafe { libc::_exit(status) }
}

/// Returns the standard input and output for private use. From then on, whatever any code prints is
/// dropped, and whatever it reads is empty.
pub fn take_standard_streams() -> io::Result<(File, File)> {
    let streams = (duplicate(&io::stdin())?, duplicate(&io::stdout())?);
    let nowhere = if cfg!(windows) { c"NUL" } else { c"/dev/null" };
    // SAFETY: the path is a C string, and the standard descriptors stay open throughout.
    let is_done = unsafe {
        let nowhere = libc::open(nowhere.as_ptr(), libc::O_RDWR);
        nowhere >= 0 && (0..=2).all(|stream| libc::dup2(nowhere, stream) >= 0)
    };
    match is_done {
        true => Ok(streams),
        false => Err(io::Error::last_os_error()),
    }
}
