//! Writing dates and times: ODTIM and ODTNC.

use super::calendar::{HOUR, MONTHS, Parts, WEEKDAYS, ZONES, zone_in};
use crate::failure::ErrorCode;
use crate::fields::{Fields, ONES};
use crate::symbols::error::DATEX4;
use crate::symbols::field::*;

/// What a format of -1 stands for.
const VERBOSE: u64 = OT_DAY | OT_FDY | OT_FMN | OT_4YR | OT_DAM | OT_SPA | OT_SCL;
const MAIL: u64 = OT_DAY | OT_4YR | OT_SPA | OT_TMZ | OT_SCL | OT_822;

pub fn format(parts: Parts, flags: u64) -> Result<String, ErrorCode> {
    let flags = match flags {
        ONES => VERBOSE,
        _ if flags.has(OT_822) => MAIL,
        _ => flags,
    };
    let mut fields = Vec::new();
    if !flags.has(OT_NDA) {
        if flags.has(OT_DAY) {
            fields.push(weekday(parts, flags)?);
        }
        fields.push(date(Parts { time: 0, ..parts }, flags)?);
    }
    if !flags.has(OT_NTM) {
        fields.push(time(parts.seconds()?, flags) + &zone(parts, flags)?);
    }
    Ok(fields.join(" "))
}

/// The width of a number that lines up in columns.
fn columns(flags: u64) -> usize {
    if flags.has(OT_SCL) { 1 } else { 2 }
}

fn weekday(parts: Parts, flags: u64) -> Result<String, ErrorCode> {
    let name = WEEKDAYS.get(parts.weekday as usize).ok_or(DATEX4)?;
    let comma = if flags.has(OT_FDY | OT_822) { "," } else { "" };
    Ok(format!("{}{comma}", if flags.has(OT_FDY) { name } else { &name[..3] }))
}

fn date(parts: Parts, flags: u64) -> Result<String, ErrorCode> {
    let (date, width) = (parts.date()?, columns(flags));
    let (month, day) = (date.month(), date.day());
    let name = MONTHS[parts.month as usize];
    let name = if flags.has(OT_FMN) { name } else { &name[..3] };
    let gap = match (flags.has(OT_SPA), flags.has(OT_SLA)) {
        (true, _) => ' ',
        (_, true) => '/',
        _ => '-',
    };
    let comma = if flags.has(OT_FMN | OT_SPA) { "," } else { "" };
    let day_and_month = match (flags.has(OT_NMN), flags.has(OT_DAM)) {
        (true, true) => format!("{month:width$}{gap}{day:0width$}"),
        (true, false) => format!("{day:width$}{gap}{month:0width$}"),
        (false, true) => format!("{name}{gap}{day:width$}{comma}"),
        (false, false) => format!("{day:width$}{gap}{name}"),
    };
    let year = match date.year() {
        year @ 1900..2000 if !flags.has(OT_4YR) => year - 1900,
        year => year,
    };
    Ok(format!("{day_and_month}{gap}{year:02}"))
}

fn time(seconds: u64, flags: u64) -> String {
    const NOON: u64 = 12 * HOUR;
    let (hour, width) = (seconds / HOUR, columns(flags));
    let mut text = match flags.has(OT_12H) {
        true => format!("{:width$}", (hour + 11) % 12 + 1),
        false => format!("{hour:02}"),
    };
    text += &format!("{}{:02}", if flags.has(OT_NCO) { "" } else { ":" }, seconds / 60 % 60);
    if !flags.has(OT_NSC) {
        text += &format!(":{:02}", seconds % 60);
    }
    text + match seconds {
        _ if !flags.has(OT_12H) => "",
        0 => "M",
        1..NOON => "AM",
        NOON => "N",
        _ => "PM",
    }
}

/// A zone that has no name is left out.
fn zone(parts: Parts, flags: u64) -> Result<String, ErrorCode> {
    if !flags.has(OT_TMZ) {
        return Ok(String::new());
    }
    let (west, daylight) = (zone_in(parts.time)?, parts.time.has(IC_ADS));
    if flags.has(OT_822) {
        return Ok(format!(" {:+03}00", i32::from(daylight) - west));
    }
    Ok(match ZONES.iter().find(|zone| zone.1 == west) {
        Some((letter, _)) if daylight => format!("-{letter}DT"),
        Some((_, 0)) => "-GMT".to_owned(),
        Some((letter, _)) => format!("-{letter}ST"),
        None => String::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::super::calendar::zone_field;
    use super::*;

    #[test]
    fn the_flags_choose_each_part() {
        let time = zone_field(8) | (4 * HOUR + 3 * 60 + 9);
        let parts = Parts { year: 1981, month: 1, day: 0, weekday: 6, time };
        for (flags, text) in [
            (0, " 1-Feb-81 04:03:09"),
            (ONES, "Sunday, February 1, 1981 04:03:09"),
            (OT_DAY | OT_SPA | OT_NSC | OT_12H | OT_TMZ | OT_SCL, "Sun 1 Feb 81 4:03AM-PST"),
            (OT_NMN | OT_DAM | OT_SLA | OT_NTM, " 2/01/81"),
            (OT_NDA | OT_NCO, "0403:09"),
            (OT_822, "Sun, 1 Feb 1981 04:03:09 -0800"),
        ] {
            assert_eq!(format(parts, flags).unwrap(), text);
        }
        assert_eq!(format(Parts { year: 2001, ..parts }, OT_NTM).unwrap(), " 1-Feb-2001");
        assert_eq!(format(Parts { weekday: 7, ..parts }, OT_DAY), Err(DATEX4));
    }
}
