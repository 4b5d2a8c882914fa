//! Why a command did not do its work.

use std::io;
use std::path::Path;

#[derive(Debug)]
pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The work could not be done.
    Error(String),
    /// The reader of the output has gone, which needs no message.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// Names the file that an error is about.
pub fn at<T>(path: &Path, outcome: io::Result<T>) -> Outcome<T> {
    outcome.map_err(|error| Failure::Error(format!("{}: {error}", path.display())))
}

/// Writes to standard output, where `print!` would panic at a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    match io::Write::write_all(&mut io::stdout(), text.as_ref()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::ClosedPipe),
        outcome => at(Path::new("standard output"), outcome),
    }
}

/// Writes to standard error, if anyone is reading it.
pub fn tell(text: impl AsRef<[u8]>) {
    let _ = io::Write::write_all(&mut io::stderr(), text.as_ref());
}
