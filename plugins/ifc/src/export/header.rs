//! What a file says of itself.

use std::time::SystemTime;

use super::writer::{Writer, args};

const PROGRAM: &str = concat!("Corbel ", env!("CARGO_PKG_VERSION"));
/// The same in the form that buildingSMART asks for: maker, program and version.
const ORIGIN: &str = concat!("Corbel - Corbel - ", env!("CARGO_PKG_VERSION"));

pub(super) fn write(file: &mut Writer<'_>, name: &str) {
    let now = timestamp(
        SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_secs(),
    );
    file.raw("ISO-10303-21;\nHEADER;\n");
    file.header(
        "FILE_DESCRIPTION",
        &args![["ViewDefinition [DesignTransferView]"], "2;1"],
    );
    file.header(
        "FILE_NAME",
        &args![name, now, [""], [""], PROGRAM, ORIGIN, ""],
    );
    file.header("FILE_SCHEMA", &args![["IFC4"]]);
    file.raw("ENDSEC;\nDATA;\n");
}

/// Seconds since 1970 as a time of ISO 8601.
fn timestamp(seconds: u64) -> String {
    let (mut year, mut month, mut day) = (1970_u64, 1, seconds / 86_400);
    loop {
        let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
        let days = match month {
            2 => 28 + u64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < days {
            let [hour, minute, second] = [seconds / 3600 % 24, seconds / 60 % 60, seconds % 60];
            return format!(
                "{year}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z",
                day + 1
            );
        }
        (year, month, day) = (year + month / 12, month % 12 + 1, day - days);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_leap_day_is_counted() {
        assert_eq!(super::timestamp(1_709_251_199), "2024-02-29T23:59:59Z");
    }
}
