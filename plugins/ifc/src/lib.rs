//! Reads and writes IFC.

mod export;
pub mod guid;
mod round_trip;

pub use export::export;
