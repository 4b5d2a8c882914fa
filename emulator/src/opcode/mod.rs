//! The one description of the instruction set, read by the interpreter, the JIT, the assembler and
//! the disassembler.

mod names;
mod operation;
mod table;

use crate::instruction::Instruction;
use crate::word::Word;
pub(crate) use operation::*;
pub(crate) use table::extended_operation;

/// What the table says of one value of bits 0-8.
#[derive(Clone, Copy, Debug)]
pub struct Opcode {
    /// The mnemonic, or `""` for a code that has none.
    pub name: &'static str,
    pub(crate) operation: Operation,
}

/// Every opcode, in numerical order.
pub static OPCODES: [Opcode; 512] = {
    let mut opcodes = [Opcode { name: "", operation: Operation::Muuo }; 512];
    let mut code = 0;
    while code < opcodes.len() {
        opcodes[code] = Opcode { name: names::name(code), operation: table::operation(code) };
        code += 1;
    }
    opcodes
};

/// Every mnemonic with the word that it assembles to: the opcodes, their other names, those that
/// take in the accumulator field (`JRSTF`, `ERJMP`) and the operations of `EXTEND`.
pub fn mnemonics() -> impl Iterator<Item = (&'static str, Word)> {
    let word = |code: usize, ac: usize| Word::new((code << 27 | ac << 23) as u64);
    let opcodes = OPCODES.iter().map(|opcode| opcode.name).zip(0..);
    let extended = names::EXTENDED.split(' ').zip(1..);
    let plain = opcodes.chain(extended).chain(names::SYNONYMS.iter().copied());
    plain
        .filter(|(name, _)| !name.is_empty())
        .map(move |(name, code)| (name, word(code, 0)))
        .chain(names::ALIASES.iter().map(move |&(name, code, ac)| (name, word(code, ac))))
}

/// The word that a mnemonic, in either case, assembles to. This searches [`mnemonics`].
pub fn lookup(mnemonic: &str) -> Option<Word> {
    mnemonics().find(|(name, _)| name.eq_ignore_ascii_case(mnemonic)).map(|(_, word)| word)
}

/// The name that covers both the opcode and the accumulator field, if there is one.
pub(crate) fn alias_of(instruction: Instruction) -> Option<&'static str> {
    let fields = (instruction.code(), instruction.ac());
    names::ALIASES.iter().find(|&&(_, code, ac)| (code, ac) == fields).map(|alias| alias.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn mnemonics_have_their_codes() {
        for (name, left) in [
            ("ADJSP", 0o105000),
            ("fdvrb", 0o177000),
            ("SUBB", 0o277000),
            ("SOSG", 0o377000),
            ("XMOVEI", 0o415000),
            ("SETOB", 0o477000),
            ("HLRES", 0o577000),
            ("TSON", 0o677000),
            ("XJRSTF", 0o254240),
            ("ERCAL", 0o320740),
            ("XBLT", 0o020000),
            ("GFSC", 0o031000),
        ] {
            assert_eq!(lookup(name), Some(Word::from_halves(left, 0)), "{name}");
        }
        assert_eq!(lookup(""), None);
    }

    #[test]
    fn no_mnemonic_has_two_meanings() {
        let mut seen = HashSet::new();
        assert!(mnemonics().all(|(name, _)| seen.insert(name)));
    }
}
