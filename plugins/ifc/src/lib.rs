//! Reads and writes IFC.
