//! The calls that the monitor hands to guest code: TOPS-10's to PA1050, and those of RMS to RMS.

use dec20_emulator::{Instruction, Location, Word};

use crate::call::Call;
use crate::disk::spec::Spec;
use crate::failure::{Outcome, require};
use crate::fields::{Fields, ONES, halves};
use crate::fork::{ForkId, Package};
use crate::loader::Placement;
use crate::monitor::Monitor;
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::symbols::{JSYS, OPCODE_AND_AC};

const TOPS10_CALLS: std::ops::RangeInclusive<usize> = 0o40..=0o77;
const LAST_RMS_CALL: u64 = 0o1050;
/// The GETTAB by which a program asks which monitor it has, and the answer that means TOPS-20.
const GETTAB: u64 = 0o047_000_000_041;
const AC_FIELD: u64 = 0o17 << 23;
const WHICH_MONITOR: u64 = halves(0o112, 0o11);
const TOPS20: u64 = 0o4 << 12;

impl Monitor {
    /// Answers an instruction that the processor leaves to the monitor.
    pub fn unimplemented(&mut self, id: ForkId, instruction: Instruction, operand: Location) {
        let word = instruction.0.bits() & OPCODE_AND_AC | u64::from(operand.address.offset());
        if !TOPS10_CALLS.contains(&instruction.code()) {
            return self.illegal_instruction(id, word, ILINS1);
        }
        let fork = &mut self.forks[id];
        let vector = fork.packages[XSEVC as usize].vector;
        let asks = word & !AC_FIELD == GETTAB && (vector == 0 || vector == ONES);
        if asks && fork.processor.ac(instruction.ac()).bits() == WHICH_MONITOR {
            fork.processor.set_ac(instruction.ac(), Word::new(TOPS20));
            fork.skip(1);
        } else if vector == ONES {
            self.illegal_instruction(id, word, ILINS4);
        } else if self.hand_over(id, XSEVC, "PA1050.EXE", word).is_err() {
            self.illegal_instruction(id, word, ILINS3);
        }
    }

    /// Answers a JSYS whose operand is past the monitor's own calls.
    pub fn high_jsys(&mut self, id: ForkId, operand: u64) {
        let (outcome, error) = match operand {
            ..=LAST_RMS_CALL => (self.hand_over(id, XSEVD, "RMS.EXE", JSYS | operand), ILINS5),
            _ => (self.call_subroutine(id, operand), ILINS2),
        };
        if outcome.is_err() {
            self.illegal_instruction(id, JSYS | operand, error);
        }
    }

    /// TENEX's own use of JSYS: the operand holds `where the PC goes,,subroutine`.
    fn call_subroutine(&mut self, id: ForkId, operand: u64) -> Outcome {
        let (flags, pc) = (self.forks[id].flags(), self.forks[id].pc());
        require(pc.left() == 0, ILINS2)?;
        let link = self.read(id, operand)?;
        self.write(id, link.left(), flags | pc)?;
        self.forks[id].jump(link.right());
        Ok(())
    }

    /// Enters a package with an instruction and the PC. The first call loads it from `file`.
    fn hand_over(&mut self, id: ForkId, kind: u64, file: &str, instruction: u64) -> Outcome {
        let is_first = self.forks[id].packages[kind as usize].vector.right() == 0;
        if is_first {
            self.merge_package(id, kind, file)?;
        }
        let fork = &self.forks[id];
        let Package { vector, places } = fork.packages[kind as usize];
        let pc_word = fork.flags() | fork.pc().right();
        self.write(id, places.left(), instruction)?;
        self.write(id, places.right(), pc_word)?;
        self.forks[id].jump(vector.right() + if is_first { SVINE } else { SVEAD });
        Ok(())
    }

    fn merge_package(&mut self, fork: ForkId, kind: u64, file: &str) -> Outcome {
        let mut call = Call::new(self, fork, None);
        let mut find =
            |device| call.get_jfn(format!("{device}:{file}").as_bytes(), &Spec::default(), GJ_OLD);
        let id = find("SYS").or_else(|_| find("DSK"))?;
        let (job, own_entry) = (call.job, call.caller().entry);
        let loaded = self.get(fork, id, &Placement::default());
        loaded.inspect_err(|_| drop(self.jobs[job].jfns.remove(id)))?;
        let vector = std::mem::replace(&mut self.forks[fork].entry, own_entry);
        self.set_package(fork, kind, vector.word())
    }

    /// Sets a package's entry vector, which says where the instruction and the PC go.
    pub fn set_package(&mut self, fork: ForkId, kind: u64, vector: u64) -> Outcome {
        let mut place = |offset| self.read(fork, vector.right() + offset);
        let places =
            if vector == 0 || vector == ONES { 0 } else { halves(place(SV40)?, place(SVRPC)?) };
        self.forks[fork].packages[kind as usize] = Package { vector, places };
        Ok(())
    }
}
