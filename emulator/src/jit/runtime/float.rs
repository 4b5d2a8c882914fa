//! Single floating point in host code.
//!
//! Each routine takes its operands in RDX and RCX, returns the result in RDX and keeps RAX. It sets
//! the host's carry if the interpreter must do the work instead, as when the exponent overflows.
//! Between unpacking and packing, a number is a signed fraction in RDX and an exponent in ESI.

use crate::jit::x64::{Assembler, CodeOffset, Label, Register, emit};
use crate::jit::x64::{RCX, RDX};
use crate::opcode::{Arithmetic, Rounding};

const RSI: Register = 6;
const RDI: Register = 7;
const EXCESS: i32 = 128;
/// The place of the binary point in a fraction that is ready for packing.
const POINT: i32 = 63;

pub struct FloatRoutines {
    arithmetic: [[CodeOffset; 4]; 2],
    /// FLTR, of RDX.
    pub float_integer: CodeOffset,
    /// FSC, of RDX by ECX.
    pub scale: CodeOffset,
    /// FIX and FIXR, of RDX.
    pub fix: [CodeOffset; 2],
}

impl FloatRoutines {
    pub fn emit(asm: &mut Assembler) -> FloatRoutines {
        let refuse = asm.label_here();
        emit!(asm; pop rdi; pop rsi; stc; ret);
        let mut routine = |rounding, body: fn(&mut Assembler, Label)| {
            emit!(asm; .align 16);
            let start = asm.here();
            emit!(asm; push rsi; push rdi);
            body(asm, refuse);
            pack_and_return(asm, rounding, refuse);
            start
        };
        let bodies = [add, subtract, multiply, divide];
        FloatRoutines {
            arithmetic: [Rounding::Truncate, Rounding::Round]
                .map(|rounding| bodies.map(|body| routine(rounding, body))),
            float_integer: routine(Rounding::Round, float_integer),
            scale: routine(Rounding::Round, scale),
            fix: [Rounding::Truncate, Rounding::Round].map(|rounding| fix(asm, rounding, refuse)),
        }
    }

    pub fn arithmetic(&self, arithmetic: Arithmetic, rounding: Rounding) -> CodeOffset {
        self.arithmetic[rounding as usize][arithmetic as usize]
    }
}

/// Leaves in `word` its fraction, with the binary point at bit 55.
fn unpack(asm: &mut Assembler, word: Register, exponent: Register) {
    emit!(asm
        ; mov Rq(exponent), Rq(word)
        ; sar Rq(exponent), 63
        ; xor Rq(exponent), Rq(word)
        ; shr Rq(exponent), 55
        ; rorx Rq(exponent), Rq(exponent), 9
        ; xor Rq(word), Rq(exponent)
        ; shr Rq(exponent), 55
    );
}

fn unpack_both(asm: &mut Assembler) {
    unpack(asm, RDX, RSI);
    unpack(asm, RCX, RDI);
}

fn add(asm: &mut Assembler, refuse: Label) {
    unpack_both(asm);
    sum(asm, refuse);
}

fn subtract(asm: &mut Assembler, refuse: Label) {
    unpack_both(asm);
    emit!(asm; neg rcx);
    sum(asm, refuse);
}

fn sum(asm: &mut Assembler, refuse: Label) {
    // Room above for the carry leaves 34 bits below. Bits shifted past those can only matter if the
    // larger operand is not normalized.
    const SHIFT: i8 = 6;
    const GUARD: i32 = 28 + SHIFT as i32;
    let aligned = asm.label();
    emit!(asm
        ; push rax
        ; shl rdx, SHIFT
        ; shl rcx, SHIFT
        ; mov eax, esi
        ; sub eax, edi
        ; cmovl esi, edi
        ; mov rdi, rdx
        ; cmovl rdx, rcx
        ; cmovl rcx, rdi
        ; mov edi, eax
        ; neg edi
        ; cmovs edi, eax
        ; pop rax
        ; cmp edi, GUARD
        ; jbe =>aligned
        ; test rcx, rcx
        ; jz =>aligned
        ; mov rdi, rdx
        ; sar rdi, 53 + SHIFT
        ; add rdi, 2
        ; cmp rdi, 4
        ; jb =>refuse
        ; mov edi, 63
        ; =>aligned
        ; sarx rcx, rcx, rdi
        ; add rdx, rcx
        ; add esi, POINT - 55 - SHIFT as i32
    );
}

fn multiply(asm: &mut Assembler, _: Label) {
    unpack_both(asm);
    emit!(asm
        ; sar rdx, 28
        ; sar rcx, 28
        ; imul rdx, rcx
        ; lea esi, [rsi + rdi + (POINT - 54 - EXCESS)]
    );
}

/// Develops 28 bits, as the interpreter does, and marks an inexact quotient far below them.
fn divide(asm: &mut Assembler, refuse: Label) {
    const GUARD: i8 = 32;
    unpack_both(asm);
    emit!(asm
        ; sub esi, edi
        ; add esi, POINT - 28 - GUARD as i32 + EXCESS
        ; sar rcx, 28
        ; jz =>refuse
        ; push rax
        ; mov rax, rdx
        ; cqo
        ; idiv rcx
        ; mov rdi, rax
        ; sar rdi, 63
        ; or rdi, 1
        ; test rdx, rdx
        ; cmovz rdi, rdx
        ; mov rdx, rax
        ; lea rcx, [rax + (1 << 29) - 1]
        ; pop rax
        ; cmp rcx, (1 << 30) - 2
        ; ja =>refuse
        ; shl rdx, GUARD
        ; add rdx, rdi
    );
}

fn float_integer(asm: &mut Assembler, _: Label) {
    emit!(asm; sar rdx, 28; mov esi, POINT + EXCESS);
}

fn scale(asm: &mut Assembler, _: Label) {
    unpack(asm, RDX, RSI);
    emit!(asm; lea esi, [rsi + rcx + (POINT - 55)]);
}

/// The binary point is moved to bit 61, and what rounding needs is added before the last shift.
fn fix(asm: &mut Assembler, rounding: Rounding, refuse: Label) -> CodeOffset {
    let start = asm.here();
    emit!(asm; push rsi; push rdi);
    unpack(asm, RDX, RSI);
    emit!(asm
        ; cmp esi, EXCESS + 35
        ; ja =>refuse
        ; shl rdx, 6
        ; mov ecx, EXCESS + 61
        ; sub ecx, esi
        ; mov esi, 63
        ; cmp ecx, esi
        ; cmova ecx, esi
    );
    match rounding {
        Rounding::Round => emit!(asm; mov edi, 1; shlx rdi, rdi, rcx; shr rdi, 1),
        Rounding::Truncate => emit!(asm; mov rdi, rdx; sar rdi, 63; bzhi rdi, rdi, rcx),
    }
    emit!(asm; add rdx, rdi; sarx rdx, rdx, rcx; shl rdx, 28; pop rdi; pop rsi; clc; ret);
    start
}

/// The magnitude is normalized to bit 62 and rounded there, which may carry into bit 63.
fn pack_and_return(asm: &mut Assembler, rounding: Rounding, refuse: Label) {
    let done = asm.label();
    emit!(asm
        ; mov rdi, rdx
        ; neg rdx
        ; jz =>done
        ; cmovs rdx, rdi
        ; sar rdi, 63
        ; lzcnt rcx, rdx
        ; dec ecx
        ; shlx rdx, rdx, rcx
        ; sub esi, ecx
    );
    match rounding {
        Rounding::Round => emit!(asm; mov rcx, QWORD 1 << 35),
        Rounding::Truncate => emit!(asm; mov rcx, rdi; shr rcx, 28),
    }
    emit!(asm
        ; add rdx, rcx
        ; mov rcx, rdx
        ; shr rcx, 63
        ; shr rdx, 36
        ; add esi, ecx
        ; shrx rdx, rdx, rcx
        ; cmp esi, 2 * EXCESS
        ; jae =>refuse
        ; shl rsi, 55
        ; shl rdx, 28
        ; or rdx, rsi
        ; xor rdx, rdi
        ; sub rdx, rdi
        ; =>done
        ; pop rdi; pop rsi; clc; ret
    );
}
