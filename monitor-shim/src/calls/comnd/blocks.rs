//! COMND's blocks in the program's memory: the command state block and the chain of function
//! descriptor blocks.

use crate::call::Call;
use crate::calls::tables::Table;
use crate::calls::terminal::break_mask;
use crate::calls::texti::{
    LONGEST_TEXT, load_bytes, load_prompt, load_short_text, store, text_pointer,
};
use crate::command::{Alternative, Function, Name};
use crate::failure::{ErrorCode, Outcome, require};
use crate::fields::{Fields, RIGHT, when};
use crate::pointer::Pointer;
use crate::stream::Stream;
use crate::symbols::error::*;
use crate::symbols::field::*;

/// A longer chain is taken to be a loop.
const LONGEST_CHAIN: usize = 100;
const LONGEST_STRING: u64 = 1 << 16;
/// What the program sets in the first word of the state block.
const PROGRAM_FLAGS: u64 = CM_RAI | CM_XIF | CM_WKF | RIGHT;

pub struct State {
    address: u64,
    /// The program's flags and reparse address, with `CM%PFE`.
    pub flags: u64,
    pub input: Stream,
    pub output: Stream,
    pub prompt: Vec<u8>,
    buffer: Pointer,
    pub capacity: usize,
    /// All that the buffer holds, and how much of that has been parsed.
    pub text: Vec<u8>,
    pub parsed: usize,
    atom_buffer: Pointer,
    atom_capacity: u64,
    pub file_block: u64,
}

impl State {
    pub fn load(call: &mut Call) -> Outcome<Self> {
        let address = call.local(call.ac(1));
        let words = call.read_block(address, CMGJB + 1)?;
        let word = |offset: u64| words[offset as usize];
        let count = |offset| word(offset).signed().clamp(0, LONGEST_TEXT as i64) as u64;
        let buffer = text_pointer(call, word(CMBFP), COMX12)?;
        let parsed = text_pointer(call, word(CMPTR), COMX13)?.bytes_after(&buffer);
        let parsed = parsed.filter(|&parsed| parsed <= LONGEST_TEXT).ok_or(COMX13)?;
        Ok(Self {
            address,
            flags: word(CMFLG) & PROGRAM_FLAGS | when(word(CMFLG).has(CM_ESC), CM_PFE),
            input: call.file_stream(word(CMIOJ).left())?,
            output: call.file_stream(word(CMIOJ).right())?,
            prompt: load_prompt(call, word(CMRTY), &buffer, COMX11)?,
            buffer,
            capacity: (parsed + count(CMCNT)) as usize,
            text: load_bytes(call, buffer, parsed + count(CMINC).min(count(CMCNT)))?,
            parsed: parsed as usize,
            atom_buffer: text_pointer(call, word(CMABP), COMX14)?,
            atom_capacity: count(CMABC),
            file_block: call.local(word(CMGJB)),
        })
    }

    pub fn is_eight_bit(&self) -> bool {
        self.buffer.size() >= 8
    }

    /// Replaces the text from `at` on, in the program's memory too.
    pub fn replace_from(&mut self, call: &mut Call, at: usize, text: &[u8]) -> Outcome {
        require(at + text.len() <= self.capacity, COMNX3)?;
        self.text.truncate(at);
        self.text.extend(text);
        self.parsed = self.parsed.min(at);
        store(call, self.buffer, &self.text, at, self.capacity)?;
        self.save_counts(call)
    }

    pub fn store_atom(&self, call: &mut Call, atom: &[u8]) -> Outcome {
        require(atom.is_empty() || (atom.len() as u64) < self.atom_capacity, COMNX2)?;
        call.deposit_text(&mut self.atom_buffer.clone(), atom)
    }

    /// Stores everything, and gives the flags with `results` among them.
    pub fn save(&self, call: &mut Call, results: u64) -> Outcome<u64> {
        self.save_counts(call)?;
        // Programs load bytes through these, so `-1,,address` must become a real pointer.
        call.write(self.address + CMBFP, self.buffer.word())?;
        call.write(self.address + CMABP, self.atom_buffer.word())?;
        call.write(self.address + CMFLG, self.flags | results)?;
        Ok(self.flags | results)
    }

    fn save_counts(&self, call: &mut Call) -> Outcome {
        let (room, unparsed) = (self.capacity - self.parsed, self.text.len() - self.parsed);
        let next = self.buffer.plus(self.parsed as u64).word();
        call.write_block(self.address + CMPTR, &[next, room as u64, unparsed as u64])
    }
}

pub struct Chain {
    /// Empty for `.CMINI`.
    pub alternatives: Vec<Alternative>,
    pub addresses: Vec<u64>,
    pub default: Vec<u8>,
}

impl Chain {
    pub fn load(call: &mut Call, state: &State) -> Outcome<Self> {
        let first = call.local(call.ac(2));
        let mut chain =
            Self { alternatives: Vec::new(), addresses: vec![first], default: Vec::new() };
        let mut word = call.read(first)?;
        if word.field(CM_FNC) == CMINI {
            return Ok(chain);
        }
        if word.has(CM_DPP) {
            chain.default = optional_string(call, first + CMDEF, COMX15)?.unwrap_or_default();
        }
        chain.alternatives.push(alternative(call, first, state)?);
        while word.has(CM_LST) {
            require(chain.addresses.len() < LONGEST_CHAIN, COMNX1)?;
            let block = call.local(word);
            chain.addresses.push(block);
            chain.alternatives.push(alternative(call, block, state)?);
            word = call.read(block)?;
        }
        Ok(chain)
    }
}

/// The string whose pointer is at `address`.
fn optional_string(call: &mut Call, address: u64, error: ErrorCode) -> Outcome<Option<Vec<u8>>> {
    match call.read(address)? {
        0 => Ok(None),
        word => {
            let pointer = text_pointer(call, word, error)?;
            load_short_text(call, pointer, LONGEST_STRING).map(Some)
        }
    }
}

fn alternative(call: &mut Call, block: u64, state: &State) -> Outcome<Alternative> {
    let flags = call.read(block)?;
    let mut alternative = Alternative { flags, ..function(call, block, state)?.into() };
    if flags.has(CM_HPP) {
        alternative.help = optional_string(call, block + CMHLP, COMX16)?;
    }
    if flags.has(CM_BRK) {
        let mask = call.read(block + CMBRK)?;
        alternative.breaks = Some(break_mask(call, mask)?);
    }
    Ok(alternative)
}

fn function(call: &mut Call, block: u64, state: &State) -> Outcome<Function> {
    let (code, data) = (call.read(block)?.field(CM_FNC), call.read(block + CMDAT)?);
    let table = |call: &mut Call| Table::at(call, call.local(data))?.entries(call);
    let string = |call: &mut Call| -> Outcome<_> {
        Ok(optional_string(call, block + CMDAT, COMX17)?.ok_or(COMX17)?)
    };
    Ok(match code {
        CMKEY => Function::Keyword(table(call)?),
        CMSWI => Function::Switch(table(call)?),
        CMNUM | CMNUX => Function::Number { radix: data.right(), to_any_break: code == CMNUX },
        CMFLT => Function::Float,
        CMNOI => Function::GuideWords(string(call)?),
        CMTOK => Function::Token(string(call)?),
        CMIFI => Function::Name(Name::InputFile),
        CMOFI => Function::Name(Name::OutputFile),
        CMFIL => {
            let flags = call.read(state.file_block + GJGEN)?;
            let has_default = call.read(state.file_block + GJNAM)? != 0;
            Function::Name(Name::File { output: flags & (GJ_FOU | GJ_OLD) == GJ_FOU, has_default })
        }
        CMDIR => Function::Name(Name::Directory { wild: data.has(CM_DWC) }),
        CMUSR => Function::Name(Name::User),
        CMDEV => Function::Name(Name::Device),
        CMFLD => Function::Word,
        CMACT => Function::Account,
        CMNOD => Function::Node,
        CMTXT => Function::Text,
        CMQST => Function::Quoted,
        CMUQS => Function::Unquoted(break_mask(call, data)?),
        CMCMA => Function::Comma,
        CMCFM => Function::Confirm,
        CMTAD => Function::DateAndTime(data),
        _ => return Err(COMNX1.into()),
    })
}
