//! Transcripts: readable records of sessions, which serve as regression tests.
//! `docs/testing.md` describes the format.
//!
//! A [`Transcript`] is parsed from a file and [replayed](Replayer) by running `dec20` in an empty
//! folder. A [`Suite`] does that for many at once, and a [`Recording`] writes a new one.

mod align;
mod files;
mod format;
mod junit;
mod pattern;
mod process;
mod record;
mod replay;
mod report;
mod suite;

pub use files::replace_file;
pub use format::{FormatError, Transcript};
pub use record::Recording;
pub use replay::{DEFAULT_CLOCK, Failure, Replayer};
pub use suite::{Suite, SuiteError};
