//! Writes IFC4, and reads IFC2X3, IFC4 and IFC4X3. Programs reach both through `corbel_exchange`,
//! and nothing here is promised to any other crate.

mod door_operation;
mod export;
mod guid;
mod import;
mod round_trip;
mod standard_sets;
mod text;

pub use export::export;
pub use import::{import, read};
pub use text::StepText;
