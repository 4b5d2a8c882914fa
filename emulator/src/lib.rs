//! A KL10 model B in user mode, with extended addressing: an interpreter, and a JIT that equals it.
//!
//! A [`Processor`] owns a [`Memory`] and runs until it needs its host, which [`Stop`] explains. It
//! knows nothing of any operating system. The [`opcode`] table also serves assemblers, and an
//! [`Instruction`] prints as assembly language.
//!
//! ```
//! use dec20_emulator::{Address, Engine, Memory, Processor, Stop, Word};
//!
//! let mut memory = Memory::new(1)?;
//! memory.create_section(0);
//! let program = [
//!     0o201_040_000_144, // MOVEI 1,144
//!     0o270_100_000_001, // ADD 2,1
//!     0o367_040_000_141, // SOJG 1,141
//!     0o104_000_000_170, // JSYS 170
//! ];
//! for (address, bits) in (0o140..).zip(program) {
//!     memory.write(Address::new(address), Word::new(bits))?;
//! }
//!
//! let mut processor = Processor::new(memory, Engine::default());
//! processor.set_pc(Address::new(0o140));
//! assert!(matches!(processor.run(1000), Stop::MonitorCall { .. }));
//! assert_eq!(processor.ac(2).signed(), 5050);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The JIT is the default feature `jit`, on x86-64 Linux. It installs a handler for `SIGSEGV`,
//! which passes on the signals that are not its own, and it may use 600 KB of the calling thread's
//! stack.

#![warn(missing_docs)]

#[cfg(test)]
extern crate self as dec20_emulator;

mod address;
mod flags;
mod instruction;
mod interpreter;
#[cfg(jit)]
mod jit;
mod memory;
pub mod opcode;
mod processor;
mod stop;
#[cfg(test)]
mod testing;
mod word;

pub use address::{Address, Location, PAGE_WORDS, SECTION_PAGES};
pub use flags::Flags;
pub use instruction::Instruction;
pub use memory::{Access, DEFAULT_SECTIONS, MAX_SECTIONS, Memory};
pub use processor::{Engine, Processor};
pub use stop::{Fault, Stop};
pub use word::Word;
