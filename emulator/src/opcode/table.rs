//! The operation of each opcode. The instruction set is regular: within a family, fields of the
//! opcode choose the variant and the mode.

use super::operation::{self as of, Operation, Operation::*};
use super::{Arithmetic, Change, Condition, Fill, Function, HalfMove, Mode, Rounding, Transform};

const MODES: [Mode; 4] = [Mode::Basic, Mode::Immediate, Mode::Memory, Mode::Both];
const ARITHMETIC: [Arithmetic; 4] =
    [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply, Arithmetic::Divide];
const SHIFTS: [of::Shift; 3] = [of::Shift::Arithmetic, of::Shift::Rotate, of::Shift::Logical];
const TRANSFORMS: [Transform; 4] =
    [Transform::Copy, Transform::Swap, Transform::Negate, Transform::Magnitude];

pub const fn operation(code: usize) -> Operation {
    let (mode, condition) = (MODES[code & 3], Condition::of(code));
    match code {
        0o001..=0o037 => Luuo,
        0o102 | 0o103 => GiantFloat(ARITHMETIC[code & 1]),
        0o104 => Jsys,
        0o105 => Adjsp,
        0o106 | 0o107 => GiantFloat(ARITHMETIC[code & 3]),
        0o110..=0o113 => DoubleFloat(ARITHMETIC[code & 3]),
        0o114..=0o117 => DoubleInteger(ARITHMETIC[code & 3]),
        0o120 => Dmove,
        0o121 => Dmovn,
        0o122 => Fix(Rounding::Truncate),
        0o123 => Extend,
        0o124 => Dmovem,
        0o125 => Dmovnm,
        0o126 => Fix(Rounding::Round),
        0o127 => Fltr,
        0o130 => Ufa,
        0o131 => Dfn,
        0o132 => Fsc,
        0o133 => AdjustByte,
        0o134 | 0o135 => LoadByte { increment: code & 1 == 0 },
        0o136 | 0o137 => DepositByte { increment: code & 1 == 0 },
        0o140..=0o177 => float(code),
        0o200..=0o217 => Move(TRANSFORMS[code >> 2 & 3], mode),
        0o220..=0o223 => Imul(mode),
        0o224..=0o227 => Mul(mode),
        0o230..=0o233 => Idiv(mode),
        0o234..=0o237 => Div(mode),
        0o240..=0o242 => Shift(SHIFTS[code & 3]),
        0o243 => Jffo,
        0o244..=0o246 => DoubleShift(SHIFTS[code & 3]),
        0o250 => Exch,
        0o251 => Blt,
        0o252 => Aobj(Condition::GreaterOrEqual),
        0o253 => Aobj(Condition::Less),
        0o254 => Jrst,
        0o255 => Jfcl,
        0o256 => Xct,
        0o257 | 0o700.. => Privileged,
        0o260..=0o267 => [Pushj, Push, Pop, Popj, Jsr, Jsp, Jsa, Jra][code & 7],
        0o270..=0o273 => Add(mode),
        0o274..=0o277 => Subtract(mode),
        0o300..=0o307 => Compare(Mode::Immediate, condition),
        0o310..=0o317 => Compare(Mode::Basic, condition),
        0o320..=0o377 => {
            let step = [0, 1, -1][(code - 0o320) >> 4];
            if code & 0o10 == 0 { Jump(step, condition) } else { Skip(step, condition) }
        }
        0o415 => Xmovei,
        0o400..=0o477 => Boolean(Function((code >> 2 & 0o17) as u8), mode),
        0o501 => Xhlli,
        0o500..=0o577 => Half(half_move(code), mode),
        0o600..=0o677 => test(code),
        _ => Muuo,
    }
}

const fn float(code: usize) -> Operation {
    let arithmetic = ARITHMETIC[code >> 3 & 3];
    match code & 7 {
        1 => LongFloat(arithmetic),
        0..4 => Float(arithmetic, Rounding::Truncate, MODES[code & 3]),
        _ => Float(arithmetic, Rounding::Round, MODES[code & 3]),
    }
}

const fn half_move(code: usize) -> HalfMove {
    HalfMove {
        to_right: code & 0o40 != 0,
        crosses: code & 0o4 != 0,
        other_half: [Fill::Keep, Fill::Zeros, Fill::Ones, Fill::Sign][code >> 3 & 3],
    }
}

const fn test(code: usize) -> Operation {
    use of::Mask::*;
    let mask = [Right, Left, Direct, Swapped][code >> 2 & 2 | code & 1];
    let change = [Change::None, Change::Zeros, Change::Complement, Change::Ones][code >> 4 & 3];
    Test(mask, change, Condition::of(code & 6))
}

/// The operation in the word that an EXTEND points to.
pub fn extended_operation(code: usize) -> Option<of::Extended> {
    use of::Extended::*;
    let conversion = [of::Conversion::Offset, of::Conversion::Translate][code & 1];
    Some(match code {
        0o04 => Edit,
        0o01..=0o07 => Compare(Condition::of(code)),
        0o10 | 0o11 => DecimalToBinary(conversion),
        0o12 | 0o13 => BinaryToDecimal(conversion),
        0o14 | 0o15 => Move(Some(conversion)),
        0o16 => Move(None),
        0o17 => MoveRightJustified,
        0o20 => Xblt,
        0o21 => Gsngl,
        0o22 => Gdble,
        0o23 => Gdfix(Rounding::Truncate),
        0o24 => Gfix(Rounding::Truncate),
        0o25 => Gdfix(Rounding::Round),
        0o26 => Gfix(Rounding::Round),
        0o27 => Dgfltr,
        0o30 => Gfltr,
        0o31 => Gfsc,
        _ => return None,
    })
}
