//! The monitor's date and time, a word of days and fractions of a day since 17 November 1858, to
//! and from a local date and time of day: ODCNV and IDCNV.

use jiff::civil::{Date, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use crate::failure::ErrorCode;
use crate::fields::{Fields, ONES, halves, placed, when};
use crate::symbols::error::{DATEX1, DATEX2, DATEX3, DATEX5, DATEX7, TIMEX1, ZONEX1};
use crate::symbols::field::{IC_ADS, IC_DSA, IC_JUD, IC_TIM, IC_TMZ, IC_UTZ};

pub const HOUR: u64 = 3600;
pub const DAY: u64 = 24 * HOUR;
/// From the monitor's first day to the host's.
const EPOCH_SECONDS: i64 = 40_587 * DAY as i64;
const FRACTION_BITS: u32 = 18;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// The zones that have names: the first letter of each, and its hours west of Greenwich.
pub const ZONES: [(char, i32); 9] =
    [('G', 0), ('A', 4), ('E', 5), ('C', 6), ('M', 7), ('P', 8), ('Y', 9), ('H', 10), ('B', 11)];

/// A local date and time, as the calls pass it in accumulators 2 to 4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    pub year: u64,
    /// From 0, as are the day and the weekday. With `IC%JUD`, the day of the year from 1.
    pub month: u64,
    pub day: u64,
    pub weekday: u64,
    /// The `IC%` flags, the zone, and the seconds since midnight.
    pub time: u64,
}

impl Parts {
    pub fn from_words([first, second, time]: [u64; 3]) -> Self {
        let (year, month, day, weekday) =
            (first.left(), first.right(), second.left(), second.right());
        Self { year, month, day, weekday, time }
    }

    pub fn words(self) -> [u64; 3] {
        [halves(self.year, self.month), halves(self.day, self.weekday), self.time]
    }

    /// The date, if there is such a day. A year below 100 is of the twentieth century.
    pub fn date(self) -> Result<Date, ErrorCode> {
        let year = if self.year < 100 { self.year + 1900 } else { self.year };
        let year = i16::try_from(year).ok().filter(|year| (1858..2600).contains(year));
        let new_year = Date::new(year.ok_or(DATEX1)?, 1, 1).map_err(|_| DATEX1)?.with();
        if self.time.has(IC_JUD) {
            return new_year.day_of_year(self.month.min(999) as i16).build().map_err(|_| DATEX7);
        }
        let month = if self.month < 12 { self.month as i8 + 1 } else { return Err(DATEX2) };
        new_year.month(month).day(self.day.min(99) as i8 + 1).build().map_err(|_| DATEX3)
    }

    pub fn seconds(self) -> Result<u64, ErrorCode> {
        Some(self.time.field(IC_TIM)).filter(|&seconds| seconds < DAY).ok_or(TIMEX1)
    }
}

/// The zone in `word`, in hours west of Greenwich.
pub fn zone_in(word: u64) -> Result<i32, ErrorCode> {
    let zone = i32::from((word.field(IC_TMZ) as i8) << 2 >> 2);
    Some(zone).filter(|zone| zone.abs() <= 12).ok_or(ZONEX1)
}

pub fn zone_field(zone: i32) -> u64 {
    placed(zone as u64, IC_TMZ)
}

/// The seconds east of Greenwich that `flags` ask for at about `moment`, and the flags that say
/// just that. The local zone keeps any odd minutes, which its number cannot tell.
fn offset(local: &TimeZone, moment: Timestamp, flags: u64) -> Result<(i32, u64), ErrorCode> {
    let hour = HOUR as i32;
    let rule = local.to_offset_info(moment);
    let local_standard = rule.offset().seconds() - i32::from(rule.dst().is_dst()) * hour;
    let local_zone = (-local_standard / hour).clamp(-12, 12);
    let zone = if flags.has(IC_UTZ) { zone_in(flags)? } else { local_zone };
    let standard = if zone == local_zone { local_standard } else { -zone * hour };
    let daylight = if flags.has(IC_DSA) { flags.has(IC_ADS) } else { rule.dst().is_dst() };
    let told = IC_DSA | IC_UTZ | when(daylight, IC_ADS) | zone_field(zone);
    Ok((standard + i32::from(daylight) * hour, told))
}

/// ODCNV.
pub fn to_parts(internal: u64, flags: u64, local: &TimeZone) -> Result<Parts, ErrorCode> {
    let seconds = (internal * DAY + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
    let moment = Timestamp::from_second(seconds as i64 - EPOCH_SECONDS).map_err(|_| DATEX5)?;
    let (east, told) = offset(local, moment, flags)?;
    let civil = Offset::from_seconds(east).map_err(|_| ZONEX1)?.to_datetime(moment);
    let (month, day) = match flags.has(IC_JUD) {
        true => (civil.day_of_year() as u64, 0),
        false => (civil.month() as u64 - 1, civil.day() as u64 - 1),
    };
    let since_midnight = civil.time().duration_since(Time::midnight()).as_secs() as u64;
    let weekday = civil.weekday().to_monday_zero_offset() as u64;
    let time = told | flags & IC_JUD | since_midnight;
    Ok(Parts { year: civil.year() as u64, month, day, weekday, time })
}

/// IDCNV: the internal date and time, and the flags and zone that were used.
pub fn to_internal(parts: Parts, local: &TimeZone) -> Result<(u64, u64), ErrorCode> {
    let since_midnight = SignedDuration::from_secs(parts.seconds()? as i64);
    let civil = parts.date()?.to_datetime(Time::midnight()).saturating_add(since_midnight);
    let (east, told) = offset(local, local.to_timestamp(civil).map_err(|_| DATEX5)?, parts.time)?;
    let as_greenwich = Offset::UTC.to_timestamp(civil).map_err(|_| DATEX5)?.as_second();
    let seconds = u64::try_from(as_greenwich - i64::from(east) + EPOCH_SECONDS);
    let internal = ((seconds.map_err(|_| DATEX5)? << FRACTION_BITS) + DAY / 2) / DAY;
    if internal > ONES { Err(DATEX5) } else { Ok((internal, told)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pacific() -> TimeZone {
        TimeZone::posix("PST8PDT,M4.5.0,M10.5.0").unwrap()
    }

    #[test]
    fn the_first_day_was_a_wednesday() {
        let noon = to_parts(1 << 17, 0, &TimeZone::UTC).unwrap();
        let time = IC_DSA | IC_UTZ | (12 * HOUR);
        assert_eq!(noon, Parts { year: 1858, month: 10, day: 16, weekday: 2, time });
    }

    #[test]
    fn daylight_time_applies_by_the_date_unless_told() {
        let july = Parts { year: 1981, month: 6, day: 3, weekday: 0, time: 17 * HOUR };
        let (internal, told) = to_internal(july, &pacific()).unwrap();
        assert_eq!((internal.right(), told), (0, IC_DSA | IC_UTZ | IC_ADS | zone_field(8)));
        assert_eq!(to_parts(internal, IC_DSA, &pacific()).unwrap().seconds(), Ok(16 * HOUR));
        let paris = IC_DSA | IC_UTZ | IC_JUD | zone_field(-1);
        let parts = to_parts(internal, paris, &pacific()).unwrap();
        assert_eq!((parts.month, parts.seconds()), (186, Ok(HOUR)));
    }

    #[test]
    fn every_second_comes_back_even_in_a_zone_with_odd_minutes() {
        let india = TimeZone::posix("IST-5:30").unwrap();
        for time in (0..DAY).step_by(7) {
            let parts = Parts { year: 2000, month: 1, day: 28, weekday: 1, time };
            let (internal, told) = to_internal(parts, &india).unwrap();
            let back = to_parts(internal, 0, &india).unwrap();
            assert_eq!(back, Parts { time: told | time, ..parts });
            assert_eq!(to_internal(back, &india), Ok((internal, told)));
        }
    }

    #[test]
    fn each_part_is_checked() {
        let good = Parts { year: 1981, month: 1, day: 0, weekday: 0, time: 0 };
        let error = |parts| to_internal(parts, &TimeZone::UTC).unwrap_err();
        assert_eq!(error(Parts { year: 1857, ..good }), DATEX1);
        assert_eq!(error(Parts { month: 12, ..good }), DATEX2);
        assert_eq!(error(Parts { day: 28, ..good }), DATEX3);
        assert_eq!(error(Parts { year: 1858, ..good }), DATEX5);
        assert_eq!(error(Parts { month: 366, time: IC_JUD, ..good }), DATEX7);
        assert_eq!(error(Parts { time: DAY, ..good }), TIMEX1);
        assert_eq!(error(Parts { time: IC_UTZ | zone_field(13), ..good }), ZONEX1);
    }
}
