//! What the JIT promises besides equal results. Work is measured by counting, not by time.

use crate::jit::{Jit, State};
use crate::testing::{at, load, word};
use crate::{Engine, Fault, Processor, Stop};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How often translated code has been entered.
fn entries(cpu: &Processor) -> u64 {
    match &cpu.jit {
        Some(Jit { state: State::Running(dispatcher), .. }) => dispatcher.entries,
        _ => 0,
    }
}

#[test]
fn once_warm_these_loops_stay_in_translated_code() {
    for (section, program) in [
        (0, "JSR 1003; JRST 1000; 0; 0; AOS 1002; JRST @1003"),
        (0, "HRRM 1,1001; ADDI 2,0; AOJA 1,1000"),
        (0, "MOVE 1,1003; MOVE 2,1004; JRST 1; ADDI 3,1; JRST 1000"),
        (0, "TRC 1,1; XCT 1003(1); JRST 1000; ADDI 2,1; SUBI 3,1"),
        (1, "MOVE 17,1005; PUSHJ 17,1003; JRST 1000; AOS 1(17); POPJ 17,; 2,,100"),
    ] {
        let mut cpu = load(Engine::Jit, section, program);
        cpu.run(1_000_000);
        let before = entries(&cpu);
        assert_eq!(cpu.run(1_000_000), Stop::BudgetSpent);
        let entries = entries(&cpu) - before;
        assert!((1..100).contains(&entries) || !Jit::is_supported(), "{program}: {entries}");
    }
}

#[test]
fn an_interrupt_reaches_a_tight_loop() {
    for program in ["JRST 1000", "MOVE 1,1003; BLT 1,777777; JRST 1000; 2000,,2001"] {
        let (mut cpu, flag) = (load(Engine::Jit, 0, program), Arc::new(AtomicBool::new(false)));
        cpu.set_interrupt_flag(flag.clone());
        cpu.run(if program.contains("BLT") { 30 } else { 400_000 });
        let setter = std::thread::spawn(move || flag.store(true, Ordering::Release));
        assert_eq!(cpu.run(u64::MAX), Stop::Interrupted);
        setter.join().unwrap();
    }
}

#[test]
fn endless_recursion_traps_at_the_first_absent_word() {
    let mut cpu = load(Engine::Jit, 1, "PUSHJ 17,1000");
    cpu.set_ac(0o17, word("2,,0"));
    assert_eq!(cpu.run(u64::MAX), Stop::Fault(Fault::Write(at("4,,0").address)));
    assert_eq!((cpu.ac(0o17), cpu.instructions()), (word("3,,-1"), (2 << 18) - 1));
}

#[test]
fn the_host_can_change_translated_code() {
    let mut cpu = load(Engine::Jit, 0, "MOVEI 1,1; JRST 1000");
    cpu.run(400_000);
    cpu.write(at("1000"), word("MOVEI 1,2")).unwrap();
    cpu.run(400_000);
    assert_eq!(cpu.ac(1), word("2"));
    cpu.memory_mut().delete_section(0);
    assert_eq!(cpu.run(400_000), Stop::Fault(Fault::Read(at("1000").address)));
}

#[test]
fn processors_can_exchange_their_memories() {
    let [mut first, mut second] = ["MOVEI 1,1; JRST 1000", "MOVEI 1,2; JRST 1000"]
        .map(|program| load(Engine::Jit, 0, program));
    for expected in ["1", "2", "1"] {
        first.run(400_000);
        second.run(400_000);
        assert_eq!(first.ac(1), word(expected));
        std::mem::swap(first.memory_mut(), second.memory_mut());
    }
}

#[test]
fn no_mapping_is_both_writable_and_executable() {
    let mut cpu = load(Engine::Jit, 0, "JRST 1000");
    cpu.run(400_000);
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert_eq!(maps.contains("dec20-code"), Jit::is_supported());
    assert!(!maps.contains(" rwx"));
}
