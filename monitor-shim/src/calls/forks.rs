//! Making, starting, stopping and examining forks.

use dec20_emulator::Word;

use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::failure::{Outcome, Wait, require};
use crate::fields::{ADDRESS, Fields, ONES, RIGHT, halves, placed, when};
use crate::fork::{CAPABILITIES, ForkId, Halt};
use crate::memory::Section;
use crate::monitor::Monitor;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (CFORK, SKIP, create),
    (KFORK, NEXT, |call| each_inferior(call, Monitor::kill)),
    (FFORK, NEXT, |call| each_inferior(call, |monitor, fork| monitor.forks[fork].frozen = true)),
    (RFORK, NEXT, |call| each_inferior(call, |monitor, fork| monitor.forks[fork].frozen = false)),
    (HFORK, NEXT, |call| {
        each_inferior(call, |monitor, fork| monitor.forks[fork].halt = Some(Halt::Voluntary))
    }),
    (HALTF, NEXT, halt),
    (WFORK, NEXT, wait),
    (SFORK, NEXT, start),
    (XSFRK, NEXT, start_extended),
    (SFRKV, NEXT, |call| call.monitor.start_at_entry(call.own_fork(call.ac(1))?, call.ac(2))),
    (RFSTS, NEXT, read_status),
    (RFACS, NEXT, read_accumulators),
    (SFACS, NEXT, |call| set_accumulators(call, call.own_fork(call.ac(1))?)),
    (GFRKH, SKIP, get_handle),
    (RFRKH, SKIP, super::accept),
    (GFRKS, SKIP, structure),
    (SPLFK, SKIP, splice),
    (GPJFN, NEXT, |call| call.answer(2, &[call.monitor.forks[call.any_fork(call.ac(1))?].primary])),
    (SPJFN, NEXT, set_primary),
    (RPCAP, NEXT, read_capabilities),
    (EPCAP, NEXT, enable_capabilities),
    (PRARG, NEXT, arguments),
];

const ACCUMULATORS: u64 = 16;
const MOST_ARGUMENTS: u64 = 0o200;

fn create(call: &mut Call) -> Outcome {
    let fork = call.monitor.create_fork(call.job, Some(call.fork))?;
    furnish(call, fork).inspect_err(|_| call.monitor.kill(fork))?;
    call.answer(1, &[call.handle(fork)])
}

fn furnish(call: &mut Call, fork: ForkId) -> Outcome {
    let flags = call.ac(1);
    if flags.has(CR_MAP) {
        let sections: Vec<_> = call.caller().map.sections.keys().copied().collect();
        for section in sections {
            let origin = halves(call.caller().handle, section.into());
            call.monitor.share_section(
                call.fork,
                section,
                fork,
                section,
                Section { origin, ..Section::PRIVATE },
            )?;
        }
    }
    if flags.has(CR_ACS) {
        set_accumulators(call, fork)?;
    }
    if flags.has(CR_ST) {
        let pc = call.local(flags);
        call.monitor.forks[fork].start(0, pc);
    }
    Ok(())
}

fn each_inferior(call: &mut Call, act: fn(&mut Monitor, ForkId)) -> Outcome {
    call.inferiors(call.ac(1))?.into_iter().for_each(|fork| act(call.monitor, fork));
    call.monitor.update_terminal_codes(call.job);
    Ok(())
}

fn halt(call: &mut Call) -> Outcome {
    call.monitor.halt(call.fork, Halt::Voluntary);
    Ok(())
}

fn wait(call: &mut Call) -> Outcome {
    let forks = call.inferiors(call.ac(1))?;
    let stopped = forks.iter().any(|&fork| call.monitor.forks[fork].halt.is_some());
    if stopped || forks.is_empty() { Ok(()) } else { Err(Wait::Fork.into()) }
}

fn start(call: &mut Call) -> Outcome {
    let (flags, word) = (call.ac(1), call.ac(2));
    let fork = call.target()?;
    // Going on from the PC that RFSTS gave must not leave its section.
    let near =
        if word.right() == fork.pc().right() { fork.pc() } else { fork.entry.address.into() };
    resume(call, flags, word, near & !RIGHT | word.right())
}

fn start_extended(call: &mut Call) -> Outcome {
    resume(call, call.ac(1), call.ac(2), call.ac(3) & ADDRESS)
}

fn resume(call: &mut Call, options: u64, flags: u64, pc: u64) -> Outcome {
    let fork = call.target()?;
    if options.has(SF_CON) {
        require(fork.pc() != 0, FRKHX5)?;
        fork.halt = None;
    } else {
        fork.start(flags, pc);
    }
    Ok(())
}

fn status_word(monitor: &Monitor, id: ForkId) -> u64 {
    let fork = &monitor.forks[id];
    let (state, channel) = match (fork.halt, fork.waiting.as_ref().map(|waiting| waiting.wait)) {
        (Some(Halt::Forced(channel)), _) => (RFFPT, channel),
        (Some(Halt::Voluntary), _) => (RFHLT, 0),
        (_, Some(Wait::Io | Wait::IoUntil(_))) => (RFIO, 0),
        (_, Some(Wait::Fork)) => (RFWAT, 0),
        (_, Some(Wait::Sleep(_))) => (RFSLP, 0),
        (_, None) => (RFRUN, 0),
    };
    when(monitor.is_frozen(id), RF_FRZ) | placed(state, RF_STS) | channel
}

fn read_status(call: &mut Call) -> Outcome {
    let id = call.any_fork(call.ac(1))?;
    let (status, fork) = (status_word(call.monitor, id), &call.monitor.forks[id]);
    let (flags, pc) = (fork.flags(), fork.pc());
    if !call.ac(1).has(RF_LNG) {
        return call.answer(1, &[status, flags | pc.right()]);
    }
    let block = call.address(call.ac(2));
    let room = call.read(block)?.right();
    let count = room.min(RFSFL + 1);
    call.write_block(block, &[halves(count, room), status, flags, pc, 0][..count as usize])
}

fn read_accumulators(call: &mut Call) -> Outcome {
    let fork = call.target()?;
    let words: Vec<_> = (0..ACCUMULATORS).map(|ac| fork.processor.ac(ac as usize).bits()).collect();
    call.write_block(call.address(call.ac(2)), &words)
}

fn set_accumulators(call: &mut Call, fork: ForkId) -> Outcome {
    require(!call.monitor.is_running(fork), FRKHX4)?;
    for (ac, word) in
        call.read_block(call.address(call.ac(2)), ACCUMULATORS)?.into_iter().enumerate()
    {
        call.monitor.forks[fork].processor.set_ac(ac, Word::new(word));
    }
    Ok(())
}

fn get_handle(call: &mut Call) -> Outcome {
    let knower = call.any_fork(call.ac(1))?;
    let fork = if call.ac(2).right() == FHSLF { knower } else { call.any_fork(call.ac(2))? };
    call.answer(1, &[call.handle(fork)])
}

/// GFRKS: three words for each fork, which point to those of its relations.
fn structure(call: &mut Call) -> Outcome {
    let (family, block) = (call.monitor.family(call.any_fork(call.ac(1))?), call.local(call.ac(3)));
    let room = (RIGHT + 1 - call.ac(3).left()) as usize;
    let place = |fork: Option<ForkId>| {
        let index = family.iter().position(|&member| Some(member) == fork);
        index.map_or(0, |index| block + 3 * index as u64)
    };
    let entry = |(index, &fork): (usize, &ForkId)| {
        let (forks, flags) = (&call.monitor.forks, call.ac(2));
        let superior = forks[fork].superior;
        let parallel = family[index + 1..].iter().find(|&&other| forks[other].superior == superior);
        let inferior = call.monitor.inferiors(fork).first().copied();
        let handle = when(flags.has(GF_GFH) || fork == call.fork, call.handle(fork));
        let status = if flags.has(GF_GFS) { status_word(call.monitor, fork) } else { ONES };
        [halves(place(parallel.copied()), place(inferior)), halves(place(superior), handle), status]
    };
    let words: Vec<_> = family.iter().enumerate().flat_map(entry).collect();
    call.write_block(block, &words[..words.len().min(room)])?;
    require(words.len() <= room, GFKSX1)
}

fn splice(call: &mut Call) -> Outcome {
    if call.ac(1).has(SF_EXT) && call.ac(1).left() == SF_EXT.left() {
        return give_place(call);
    }
    let (above, below) = (call.own_fork(call.ac(1))?, call.own_fork(call.ac(2))?);
    require(below != call.fork, SPLFX2)?;
    require(call.monitor.lineage(above).all(|fork| fork != below), SPLFX3)?;
    let fork = &mut call.monitor.forks[below];
    (fork.superior, fork.frozen) = (Some(above), true);
    call.answer(1, &[call.handle(below)])
}

/// Puts an inferior in the caller's place, and kills the caller.
fn give_place(call: &mut Call) -> Outcome {
    let block = call.local(call.ac(1));
    let words = call.read_counted_block(block, SFUIN, SFUA2)?;
    let word = |offset: u64| words[offset as usize];
    require(word(SFCOD) == SFUNS, ARGX02)?;
    let heir = call.own_fork(word(SFUIN))?;
    require(call.monitor.forks[heir].superior == Some(call.fork), SPLFX1)?;
    match word(SFUFL) {
        flags if flags.has(SF_CON) => call.monitor.forks[heir].halt = None,
        flags if flags.has(SF_ADR) => {
            call.monitor.forks[heir].start(word(SFUA1), word(SFUA2) & ADDRESS)
        }
        flags if flags.has(SF_GO) => call.monitor.start_at_entry(heir, word(SFUA1))?,
        _ => {}
    }
    let (superior, handle) = (call.caller().superior, call.caller().handle);
    let fork = &mut call.monitor.forks[heir];
    (fork.superior, fork.handle, fork.frozen) = (superior, handle, false);
    if superior.is_none() {
        call.job_mut().top = heir;
    }
    call.monitor.kill(call.fork);
    if let Some(halt) = call.monitor.forks[heir].halt {
        call.monitor.halt(heir, halt);
    }
    Ok(())
}

fn set_primary(call: &mut Call) -> Outcome {
    let given = call.ac(2);
    let resolved = |half| match half {
        PRIIN => Ok(call.caller().primary.left()),
        PRIOU => Ok(call.caller().primary.right()),
        _ => call.file_stream(half).map(|_| half),
    };
    call.target()?.primary = halves(resolved(given.left())?, resolved(given.right())?);
    Ok(())
}

fn read_capabilities(call: &mut Call) -> Outcome {
    let enabled = call.monitor.forks[call.any_fork(call.ac(1))?].enabled_capabilities;
    call.answer(2, &[CAPABILITIES, enabled])
}

fn enable_capabilities(call: &mut Call) -> Outcome {
    call.target()?.enabled_capabilities = call.ac(3) & CAPABILITIES;
    Ok(())
}

fn arguments(call: &mut Call) -> Outcome {
    let (fork, block, count) = (call.own_fork(call.ac(1))?, call.address(call.ac(2)), call.ac(3));
    match call.ac(1).left() {
        PRARD => {
            let mut words = call.monitor.forks[fork].arguments.clone();
            words.truncate(count as usize);
            call.write_block(block, &words)?;
            call.answer(3, &[words.len() as u64])
        }
        PRAST => {
            require(count <= MOST_ARGUMENTS, PRAX3)?;
            call.monitor.forks[fork].arguments = call.read_block(block, count)?;
            Ok(())
        }
        _ => Err(PRAX1.into()),
    }
}
