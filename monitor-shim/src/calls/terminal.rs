//! The calls that read and set a terminal's modes, and those that ask about its buffers. Most do
//! nothing, without complaint, for a designator that is not a terminal.

use super::{Entry, NEXT};
use crate::call::Call;
use crate::failure::{Outcome, Wait, require};
use crate::fields::{Fields, halves, placed};
use crate::stream::Stream;
use crate::symbols::call::*;
use crate::symbols::error::{MTOX1, STYPX1, TTYX1};
use crate::symbols::field::*;
use crate::terminal::Terminal;
use crate::terminal::ascii::{CharSet, control};

pub const CALLS: &[Entry] = &[
    (RFMOD, NEXT, rfmod),
    (SFMOD, NEXT, sfmod),
    (STPAR, NEXT, stpar),
    (RFCOC, NEXT, rfcoc),
    (SFCOC, NEXT, sfcoc),
    (RFPOS, NEXT, rfpos),
    (SFPOS, NEXT, sfpos),
    (GTTYP, NEXT, gttyp),
    (STTYP, NEXT, sttyp),
    (SIBE, NEXT, sibe),
    (SOBE, NEXT, sobe),
    (SOBF, NEXT, sobf),
    (DIBE, NEXT, dibe),
    (DOBE, NEXT, dobe),
    (CFIBF, NEXT, cfibf),
    (STI, NEXT, sti),
    (CFOBF, NEXT, dobe),
];

/// What RFMOD says of a file: a printer's page.
const FILE_MODES: u64 = TT_MFF | TT_TAB | TT_LCA | placed(66, TT_LEN) | placed(72, TT_WID);
/// What RFCOC says of a file: every control character is sent.
const ALL_SENT: u64 = 0o525_252_525_252;
const LINE_SPEED: u64 = 9600;
/// GTTYP's counts of input and output buffers.
const BUFFERS: u64 = halves(1, 2);

/// Does `action` if AC1 designates the terminal.
fn with_terminal(call: &mut Call, action: impl FnOnce(&mut Terminal)) -> Outcome {
    call.terminal(call.ac(1))?.map(action);
    Ok(())
}

fn rfmod(call: &mut Call) -> Outcome {
    let word = match call.stream(call.ac(1))? {
        Stream::Terminal { .. } => call.job().terminal.modes.word(call.job().terminal.screen()),
        Stream::File(id) => FILE_MODES | call.opening(id).map_or(0, |it| it.flags.field(OF_MOD)),
        _ => FILE_MODES,
    };
    call.answer(2, &[word])
}

fn sfmod(call: &mut Call) -> Outcome {
    let word = call.ac(2);
    with_terminal(call, |terminal| terminal.modes.set_program_modes(word))
}

fn stpar(call: &mut Call) -> Outcome {
    let word = call.ac(2);
    with_terminal(call, |terminal| terminal.modes.set_device_modes(word))
}

fn rfcoc(call: &mut Call) -> Outcome {
    let words = call.terminal(call.ac(1))?.map_or([ALL_SENT; 2], |it| it.modes.control_output);
    call.answer(2, &words)
}

fn sfcoc(call: &mut Call) -> Outcome {
    let words = [call.ac(2), call.ac(3)];
    with_terminal(call, |terminal| terminal.modes.control_output = words)
}

fn rfpos(call: &mut Call) -> Outcome {
    let position = call.terminal(call.ac(1))?.map_or(0, |terminal| {
        let ((lines, column), (_, length)) = (terminal.position(), terminal.page());
        halves(lines.checked_rem(length).unwrap_or(lines), column as u64)
    });
    call.answer(2, &[position])
}

fn sfpos(call: &mut Call) -> Outcome {
    let word = call.ac(2);
    with_terminal(call, |terminal| terminal.set_position(word.left(), word.right() as usize))
        .or(Ok(()))
}

fn gttyp(call: &mut Call) -> Outcome {
    let kind = call.terminal(call.ac(1))?.map_or(TTIDL, |terminal| terminal.modes.terminal_type);
    call.answer(2, &[kind, BUFFERS])
}

/// The type is only recorded: the host's terminal stays what it is.
fn sttyp(call: &mut Call) -> Outcome {
    let kind = call.ac(2);
    require(kind <= TT300, STYPX1)?;
    with_terminal(call, |terminal| terminal.modes.terminal_type = kind)
}

fn sibe(call: &mut Call) -> Outcome {
    let count = match call.stream(call.ac(1))? {
        Stream::Terminal { .. } => call.job_mut().terminal.input_count() as u64,
        Stream::File(id) => call.bytes_ready(id).unwrap_or(0),
        _ => 0,
    };
    call.set_ac(2, count);
    call.skip_if(count == 0)
}

/// Output is handed to the host at once, so the buffer is always empty.
fn sobe(call: &mut Call) -> Outcome {
    call.set_ac(2, 0);
    call.skip_if(true)
}

fn sobf(call: &mut Call) -> Outcome {
    call.answer(2, &[0])
}

/// DOBE, and CFOBF, which finds nothing that it could still hold back.
fn dobe(call: &mut Call) -> Outcome {
    with_terminal(call, Terminal::flush)
}

fn dibe(call: &mut Call) -> Outcome {
    match call.terminal(call.ac(1))? {
        Some(terminal) if terminal.has_input() => Err(Wait::Io.into()),
        _ => Ok(()),
    }
}

fn cfibf(call: &mut Call) -> Outcome {
    with_terminal(call, Terminal::clear_input)
}

fn sti(call: &mut Call) -> Outcome {
    let key = call.ac(2) as u8;
    call.terminal(call.ac(1))?.ok_or(TTYX1)?.simulate(key);
    Ok(())
}

/// MTOPR on the terminal. Settings that mean nothing here are accepted, and read back as 0.
pub fn mtopr(call: &mut Call) -> Outcome {
    let (function, argument) = (call.ac(2).right(), call.ac(3));
    let terminal = &mut call.job_mut().terminal;
    let ((width, length), (lines, column)) = (terminal.page(), terminal.position());
    match function {
        MORLW => call.set_ac(3, width),
        MORLL => call.set_ac(3, length),
        MOSLW => terminal.modes.width = Some(argument.right()),
        MOSLL => terminal.modes.length = Some(argument.right()),
        MORLC | MORLM => call.set_ac(3, lines.right()),
        MOSLC => terminal.set_position(argument.right(), column),
        MORSP => call.answer(2, &[function, halves(LINE_SPEED, LINE_SPEED)])?,
        MOPIH => call.set_ac(2, MONWI),
        MOPCR => call.set_ac(3, halves(control(b'S').into(), control(b'Q').into())),
        MORBM => {
            let mask = terminal.modes.wake_set.words();
            call.write_block(call.address(argument) + 1, &mask)?;
        }
        MOSBM => call.job_mut().terminal.modes.wake_set = break_mask(call, argument + 1)?,
        MORNT | MORFW | MORXO | MORTF | MORTC => call.set_ac(3, 0),
        MOCLE | MOSPD | MOSNT | MOSIG | MOSFW | MOXOF | MOSLM | MOTPS | MOPCS | MOSTF | MOTCE => {}
        _ => return Err(MTOX1.into()),
    }
    Ok(())
}

/// The four words at the address in `word`.
pub fn break_mask(call: &mut Call, word: u64) -> Outcome<CharSet> {
    let words = call.read_block(call.address(word), 4)?;
    Ok(CharSet::from_words([words[0], words[1], words[2], words[3]]))
}
