//! Where everything lies in the one host mapping behind an address space.
//!
//! ```text
//! page table | watch map | scratch | section 1 | section 0 | guard | holes | 2-4095 | hole
//!                                                                  ^ ORIGIN
//! ```
//!
//! A word takes eight bytes, so a guest page is a host page of 4096. Word `a` is at `ORIGIN + 8a`,
//! except in sections 0 and 1, which are moved aside and leave holes. Translated code can then use
//! any index register as if it were global: if it is negative, has no section, or leads to an
//! accumulator, the reference falls in a hole and the host traps it.

use crate::address::{Address, PAGE_WORDS, SECTION_WORDS};

pub const PAGE_BYTES: usize = 8 * PAGE_WORDS;
pub const SECTION_BYTES: usize = 8 * SECTION_WORDS as usize;
pub const ALL_PAGES: usize = 1 << 21;

/// A byte for each page.
pub const PAGE_TABLE: usize = 0;
/// A byte for each word, which is not zero while a translation depends on that word.
pub const WATCH_MAP: usize = PAGE_TABLE + ALL_PAGES;
/// For the JIT's own data. A local index can look a little past the end of the watch map.
pub const SCRATCH: usize = WATCH_MAP + (1 << 30) + SECTION_BYTES;
pub const SCRATCH_BYTES: usize = 5 * SECTION_BYTES;
/// The start of the part in which the guest's references fall.
pub const GUEST: usize = SCRATCH + SCRATCH_BYTES;
pub const ORIGIN: usize = GUEST + LOW_SHIFT as usize * 8;
/// Far enough for an address of 31 bits, whose top one is an index register's sign, and an offset.
pub const END: usize = ORIGIN + (8 << 31) + SECTION_BYTES;

/// The first address that is not moved aside.
pub const FIRST_FAR: u32 = 2 * SECTION_WORDS;
/// How far down sections 0 and 1 are moved, once they have changed places.
pub const LOW_SHIFT: u32 = 3 * SECTION_WORDS;

/// The place of a word in the mapping.
#[inline(always)]
pub const fn place(address: Address) -> usize {
    let address = address.bits();
    let index = if address < FIRST_FAR { address ^ SECTION_WORDS } else { address + LOW_SHIFT };
    GUEST + 8 * index as usize
}
