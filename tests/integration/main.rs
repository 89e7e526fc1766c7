//! Tests of the whole engine and program. They share one binary, since each would link Bevy.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod commands;
mod durability;
mod elements;
mod frames;
mod joins;
mod plugin_kinds;
mod program;
mod random_commands;
mod rebuilding;
mod site;
mod wall_networks;
