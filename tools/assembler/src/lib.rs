//! A MACRO-10 assembler for programs in any section. `docs/assembler.md` describes the language.
//!
//! The source is read again and again, each pass taking its forward references from the one
//! before, until no symbol or literal moves. Only the errors of that last pass are reported.

mod builtin;
mod conditionals;
mod data;
mod directives;
mod error;
mod expression;
mod input;
mod instruction;
mod literals;
mod macros;
mod number;
mod pass;
mod source;
mod symbols;
mod value;

use std::collections::BTreeMap;
use std::path::Path;

use dec20_monitor::save_file::{EntryVector, SaveFile};

pub use error::{Error, Errors};
use pass::Pass;

/// Pooling lets values decide addresses, which could go round for ever; after this many passes
/// each literal gets a place of its own.
const POOLING_PASSES: usize = 10;
const MOST_PASSES: usize = 20;

/// An assembled program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The 36-bit words, by 30-bit address.
    pub words: BTreeMap<u32, u64>,
    /// Where the program starts, if its `END` says.
    pub entry: Option<Entry>,
    /// The addresses of its ordinary labels, by name in capitals.
    pub labels: BTreeMap<String, u32>,
}

impl Program {
    /// The host bytes of a sharable save file that holds the program.
    pub fn save_file(&self) -> Vec<u8> {
        let mut file = SaveFile::default();
        if let Some(Entry { address, length }) = self.entry {
            file.entry = EntryVector { address, length };
        }
        self.words.iter().for_each(|(&address, &word)| file.set_word(address, word));
        file.to_bytes()
    }
}

/// The operand of `END`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The first instruction, which is also the first word of the entry vector.
    pub address: u32,
    /// The length of the entry vector: 1 for a plain start address.
    pub length: u32,
}

/// Assembles the file at `path`.
pub fn assemble_file(path: &Path) -> Result<Program, Errors> {
    let text = source::read(path).map_err(|cause| Error::of_file(path, cause))?;
    assemble(&text, path)
}

/// Assembles `text`. Errors name `path`, and included files are sought beside it.
pub fn assemble(text: &str, path: &Path) -> Result<Program, Errors> {
    let mut pass = Pass::default();
    for number in 1..=MOST_PASSES {
        pass = pass.successor((2..=POOLING_PASSES).contains(&number));
        pass.read(text, path)?;
        if pass.unsettled().is_none() {
            return pass.finish();
        }
    }
    let what = pass.unsettled().unwrap_or_default();
    Err(Error::of_file(path, format!("the value of {what} depends on itself")).into())
}
