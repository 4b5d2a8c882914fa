//! Integers in any radix: NIN and NOUT.

use std::ops::RangeInclusive;

use super::{Formatted, Scanner};
use crate::failure::ErrorCode;
use crate::fields::{Fields, SIGN, from_signed};
use crate::symbols::error::{IFIXX1, IFIXX2, IFIXX3, NOUTX1, NOUTX2};
use crate::symbols::field::*;

const RADIXES: RangeInclusive<u64> = 2..=36;

/// Reads a signed integer, after any blanks.
pub fn parse(scanner: &mut Scanner, radix: u64) -> Result<u64, ErrorCode> {
    if !RADIXES.contains(&radix) {
        return Err(IFIXX1);
    }
    let value = |digit: u8| char::from(digit).to_digit(radix as u32).map(u64::from);
    scanner.skip_blanks();
    let negative = scanner.minus_sign();
    let digits = scanner.accept_while(|byte| value(byte).is_some());
    let values = digits.iter().filter_map(|&digit| value(digit));
    match values.reduce(|sum, digit| (sum * radix + digit).min(SIGN + 1)).ok_or(IFIXX2)? {
        magnitude @ ..=SIGN if negative => Ok(from_signed(-(magnitude as i64))),
        magnitude @ ..SIGN => Ok(magnitude),
        _ => Err(IFIXX3),
    }
}

/// Writes `number` as NOUT's word `format` says.
pub fn format(number: u64, format: u64) -> Formatted {
    let radix = format.field(NO_RDX);
    if !RADIXES.contains(&radix) {
        return NOUTX1.into();
    }
    let (sign, magnitude) = match number.signed() {
        negative @ ..0 if !format.has(NO_MAG) => ("-", negative.unsigned_abs()),
        _ => (if format.has(NO_SGN) { "+" } else { "" }, number),
    };
    let digits = digits(magnitude, radix);
    let columns = format.field(NO_COL) as usize;
    let plain = format!("{sign}{digits}");
    if columns > 0 && plain.len() > columns {
        let text = match (format.has(NO_OOV), format.has(NO_AST)) {
            (false, _) => String::new(),
            (true, true) => "*".repeat(columns),
            (true, false) => plain,
        };
        return Formatted { text, error: Some(NOUTX2) };
    }
    Formatted::from(match (format.has(NO_LFL), format.has(NO_ZRO)) {
        (false, _) => format!("{plain:<columns$}"),
        (true, false) => format!("{plain:>columns$}"),
        (true, true) => format!("{sign}{digits:0>0$}", columns.saturating_sub(sign.len())),
    })
}

fn digits(magnitude: u64, radix: u64) -> String {
    let mut text = if magnitude < radix { String::new() } else { digits(magnitude / radix, radix) };
    let last = char::from_digit((magnitude % radix) as u32, radix as u32);
    text.extend(last.map(|digit| digit.to_ascii_uppercase()));
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::{ONES, placed};

    #[test]
    fn reading_stops_at_what_is_not_a_digit_of_the_radix() {
        let read = |text: &str, radix| parse(&mut Scanner::new(text.as_bytes()), radix);
        assert_eq!(read("  178", 8), Ok(0o17));
        assert_eq!(read("-fF ", 16), Ok(from_signed(-255)));
        assert_eq!(read("34359738367", 10), Ok(SIGN - 1));
        assert_eq!(read("34359738368", 10), Err(IFIXX3));
        assert_eq!(read("-x", 10), Err(IFIXX2));
        assert_eq!(read("1", 37), Err(IFIXX1));
    }

    #[test]
    fn a_number_fills_its_columns() {
        let text = |number, flags: u64| format(number, flags | placed(4, NO_COL) | 10).text;
        assert_eq!(text(ONES, 0), "-1  ");
        assert_eq!(text(ONES, NO_LFL), "  -1");
        assert_eq!(text(7, NO_LFL | NO_ZRO | NO_SGN), "+007");
        assert_eq!(text(12345, 0), "");
        assert_eq!(text(12345, NO_OOV), "12345");
        assert_eq!(text(12345, NO_OOV | NO_AST), "****");
        assert_eq!(format(ONES, NO_MAG | 16), "FFFFFFFFF".to_owned().into());
    }
}
