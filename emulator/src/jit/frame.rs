//! The data that translated code keeps beside guest memory, where one register reaches both.

use super::x64::{CodeOffset, Operand};
use crate::address::Address;

use crate::memory::layout;
use crate::word::{HALF, Word};
use rustc_hash::FxHashMap;

/// The frame register points this far into the scratch area, so that short offsets go both ways.
pub const BIAS: usize = 128;

/// The offset from the frame of a word of the scratch area.
pub const fn offset(slot: usize) -> i32 {
    (8 * slot) as i32 - BIAS as i32
}

/// The program flags, placed as in a PC word.
pub const FLAGS: usize = 0;
/// No store at or above this address can reach a watched word, whatever its offset.
pub const WATCH_LIMIT: usize = 1;
/// The host's address of the code space.
pub const CODE: usize = 2;
/// The host's stack pointer on entry, or zero on leaving.
pub const STACK: usize = 3;
pub const MACHINE: usize = 4;
/// Keeps an address while RAX is needed for arithmetic.
pub const SPARE: usize = 5;
/// Names the cache that this frame serves.
pub const SERIAL: usize = 6;
const COMMON_LITERALS: usize = 7;
/// The accumulators that have no register.
pub const ACS: usize = 16;
const FLOAT_MEMOS: usize = 32;
const LITERALS: usize = FLOAT_MEMOS + 2 * FloatMemo::COUNT;
pub const TABLES: usize = 1 << 16;
/// Where recent targets of computed jumps are translated: a PC, and a [`CodeOffset`] above it.
pub const JUMP_TABLE: usize = 1 << 17;
pub const JUMP_TABLE_MASK: u32 = (1 << 20) - 1;

pub const LEFT: Word = Word::from_halves(HALF, 0);
pub const RIGHT: Word = Word::from_halves(0, HALF);
pub const ONE_ONE: Word = Word::from_halves(1, 1);
pub const SECTION: Word = Word::ZERO.with_field(6, 17, u64::MAX);
pub const ADDRESS: Word = Word::ZERO.with_field(6, 35, u64::MAX);
pub const SIGN_AND_ADDRESS: Word = ADDRESS.with_field(0, 0, 1);

pub const fn slot(slot: usize) -> Operand {
    Operand::Frame(offset(slot))
}

fn from_frame(place: usize) -> Option<i32> {
    i32::try_from(place as i64 - (layout::SCRATCH + BIAS) as i64).ok()
}

/// The offset of a word of guest memory, if it is within reach.
pub fn word_offset(address: Address) -> Option<i32> {
    from_frame(layout::place(address))
}

/// The offset from which far addresses count.
pub const ORIGIN: i32 = (layout::ORIGIN - layout::SCRATCH - BIAS) as i32;
pub const SECTION_0: i32 = (layout::place(Address::new(0)) - layout::SCRATCH - BIAS) as i32;
pub const WATCH_MAP: i32 = -((layout::SCRATCH + BIAS - layout::WATCH_MAP) as i32);

pub fn jump_slot(pc: Address) -> usize {
    JUMP_TABLE + (pc.bits() & JUMP_TABLE_MASK) as usize
}

pub fn jump_entry(pc: Address, code: CodeOffset) -> u64 {
    u64::from(code) << 32 | u64::from(pc.bits())
}

/// The last floating-point result of an accumulator: the offsets of its word and of its value as a
/// host double, and a register that also holds the value. Accumulators eight apart share one.
pub struct FloatMemo {
    pub word: i32,
    pub value: i32,
    pub xmm: u8,
}

impl FloatMemo {
    pub const COUNT: usize = 8;

    pub fn of(ac: usize) -> FloatMemo {
        let n = ac % FloatMemo::COUNT;
        FloatMemo {
            word: offset(FLOAT_MEMOS + 2 * n),
            value: offset(FLOAT_MEMOS + 2 * n + 1),
            xmm: 8 + n as u8,
        }
    }
}

/// Constants too wide to be part of an instruction.
#[derive(Default)]
pub struct Literals {
    slots: FxHashMap<u64, usize>,
    unwritten: Vec<(usize, u64)>,
}

impl Literals {
    const COMMON: [Word; 8] =
        [Word::ONES, LEFT, RIGHT, ONE_ONE, SECTION, ADDRESS, SIGN_AND_ADDRESS, Word::SIGN];

    pub fn offset(&mut self, value: u64) -> i32 {
        let common = Literals::COMMON.iter().position(|word| word.0 == value);
        let fresh = common.map_or(LITERALS + self.slots.len(), |n| COMMON_LITERALS + n);
        offset(*self.slots.entry(value).or_insert_with(|| {
            self.unwritten.push((fresh, value));
            fresh
        }))
    }

    /// Whether another region might not find room.
    pub fn are_nearly_full(&self) -> bool {
        self.slots.len() > TABLES / 2
    }

    pub fn write(&mut self, scratch: &mut [u64]) {
        for (slot, value) in self.unwritten.drain(..) {
            scratch[slot] = value;
        }
    }
}
