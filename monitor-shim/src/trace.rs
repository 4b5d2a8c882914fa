//! `--trace-calls`: a line on standard error for each monitor call.

use std::io::{self, Write};

use crate::call::Call;
use crate::failure::{Failure, Outcome};
use crate::fields::{ADDRESS, Fields};
use crate::fork::ForkId;
use crate::monitor::Monitor;
use crate::symbols::call::*;
use crate::symbols::call_name;

const LONGEST_TEXT: usize = 60;

/// The accumulator in which a call takes a string.
fn string_argument(number: u32) -> Option<usize> {
    match number {
        PSOUT | ESOUT | STDEV | STPPN => Some(1),
        GTJFN | SOUT | RCDIR | RCUSR | LNMST | CRLNM => Some(2),
        _ => None,
    }
}

impl Monitor {
    fn accumulators(&self, fork: ForkId) -> String {
        let words = (1..=4).map(|ac| self.forks[fork].processor.ac(ac).bits());
        let shown = words.map(|word| match word.left() {
            0 => format!("{word:o}"),
            left => format!("{left:o},,{:o}", word.right()),
        });
        shown.collect::<Vec<_>>().join(" ")
    }

    pub fn describe_call(&mut self, fork: ForkId, number: u32) -> String {
        let name = call_name(number).map_or_else(|| format!("JSYS {number:o}"), str::to_owned);
        let pc = self.forks[fork].processor.pc().add_local(-1);
        let text = string_argument(number).and_then(|ac| self.text_at(fork, ac));
        let text = text.map_or(String::new(), |text| format!(" \"{}\"", text.escape_ascii()));
        format!("[{}] {pc} {name} {}{text}", fork.number(), self.accumulators(fork))
    }

    /// The start of the string that an accumulator points to. Looking must not make pages exist.
    fn text_at(&mut self, fork: ForkId, ac: usize) -> Option<Vec<u8>> {
        let mut call = Call::new(self, fork, None);
        let word = Some(call.ac(ac)).filter(|word| word.left() != 0 && word >> 30 != 0)?;
        let mut pointer =
            call.pointer(word).ok().filter(|pointer| matches!(pointer.size(), 7 | 8))?;
        let next = || {
            pointer.advance();
            Some(pointer.extract(self.peek(fork, pointer.address() & ADDRESS)?) as u8)
        };
        Some(std::iter::from_fn(next).take_while(|&byte| byte != 0).take(LONGEST_TEXT).collect())
    }

    pub fn trace(&mut self, fork: ForkId, number: u32, description: &str, outcome: Outcome) {
        let result = match outcome {
            Ok(()) if self.forks.get(fork).is_none() => "gone".to_owned(),
            Ok(()) if matches!(number, GTJFN | GNJFN) => {
                let call = Call::new(self, fork, None);
                let name = call.jfn(call.ac(1)).map(|jfn| jfn.full_name()).unwrap_or_default();
                format!("{} {}", self.accumulators(fork), String::from_utf8_lossy(&name))
            }
            Ok(()) => self.accumulators(fork),
            Err(Failure::Wait(_)) => return,
            Err(Failure::Error(code)) => {
                format!("{} ({})", code.name().unwrap_or("?"), code.message().unwrap_or_default())
            }
            Err(Failure::Fault { address, .. }) => format!("illegal reference to {address:o}"),
            Err(Failure::Exit(status)) => format!("exit {status}"),
        };
        // A raw terminal needs the carriage return.
        let attended = self.jobs.values().next().is_some_and(|job| job.terminal.is_interactive());
        let end =
            if attended && io::IsTerminal::is_terminal(&io::stderr()) { "\r\n" } else { "\n" };
        let _ = io::stderr().write_all(format!("{description} -> {result}{end}").as_bytes());
    }
}
