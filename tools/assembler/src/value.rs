//! The value of an expression: a word, and what is remembered of how it was written.

pub const WORD_BITS: i64 = 36;
pub const WORD_MASK: u64 = (1 << WORD_BITS) - 1;
pub const HALF_BITS: u32 = 18;
pub const HALF_MASK: u64 = (1 << HALF_BITS) - 1;
pub const ADDRESS_MASK: u64 = (1 << 30) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Number,
    /// Written with `@` or an index, so its left half belongs in an instruction. The left half
    /// of a number is only a section or a sign.
    Operand,
    /// Written `left,,right`. `END` needs all 30 bits of the right.
    Halves { right: u64 },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub bits: u64,
    pub shape: Shape,
}

impl Value {
    pub fn signed(self) -> i64 {
        let spare = i64::from(i64::BITS) - WORD_BITS;
        (self.bits as i64) << spare >> spare
    }

    pub fn left(self) -> u64 {
        self.bits >> HALF_BITS
    }

    pub fn right(self) -> u64 {
        self.bits & HALF_MASK
    }

    /// What this contributes to an instruction as its operand.
    pub fn address_fields(self) -> u64 {
        if self.shape == Shape::Operand { self.bits } else { self.right() }
    }
}

impl From<u64> for Value {
    fn from(bits: u64) -> Self {
        Self { bits: bits & WORD_MASK, shape: Shape::Number }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::from(number as u64)
    }
}

pub fn join_halves(left: u64, right: u64) -> u64 {
    (left & HALF_MASK) << HALF_BITS | right & HALF_MASK
}

/// Lays `fields` over `word`: the left halves are ORed, and the right halves added without carry.
pub fn merge(word: u64, fields: u64) -> u64 {
    join_halves((word | fields) >> HALF_BITS, word + fields)
}

/// A logical shift, to the left for a positive count.
pub fn shift(bits: u64, count: i64) -> u64 {
    match count {
        0..WORD_BITS => bits << count & WORD_MASK,
        _ if (-WORD_BITS..0).contains(&count) => bits >> -count,
        _ => 0,
    }
}
