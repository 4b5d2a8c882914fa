//! The arguments of monitor calls as bit fields. A word is held in the low 36 bits of a `u64`.

/// All 36 bits: also -1, the universal default.
pub const ONES: u64 = (1 << 36) - 1;
/// The right half of a word: also -1 as a half word.
pub const RIGHT: u64 = (1 << 18) - 1;
/// Bit 0.
pub const SIGN: u64 = 1 << 35;
/// The 30 bits of a global address.
pub const ADDRESS: u64 = (1 << 30) - 1;

/// The word `left,,right`.
pub const fn halves(left: u64, right: u64) -> u64 {
    (left & RIGHT) << 18 | right & RIGHT
}

/// `value` placed in the field that `mask` covers.
pub const fn placed(value: u64, mask: u64) -> u64 {
    value << mask.trailing_zeros() & mask
}

/// A signed number as a word.
pub const fn from_signed(value: i64) -> u64 {
    value as u64 & ONES
}

/// `bits` if `condition` holds, else 0.
pub const fn when(condition: bool, bits: u64) -> u64 {
    if condition { bits } else { 0 }
}

/// The first six characters of `text` in SIXBIT.
pub fn sixbit(text: &str) -> u64 {
    let padded = text.bytes().chain(std::iter::repeat(b' ')).take(6);
    padded.fold(0, |word, letter| {
        word << 6 | u64::from(letter.to_ascii_uppercase().wrapping_sub(b' ') & 0o77)
    })
}

/// The text of a SIXBIT word, without the blanks at its end.
pub fn from_sixbit(word: u64) -> String {
    let letters = (0..6).map(|index| ((word >> (30 - 6 * index) & 0o77) as u8 + b' ') as char);
    letters.collect::<String>().trim_end().to_owned()
}

/// Takes a word apart.
pub trait Fields: Copy {
    fn left(self) -> u64;
    fn right(self) -> u64;
    /// The word as a two's complement number.
    fn signed(self) -> i64;
    /// Whether any bit of `mask` is set.
    fn has(self, mask: u64) -> bool;
    /// The field that `mask` covers, right-justified.
    fn field(self, mask: u64) -> u64;
}

impl Fields for u64 {
    fn left(self) -> u64 {
        self >> 18 & RIGHT
    }

    fn right(self) -> u64 {
        self & RIGHT
    }

    fn signed(self) -> i64 {
        (self << 28) as i64 >> 28
    }

    fn has(self, mask: u64) -> bool {
        self & mask != 0
    }

    fn field(self, mask: u64) -> u64 {
        (self & mask) >> mask.trailing_zeros()
    }
}
