//! COMND: keeps the program's state block, reads and echoes, and does what the parser says.
//!
//! Whatever is read goes into the program's buffer at once, so a call that waits starts afresh.

mod blocks;
mod names;

use super::{Entry, NEXT};
use crate::symbols::call::COMND;
use blocks::{Chain, State};
use names::Lookup;

use super::texti::read_line;
use crate::call::Call;
use crate::command::{self, ACTION_CHARACTERS, FIELD_BREAKS, Parsed, Request, Step};
use crate::failure::{ErrorCode, Failure, Outcome};
use crate::fields::{Fields, halves, when};
use crate::stream::Stream;
use crate::symbols::error::{COMNX3, COMNX9};
use crate::symbols::field::*;
use crate::terminal::ascii::{BELL, ESCAPE, LF, QUOTE};
use crate::terminal::{Ending, Line, LineRequest};

pub const CALLS: &[Entry] = &[(COMND, NEXT, comnd)];

/// The width of lists that go to a file.
const FILE_WIDTH: usize = 72;

fn comnd(call: &mut Call) -> Outcome {
    let state = State::load(call)?;
    let chain = Chain::load(call, &state)?;
    let mut command = Command { call, state, chain };
    if command.chain.alternatives.is_empty() { command.begin() } else { command.parse_field() }
}

struct Command<'a, 'b> {
    call: &'a mut Call<'b>,
    state: State,
    chain: Chain,
}

impl Command<'_, '_> {
    /// `.CMINI`.
    fn begin(&mut self) -> Outcome {
        if let Stream::Terminal { .. } = self.state.input {
            let terminal = &mut self.call.job_mut().terminal;
            terminal.require_input()?;
            let good = &self.state.text[..self.state.parsed];
            terminal.offer_redo(if good.ends_with(&[LF]) { &[] } else { good });
        }
        self.state.replace_from(self.call, 0, b"")?;
        self.retype()?;
        self.finish(0, 0)
    }

    fn parse_field(&mut self) -> Outcome {
        loop {
            match self.next_step()? {
                Step::ReadMore if self.read_more()? => {}
                Step::ReadMore => return self.reparse(),
                Step::Prompt => {
                    self.state.replace_from(self.call, 0, b"")?;
                    self.retype()?;
                }
                Step::Help { at, message } => {
                    let after = self.state.text[at + 1..].to_vec();
                    self.state.replace_from(self.call, at, &after)?;
                    self.write(&message)?;
                    self.retype()?;
                }
                Step::Default { at } => {
                    self.type_in(at, &self.chain.default.clone())?;
                    self.state.replace_from(self.call, self.state.text.len(), &[ESCAPE])?;
                }
                Step::Extend { at, rest, ring } => {
                    self.type_in(at, &rest)?;
                    self.write(if ring { &[BELL] } else { &[] })?;
                    return self.reparse();
                }
                Step::Indirect { at, jfn } => {
                    let text = names::indirect_text(self.call, jfn)?;
                    self.state.replace_from(self.call, at, &text)?;
                    return self.reparse();
                }
                Step::Parsed(parsed) => return self.succeed(parsed),
                Step::Failed { error, atom } => return self.fail(error, &atom),
            }
        }
    }

    fn next_step(&mut self) -> Outcome<Step> {
        let width = match (self.state.output, self.call.job().terminal.page().0) {
            (Stream::Terminal { .. }, width @ 1..) => width as usize,
            _ => FILE_WIDTH,
        };
        let State { text, parsed, flags, file_block, .. } = &self.state;
        let Chain { alternatives, default, .. } = &self.chain;
        let request = Request { text, start: *parsed, alternatives, default, flags: *flags, width };
        command::parse(request, &mut Lookup { call: self.call, file_block: *file_block })
    }

    /// False if what has already been parsed was edited, or the character that ended it.
    fn read_more(&mut self) -> Outcome<bool> {
        let State { text, parsed, flags, input, prompt, .. } = &self.state;
        let (held, parsed, each_field) = (text.len(), *parsed, flags.has(CM_WKF));
        let request = LineRequest {
            prompt,
            text,
            capacity: self.state.capacity,
            backup_limit: parsed,
            breaks: if each_field { FIELD_BREAKS } else { ACTION_CHARACTERS },
            flags: when(flags.has(CM_RAI), RD_RAI) | when(each_field && parsed > 0, RD_BEG),
            eight_bit: self.state.is_eight_bit(),
            command: true,
        };
        let Line { mut text, kept, ending } = read_line(self.call, &mut input.clone(), request)?;
        match ending {
            Ending::Full => return Err(self.overflow()),
            // The last line of a file need not have an end.
            Ending::EndOfInput if text.last().is_some_and(|&last| last != LF) => text.push(LF),
            Ending::EndOfInput => return Err(COMNX9.into()),
            _ => {}
        }
        self.state.replace_from(self.call, kept, &text[kept..])?;
        Ok(parsed == 0 || kept == held || kept > parsed)
    }

    /// Drops the rest of a line that is too long, which must not be taken for another command.
    fn overflow(&mut self) -> Failure {
        match self.state.input {
            Stream::Terminal { .. } => self.call.job_mut().terminal.skip_line(),
            mut file => drop(self.call.read_while(&mut file, |byte| byte != LF.into())),
        }
        COMNX3.into()
    }

    fn write(&mut self, text: &[u8]) -> Outcome {
        let shown: Vec<u8> = text.iter().copied().filter(|&byte| byte != QUOTE).collect();
        self.call.write_text(&mut self.state.output, &shown)
    }

    /// Puts `text` in the command from `at` on, as if it had been typed.
    fn type_in(&mut self, at: usize, text: &[u8]) -> Outcome {
        self.state.replace_from(self.call, at, text)?;
        self.write(text)
    }

    /// Types the prompt and the command so far, from the left margin.
    fn retype(&mut self) -> Outcome {
        if let Stream::Terminal { .. } = self.state.output {
            self.call.job_mut().terminal.fresh_line();
        }
        self.write(&[&self.state.prompt[..], &self.state.text].concat())
    }

    fn succeed(&mut self, field: Parsed) -> Outcome {
        self.state.store_atom(self.call, &field.atom)?;
        let mut end = field.end;
        if let Some(rest) = field.recognized {
            self.type_in(
                end,
                &[&rest[..], if field.flags.has(CM_ESC) { b" " } else { b"" }].concat(),
            )?;
            end += rest.len();
        }
        self.state.parsed = end;
        if let Some(value) = field.value {
            self.call.set_ac(2, value);
        }
        self.finish(field.flags, field.alternative)
    }

    fn fail(&mut self, error: ErrorCode, atom: &[u8]) -> Outcome {
        self.state.store_atom(self.call, atom)?;
        self.call.caller_mut().last_error = Some(error);
        self.call.set_ac(2, error.word());
        self.finish(CM_NOP, self.chain.addresses.len())
    }

    fn reparse(&mut self) -> Outcome {
        self.state.parsed = 0;
        self.finish(CM_RPT, 0)?;
        if self.state.flags.right() != 0 {
            let address = self.call.local(self.state.flags);
            self.call.caller_mut().jump(address);
        }
        Ok(())
    }

    /// Returns with `results` among the flags, having used the block at `index` in the chain.
    fn finish(&mut self, results: u64, index: usize) -> Outcome {
        let flags = self.state.save(self.call, results)?;
        let used = self.chain.addresses.get(index).copied().unwrap_or(0);
        self.call.set_ac(1, halves(flags.left(), self.call.ac(1)));
        self.call.answer(3, &[halves(self.chain.addresses[0], used)])
    }
}
