//! Reads and writes IFC.

pub mod guid;
