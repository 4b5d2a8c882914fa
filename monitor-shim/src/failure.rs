//! The ways in which a monitor call can end without succeeding.

use std::time::Duration;

use crate::fields::Fields;
use crate::symbols::error;

/// What a handler returns.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a call stopped short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// One of the call's error returns.
    Error(ErrorCode),
    /// The call cannot go on yet. The fork sleeps, and the call is made again from its beginning
    /// with the accumulators as they then are, whenever anything has happened. So a handler
    /// records its progress in the guest's own arguments, or else with `Call::keep`.
    Wait(Wait),
    /// An argument lies in memory that the fork may not read or write.
    Fault { address: u64, write: bool },
    /// The job is over, with this exit status.
    Exit(u8),
}

impl Failure {
    pub fn code(self) -> Option<ErrorCode> {
        if let Self::Error(code) = self { Some(code) } else { None }
    }
}

/// What a sleeping fork waits for. Times are the clock's uptime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// Input, or room for output.
    Io,
    /// The same, or a time.
    IoUntil(Duration),
    /// Another fork to stop.
    Fork,
    /// A time, or with `None` an interrupt.
    Sleep(Option<Duration>),
}

impl Wait {
    pub fn deadline(self) -> Option<Duration> {
        match self {
            Self::IoUntil(time) | Self::Sleep(Some(time)) => Some(time),
            _ => None,
        }
    }
}

/// One of the monitor's error codes, such as `GJFX18`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorCode(pub u32);

impl ErrorCode {
    /// The code in the right half of `word`.
    pub fn in_word(word: u64) -> Self {
        Self(word.right() as u32)
    }

    pub fn word(self) -> u64 {
        self.0.into()
    }

    pub fn name(self) -> Option<&'static str> {
        self.row().map(|row| row.0)
    }

    pub fn message(self) -> Option<&'static str> {
        self.row().map(|row| row.2)
    }

    fn row(self) -> Option<&'static (&'static str, ErrorCode, &'static str)> {
        error::ALL.iter().find(|row| row.1 == self)
    }
}

impl From<ErrorCode> for Failure {
    fn from(code: ErrorCode) -> Self {
        Self::Error(code)
    }
}

impl From<Wait> for Failure {
    fn from(wait: Wait) -> Self {
        Self::Wait(wait)
    }
}

/// Fails with `code` unless `condition` holds.
pub fn require(condition: bool, code: ErrorCode) -> Outcome {
    if condition { Ok(()) } else { Err(code.into()) }
}
