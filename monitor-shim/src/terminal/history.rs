//! Earlier lines, for the up and down arrows.

use std::collections::VecDeque;

const LINES_KEPT: usize = 1000;

#[derive(Default)]
pub struct History {
    /// The newest first.
    lines: VecDeque<Vec<u8>>,
    /// How many lines back the one on show is.
    depth: usize,
    /// The line that was being typed when the first one was recalled.
    unfinished: Vec<u8>,
}

impl History {
    pub fn record(&mut self, line: &[u8]) {
        if !line.trim_ascii().is_empty() && self.lines.front().is_none_or(|last| last != line) {
            self.lines.truncate(LINES_KEPT - 1);
            self.lines.push_front(line.to_vec());
        }
        self.rewind();
    }

    pub fn rewind(&mut self) {
        self.depth = 0;
    }

    /// The line before `current`.
    pub fn older(&mut self, current: Vec<u8>) -> Option<Vec<u8>> {
        let line = self.lines.get(self.depth)?.clone();
        if self.depth == 0 {
            self.unfinished = current;
        }
        self.depth += 1;
        Some(line)
    }

    pub fn newer(&mut self) -> Option<Vec<u8>> {
        self.depth = self.depth.checked_sub(1)?;
        Some(self.depth.checked_sub(1).map_or(&self.unfinished, |back| &self.lines[back]).clone())
    }
}
