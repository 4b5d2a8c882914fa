//! The control characters by name, and sets of characters as the monitor's calls give them.

/// The character typed as Control and `letter`.
pub const fn control(letter: u8) -> u8 {
    letter & 0o37
}

pub const BELL: u8 = control(b'G');
pub const BACKSPACE: u8 = control(b'H');
pub const TAB: u8 = b'\t';
pub const LF: u8 = b'\n';
pub const FORM_FEED: u8 = control(b'L');
pub const CR: u8 = b'\r';
/// Takes away the meaning of the character after it.
pub const QUOTE: u8 = control(b'V');
pub const ESCAPE: u8 = 0o33;
pub const DELETE: u8 = 0o177;

/// Whether `byte` is a later byte of a UTF-8 character.
pub const fn continues_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Where the last UTF-8 character of `text` begins.
pub fn last_character(text: &[u8]) -> usize {
    text.iter().rposition(|&byte| !continues_character(byte)).unwrap_or(0)
}

/// Whether the character that follows `text` is quoted.
pub fn ends_in_quote(text: &[u8]) -> bool {
    text.iter().rev().take_while(|&&byte| byte == QUOTE).count() % 2 == 1
}

/// A set of ASCII characters. The bytes above ASCII count as letters, and are in no set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CharSet(u128);

impl CharSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);
    pub const CONTROLS: Self = Self::range(0, 0o37);
    pub const DIGITS: Self = Self::range(b'0', b'9');
    pub const ALPHANUMERIC: Self =
        Self::DIGITS.or(Self::range(b'A', b'Z')).or(Self::range(b'a', b'z'));

    pub const fn of(mut members: &[u8]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = members {
            bits |= Self::bit(*first);
            members = rest;
        }
        Self(bits)
    }

    pub const fn range(first: u8, last: u8) -> Self {
        Self(u128::MAX >> first & u128::MAX << (127 - last))
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn contains(self, byte: u8) -> bool {
        self.0 & Self::bit(byte) != 0
    }

    pub const fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The set in a break mask: four words, with 32 characters at the left of each.
    pub fn from_words(words: [u64; 4]) -> Self {
        Self(words.iter().fold(0, |bits, word| bits << 32 | u128::from((word >> 4) as u32)))
    }

    pub fn words(self) -> [u64; 4] {
        [96, 64, 32, 0].map(|shift| u64::from((self.0 >> shift) as u32) << 4)
    }

    const fn bit(byte: u8) -> u128 {
        if byte.is_ascii() { 1 << (127 - byte) } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_break_mask_runs_from_left_to_right() {
        let set = CharSet::of(&[0, b'?', DELETE]);
        assert_eq!(set.words(), [1 << 35, 1 << 4, 0, 1 << 4]);
        assert_eq!(CharSet::from_words(set.words()), set);
        assert!(!CharSet::ALL.contains(0xC3));
    }
}
