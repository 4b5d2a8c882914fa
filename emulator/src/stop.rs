//! Why the processor stops.

use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::instruction::Instruction;

/// A reference that cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    /// The page is absent.
    #[error("illegal memory read at {0}")]
    Read(Address),
    /// The page is absent or read-only.
    #[error("illegal memory write at {0}")]
    Write(Address),
    /// The word at this address has bits 0 and 1 both set, or is part of an endless chain.
    #[error("illegal indirect word at {0}")]
    Indirect(Address),
    /// A one-word global byte pointer has the unassigned code 77.
    #[error("illegal byte pointer")]
    BytePointer,
}

/// Why [`Processor::run`](crate::Processor::run) returned.
///
/// An instruction reached by XCT is reported itself, while the PC is that of the XCT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A JSYS. It has been counted, and the PC is after it.
    MonitorCall {
        /// The JSYS.
        instruction: Instruction,
        /// Its effective address, whose offset is the number of the call.
        address: Location,
    },
    /// Opcode 0 or 40-77, an unassigned opcode, or an LUUO outside section 0 with no
    /// [block](crate::Processor::set_luuo_block). It has been counted, and the PC is after it.
    Muuo {
        /// The UUO.
        instruction: Instruction,
        /// Its effective address.
        address: Location,
    },
    /// An instruction that user mode does not allow, such as HALT. The PC is still at it.
    Illegal(Instruction),
    /// A reference failed. The PC is still at the instruction, which can be run again.
    Fault(Fault),
    /// The count of a local stack pointer ran out. The instruction is complete.
    PushdownOverflow,
    /// An instruction overflowed while [traps](crate::Processor::set_overflow_traps) were on. It is
    /// complete, and these are the flags that it raised.
    Overflow(Flags),
    /// Exactly as many instructions as were allowed have run.
    BudgetSpent,
    /// The [interrupt flag](crate::Processor::set_interrupt_flag) was set. It has been cleared.
    Interrupted,
}
