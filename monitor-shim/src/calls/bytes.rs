//! Input and output of bytes and strings.

use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, ONES, RIGHT, from_signed, halves, when};
use crate::jfn::{Channel, OpenFile};
use crate::pointer::ASCII_POINTER;
use crate::stream::Stream;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (BIN, NEXT, |call| byte_in(call, 1, 2)),
    (BOUT, NEXT, byte_out),
    (PBIN, NEXT, primary_byte_in),
    (PBOUT, NEXT, primary_byte_out),
    (SIN, NEXT, string_in),
    (SINR, NEXT, string_in),
    (SOUT, NEXT, string_out),
    (SOUTR, NEXT, string_out),
    (PSOUT, NEXT, primary_string_out),
    (ESOUT, NEXT, error_string_out),
    (RIN, NEXT, random_in),
    (ROUT, NEXT, random_out),
    (BKJFN, SKIP, back_up),
    (RFPTR, SKIP, read_position),
    (SFPTR, SKIP, set_position),
    (RFBSZ, SKIP, read_byte_size),
    (SFBSZ, SKIP, set_byte_size),
    (DUMPI, SKIP, |call| dump(call, dump_in)),
    (DUMPO, SKIP, |call| dump(call, dump_out)),
];

/// How many bytes move between looks at the guest's count.
const BATCH: usize = 4096;
/// After this many batches a long transfer lets other forks and the terminal have a turn.
const BATCHES_A_TURN: usize = 64;
const MOST_DUMP_COMMANDS: usize = 256;

fn byte_in(call: &mut Call, source: usize, result: usize) -> Outcome {
    let mut stream = call.stream(call.ac(source))?;
    let byte = call.read_byte(&mut stream);
    if !matches!(byte, Err(Failure::Wait(_))) {
        call.update(source, &stream);
        call.set_ac(result, byte.unwrap_or(0));
    }
    byte.map(drop)
}

fn byte_out(call: &mut Call) -> Outcome {
    let mut stream = call.stream(call.ac(1))?;
    call.write_bytes(&mut stream, &[call.ac(2)])?;
    call.finish_output(1, &stream)
}

fn primary_byte_in(call: &mut Call) -> Outcome {
    let byte = call.read_byte(&mut call.file_stream(PRIIN)?);
    if !matches!(byte, Err(Failure::Wait(_))) {
        call.set_ac(1, byte.unwrap_or(0));
    }
    byte.map(drop)
}

fn primary_byte_out(call: &mut Call) -> Outcome {
    call.write_bytes(&mut call.file_stream(PRIOU)?, &[call.ac(1)])
}

/// When SIN or SOUT stops, by AC3 and AC4.
struct Extent {
    count: i64,
    last: Option<u64>,
}

impl Extent {
    fn of(call: &Call) -> Self {
        let count = call.ac(3).signed();
        Self { count, last: (count >= 0).then(|| if count == 0 { 0 } else { call.ac(4) }) }
    }

    fn batch(&self) -> usize {
        if self.count == 0 { BATCH } else { BATCH.min(self.count.unsigned_abs() as usize) }
    }

    /// Counts the bytes of a batch, drops a null that ended it, and says whether that is all.
    fn count_off(&mut self, bytes: &mut Vec<u64>) -> bool {
        let ended = self.last.is_some() && bytes.last() == self.last.as_ref();
        if self.count == 0 {
            bytes.truncate(bytes.len() - usize::from(ended));
            return ended;
        }
        self.count -= self.count.signum() * bytes.len() as i64;
        ended || self.count == 0
    }
}

fn string_in(call: &mut Call) -> Outcome {
    let (mut source, mut to) = (call.stream(call.ac(1))?, call.pointer(call.ac(2))?);
    let mut extent = Extent::of(call);
    for _ in 0..BATCHES_A_TURN {
        let (mut bytes, limit, last) = (Vec::new(), extent.batch(), extent.last);
        let outcome = call.read_while(&mut source, |byte| {
            bytes.push(byte);
            bytes.len() < limit && Some(byte) != last
        });
        let done = extent.count_off(&mut bytes);
        call.deposit(&mut to, bytes)?;
        call.update(1, &source);
        call.answer(2, &[to.word(), from_signed(extent.count)])?;
        if done || outcome.is_err() {
            // A null follows the string, unless the count has run out.
            if last.is_some() && (extent.count > 0 || last == Some(0) && limit == BATCH) {
                call.deposit(&mut to, [0])?;
            }
            return outcome;
        }
    }
    call.pause()
}

fn string_out(call: &mut Call) -> Outcome {
    let (mut destination, mut from) = (call.stream(call.ac(1))?, call.pointer(call.ac(2))?);
    let mut extent = Extent::of(call);
    for _ in 0..BATCHES_A_TURN {
        let mut bytes = call.load_many(&mut from, extent.batch(), extent.last)?;
        let done = extent.count_off(&mut bytes);
        call.write_bytes(&mut destination, &bytes)?;
        call.update(1, &destination);
        call.answer(2, &[from.word(), from_signed(extent.count)])?;
        if done {
            return call.finish_output(1, &destination);
        }
    }
    call.pause()
}

fn primary_string_out(call: &mut Call) -> Outcome {
    // Here a bare address will do for a pointer.
    let bare = when(call.ac(1).left() == 0, halves(ASCII_POINTER, 0));
    let mut from = call.pointer(call.ac(1) | bare)?;
    let text = call.load_text(&mut from)?;
    call.write_text(&mut call.file_stream(PRIOU)?, &text)?;
    call.answer(1, &[from.word()])
}

fn error_string_out(call: &mut Call) -> Outcome {
    let mut output = call.file_stream(PRIOU)?;
    if let Some(terminal) = call.terminal(PRIIN)? {
        terminal.clear_input();
    }
    match output {
        Stream::Terminal { .. } => call.job_mut().terminal.fresh_line(),
        _ => call.write_text(&mut output, b"\r\n")?,
    }
    call.write_text(&mut output, b"?")?;
    primary_string_out(call)
}

/// The disk file that AC1 names, with its byte size and whether its pointer may be moved.
fn open_file<'a>(call: &'a mut Call) -> Outcome<(&'a mut OpenFile, u64, bool)> {
    let opening = call.opening(call.jfn_id(call.ac(1))?)?;
    let random = opening.flags.has(OF_RD | OF_WR);
    match &mut opening.channel {
        Channel::File(file) => Ok((file, opening.byte_size, random)),
        _ => Err(DESX8.into()),
    }
}

fn seek(call: &mut Call, place: u64) -> Outcome {
    let (file, size, random) = open_file(call)?;
    require(random, SFPTX2)?;
    let end = file.lease.contents.borrow().length().in_bytes_of(size);
    // The sign is SF%LSN, but line numbers were dealt with on opening.
    file.position = if place == ONES { end } else { place & !SF_LSN };
    call.opening(call.jfn_id(call.ac(1))?)?.at_end = false;
    Ok(())
}

fn random_in(call: &mut Call) -> Outcome {
    require(open_file(call)?.2, IOX3)?;
    seek(call, call.ac(3))?;
    byte_in(call, 1, 2)
}

fn random_out(call: &mut Call) -> Outcome {
    require(open_file(call)?.2, IOX3)?;
    seek(call, call.ac(3))?;
    byte_out(call)
}

fn back_up(call: &mut Call) -> Outcome {
    let mut stream = call.stream(call.ac(1))?;
    call.back_up(&mut stream)?;
    call.update(1, &stream);
    Ok(())
}

fn read_position(call: &mut Call) -> Outcome {
    let position = match call.file_stream(call.ac(1))? {
        Stream::File(id) => match &call.opening(id)?.channel {
            Channel::File(file) => file.position,
            _ => 0,
        },
        _ => 0,
    };
    call.answer(2, &[position])
}

fn set_position(call: &mut Call) -> Outcome {
    require(call.ac(2).signed() >= -1 || call.ac(2).left() != RIGHT, SFPTX3)?;
    seek(call, call.ac(2))
}

fn read_byte_size(call: &mut Call) -> Outcome {
    let size = match call.jfn_id(call.ac(1)) {
        Ok(id) => call.opening(id)?.byte_size,
        Err(_) => call.file_stream(call.ac(1)).map(|_| 7)?,
    };
    call.answer(2, &[size])
}

fn set_byte_size(call: &mut Call) -> Outcome {
    let (id, new) = (call.jfn_id(call.ac(1))?, call.ac(2));
    require((1..=36).contains(&new), SFBSX2)?;
    let opening = call.opening(id)?;
    if let Channel::File(file) = &mut opening.channel {
        file.position = (file.position * (36 / new)).div_ceil(36 / opening.byte_size);
    }
    opening.byte_size = new;
    Ok(())
}

/// Follows the list of DUMPI or DUMPO: each word is `-count,,address-1`, a jump, or zero to end.
fn dump(call: &mut Call, transfer: fn(&mut Call, &mut Stream, u64, u64) -> Outcome) -> Outcome {
    let mut stream = call.file_stream(call.ac(1))?;
    let opening = call.opening(call.jfn_id(call.ac(1))?)?;
    require(opening.flags.field(OF_MOD) == GSDMP, DUMPX2)?;
    for _ in 0..MOST_DUMP_COMMANDS {
        let command = call.read(call.local(call.ac(2)))?;
        let next = match command.left() {
            0 if command == 0 => return Ok(()),
            0 => command,
            minus => {
                transfer(call, &mut stream, call.local(command + 1), RIGHT + 1 - minus)?;
                call.ac(2) + 1
            }
        };
        call.set_ac(2, next.right());
    }
    Err(DUMPX1.into())
}

fn dump_in(call: &mut Call, stream: &mut Stream, address: u64, count: u64) -> Outcome {
    let mut words = Vec::new();
    let outcome = call.read_while(stream, |word| {
        words.push(word);
        (words.len() as u64) < count
    });
    call.write_block(address, &words).and(outcome)
}

fn dump_out(call: &mut Call, stream: &mut Stream, address: u64, count: u64) -> Outcome {
    let words = call.read_block(address, count)?;
    call.write_bytes(stream, &words)
}
