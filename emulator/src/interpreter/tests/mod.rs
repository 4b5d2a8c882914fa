//! Tests of the interpreter, as tables. The expected results are model-labelled from the
//! architecture. Each row is `program | words before | words after`, in octal.

mod extended;
mod section_0;
mod traps;

use crate::testing::{at, load, set_words, settings, word};
use crate::{Engine, Flags, Processor, Stop};

/// Loads a program with a JSYS after it, and sets some words.
fn prepare(section: u32, program: &str, before: &str) -> Processor {
    let mut cpu = load(Engine::Interpreter, section, &format!("{program}; JSYS; JSYS"));
    set_words(&mut cpu, before);
    cpu
}

/// Besides words, `flags` and `pc` may be given. The PC is that of the next instruction.
fn assert_state(cpu: &Processor, after: &str, row: &str) {
    for (place, value) in settings(after) {
        let found = match place {
            "flags" => crate::Word::new((cpu.flags() - Flags::USER).bits().into()),
            "pc" => cpu.pc().word(),
            _ => cpu.read(at(place)).unwrap(),
        };
        assert_eq!(found, word(value), "{place} after {row}");
    }
}

fn check(section: u32, rows: &[&str]) {
    for row in rows {
        let [program, before, after] = row.split('|').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let mut cpu = prepare(section, program, before);
        assert!(matches!(cpu.run(100), Stop::MonitorCall { .. }), "{row}");
        cpu.set_pc(cpu.pc().add_local(-1));
        assert_state(&cpu, after, row);
    }
}
