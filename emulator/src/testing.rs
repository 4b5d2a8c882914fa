//! Small programs for the tests and benchmarks, written an instruction to a line.

use dec20_emulator::{Address, Engine, Location, Memory, Processor, Word, opcode};

/// Where a program is put in its section.
pub const START: u32 = 0o1000;

fn octal(text: &str) -> u64 {
    let number = if text.is_empty() { Ok(0) } else { i64::from_str_radix(text, 8) };
    number.unwrap_or_else(|_| panic!("{text} is not octal")) as u64
}

/// Assembles `NAME ac,@y(x)`, `left,,right` or a number, all in octal.
pub fn word(text: &str) -> Word {
    let (name, operands) = text.split_once(' ').unwrap_or((text, ""));
    let Some(operation) = opcode::lookup(name) else {
        return match text.split_once(",,") {
            Some((left, right)) => Word::from_halves(octal(left) as u32, octal(right) as u32),
            None => Word::new(octal(text)),
        };
    };
    let (ac, address) = operands.split_once(',').unwrap_or(("", operands));
    let (y, index) = address.trim_end_matches(')').split_once('(').unwrap_or((address, ""));
    let fields = octal(ac) << 5 | u64::from(y.starts_with('@')) << 4 | octal(index);
    operation | Word::from_halves(fields as u32, octal(y.trim_start_matches('@')) as u32)
}

/// An address such as `2,,100`.
pub fn at(text: &str) -> Location {
    Location::global(Address::from_word(word(text)))
}

/// A processor with sections 0 to 3, about to run `program`, whose words are parted by semicolons.
pub fn load(engine: Engine, section: u32, program: &str) -> Processor {
    let mut memory = Memory::new(8).expect("the host gives memory");
    (0..4).for_each(|section| memory.create_section(section));
    let start = Address::in_section(section, START);
    for (n, text) in (0..).zip(program.split(';')) {
        memory.write(start.add_local(n), word(text.trim())).expect("the section exists");
    }
    let mut processor = Processor::new(memory, engine);
    processor.set_pc(start);
    processor
}

/// The pairs in `place=word place=word`.
pub fn settings(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split_whitespace().map(|setting| setting.split_once('=').expect(setting))
}

pub fn set_words(cpu: &mut Processor, text: &str) {
    settings(text).for_each(|(place, value)| cpu.write(at(place), word(value)).expect(place));
}
