//! BLT, of a short block. The interpreter is as quick over a long one.

use super::address::{Effective, OFFSET};
use super::places::Use;
use super::{Flow, Translator};
use crate::address::{ACCUMULATORS, Address, Location, PAGE_WORDS};
use crate::jit::frame::{self, WATCH_MAP};
use crate::jit::sites::Form;
use crate::jit::x64::{Alu, RAX, RCX, RDX, When, emit};
use crate::word::{PAD, Word};

/// A block this short lies in the pages of its first and last words.
const LONGEST: i32 = PAGE_WORDS as i32 / 8;

impl Translator<'_> {
    pub(super) fn blt(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        if let (Some(pointer), Effective::Fixed(last)) = (self.hints.block, e) {
            return self.blt_accumulators(ac, pointer, last);
        }
        let section = match e {
            Effective::Fixed(at) => at.address.section(),
            Effective::Indexed { section: 0, .. } => 0,
            Effective::Indexed { ac, section, form: Form::Local, .. } => {
                self.check_local(ac);
                section
            }
            _ => return None,
        };
        let start = Address::in_section(section, 0);
        let (words, map) = (frame::word_offset(start)?, WATCH_MAP + start.bits() as i32);
        let last = self.immediate(e);
        self.asm.mov(RCX, last);
        self.check_blocks(ac, words, map);

        let (copy, pointer) = (self.asm.label(), self.ac_mut(ac));
        emit!(self.asm
            ; =>copy
            ; vmovq xmm0, QWORD [rbx + rax * 8 + words]
            ; vmovq QWORD [rbx + rdx * 8 + words], xmm0
            ; inc eax
            ; inc edx
            ; dec ecx
            ; jns =>copy
            ; shl rax, 18
            ; or rax, rdx
            ; shl rax, PAD as i8
        );
        self.asm.mov(pointer, RAX);
        Some(Flow::Next)
    }

    /// Accumulators have no addresses in the host, so this is unrolled for the pointer last seen.
    fn blt_accumulators(&mut self, ac: usize, pointer: Word, last: Location) -> Option<Flow> {
        let length = last
            .address
            .offset()
            .checked_sub(pointer.right())
            .filter(|&more| more < ACCUMULATORS)?
            + 1;
        let home = self.ac_mut(ac);
        self.asm.alu(Alu::Cmp, home, pointer);
        self.fail_if(When::NOT_ZERO);
        let word = |offset| {
            Effective::Fixed(Location { address: last.address.with_offset(offset), ..last })
        };
        let mut moves = Vec::new();
        for n in 0..length {
            let from = self.place(word(pointer.left() + n), Use::Read)?.operand;
            let to = self.place(word(pointer.right() + n), Use::Write)?.operand;
            // Whatever the host will trap must be met before anything moves.
            if n == 0 || n == length - 1 {
                self.asm.mov(RCX, from);
                self.asm.alu(Alu::Or, to, Word::ZERO);
            }
            moves.push((to, from));
        }
        self.asm.mov(home, pointer.add_to_halves(length as i32));
        moves.into_iter().for_each(|(to, from)| self.asm.mov(to, from));
        Some(Flow::Next)
    }

    /// From `0,,E` in RCX, leaves the source in EAX, the destination in EDX and the length less one
    /// in ECX. Fails unless every word can be copied.
    fn check_blocks(&mut self, ac: usize, words: i32, map: i32) {
        let (failure, scan, rax) = (self.failure(), self.asm.label(), self.claim_rax());
        self.load_ac(rax, ac);
        emit!(self.asm
            ; rorx rdx, rax, PAD as i8
            ; and edx, OFFSET
            ; shr rax, 18 + PAD as i8
            ; shr rcx, PAD as i8
            ; sub ecx, edx
            ; cmp ecx, LONGEST
            ; jae =>failure
        );
        for offset in [RAX, RDX] {
            emit!(self.asm
                ; cmp Rd(offset), ACCUMULATORS as i32
                ; jb =>failure
                ; cmp Rd(offset), OFFSET - LONGEST
                ; ja =>failure
            );
        }
        emit!(self.asm
            ; add eax, ecx
            ; cmp [rbx + rax * 8 + words], eax
            ; sub eax, ecx
            ; cmp [rbx + rax * 8 + words], eax
            ; or DWORD [rbx + rdx * 8 + words], 0
            ; vmovd xmm0, ecx
            ; add ecx, edx
            ; or DWORD [rbx + rcx * 8 + words], 0
            ; =>scan
            ; cmp BYTE [rbx + rcx + map], 0
            ; jne =>failure
            ; dec ecx
            ; cmp ecx, edx
            ; jae =>scan
            ; vmovd ecx, xmm0
        );
    }
}
