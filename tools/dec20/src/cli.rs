//! The command line. Its doc comments are the help, the manual page and the completions.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use jiff::civil::DateTime;

const MOST_SECTIONS: i64 = 4096;

/// A virtual DECsystem-20, with ROSIE, PDTOP, RITA, TRC and Interlisp inside.
///
/// With no command it boots to the EXEC's @ prompt. HELP lists what can be typed there, and
/// LOGOUT leaves.
#[derive(Debug, Parser)]
#[command(name = "dec20", version, args_override_self = true)]
#[command(after_help = "Examples:
  dec20                   Boot to the EXEC
  dec20 rosie             Start ROSIE
  dec20 examples          List the programs to try
  dec20 help test         Explain one command")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Start ROSIE, or run its program text and end
    #[command(after_help = "Examples:
  dec20 rosie             Start at the top level
  dec20 rosie demo.text   Define the rulesets of demo.text, and execute its file rules")]
    Rosie(Files),

    /// Start PDTOP, after loading any files
    #[command(after_help = "Examples:
  dec20 pdtop             Start at the top level
  dec20 pdtop blocks.pd   Load blocks.pd first")]
    Pdtop(Files),

    /// Start Interlisp, or evaluate files and end
    #[command(after_help = "Examples:
  dec20 lisp              Start at the top level
  dec20 lisp hanoi.lisp   Evaluate each form of hanoi.lisp")]
    Lisp(Files),

    /// Start RITA, after loading any files
    #[command(after_help = "Examples:
  dec20 rita                               Start at the top level
  dec20 --allow-host-commands rita agent   Load an agent that opens ports")]
    Rita(Files),

    /// Compile a TRC specification to C files
    #[command(after_help = "Examples:
  dec20 trc sort.trc && cc -o sort *.c
  dec20 trc -d -t sort.trc")]
    Trc {
        /// TRC's own options, then the specification
        #[arg(required = true, allow_hyphen_values = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },

    /// Run a TOPS-20 save file
    #[command(after_help = "Examples:
  dec20 run hello.exe
  dec20 --define SYS=subsys run subsys/macro.exe")]
    Run {
        /// The save file, by host path or TOPS-20 name
        #[arg(value_name = "PROGRAM.EXE")]
        program: PathBuf,
        /// What the program finds through RSCAN, after its name
        #[arg(allow_hyphen_values = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },

    /// Assemble MACRO-10 to a save file
    #[command(after_help = "Example:
  dec20 asm hello.mac -o hello.exe && dec20 run hello.exe")]
    Asm {
        /// The source
        #[arg(value_name = "FILE.MAC")]
        source: PathBuf,
        /// The save file to write [default: the source's name, with .exe]
        #[arg(short, long, value_name = "FILE.EXE")]
        output: Option<PathBuf>,
    },

    /// Replay transcripts, as regression tests
    #[command(after_help = "Examples:
  dec20 --record first.case rosie               Record a session
  dec20 test first.case                         Replay it
  dec20 test --update tests                     Accept what is printed now
  dec20 test --engine both --junit out.xml .    Compare the engines, for CI")]
    Test(Test),

    /// List the example programs, or copy one out
    #[command(after_help = "Examples:
  dec20 examples
  dec20 examples asm/hello")]
    Examples {
        /// The example to copy into the connected directory
        name: Option<String>,
    },

    /// Print a shell's completion script
    #[command(after_help = "Example:
  dec20 completions bash > ~/.local/share/bash-completion/completions/dec20")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },

    /// Print the manual page, or write a page for each command
    #[command(after_help = "Examples:
  dec20 man | man -l -
  dec20 man ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages
        folder: Option<PathBuf>,
    },
}

#[derive(Debug, Args)]
pub struct Files {
    /// Files, relative to the connected directory
    #[arg(value_name = "FILE")]
    pub files: Vec<OsString>,
}

#[derive(Debug, Args)]
pub struct Test {
    /// Transcripts, and folders to search for .case files and Markdown pages
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Run only the transcripts whose path contains this
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    /// Rewrite expected text that no longer fits, keeping the wildcards that do
    #[arg(long)]
    pub update: bool,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// How many to run at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// Translate to host code
    Jit,
    /// Interpret
    Interp,
    /// For `test`: use each, and compare their counts of instructions
    Both,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Options {
    /// The host folder that is the connected directory [default: the current one]
    #[arg(long, global = true, value_parser = folder)]
    pub dir: Option<PathBuf>,
    /// Define a logical name, such as SYS, as a host folder; repeatable
    #[arg(long, global = true, value_name = "NAME=DIR", value_parser = definition)]
    pub define: Vec<(String, PathBuf)>,
    /// What executes the guest [default: jit, where the host has it]
    #[arg(long, global = true)]
    pub engine: Option<Engine>,
    /// The time of day at boot, such as 1981-02-01T16:33; it also seeds random numbers
    #[arg(long, global = true, value_name = "TIME")]
    pub clock: Option<DateTime>,
    /// The address space, in sections of 256K words [default: 1024]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_SECTIONS))]
    pub sections: Option<u32>,
    /// Let a guest, or a transcript, start host programs
    #[arg(long, global = true)]
    pub allow_host_commands: bool,
    /// Stop with status 1 after this many instructions
    #[arg(long, global = true, value_name = "N")]
    pub max_instructions: Option<u64>,
    /// Write the session to FILE, as a transcript for `dec20 test`
    #[arg(long, global = true, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// On exit, print the counts of instructions and monitor calls
    #[arg(long, global = true)]
    pub stats: bool,
    /// On exit, print where the time went: by Lisp function, or by address
    #[arg(long, global = true)]
    pub profile: bool,
    /// Print each monitor call as it is made
    #[arg(long, global = true)]
    pub trace_calls: bool,
    /// Where `dec20 test` is told the count of instructions
    #[arg(long, global = true, hide = true)]
    pub count_file: Option<PathBuf>,
}

fn folder(text: &str) -> Result<PathBuf, String> {
    let path = std::path::absolute(text).map_err(|error| error.to_string())?;
    if path.is_dir() { Ok(path) } else { Err(format!("{text} is not a folder")) }
}

fn definition(text: &str) -> Result<(String, PathBuf), String> {
    let (name, path) = text.split_once('=').ok_or("expected NAME=DIR")?;
    let name = name.strip_suffix(':').unwrap_or(name).to_ascii_uppercase();
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_$".contains(c)) {
        return Err(format!("\"{name}\" is not a logical name"));
    }
    Ok((name, folder(path)?))
}

/// The arguments in two parts: the options for every command, each with its value, and the rest.
///
/// Put first, these options count wherever they were written, even among the arguments that `run`
/// and `trc` pass on. Those after `--` are passed on.
pub fn separate(
    arguments: impl IntoIterator<Item = OsString>,
) -> (Vec<Vec<OsString>>, Vec<OsString>) {
    let command = Cli::command();
    let (mut options, mut rest) = (Vec::new(), Vec::new());
    let mut arguments = arguments.into_iter();
    while let Some(word) = arguments.next() {
        let text = word.to_string_lossy();
        let name = text.strip_prefix("--").and_then(|option| option.split('=').next());
        match command.get_arguments().find(|known| name.is_some() && known.get_long() == name) {
            Some(known) => {
                let wants_value = known.get_action().takes_values() && !text.contains('=');
                let value = if wants_value { arguments.next() } else { None };
                options.push([word].into_iter().chain(value).collect());
            }
            None if word == "--" => rest.extend([word].into_iter().chain(&mut arguments)),
            None => rest.push(word),
        }
    }
    (options, rest)
}

impl Cli {
    /// Parses the arguments that follow the program's name.
    pub fn read(arguments: impl IntoIterator<Item = OsString>) -> Result<Self, clap::Error> {
        let (options, mut rest) = separate(arguments);
        // Among arguments that may begin with a hyphen, clap would take `--` for one of them.
        if rest.first().is_some_and(|command| command == "run" || command == "trc")
            && let Some(end) = rest.iter().position(|word| word == "--")
        {
            rest[1..=end].rotate_right(1);
        }
        Self::try_parse_from(["dec20".into()].into_iter().chain(options.concat()).chain(rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str) -> Cli {
        Cli::read(line.split(' ').map(OsString::from)).unwrap()
    }

    #[test]
    fn options_count_on_both_sides_of_the_command() {
        let cli = read("--define a=. --sections 1 trc -d x --stats --define=b:=. --sections 2");
        let names: Vec<_> = cli.options.define.iter().map(|(name, _)| name).collect();
        assert_eq!(names, ["A", "B"]);
        assert_eq!((cli.options.sections, cli.options.stats), (Some(2), true));
        assert!(
            matches!(cli.command, Some(Command::Trc { arguments }) if arguments == ["-d", "x"])
        );
    }

    #[test]
    fn two_hyphens_pass_an_option_on() {
        let Some(Command::Run { arguments, .. }) = read("run p -x -- --stats").command else {
            panic!()
        };
        assert_eq!(arguments, ["-x", "--stats"]);
    }

    #[test]
    fn every_command_has_an_example() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains(&format!("dec20 {}", command.get_name())), "{command}");
        }
    }
}
