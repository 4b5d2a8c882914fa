//! `dec20 test`.

use std::path::Path;

use dec20_transcript::{Replayer, Suite};

use crate::cli::{Engine, Options, Test};
use crate::failure::{Failure, Outcome, at};
use crate::{FAILURE, SUCCESS, session};

pub fn run(test: Test, options: &Options) -> Outcome<u8> {
    let suite = Suite {
        replayer: replayer(options)?,
        paths: test.paths.iter().map(|path| options.folder().join(path)).collect(),
        filter: test.filter.unwrap_or_default(),
        update: test.update,
        junit: test.junit,
        jobs: test.jobs,
    };
    let passed = suite.run().map_err(|error| Failure::Error(error.to_string()))?;
    Ok(if passed { SUCCESS } else { FAILURE })
}

fn replayer(options: &Options) -> Outcome<Replayer> {
    let engines: &[&str] = match options.engine {
        None => &[],
        Some(Engine::Jit) => &["jit"],
        Some(Engine::Interp) => &["interp"],
        Some(Engine::Both) => &["jit", "interp"],
    };
    if engines.contains(&"jit") {
        session::jit()?;
    }
    let defines =
        options.define.iter().map(|(name, path)| format!("--define={name}={}", path.display()));
    let sections = options.sections.map(|count| format!("--sections={count}"));
    Ok(Replayer {
        program: at(Path::new("dec20"), std::env::current_exe())?,
        options: defines.chain(sections).collect(),
        engines: engines.iter().map(|&name| name.to_owned()).collect(),
        clock: options.clock.map(|clock| clock.to_string()),
        instructions: options.max_instructions,
        allow_host_commands: options.allow_host_commands,
    })
}
