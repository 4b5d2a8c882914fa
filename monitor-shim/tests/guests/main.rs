//! Runs guests of our own, in `programs/`, which check the monitor calls from the inside.

mod calls;
mod damage;
mod ports;
mod safety;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dec20_monitor::terminal::ScriptedConsole;
use dec20_monitor::{Ending, Engine, Machine, Options, Program, Report};
use tempfile::TempDir;

const ENGINES: [Engine; 2] = [Engine::Interpreter, Engine::Jit];

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/guests/programs")
}

/// A program in `programs/`.
fn program(name: &str) -> dec20_assembler::Program {
    let assembled = dec20_assembler::assemble_file(&programs().join(format!("{name}.mac")));
    assembled.unwrap_or_else(|errors| panic!("{errors}"))
}

/// A program that does `steps`, with the macros of `check.mac`, and halts.
fn script(steps: &str) -> dec20_assembler::Program {
    let text = format!(".INCLUDE \"check.mac\"\nSTART: BEGIN\n{steps}\nHALTF%\nEND START\n");
    let assembled = dec20_assembler::assemble(&text, &programs().join("script.mac"));
    assembled.unwrap_or_else(|errors| panic!("{errors}"))
}

/// A connected folder, `home`, with room beside it for what guests must not reach.
struct Site {
    around: TempDir,
    options: Options,
}

impl Site {
    fn new() -> Self {
        let (around, mut options) = (TempDir::new().unwrap(), Options::default());
        options.folder = around.path().join("home");
        options.clock = Some("1981-02-01T16:33".parse().unwrap());
        options.time_limit = Some(Duration::from_secs(120));
        options.sections = 64;
        fs::create_dir(&options.folder).unwrap();
        Self { around, options }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.options.folder.join(name)
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn built_in(mut self, name: &str, source: &str) -> Self {
        self.options.built_in.push((name.to_owned(), program(source).save_file().into()));
        self
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder, hidden ones too, in order.
    fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names.into_iter().map(|name| name.to_string_lossy().into_owned()).collect()
    }

    fn run(&self, guest: &dec20_assembler::Program, input: &str) -> (Report, String) {
        let console = ScriptedConsole::new(input);
        let program = Program::new("guest", guest.save_file()).arguments(["an argument"]);
        let machine = Machine::new(self.options.clone()).unwrap();
        let report = machine.run(program, Box::new(console.clone())).unwrap();
        (report, String::from_utf8_lossy(&console.take_output()).into_owned())
    }

    /// Runs a guest whose checks must all hold.
    #[track_caller]
    fn pass(&self, guest: &dec20_assembler::Program, input: &str) -> (Report, String) {
        let (report, output) = self.run(guest, input);
        let mut labels: Vec<_> = guest.labels.iter().map(|(name, at)| (*at, name)).collect();
        labels.sort();
        let labels: Vec<_> = labels.iter().map(|(at, name)| format!("{name}={at:o}")).collect();
        assert_eq!(report.ending, Ending::Exited(0), "{output}\n{}", labels.join(" "));
        (report, output)
    }
}
