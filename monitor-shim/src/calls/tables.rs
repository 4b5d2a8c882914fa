//! Keyword tables in a program's memory: TBLUK, TBADD and TBDEL, and the comparison STCMP.

use super::{Entry, NEXT};
use crate::symbols::call::{STCMP, TBADD, TBDEL, TBLUK};
use std::cmp::Ordering;

use super::texti::load_short_text;
use crate::call::Call;
use crate::command::keywords::{self, Keyword, Match, common_length, compare};
use crate::failure::{Outcome, require};
use crate::fields::{Fields, RIGHT, halves, when};
use crate::pointer::Pointer;
use crate::symbols::error::{TADDX1, TADDX2, TDELX1, TDELX2, TLUKX1};
use crate::symbols::field::*;

pub const CALLS: &[Entry] =
    &[(TBLUK, NEXT, tbluk), (TBADD, NEXT, tbadd), (TBDEL, NEXT, tbdel), (STCMP, NEXT, stcmp)];

const LONGEST_KEYWORD: u64 = 400;
/// A flag word has `CM%FW`, and nothing to the left of it.
const FLAG_WORD_MARK: u64 = 0o377 << 28;
/// The position and size of a one-word global pointer to a string of 7-bit bytes.
const GLOBAL_ASCII: u64 = 0o61 << 30;

/// A table, whose header is `entries,,room`.
pub struct Table {
    address: u64,
    count: u64,
    room: u64,
}

impl Table {
    pub fn at(call: &mut Call, address: u64) -> Outcome<Self> {
        let header = call.read(address)?;
        Ok(Self { address, count: header.left(), room: header.right() })
    }

    pub fn entries(&self, call: &mut Call) -> Outcome<Vec<Keyword>> {
        (0..self.count as usize).map(|index| self.entry(call, index)).collect()
    }

    fn entry(&self, call: &mut Call, index: usize) -> Outcome<Keyword> {
        let address = self.address + 1 + index as u64;
        let word = call.read(address)?;
        let (flags, name) = self.name_of(call, word)?;
        let name = load_short_text(call, name, LONGEST_KEYWORD)?;
        Ok(Keyword { name, flags, address, data: word.right() })
    }

    /// The flags of an entry, and where its name is.
    fn name_of(&self, call: &mut Call, entry: u64) -> Outcome<(u64, Pointer)> {
        let block = self.address & !RIGHT | entry.left();
        let first = call.read(block)?;
        let flagged = first & FLAG_WORD_MARK == CM_FW;
        let start = block + u64::from(flagged);
        let local = start.left() == call.section();
        let pointer = if local { halves(RIGHT, start) } else { GLOBAL_ASCII | start };
        Ok((when(flagged, first.right()), call.pointer(pointer)?))
    }

    fn search(&self, call: &mut Call, text: &[u8]) -> Outcome<(usize, Match)> {
        keywords::search(self.count as usize, text, |index| self.entry(call, index))
    }

    /// The table in AC1, beside flags.
    fn to_change(call: &mut Call) -> Outcome<Self> {
        Self::at(call, call.address(call.ac(1) & !TB_ABR))
    }

    /// Stores `entries`, in which those from the address `from` on have moved `by` one place. With
    /// `TB%ABR`, abbreviations follow the entries that they stand for.
    fn rewrite(&self, call: &mut Call, mut entries: Vec<u64>, from: u64, by: i64) -> Outcome {
        if call.ac(1).has(TB_ABR) {
            for entry in &mut entries {
                if self.name_of(call, *entry)?.0.has(CM_ABR) && entry.right() >= from.right() {
                    *entry = halves(entry.left(), entry.wrapping_add_signed(by));
                }
            }
        }
        call.write_block(self.address + 1, &entries)?;
        call.write(self.address, halves(entries.len() as u64, self.room))
    }
}

fn tbluk(call: &mut Call) -> Outcome {
    let table = Table::at(call, call.address(call.ac(1)))?;
    require(table.count <= table.room, TLUKX1)?;
    let text = call.string(call.ac(2))?;
    let (index, found) = table.search(call, &text)?;
    let address = table.address + 1 + index as u64;
    if found != Match::None {
        let entry = call.read(address)?;
        let rest = table.name_of(call, entry)?.1.plus(text.len() as u64);
        call.set_ac(3, rest.word());
    }
    let flag = match found {
        Match::None => TL_NOM,
        Match::Ambiguous => TL_AMB,
        Match::Abbreviation => TL_ABR,
        Match::Exact => TL_EXM,
    };
    call.answer(1, &[as_given(call, address), flag])
}

fn tbadd(call: &mut Call) -> Outcome {
    let (table, entry) = (Table::to_change(call)?, call.ac(2));
    require(table.count < table.room, TADDX1)?;
    let name = table.name_of(call, entry)?.1;
    let name = load_short_text(call, name, LONGEST_KEYWORD)?;
    let (index, found) = table.search(call, &name)?;
    require(found == Match::None || table.entry(call, index)?.name.len() > name.len(), TADDX2)?;
    let mut entries = call.read_block(table.address + 1, table.count)?;
    entries.insert(index, entry);
    let address = table.address + 1 + index as u64;
    table.rewrite(call, entries, address, 1)?;
    call.answer(1, &[as_given(call, address)])
}

fn tbdel(call: &mut Call) -> Outcome {
    let table = Table::to_change(call)?;
    require(table.count > 0, TDELX1)?;
    let address = table.address & !RIGHT | call.ac(2).right();
    let index = address.checked_sub(table.address + 1).filter(|&index| index < table.count);
    let mut entries = call.read_block(table.address + 1, table.count)?;
    entries.remove(index.ok_or(TDELX2)? as usize);
    table.rewrite(call, entries, address + 1, -1)
}

/// `address`, with its section only if AC1 had one.
fn as_given(call: &Call, address: u64) -> u64 {
    if (call.ac(1) & !TB_ABR).left() == address.left() { address } else { address.right() }
}

fn stcmp(call: &mut Call) -> Outcome {
    let (test, base) = (call.string(call.ac(1))?, call.string(call.ac(2))?);
    let common = common_length(&test, &base);
    let code = match compare(&test, &base) {
        Ordering::Equal => 0,
        Ordering::Greater => SC_GTR,
        Ordering::Less if common == test.len() => SC_SUB,
        Ordering::Less => SC_LSS,
    };
    let rest = call.pointer(call.ac(2))?.plus(common as u64);
    call.answer(1, &[code, rest.word()])
}
