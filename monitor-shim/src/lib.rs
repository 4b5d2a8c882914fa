//! The TOPS-20 monitor calls, answered on the host.
//!
//! A [`Machine`] runs a TOPS-20 save file on the processor of `dec20-emulator`, with a host folder
//! as its connected directory and a [`Console`](terminal::Console) as its terminal. Machines share
//! nothing, so several can run in threads of one process.
//!
//! ```
//! use dec20_monitor::save_file::{EntryVector, SaveFile};
//! use dec20_monitor::terminal::ScriptedConsole;
//! use dec20_monitor::{Ending, Machine, Options, Program};
//!
//! let mut file = SaveFile::default();
//! file.entry = EntryVector { length: 1, address: 0o140 };
//! file.set_word(0o140, 0o201_040_000_101); // MOVEI 1,"A"
//! file.set_word(0o141, 0o104_000_000_074); // PBOUT%
//! file.set_word(0o142, 0o104_000_000_170); // HALTF%
//!
//! let console = ScriptedConsole::new("");
//! let program = Program::new("a", file.to_bytes());
//! let report = Machine::new(Options::default())?.run(program, Box::new(console.clone()))?;
//! assert_eq!(report.ending, Ending::Exited(0));
//! assert!(console.take_output().starts_with(b"A"));
//! # Ok::<(), dec20_monitor::StartError>(())
//! ```

mod alarm;
mod call;
mod calls;
mod clock;
mod command;
mod conversion;
mod disk;
mod dispatch;
mod failure;
mod fields;
mod fork;
mod interrupts;
mod jfn;
mod job;
mod loader;
mod logical_names;
mod machine;
mod memory;
mod monitor;
mod packages;
pub mod packing;
mod pointer;
mod port;
pub mod save_file;
mod scheduler;
mod stream;
pub mod symbols;
mod table;
pub mod terminal;
mod trace;
mod traps;

pub use dec20_emulator::Engine;
pub use machine::{Ending, Machine, Options, Program, Report, Sample, StartError};
