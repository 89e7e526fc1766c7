//! STEP files. OpenCascade keeps their settings in globals, so only one thread at a time may call these.

use std::fmt::Write;

use crate::{Error, Product, Shape, call, ffi, operands};

/// Stands for a name until the file is written, since OpenCascade cannot encode every one.
const STAND_IN: &str = "corbel-name-";

/// An AP214 file in millimetres, with a named product for each shape. None may be empty.
pub fn write_step(products: Vec<(&str, Shape)>) -> Result<String, Error> {
    let (names, shapes): (Vec<_>, Vec<_>) = products.into_iter().unzip();
    let shapes = operands(shapes)?;
    let bytes = call(|| ffi::write_step(shapes, STAND_IN))?;
    let text = String::from_utf8_lossy(&bytes);
    let mut pieces = text.split(STAND_IN);
    let mut named = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let rest = piece.trim_start_matches(|it: char| it.is_ascii_digit());
        let number = piece[..piece.len() - rest.len()].parse::<usize>().ok();
        let name = number.and_then(|number| names.get(number));
        encode(name.unwrap_or(&""), &mut named);
        named.push_str(rest);
    }
    Ok(named)
}

/// Every occurrence of every part that has faces.
pub fn read_step(text: &[u8]) -> Result<Vec<Product>, Error> {
    call(|| ffi::read_step(text))
}

/// Spells text as ISO 10303-21 asks, between quotes.
fn encode(text: &str, out: &mut String) {
    for letter in text.chars() {
        // Writing to a string cannot fail.
        _ = match letter {
            '\'' | '\\' => write!(out, "{letter}{letter}"),
            ' '..='~' => write!(out, "{letter}"),
            '\0'..='\u{ffff}' => write!(out, "\\X2\\{:04X}\\X0\\", u32::from(letter)),
            _ => write!(out, "\\X4\\{:08X}\\X0\\", u32::from(letter)),
        };
    }
}
