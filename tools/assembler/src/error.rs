//! What went wrong, and where in the source.

use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A longer cause, which quotes an enormous name, loses its beginning.
const LONGEST_CAUSE: usize = 200;

/// A position in the source. Inside a macro it is the position of the outermost call.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: Rc<Path>,
    pub line: usize,
    /// The innermost macro being expanded.
    pub within: Option<Rc<str>>,
}

impl Place {
    pub fn start_of(file: &Path) -> Self {
        Self { file: file.into(), line: 1, within: None }
    }
}

impl Default for Place {
    fn default() -> Self {
        Self::start_of(Path::new(""))
    }
}

/// Why a statement could not be assembled.
#[derive(Debug)]
pub(crate) enum Fault {
    /// The rest of the statement is skipped.
    Statement(String),
    /// The assembly stops.
    Fatal(String),
}

impl<T: Into<String>> From<T> for Fault {
    fn from(cause: T) -> Self {
        Self::Statement(cause.into())
    }
}

pub(crate) type Outcome<T = ()> = Result<T, Fault>;

/// One error, shown as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    /// The file, as it was named to the assembler.
    pub file: PathBuf,
    /// The line, from 1, unless the error is of the whole file.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl Error {
    pub(crate) fn at(place: &Place, cause: &str) -> Self {
        let cause = match cause.char_indices().nth_back(LONGEST_CAUSE) {
            Some((start, _)) => format!("...{}", &cause[start..]),
            None => cause.to_owned(),
        };
        let cause = match &place.within {
            Some(name) => format!("{cause} (in macro {name})"),
            None => cause,
        };
        Self { file: place.file.to_path_buf(), line: Some(place.line), cause }
    }

    pub(crate) fn of_file(file: &Path, cause: String) -> Self {
        Self { file: file.to_owned(), line: None, cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(out, "{}{line}: {}", self.file.display(), self.cause)
    }
}

/// The errors of one assembly, in source order, shown one to a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().map(Error::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Errors(pub Vec<Error>);

impl From<Error> for Errors {
    fn from(error: Error) -> Self {
        Self(vec![error])
    }
}
