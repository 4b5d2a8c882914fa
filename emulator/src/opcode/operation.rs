//! What instructions do, by family.

use crate::word::{HALF, Word};

/// The operation of an opcode, with its mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Luuo,
    /// Left to the monitor: opcodes 0 and 40-77, and the unassigned ones.
    Muuo,
    Jsys,
    /// Not allowed in user mode.
    Privileged,
    Move(Transform, Mode),
    Half(HalfMove, Mode),
    Boolean(Function, Mode),
    Xmovei,
    Xhlli,
    Exch,
    Dmove,
    Dmovem,
    Dmovn,
    Dmovnm,
    Blt,
    Add(Mode),
    Subtract(Mode),
    Imul(Mode),
    Mul(Mode),
    Idiv(Mode),
    Div(Mode),
    DoubleInteger(Arithmetic),
    Shift(Shift),
    DoubleShift(Shift),
    Jffo,
    Test(Mask, Change, Condition),
    /// CAI, with [`Mode::Immediate`], and CAM.
    Compare(Mode, Condition),
    /// JUMP, AOJ and SOJ, with what they add.
    Jump(i8, Condition),
    /// SKIP, AOS and SOS, with what they add.
    Skip(i8, Condition),
    Aobj(Condition),
    Jrst,
    Jfcl,
    Xct,
    Jsr,
    Jsp,
    Jsa,
    Jra,
    Pushj,
    Push,
    Pop,
    Popj,
    Adjsp,
    /// IBP, and ADJBP when the accumulator field is not zero.
    AdjustByte,
    LoadByte {
        increment: bool,
    },
    DepositByte {
        increment: bool,
    },
    Float(Arithmetic, Rounding, Mode),
    LongFloat(Arithmetic),
    DoubleFloat(Arithmetic),
    GiantFloat(Arithmetic),
    Fix(Rounding),
    Fltr,
    Fsc,
    Ufa,
    Dfn,
    Extend,
}

/// Where the operands come from and the result goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// From memory to the accumulator.
    Basic,
    /// From the address itself to the accumulator.
    Immediate,
    /// To memory.
    Memory,
    /// To memory and the accumulator. For moves this is "self", which spares accumulator 0.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    Copy,
    Swap,
    Negate,
    Magnitude,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HalfMove {
    pub to_right: bool,
    /// Whether the source is the opposite half.
    pub crosses: bool,
    pub other_half: Fill,
}

impl HalfMove {
    /// The new value of a destination that held `old`.
    #[inline(always)]
    pub fn apply(self, source: Word, old: Word) -> Word {
        let moved = if self.to_right != self.crosses { source.right() } else { source.left() };
        let other = match self.other_half {
            Fill::Keep if self.to_right => old.left(),
            Fill::Keep => old.right(),
            Fill::Zeros => 0,
            Fill::Ones => HALF,
            Fill::Sign => (moved >> 17) * HALF,
        };
        if self.to_right {
            Word::from_halves(other, moved)
        } else {
            Word::from_halves(moved, other)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Keep,
    Zeros,
    Ones,
    Sign,
}

/// A Boolean function, as the truth table in bits 3-6 of its opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Function(pub u8);

impl Function {
    #[inline(always)]
    pub fn apply(self, ac: Word, operand: Word) -> Word {
        let row = |bit: u8, term: Word| if self.0 & bit != 0 { term } else { Word::ZERO };
        row(1, ac & operand)
            | row(2, !ac & operand)
            | row(4, ac & !operand)
            | row(8, !ac & !operand)
    }

    pub const fn reads_ac(self) -> bool {
        (self.0 ^ self.0 >> 1) & 0b0101 != 0
    }

    pub const fn reads_operand(self) -> bool {
        (self.0 ^ self.0 >> 2) & 0b0011 != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Truncate,
    Round,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    Arithmetic,
    Rotate,
    Logical,
}

/// Where a test instruction finds its mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mask {
    Right,
    Left,
    Direct,
    Swapped,
}

/// What a test instruction does to the masked bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    None,
    Zeros,
    Complement,
    Ones,
}

/// When to skip or jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Always,
    GreaterOrEqual,
    NotEqual,
    Greater,
}

impl Condition {
    /// The condition in the low three bits of an opcode.
    pub const fn of(code: usize) -> Condition {
        use Condition::*;
        [Never, Less, Equal, LessOrEqual, Always, GreaterOrEqual, NotEqual, Greater][code & 7]
    }

    /// Compares two words as signed numbers.
    #[inline(always)]
    pub fn holds(self, left: Word, right: Word) -> bool {
        let (left, right) = (left.0 as i64, right.0 as i64);
        match self {
            Condition::Never => false,
            Condition::Less => left < right,
            Condition::Equal => left == right,
            Condition::LessOrEqual => left <= right,
            Condition::Always => true,
            Condition::GreaterOrEqual => left >= right,
            Condition::NotEqual => left != right,
            Condition::Greater => left > right,
        }
    }
}

/// The accumulator fields of JRST that user mode allows.
pub mod jrst {
    pub const JUMP: usize = 0;
    pub const PORTAL: usize = 0o1;
    pub const JRSTF: usize = 0o2;
    pub const XJRSTF: usize = 0o5;
    pub const SFM: usize = 0o14;
    pub const XJRST: usize = 0o15;
}

/// An operation of EXTEND.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extended {
    Compare(Condition),
    Edit,
    DecimalToBinary(Conversion),
    BinaryToDecimal(Conversion),
    /// MOVSO, MOVST and, with no conversion, MOVSLJ.
    Move(Option<Conversion>),
    MoveRightJustified,
    Xblt,
    Gsngl,
    Gdble,
    Gdfix(Rounding),
    Gfix(Rounding),
    Dgfltr,
    Gfltr,
    Gfsc,
}

/// How a string operation changes each byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Offset,
    Translate,
}
