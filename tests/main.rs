//! The whole-system tests, which run the built `dec20`. Most are the transcripts in
//! `transcripts/`; the modules here do what a transcript cannot.

mod damage;
mod runner;
mod terminal;

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

const DEC20: &str = env!("CARGO_BIN_EXE_dec20");

/// The top of the checkout.
fn top() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder in which to run `dec20`.
struct Folder(tempfile::TempDir);

/// How a run ended. The text is standard output and then standard error.
#[derive(Debug)]
struct Run {
    status: Option<i32>,
    text: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Runs `dec20` with the blank-separated `arguments`, and `typed` as its input.
    fn run(&self, arguments: &str, typed: impl AsRef<[u8]>) -> Run {
        let mut input = tempfile::tempfile().unwrap();
        input.write_all(typed.as_ref()).and_then(|()| input.rewind()).unwrap();
        let mut command = Command::new(DEC20);
        command.args(arguments.split_whitespace()).current_dir(&self.0).stdin(input);
        let output = command.env_remove("CLICOLOR_FORCE").output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Run { status: output.status.code(), text }
    }
}

impl Run {
    #[track_caller]
    fn expect(&self, status: i32, text: &str) {
        assert!(self.status == Some(status) && self.text.contains(text), "{self:?}");
    }
}

#[test]
fn every_transcript_and_documented_session_replays() {
    let names =
        fs::read_dir(top()).unwrap().flat_map(|entry| entry.unwrap().file_name().into_string());
    let pages = names.filter(|name| name.ends_with(".md"));
    let mut command = Command::new(DEC20);
    command.current_dir(top()).args(["test", "--allow-host-commands"]);
    command.args(["tests/transcripts", "examples", "docs"]).args(pages);
    assert!(command.status().unwrap().success());
}
