//! The host's registers, and an assembler that takes any kind of operand.

use super::frame::Literals;
use crate::opcode::Condition;
use crate::word::Word;
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynasmApi, DynasmLabelApi, VecAssembler};

pub use dynasmrt::DynamicLabel as Label;

/// A general register, by its number.
pub type Register = u8;

/// Holds an address, or the target of a jump.
pub const RAX: Register = 0;
/// Holds a second operand. The assembler uses it to join two operands in memory.
pub const RCX: Register = 1;
/// Holds a result on its way to memory.
pub const RDX: Register = 2;
/// The homes of accumulators. RBX points to the frame, and RBP counts instructions down.
pub const AC_REGISTERS: [Register; 10] = [6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// `dynasm!`, for an [`Assembler`].
macro_rules! emit {
    ($asm:expr $(; $($code:tt)*)?) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        let code = &mut $asm.code;
        dynasmrt::dynasm!(code; .arch x64 $(; $($code)*)?);
    }};
}

/// Emits an instruction, with a register or memory [`Operand`] between two runs of tokens.
macro_rules! emit_with {
    ($asm:expr, [$($before:tt)*], $operand:expr, [$($after:tt)*]) => {
        match $operand {
            Operand::Register(r) => emit!($asm; $($before)* Rq(r) $($after)*),
            Operand::Frame(d @ -128..128) => {
                emit!($asm; $($before)* QWORD [BYTE rbx + d as i8] $($after)*)
            }
            Operand::Frame(d) => emit!($asm; $($before)* QWORD [rbx + d] $($after)*),
            Operand::Indexed(r, d) => {
                emit!($asm; $($before)* QWORD [rbx + Rq(r) * 8 + d] $($after)*)
            }
            Operand::Constant(_) => unreachable!("a constant is first given a place"),
        }
    };
}

pub(super) use emit;

/// A 64-bit operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    /// So many bytes from the frame.
    Frame(i32),
    /// The same, plus eight times a register.
    Indexed(Register, i32),
    Constant(u64),
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl From<Word> for Operand {
    fn from(word: Word) -> Operand {
        Operand::Constant(word.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alu {
    Add,
    AddWithCarry,
    Sub,
    SubWithBorrow,
    And,
    Or,
    Xor,
    Cmp,
    Test,
}

#[derive(Clone, Copy)]
pub enum Shift {
    Left,
    Right,
    RightSigned,
}

/// A condition on the host's flags, as it is encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct When(u8);

impl When {
    pub const OVERFLOW: When = When(0x0);
    /// Also a carry.
    pub const BELOW: When = When(0x2);
    pub const NOT_BELOW: When = When(0x3);
    pub const ZERO: When = When(0x4);
    pub const NOT_ZERO: When = When(0x5);
    pub const ABOVE: When = When(0x7);
    pub const NEGATIVE: When = When(0x8);
    pub const NOT_NEGATIVE: When = When(0x9);
    pub const NOT_LESS: When = When(0xd);

    /// The signed comparison for a condition other than never and always.
    pub fn of(condition: Condition) -> Option<When> {
        Some(When(match condition {
            Condition::Never | Condition::Always => return None,
            Condition::Equal => 0x4,
            Condition::NotEqual => 0x5,
            Condition::Less => 0xc,
            Condition::GreaterOrEqual => 0xd,
            Condition::LessOrEqual => 0xe,
            Condition::Greater => 0xf,
        }))
    }

    pub fn opposite(self) -> When {
        When(self.0 ^ 1)
    }
}

/// A place in the code space, in bytes from its start.
pub type CodeOffset = u32;

pub struct Assembler {
    pub code: VecAssembler<X64Relocation>,
    pub literals: Literals,
    origin: CodeOffset,
}

impl Assembler {
    pub fn new() -> Assembler {
        Assembler { code: VecAssembler::new(0), literals: Literals::default(), origin: 0 }
    }

    /// Starts on code that will be put at `origin`.
    pub fn start(&mut self, origin: CodeOffset) {
        self.origin = origin;
    }

    pub fn finish(&mut self) -> Vec<u8> {
        self.code.drain().expect("every label is placed").collect()
    }

    pub fn here(&self) -> CodeOffset {
        self.origin + self.code.offset().0 as CodeOffset
    }

    pub fn label(&mut self) -> Label {
        self.code.new_dynamic_label()
    }

    pub fn place(&mut self, label: Label) {
        self.code.dynamic_label(label);
    }

    pub fn label_here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub fn jump(&mut self, label: Label) {
        emit!(self; jmp =>label);
    }

    pub fn jump_if(&mut self, when: When, label: Label) {
        let start = self.code.offset();
        emit!(self; jo =>label);
        self.set_condition(start, when);
    }

    pub fn jump_to(&mut self, target: CodeOffset) {
        let distance = self.distance(target, 5);
        emit!(self; jmp DWORD distance);
    }

    pub fn jump_to_if(&mut self, when: When, target: CodeOffset) {
        let (start, distance) = (self.code.offset(), self.distance(target, 6));
        emit!(self; jo DWORD distance);
        self.set_condition(start, when);
    }

    pub fn call_to(&mut self, target: CodeOffset) {
        let distance = self.distance(target, 5);
        emit!(self; call DWORD distance);
    }

    fn distance(&self, target: CodeOffset, instruction_length: u32) -> i32 {
        target.wrapping_sub(self.here() + instruction_length) as i32
    }

    /// Every conditional jump is JO with its condition added to the second byte.
    fn set_condition(&mut self, start: dynasmrt::AssemblyOffset, when: When) {
        let mut code = self.code.alter();
        code.goto(dynasmrt::AssemblyOffset(start.0 + 1));
        code.push(0x80 + when.0);
    }

    /// Gives a constant a place in memory.
    fn placed(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Constant(value) => Operand::Frame(self.literals.offset(value)),
            other => other,
        }
    }

    /// The register that holds an operand, which is `spare` if it had to be loaded.
    pub fn in_register(&mut self, operand: Operand, spare: Register) -> Register {
        if let Operand::Register(register) = operand {
            return register;
        }
        self.mov(spare, operand);
        spare
    }

    /// Leaves the host's flags alone.
    pub fn mov(&mut self, to: impl Into<Operand>, from: impl Into<Operand>) {
        match (to.into(), from.into()) {
            (Operand::Register(to), Operand::Register(from)) if to == from => {}
            (to, from) if let Some(value) = immediate(from) => {
                emit_with!(self, [mov], to, [, value])
            }
            (Operand::Register(to), Operand::Constant(value)) => {
                emit!(self; mov Rq(to), QWORD value as i64)
            }
            (Operand::Register(to), from) => emit_with!(self, [mov Rq(to),], from, []),
            (to, from) => {
                let from = self.in_register(from, RCX);
                emit_with!(self, [mov], to, [, Rq(from)]);
            }
        }
    }

    pub fn alu(&mut self, operation: Alu, to: impl Into<Operand>, from: impl Into<Operand>) {
        let (to, from) = (self.placed(to.into()), from.into());
        macro_rules! forms {
            ($name:ident) => {
                if let Some(value) = immediate(from) {
                    emit_with!(self, [$name], to, [, value]);
                } else if let Operand::Register(to) = to {
                    emit_with!(self, [$name Rq(to),], self.placed(from), []);
                } else {
                    let from = self.in_register(from, RCX);
                    emit_with!(self, [$name], to, [, Rq(from)]);
                }
            };
        }
        match operation {
            Alu::Add => forms!(add),
            Alu::AddWithCarry => forms!(adc),
            Alu::Sub => forms!(sub),
            Alu::SubWithBorrow => forms!(sbb),
            Alu::And => forms!(and),
            Alu::Or => forms!(or),
            Alu::Xor => forms!(xor),
            Alu::Cmp => forms!(cmp),
            Alu::Test => forms!(test),
        }
    }

    /// Sets the host's flags by comparing with zero.
    pub fn test_sign(&mut self, operand: impl Into<Operand>) {
        match operand.into() {
            Operand::Register(register) => self.alu(Alu::Test, register, register),
            other => self.alu(Alu::Cmp, other, Word::ZERO),
        }
    }

    /// Shifts by less than 64 places.
    pub fn shift(&mut self, shift: Shift, to: impl Into<Operand>, places: u32) {
        let places = places as i8;
        match shift {
            _ if places == 0 => {}
            Shift::Left => emit_with!(self, [shl], to.into(), [, places]),
            Shift::Right => emit_with!(self, [shr], to.into(), [, places]),
            Shift::RightSigned => emit_with!(self, [sar], to.into(), [, places]),
        }
    }

    /// Shifts by the low six bits of a register.
    pub fn shift_by(
        &mut self,
        shift: Shift,
        to: Register,
        from: impl Into<Operand>,
        places: Register,
    ) {
        let from = self.placed(from.into());
        match shift {
            Shift::Left => emit_with!(self, [shlx Rq(to),], from, [, Rq(places)]),
            Shift::Right => emit_with!(self, [shrx Rq(to),], from, [, Rq(places)]),
            Shift::RightSigned => emit_with!(self, [sarx Rq(to),], from, [, Rq(places)]),
        }
    }

    pub fn rotate_right(&mut self, to: Register, from: impl Into<Operand>, places: u32) {
        emit_with!(self, [rorx Rq(to),], self.placed(from.into()), [, places as i8]);
    }

    /// Gathers the bits of `from` that `mask` selects.
    pub fn extract(&mut self, to: Register, from: Register, mask: Word) {
        emit_with!(self, [pext Rq(to), Rq(from),], self.placed(mask.into()), []);
    }

    /// `to = !inverted & other`.
    pub fn and_not(&mut self, to: Register, inverted: Register, other: impl Into<Operand>) {
        emit_with!(self, [andn Rq(to), Rq(inverted),], self.placed(other.into()), []);
    }
}

/// A constant that fits in an instruction.
fn immediate(operand: Operand) -> Option<i32> {
    match operand {
        Operand::Constant(value) => i32::try_from(value as i64).ok(),
        _ => None,
    }
}
