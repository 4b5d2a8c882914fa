//! A KL10 user-mode processor: interpreter and JIT.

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
mod word;

pub use address::{Address, Location, PAGE_WORDS, SECTION_PAGES};
pub use flags::Flags;
pub use instruction::Instruction;
pub use memory::{Access, DEFAULT_SECTIONS, MAX_SECTIONS, Memory};
pub use processor::{Engine, Processor};
pub use stop::{Fault, Stop};
pub use word::Word;
