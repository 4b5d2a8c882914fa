//! Finds which Lisp function an address is in, by reading a running Lisp's memory.
//! The offsets are those of `lisp-kernel/core/layout.mac`.

use std::collections::BTreeMap;

const ADDRESS_MASK: u64 = (1 << 30) - 1;
const TAG_SHIFT: u32 = 30;
const ATOM_TAG: u64 = 1;
/// The first of the atoms that the core makes, which follow one another.
const NIL: u32 = 26 << 18 | 0o200;
const MOST_CORE_ATOMS: u32 = 100;
const ATOM_SIZE: u32 = 6;
const ATOM_NAME: u32 = 3;
const CODE_PREVIOUS: u32 = 3;
const LONGEST_NAME: u64 = 255;
const MOST_FUNCTIONS: usize = 1 << 20;

/// Reads a word of the guest.
pub type Memory<'a> = &'a dyn Fn(u32) -> Option<u64>;

fn pointer(memory: Memory, address: u32) -> Option<u32> {
    memory(address).map(|word| (word & ADDRESS_MASK) as u32)
}

/// A name is a count of 8-bit bytes, and then the bytes, four to a word from the left.
fn atom_name(memory: Memory, atom: u32) -> Option<String> {
    let name = pointer(memory, atom + ATOM_NAME)?;
    let length = (memory(name)? & ADDRESS_MASK).min(LONGEST_NAME) as u32;
    let byte = |n: u32| memory(name + 1 + n / 4).map(|word| (word >> (28 - 8 * (n % 4))) as u8);
    let bytes: Vec<u8> = (0..length).map(byte).collect::<Option<_>>()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn function_name(memory: Memory, code: u32) -> String {
    let atom = memory(code).filter(|word| word >> TAG_SHIFT == ATOM_TAG);
    let name = atom.and_then(|word| atom_name(memory, (word & ADDRESS_MASK) as u32));
    name.unwrap_or_else(|| "(nameless)".to_owned())
}

/// The compiled functions of one Lisp. Each has a header that leads to the one before.
pub struct Functions {
    /// The atom `*NEWEST-CODE*`, whose value begins the chain.
    root: u32,
    names: BTreeMap<u32, String>,
}

impl Functions {
    /// Nothing, unless the memory is a Lisp's.
    pub fn find(memory: Memory) -> Option<Self> {
        atom_name(memory, NIL).filter(|name| name == "NIL")?;
        let mut atoms = (0..MOST_CORE_ATOMS).map(|number| NIL + number * ATOM_SIZE);
        let root =
            atoms.find(|&atom| atom_name(memory, atom).is_some_and(|n| n == "*NEWEST-CODE*"))?;
        Some(Self { root, names: BTreeMap::new() })
    }

    /// Whether the newest function that is known is still where it was.
    pub fn are_in(&self, memory: Memory) -> bool {
        self.names
            .last_key_value()
            .is_some_and(|(&code, name)| function_name(memory, code) == *name)
    }

    /// The start and name of the last function that begins at or before `address`.
    pub fn containing(&mut self, memory: Memory, address: u32) -> Option<(u32, &str)> {
        self.learn_new(memory);
        self.names.range(..=address).next_back().map(|(&start, name)| (start, name.as_str()))
    }

    fn learn_new(&mut self, memory: Memory) {
        let mut next = pointer(memory, self.root);
        while let Some(code) = next.filter(|code| *code != 0 && !self.names.contains_key(code))
            && self.names.len() < MOST_FUNCTIONS
        {
            self.names.insert(code, function_name(memory, code));
            next = pointer(memory, code + CODE_PREVIOUS);
        }
    }
}
