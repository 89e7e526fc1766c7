//! The `corbel` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    corbel::cli::run(|_| {})
}
