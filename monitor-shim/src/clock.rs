//! The time of day and the time since the start: the host's, or counted in instructions.

use std::time::{Duration, Instant};

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use rustix::time::{ClockId, clock_gettime};

use crate::fields::ONES;

/// The days from TOPS-20's epoch, 17 November 1858, to 1970.
const DAYS_BEFORE_1970: i128 = 40_587;
const MILLISECONDS_A_DAY: i128 = 86_400_000;
/// A date and time has the day in its left half and the fraction of it in the right.
const TICKS_A_DAY: i128 = 1 << 18;
/// What a counted clock charges for an instruction.
const NANOSECONDS_AN_INSTRUCTION: u64 = 10;

pub struct Clock {
    started: Instant,
    /// For a counted clock, the time of day at the start and the time since.
    counted: Option<(Timestamp, Duration)>,
}

impl Clock {
    pub fn new(fixed: Option<DateTime>) -> Self {
        let start = fixed.and_then(|start| TimeZone::UTC.to_timestamp(start).ok());
        Self { started: Instant::now(), counted: start.map(|start| (start, Duration::ZERO)) }
    }

    /// The zone that guests live in. A counted clock owes the host nothing, so it is in UTC.
    pub fn zone(&self) -> TimeZone {
        if self.counted.is_some() { TimeZone::UTC } else { TimeZone::system() }
    }

    pub fn now(&self) -> Timestamp {
        match self.counted {
            Some((start, since)) => start.checked_add(since).unwrap_or(start),
            None => Timestamp::now(),
        }
    }

    pub fn uptime(&self) -> Duration {
        self.counted.map_or_else(|| self.started.elapsed(), |(_, since)| since)
    }

    /// The processor time that all forks together have used.
    pub fn busy_time(&self) -> Duration {
        match self.counted {
            Some((_, since)) => since,
            None => clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default(),
        }
    }

    /// The host's time since the start, whichever clock guests have.
    pub fn host_uptime(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn note_instructions(&mut self, count: u64) {
        self.note_sleep(Duration::from_nanos(count * NANOSECONDS_AN_INSTRUCTION));
    }

    pub fn note_sleep(&mut self, time: Duration) {
        if let Some((_, since)) = &mut self.counted {
            *since += time;
        }
    }
}

/// A time in TOPS-20's internal form, rounded up so that its second survives.
pub fn internal(time: Timestamp) -> u64 {
    let since_epoch = i128::from(time.as_millisecond()) + DAYS_BEFORE_1970 * MILLISECONDS_A_DAY;
    let ticks = (since_epoch * TICKS_A_DAY + MILLISECONDS_A_DAY - 1) / MILLISECONDS_A_DAY;
    ticks.clamp(0, ONES.into()) as u64
}

pub fn from_internal(word: u64) -> Timestamp {
    let since_epoch = i128::from(word & ONES) * MILLISECONDS_A_DAY / TICKS_A_DAY;
    let since_1970 = since_epoch - DAYS_BEFORE_1970 * MILLISECONDS_A_DAY;
    Timestamp::from_millisecond(since_1970 as i64).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noon_is_half_a_day() {
        let noon: Timestamp = "1858-11-18T12:00Z".parse().unwrap();
        assert_eq!(internal(noon), 0o1_400_000);
        assert_eq!(from_internal(0o1_400_000), noon);
    }
}
