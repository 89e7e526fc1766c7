//! Reads and writes IFC.

mod export;
pub mod guid;
mod import;
mod round_trip;

pub use export::export;
pub use import::import;
