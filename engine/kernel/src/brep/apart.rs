//! Runs OpenCascade's less dependable work in another process.

use std::time::Duration;

use crate::GeometryError;
use crate::bytes::Bytes;

/// What `work` gives. A crash, or more processor time than `limit`, is an error like any other.
pub(super) fn apart(
    limit: Duration,
    work: impl Fn() -> Result<Vec<u8>, GeometryError>,
) -> Result<Vec<u8>, GeometryError> {
    let mut bytes = corbel_occt::isolated(limit, || {
        let (mut bytes, sort) = match work() {
            Ok(bytes) => (bytes, 0_u8),
            Err(GeometryError::Unresolved { reason }) => (reason.into_bytes(), 1),
            Err(GeometryError::Modelling { detail }) => (detail.into_bytes(), 2),
            Err(other) => (other.to_string().into_bytes(), 3),
        };
        sort.write(&mut bytes);
        bytes
    })?;
    let sort = bytes.pop();
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
    match sort {
        Some(0) => Ok(bytes),
        Some(1) => Err(GeometryError::Unresolved {
            reason: text(bytes),
        }),
        Some(2) => Err(GeometryError::modelling(text(bytes))),
        _ => Err(GeometryError::impossible(text(bytes))),
    }
}
