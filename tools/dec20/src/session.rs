//! Runs a guest on the host's terminal, or on its standard input and output.

use std::cell::RefCell;
use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use dec20_monitor::terminal::HostConsole;
use dec20_monitor::{Ending, Machine, Program, Report, StartError};

use crate::cli::{Engine, Options};
use crate::console::Watched;
use crate::embedded;
use crate::failure::{Failure, Outcome, at, tell};
use crate::profile::Profile;
use crate::record::Recorder;

const SAVE_FILE: &str = ".exe";

impl From<StartError> for Failure {
    fn from(error: StartError) -> Self {
        Self::Error(error.to_string())
    }
}

/// Runs the built-in image `name`.
pub fn run_image(name: &str, arguments: &[OsString], options: &Options) -> Outcome<u8> {
    let images = embedded::images(SAVE_FILE)?;
    let missing = || Failure::Error(format!("this dec20 was built without the image {name}"));
    let program = built_in(&images, name).ok_or_else(missing)?;
    run(program, None, arguments, images, options)
}

/// Runs the save file that the user calls `name`.
pub fn run_file(name: &Path, arguments: &[OsString], options: &Options) -> Outcome<u8> {
    let images = embedded::images(SAVE_FILE)?;
    let text = name.to_string_lossy().to_lowercase();
    let on_sys = || built_in(&images, text.strip_prefix("sys:")?);
    match find_file(name, options) {
        None if let Some(program) = on_sys() => run(program, None, arguments, images, options),
        found => {
            let path = found.unwrap_or_else(|| options.folder().join(name));
            let program = Program::new(path.to_string_lossy(), at(&path, fs::read(&path))?);
            run(program, Some(&path), arguments, images, options)
        }
    }
}

fn is_called(file: &str, name: &str) -> bool {
    [name, &format!("{name}{SAVE_FILE}")].iter().any(|name| name.eq_ignore_ascii_case(file))
}

fn built_in(images: &[embedded::File], name: &str) -> Option<Program> {
    let (file, bytes) = images.iter().find(|(file, _)| is_called(file, name))?;
    Some(Program::new(file, bytes.clone()))
}

/// The host file for a path or for `LOGICAL:NAME`, in which the name's case and `.exe` are free.
fn find_file(name: &Path, options: &Options) -> Option<PathBuf> {
    let text = name.to_string_lossy();
    let (logical, rest) = text.split_once(':').unwrap_or_default();
    let defined = options.define.iter().filter(|(name, _)| name.eq_ignore_ascii_case(logical));
    let places = [options.folder().join(name), name.to_owned()].into_iter();
    places.chain(defined.map(|(_, folder)| folder.join(rest))).find_map(|path| {
        if path.exists() && !path.is_dir() {
            return Some(path);
        }
        let wanted = path.file_name()?.to_string_lossy();
        let entries = fs::read_dir(Path::new(".").join(path.parent()?)).ok()?.flatten();
        let files = entries.filter(|entry| entry.path().is_file()).map(|entry| entry.file_name());
        let found = files.filter(|file| is_called(&file.to_string_lossy(), &wanted)).min()?;
        Some(path.with_file_name(found))
    })
}

pub fn jit() -> Outcome<dec20_monitor::Engine> {
    let absent = || Failure::Usage("this dec20 has no JIT: use --engine interp".into());
    Some(dec20_monitor::Engine::Jit).filter(|jit| jit.is_available()).ok_or_else(absent)
}

fn machine_options(options: &Options) -> Outcome<dec20_monitor::Options> {
    let mut machine = dec20_monitor::Options::default();
    machine.engine = match options.engine {
        None => machine.engine,
        Some(Engine::Jit) => jit()?,
        Some(Engine::Interp) => dec20_monitor::Engine::Interpreter,
        Some(Engine::Both) => return Err(Failure::Usage("only test takes --engine both".into())),
    };
    machine.folder = options.dir.clone().unwrap_or(machine.folder);
    machine.logical_names = options.define.clone();
    machine.sections = options.sections.unwrap_or(machine.sections);
    machine.clock = options.clock;
    machine.allow_host_commands = options.allow_host_commands;
    machine.trace_calls = options.trace_calls;
    machine.instruction_limit = options.max_instructions;
    Ok(machine)
}

fn run(
    program: Program,
    file: Option<&Path>,
    arguments: &[OsString],
    images: Vec<embedded::File>,
    options: &Options,
) -> Outcome<u8> {
    let recorder = options.record.as_ref().map(|path| Recorder::new(path, file, options));
    let recorder = recorder.transpose()?;
    let mut settings = machine_options(options)?;
    settings.built_in = images;
    settings.named_paths = arguments.iter().map(PathBuf::from).collect();
    settings.clock = recorder.as_ref().map(Recorder::clock).or(settings.clock);
    let mut machine = Machine::new(settings)?;

    let profile = options.profile.then(Profile::new).transpose()?.map(RefCell::new).map(Rc::new);
    if let Some(profile) = profile.clone() {
        machine.sample_with(move |sample| profile.borrow_mut().add(sample));
    }
    let recording = recorder.as_ref().map(|recorder| recorder.watch(&mut machine));
    let error = Rc::new(RefCell::new(None));
    let console = HostConsole::open(machine.waker());
    let console = Box::new(Watched { console, recording, error: error.clone() });
    let arguments = arguments.iter().map(|argument| argument.to_string_lossy());
    let report = machine.run(program.arguments(arguments), console)?;

    conclude(&report, options)?;
    profile.into_iter().for_each(|profile| tell(profile.borrow().to_string()));
    let status = report.ending.status();
    recorder.map_or(Ok(()), |recorder| recorder.save(status))?;
    at(Path::new("standard output"), error.take().map_or(Ok(status), Err))
}

fn conclude(report: &Report, options: &Options) -> Outcome {
    let count = report.instructions;
    if report.ending == Ending::InstructionLimit {
        tell(format!("dec20: stopped at the limit of {count} instructions\n"));
    }
    if options.stats {
        let calls: u64 = report.calls.values().sum();
        let mut text = format!("instructions: {count}\nmonitor calls: {calls}\n");
        for (name, count) in &report.calls {
            let _ = writeln!(text, "  {name}: {count}");
        }
        tell(text);
    }
    options.count_file.iter().try_for_each(|path| at(path, fs::write(path, count.to_string())))
}
