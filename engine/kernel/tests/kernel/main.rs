//! The kernel, through its public API.
//!
//! The properties are seeded. Set `PROPTEST_CASES` and `PROPTEST_RNG_SEED` to explore further.

mod agreement;
mod booleans;
mod building;
mod carving;
mod crossings;
mod cylinders;
mod extremes;
mod inspect;
mod modellers;
mod plan;
mod recipes;
mod refusals;
mod sending;
mod sketches;
mod solids;
mod walls;
#[cfg(target_os = "linux")]
mod workers;
