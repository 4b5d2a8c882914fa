//! From an opcode to its family.

use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::opcode::{OPCODES, Operation};
use crate::stop::Stop;

type Handler = fn(&mut Machine, Instruction, Address) -> Outcome;

/// `[[handler::<0>, ... handler::<7>], ...]`, for every three octal digits.
macro_rules! handlers {
    () => { handlers!(@high 0 1 2 3 4 5 6 7) };
    (@high $($high:literal)*) => { [$(handlers!(@middle $high: 0 1 2 3 4 5 6 7)),*] };
    (@middle $high:literal: $($middle:literal)*) => {
        [$(handlers!(@low $high $middle: 0 1 2 3 4 5 6 7)),*]
    };
    (@low $high:literal $middle:literal: $($low:literal)*) => {
        [$(handler::<{ $high * 64 + $middle * 8 + $low }>),*]
    };
}

static HANDLERS: [[[Handler; 8]; 8]; 8] = handlers!();

impl Machine {
    /// Carries out an instruction that was fetched from the section of `origin`.
    #[inline(always)]
    pub(super) fn execute(&mut self, instruction: Instruction, origin: Address) -> Outcome {
        HANDLERS.as_flattened().as_flattened()[instruction.code()](self, instruction, origin)
    }
}

/// One opcode. Its operation is a constant, so all but one arm, and every test of a mode, fold away.
fn handler<const CODE: usize>(
    m: &mut Machine,
    instruction: Instruction,
    origin: Address,
) -> Outcome {
    use Operation::*;
    let e: Location = m.effective_address(instruction.0, origin)?;
    let ac = instruction.ac();
    match const { OPCODES[CODE].operation } {
        Luuo => m.luuo(instruction, e),
        Muuo => m.stop(Stop::Muuo { instruction, address: e }),
        Jsys => m.stop(Stop::MonitorCall { instruction, address: e }),
        Privileged => m.stop(Stop::Illegal(instruction)),
        Move(transform, mode) => m.move_word(transform, mode, ac, e),
        Half(half, mode) => m.move_half(half, mode, ac, e),
        Boolean(function, mode) => m.boolean(function, mode, ac, e),
        Xmovei => m.xmovei(ac, e),
        Xhlli => m.xhlli(ac, e),
        Exch => m.exch(ac, e),
        Dmove => m.dmove(ac, e),
        Dmovem => m.dmovem(ac, e),
        Dmovn => m.dmovn(ac, e),
        Dmovnm => m.dmovnm(ac, e),
        Blt => m.blt(ac, e),
        Add(mode) => m.add(mode, ac, e),
        Subtract(mode) => m.subtract(mode, ac, e),
        Imul(mode) => m.imul(mode, ac, e),
        Mul(mode) => m.mul(mode, ac, e),
        Idiv(mode) => m.idiv(mode, ac, e),
        Div(mode) => m.div(mode, ac, e),
        DoubleInteger(arithmetic) => m.double_integer(arithmetic, ac, e),
        Shift(kind) => m.shift(kind, ac, e),
        DoubleShift(kind) => m.double_shift(kind, ac, e),
        Jffo => m.jffo(ac, e),
        Test(mask, change, condition) => m.test(mask, change, condition, ac, e),
        Compare(mode, condition) => m.compare(mode, condition, ac, e),
        Jump(step, condition) => m.jump(step, condition, ac, e),
        Skip(step, condition) => m.skip(step, condition, ac, e),
        Aobj(condition) => m.aobj(condition, ac, e),
        Jrst => m.jrst(instruction, origin, e),
        Jfcl => m.jfcl(ac, e),
        Xct => m.xct(e),
        Jsr => m.jsr(e),
        Jsp => m.jsp(ac, e),
        Jsa => m.jsa(ac, e),
        Jra => m.jra(ac, e),
        Pushj => m.pushj(ac, e),
        Push => m.push(ac, e),
        Pop => m.pop(ac, e),
        Popj => m.popj(ac),
        Adjsp => m.adjsp(ac, e),
        AdjustByte => m.ibp_or_adjbp(ac, e),
        LoadByte { increment } => m.ldb(increment, ac, e),
        DepositByte { increment } => m.dpb(increment, ac, e),
        Float(arithmetic, rounding, mode) => m.single_float(arithmetic, rounding, mode, ac, e),
        LongFloat(arithmetic) => m.long_float(arithmetic, ac, e),
        DoubleFloat(arithmetic) => m.double_float(arithmetic, ac, e),
        GiantFloat(arithmetic) => m.giant_float(arithmetic, ac, e),
        Fix(rounding) => m.fix(rounding, ac, e),
        Fltr => m.fltr(ac, e),
        Fsc => m.fsc(ac, e),
        Ufa => m.ufa(ac, e),
        Dfn => m.dfn(ac, e),
        Extend => m.extend(instruction, e),
    }
}
