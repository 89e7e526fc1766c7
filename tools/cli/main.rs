//! The `corbel` program.

use std::process::ExitCode;

/// Elements are many small allocations made on several threads, at which the system's is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    corbel::cli::run(|_| {})
}
