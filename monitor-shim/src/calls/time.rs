//! Clocks, sleeping and timers.

use std::time::Duration;

use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::clock::{from_internal, internal};
use crate::failure::{Outcome, Wait, require};
use crate::fields::{Fields, ONES};
use crate::fork::ForkId;
use crate::interrupts::CHANNELS;
use crate::monitor::Timer;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (GTAD, NEXT, |call| call.answer(1, &[internal(call.monitor.clock.now())])),
    (TIME, NEXT, |call| call.answer(1, &[milliseconds(call.monitor.clock.uptime()), 1000])),
    (RUNTM, NEXT, run_time),
    (HPTIM, SKIP, precise_time),
    (DISMS, NEXT, |call| sleep(call, call.ac(1).signed().max(0) as u64)),
    (THIBR, SKIP, hibernate),
    (WAIT, NEXT, |_| Err(Wait::Sleep(None).into())),
    (TIMER, SKIP, timer),
];

const MOST_TIMERS: usize = 256;

impl Call<'_> {
    /// The time that a fork has run, or with `None` the job.
    pub fn run_time(&self, fork: Option<ForkId>) -> Duration {
        let before = fork.map_or(self.job().run_time, |fork| self.monitor.forks[fork].run_time);
        let this_turn = self.monitor.clock.busy_time() - self.monitor.turn_began;
        if fork.is_none_or(|fork| fork == self.fork) { before + this_turn } else { before }
    }
}

fn milliseconds(time: Duration) -> u64 {
    time.as_millis() as u64 & ONES
}

fn run_time(call: &mut Call) -> Outcome {
    let fork = (call.ac(1).right() != FHJOB).then(|| call.any_fork(call.ac(1))).transpose()?;
    let connected = call.monitor.clock.uptime() - call.job().started;
    call.answer(1, &[milliseconds(call.run_time(fork)), 1000, milliseconds(connected)])
}

fn precise_time(call: &mut Call) -> Outcome {
    let time = match call.ac(1) {
        HPELP => call.monitor.clock.uptime(),
        HPRNT => call.run_time(Some(call.fork)),
        _ => return Err(HPTX1.into()),
    };
    call.answer(1, &[(time.as_micros() / 10) as u64 & ONES])
}

fn sleep(call: &mut Call, milliseconds: u64) -> Outcome {
    let deadline = call.deadline(milliseconds);
    if call.monitor.clock.uptime() >= deadline {
        Ok(())
    } else {
        Err(Wait::Sleep(Some(deadline)).into())
    }
}

fn hibernate(call: &mut Call) -> Outcome {
    match call.ac(1).right() {
        0 => Err(Wait::Sleep(None).into()),
        seconds => sleep(call, seconds * 1000),
    }
}

fn timer(call: &mut Call) -> Outcome {
    let (fork, channel) = (call.own_fork(call.ac(1).left()).map_err(|_| TIMX2)?, call.ac(3));
    let (clock, function, time) = (&call.monitor.clock, call.ac(1).right(), call.ac(2));
    let until_date = Duration::try_from(from_internal(time).duration_since(clock.now()));
    let (now, timers) = (clock.uptime(), &mut call.monitor.timers);
    let at_date = now + until_date.clone().unwrap_or_default();
    let due = match function {
        TIMEL => now + Duration::from_millis(time),
        TIMDT => until_date.map(|_| at_date).map_err(|_| TIMX6)?,
        TIMDD | TIMBF | TIMAL => {
            let doomed = |due: Duration| match function {
                TIMDD => due.abs_diff(at_date) < Duration::from_millis(200),
                TIMBF => due < at_date,
                _ => true,
            };
            timers.retain(|timer| timer.fork != fork || !doomed(timer.due));
            return Ok(());
        }
        _ => return Err(TIMX1.into()),
    };
    require(channel < CHANNELS, TIMX5)?;
    require(timers.len() < MOST_TIMERS, TIMX7)?;
    timers.push(Timer { due, fork, channel });
    Ok(())
}
