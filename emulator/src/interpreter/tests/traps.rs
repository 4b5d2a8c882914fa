//! Each reason to stop, and the state that it leaves.

use super::{assert_state, prepare};
use crate::testing::{at, word};
use crate::{Access, Fault, Flags, Instruction, Location, Stop, Word};

#[test]
fn a_monitor_call_is_reported_through_xct() {
    let mut cpu = prepare(0, "XCT 100", "100=104002,,70 2=4");
    let (instruction, address) =
        (Instruction(word("JSYS 70(2)")), Location::local(at("74").address));
    assert_eq!(cpu.run(10), Stop::MonitorCall { instruction, address });
    assert_eq!((cpu.pc(), cpu.instructions()), (at("1001").address, 1));
}

#[test]
fn privileged_instructions_are_illegal_and_not_counted() {
    for program in ["HALT 0", "MAP 1,0", "700000,,0", "EXTEND 1,100"] {
        let mut cpu = prepare(0, program, "");
        assert_eq!(cpu.run(10), Stop::Illegal(Instruction(word(program))));
        assert_eq!((cpu.pc(), cpu.instructions()), (at("1000").address, 0));
    }
}

#[test]
fn a_pushdown_overflow_completes_its_instruction() {
    for (program, before, after) in [
        ("PUSH 17,1", "1=5 17=-1,,100", "17=101 101=5 pc=1001"),
        ("POPJ 17,", "17=100 100=2000", "17=-1,,77 pc=2000"),
        ("ADJSP 17,3", "17=-2,,100", "17=1,,103 pc=1001"),
    ] {
        let mut cpu = prepare(0, program, before);
        assert_eq!(cpu.run(10), Stop::PushdownOverflow);
        assert_state(&cpu, after, program);
    }
}

#[test]
fn an_overflow_traps_only_when_asked_to() {
    let mut cpu = prepare(0, "IDIVI 1,0; IDIVI 1,0", "");
    assert_eq!(cpu.run(1), Stop::BudgetSpent);
    cpu.set_overflow_traps(true);
    assert_eq!(cpu.run(1), Stop::Overflow(Flags::OVERFLOW | Flags::NO_DIVIDE));
}

#[test]
fn a_faulting_instruction_goes_on_where_it_stopped() {
    for (program, before, after) in [
        ("IDPB 1,2", "1=177 2=10700,,1777", "2=350700,,2000 2000=774000,,0 flags=0"),
        ("BLT 1,2001", "1=1775,,1776 1775=7", "2001=7 1=2001,,2002"),
        ("PUSH 17,1", "1=5 17=-5,,1777", "17=-4,,2000 2000=5"),
        ("EXTEND 1,100", "100=16000,,0 101=7 4=2 5=4400,,1776", "1777=7 2000=7 4=0"),
    ] {
        let mut cpu = prepare(0, program, before);
        cpu.memory_mut().set_access(2..3, Access::ReadOnly);
        assert_eq!(cpu.run(1), Stop::Fault(Fault::Write(at("2000").address)), "{program}");
        cpu.memory_mut().set_access(2..3, Access::Writable);
        assert_eq!(cpu.run(1), Stop::BudgetSpent);
        assert_state(&cpu, after, program);
    }
}

#[test]
fn endless_chains_are_faults() {
    for program in ["MOVE 1,@1000", "XCT 1000"] {
        assert_eq!(
            prepare(0, program, "").run(1),
            Stop::Fault(Fault::Indirect(at("1000").address))
        );
    }
}

#[test]
fn an_luuo_outside_section_0_needs_a_block() {
    let program = "1100,,5";
    assert!(matches!(prepare(2, program, "").run(1), Stop::Muuo { .. }));
    let mut cpu = prepare(2, program, "3,,103=1,,500");
    cpu.set_luuo_block(Some(at("3,,100").address));
    cpu.run(1);
    assert_state(&cpu, "3,,100=10000,,1100 3,,101=2,,1001 3,,102=1,,5 pc=1,,500", program);
}

/// Whatever is in its accumulators, an EXTEND ends, and the host does not panic.
#[test]
fn extend_survives_any_operands() {
    let mut state = 1u64;
    let mut random = move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        Word::new(state >> 28)
    };
    for section in [0, 2] {
        let mut cpu = prepare(section, "", "");
        let (start, second) = (cpu.pc(), Location::local(cpu.pc().add_local(1)));
        let mut completed = 0;
        for round in 0..20_000 {
            for ac in 1..7 {
                let length = random().with_field(3, 29, 0).with_field(0, 2, round % 11 / 4 * 3);
                let pointer = random().with_field(12, 24, 0);
                cpu.set_ac(ac, if ac % 3 == 1 { length } else { pointer });
            }
            cpu.write(Location::local(start.with_offset(random().right() % 0o4000)), random())
                .unwrap();
            cpu.write(Location::local(start), word("EXTEND 1,1001")).unwrap();
            cpu.write(second, random().with_field(0, 24, 0).with_field(0, 8, round % 0o32))
                .unwrap();
            cpu.set_pc(start);
            completed += u32::from(cpu.run(1) == Stop::BudgetSpent);
        }
        assert!(completed > 5000, "{completed}");
    }
}
