//! Keywords and switches.

use super::{Attempt, Tried};
use crate::command::cursor::{HELP, RECOGNITION};
use crate::command::keywords::{Keyword, Match, columns, common_rest, search};
use crate::command::{Parsed, Step};
use crate::fields::Fields;
use crate::symbols::error::{NPXAMB, NPXNOM, NPXNSW, NPXNUL};
use crate::symbols::field::{CM_ABR, CM_ESC, CM_SWT};

impl Attempt<'_> {
    pub(super) fn switch(&mut self, table: &[Keyword]) -> Tried {
        match self.cursor.peek()? {
            HELP => self.list(table, true),
            next if RECOGNITION.contains(next) => self.unrecognizable(),
            _ if self.cursor.accept(b'/')? => self.keyword(table, true),
            _ => Err(NPXNSW.into()),
        }
    }

    pub(super) fn keyword(&mut self, table: &[Keyword], switch: bool) -> Tried {
        let terminator = self.read()?;
        let recognizing = RECOGNITION.contains(terminator);
        let typed = self.atom.len();
        match terminator {
            HELP => return self.list(table, switch),
            _ if typed > 0 => {}
            _ if recognizing && switch => return self.ring(Vec::new()),
            _ if recognizing => return self.unrecognizable(),
            _ => return Err(NPXNUL.into()),
        }
        let find = |text: &[u8]| search(table.len(), text, |index| Ok(table[index].clone()));
        let (mut index, mut found) = find(&self.atom)?;
        let has_value = switch && terminator == b':';
        if has_value && let (exact, Match::Exact) = find(&[&self.atom[..], b":"].concat())? {
            (index, found) = (exact, Match::Exact);
        }
        let keyword = match found {
            Match::None => return Err(NPXNOM.into()),
            Match::Ambiguous if !recognizing => return Err(NPXAMB.into()),
            Match::Ambiguous => return self.ring(common_rest(self.matches(table), typed)),
            _ => full_entry(table, &table[index]),
        };
        if has_value {
            self.cursor.next()?;
            return self.finish_here(Some(keyword.address), CM_SWT);
        }
        match self.finish(Some(keyword.address), keyword.name.get(typed..).unwrap_or_default())? {
            // The value follows the colon with no space.
            Step::Parsed(parsed) if recognizing && switch && keyword.name.ends_with(b":") => {
                Ok(Step::Parsed(Parsed { flags: parsed.flags & !CM_ESC | CM_SWT, ..parsed }))
            }
            step => Ok(step),
        }
    }

    /// The names that may be listed and that begin with the atom.
    fn matches<'t>(&self, table: &'t [Keyword]) -> impl Iterator<Item = &'t [u8]> {
        let matching = table.iter().filter(|it| it.is_listed() && it.begins_with(&self.atom));
        matching.map(|keyword| &keyword.name[..])
    }

    fn list(&self, table: &[Keyword], switch: bool) -> Tried {
        let prefix: &[u8] = if switch { b"/" } else { b"" };
        let names: Vec<_> = self.matches(table).map(|name| [prefix, name].concat()).collect();
        match &names[..] {
            [] if self.after_help => Err(NPXNOM.into()),
            [] => self.help("keyword (no defined keywords match this input)"),
            [only] if table.len() == 1 => self.help(only),
            _ => self.help([&b"one of the following:"[..], &columns(&names, self.width)].concat()),
        }
    }
}

/// The entry that `keyword` abbreviates, or itself.
fn full_entry<'t>(table: &'t [Keyword], keyword: &'t Keyword) -> &'t Keyword {
    let abbreviates =
        |full: &&Keyword| keyword.flags.has(CM_ABR) && full.address.right() == keyword.data;
    table.iter().find(abbreviates).unwrap_or(keyword)
}
