//! The calls of the software interrupt system, and of traps.

use dec20_emulator::Address;

use super::{Entry, NEXT};
use crate::call::Call;
use crate::failure::{Outcome, require};
use crate::fields::{ADDRESS, Fields, halves, when};
use crate::fork::Fork;
use crate::interrupts::{CHANNELS, Interrupts, Tables, bit};
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::traps::{ARITHMETIC, LUUO, PUSHDOWN};

pub const CALLS: &[Entry] = &[
    (SIR, NEXT, set_tables),
    (RIR, NEXT, read_tables),
    (XSIR, NEXT, set_extended_tables),
    (XRIR, NEXT, read_extended_tables),
    (EIR, NEXT, |call| change(call, |system, _| system.enabled = true)),
    (DIR, NEXT, |call| change(call, |system, _| system.enabled = false)),
    (SKPIR, NEXT, |call| call.skip_if(system(call)?.enabled)),
    (AIC, NEXT, |call| change(call, |system, channels| system.active |= channels)),
    (DIC, NEXT, |call| change(call, deactivate)),
    (RCM, NEXT, |call| call.answer(1, &[system(call)?.active])),
    (RWM, NEXT, read_waiting),
    (IIC, NEXT, initiate),
    (SIRCM, NEXT, |call| change(call, |system, channels| system.reserved = channels)),
    (RIRCM, NEXT, |call| call.answer(2, &[system(call)?.reserved])),
    (DEBRK, NEXT, |call| call.monitor.dismiss(call.fork)),
    (CIS, NEXT, clear),
    (ATI, NEXT, assign_code),
    (DTI, NEXT, deassign_code),
    (RTIW, NEXT, read_codes),
    (STIW, NEXT, set_codes),
    (GTRPW, NEXT, trap_words),
    (XGTPW, NEXT, extended_trap_words),
    (GTRPI, NEXT, |call| call.any_fork(call.ac(1)).and_then(|_| call.answer(1, &[0, 0, 0]))),
    (SWTRP, NEXT, trap_block),
];

const TERMINAL_CODES: u64 = 36;

fn system<'a>(call: &'a Call) -> Outcome<&'a Interrupts> {
    Ok(&call.monitor.forks[call.any_fork(call.ac(1))?].interrupts)
}

/// Changes the interrupt system of the fork in AC1, given AC2.
fn change(call: &mut Call, how: impl FnOnce(&mut Interrupts, u64)) -> Outcome {
    let argument = call.ac(2);
    let fork = call.target()?;
    how(&mut fork.interrupts, argument);
    update_processor(fork);
    Ok(())
}

/// Tells the processor which traps the fork now wants.
pub fn update_processor(fork: &mut Fork) {
    let wanted = fork.interrupts.active.has(bit(ICAOV) | bit(ICFOV));
    fork.processor.set_overflow_traps(wanted || fork.trap_blocks[ARITHMETIC] != 0);
    let block = Some(fork.trap_blocks[LUUO]).filter(|&block| block != 0);
    fork.processor.set_luuo_block(block.map(|block| Address::new(block as u32)));
}

fn deactivate(system: &mut Interrupts, channels: u64) {
    system.active &= !channels;
    system.pending &= !channels;
}

fn set_tables(call: &mut Call) -> Outcome {
    let given = call.ac(2);
    require(given == 0 || given.left().min(given.right()) >= 0o20, SIRX1)?;
    let (levels, channels) = (call.local(given.left()), call.local(given));
    let tables = (given != 0).then_some(Tables { levels, channels, extended: false });
    change(call, |system, _| system.tables = tables)
}

fn read_tables(call: &mut Call) -> Outcome {
    let tables = system(call)?.tables;
    require(tables.is_none_or(|tables| !tables.extended), RIRX1)?;
    call.answer(2, &[tables.map_or(0, |tables| halves(tables.levels, tables.channels))])
}

fn set_extended_tables(call: &mut Call) -> Outcome {
    let words = call.read_block(call.address(call.ac(2)), SICHT + 1)?;
    require(words[SICNT as usize].right() > SICHT, ARGX04)?;
    let (levels, channels) = (words[SILVT as usize] & ADDRESS, words[SICHT as usize] & ADDRESS);
    let tables = (levels | channels != 0).then_some(Tables { levels, channels, extended: true });
    change(call, |system, _| system.tables = tables)
}

fn read_extended_tables(call: &mut Call) -> Outcome {
    let words = system(call)?.tables.map_or([0, 0], |tables| [tables.levels, tables.channels]);
    call.write_block(call.address(call.ac(2)) + SILVT, &words)
}

fn read_waiting(call: &mut Call) -> Outcome {
    let system = system(call)?;
    let levels = system.in_progress.iter().fold(0, |levels, level| levels | bit(level.number));
    call.answer(1, &[system.pending, levels])
}

fn initiate(call: &mut Call) -> Outcome {
    let (fork, channels) = (call.any_fork(call.ac(1))?, call.ac(2));
    for channel in (0..CHANNELS).filter(|&channel| channels.has(bit(channel))) {
        call.monitor.raise(fork, channel);
    }
    Ok(())
}

fn clear(call: &mut Call) -> Outcome {
    let system = &mut call.caller_mut().interrupts;
    system.in_progress.clear();
    system.pending = 0;
    Ok(())
}

fn assign_code(call: &mut Call) -> Outcome {
    let (code, channel) = (call.ac(1).left(), call.ac(1).right());
    require(code < TERMINAL_CODES, TERMX1)?;
    require(channel < ICAOV || (ICNXP + 1..CHANNELS).contains(&channel), ATIX1)?;
    let system = &mut call.caller_mut().interrupts;
    system.terminal_channels.retain(|pair| pair.0 != code);
    system.terminal_channels.push((code, channel));
    system.terminal_codes |= bit(code);
    call.monitor.update_terminal_codes(call.job);
    Ok(())
}

fn deassign_code(call: &mut Call) -> Outcome {
    let code = call.ac(1);
    require(code < TERMINAL_CODES, TERMX1)?;
    call.caller_mut().interrupts.terminal_codes &= !bit(code);
    call.monitor.update_terminal_codes(call.job);
    Ok(())
}

fn read_codes(call: &mut Call) -> Outcome {
    if call.ac(1).right() == FHJOB {
        return call.answer(2, &[call.job().terminal_codes]);
    }
    let Interrupts { terminal_codes, deferred_codes, .. } = *system(call)?;
    call.answer(2, &[terminal_codes, deferred_codes][..1 + usize::from(call.ac(1).has(RT_DIM))])
}

fn set_codes(call: &mut Call) -> Outcome {
    let (codes, deferred) = (call.ac(2), call.ac(1).has(ST_DIM).then(|| call.ac(3)));
    if call.ac(1).right() == FHJOB {
        call.job_mut().terminal_codes = codes;
    } else {
        let system = &mut call.target()?.interrupts;
        system.terminal_codes = codes;
        system.deferred_codes = deferred.unwrap_or(system.deferred_codes);
    }
    call.monitor.update_terminal_codes(call.job);
    Ok(())
}

fn trap_words(call: &mut Call) -> Outcome {
    let trap = call.monitor.forks[call.any_fork(call.ac(1))?].trap;
    let flags = PF_USR | TSW_RD | TSW_EX | when(trap.write, PF_WRT | TSW_WT);
    call.answer(1, &[when(trap.address != 0, flags | trap.address.right()), trap.instruction])
}

fn extended_trap_words(call: &mut Call) -> Outcome {
    let (trap, block) =
        (call.monitor.forks[call.any_fork(call.ac(1))?].trap, call.address(call.ac(2)));
    let flags = when(trap.address != 0, PF_USR | when(trap.write, PF_WTF));
    let words = [flags, trap.address, trap.instruction.left(), trap.instruction.right()];
    let room = call.read(block)?.right().checked_sub(1).ok_or(ARGX04)?;
    call.write_block(block + 1, &words[..words.len().min(room as usize)])
}

fn trap_block(call: &mut Call) -> Outcome {
    let (function, block) = (call.ac(2), call.ac(3) & ADDRESS);
    let fork = call.target()?;
    let kind = match function.right() {
        SWART | SWRAT => ARITHMETIC,
        SWLUT | SWRLT => LUUO,
        SWSPD | SWRPD => PUSHDOWN,
        _ => return Err(ARGX02.into()),
    };
    if matches!(function.right(), SWRAT | SWRLT | SWRPD) {
        let block = fork.trap_blocks[kind];
        return call.answer(3, &[block]);
    }
    fork.trap_blocks[kind] = block;
    update_processor(fork);
    Ok(())
}
