//! Runs one command of a transcript, within limits on its time and its output.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

const MOST_OUTPUT: u64 = 16 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(2);

pub struct Finished {
    /// Standard output and standard error together.
    pub output: String,
    /// How it ended, or why it was stopped.
    pub ending: Result<ExitStatus, String>,
}

/// Input and output are files, so nothing blocks; `dec20` takes a line only when the guest asks.
pub fn run(command: &mut Command, typed: &str, timeout: Duration) -> io::Result<Finished> {
    let mut input = tempfile::tempfile()?;
    input.write_all(typed.as_bytes())?;
    input.rewind()?;
    let mut output = tempfile::tempfile()?;
    command.stdin(input).stdout(output.try_clone()?).stderr(output.try_clone()?);
    let ending = wait(command.spawn()?, &output, timeout)?;
    let mut bytes = Vec::new();
    output.rewind()?;
    output.take(MOST_OUTPUT).read_to_end(&mut bytes)?;
    Ok(Finished { output: String::from_utf8_lossy(&bytes).into_owned(), ending })
}

fn wait(
    mut child: Child,
    output: &File,
    timeout: Duration,
) -> io::Result<Result<ExitStatus, String>> {
    let start = Instant::now();
    let excess = loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Ok(status));
        } else if start.elapsed() > timeout {
            break format!("no end within {} s", timeout.as_secs_f64());
        } else if output.metadata()?.len() > MOST_OUTPUT {
            break format!("more than {} MB of output", MOST_OUTPUT >> 20);
        }
        std::thread::sleep(POLL_INTERVAL);
    };
    kill_group(&child);
    child.kill()?;
    child.wait()?;
    Ok(Err(excess))
}

/// `sh -c line`, in a process group of its own so that all it starts can be stopped with it.
pub fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}

#[cfg(unix)]
fn kill_group(child: &Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // This fails, harmlessly, for a child that leads no group.
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
}

#[cfg(not(unix))]
fn kill_group(_: &Child) {}
