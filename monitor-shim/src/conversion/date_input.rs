//! Reading dates and times: IDTIM and IDTNC.

use super::calendar::{HOUR, MONTHS, Parts, ZONES, zone_field};
use super::{Scanner, decimal_value};
use crate::failure::ErrorCode;
use crate::fields::{Fields, when};
use crate::symbols::error::{DILFX1, TILFX1};
use crate::symbols::field::*;

/// Reads a date, a time or both, as IDTNC's `flags` say. What is not read is 0.
pub fn parse(scanner: &mut Scanner, flags: u64) -> Result<Parts, ErrorCode> {
    let mut parts = Parts::default();
    if !flags.has(IT_NDA) {
        parts = date(scanner, flags).ok_or(DILFX1)?;
        parts.weekday =
            parts.date().map_or(0, |date| date.weekday().to_monday_zero_offset() as u64);
    }
    if !flags.has(IT_NTI) {
        parts.time = time(scanner, flags).ok_or(TILFX1)?;
    }
    let ended = !scanner.peek().is_ascii_alphanumeric();
    if ended { Ok(parts) } else { Err(if flags.has(IT_NTI) { DILFX1 } else { TILFX1 }) }
}

fn number(scanner: &mut Scanner) -> Option<u64> {
    Some(scanner.digits())
        .filter(|digits| !digits.is_empty())
        .map(|digits| decimal_value(digits) as u64)
}

/// Reads a word, and gives the meaning of the one name that begins with it.
fn choose<T>(scanner: &mut Scanner, names: impl IntoIterator<Item = (String, T)>) -> Option<T> {
    let word = scanner.accept_while(|byte| byte.is_ascii_alphabetic());
    let begins = |name: &str| {
        name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let mut matches = names.into_iter().filter(|(name, _)| begins(name));
    matches.next().filter(|_| matches.next().is_none()).map(|(_, meaning)| meaning)
}

enum Item {
    Month(u64),
    Number(u64),
}

/// Reads the day or the month, and what separates it from the next item.
fn item(scanner: &mut Scanner) -> Option<Item> {
    scanner.skip_blanks();
    let months = MONTHS.map(str::to_owned).into_iter().zip(1..);
    let item = match number(scanner) {
        Some(number) => Item::Number(number),
        None => Item::Month(choose(scanner, months)?),
    };
    scanner.skip_blanks();
    scanner.accept(b"-/,");
    scanner.skip_blanks();
    Some(item)
}

fn date(scanner: &mut Scanner, flags: u64) -> Option<Parts> {
    use Item::*;
    let (month, day) = match (item(scanner)?, item(scanner)?) {
        (Month(month), Number(day)) | (Number(day), Month(month)) => (month, day),
        (Number(first), Number(second)) if !flags.has(IT_NNM) => {
            let (month, day) = if flags.has(IT_SNM) { (second, first) } else { (first, second) };
            if month <= 12 || flags.has(IT_ERR) { (month, day) } else { (day, month) }
        }
        _ => return None,
    };
    let year = number(scanner).filter(|year| *year < 10_000)?;
    let year = if year < 100 { year + 1900 } else { year };
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then(|| Parts {
        year,
        month: month - 1,
        day: day - 1,
        ..Parts::default()
    })
}

/// The seconds since midnight, with the flags and zone if one is named.
fn time(scanner: &mut Scanner, flags: u64) -> Option<u64> {
    scanner.skip_blanks();
    let [hour, minute, second] = clock(scanner, flags)?;
    let past = Some(minute * 60 + second).filter(|_| minute < 60 && second < 60)?;
    let hour = match scanner.peek().is_ascii_alphabetic() {
        true if !flags.has(IT_NTM) => half_day_hour(scanner, hour, past)?,
        false if !flags.has(IT_N24) && hour < 24 => hour,
        _ => return None,
    };
    let zone = match scanner.accept(b"-") {
        Some(_) if flags.has(IT_NTZ) => return None,
        Some(_) => choose(scanner, zone_names())?,
        None => 0,
    };
    Some(zone | (hour * HOUR + past))
}

/// Reads `hh`, `hhmm`, `hh:mm`, `hhmm:ss` or `hh:mm:ss`, where the flags allow it.
fn clock(scanner: &mut Scanner, flags: u64) -> Option<[u64; 3]> {
    let start = scanner.used;
    let mut numbers = vec![number(scanner)?];
    let short = scanner.used - start <= 2;
    while numbers.len() < 3 && scanner.accept(b":").is_some() {
        numbers.push(number(scanner)?);
    }
    let colon_parts_hours = match flags {
        _ if flags.has(IT_NIS | IT_AAC) => true,
        _ if flags.has(IT_AIS | IT_NAC | IT_AMS) => false,
        _ => flags.has(IT_AHM) || numbers[0] < 24,
    };
    let (clock, colon, seconds) = match numbers[..] {
        [hour] if short => ([hour, 0, 0], false, false),
        [both] => ([both / 100, both % 100, 0], false, false),
        [hour, minute] if colon_parts_hours => ([hour, minute, 0], true, false),
        [both, second] => ([both / 100, both % 100, second], false, true),
        _ => (numbers.try_into().ok()?, true, true),
    };
    let refused = if colon { IT_NAC } else { IT_AAC } | if seconds { IT_NIS } else { IT_AIS };
    (!flags.has(refused)).then_some(clock)
}

/// Reads AM, PM, NOON or MIDNIGHT, and gives the hour of the day.
fn half_day_hour(scanner: &mut Scanner, hour: u64, past: u64) -> Option<u64> {
    let words =
        [("AM", (0, false)), ("PM", (12, false)), ("NOON", (12, true)), ("MIDNIGHT", (0, true))];
    let (base, exact) = choose(scanner, words.map(|(word, meaning)| (word.to_owned(), meaning)))?;
    let fits = if exact { (hour, past) == (12, 0) } else { hour <= 12 };
    fits.then_some(base + hour % 12)
}

fn zone_names() -> impl Iterator<Item = (String, u64)> {
    let named = |letter: char, kind: char, west: i32| {
        let flags = IC_DSA | IC_UTZ | when(kind == 'D', IC_ADS);
        (format!("{letter}{kind}T"), flags | zone_field(west))
    };
    let others = [named('G', 'M', 0), ("DAYLIGHT".to_owned(), IC_DSA | IC_ADS)];
    let zones = ZONES.into_iter();
    zones
        .flat_map(move |(letter, west)| ['S', 'D'].map(|kind| named(letter, kind, west)))
        .chain(others)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, flags: u64) -> Result<Parts, ErrorCode> {
        parse(&mut Scanner::new(text.as_bytes()), flags)
    }

    #[test]
    fn a_date_has_many_spellings() {
        let expected = Parts { year: 1981, month: 2, day: 13, weekday: 5, time: 0 };
        for text in ["14-MAR-81", " march 14, 1981", "Mar-14-81", "14 Mar 81", "3/14/81", "14/3/81"]
        {
            assert_eq!(read(text, IT_NTI), Ok(expected), "{text}");
        }
        assert_eq!(read("1/2/81", IT_NTI | IT_SNM).unwrap().month, 1);
        for (text, flags) in
            [("14/3/81", IT_ERR), ("3/14/81", IT_NNM), ("13/13/81", 0), ("1-Ma-81", 0)]
        {
            assert_eq!(read(text, flags | IT_NTI), Err(DILFX1), "{text}");
        }
    }

    #[test]
    fn a_time_is_read_as_the_flags_allow() {
        let time = |text, flags| read(text, flags | IT_NDA).map(|parts| parts.time);
        for text in ["16:33", "1633", "4:33pm", "1633:00", "433P"] {
            assert_eq!(time(text, 0), Ok(16 * HOUR + 33 * 60), "{text}");
        }
        assert_eq!(time("12:00:01AM", 0), Ok(1));
        assert_eq!(time("1200NOON", 0), Ok(12 * HOUR));
        assert_eq!(time("10:15", IT_AMS), Ok(10 * 60 + 15));
        assert_eq!(time("0:00-pdt", 0), Ok(IC_DSA | IC_ADS | IC_UTZ | zone_field(8)));
        let refused = [("1:02:03", IT_NIS), ("102", IT_AAC), ("13:00", IT_N24), ("1PM", IT_NTM)];
        for (text, flags) in refused.into_iter().chain([("1:60", 0), ("1:00N", 0), ("1:00-X", 0)]) {
            assert_eq!(time(text, flags), Err(TILFX1), "{text}");
        }
    }
}
