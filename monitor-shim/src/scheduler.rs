//! Runs the forks in turn, and sleeps when none can run.

use std::time::Duration;

use dec20_emulator::Stop;

use crate::failure::Wait;
use crate::fields::{from_sixbit, when};
use crate::fork::{ForkId, Halt};
use crate::job::JobId;
use crate::machine::{Ending, Sample, Sampler};
use crate::monitor::Monitor;
use crate::symbols::field::{TICCC, TICCT};
use crate::traps::Faults;

/// The instructions in a fork's turn, and in one when a profiler is watching.
const TURN: u64 = 2_000_000;
const SAMPLED_TURN: u64 = 20_011;
/// How many instructions a monitor call counts for, towards a turn and on a counted clock.
const CALL_COST: u64 = 200;

impl Monitor {
    pub fn run_until_end_of(&mut self, first: JobId, mut sampler: Option<Sampler>) -> Ending {
        let mut idle_rounds = 0;
        loop {
            let busy = self.round(&mut sampler);
            if let Some(ending) = self.limit_passed() {
                self.log_out(first, ending);
            }
            if let Some(ending) = self.jobs[first].ending.clone() {
                self.disk.expunge_temporary(None);
                return ending;
            }
            // A fork that goes on waiting may yet have freed one whose turn was earlier.
            idle_rounds = if busy { 0 } else { idle_rounds + 1 };
            if idle_rounds == 2 {
                self.sleep();
                idle_rounds = 0;
            }
        }
    }

    /// Gives each fork a turn, and says whether anything happened.
    fn round(&mut self, sampler: &mut Option<Sampler>) -> bool {
        let mut busy = self.fire_timers();
        for fork in self.forks.select(|_| true) {
            if self.is_running(fork) && !self.is_backed_up(self.forks[fork].job) {
                busy |= self.turn(fork, sampler);
            }
        }
        for job in self.jobs.select(|_| true) {
            if self.jobs.get(job).is_some_and(|job| job.ending.is_none()) {
                busy |= self.take_typed_interrupts(job);
                self.end_if_halted(job);
            }
        }
        busy
    }

    fn turn(&mut self, id: ForkId, sampler: &mut Option<Sampler>) -> bool {
        let job = self.forks[id].job;
        let (began, instructions) = (self.clock.host_uptime(), self.instructions);
        self.turn_began = self.clock.busy_time();
        self.update_terminal_codes(job);
        let busy = self.run(id, if sampler.is_some() { SAMPLED_TURN } else { TURN });
        let used = self.clock.busy_time() - self.turn_began;
        let Some(fork) = self.forks.get_mut(id).filter(|_| busy) else { return busy };
        fork.run_time += used;
        self.jobs[job].run_time += used;
        if let Some(sampler) = sampler {
            let (pc, instructions) = (fork.pc() as u32, self.instructions - instructions);
            let time = self.clock.host_uptime() - began;
            sampler(&mut Sample { fork: id.number(), pc, instructions, time, monitor: self });
        }
        true
    }

    /// Runs a fork until it waits, stops or has had its turn. False if it only went on waiting.
    fn run(&mut self, id: ForkId, mut budget: u64) -> bool {
        let (mut busy, mut faults) = (false, Faults::default());
        while budget > 0 && self.is_running(id) {
            self.take_interrupts(id);
            if let Some(waiting) = self.forks[id].waiting.take() {
                self.perform(id, waiting.number, Some(waiting));
            } else if self.forks[id].halt.is_none() {
                let stop = self.execute(id, &mut budget, faults.is_stuck());
                busy = true;
                self.answer_stop(id, stop, &mut faults);
            }
            match self.forks.get(id).map(|fork| fork.waiting.is_some()) {
                Some(true) => return busy,
                _ => busy = true,
            }
        }
        busy
    }

    fn execute(&mut self, id: ForkId, budget: &mut u64, single: bool) -> Stop {
        let allowed = self.options.instruction_limit.unwrap_or(u64::MAX) - self.instructions;
        *budget = allowed.min(*budget);
        let processor = &mut self.forks[id].processor;
        let before = processor.instructions();
        let stop = processor.run(if single { 1.min(*budget) } else { *budget });
        let done = processor.instructions() - before;
        let cost = done + when(matches!(stop, Stop::MonitorCall { .. }), CALL_COST);
        self.instructions += done;
        self.clock.note_instructions(cost);
        // A loop of traps completes no instruction, and must still come to the end of its turn.
        *budget = budget.saturating_sub(if cost == 0 { CALL_COST } else { cost });
        stop
    }

    fn fire_timers(&mut self) -> bool {
        let now = self.clock.uptime();
        let due: Vec<_> = self.timers.extract_if(.., |timer| timer.due <= now).collect();
        due.iter().for_each(|timer| self.raise(timer.fork, timer.channel));
        !due.is_empty()
    }

    fn take_typed_interrupts(&mut self, job: JobId) -> bool {
        self.update_terminal_codes(job);
        let Some(code) = self.jobs[job].terminal.poll().map(u64::from) else { return false };
        match self.taker_of(job, code) {
            Some((fork, channel)) => self.raise(fork, channel),
            None if code == TICCT => self.type_status(job),
            None if code == TICCC => {
                self.announce(job, "^C");
                self.log_out(job, Ending::Interrupted);
            }
            None => {}
        }
        true
    }

    /// Writes a line of the monitor's own on a job's terminal.
    pub fn announce(&mut self, job: JobId, text: &str) {
        let terminal = &mut self.jobs[job].terminal;
        terminal.fresh_line();
        // If the terminal is gone, the guest's next write finds that out.
        let _ = terminal.write(text.replace('\n', "\r\n").as_bytes());
        terminal.fresh_line();
    }

    /// What Control-T types.
    fn type_status(&mut self, id: JobId) {
        let job = &self.jobs[id];
        let lowest = self.family(job.top).into_iter().rfind(|&fork| self.is_running(fork));
        let fork = &self.forks[lowest.unwrap_or(job.top)];
        let state = match fork.waiting.as_ref().map(|waiting| waiting.wait) {
            None => "Running",
            Some(Wait::Io | Wait::IoUntil(_)) => "IO wait",
            Some(Wait::Fork) => "Fork wait",
            Some(Wait::Sleep(_)) => "SLEEP",
        };
        let (used, connected) = (job.run_time, self.clock.uptime() - job.started);
        let text = format!(
            " {} {} {state} at {}  Used {}.{} in {}",
            self.clock.now().to_zoned_datetime(self.clock.zone()).strftime("%H:%M:%S"),
            from_sixbit(job.program_name),
            fork.processor.pc(),
            hours_to_seconds(used),
            used.subsec_millis() / 100,
            hours_to_seconds(connected),
        );
        self.announce(id, &text);
    }

    fn end_if_halted(&mut self, job: JobId) {
        let top = self.jobs[job].top;
        let Some(fork) = self.forks.get(top).filter(|_| self.jobs[job].ending.is_none()) else {
            return;
        };
        match fork.halt {
            None => {}
            Some(Halt::Voluntary) => self.log_out(job, Ending::Exited(fork.exit_status)),
            Some(Halt::Forced(channel)) => {
                let message = self.trap_message(top, channel);
                self.announce(job, &message);
                self.log_out(job, Ending::Trapped(message));
            }
        }
    }

    fn limit_passed(&self) -> Option<Ending> {
        if self.options.instruction_limit.is_some_and(|limit| self.instructions >= limit) {
            return Some(Ending::InstructionLimit);
        }
        let late = self.options.time_limit.is_some_and(|limit| self.clock.host_uptime() >= limit);
        late.then_some(Ending::TimeLimit)
    }

    /// Waits for input, or for the next time that a fork has asked for.
    fn sleep(&mut self) {
        let running = self.forks.iter().filter(|&(id, _)| self.is_running(id));
        let deadlines = running.filter_map(|(_, fork)| fork.waiting.as_ref()?.wait.deadline());
        let next = deadlines.chain(self.timers.iter().map(|timer| timer.due)).min();
        let nap = next.map(|due| due.saturating_sub(self.clock.uptime()));
        let began = self.clock.host_uptime();
        let left = self.options.time_limit.map(|limit| limit.saturating_sub(began));
        let rang = self.alarm.sleep(nap.into_iter().chain(left).min());
        if let Some(nap) = nap {
            let slept = self.clock.host_uptime() - began;
            self.clock.note_sleep(if rang { slept.min(nap) } else { nap });
        }
    }
}

fn hours_to_seconds(time: Duration) -> String {
    let seconds = time.as_secs();
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
