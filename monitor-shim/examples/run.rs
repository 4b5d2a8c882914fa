//! Runs a TOPS-20 save file on the files of the current folder, and counts what it did:
//!
//!     cargo run --release -p dec20-monitor --example run -- PROGRAM.EXE [ARGUMENT...]

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use dec20_monitor::terminal::HostConsole;
use dec20_monitor::{Machine, Options, Program};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let path = arguments.next().ok_or("name a save file")?;
    let program = Program::new(&path, fs::read(&path)?).arguments(arguments);

    let machine = Machine::new(Options::default())?;
    let console = HostConsole::open(machine.waker());
    let report = machine.run(program, console)?;

    let calls: u64 = report.calls.values().sum();
    eprintln!("{} instructions, {calls} monitor calls", report.instructions);
    Ok(report.ending.status().into())
}
