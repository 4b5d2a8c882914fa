//! Converting dates and times: ODTIM and IDTIM, and the four calls that are their halves.

use super::numbers::scan;
use super::{Entry, NEXT, SKIP, skip_with_error_in};
use crate::call::Call;
use crate::clock;
use crate::conversion::calendar::{self, Parts};
use crate::conversion::{date_input, date_output};
use crate::failure::Outcome;
use crate::fields::{Fields, ONES};
use crate::symbols::call::{IDCNV, IDTIM, IDTNC, ODCNV, ODTIM, ODTNC};
use crate::symbols::field::{IC_ADS, IC_DSA, IC_TMZ, IC_UTZ, IT_NDA, IT_NTI};

pub const CALLS: &[Entry] = &[
    (ODTIM, NEXT, odtim),
    (ODTNC, NEXT, odtnc),
    (ODCNV, NEXT, odcnv),
    (IDTIM, skip_with_error_in(2), idtim),
    (IDTNC, skip_with_error_in(2), idtnc),
    (IDCNV, SKIP, idcnv),
];

/// The parts of an internal date and time, or of the present if that is -1.
pub fn parts_of(call: &Call, internal: u64, flags: u64) -> Outcome<Parts> {
    let clock = &call.monitor.clock;
    let internal = if internal == ONES { clock::internal(clock.now()) } else { internal };
    Ok(calendar::to_parts(internal, flags, &clock.zone())?)
}

pub fn internal_of(call: &Call, parts: Parts) -> Outcome<(u64, u64)> {
    Ok(calendar::to_internal(parts, &call.monitor.clock.zone())?)
}

fn given_parts(call: &Call) -> Parts {
    Parts::from_words([call.ac(2), call.ac(3), call.ac(4)])
}

fn odcnv(call: &mut Call) -> Outcome {
    let parts = parts_of(call, call.ac(2), call.ac(4))?;
    call.answer(2, &parts.words())
}

fn idcnv(call: &mut Call) -> Outcome {
    let (internal, zone) = internal_of(call, given_parts(call))?;
    call.answer(2, &[internal, zone])
}

fn odtim(call: &mut Call) -> Outcome {
    let text = date_output::format(parts_of(call, call.ac(2), 0)?, call.ac(3))?;
    call.output(1, text.as_bytes())
}

fn odtnc(call: &mut Call) -> Outcome {
    let text = date_output::format(given_parts(call), call.ac(5))?;
    call.output(1, text.as_bytes())
}

fn idtim(call: &mut Call) -> Outcome {
    let flags = call.ac(2) & !(IT_NDA | IT_NTI);
    let parts = scan(call, |scanner| date_input::parse(scanner, flags))?;
    let (internal, _) = internal_of(call, parts)?;
    call.answer(2, &[internal])
}

fn idtnc(call: &mut Call) -> Outcome {
    let flags = call.ac(2);
    let mut parts = scan(call, |scanner| date_input::parse(scanner, flags))?;
    if !parts.time.has(IC_UTZ) {
        let local = parts_of(call, ONES, 0)?.time;
        parts.time |= local & IC_TMZ;
        if flags.has(IT_NTI) {
            parts.time |= local & (IC_DSA | IC_ADS | IC_UTZ);
        }
    }
    let words = parts.words();
    if flags.has(IT_NDA) { call.answer(4, &words[2..]) } else { call.answer(2, &words) }
}
