//! The job as a whole, and what programs ask about the system.

use super::directories::USER_NUMBER;
use super::interrupts::update_processor;
use super::{Entry, NEXT, SKIP, accept};
use crate::call::Call;
use crate::clock::internal;
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, ONES, RIGHT, from_signed, halves, sixbit};
use crate::fork::Package;
use crate::interrupts::Interrupts;
use crate::job;
use crate::packing::unpack;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (RESET, NEXT, reset),
    (LGOUT, SKIP, log_out),
    (RSCAN, SKIP, rescan),
    (GJINF, NEXT, information),
    (GETJI, SKIP, job_table),
    (GETNM, NEXT, |call| call.answer(1, &[call.job().program_name])),
    (SETNM, NEXT, |call| set_names(call, 1)),
    (SETSN, SKIP, |call| set_names(call, 2)),
    (GACCT, NEXT, |call| call.output(2, b"1")),
    (SETJB, NEXT, accept),
    (SYSGT, NEXT, find_table),
    (GETAB, SKIP, table_word),
    (TMON, NEXT, |call| call.answer(2, &[0])),
    (CNFIG, NEXT, configuration),
    (GETOK, NEXT, accept),
    (SJPRI, NEXT, accept),
    (SPRIW, NEXT, accept),
    (SWTCH, NEXT, |call| call.answer(1, &[0])),
];

const SYSTEM_NAME: &[u8] = b"dec20, TOPS-20 Monitor 7.1\0";
const RELEASE_7: u64 = halves(0o701, 0);
const SERIAL_NUMBER: u64 = 1025;
const LONGEST_RESCAN: usize = 1 << 19;

fn reset(call: &mut Call) -> Outcome {
    call.monitor.inferiors(call.fork).into_iter().for_each(|fork| call.monitor.kill(fork));
    call.close_files_of(call.fork, CZ_ABT)?;
    let id = call.fork;
    call.monitor.timers.retain(|timer| timer.fork != id);
    let fork = call.caller_mut();
    let Interrupts { tables, reserved, .. } = fork.interrupts;
    fork.interrupts = Interrupts { tables, reserved, ..Interrupts::default() };
    fork.trap_blocks = [0; 3];
    for package in fork.packages.iter_mut().filter(|package| package.vector != ONES) {
        *package = Package::default();
    }
    update_processor(fork);
    call.monitor.update_terminal_codes(call.job);
    let modes = &mut call.job_mut().terminal.modes;
    modes.set(TT_DAM, false);
    modes.set(TT_WAK | TT_ECO | crate::fields::placed(TTASC, TT_DAM), true);
    Ok(())
}

fn log_out(call: &mut Call) -> Outcome {
    require(call.ac(1) == ONES, if call.ac(1) == job::number(call.job) { LOUTX1 } else { LOUTX2 })?;
    Err(Failure::Exit(call.caller().exit_status))
}

fn rescan(call: &mut Call) -> Outcome {
    let count = match call.ac(1) {
        RSINI => {
            let job = call.job_mut();
            job.terminal.rescan(&job.rescan);
            job.rescan.len()
        }
        RSCNT => call.job().terminal.rescan_count(),
        function if function.left() == 0 => return Err(RSCNX2.into()),
        _ => {
            let text = call.take_string(1)?;
            require(text.len() <= LONGEST_RESCAN, RSCNX1)?;
            call.job_mut().rescan = text;
            call.job_mut().terminal.rescan(&[]);
            return Ok(());
        }
    };
    call.answer(1, &[count as u64])
}

fn information(call: &mut Call) -> Outcome {
    let (connected, number) =
        (call.directory_number(&call.job().connected.clone()), job::number(call.job));
    call.answer(1, &[USER_NUMBER, connected, number, number])
}

fn job_table(call: &mut Call) -> Outcome {
    let number = job::number(call.job);
    require([ONES, RIGHT, number, TTDES + number].contains(&call.ac(1)), GTJIX4)?;
    let (first, room) = (call.ac(3).right(), RIGHT + 1 - call.ac(2).left());
    require(first <= JIMAX, GTJIX1)?;
    let count = if call.ac(2).left() == 0 { 0 } else { room.min(JIMAX + 1 - first) };
    for (address, offset) in (call.local(call.ac(2))..).zip(first..first + count) {
        if let Some(word) = job_word(call, offset) {
            call.write(address, word)?;
        }
    }
    call.answer(2, &[halves(call.ac(2).left() + count, call.ac(2) + count)])
}

/// A word of GETJI's table. The caller's own pointers to strings are left as they are.
fn job_word(call: &mut Call, offset: u64) -> Option<u64> {
    let connect_time = call.monitor.clock.uptime() - call.job().started;
    Some(match offset {
        JIJNO | JITNO | JILJI => job::number(call.job),
        JIUNO => USER_NUMBER,
        JIDNO => call.directory_number(&call.job().connected.clone()),
        JILNO => call.directory_number(&call.monitor.home.clone()),
        JISNM => call.job().subsystem_name,
        JIPNM => call.job().program_name,
        JIRT => call.run_time(None).as_millis() as u64,
        JICPJ => {
            if call.job.number() == 0 {
                ONES
            } else {
                1
            }
        }
        JISTM | JILLN => internal(call.monitor.clock.now() - connect_time),
        JICT => connect_time.as_millis() as u64,
        JISRM | JILLO => return None,
        _ => 0,
    })
}

fn set_names(call: &mut Call, program_ac: usize) -> Outcome {
    let names = (call.ac(1), call.ac(program_ac));
    let job = call.job_mut();
    (job.subsystem_name, job.program_name) = names;
    Ok(())
}

/// The system tables that there are: names, numbers and contents.
fn tables() -> [(&'static str, u64, Vec<u64>); 7] {
    const LOAD_AND_OTHER_STATISTICS: usize = 0o36;
    [
        ("TICKPS", TICKP, vec![1000]),
        ("SYSVER", SYSVE, unpack(SYSTEM_NAME).collect()),
        ("SYSTAT", SYSTA, vec![0; LOAD_AND_OTHER_STATISTICS]),
        ("LOGDES", LOGDE, vec![NULIO, NULIO]),
        ("PTYPAR", PTYPA, vec![halves(0, 0o100)]),
        ("APRID", APRID, vec![SERIAL_NUMBER]),
        ("MONVER", MONVR, vec![RELEASE_7]),
    ]
}

/// CNFIG's basic information.
fn configuration(call: &mut Call) -> Outcome {
    require(call.ac(1) == CFINF, ARGX02)?;
    let block = call.address(call.ac(2));
    let room = call.read(block)?.right();
    let count = room.min(CFIVR + 1);
    let words =
        [halves(count, room), CFGKL, SERIAL_NUMBER, 0, CF_EKL, CF_T20 | CF_EAD, 0, RELEASE_7];
    call.write_block(block, &words[..count as usize])
}

fn find_table(call: &mut Call) -> Outcome {
    match tables().into_iter().find(|table| sixbit(table.0) == call.ac(1)) {
        Some((_, number, words)) => {
            call.answer(1, &[words[0], halves(from_signed(-(words.len() as i64)), number)])
        }
        None => call.answer(1, &[0, 0]),
    }
}

fn table_word(call: &mut Call) -> Outcome {
    let (.., words) =
        tables().into_iter().find(|table| table.1 == call.ac(1).right()).ok_or(GTABX1)?;
    let word = match call.ac(1).left() {
        RIGHT => from_signed(-(words.len() as i64)),
        index => *words.get(index as usize).ok_or(GTABX2)?,
    };
    call.answer(1, &[word])
}
