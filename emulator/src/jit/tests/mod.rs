//! Tests that the JIT equals the interpreter.
//!
//! `DEC20_FUZZ_SECONDS` makes each seeded test go on for that long, and `DEC20_FUZZ_SEED` says
//! where it starts.

mod behaviour;
mod generate;
mod twins;

use crate::testing::{set_words, word};
use crate::{Access, Address, Fault, Flags, Stop, Word};
use generate::{CODE, Generator, JSYS};
use std::time::{Duration, Instant};
use twins::Twins;

fn for_each_seed(quick: u64, test: fn(u64)) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("DEC20_FUZZ_SEED").unwrap_or(0);
    let Some(seconds) = setting("DEC20_FUZZ_SECONDS") else {
        return (first..first + quick).for_each(test);
    };
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let seeds = (first..).take_while(|_| Instant::now() < deadline).map(test).count();
    println!("{seeds} seeds from {first}");
}

/// Each seed tries every opcode, with any form of address.
#[test]
fn single_instructions_agree() {
    for_each_seed(16, |seed| {
        let mut random = Generator::new(seed);
        let mut twins = Twins::new(seed, &mut random);
        for code in 0o100..0o700 {
            let (start, instruction) = (random.home(), random.instruction_with(code));
            twins.load_alone(start, instruction);
            for _ in 0..24 {
                twins.scatter(&mut random, start);
                twins.run(1000);
            }
        }
        twins.compare_memory();
    });
}

/// Arithmetic is tried on many more numbers, near the edges of its range and of its rounding.
#[test]
fn arithmetic_agrees() {
    const INSTRUCTIONS: &str = "FAD 1,3;FADR 1,3;FSB 1,3;FSBR 1,3;FMP 1,3;FMPR 1,3;FDV 1,3;\
        FDVR 1,3;FIX 1,3;FIXR 1,3;FLTR 1,3;FSC 1,0(3);IMUL 1,3;MUL 1,3;IDIV 1,3;IDIVI 1,7;\
        IDIVI 1,777777;DIV 1,3;DADD 1,3;DSUB 1,3;DMOVN 1,3";
    for_each_seed(16, |seed| {
        let mut random = Generator::new(seed);
        let mut twins = Twins::new(seed, &mut random);
        for instruction in INSTRUCTIONS.split(';').map(word) {
            for _ in 0..20 {
                // A fresh translation, since one that often fails is given up.
                twins.load_alone(random.home(), JSYS);
                twins.load_alone(random.home(), instruction);
                for _ in 0..100 {
                    let (start, operands) = (random.home(), random.operands());
                    twins.each(|cpu| {
                        cpu.set_pc(start);
                        (1..).zip(operands).for_each(|(ac, word)| cpu.set_ac(ac, word));
                    });
                    twins.run(1000);
                }
            }
        }
    });
}

/// Blocks that begin and end at the edges of the accumulators, of pages and of the code.
#[test]
fn block_transfers_agree() {
    for_each_seed(40, |seed| {
        let mut random = Generator::new(seed);
        let mut twins = Twins::new(seed, &mut random);
        for _ in 0..100 {
            let (start, [from, to]) = (random.home(), [(); 2].map(|()| random.edge()));
            let (ac, last) =
                (random.below(16), to.wrapping_sub(1).wrapping_add(random.below(20) as u32));
            twins.load_alone(start, JSYS);
            twins.load_alone(
                start,
                word("BLT").with_field(9, 12, ac).with_field(18, 35, last.into()),
            );
            for _ in 0..16 {
                twins.scatter(&mut random, start);
                twins.each(|cpu| cpu.set_ac(ac as usize, Word::from_halves(from, to)));
                twins.run(1000);
            }
            twins.compare_memory();
        }
    });
}

/// Each instruction is translated for its usual operands, and then meets some that chance seldom
/// gives.
#[test]
fn rare_operands_agree() {
    const ROWS: [(u32, &str, &str, &str); 4] = [
        (0, "FMPR 1,2", "1=201400,,0 2=201400,,0", "1=200765432107 2=200674545211"),
        (2, "MOVE 1,@-1(2)", "2=1,,101 1,,100=3,,200", "2=1,,0 777777=3,,200"),
        (2, "LDB 1,2", "2=4440,,0 3=3,,200", "3=400000,,200"),
        (0, "ADJSP 17,3", "17=-20,,100", "17=-20,,-2"),
    ];
    for (seed, (section, instruction, usual, rare)) in (0..32).zip(ROWS.iter().cycle()) {
        let mut twins = Twins::new(seed, &mut Generator::new(seed));
        let start = Address::in_section(*section, CODE);
        twins.load_alone(start, word(instruction));
        for words in [usual; 30].into_iter().chain([rare]) {
            twins.each(|cpu| {
                set_words(cpu, words);
                cpu.set_pc(start);
            });
            twins.run(1000);
        }
    }
}

/// Random programs loop, call, trap and rewrite themselves while the host meddles.
#[test]
fn programs_agree() {
    for_each_seed(120, |seed| {
        let mut random = Generator::new(seed);
        let mut twins = Twins::new(seed, &mut random);
        twins.scatter(&mut random, Address::default());
        twins.each(|cpu| cpu.set_pc(random.home()));
        for _ in 0..600 {
            let stop = twins.run(random.below(3000));
            meddle(&mut twins, &mut random, stop);
        }
        twins.compare_memory();
    });
}

/// Does as a monitor might, and steers the program away from the traps that it keeps meeting.
fn meddle(twins: &mut Twins, random: &mut Generator, stop: Stop) {
    let pc = twins.pc();
    let is_stuck = matches!(stop, Stop::Fault(_) | Stop::Illegal(_));
    if !random.is_code(pc) || random.one_in(if is_stuck { 3 } else { 8 }) {
        let start = random.code_address();
        twins.scatter(random, start);
    } else if matches!(stop, Stop::Fault(Fault::Indirect(_))) || is_stuck && random.one_in(2) {
        twins.write(pc, random.instruction());
    } else if is_stuck {
        twins.each(|cpu| cpu.set_pc(pc.add_local(1)));
    } else if matches!(stop, Stop::Muuo { .. }) || random.one_in(10) {
        twins.write(pc.add_local(-1), random.instruction());
    }
    match random.below(200) {
        0 => twins.each(|cpu| cpu.set_flags(Flags::empty())),
        1..4 => {
            let page = random.data_address().page();
            let access = random.pick(&[
                Access::Absent,
                Access::ReadOnly,
                Access::Writable,
                Access::Writable,
            ]);
            twins.each(|cpu| cpu.memory_mut().set_access(page..page + 1, access));
        }
        4 => {
            let (page, words) = (random.home().page(), random.code_page());
            twins.each(|cpu| cpu.memory_mut().write_page(page, &words));
        }
        5..20 => {
            let page = random.home().page();
            twins.each(|cpu| cpu.memory_mut().set_access(page..page + 1, Access::Writable));
        }
        _ => {}
    }
}
