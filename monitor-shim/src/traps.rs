//! What the monitor does when the processor stops, and the messages for traps that kill.

use dec20_emulator::{Address, Fault, Flags, Instruction, Stop, Word};

use crate::failure::{ErrorCode, Outcome};
use crate::fields::Fields;
use crate::fork::ForkId;
use crate::interrupts::bit;
use crate::memory::{Place, Touch};
use crate::monitor::{CALL_NUMBERS, Monitor};
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::symbols::{JSYS, OPCODE_AND_AC, call_name};

/// The indexes of `Fork::trap_blocks`.
pub const ARITHMETIC: usize = 0;
pub const LUUO: usize = 1;
pub const PUSHDOWN: usize = 2;

const OPCODE: u64 = 0o777 << 27;
const DPB: u64 = 0o137;

/// The faults of one instruction. If they keep coming, it needs two copies of one page at once.
#[derive(Default)]
pub struct Faults {
    at: u64,
    count: u32,
    lent: Vec<Place>,
}

impl Faults {
    pub fn is_stuck(&self) -> bool {
        self.count > 8
    }
}

impl Monitor {
    #[inline]
    pub fn answer_stop(&mut self, id: ForkId, stop: Stop, faults: &mut Faults) {
        if faults.count > 0 && !matches!(stop, Stop::Fault(_)) {
            std::mem::take(faults).lent.into_iter().for_each(|place| self.evict_through(place));
        }
        match stop {
            Stop::MonitorCall { address, .. } => match address.address.offset() {
                number if (number as usize) < CALL_NUMBERS => self.perform(id, number, None),
                operand => self.high_jsys(id, operand.into()),
            },
            Stop::Fault(Fault::Read(address)) => self.page_fault(id, address, false, faults),
            Stop::Fault(Fault::Write(address)) => self.page_fault(id, address, true, faults),
            Stop::Fault(Fault::Indirect(address)) => {
                self.memory_trap(id, address.bits().into(), false);
                self.forks[id].last_error = Some(ILLX05);
            }
            Stop::Fault(Fault::BytePointer) => {
                let word = self.peek(id, self.forks[id].pc()).unwrap_or(0);
                self.forks[id].skip(1);
                // Before there were global pointers this stored nothing, and BASIC still does it.
                if word.field(OPCODE) != DPB || self.forks[id].pc().left() != 0 {
                    self.illegal_instruction(id, word, ILINS1);
                }
            }
            Stop::Illegal(Instruction(word)) => {
                self.forks[id].skip(1);
                self.illegal_instruction(id, word.bits(), ILINS1);
            }
            Stop::Muuo { instruction, address } => self.unimplemented(id, instruction, address),
            Stop::PushdownOverflow => self.overflow(id, PUSHDOWN, ICPOV),
            Stop::Overflow(flags) => {
                let floating = flags.contains(Flags::FLOATING_OVERFLOW)
                    && self.forks[id].interrupts.active.has(bit(ICFOV));
                self.overflow(id, ARITHMETIC, if floating { ICFOV } else { ICAOV });
            }
            Stop::BudgetSpent | Stop::Interrupted => {}
        }
    }

    fn page_fault(&mut self, fork: ForkId, address: Address, write: bool, faults: &mut Faults) {
        let place = Place { fork, page: address.page() };
        let now = self.forks[fork].processor.instructions();
        (faults.at, faults.count) = (now, if faults.at == now { faults.count + 1 } else { 1 });
        if faults.is_stuck() && !write && self.lend_stale_copy(place) {
            return faults.lent.push(place);
        }
        let address = address.bits().into();
        match self.touch(place, write) {
            Touch::Granted => {}
            Touch::Created if !self.forks[fork].interrupts.active.has(bit(ICNXP)) => {}
            Touch::Created => {
                let trap = &mut self.forks[fork].trap;
                (trap.address, trap.write) = (address, write);
                self.raise(fork, ICNXP);
            }
            Touch::Denied => {
                // As after a call, an ERJMP after the instruction catches this.
                self.forks[fork].last_error = Some(if write { ILLX02 } else { ILLX01 });
                self.forks[fork].skip(1);
                if !self.take_error_jump(fork) {
                    self.forks[fork].skip(-1);
                    self.memory_trap(fork, address, write);
                }
            }
        }
    }

    pub fn memory_trap(&mut self, id: ForkId, address: u64, write: bool) {
        let fork = &mut self.forks[id];
        (fork.trap.address, fork.trap.write) = (address, write);
        fork.last_error = Some(if write { ILLX02 } else { ILLX01 });
        self.raise(id, if write { ICIWR } else { ICIRD });
    }

    /// The PC is after the instruction.
    pub fn illegal_instruction(&mut self, id: ForkId, word: u64, error: ErrorCode) {
        let fork = &mut self.forks[id];
        (fork.trap.instruction, fork.last_error) = (word, Some(error));
        if !self.take_error_jump(id) {
            self.raise(id, ICILI);
        }
    }

    fn overflow(&mut self, id: ForkId, kind: usize, channel: u64) {
        let block = self.forks[id].trap_blocks[kind];
        if block == 0 || self.trap_through(id, block).is_err() {
            self.raise(id, channel);
        }
    }

    /// Stores the PC and the instruction before it in a block of SWTRP's, and enters its handler.
    fn trap_through(&mut self, id: ForkId, block: u64) -> Outcome {
        let (flags, pc) = (self.forks[id].flags(), self.forks[id].processor.pc());
        let word = self.peek(id, pc.add_local(-1).bits().into()).unwrap_or(0);
        let operand = self.forks[id].processor.effective_address(Word::new(word), pc.section());
        self.write(id, block + ARPFL, flags | (word & OPCODE_AND_AC).left())?;
        self.write(id, block + AROPC, pc.bits().into())?;
        self.write(id, block + AREFA, operand.map_or(0, |at| at.address.bits().into()))?;
        let handler = self.read(id, block + ARNPC)?;
        self.forks[id].jump(handler);
        Ok(())
    }

    /// What the EXEC would say of a fork that an interrupt on this channel has stopped.
    pub fn trap_message(&mut self, id: ForkId, channel: u64) -> String {
        let fork = &self.forks[id];
        let (trap, pc) = (fork.trap, fork.processor.pc());
        let before = pc.add_local(-1);
        let error = fork.last_error;
        let reason = error.and_then(ErrorCode::message).unwrap_or_default();
        let operand = Address::new(trap.address as u32);
        let mut fault = |kind| {
            let word = self
                .peek(id, pc.bits().into())
                .filter(|_| pc.page() != operand.page() || trap.write);
            let instruction =
                word.map_or(String::new(), |word| format!(": {}", disassembled(word)));
            format!("?Illegal memory {kind} of {operand} at {pc}{instruction}")
        };
        match channel {
            ICILI if error == Some(ILINS3) => format!(
                "?TOPS-10 call at {before}, which needs PA1050.EXE: give its folder with \
                 --define SYS=DIR\n?{reason}"
            ),
            ICILI => {
                format!(
                    "?Illegal instruction {} at {before}\n?{reason}",
                    disassembled(trap.instruction)
                )
            }
            ICIRD => fault("READ"),
            ICIWR => fault("WRITE"),
            ICPOV => format!("?Pushdown overflow at {pc}"),
            ICDAE => format!("?File data error at {before}\n?{reason}"),
            ICQTA => format!("?Quota exceeded or disk full at {before}\n?{reason}"),
            _ => format!(
                "?Interrupt on channel {channel}, for which the program is not ready, at {pc}"
            ),
        }
    }
}

fn disassembled(word: u64) -> String {
    match call_name(word.right() as u32).filter(|_| word.left() == JSYS.left()) {
        Some(name) => format!("{name}% (JSYS {:o})", word.right()),
        None => Instruction(Word::new(word)).to_string(),
    }
}
