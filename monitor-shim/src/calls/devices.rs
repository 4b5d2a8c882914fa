//! Devices: their names, designators and characteristics.

use super::{Entry, NEXT, SKIP, skip_with_error_in};
use crate::call::Call;
use crate::disk::STRUCTURE;
use crate::disk::spec::Spec;
use crate::failure::{Outcome, require};
use crate::fields::{Fields, RIGHT, halves, placed, when};
use crate::jfn::Target;
use crate::job;
use crate::port::State;
use crate::stream::Stream;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (DVCHR, NEXT, characteristics),
    (STDEV, skip_with_error_in(2), name_to_designator),
    (DEVST, SKIP, designator_to_name),
    (MTOPR, NEXT, operate),
    (MSTR, NEXT, structure_status),
    (ASND, SKIP, |call| require(call.device(call.ac(1))? != Device::Disk, DEVX4)),
    (RELD, SKIP, super::accept),
    (GDSTS, NEXT, |call| call.device(call.ac(1)).and_then(|_| call.answer(2, &[0]))),
    (SDSTS, NEXT, |call| call.device(call.ac(1)).map(drop)),
];

/// The code of the one structure, in device designators and directory numbers.
pub const STRUCTURE_CODE: u64 = 0o40_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Device {
    Disk,
    Terminal,
    Null,
    PseudoTerminal,
}

impl Device {
    pub fn target(self) -> Target {
        match self {
            Self::Disk => Target::Name,
            Self::Terminal => Target::Terminal,
            Self::Null => Target::Null,
            Self::PseudoTerminal => Target::PseudoTerminal,
        }
    }

    fn kind(self) -> u64 {
        match self {
            Self::Disk => DVDSK,
            Self::Terminal => DVTTY,
            Self::Null => DVNUL,
            Self::PseudoTerminal => DVPTY,
        }
    }
}

impl Call<'_> {
    pub fn device_named(&self, name: &str) -> Option<Device> {
        match name {
            STRUCTURE | "DSK" => Some(Device::Disk),
            "NUL" => Some(Device::Null),
            "PTY" => Some(Device::PseudoTerminal),
            _ => (name == "TTY" || name == self.terminal_name()).then_some(Device::Terminal),
        }
    }

    /// The designator of a device, or of the first that a logical name stands for.
    pub fn designator_named(&self, name: String) -> Outcome<u64> {
        let typed = Spec { device: Some(name), ..Spec::default() };
        let first =
            self.candidates(typed, &Spec::default(), 0).ok().and_then(|all| all.into_iter().next());
        let device = first.and_then(|spec| self.device_named(&spec.device?)).ok_or(STDVX1)?;
        Ok(self.designator(device))
    }

    fn terminal_name(&self) -> String {
        format!("TTY{:o}", job::number(self.job))
    }

    /// The device of a JFN or of a device designator.
    fn device(&self, designator: u64) -> Outcome<Device> {
        if designator.left() & !0o777 == DVDES {
            let all = [Device::Disk, Device::Terminal, Device::Null, Device::PseudoTerminal];
            return Ok(all
                .into_iter()
                .find(|one| DVDES + one.kind() == designator.left())
                .ok_or(DEVX1)?);
        }
        Ok(match self.file_stream(designator)? {
            Stream::Terminal { .. } => Device::Terminal,
            Stream::File(id) => match &self.job().jfns[id] {
                jfn if matches!(jfn.target, Target::HostCommand) => Device::PseudoTerminal,
                jfn => {
                    let name = jfn.exact_spec().device.unwrap_or_default();
                    self.device_named(&name).ok_or(DEVX1)?
                }
            },
            _ => Device::Null,
        })
    }

    fn designator(&self, device: Device) -> u64 {
        let unit = match device {
            Device::Disk => STRUCTURE_CODE,
            Device::Terminal => job::number(self.job),
            Device::Null => RIGHT,
            Device::PseudoTerminal => 0,
        };
        halves(DVDES + device.kind(), unit)
    }
}

fn characteristics(call: &mut Call) -> Outcome {
    let device = call.device(call.ac(1))?;
    let (traits, user) = match device {
        Device::Disk => (DV_DIR | DV_MDD | DV_MNT | DV_M17, halves(RIGHT, RIGHT)),
        Device::Null => (DV_M17 | DV_MNT, halves(RIGHT, RIGHT)),
        Device::Terminal => (DV_AS | DV_MNT, halves(job::number(call.job), job::number(call.job))),
        Device::PseudoTerminal => (DV_AS | DV_MNT, halves(RIGHT, 0)),
    };
    let word = DV_OUT | DV_IN | DV_AV | DV_M0 | DV_M10 | traits | placed(device.kind(), DV_TYP);
    call.answer(1, &[call.designator(device), word, user])
}

fn name_to_designator(call: &mut Call) -> Outcome {
    let mut source = call.stream(call.ac(1))?;
    let mut name = String::new();
    call.read_while(&mut source, |byte| {
        let goes_on = !matches!(byte as u8, 0 | b' ' | b':') && name.len() < 40;
        name.extend(goes_on.then_some((byte as u8).to_ascii_uppercase() as char));
        goes_on
    })?;

    call.answer(2, &[call.designator_named(name)?])
}

fn designator_to_name(call: &mut Call) -> Outcome {
    let name = match call.device(call.ac(2))? {
        Device::Disk => STRUCTURE.to_owned(),
        Device::Terminal => call.terminal_name(),
        Device::Null => "NUL".to_owned(),
        Device::PseudoTerminal => "PTY".to_owned(),
    };
    call.output(1, name.as_bytes())
}

/// MSTR, of whose functions only this one concerns a structure that is always there.
fn structure_status(call: &mut Call) -> Outcome {
    require(call.ac(1).right() == MSGSS, MSTRX1)?;
    let (block, length) = (call.address(call.ac(2)), call.ac(1).left());
    require(length > MSGST, MSTRX3)?;
    let words = [MS_PS | MS_DOM | MS_PPS, 1, 1, call.job().jfns.values().count() as u64];
    call.write_block(block + MSGST, &words[..words.len().min(length as usize - 1)])?;
    let place_for_name = if length > MSGSI { call.read(block + MSGSI)? } else { 0 };
    if place_for_name != 0 {
        let mut pointer = call.pointer(place_for_name)?;
        call.deposit_text(&mut pointer, STRUCTURE.as_bytes())?;
    }
    Ok(())
}

/// MTOPR.
fn operate(call: &mut Call) -> Outcome {
    match (call.device(call.ac(1))?, call.ac(2).right()) {
        (Device::Terminal, _) => super::terminal::mtopr(call),
        (Device::PseudoTerminal, MOPIH) => {
            let state = call.monitor.port_state(call.job, call.jfn_id(call.ac(1))?)?;
            call.answer(2, &[when(state == State::Hungry, MOWFI)])
        }
        (Device::Null, _) | (Device::Disk, MOCLE | MONOP | MOEOF) => Ok(()),
        _ => Err(MTOX1.into()),
    }
}
