//! The keys that delete, retype, move and recall.

use super::{DELETE_LINE, DELETE_WORD, Editor, Ending, RETYPE};
use crate::fields::Fields;
use crate::symbols::field::{RD_RND, RD_SUI};
use crate::terminal::ascii::{
    CR, DELETE, LF, QUOTE, continues_character, ends_in_quote, last_character,
};
use crate::terminal::keys::Special;

impl Editor<'_> {
    /// Acts on one of TOPS-20's editing keys.
    pub(super) fn edit(&mut self, key: u8) -> Option<Ending> {
        let cleared_tail = key == DELETE_LINE && self.drop_tail();
        match key {
            RETYPE => self.retype(),
            _ if cleared_tail && self.text.len() == self.line_start() => {}
            _ if self.text.is_empty() && self.request.flags.has(RD_RND) => {
                return Some(Ending::Emptied);
            }
            _ if self.text.is_empty() => self.ring(),
            DELETE_LINE => return self.delete_line(),
            DELETE_WORD => self.delete_word(),
            _ => drop(self.delete_character()),
        }
        None
    }

    pub(super) fn special_key(&mut self, key: Special) {
        match key {
            Special::Left if self.text.len() > self.line_start() => self.move_left(),
            Special::Home => {
                let start = self.line_start();
                while self.text.len() > start {
                    self.move_left();
                }
            }
            Special::Right => {
                let character = self.take_from_tail();
                self.terminal.type_ahead(&character);
            }
            Special::End => {
                let tail = Vec::from_iter(self.terminal.editor.tail.drain(..));
                self.terminal.type_ahead(&tail);
            }
            Special::DeleteForward => drop(self.take_from_tail()),
            Special::Up | Special::Down => self.recall(key == Special::Up),
            Special::Left | Special::Other => {}
        }
    }

    /// Shows the line again if other output, such as that of Control-T, has left it behind.
    pub(super) fn restore_display(&mut self) {
        let unended = |text: &[u8]| text.last().is_some_and(|&last| last >= b' ');
        let shown = if self.text.is_empty() { self.request.prompt } else { &self.text };
        if self.terminal.is_interactive() && self.terminal.printer.column == 0 && unended(shown) {
            self.show_line();
        }
    }

    fn move_left(&mut self) {
        for byte in self.delete_character().into_iter().rev() {
            self.terminal.editor.tail.push_front(byte);
        }
    }

    /// Says whether there was one.
    fn drop_tail(&mut self) -> bool {
        self.terminal.printer.hide_tail();
        self.terminal.editor.tail.drain(..).count() > 0
    }

    fn take_from_tail(&mut self) -> Vec<u8> {
        self.terminal.printer.hide_tail();
        let tail = &mut self.terminal.editor.tail;
        let first = 1 + usize::from(tail.front() == Some(&QUOTE));
        let later = tail.iter().skip(first).take_while(|&&byte| continues_character(byte)).count();
        tail.drain(..tail.len().min(first + later)).collect()
    }

    fn recall(&mut self, older: bool) {
        let start = self.line_start();
        let current = self.text[start..].iter().chain(&self.terminal.editor.tail).copied();
        let current = current.collect();
        let line = if older { self.history().older(current) } else { self.history().newer() };
        let Some(line) = line else { return self.ring() };
        self.drop_tail();
        self.delete_back_to(start);
        self.terminal.type_ahead(&line);
    }

    fn delete_word(&mut self) {
        self.delete_character();
        while self.text.last().is_some_and(|last| last.is_ascii_alphanumeric() || !last.is_ascii())
        {
            self.delete_character();
        }
    }

    /// Deletes this line, or if it is empty the one before.
    fn delete_line(&mut self) -> Option<Ending> {
        let before_last = &self.text[..self.text.len() - 1];
        let start = before_last.iter().rposition(|&byte| byte == LF).map_or(0, |end| end + 1);
        let returning = start == 0 && self.request.flags.has(RD_RND);
        if self.request.flags.has(RD_SUI) {
            self.truncate(start);
        } else if self.terminal.is_interactive() {
            self.delete_back_to(start);
        } else {
            self.truncate(start);
            self.show(b" XXX\r\n");
            if !returning {
                self.show_line();
            }
        }
        returning.then_some(Ending::Emptied)
    }

    fn delete_back_to(&mut self, length: usize) {
        while self.text.len() > length {
            self.delete_character();
        }
    }

    /// Deletes the last character, with the quote or the CR that belongs to it, and returns them.
    fn delete_character(&mut self) -> Vec<u8> {
        let last = last_character(&self.text);
        let paired = self.text.ends_with(&[CR, LF]) || ends_in_quote(&self.text[..last]);
        let character = self.text[last..].to_vec();
        let deleted = self.truncate(last - usize::from(paired));
        if !self.echoing() || character == [QUOTE] {
            return deleted;
        }
        if !self.terminal.is_interactive() {
            self.show(&[&character, &b"\\"[..]].concat());
        } else if !self.terminal.printer.erase(character[0]) {
            self.retype();
        }
        deleted
    }

    fn truncate(&mut self, length: usize) -> Vec<u8> {
        let deleted = self.text.split_off(length);
        for _ in deleted.iter().filter(|&&byte| !continues_character(byte)) {
            self.terminal.tell_taken(DELETE);
        }
        self.kept = self.kept.min(length);
        deleted
    }

    fn retype(&mut self) {
        self.terminal.printer.fresh_line();
        if let Some(end) = self.text.pop_if(|last| *last == LF) {
            self.show_line();
            self.show(&[end]);
            self.text.push(end);
        } else {
            self.show_line();
        }
    }

    /// Types the present line, after the prompt if it is the first.
    fn show_line(&mut self) {
        let start = self.line_start();
        if start == 0 {
            self.show(self.request.prompt);
        }
        if self.echoing() {
            let mut line = self.text[start..].to_vec();
            line.retain(|&byte| byte != QUOTE);
            self.show(&line);
        }
    }

    fn show(&mut self, text: &[u8]) {
        text.iter().for_each(|&byte| self.terminal.print(byte, true));
    }
}
