//! Code that was written against the last release, and must compile unchanged. It is never run.
//!
//! `examples` holds that release's examples. `api.rs` names what it made public, and is written by
//! `write_api.py`. `make check-api` is the full check, which also needs the git history.
#![allow(warnings, reason = "a later version may deprecate what this uses")]

mod examples {
    mod canopy;
    mod embed;
    mod stress;
    mod walk;
}

include!("api.rs");
