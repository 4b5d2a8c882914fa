//! Reading edited text: TEXTI, its short form RDTTY, and the older RDTXT.

use super::terminal::break_mask;
use super::{Entry, SKIP};
use crate::call::Call;
use crate::failure::{ErrorCode, Failure, Outcome, require};
use crate::fields::{Fields, RIGHT, when};
use crate::pointer::Pointer;
use crate::stream::Stream;
use crate::symbols::call::{RDTTY, RDTXT, TEXTI};
use crate::symbols::error::{ARGX17, IOX4, RDTX1};
use crate::symbols::field::*;
use crate::terminal::ascii::*;
use crate::terminal::{Ending, Line, LineRequest};

pub const CALLS: &[Entry] = &[(RDTTY, SKIP, rdtty), (RDTXT, SKIP, rdtxt), (TEXTI, SKIP, texti)];

/// The most bytes of a buffer that are used, and of a prompt.
pub const LONGEST_TEXT: u64 = 1 << 22;
const LONGEST_PROMPT: u64 = 1 << 12;

const RESULT_FLAGS: u64 = RD_BTM | RD_BFE | RD_BLR;
const END_OF_FILE: u8 = control(b'Z');
const NOT_PUNCTUATION: CharSet = CharSet::ALPHANUMERIC
    .or(CharSet::of(&[0, BELL, LF, FORM_FEED, CR, END_OF_FILE, ESCAPE, DELETE]))
    .or(CharSet::of(&[control(b'R'), control(b'U'), QUOTE, control(b'W')]));
const BREAK_CLASSES: [(u64, CharSet); 4] = [
    (RD_BRK, CharSet::of(&[END_OF_FILE, ESCAPE])),
    (RD_TOP, CharSet::of(&[BELL, control(b'K'), FORM_FEED, END_OF_FILE, ESCAPE, CR, LF])),
    (RD_PUN, CharSet::ALL.without(NOT_PUNCTUATION)),
    (RD_BEL, CharSet::of(&[LF])),
];

/// The arguments of any of the three calls, which it updates. A pointer that is not given is 0.
#[derive(Default)]
struct Arguments {
    flags: u64,
    /// `input,,output` with `RD%JFN`, and otherwise a pointer.
    source: u64,
    destination: u64,
    room: u64,
    buffer: u64,
    prompt: u64,
    break_mask: u64,
    backup_limit: u64,
}

fn rdtty(call: &mut Call) -> Outcome {
    let (flags, room) = (short_form_flags(call.ac(2)) | RD_JFN, call.ac(2).right());
    let (source, destination, prompt) = (PRIIN << 18, call.ac(1), call.ac(3));
    let mut arguments = Arguments { flags, source, destination, room, prompt, ..<_>::default() };
    let ending = read(call, &mut arguments)?;
    let given = call.ac(2) & !(RESULT_FLAGS | RIGHT);
    call.answer(
        1,
        &[arguments.destination, given | arguments.flags & RESULT_FLAGS | arguments.room],
    )?;
    require(ending != Ending::EndOfInput, IOX4)
}

fn rdtxt(call: &mut Call) -> Outcome {
    let (flags, room) = (short_form_flags(call.ac(3)), call.ac(3).right());
    let (source, destination, buffer) =
        (call.ac(1), call.ac(2), when(flags.has(RD_BBG), call.ac(4)));
    let mut arguments = Arguments { flags, source, destination, room, buffer, ..<_>::default() };
    let ending = read(call, &mut arguments)?;
    // PA1050 has an 8-bit buffer, but no more expects a terminal to end than any period program.
    if ending == Ending::EndOfInput
        && let Ok(Some(terminal)) = call.terminal(source.left())
    {
        return Err(terminal.end_job());
    }
    call.answer(1, &[arguments.source, arguments.destination, arguments.flags | arguments.room])?;
    require(ending != Ending::EndOfInput, IOX4)
}

fn texti(call: &mut Call) -> Outcome {
    let block = call.address(call.ac(1));
    let count = call.read(block)?.right();
    require(count >= RDDBC, ARGX17)?;
    let words = call.read_block(block, count.min(RDBKL) + 1)?;
    let word = |offset: u64| words.get(offset as usize).copied().unwrap_or(0);
    let mut arguments = Arguments {
        flags: word(RDFLG),
        source: word(RDIOJ),
        destination: word(RDDBP),
        room: word(RDDBC).signed().max(0) as u64,
        buffer: word(RDBFP),
        prompt: word(RDRTY),
        break_mask: word(RDBRK),
        backup_limit: word(RDBKL),
    };
    let ending = read(call, &mut arguments)?;
    let Arguments { flags, source, destination, room, .. } = arguments;
    call.write_block(block + RDFLG, &[flags, source, destination, room])?;
    require(ending != Ending::EndOfInput, IOX4)
}

/// A short form that names no break characters breaks at the end of a line.
fn short_form_flags(word: u64) -> u64 {
    word & !RIGHT | when(!word.has(RD_BRK | RD_TOP | RD_PUN), RD_BEL)
}

fn read(call: &mut Call, arguments: &mut Arguments) -> Outcome<Ending> {
    let flags = arguments.flags & !RESULT_FLAGS;
    let destination = text_pointer(call, arguments.destination, RDTX1)?;
    let mut optional =
        |word, default| if word == 0 { Ok(default) } else { text_pointer(call, word, RDTX1) };
    let buffer = optional(arguments.buffer, destination)?;
    let limit = optional(arguments.backup_limit, buffer)?;
    let held =
        destination.bytes_after(&buffer).filter(|&held| held <= LONGEST_TEXT).ok_or(RDTX1)?;
    let mut source = match flags.has(RD_JFN) {
        true => call.file_stream(arguments.source.left())?,
        false => Stream::Memory(text_pointer(call, arguments.source, RDTX1)?),
    };
    let request = LineRequest {
        prompt: &load_prompt(call, arguments.prompt, &buffer, RDTX1)?,
        text: &load_bytes(call, buffer, held)?,
        capacity: (held + arguments.room.min(LONGEST_TEXT)) as usize,
        backup_limit: limit.bytes_after(&buffer).unwrap_or(0) as usize,
        breaks: breaks(call, arguments)?,
        flags,
        eight_bit: buffer.size() >= 8,
        command: false,
    };
    let Line { text, kept, ending } = read_line(call, &mut source, request)?;
    arguments.room = arguments.room + held - text.len() as u64;
    arguments.destination = store(call, buffer, &text, kept, request.capacity)?.word();
    arguments.flags = flags
        | when(ending == Ending::Break, RD_BTM)
        | when(ending == Ending::Emptied, RD_BFE)
        | when(kept < request.text.len() && kept <= request.backup_limit, RD_BLR);
    if let Stream::Memory(pointer) = source {
        arguments.source = pointer.word();
    }
    Ok(ending)
}

fn breaks(call: &mut Call, arguments: &Arguments) -> Outcome<CharSet> {
    let given = arguments.break_mask;
    let mask = if given == 0 { CharSet::NONE } else { break_mask(call, given)? };
    let classes = BREAK_CLASSES.iter().filter(|(flag, _)| arguments.flags.has(*flag));
    Ok(classes.fold(mask, |set, (_, class)| set.or(*class)))
}

/// The pointer in `word`, whose bytes must hold characters.
pub fn text_pointer(call: &mut Call, word: u64, error: ErrorCode) -> Outcome<Pointer> {
    match call.pointer(word) {
        Ok(pointer) if pointer.size() < 7 => Err(error.into()),
        Err(Failure::Error(_)) => Err(error.into()),
        outcome => outcome,
    }
}

pub fn load_bytes(call: &mut Call, mut from: Pointer, count: u64) -> Outcome<Vec<u8>> {
    Ok(call.load_many(&mut from, count as usize, None)?.into_iter().map(|it| it as u8).collect())
}

/// At most `limit` bytes, before a null.
pub fn load_short_text(call: &mut Call, mut from: Pointer, limit: u64) -> Outcome<Vec<u8>> {
    let bytes = call.load_many(&mut from, limit as usize, Some(0))?;
    Ok(bytes.into_iter().map(|byte| byte as u8).take_while(|&byte| byte != 0).collect())
}

/// A prompt ends with a null, or where it runs into the buffer.
pub fn load_prompt(
    call: &mut Call,
    word: u64,
    buffer: &Pointer,
    error: ErrorCode,
) -> Outcome<Vec<u8>> {
    if word == 0 {
        return Ok(Vec::new());
    }
    let prompt = text_pointer(call, word, error)?;
    load_short_text(
        call,
        prompt,
        buffer.bytes_after(&prompt).unwrap_or(u64::MAX).min(LONGEST_PROMPT),
    )
}

/// Stores what is new in `text`, and a null if there is room. Gives a pointer to its end.
pub fn store(
    call: &mut Call,
    buffer: Pointer,
    text: &[u8],
    kept: usize,
    capacity: usize,
) -> Outcome<Pointer> {
    let mut end = buffer.plus(kept as u64);
    call.deposit(&mut end, text[kept..].iter().map(|&byte| byte.into()))?;
    if text.len() < capacity {
        call.deposit(&mut end.clone(), [0])?;
    }
    Ok(end)
}

/// Reads from any source. At the end of the terminal's input a period program, known by its 7-bit
/// buffer, is not told: it could not expect that of a terminal, so the job ends.
pub fn read_line(call: &mut Call, source: &mut Stream, request: LineRequest) -> Outcome<Line> {
    let Stream::Terminal { .. } = source else { return read_unedited(call, source, request) };
    let terminal = &mut call.job_mut().terminal;
    match terminal.read_line(request)? {
        Line { ending: Ending::EndOfInput, .. } if !request.eight_bit => Err(terminal.end_job()),
        line => Ok(line),
    }
}

fn read_unedited(call: &mut Call, source: &mut Stream, request: LineRequest) -> Outcome<Line> {
    let LineRequest { flags, breaks, .. } = request;
    let breaks = if breaks.contains(CR) { breaks.or(CharSet::of(&[LF])) } else { breaks };
    let mut text = call.kept().unwrap_or_else(|| request.text.to_vec());
    let ending = loop {
        if text.len() >= request.capacity {
            break Ending::Full;
        }
        let byte = match call.read_byte(source) {
            Ok(0) if matches!(source, Stream::Memory(_)) => break Ending::Idle,
            Ok(byte) => byte as u8,
            Err(Failure::Error(IOX4)) => break Ending::EndOfInput,
            Err(Failure::Wait(_)) if flags.has(RD_RIE) => break Ending::Idle,
            Err(failure) => {
                call.keep(text);
                return Err(failure);
            }
        };
        let ends = breaks.contains(byte) && byte != CR && !ends_in_quote(&text);
        if byte != 0 && !(byte == CR && flags.has(RD_CRF)) {
            text.push(if flags.has(RD_RAI) { byte.to_ascii_uppercase() } else { byte });
        }
        if ends {
            break Ending::Break;
        }
    };
    Ok(Line { kept: request.text.len().min(text.len()), text, ending })
}
