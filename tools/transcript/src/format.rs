//! Parses a transcript, from a `.case` file or from the fenced blocks of a Markdown page.

use std::ops::Range;
use std::path::{Component, Path};
use std::time::Duration;

/// What follows this mark on a line is typed.
pub(crate) const TYPED: char = '»';
pub(crate) const SECTION_MARK: &str = "--- ";
const FENCE: &str = "```";
/// The newest version of the format. A transcript that states none is of version 1.
pub(crate) const VERSION: u32 = 1;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Copy,
    Session,
    Batch,
    Fails,
    Shell,
    Expect,
}

const KINDS: [(&str, Kind); 7] = [
    ("file", Kind::File),
    ("copy", Kind::Copy),
    ("session", Kind::Session),
    ("batch", Kind::Batch),
    ("fails", Kind::Fails),
    ("shell", Kind::Shell),
    ("expect", Kind::Expect),
];

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub kind: Kind,
    pub argument: String,
    /// Indexes into the transcript's lines. The start is thus the header's line number.
    pub body: Range<usize>,
}

/// A mistake in a transcript.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct FormatError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

/// Files to lay down, commands to run, and what must come back.
#[derive(Clone, Debug)]
pub struct Transcript {
    pub(crate) lines: Vec<String>,
    pub(crate) sections: Vec<Section>,
    pub(crate) clock: Option<String>,
    pub(crate) timeout: Duration,
    pub(crate) instructions: Option<u64>,
}

/// The kind and argument that `line` names after `mark`, if it opens a section.
pub(crate) fn header<'a>(line: &'a str, mark: &str) -> Option<(Kind, &'a str)> {
    let rest = line.strip_prefix(mark)?;
    let (word, argument) = rest.split_once(' ').unwrap_or((rest, ""));
    let (_, kind) = KINDS.iter().find(|(name, _)| *name == word)?;
    Some((*kind, argument.trim()))
}

fn stays_in_folder(name: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    !name.is_empty() && Path::new(name).components().all(is_plain)
}

impl Transcript {
    fn unparsed(text: &str) -> Self {
        Self {
            lines: text.lines().map(str::to_owned).collect(),
            sections: Vec::new(),
            clock: None,
            timeout: DEFAULT_TIMEOUT,
            instructions: None,
        }
    }

    /// Parses the text of a `.case` file.
    pub fn parse(text: &str) -> Result<Self, FormatError> {
        let mut transcript = Self::unparsed(text);
        for (line, number) in text.lines().zip(1..) {
            let outcome = if let Some((kind, argument)) = header(line, SECTION_MARK) {
                transcript.open_section(kind, argument, number)
            } else if let Some(section) = transcript.sections.last_mut() {
                section.body.end = number;
                Ok(())
            } else {
                transcript.setting(line)
            };
            outcome.map_err(|cause| FormatError { line: number, cause })?;
        }
        if !transcript.checks_anything() {
            return Err(FormatError { line: 1, cause: "the transcript checks nothing".into() });
        }
        Ok(transcript)
    }

    /// Parses a Markdown page, whose sections are the blocks fenced as ` ```session rosie `.
    pub fn parse_page(text: &str) -> Result<Self, FormatError> {
        let mut transcript = Self::unparsed(text);
        let mut lines = text.lines().zip(1..);
        while let Some((line, number)) = lines.find(|(line, _)| line.starts_with(FENCE)) {
            let fence = &line[..line.len() - line.trim_start_matches('`').len()];
            let error = |cause| FormatError { line: number, cause };
            let closing = lines.find(|(line, _)| line.trim_end() == fence);
            let (_, closing) = closing.ok_or_else(|| error("the block is never closed".into()))?;
            // A bare `shell` only asks for highlighting.
            let section = header(line, fence).filter(|&found| found != (Kind::Shell, ""));
            if let Some((kind, argument)) = section {
                transcript.open_section(kind, argument, number).map_err(error)?;
                transcript.sections.last_mut().into_iter().for_each(|s| s.body.end = closing - 1);
            }
        }
        Ok(transcript)
    }

    pub(crate) fn checks_anything(&self) -> bool {
        self.sections.iter().any(|section| !matches!(section.kind, Kind::File | Kind::Copy))
    }

    pub(crate) fn body(&self, section: &Section) -> &[String] {
        &self.lines[section.body.clone()]
    }

    fn open_section(&mut self, kind: Kind, argument: &str, line: usize) -> Result<(), String> {
        if matches!(kind, Kind::File | Kind::Expect) && !stays_in_folder(argument) {
            return Err(format!("\"{argument}\" is not a name within the test's folder"));
        }
        self.sections.push(Section { kind, argument: argument.to_owned(), body: line..line });
        Ok(())
    }

    fn setting(&mut self, line: &str) -> Result<(), String> {
        if line.trim().is_empty() || line.starts_with('#') {
            return Ok(());
        }
        let (name, value) = line.split_once(':').unwrap_or_default();
        let value = value.trim();
        let bad = || format!("\"{value}\" is not a value for {name}");
        match name {
            "clock" => self.clock = Some(value.to_owned()),
            "instructions" => self.instructions = Some(value.parse().map_err(|_| bad())?),
            "timeout" => {
                let seconds = value.parse().map_err(|_| bad())?;
                self.timeout = Duration::try_from_secs_f64(seconds).map_err(|_| bad())?;
            }
            "version" if value.parse::<u32>().map_err(|_| bad())? > VERSION => {
                return Err(format!("version {value} needs a newer dec20; this reads {VERSION}"));
            }
            "version" => {}
            _ => return Err(format!("expected a comment, setting or section, found \"{line}\"")),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(transcript: &Transcript) -> Vec<(Kind, &str, String)> {
        let sections = transcript.sections.iter();
        sections.map(|s| (s.kind, s.argument.as_str(), transcript.body(s).join("|"))).collect()
    }

    #[test]
    fn settings_come_before_sections() {
        let text = "# Why.\r\ntimeout: 1.5\r\n--- file a\r\nx\r\n--- other\r\n--- session\r\n";
        let transcript = Transcript::parse(text).unwrap();
        assert_eq!(transcript.timeout, Duration::from_millis(1500));
        let expected = [(Kind::File, "a", "x|--- other".into()), (Kind::Session, "", "".into())];
        assert_eq!(outline(&transcript), expected);
    }

    #[test]
    fn a_page_gives_only_its_marked_blocks() {
        let page = "Text\n```shell\nls\n```\n````\n```batch no\n````\n```batch lisp a\n1\n2\n```\n";
        let transcript = Transcript::parse_page(page).unwrap();
        assert_eq!(outline(&transcript), [(Kind::Batch, "lisp a", "1|2".into())]);
    }

    #[test]
    fn mistakes_name_their_line() {
        let error = |text| Transcript::parse(text).unwrap_err().to_string();
        assert_eq!(error("\ntimeout: -1"), "line 2: \"-1\" is not a value for timeout");
        assert_eq!(error("version: 2"), "line 1: version 2 needs a newer dec20; this reads 1");
        assert_eq!(
            error("--- file ../a"),
            "line 1: \"../a\" is not a name within the test's folder"
        );
        assert_eq!(error("--- file a\nb"), "line 1: the transcript checks nothing");
    }
}
