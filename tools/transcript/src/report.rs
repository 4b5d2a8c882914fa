//! What a person sees of a run: diffs, failures, progress and the total.

use std::io::{IsTerminal, Write};

use anstyle::{AnsiColor, Style};

use crate::align::Edit;
use crate::suite::Verdict;

const CONTEXT_LINES: usize = 3;
const MOST_DIFF_LINES: usize = 60;
const MOST_COLUMNS: usize = 300;
const EXPECTED: Style = AnsiColor::Red.on_default();
const PRINTED: Style = AnsiColor::Green.on_default();
const FAILED: Style = EXPECTED.bold();
const ERASE_LINE: &str = "\r\x1b[K";

/// The changes with some context. `first_line` is the line number of the body's first line.
pub fn diff(body: &[String], first_line: usize, edits: &[Edit]) -> String {
    let near_change = |&(position, _): &(usize, &Edit)| {
        let mut around = edits.iter().take(position + CONTEXT_LINES + 1).rev();
        around.by_ref().take(2 * CONTEXT_LINES + 1).any(|edit| !matches!(edit, Edit::Keep(_)))
    };
    let show = |(_, edit): (usize, &Edit)| {
        let (style, number, sign, text) = match edit {
            Edit::Keep(index) => (Style::new(), Some(index), ' ', &body[*index]),
            Edit::Remove(index) => (EXPECTED, Some(index), '-', &body[*index]),
            Edit::Add(line) => (PRINTED, None, '+', line),
        };
        let number = number.map(|index| (first_line + index).to_string()).unwrap_or_default();
        format!("{style}{number:>5} {sign} {}{style:#}\n", printable(text))
    };
    let mut shown = edits.iter().enumerate().filter(near_change);
    let text: String = shown.by_ref().take(MOST_DIFF_LINES).map(show).collect();
    match shown.count() {
        0 => text,
        more => format!("{text}        and {more} lines more\n"),
    }
}

/// The start of `text`, with a guest's control characters made harmless.
fn printable(text: &str) -> String {
    let show = |c: char| match c {
        '\t' => c.to_string(),
        _ if c.is_control() => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    text.chars().take(MOST_COLUMNS).map(show).collect()
}

/// Reports verdicts as they come. A reader who has gone away does not stop the tests.
pub struct Reporter {
    total: usize,
    passed: usize,
    failed: usize,
}

impl Reporter {
    pub fn new(total: usize) -> Self {
        let reporter = Self { total, passed: 0, failed: 0 };
        reporter.print("");
        reporter
    }

    pub fn add(&mut self, verdict: &Verdict) {
        let name = verdict.path.display();
        let mut text = if verdict.updated { format!("updated {name}\n") } else { String::new() };
        if let Some(failure) = &verdict.failure {
            let (line, cause, diff) = (failure.line, &failure.cause, &failure.diff);
            text += &format!("{FAILED}FAIL{FAILED:#} {name}:{line}: {cause}\n{diff}");
            self.failed += 1;
        } else {
            self.passed += 1;
        }
        if self.passed + self.failed == self.total {
            text += &format!("{} passed, {} failed\n", self.passed, self.failed);
        }
        self.print(&text);
    }

    /// Prints `text`, above the line of progress if there is a terminal to show one.
    fn print(&self, text: &str) {
        let (done, mut screen) = (self.passed + self.failed, std::io::stderr());
        let on_terminal = screen.is_terminal();
        if on_terminal {
            let _ = write!(screen, "{ERASE_LINE}");
        }
        let _ = write!(anstream::stdout(), "{text}");
        if on_terminal && done < self.total {
            let _ = write!(screen, "{done} of {} done, {} failed", self.total, self.failed);
        }
    }
}
