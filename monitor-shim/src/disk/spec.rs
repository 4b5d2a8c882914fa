//! The syntax of file specifications: `device:<directory>name.type.generation;attributes`.

use crate::failure::{Outcome, require};
use crate::symbols::error::*;

/// Control-V, which makes the next character part of a field.
pub const QUOTE: u8 = 0o26;
/// The wildcards `*` and `%`, and the period between directories, as they stand in a parsed field.
/// They are from Unicode's noncharacters, so a quoted `*` stays itself.
pub const ANY: char = '\u{FDD0}';
const ONE: char = '\u{FDD1}';
pub const BELOW: char = '\u{FDD2}';

const LONGEST_SPEC: usize = 4096;
pub const HIGHEST_GENERATION: u32 = 0o377_777;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generation {
    Highest,
    Next,
    Lowest,
    All,
    Number(u32),
}

impl Generation {
    pub fn of_number(number: i64) -> Option<Self> {
        match number {
            0 => Some(Self::Highest),
            -1 => Some(Self::Next),
            -2 => Some(Self::Lowest),
            -3 => Some(Self::All),
            _ => u32::try_from(number).ok().filter(|&n| n <= HIGHEST_GENERATION).map(Self::Number),
        }
    }
}

/// The fields that a specification gives, in the case in which they were typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    pub device: Option<String>,
    pub directory: Option<String>,
    /// A host path to the folder, in place of the device and directory.
    pub folder: Option<String>,
    pub name: Option<String>,
    pub kind: Option<String>,
    pub generation: Option<Generation>,
    pub protection: Option<u64>,
    pub account: Option<String>,
    pub temporary: bool,
}

/// Whether a byte that is not quoted can be part of a specification.
pub fn continues_spec(byte: u8) -> bool {
    is_plain(byte) || b".:<>[];*%".contains(&byte) || byte == QUOTE
}

pub fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-_$".contains(&byte) || !byte.is_ascii()
}

/// A byte, and whether it was quoted.
type Letter = (u8, bool);

impl Spec {
    pub fn parse(text: &[u8]) -> Outcome<Self> {
        require(text.len() <= LONGEST_SPEC, GJFX51)?;
        let letters = letters(text)?;
        let mut spec = Self::default();
        let rest = match letters.iter().rposition(|&letter| letter == (b'/', true)) {
            Some(slash) => {
                spec.folder = Some(literal(&letters[..=slash]));
                &letters[slash + 1..]
            }
            None => spec.take_place(&letters)?,
        };
        let mut parts = rest.split(|&letter| letter == (b';', false));
        spec.take_file(parts.next().unwrap_or_default())?;
        parts.try_for_each(|attribute| spec.take_attribute(&literal(attribute)))?;
        Ok(spec)
    }

    /// Takes the device and the directory, and returns what follows them.
    fn take_place<'a>(&mut self, mut rest: &'a [Letter]) -> Outcome<&'a [Letter]> {
        if let Some(colon) = find(rest, b":<[.;").filter(|&at| rest[at].0 == b':') {
            require(colon > 0, GJFX6)?;
            self.device = Some(field(&rest[..colon]).to_ascii_uppercase());
            rest = &rest[colon + 1..];
        }
        if find(rest, b"<[") == Some(0) {
            let end = find(rest, b">]").ok_or(GJFX17)?;
            let parts = rest[1..end].split(|&letter| letter == (b'.', false)).map(field);
            self.directory = Some(parts.collect::<Vec<_>>().join(&BELOW.to_string()));
            rest = &rest[end + 1..];
        }
        Ok(rest)
    }

    fn take_file(&mut self, letters: &[Letter]) -> Outcome {
        for (marks, error) in [(&b":"[..], GJFX6), (b"<[", GJFX7), (b">]", GJFX8)] {
            require(find(letters, marks).is_none(), error)?;
        }
        let mut parts: Vec<_> =
            letters.split(|&letter| letter == (b'.', false)).map(field).collect();
        if let [_, _, .., last] = &parts[..]
            && (last.is_empty() || is_generation(last))
        {
            self.generation = (!last.is_empty()).then(|| generation(last)).transpose()?;
            parts.pop();
        }
        // Host names often have more periods than TOPS-20's: all but the last are in the name. The
        // last counts even if it is quoted, since the host cannot tell.
        if let [only] = &parts[..]
            && let Some((name, kind)) = only.rsplit_once('.')
        {
            parts = vec![name.to_owned(), kind.to_owned()];
        }
        self.kind = if parts.len() > 1 { parts.pop() } else { None };
        self.name = Some(parts.join(".")).filter(|name| !name.is_empty());
        Ok(())
    }

    fn take_attribute(&mut self, text: &str) -> Outcome {
        match text.to_ascii_uppercase().split_at_checked(1) {
            None => {}
            Some(("T", "")) => self.temporary = true,
            Some(("A", account)) => self.account = Some(account.to_owned()),
            Some(("P", digits)) => {
                let protection = u64::from_str_radix(digits, 8).ok().filter(|&n| n <= 0o777_777);
                self.protection = Some(protection.ok_or(GJFX14)?);
            }
            Some(("*", "")) => self.generation = Some(Generation::All),
            _ if is_generation(text) => self.generation = Some(generation(text)?),
            _ => return Err(GJFX40.into()),
        }
        Ok(())
    }

    /// This specification, with the fields that it leaves out taken from `defaults`.
    pub fn or(self, defaults: &Self) -> Self {
        let defaults = defaults.clone();
        Self {
            device: self.device.or(defaults.device),
            directory: self.directory.or(defaults.directory),
            folder: self.folder.or(defaults.folder),
            name: self.name.or(defaults.name),
            kind: self.kind.or(defaults.kind),
            generation: self.generation.or(defaults.generation),
            protection: self.protection.or(defaults.protection),
            account: self.account.or(defaults.account),
            temporary: self.temporary || defaults.temporary,
        }
    }
}

/// One field given alone, as GTJFN's defaults are.
pub fn parse_field(text: &[u8]) -> String {
    field(&quoting(text))
}

fn quoting(text: &[u8]) -> Vec<Letter> {
    let mut bytes = text.iter().copied();
    let next = || match bytes.next()? {
        QUOTE => Some((bytes.next()?, true)),
        byte => Some((byte, false)),
    };
    std::iter::from_fn(next).collect()
}

fn letters(text: &[u8]) -> Outcome<Vec<Letter>> {
    let letters = quoting(text);
    let allowed = |&(byte, quoted): &Letter| byte != 0 && (quoted || continues_spec(byte));
    require(letters.iter().all(allowed), GJFX4).map(|()| letters)
}

fn find(letters: &[Letter], marks: &[u8]) -> Option<usize> {
    letters.iter().position(|(byte, quoted)| !quoted && marks.contains(byte))
}

fn literal(letters: &[Letter]) -> String {
    String::from_utf8_lossy(&letters.iter().map(|letter| letter.0).collect::<Vec<_>>()).into_owned()
}

fn field(letters: &[Letter]) -> String {
    let piece = |piece: &[Letter]| match piece {
        [(b'*', false)] => ANY.to_string(),
        [(b'%', false)] => ONE.to_string(),
        _ => literal(piece),
    };
    letters.chunk_by(|a, b| find(&[*a, *b], b"*%").is_none()).map(piece).collect()
}

fn is_generation(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let padded = digits.len() > 1 && digits.starts_with('0');
    text == ANY.to_string() || digits.parse::<u32>().is_ok() && digits.len() <= 6 && !padded
}

fn generation(text: &str) -> Outcome<Generation> {
    let number = text.parse().map_or(Some(Generation::All), Generation::of_number);
    Ok(number.ok_or(GJFX20)?)
}

/// A field as JFNS writes it: in capitals, and quoted where it must be.
pub fn printed(field: &str) -> Vec<u8> {
    let mut text = Vec::new();
    for letter in field.chars() {
        match letter {
            ANY => text.push(b'*'),
            ONE => text.push(b'%'),
            BELOW => text.push(b'.'),
            _ if letter.is_ascii() && !is_plain(letter as u8) => text.extend([QUOTE, letter as u8]),
            _ => text.extend(letter.to_ascii_uppercase().encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    text
}

pub fn is_wild(field: &str) -> bool {
    field.contains([ANY, ONE])
}

/// Whether `text` fits `pattern`, whatever the case of either.
pub fn matches(pattern: &str, text: &str) -> bool {
    if !is_wild(pattern) {
        return pattern.eq_ignore_ascii_case(text);
    }
    fits(&pattern.to_ascii_uppercase(), &text.to_ascii_uppercase())
}

/// Whether `text` fits `pattern`, case and all.
pub fn fits(mut pattern: &str, mut text: &str) -> bool {
    let mut retry = None;
    loop {
        let (mut wanted, mut given) = (pattern.chars(), text.chars());
        match (wanted.next(), given.next()) {
            (None, None) => return true,
            (Some(ANY), _) => {
                pattern = wanted.as_str();
                retry = Some((pattern, text.chars()));
            }
            (Some(a), Some(b)) if a == b || a == ONE => {
                (pattern, text) = (wanted.as_str(), given.as_str());
            }
            _ => {
                let Some((after_star, skipped)) = &mut retry else { return false };
                if skipped.next().is_none() {
                    return false;
                }
                (pattern, text) = (after_star, skipped.as_str());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Spec {
        Spec::parse(text.replace('^', "\x16").as_bytes()).unwrap()
    }

    #[test]
    fn every_field_is_found() {
        let spec = parse("ps:<a.b>Name.Typ.12;T;P770000");
        assert_eq!(printed(&spec.directory.unwrap()), b"A.B");
        assert_eq!([spec.device, spec.name, spec.kind].map(Option::unwrap), ["PS", "Name", "Typ"]);
        assert_eq!(spec.generation, Some(Generation::Number(12)));
        assert_eq!((spec.temporary, spec.protection), (true, Some(0o770_000)));
    }

    #[test]
    fn a_quoted_slash_makes_a_host_path() {
        let spec = parse("..^/a.b^/My^ notes.v2.text");
        let fields = [spec.folder, spec.name, spec.kind].map(Option::unwrap);
        assert_eq!(fields, ["../a.b/", "My notes.v2", "text"]);
    }

    #[test]
    fn misplaced_punctuation_has_its_own_error() {
        for (text, error) in [("a.b:c", GJFX6), ("a<b>", GJFX7), ("a>", GJFX8), ("a;q", GJFX40)] {
            assert_eq!(Spec::parse(text.as_bytes()), Err(error.into()), "{text}");
        }
    }

    #[test]
    fn wildcards_match_unless_quoted() {
        assert!(matches(&parse_field(b"a*b%"), "AxbybZ"));
        assert!(!matches(&parse_field(b"a*b%"), "axb"));
        assert!(!matches(&parse_field(b"a\x16*"), "ab"));
    }
}
