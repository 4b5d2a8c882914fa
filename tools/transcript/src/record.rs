//! Turns a live session into a transcript.

use std::collections::BTreeMap;

use crate::format::{SECTION_MARK, TYPED, VERSION, header};
use crate::pattern::escaped;

const BACKSPACE: u8 = 0o10;
const DELETE: u8 = 0o177;
/// A longer file is copied from where it lies, and not written into the transcript.
const LONGEST_INLINE_FILE: usize = 20_000;

/// A line of input that is being typed.
#[derive(Debug, Default)]
struct Typing {
    prompt: Vec<u8>,
    keys: Vec<u8>,
    /// The guest has completed or explained the line, so the keys alone do not make it.
    assisted: bool,
    ended: bool,
}

/// A session as it is being recorded. Of a line that was edited, only the result is kept.
#[derive(Debug, Default)]
pub struct Recording {
    /// The sections that lay down files, by name.
    files: BTreeMap<String, String>,
    body: String,
    /// What the screen shows of the line that the cursor is on.
    line: Vec<u8>,
    typing: Option<Typing>,
}

fn pop_character(text: &mut Vec<u8>) {
    let continues = |byte: u8| byte >> 6 == 0b10;
    while text.pop().is_some_and(continues) {}
}

impl Recording {
    /// Notes output, which includes the echo of keys.
    pub fn shown(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match byte {
                b'\n' => self.end_line(),
                BACKSPACE => pop_character(&mut self.line),
                b'\r' => {}
                _ => self.line.push(byte),
            }
        }
    }

    /// Notes a key before its echo. Return is CR, and DELETE takes back a character.
    pub fn typed(&mut self, key: u8) {
        if self.typing.as_ref().is_some_and(|typing| typing.ended) {
            self.end_line();
        }
        let begin = || Typing { prompt: self.line.clone(), ..Typing::default() };
        let typing = self.typing.get_or_insert_with(begin);
        match key {
            b'\r' | b'\n' => typing.ended = true,
            DELETE => pop_character(&mut typing.keys),
            b'\t' | b' '.. => typing.keys.push(key),
            _ => typing.assisted = true,
        }
    }

    /// Notes that the session needs the file `name`, which `path` leads to from the transcript.
    pub fn needs(&mut self, name: &str, path: &str, bytes: &[u8]) {
        let fits = |text: &&str| {
            let is_plain = |line| header(line, SECTION_MARK).is_none();
            text.ends_with('\n') && !text.contains(['\0', '\r']) && text.lines().all(is_plain)
        };
        let text = str::from_utf8(bytes).ok().filter(|text| text.len() <= LONGEST_INLINE_FILE);
        self.files.entry(name.to_owned()).or_insert_with(|| match text.filter(fits) {
            Some(text) => format!("{SECTION_MARK}file {name}\n{text}"),
            None => format!("{SECTION_MARK}copy {path}\n"),
        });
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        let expected = |bytes| escaped(&String::from_utf8_lossy(bytes));
        match self.typing.take() {
            None => self.body += &expected(&line),
            Some(typing) if !typing.ended => {
                self.typing = Some(Typing { assisted: true, ..typing });
                return;
            }
            Some(Typing { prompt, keys, assisted, .. }) => {
                let shown = line.strip_prefix(&prompt[..]).filter(|_| assisted);
                let blanks = &prompt[prompt.trim_ascii_end().len()..];
                let [blanks, typed] = [blanks, shown.unwrap_or(&keys)].map(String::from_utf8_lossy);
                self.body += &format!("{}{blanks}{TYPED}{typed}", expected(&prompt));
            }
        }
        self.body.push('\n');
    }

    /// The transcript of `dec20 ARGUMENTS`, which began at the time `clock`.
    pub fn finish(mut self, arguments: &[String], clock: &str, succeeded: bool) -> String {
        self.typing.take_if(|typing| !typing.ended).inspect(|typing| {
            self.line.clone_from(&typing.prompt);
        });
        if !self.line.is_empty() {
            self.end_line();
        }
        let kind = if succeeded { "session" } else { "fails" };
        let words = shlex::try_join(arguments.iter().map(String::as_str)).unwrap_or_default();
        let command = format!("{SECTION_MARK}{kind} {words}");
        let files: String = self.files.into_values().collect();
        format!("version: {VERSION}\nclock: {clock}\n{files}{}\n{}", command.trim_end(), self.body)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The body for a script in which `|` comes before each key.
    fn body(script: &[u8]) -> String {
        let mut recording = Recording::default();
        let mut bytes = script.iter();
        while let Some(&byte) = bytes.next() {
            match byte {
                b'|' => recording.typed(*bytes.next().unwrap()),
                _ => recording.shown(&[byte]),
            }
        }
        recording.finish(&[], "now", true).split_once("--- session\n").unwrap().1.to_owned()
    }

    #[test]
    fn typing_is_marked_after_its_prompt() {
        assert_eq!(body(b"hi\r\n<1> |aa|\r\r\n...\r\n<2> "), "hi\n<1> »a\n{{*}}...\n<2>\n");
    }

    #[test]
    fn only_the_result_of_editing_is_kept() {
        assert_eq!(body(b"@|aa|bb|\x7f\x08 \x08|cc|\r\r\n"), "@»ac\n");
        assert_eq!(body(b"@|dd|??\r\nhelp\r\n@d|\x1bIR |\r\r\n"), "@»dIR \n");
    }

    #[test]
    fn a_short_text_is_written_in_and_a_binary_is_copied() {
        let mut recording = Recording::default();
        recording.needs("a.text", "../a.text", b"x\n");
        recording.needs("b.exe", "../b.exe", b"\0\n");
        let text = recording.finish(&["run".into(), "b c".into()], "now", false);
        let sections = "--- file a.text\nx\n--- copy ../b.exe\n--- fails run 'b c'\n";
        assert_eq!(text, format!("version: 1\nclock: now\n{sections}"));
    }
}
