//! Host code that all regions share.

use super::FloatRoutines;
use super::entry::interpret_one;
use crate::address::ADDRESS_MASK;
use crate::flags::Flags;
use crate::interpreter::Machine;
use crate::jit::frame::{self, FloatMemo, offset, slot};
use crate::jit::plan::Plan;
use crate::jit::x64::{Alu, Assembler, CodeOffset, Operand, RCX, When, emit};
use crate::word::{PAD, Word};
use std::mem::offset_of;

const ACS: i32 = offset_of!(Machine, acs) as i32;
const FLAGS: i32 = offset_of!(Machine, flags) as i32;
const FLAGS_SHIFT: i8 = 18 + PAD as i8;

pub struct Routines {
    /// Returns to Rust with the PC in EAX. It is first, so an empty jump table leads to it.
    pub leave: CodeOffset,
    /// Returns to Rust, with the place of an instruction that failed in EAX.
    pub fail: CodeOffset,
    pub enter: CodeOffset,
    /// Jumps to the PC in the low 30 bits of EAX.
    pub dispatch: CodeOffset,
    /// Called to interpret the instruction whose address is in EAX. Returns the next PC there.
    pub interpret: CodeOffset,
    /// Called after an addition overflows, with its carry. Sets flags, and keeps every register.
    pub note_overflow: CodeOffset,
    pub float: FloatRoutines,
}

impl Routines {
    pub fn emit(asm: &mut Assembler, plan: &Plan) -> Routines {
        let (leave, fail) = leave_and_fail(asm, plan);
        let dispatch = asm.here();
        emit!(asm; and eax, ADDRESS_MASK as i32);
        Routines::jump_to_eax(asm, leave);
        Routines {
            leave,
            fail,
            dispatch,
            enter: enter(asm, plan, dispatch),
            interpret: interpret(asm, plan),
            note_overflow: note_overflow(asm),
            float: FloatRoutines::emit(asm),
        }
    }

    /// Each computed jump has its own copy of this, so that the host predicts it separately.
    pub fn jump_to_eax(asm: &mut Assembler, leave: CodeOffset) {
        let table = offset(frame::JUMP_TABLE);
        emit!(asm
            ; mov ecx, eax
            ; and ecx, frame::JUMP_TABLE_MASK as i32
            ; cmp eax, [rbx + rcx * 8 + table]
        );
        asm.jump_to_if(When::NOT_ZERO, leave);
        emit!(asm; mov ecx, [rbx + rcx * 8 + table + 4]);
        asm.alu(Alu::Add, RCX, slot(frame::CODE));
        emit!(asm; jmp rcx);
    }
}

/// Leaves by returning to `enter`, which keeps the host's predictions of returns in step.
fn leave_and_fail(asm: &mut Assembler, plan: &Plan) -> (CodeOffset, CodeOffset) {
    let leave = asm.here();
    emit!(asm; mov eax, eax);
    let finish = asm.label_here();
    save_machine(asm, plan);
    emit!(asm
        ; mov rsp, [rbx + offset(frame::STACK)]
        ; mov QWORD [rbx + offset(frame::STACK)], 0
        ; ret
    );
    let fail = asm.here();
    emit!(asm; not rax; jmp =>finish);
    (leave, fail)
}

/// PUSHJ and POPJ use the host's CALL and RET. A return with no call to match comes back here.
fn enter(asm: &mut Assembler, plan: &Plan, dispatch: CodeOffset) -> CodeOffset {
    let (start, call, finish) = (asm.here(), asm.label(), asm.label());
    emit!(asm
        ; push rbx; push rbp; push r12; push r13; push r14; push r15
        ; mov rbx, rdi
        ; mov rax, rsi
        ; mov rbp, rdx
        ; mov [rbx + offset(frame::MACHINE)], rcx
        ; lea rcx, [rsp - 8]
        ; mov [rbx + offset(frame::STACK)], rcx
    );
    load_machine(asm, plan);
    emit!(asm
        ; mov rcx, rax
        ; =>call
        ; call rcx
        ; cmp QWORD [rbx + offset(frame::STACK)], 0
        ; je =>finish
        ; mov ecx, dispatch as i32
        ; add rcx, [rbx + offset(frame::CODE)]
        ; jmp =>call
        ; =>finish
        ; mov rdx, rbp
        ; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
        ; ret
    );
    start
}

fn interpret(asm: &mut Assembler, plan: &Plan) -> CodeOffset {
    let start = asm.here();
    save_machine(asm, plan);
    emit!(asm
        ; mov rdi, [rbx + offset(frame::MACHINE)]
        ; mov esi, eax
        ; mov r12, rsp
        ; and rsp, -16
        ; mov rax, QWORD interpret_one as *const () as i64
        ; call rax
        ; mov rsp, r12
    );
    load_machine(asm, plan);
    emit!(asm; ret);
    start
}

fn note_overflow(asm: &mut Assembler) -> CodeOffset {
    let (start, chosen) = (asm.here(), asm.label());
    let word = |carry: Flags| Word::from_halves((Flags::OVERFLOW | carry).bits(), 0);
    emit!(asm; push rcx);
    asm.mov(RCX, word(Flags::CARRY_0));
    asm.jump_if(When::BELOW, chosen);
    asm.mov(RCX, word(Flags::CARRY_1));
    asm.place(chosen);
    asm.alu(Alu::Or, slot(frame::FLAGS), RCX);
    emit!(asm; pop rcx; ret);
    start
}

/// Copies the accumulators and flags to the `Machine`. Keeps RAX.
fn save_machine(asm: &mut Assembler, plan: &Plan) {
    emit!(asm; mov rdx, [rbx + offset(frame::MACHINE)]; mov rdx, [rdx]);
    for ac in 0..16 {
        let register = asm.in_register(plan.home(ac), RCX);
        emit!(asm; mov [rdx + ACS + 8 * ac as i32], Rq(register));
    }
    asm.mov(RCX, slot(frame::FLAGS));
    emit!(asm; shr rcx, FLAGS_SHIFT; mov [rdx + FLAGS], ecx);
}

/// Copies them back, and loads the other registers that Rust does not keep. Keeps RAX.
fn load_machine(asm: &mut Assembler, plan: &Plan) {
    emit!(asm; mov rdx, [rbx + offset(frame::MACHINE)]; mov rdx, [rdx]);
    for ac in 0..16 {
        let register = if let Operand::Register(home) = plan.home(ac) { home } else { RCX };
        emit!(asm; mov Rq(register), [rdx + ACS + 8 * ac as i32]);
        asm.mov(plan.home(ac), register);
    }
    for memo in (0..FloatMemo::COUNT).map(FloatMemo::of) {
        emit!(asm; vmovsd Rx(memo.xmm), QWORD [rbx + memo.value]);
    }
    emit!(asm; mov ecx, [rdx + FLAGS]; shl rcx, FLAGS_SHIFT);
    asm.mov(slot(frame::FLAGS), RCX);
}
