//! Keyword tables, as TBLUK searches them and as COMND lists them.

use std::cmp::Ordering;

use crate::failure::Outcome;
use crate::fields::Fields;
use crate::symbols::field::{CM_INV, CM_NOR};

/// One entry of a table.
#[derive(Clone, Debug, Default)]
pub struct Keyword {
    pub name: Vec<u8>,
    /// `CM%INV`, `CM%NOR` and `CM%ABR`.
    pub flags: u64,
    /// The entry's address.
    pub address: u64,
    /// The entry's right half: for an abbreviation, the address of the full entry.
    pub data: u64,
}

impl Keyword {
    pub fn begins_with(&self, text: &[u8]) -> bool {
        self.name.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text))
    }

    pub fn is_listed(&self) -> bool {
        !self.flags.has(CM_INV | CM_NOR)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    None,
    Ambiguous,
    Abbreviation,
    Exact,
}

/// The order of a table, in which letters count as upper case.
pub fn compare(a: &[u8], b: &[u8]) -> Ordering {
    a.iter().map(u8::to_ascii_uppercase).cmp(b.iter().map(u8::to_ascii_uppercase))
}

/// How many bytes begin both, in either case.
pub fn common_length(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

/// Searches a table of `count` entries for `text`. The index is of the first entry that matches,
/// or of where it would be.
pub fn search(
    count: usize,
    text: &[u8],
    mut entry: impl FnMut(usize) -> Outcome<Keyword>,
) -> Outcome<(usize, Match)> {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        match compare(&entry(middle)?.name, text) {
            Ordering::Less => low = middle + 1,
            _ => high = middle,
        }
    }
    let mut matching = |index| -> Outcome<Option<Keyword>> {
        Ok(if index < count { Some(entry(index)?).filter(|it| it.begins_with(text)) } else { None })
    };
    let found = match matching(low)? {
        None => Match::None,
        Some(first) if first.flags.has(CM_NOR) => Match::Ambiguous,
        Some(first) if first.name.len() == text.len() => Match::Exact,
        Some(_) if matching(low + 1)?.is_some() => Match::Ambiguous,
        Some(_) => Match::Abbreviation,
    };
    Ok((low, found))
}

/// What all of `names` have in common after their first `typed` bytes.
pub fn common_rest<'a>(mut names: impl Iterator<Item = &'a [u8]>, typed: usize) -> Vec<u8> {
    let first = names.next().unwrap_or_default();
    let common = names.fold(first.len(), |length, name| length.min(common_length(first, name)));
    first.get(typed..common).unwrap_or_default().to_vec()
}

/// Sets `names` out in columns on a page `width` wide, each row on a new line.
pub fn columns(names: &[Vec<u8>], width: usize) -> Vec<u8> {
    const GAP: usize = 4;
    let column = names.iter().map(Vec::len).max().unwrap_or(0) + GAP;
    let mut text = Vec::new();
    for row in names.chunks(((width + GAP - 2) / column).max(1)) {
        text.extend(b"\r\n ");
        for name in row {
            text.extend(name);
            text.resize(text.len() + column - name.len(), b' ');
        }
        text.truncate(text.trim_ascii_end().len());
    }
    text
}
