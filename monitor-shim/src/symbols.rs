//! The monitor's symbols by name: calls, bits, fields and error codes, as MONSYM has them.
//!
//! The values are in `tables/`. Inside the shim each is a constant whose name drops a leading
//! period and has `_` for `%`: `.PRIOU` is `PRIOU`, and `GJ%OLD` is `GJ_OLD`.

/// Call numbers.
#[allow(dead_code, reason = "the table also names the calls that are not answered")]
pub(crate) mod call {
    include!(concat!(env!("OUT_DIR"), "/calls.rs"));
}

/// Error codes.
pub(crate) mod error {
    use crate::failure::ErrorCode;
    include!(concat!(env!("OUT_DIR"), "/errors.rs"));
}

/// Bits, fields, offsets and function codes.
#[allow(dead_code, reason = "the table also serves the assembler")]
pub(crate) mod field {
    include!(concat!(env!("OUT_DIR"), "/fields.rs"));
}

/// The JSYS instruction, without a call number.
pub(crate) const JSYS: u64 = 0o104 << 27;

pub(crate) const OPCODE_AND_AC: u64 = 0o777_740 << 18;

/// The JUMP instructions that catch the failure of the call before them.
pub(crate) const ERJMPR: u64 = error_jump(0o12);
pub(crate) const ERCALR: u64 = error_jump(0o13);
pub(crate) const ERJMPS: u64 = error_jump(0o14);
pub(crate) const ERCALS: u64 = error_jump(0o15);
pub(crate) const ERJMP: u64 = error_jump(0o16);
pub(crate) const ERCAL: u64 = error_jump(0o17);

const fn error_jump(accumulator: u64) -> u64 {
    0o320 << 27 | accumulator << 23
}

const ERROR_JUMPS: [(&str, u64); 6] = [
    ("ERJMPR", ERJMPR),
    ("ERCALR", ERCALR),
    ("ERJMPS", ERJMPS),
    ("ERCALS", ERCALS),
    ("ERJMP", ERJMP),
    ("ERCAL", ERCAL),
];

/// The names that stand for instructions, with their 36-bit words: every call, with and without
/// its `%`, and ERJMP and its family.
pub fn instructions() -> impl Iterator<Item = (String, u64)> {
    let calls = call::ALL.iter().flat_map(|&(name, number)| {
        [name.to_owned(), format!("{name}%")].map(|name| (name, JSYS | u64::from(number)))
    });
    calls.chain(ERROR_JUMPS.map(|(name, word)| (name.to_owned(), word)))
}

/// The names that stand for 36-bit values: bits, fields, offsets, functions and error codes.
pub fn values() -> impl Iterator<Item = (&'static str, u64)> {
    let errors = error::ALL.iter().map(|&(name, code, _)| (name, code.word()));
    field::ALL.iter().copied().chain(errors)
}

/// The name of a call, without its `%`.
pub fn call_name(number: u32) -> Option<&'static str> {
    call::ALL.iter().find(|entry| entry.1 == number).map(|entry| entry.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_has_two_names() {
        let words: Vec<_> = instructions().filter(|(name, _)| name.starts_with("PSOUT")).collect();
        let word = 0o104_000_000_076;
        assert_eq!(words, [("PSOUT".to_owned(), word), ("PSOUT%".to_owned(), word)]);
    }

    #[test]
    fn bits_fields_and_errors_have_their_values() {
        let value = |wanted| values().find(|&(name, _)| name == wanted).map(|(_, value)| value);
        assert_eq!(value("GJ%OLD"), Some(0o100_000_000_000));
        assert_eq!(value("OF%BSZ"), Some(0o770_000_000_000));
        assert_eq!(value(".ICEOF"), Some(10));
        assert_eq!(value("IOX4"), Some(0o600_220));
    }
}
