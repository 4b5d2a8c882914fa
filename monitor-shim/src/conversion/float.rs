//! The layout of floating numbers, and reading them: FLIN and DFIN.

use super::decimal::Decimal;
use super::{Scanner, decimal_value};
use crate::failure::ErrorCode;
use crate::fields::{ONES, SIGN};
use crate::symbols::error::{FLINX1, FLINX2, FLINX3, FLINX4};

/// A double-precision number. A single one is the first word, with 0 for the second.
pub type Double = [u64; 2];

/// The bits of fraction in each precision.
pub const SINGLE: u32 = 27;
pub const DOUBLE: u32 = 62;

const EXCESS: i32 = 128;
/// The second word has no sign, so that the two make a two's complement number of 71 bits.
const LOW_BITS: u32 = 35;
/// No number with more digits than this before or after its point is in range.
const DECIMAL_RANGE: i32 = 40;

/// Whether `number` is negative, and its magnitude.
pub(super) fn unpack([high, low]: Double) -> (bool, Decimal) {
    let joined = i128::from((high << 28) as i64 >> 28) << LOW_BITS | i128::from(low & (SIGN - 1));
    let magnitude = joined.unsigned_abs();
    let exponent = (magnitude >> DOUBLE) as i32 - EXCESS - DOUBLE as i32;
    (joined < 0, Decimal::from_binary(magnitude as u64 & ((1 << DOUBLE) - 1), exponent))
}

fn pack(negative: bool, magnitude: Decimal, bits: u32) -> Result<Double, ErrorCode> {
    let (fraction, exponent) = match magnitude.point {
        _ if magnitude.is_zero() => return Ok([0, 0]),
        point if point > DECIMAL_RANGE => return Err(FLINX3),
        point if point < -DECIMAL_RANGE => return Err(FLINX2),
        _ => magnitude.into_binary(bits),
    };
    let out_of_range = if exponent < 0 { FLINX2 } else { FLINX3 };
    let exponent = u8::try_from(exponent + EXCESS).map_err(|_| out_of_range)?;
    let joined = i128::from(exponent) << DOUBLE | i128::from(fraction) << (DOUBLE - bits);
    let joined = if negative { -joined } else { joined };
    Ok([(joined >> LOW_BITS) as u64 & ONES, joined as u64 & (SIGN - 1)])
}

/// Reads a number such as `-1.5E3`, after any blanks, and rounds it to `bits` of fraction.
pub fn parse(scanner: &mut Scanner, bits: u32) -> Result<Double, ErrorCode> {
    scanner.skip_blanks();
    let start = scanner.used;
    let negative = scanner.minus_sign();
    let whole = scanner.digits();
    let fraction = if scanner.accept(b".").is_some() { scanner.digits() } else { &[] };
    if whole.is_empty() && fraction.is_empty() {
        return Err(if scanner.used == start { FLINX1 } else { FLINX4 });
    }
    let exponent = if scanner.accept(b"EeDd").is_some() { exponent(scanner)? } else { 0 };
    pack(negative, Decimal::new(&[whole, fraction].concat(), whole.len() as i32 + exponent), bits)
}

fn exponent(scanner: &mut Scanner) -> Result<i32, ErrorCode> {
    let sign = if scanner.minus_sign() { -1 } else { 1 };
    match scanner.digits() {
        [] => Err(FLINX4),
        digits => Ok(sign * decimal_value(digits)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, bits: u32) -> Result<Double, ErrorCode> {
        parse(&mut Scanner::new(text.as_bytes()), bits)
    }

    #[test]
    fn a_number_is_rounded_to_the_nearest() {
        assert_eq!(read(" 1", SINGLE), Ok([0o201_400_000_000, 0]));
        assert_eq!(read("-1.5", SINGLE), Ok([0o576_200_000_000, 0]));
        assert_eq!(read(".1", SINGLE), Ok([0o175_631_463_146, 0]));
        assert_eq!(read("1D-1", DOUBLE), Ok([0o175_631_463_146, 0o146_314_631_463]));
        assert_eq!(read(".9999999999", SINGLE), read("1", SINGLE));
        assert_eq!(read("-0.0E99", DOUBLE), Ok([0, 0]));
    }

    #[test]
    fn each_fault_has_its_error() {
        let faults = [("x", FLINX1), ("1E-39", FLINX2), ("2E38", FLINX3), ("1E+", FLINX4)];
        for (text, error) in faults.into_iter().chain([("-.", FLINX4), ("1E9999999999", FLINX3)]) {
            assert_eq!(read(text, SINGLE), Err(error), "{text}");
        }
    }
}
