//! Makes a monitor call, and returns from it as TOPS-20 does.

use dec20_emulator::Word;

use crate::call::Call;
use crate::calls::{self, Returns};
use crate::failure::{ErrorCode, Failure, Outcome};
use crate::fields::{Fields, ONES, RIGHT, SIGN, halves};
use crate::fork::{ForkId, Waiting};
use crate::machine::Ending;
use crate::monitor::Monitor;
use crate::symbols::error::{ILINS2, ILLX01, ILLX02, IOX4, IOX5, IOX11, IOX34};
use crate::symbols::field::{ICDAE, ICEOF, ICILI, ICQTA};
use crate::symbols::{ERCAL, ERCALR, ERCALS, ERJMP, ERJMPR, ERJMPS, JSYS, OPCODE_AND_AC};

const STACK_POINTER: usize = 0o17;

impl Monitor {
    /// Makes the call that the PC has just passed, or tries again one that was `waiting`.
    pub fn perform(&mut self, fork: ForkId, number: u32, waiting: Option<Waiting>) {
        if let Some(count) = self.call_counts.get_mut(number as usize) {
            *count += u64::from(waiting.is_none());
        }
        let (returns, handler) = calls::lookup(number).unwrap_or((Returns::Next, undefined));
        let traced = self.options.trace_calls.then(|| self.describe_call(fork, number));
        let mut call = Call::new(self, fork, waiting.and_then(|waiting| waiting.partial));
        let outcome = handler(&mut call);
        let (job, skips, partial) = (call.job, call.skips, call.partial);
        if let Some(description) = traced {
            self.trace(fork, number, &description, outcome);
        }
        let Some(state) = self.forks.get_mut(fork) else { return };
        match outcome {
            Ok(()) => state.skip(skips + i32::from(returns != Returns::Next)),
            Err(Failure::Wait(wait)) => state.waiting = Some(Waiting { number, wait, partial }),
            Err(Failure::Exit(status)) => self.log_out(job, Ending::Exited(status)),
            Err(Failure::Error(code)) => {
                (state.last_error, state.trap.instruction) = (Some(code), JSYS | u64::from(number));
                self.fail(fork, code, returns, skips);
            }
            Err(Failure::Fault { address, write }) => {
                state.last_error = Some(if write { ILLX02 } else { ILLX01 });
                if !self.take_error_jump(fork) {
                    self.forks[fork].skip(-1);
                    self.memory_trap(fork, address, write);
                }
            }
        }
    }

    fn fail(&mut self, fork: ForkId, code: ErrorCode, returns: Returns, skips: i32) {
        let next = self.peek(fork, self.forks[fork].pc()).unwrap_or(0) & OPCODE_AND_AC;
        if let Returns::Skip { error_ac: Some(ac) } = returns
            && !matches!(next, ERJMPS | ERCALS | ERJMPR | ERCALR)
        {
            self.forks[fork].processor.set_ac(ac, Word::new(code.word()));
        }
        if self.take_error_jump(fork) {
            return;
        }
        match (returns, code) {
            (Returns::Skip { .. }, _) => self.forks[fork].skip(skips),
            (_, IOX4) => self.raise(fork, ICEOF),
            (_, IOX5) => self.raise(fork, ICDAE),
            (_, IOX11 | IOX34) => self.raise(fork, ICQTA),
            _ => self.raise(fork, ICILI),
        }
    }

    /// Takes the ERJMP or ERCAL at the PC, if there is one and it can be taken.
    pub fn take_error_jump(&mut self, fork: ForkId) -> bool {
        let word = self.peek(fork, self.forks[fork].pc()).unwrap_or(0);
        let kind = word & OPCODE_AND_AC;
        matches!(kind, ERJMP | ERJMPR | ERJMPS | ERCAL | ERCALR | ERCALS)
            && self.error_jump(fork, word, kind).is_ok()
    }

    fn error_jump(&mut self, id: ForkId, word: u64, kind: u64) -> Outcome {
        let pc = self.forks[id].processor.pc();
        let target = self.refer(id, |cpu| cpu.effective_address(Word::new(word), pc.section()))?;
        if matches!(kind, ERCAL | ERCALR | ERCALS) {
            let flags = if pc.section() == 0 { self.forks[id].flags() } else { 0 };
            self.push(id, flags | u64::from(pc.add_local(1).bits()))?;
        }
        let fork = &mut self.forks[id];
        if let (ERJMPR | ERCALR, Some(code)) = (kind, fork.last_error) {
            fork.processor.set_ac(1, Word::new(code.word()));
        }
        fork.processor.set_pc(target.address);
        Ok(())
    }

    fn push(&mut self, fork: ForkId, word: u64) -> Outcome {
        let section = self.forks[fork].pc() & !RIGHT;
        let old = self.forks[fork].processor.ac(STACK_POINTER).bits();
        let (pointer, address) = if section != 0 && !old.has(SIGN) && old.left() != 0 {
            (old + 1, old + 1)
        } else {
            (halves(old.left() + 1, old + 1), section | (old + 1).right())
        };
        self.write(fork, address, word)?;
        self.forks[fork].processor.set_ac(STACK_POINTER, Word::new(pointer & ONES));
        Ok(())
    }
}

fn undefined(_: &mut Call) -> Outcome {
    Err(ILINS2.into())
}
