//! Writing floating numbers: FLOUT and DFOUT.

use std::ops::RangeInclusive;

use super::Formatted;
use super::decimal::Decimal;
use super::float::{Double, unpack};
use crate::fields::Fields;
use crate::symbols::error::{FLOTX1, FLOTX2, FLOTX3};
use crate::symbols::field::*;

const FREE_DIGITS: i32 = 7;
/// Free format has no exponent if the number has this many digits before its point.
const FREE_POINTS: RangeInclusive<i32> = -3..=6;
const USUAL_ROUNDING: i32 = 12;
const NO_ROUNDING: u64 = 0o37;

/// Writes `number` as the format control word `format` says.
pub fn format(number: Double, format: u64) -> Formatted {
    let (negative, magnitude) = unpack(number);
    if !format.has(FL_FST) {
        return free_format(negative, magnitude, format).into();
    }
    let mut written = fixed_format(negative, magnitude.clone(), format);
    if written.error == Some(FLOTX1) && format.has(FL_OVL) {
        written.text = free_format(negative, magnitude, 0);
    }
    written
}

fn free_format(negative: bool, mut number: Decimal, format: u64) -> String {
    number.round(if format.has(FL_RND) { format.field(FL_RND) as i32 } else { FREE_DIGITS });
    let plain = FREE_POINTS.contains(&number.point);
    let point = if plain && !number.is_zero() { number.point } else { 1 };
    let sign = if negative && !number.is_zero() { "-" } else { "" };
    let least_end = point + i32::from(format.has(FL_PNT));
    let fraction = number.text(point..number.precision().max(least_end));
    let dot = if fraction.is_empty() { "" } else { "." };
    let exponent = if plain { String::new() } else { format!("E{}", number.point - 1) };
    format!("{sign}{}{dot}{fraction}{exponent}", number.text(0..point))
}

fn fixed_format(negative: bool, mut number: Decimal, format: u64) -> Formatted {
    let sign = match format.field(FL_SGN) {
        _ if negative => "-",
        FLDIG => "",
        FLPLS => "+",
        _ => " ",
    };
    let dollar = if format.has(FL_DOL) { "$" } else { "" };
    let columns = (format.field(FL_FST) as usize).saturating_sub(sign.len() + dollar.len()) as i32;
    let places = format.field(FL_SND) as i32;
    let scaled = format.has(FL_EXP);
    if scaled != format.has(FL_THD) {
        return FLOTX3.into();
    }
    round(&mut number, if scaled { Some(columns) } else { None }, places, format);
    let point = if scaled && !number.is_zero() { columns } else { number.point };
    if point > columns {
        return FLOTX1.into();
    }
    let zero = point <= 0 && columns > 0 && (format.has(FL_ONE) || places == 0 || number.is_zero());
    let whole = if zero { "0".to_owned() } else { number.text(0..point) };
    let dot = if format.has(FL_PNT | FL_SND) { "." } else { "" };
    let Formatted { text: exponent, error } = exponent(number.point - point, format);
    let rest = format!("{dollar}{whole}{dot}{}{exponent}", number.text(point..point + places));
    let fill = |filler: &str| filler.repeat(columns as usize - whole.len());
    let text = match format.field(FL_JUS) {
        FLLSP => format!("{}{sign}{rest}", fill(" ")),
        FLLZR => format!("{sign}{}{rest}", fill("0")),
        FLLAS => format!("{sign}{}{rest}", fill("*")),
        _ => format!("{sign}{rest}{}", fill(" ")),
    };
    Formatted { text, error }
}

/// Rounds at the last digit written, or sooner if the format says so. `whole_digits` is given if
/// an exponent moves the point.
fn round(number: &mut Decimal, whole_digits: Option<i32>, places: i32, format: u64) {
    let written = whole_digits.unwrap_or(number.point) + places;
    match format.field(FL_RND) {
        NO_ROUNDING => {}
        0 => number.round(written.min(USUAL_ROUNDING)),
        position => number.round(written.min(position as i32)),
    }
}

/// The third field, in whose width the prefix does not count.
fn exponent(power: i32, format: u64) -> Formatted {
    let (prefix, reserved) = match format.field(FL_EXP) {
        FLEXN => return String::new().into(),
        FLEXE => ("E", 0),
        FLEXD => ("D", 0),
        _ => ("*10^", 3),
    };
    let sign = match format.field(FL_ESG) {
        _ if power < 0 => "-",
        FLPLE => "+",
        FLSPE => " ",
        _ => "",
    };
    let columns = (format.field(FL_THD) as usize).saturating_sub(reserved + sign.len());
    let digits = format!("{:0columns$}", power.abs());
    match digits.len() > columns {
        true if !format.has(FL_OVL) => FLOTX2.into(),
        overflow => {
            Formatted { text: format!("{prefix}{sign}{digits}"), error: overflow.then_some(FLOTX2) }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::Scanner;
    use super::super::float::{DOUBLE, SINGLE, parse};
    use super::*;
    use crate::fields::{ONES, SIGN, placed};

    fn read(text: &str, bits: u32) -> Double {
        parse(&mut Scanner::new(text.as_bytes()), bits).unwrap()
    }

    fn written(text: &str, control: u64) -> String {
        format(read(text, SINGLE), control).text
    }

    fn fields(first: u64, second: u64, third: u64) -> u64 {
        placed(first, FL_FST) | placed(second, FL_SND) | placed(third, FL_THD)
    }

    #[test]
    fn free_format_writes_no_more_than_it_must() {
        for text in ["0", "-12", ".5", "1.414214", ".0001", "999999", "1E6", "-2.5E-5"] {
            assert_eq!(written(text, 0), text);
        }
        assert_eq!(written("2", FL_PNT), "2.0");
        assert_eq!(written("12360", placed(3, FL_RND)), "12400");
    }

    #[test]
    fn a_fixed_format_fills_its_fields() {
        let money = fields(5, 2, 0) | FL_DOL | placed(FLLAS, FL_JUS);
        let scaled = fields(1, 3, 3) | placed(FLEXE, FL_EXP) | placed(FLPLE, FL_ESG);
        assert_eq!(written(".436", fields(2, 2, 0) | FL_ONE), " 0.44");
        assert_eq!(written(".436", fields(2, 2, 0) | FL_RND), "  .43");
        assert_eq!(written("-9.999", money), "-*$10.00");
        assert_eq!(written(".004", fields(2, 2, 0)), " 0.00");
        assert_eq!(written("12345.6", scaled), "1.235E+04");
    }

    #[test]
    fn overflow_of_a_field_is_an_error() {
        let number = read("123.5", SINGLE);
        let free = Formatted { text: "123.5".into(), error: Some(FLOTX1) };
        assert_eq!(format(number, fields(2, 1, 0)), FLOTX1.into());
        assert_eq!(format(number, fields(2, 1, 0) | FL_OVL), free);
        assert_eq!(format(number, fields(2, 1, 2)), FLOTX3.into());
        let narrow = fields(1, 1, 2) | placed(FLEXE, FL_EXP);
        assert_eq!(format(read("1E-20", SINGLE), narrow).error, Some(FLOTX2));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(20), ..<_>::default() })]

        #[test]
        fn twenty_one_digits_name_a_double_exactly(high in 0..SIGN, low in 0..SIGN) {
            let number = [high | 1 << 26, low];
            prop_assert_eq!(read(&format(number, placed(21, FL_RND)).text, DOUBLE), number);
        }

        #[test]
        fn any_bits_in_any_format_give_text_or_an_error(words in [0..=ONES, 0..=ONES, 0..=ONES]) {
            let Formatted { text, error } = format([words[0], words[1]], words[2]);
            prop_assert!(!text.is_empty() || error.is_some());
        }
    }
}
