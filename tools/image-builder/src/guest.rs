//! Runs the guest that saves an image.

use std::collections::VecDeque;
use std::path::Path;
use std::{fs, io};

use dec20_monitor::terminal::{Console, ScriptedConsole, Supply};
use dec20_monitor::{Ending, Machine, Options, Program};

use crate::sources::Sources;
use crate::{Error, at};

const CLOCK: jiff::civil::DateTime = jiff::civil::datetime(1981, 2, 1, 16, 33, 0, 0);
/// Far more than any build takes, so that one caught in a loop still ends.
const MOST_INSTRUCTIONS: u64 = 50_000_000_000;

/// A console with no input, which prints on standard error.
struct Shown;

impl Console for Shown {
    fn receive(&mut self, asked: bool, _: &mut VecDeque<u8>) -> Supply {
        if asked { Supply::Ended } else { Supply::Open }
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::Write::write_all(&mut io::stderr(), bytes)
    }
}

/// Runs `program` in a copy of `sources`, and gives the save file `IMAGE.exe` that it leaves there.
pub fn make(
    image: &str,
    program: Program,
    sources: &Sources,
    verbose: bool,
) -> Result<Vec<u8>, Error> {
    let folder = at(Path::new("a temporary folder"), tempfile::tempdir())?;
    sources.write(folder.path())?;
    let kept = ScriptedConsole::new("");
    let console: Box<dyn Console> = if verbose { Box::new(Shown) } else { Box::new(kept.clone()) };
    let file = format!("{image}.exe");
    let read = |()| fs::read(folder.path().join(&file)).map_err(|_| format!("it saved no {file}"));
    run(program, folder.path(), console).and_then(read).map_err(|cause| Error::Guest {
        image: image.to_owned(),
        cause,
        output: String::from_utf8_lossy(&kept.take_output())
            .lines()
            .flat_map(|line| [line, "\n"])
            .collect(),
    })
}

fn run(program: Program, folder: &Path, console: Box<dyn Console>) -> Result<(), String> {
    let mut options = Options::default();
    options.folder = folder.to_owned();
    options.clock = Some(CLOCK);
    options.instruction_limit = Some(MOST_INSTRUCTIONS);
    let report = Machine::new(options).and_then(|machine| machine.run(program, console));
    match report.map_err(|error| error.to_string())?.ending {
        Ending::Exited(0) => Ok(()),
        Ending::InstructionLimit => Err(format!("no end within {MOST_INSTRUCTIONS} instructions")),
        ending => Err(format!("it ended with the status {}", ending.status())),
    }
}
