//! Defining and reading logical names.

use super::{Entry, SKIP};
use crate::call::Call;
use crate::disk::spec::{is_plain, printed};
use crate::failure::{Outcome, require};
use crate::fields::Fields;
use crate::logical_names::{LogicalNames, parse_definition};
use crate::symbols::call::{CRLNM, INLNM, LNMST};
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[(CRLNM, SKIP, define), (LNMST, SKIP, definition), (INLNM, SKIP, nth)];

const MOST_NAMES: usize = 500;
const LONGEST_NAME: usize = 39;
const LONGEST_DEFINITION: usize = 4096;

fn name_argument(call: &mut Call) -> Outcome<String> {
    let text = call.string(call.ac(2))?;
    let name = text.strip_suffix(b":").unwrap_or(&text);
    require(!name.is_empty() && name.iter().all(|&byte| is_plain(byte)), GJFX4)?;
    require(name.len() <= LONGEST_NAME, GJFX5)?;
    Ok(String::from_utf8_lossy(&name.to_ascii_uppercase()).into_owned())
}

fn define(call: &mut Call) -> Outcome {
    match call.ac(1).right() {
        CLNJ1 => {
            let name = name_argument(call)?;
            call.job_mut().logical_names.0.remove(&name).ok_or(CRLNX1)?;
        }
        CLNJA => call.job_mut().logical_names.0.clear(),
        CLNJB => {
            let (name, text) = (name_argument(call)?, call.take_string(3)?);
            let line = text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
            let names = &mut call.job_mut().logical_names.0;
            require(names.len() < MOST_NAMES && line.len() <= LONGEST_DEFINITION, GJFX22)?;
            parse_definition(line)?;
            names.insert(name, line.trim_ascii().to_vec());
        }
        CLNS1 | CLNSA | CLNSY => return Err(CRLNX2.into()),
        _ => return Err(CRLNX3.into()),
    }
    Ok(())
}

fn scope<'a>(call: &'a Call, function: u64) -> Option<&'a LogicalNames> {
    [&call.job().logical_names, &call.monitor.system_names].get(function as usize).copied()
}

fn definition(call: &mut Call) -> Outcome {
    let name = name_argument(call).map_err(|_| LNSTX1)?;
    let text = scope(call, call.ac(1)).ok_or(LNSTX2)?.0.get(&name).ok_or(LNSTX1)?.clone();
    call.output(3, &text)
}

fn nth(call: &mut Call) -> Outcome {
    let names = scope(call, call.ac(1).left()).ok_or(INLNX2)?;
    let name = printed(names.0.keys().nth(call.ac(1).right() as usize).ok_or(INLNX1)?);
    call.output(2, &name)
}
