//! From an opcode to its family.

use super::{Machine, Outcome};
use crate::address::Address;
use crate::instruction::Instruction;
use crate::opcode::{OPCODES, Operation};
use crate::stop::Stop;

/// Calls the routine for an operation. As a macro, it gives a handler only the one arm to compile.
macro_rules! families {
    ($machine:expr, $operation:expr, $instruction:expr, $e:expr) => {{
        use Operation::*;
        let (m, instruction, e, ac) = (&mut *$machine, $instruction, $e, $instruction.ac());
        match $operation {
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
            Jrst => m.jrst(instruction, e),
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
    }};
}

/// Given an instruction and the address that it came from, returns the next PC, or None for a trap.
/// The arguments and the result all pass in host registers.
pub type Handler = fn(&mut Machine, Instruction, Address) -> Option<Address>;
type Handlers = [[[Handler; 8]; 8]; 8];

/// `[[handler::<0, $flag>, ... handler::<7, $flag>], ...]`, for every three octal digits.
macro_rules! handlers {
    ($flag:literal) => { handlers!(@high $flag: 0 1 2 3 4 5 6 7) };
    (@high $flag:literal: $($high:literal)*) => {
        [$(handlers!(@middle $flag $high: 0 1 2 3 4 5 6 7)),*]
    };
    (@middle $flag:literal $high:literal: $($middle:literal)*) => {
        [$(handlers!(@low $flag $high $middle: 0 1 2 3 4 5 6 7)),*]
    };
    (@low $flag:literal $high:literal $middle:literal: $($low:literal)*) => {
        [$(handler::<{ same_as($high * 64 + $middle * 8 + $low) }, $flag>),*]
    };
}

static IN_SECTION_0: Handlers = handlers!(false);
static EXTENDED: Handlers = handlers!(true);

/// The first opcode with the same operation, where many have one, so that they share a handler.
const fn same_as(code: usize) -> usize {
    match OPCODES[code].operation {
        Operation::Muuo => 0,
        Operation::Luuo => 1,
        Operation::Privileged => 0o700,
        _ => code,
    }
}

/// The handlers for code in the section of `pc`.
#[inline(always)]
pub fn handlers_at(pc: Address) -> &'static [Handler; 512] {
    let handlers = if pc.section() == 0 { &IN_SECTION_0 } else { &EXTENDED };
    handlers.as_flattened().as_flattened().try_into().expect("there are 512")
}

/// One opcode. Its operation is a constant, so every test of a mode folds away, and in section 0 so
/// does everything to do with global addresses.
fn handler<const CODE: usize, const EXTENDED: bool>(
    m: &mut Machine,
    instruction: Instruction,
    pc: Address,
) -> Option<Address> {
    let pc = if EXTENDED { pc } else { Address::new(pc.offset()) };
    m.pc = pc.add_local(1);
    if instruction.is_indirect() {
        return m.execute_any(instruction, pc);
    }
    let e = m.index_local_word(instruction.0, pc);
    let outcome = families!(m, const { OPCODES[CODE].operation }, instruction, e);
    m.conclude(outcome)
}

impl Machine {
    /// Carries out any instruction, from the section of `origin`, once the PC has been advanced.
    #[inline(never)]
    pub(super) fn execute_any(
        &mut self,
        instruction: Instruction,
        origin: Address,
    ) -> Option<Address> {
        let outcome = match self.effective_address(instruction.0, origin) {
            Ok(e) => families!(self, instruction.opcode().operation, instruction, e),
            Err(fault) => Err(fault.into()),
        };
        self.conclude(outcome)
    }

    #[inline(always)]
    fn conclude(&mut self, outcome: Outcome) -> Option<Address> {
        match outcome {
            Ok(()) => Some(self.pc),
            Err(trap) => self.trap(trap),
        }
    }
}
