//! The calls that are dec20's alone. Saved images depend on them: see docs/own-calls.md.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::Signal;

use super::{Entry, NEXT};
use crate::call::Call;
use crate::disk::spec::Spec;
use crate::failure::{Outcome, Wait, require};
use crate::fields::ONES;
use crate::jfn::{Channel, Jfn, Opening, Target};
use crate::port::State;
use crate::stream::Stream;
use crate::symbols::call::{HEDIT, HPORT, XSTAT};
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[(XSTAT, NEXT, set_status), (HEDIT, NEXT, edit), (HPORT, NEXT, port)];

const MOST_WORDS: u64 = 4096;

fn set_status(call: &mut Call) -> Outcome {
    call.caller_mut().exit_status = u8::try_from(call.ac(1)).map_err(|_| ARGX24)?;
    Ok(())
}

fn edit(call: &mut Call) -> Outcome {
    let jfn = call.jfn(call.ac(1))?;
    require(jfn.opening.is_none(), OPNX1)?;
    let file = jfn.file()?.clone();
    let terminal = &mut call.monitor.jobs[call.job].terminal;
    let attended = terminal.is_interactive();
    let edited =
        call.monitor.disk.lend(&file, |path| terminal.lend(|| run_editor(path, attended)))?;
    require(edited, HOSTX3)
}

/// The variable is the user's own, and may have options in it. The path is only ever an argument.
fn run_editor(path: &Path, attended: bool) -> bool {
    let chosen =
        ["VISUAL", "EDITOR"].into_iter().filter_map(env::var_os).find(|name| !name.is_empty());
    // With no one at a terminal, vi would wait for ever.
    let Some(mut script) = chosen.or(attended.then(|| "vi".into())) else { return false };
    script.push(" \"$1\"");
    let input = if attended { Stdio::inherit() } else { Stdio::null() };
    let status = Command::new("sh").arg("-c").arg(script).arg("sh").arg(path).stdin(input).status();
    status.is_ok_and(|status| status.success())
}

fn port(call: &mut Call) -> Outcome {
    let (job, id) = (call.job, call.jfn_id(call.ac(2)));
    match call.ac(1) {
        PTOPN => open(call),
        PTWAI => wait(call),
        PTSIG => {
            let signals = [(PTINT, Signal::INT), (PTQUI, Signal::QUIT), (PTKIL, Signal::KILL)];
            let (_, signal) =
                signals.into_iter().find(|pair| pair.0 == call.ac(3)).ok_or(ARGX02)?;
            call.monitor.signal_port(job, id?, signal)
        }
        PTEOF => call.monitor.port(job, id?).map(|port| port.end_input()),
        PTSTS => {
            let status = call.monitor.port_status(job, id?)?;
            call.answer(1, &[status.unwrap_or(ONES)])
        }
        _ => Err(ARGX02.into()),
    }
}

fn open(call: &mut Call) -> Outcome {
    require(call.monitor.options.allow_host_commands, HOSTX1)?;
    require(call.ac(3) <= MOST_WORDS, ARGX24)?;
    let mut words = Vec::new();
    if call.ac(3) > 0 {
        let mut pointer = call.pointer(call.ac(2))?;
        words = (0..call.ac(3)).map(|_| call.load_text(&mut pointer)).collect::<Outcome<_>>()?;
    }
    let id = call.monitor.free_jfn(call.job)?;
    let channel = Channel::Port(call.monitor.open_host_port(call.job, &words)?);
    let spec = Spec { device: Some("HOST".to_owned()), ..Spec::default() };
    let opening = Some(Opening::new(OF_RD | OF_WR, 8, channel));
    let jfn = Jfn { opening, ..Jfn::new(call.fork, Target::HostCommand, spec) };
    call.job_mut().jfns.insert(id, jfn);
    call.answer(1, &[id.number() as u64])
}

fn wait(call: &mut Call) -> Outcome {
    let deadline = (call.ac(3) != ONES).then(|| call.deadline(call.ac(3)));
    let (ready, state) = match call.file_stream(call.ac(2))? {
        Stream::Terminal { .. } => (call.job_mut().terminal.await_input() as u64, State::Busy),
        Stream::File(id) => {
            let ready = call.bytes_ready(id)?;
            (ready, call.monitor.port_state(call.job, id).unwrap_or(State::Ended))
        }
        _ => (0, State::Ended),
    };
    let answer = match (state, deadline) {
        _ if ready > 0 => ready,
        (State::Ended, _) => PTEND,
        (State::Hungry, _) => PTHUN,
        (_, Some(deadline)) if call.monitor.clock.uptime() >= deadline => 0,
        (_, deadline) => return Err(deadline.map_or(Wait::Io, Wait::IoUntil).into()),
    };
    call.answer(1, &[answer])
}
