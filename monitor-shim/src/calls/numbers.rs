//! Reading and writing numbers: NIN, NOUT, FLIN, FLOUT, DFIN and DFOUT.

use super::{Entry, skip_with_error_in};
use crate::call::Call;
use crate::conversion::float::{self, DOUBLE, SINGLE};
use crate::conversion::{Formatted, Scanner, float_output, integer};
use crate::failure::{ErrorCode, Failure, Outcome};
use crate::stream::Stream;
use crate::symbols::call::{DFIN, DFOUT, FLIN, FLOUT, NIN, NOUT};
use crate::symbols::error::IOX4;
use crate::terminal::ascii::{CR, CharSet, LF};
use crate::terminal::{Ending, LineRequest};

pub const CALLS: &[Entry] = &[
    (NIN, skip_with_error_in(3), nin),
    (NOUT, skip_with_error_in(3), nout),
    (FLIN, skip_with_error_in(3), flin),
    (FLOUT, skip_with_error_in(3), flout),
    (DFIN, skip_with_error_in(4), dfin),
    (DFOUT, skip_with_error_in(4), dfout),
];

/// The longest number or date that is read, after its leading blanks.
const LONGEST_ITEM: usize = 400;

fn nin(call: &mut Call) -> Outcome {
    let radix = call.ac(3);
    let number = scan(call, |scanner| integer::parse(scanner, radix))?;
    call.answer(2, &[number])
}

fn flin(call: &mut Call) -> Outcome {
    let [number, _] = scan(call, |scanner| float::parse(scanner, SINGLE))?;
    call.answer(2, &[number])
}

fn dfin(call: &mut Call) -> Outcome {
    let number = scan(call, |scanner| float::parse(scanner, DOUBLE))?;
    call.answer(2, &number)
}

fn nout(call: &mut Call) -> Outcome {
    emit(call, integer::format(call.ac(2), call.ac(3)))
}

fn flout(call: &mut Call) -> Outcome {
    emit(call, float_output::format([call.ac(2), 0], call.ac(3)))
}

fn dfout(call: &mut Call) -> Outcome {
    emit(call, float_output::format([call.ac(2), call.ac(3)], call.ac(4)))
}

fn emit(call: &mut Call, formatted: Formatted) -> Outcome {
    call.output(1, formatted.text.as_bytes())?;
    formatted.error.map_or(Ok(()), |error| Err(error.into()))
}

/// Reads from the source in AC1 as far as `parse` looks, which includes the terminator.
pub fn scan<T>(
    call: &mut Call,
    parse: impl Fn(&mut Scanner) -> Result<T, ErrorCode>,
) -> Outcome<T> {
    let mut source = call.stream(call.ac(1))?;
    let mut text: Vec<u8> = call.kept().unwrap_or_default();
    let result = loop {
        let mut scanner = Scanner::new(&text);
        let result = parse(&mut scanner);
        if !scanner.starved || text.len() >= LONGEST_ITEM {
            break result;
        }
        match read_more(call, &mut source, &mut text) {
            Err(Failure::Error(IOX4)) if !text.trim_ascii().is_empty() => break result,
            Err(failure) => {
                call.keep(text);
                return Err(failure);
            }
            Ok(()) => {}
        }
    };
    if text.last() == Some(&CR) && call.read_byte(&mut source).is_ok_and(|next| next != LF.into()) {
        call.back_up(&mut source)?;
    }
    call.update(1, &source);
    Ok(result?)
}

/// Adds a byte to `text`. On a terminal, what is already there can be edited.
fn read_more(call: &mut Call, source: &mut Stream, text: &mut Vec<u8>) -> Outcome {
    if let Stream::Terminal { .. } = source {
        let (capacity, breaks) = (LONGEST_ITEM + 1, CharSet::ALL);
        let terminal = &mut call.job_mut().terminal;
        let line = terminal.read_line(LineRequest { text, capacity, breaks, ..<_>::default() })?;
        *text = line.text;
        return if line.ending == Ending::EndOfInput { Err(terminal.end_job()) } else { Ok(()) };
    }
    match call.read_byte(source)? as u8 {
        b' ' if text == b" " => {}
        byte => text.push(byte),
    }
    Ok(())
}
