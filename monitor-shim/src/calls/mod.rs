//! The monitor calls: a module for each family, and one table from number to handler.

mod bytes;
mod comnd;
mod dates;
mod descriptors;
mod devices;
mod directories;
mod errors;
mod file_names;
mod files;
mod forks;
mod gtjfn;
mod interrupts;
mod job;
mod logical_names;
mod numbers;
mod own;
mod pages;
mod programs;
mod recognition;
mod sections;
mod tables;
mod terminal;
mod texti;
mod time;

use std::sync::LazyLock;

use crate::call::Call;
use crate::failure::Outcome;
use crate::monitor::CALL_NUMBERS;

const FAMILIES: &[&[Entry]] = &[
    bytes::CALLS,
    comnd::CALLS,
    dates::CALLS,
    descriptors::CALLS,
    devices::CALLS,
    directories::CALLS,
    errors::CALLS,
    file_names::CALLS,
    files::CALLS,
    forks::CALLS,
    gtjfn::CALLS,
    interrupts::CALLS,
    job::CALLS,
    logical_names::CALLS,
    numbers::CALLS,
    own::CALLS,
    pages::CALLS,
    programs::CALLS,
    sections::CALLS,
    tables::CALLS,
    terminal::CALLS,
    texti::CALLS,
    time::CALLS,
];

pub type Handler = fn(&mut Call) -> Outcome;
/// A call's number, how it returns, and what it does.
type Entry = (u32, Returns, Handler);

/// Where a call returns to, unless an ERJMP or ERCAL catches its error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// To +1. An error is a trap.
    Next,
    /// To +2. An error returns to +1, perhaps with its code in an accumulator.
    Skip { error_ac: Option<usize> },
}

const NEXT: Returns = Returns::Next;
const SKIP: Returns = skip_with_error_in(1);

const fn skip_with_error_in(ac: usize) -> Returns {
    Returns::Skip { error_ac: Some(ac) }
}

pub fn lookup(number: u32) -> Option<(Returns, Handler)> {
    static TABLE: LazyLock<[Option<(Returns, Handler)>; CALL_NUMBERS]> = LazyLock::new(|| {
        let mut table = [None; CALL_NUMBERS];
        for &(number, returns, handler) in FAMILIES.iter().copied().flatten() {
            table[number as usize] = Some((returns, handler));
        }
        table
    });
    *TABLE.get(number as usize)?
}

/// For a call whose purpose has no meaning here, and which changes nothing that a guest can see.
fn accept(_: &mut Call) -> Outcome {
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::symbols::call;

    #[test]
    fn the_docs_list_exactly_the_calls_that_are_answered() {
        let page = include_str!("../../../docs/monitor-calls.md");
        let first_cells = page.lines().filter_map(|row| row.strip_prefix("| ")?.split('|').next());
        let listed = first_cells.collect::<String>() + "`XSTAT` `HEDIT` `HPORT`";
        for &(name, number) in call::ALL {
            assert_eq!(listed.contains(&format!("`{name}`")), lookup(number).is_some(), "{name}");
        }
    }
}
