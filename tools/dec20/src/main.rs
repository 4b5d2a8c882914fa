//! The `dec20` command. `docs/command.md` describes it.

mod cli;
mod console;
mod embedded;
mod examples;
mod failure;
mod profile;
mod record;
mod session;
mod testing;

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;

use cli::{Cli, Command, Options};
use failure::{Failure, Outcome, at, print, tell};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const WRONG_USAGE: u8 = 2;

fn main() -> ExitCode {
    let cli = Cli::read(std::env::args_os().skip(1)).unwrap_or_else(|error| error.exit());
    let (message, status) = match perform(cli) {
        Ok(status) => return status.into(),
        Err(Failure::ClosedPipe) => return SUCCESS.into(),
        Err(Failure::Error(message)) => (message, FAILURE),
        Err(Failure::Usage(message)) => (message, WRONG_USAGE),
    };
    tell(format!("dec20: {message}\n"));
    status.into()
}

/// Does what the command line says, and gives the exit status.
fn perform(Cli { command, options }: Cli) -> Outcome<u8> {
    let image = |name, arguments: &[OsString]| session::run_image(name, arguments, &options);
    let done = |outcome: Outcome| outcome.map(|()| SUCCESS);
    let Some(command) = command else { return image("exec", &[]) };
    match command {
        Command::Rosie(given) => image("rosie", &given.files),
        Command::Pdtop(given) => image("pdtop", &given.files),
        Command::Lisp(given) => image("lisp", &given.files),
        Command::Rita(given) => image("rita", &given.files),
        Command::Trc { arguments } => image("trc", &arguments),
        Command::Run { program, arguments } => session::run_file(&program, &arguments, &options),
        Command::Asm { source, output } => assemble(&source, output.as_deref(), &options),
        Command::Test(test) => testing::run(test, &options),
        Command::Examples { name: None } => done(examples::list()),
        Command::Examples { name: Some(name) } => done(examples::copy(&name, options.folder())),
        Command::Completions { shell } => done(print_completions(shell)),
        Command::Man { folder } => done(write_manual(folder.as_deref())),
    }
}

impl Options {
    /// The connected directory, to which the names of files are relative.
    fn folder(&self) -> &Path {
        self.dir.as_deref().unwrap_or(Path::new(""))
    }
}

fn assemble(source: &Path, output: Option<&Path>, options: &Options) -> Outcome<u8> {
    let source = options.folder().join(source);
    let output = output.map_or(source.with_extension("exe"), |path| options.folder().join(path));
    if fs::canonicalize(&output).is_ok_and(|path| fs::canonicalize(&source).ok() == Some(path)) {
        return Err(Failure::Usage(format!("{} would overwrite the source", output.display())));
    }
    match dec20_assembler::assemble_file(&source) {
        Ok(program) => {
            at(&output, dec20_transcript::replace_file(&output, &program.save_file()))?;
            Ok(SUCCESS)
        }
        Err(errors) => {
            tell(format!("{errors}\n"));
            Ok(FAILURE)
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "dec20", &mut script);
    print(script)
}

fn write_manual(folder: Option<&Path>) -> Outcome {
    if let Some(folder) = folder {
        at(folder, fs::create_dir_all(folder))?;
        return at(folder, clap_mangen::generate_to(Cli::command(), folder));
    }
    let mut page = Vec::new();
    at(Path::new("dec20.1"), clap_mangen::Man::new(Cli::command()).render(&mut page))?;
    print(page)
}
