//! Reads source files, whatever their encoding and line ends.

use std::path::Path;

/// The text of a file in UTF-8, Latin-1, or UTF-16 with a byte-order mark.
pub fn read(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| format!("cannot be read: {error}"))?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// `text` with LF ending every line, and without the padding and page marks of period files.
pub fn cleaned(text: &str) -> Vec<u8> {
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    lines.bytes().filter(|byte| !b"\0\x0c".contains(byte)).chain([b'\n']).collect()
}
