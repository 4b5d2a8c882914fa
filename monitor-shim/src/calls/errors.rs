//! A fork's last error, and the text of each.

use super::{Entry, NEXT};
use crate::call::Call;
use crate::failure::{ErrorCode, Outcome};
use crate::fields::{Fields, RIGHT, halves};
use crate::symbols::call::{ERSTR, GETER, SETER};
use crate::symbols::error::LSTRX1;

pub const CALLS: &[Entry] =
    &[(GETER, NEXT, last_error), (SETER, NEXT, set_last_error), (ERSTR, NEXT, message)];

fn last_error(call: &mut Call) -> Outcome {
    let code = call.monitor.forks[call.any_fork(call.ac(1))?].last_error.unwrap_or(LSTRX1);
    call.answer(2, &[halves(call.ac(1), code.word())])
}

fn set_last_error(call: &mut Call) -> Outcome {
    let code = ErrorCode::in_word(call.ac(2));
    call.target()?.last_error = Some(code);
    Ok(())
}

/// Returns to +1 for an unknown code, +2 for a bad destination or too little room, and else +3.
fn message(call: &mut Call) -> Outcome {
    let code = match call.ac(2).right() {
        RIGHT => call.monitor.forks[call.any_fork(call.ac(2).left())?].last_error.unwrap_or(LSTRX1),
        _ => ErrorCode::in_word(call.ac(2)),
    };
    let Some(text) = code.message() else { return Ok(()) };
    let room =
        if call.ac(3).left() == 0 { text.len() } else { (RIGHT + 1 - call.ac(3).left()) as usize };
    let written = call.output(1, &text.as_bytes()[..room.min(text.len())]);
    call.skips = 1 + i32::from(written.is_ok() && room >= text.len());
    Ok(())
}
