//! What has been learnt about single instructions from their failures.
//!
//! The translator guesses the common case and checks it. When a check fails, the interpreter does
//! that instruction and what it met is noted here. Within a phase of the program what is known of a
//! site only grows, so it is translated again only a few times; at worst it ends as a call of the
//! interpreter.

use super::frame::LEFT;
use crate::address::{ACCUMULATORS, Address, Location};
use crate::instruction::Instruction;
use crate::interpreter::addressing::is_global_pointer;
use crate::interpreter::{LUUO_WORD, Machine};
use crate::memory::layout::FIRST_FAR;
use crate::opcode::Operation;
use crate::word::{Word, signed_half};
use rustc_hash::FxHashMap;

/// The failures after which a site is translated again, if they have shown something new.
const PATIENCE: u32 = 6;
/// The failures over which their rate is measured, if they have not.
const WINDOW: u32 = 48;
/// A site that fails once in this many instructions is cheaper to interpret in place.
const TOLERABLE_INTERVAL: u64 = 400;
/// A site that has been right for this many instructions may forget what it knew, and learn afresh.
const LONG_PHASE: u64 = 200_000;
/// The stores after which a word is taken to be one that the program keeps changing.
const VOLATILE_STORES: u8 = 2;
const MOST_PATTERNS: usize = 8;
const MOST_RESHAPES: u8 = 3;

/// How an index register or a stack pointer gives an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Left to the host to check. In section 0: local, without wrapping round, and for a stack
    /// with room to spare. Elsewhere: global, beyond section 1, and for a store beyond all code.
    Plain,
    Global,
    Local,
    Either,
}

impl Form {
    fn join(self, other: Form) -> Form {
        match (self, other) {
            _ if self == other => self,
            (Form::Plain, Form::Global) | (Form::Global, Form::Plain) => Form::Global,
            _ => Form::Either,
        }
    }
}

/// An instruction that has been met at a site where it varies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pattern {
    pub word: Word,
    /// Whether it has been met with several address fields.
    pub any_y: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Caution {
    #[default]
    None,
    /// An instruction that matches no pattern is interpreted in place.
    InterpretStrangers,
    InterpretAll,
}

#[derive(Clone, Default, PartialEq)]
pub struct Hints {
    pub index: Option<Form>,
    pub stack: Option<Form>,
    /// The [`indirect_shape`] of the indirect word.
    pub indirect: Option<Word>,
    /// The [`pointer_shape`] of the byte pointer.
    pub pointer: Option<Word>,
    /// The pointer of a BLT that saves or restores accumulators.
    pub block: Option<Word>,
    pub patterns: Vec<Pattern>,
    pub caution: Caution,
    reshapes: u8,
}

#[derive(Default)]
struct Site {
    hints: Hints,
    has_news: bool,
    failures: u32,
    /// The instruction count at the first of those failures.
    since: u64,
    /// The instruction count when it last had news.
    settled_at: u64,
}

#[derive(Default)]
pub struct Sites {
    sites: FxHashMap<Address, Site>,
    stores: FxHashMap<Address, u8>,
}

/// The I and X fields of a local word.
pub const LOCAL_FIELDS: Word = Word::ZERO.with_field(13, 17, u64::MAX);
/// Those of a byte pointer, with the bit that gives it a second word.
pub const POINTER_FIELDS: Word = LOCAL_FIELDS.with_field(12, 12, 1);

/// The bits that say how an indirect word from `section` is to be read.
pub fn indirect_mask(word: Word, section: u32) -> Word {
    match section {
        0 => LOCAL_FIELDS,
        _ if word.is_negative() => LOCAL_FIELDS.with_field(0, 1, u64::MAX),
        _ => Word::ZERO.with_field(0, 5, u64::MAX),
    }
}

pub fn indirect_shape(word: Word, section: u32) -> Word {
    word & indirect_mask(word, section)
}

/// All ones for a one-word global byte pointer, and otherwise its bits 12-17.
pub fn pointer_shape(word: Word) -> Word {
    if word.field(0, 5) > 36 { Word::ONES } else { word & POINTER_FIELDS }
}

impl Sites {
    pub fn hints(&self, pc: Address) -> Option<&Hints> {
        self.sites.get(&pc).map(|site| &site.hints)
    }

    /// Whether a word must be read afresh each time, as an accumulator always must.
    pub fn is_volatile(&self, word: Address) -> bool {
        word.offset() < ACCUMULATORS
            || self.stores.get(&word).is_some_and(|&stores| stores >= VOLATILE_STORES)
    }

    pub fn note_store(&mut self, word: Address) {
        let stores = self.stores.entry(word).or_default();
        *stores = stores.saturating_add(1);
        self.sites.remove(&word);
    }

    pub fn forget(&mut self, word: Address) {
        self.sites.remove(&word);
        self.stores.remove(&word);
    }

    /// The hints for the instruction at the PC, which has failed, given what it is about to do.
    pub fn observe(&self, machine: &Machine, watch_limit: u32) -> Hints {
        let mut hints = self.hints(machine.pc).cloned().unwrap_or_default();
        let mut observer = Observer { hints: &mut hints, machine, watch_limit };
        observer.fetch(Location::local(machine.pc), self.is_volatile(machine.pc), 0);
        hints
    }

    /// Counts a failure that was not the guest's own trap. Says whether to translate `pc` again.
    pub fn note_failure(&mut self, pc: Address, hints: Hints, now: u64) -> bool {
        let site = self.sites.entry(pc).or_default();
        site.has_news |= site.hints != hints;
        site.hints = hints;
        if site.failures == 0 {
            site.since = now;
        }
        site.failures += 1;
        if site.failures < if site.has_news { PATIENCE } else { WINDOW } {
            return false;
        }
        site.failures = 0;
        if std::mem::take(&mut site.has_news) {
            site.settled_at = now;
            return true;
        }
        let is_frequent = now - site.since < u64::from(WINDOW) * TOLERABLE_INTERVAL;
        let is_full =
            site.hints.patterns.len() == MOST_PATTERNS || site.hints.reshapes == MOST_RESHAPES;
        if is_frequent && is_full && now - site.settled_at > LONG_PHASE {
            *site = Site::default();
        } else if is_frequent {
            site.hints.caution = match site.hints.caution {
                Caution::None if !site.hints.patterns.is_empty() => Caution::InterpretStrangers,
                _ => Caution::InterpretAll,
            };
        }
        is_frequent
    }
}

struct Observer<'a> {
    hints: &'a mut Hints,
    machine: &'a Machine,
    watch_limit: u32,
}

impl Observer<'_> {
    fn fetch(&mut self, at: Location, varies: bool, depth: u32) -> Option<()> {
        let (machine, origin) = (self.machine, at.address);
        let instruction = Instruction(machine.read(at).ok()?);
        let operation = instruction.opcode().operation;
        if varies {
            self.pattern(instruction.0);
        }
        if instruction.index() != 0 {
            let form = self.form(instruction.index(), instruction.y(), origin, writes(operation));
            self.hints.index = Some(self.hints.index.map_or(form, |old| old.join(form)));
        }
        if instruction.is_indirect() {
            let at = machine.effective_address(instruction.0.with_field(13, 13, 0), origin).ok()?;
            let shape = indirect_shape(machine.read(at).ok()?, at.address.section());
            reshape(&mut self.hints.indirect, shape, &mut self.hints.reshapes);
        }
        let e = machine.effective_address(instruction.0, origin).ok()?;
        match operation {
            Operation::Push | Operation::Pushj => self.stack(instruction.ac(), true),
            Operation::Pop | Operation::Popj | Operation::Adjsp => {
                self.stack(instruction.ac(), false)
            }
            Operation::LoadByte { .. } | Operation::DepositByte { .. } | Operation::AdjustByte => {
                let shape = pointer_shape(machine.read(e).ok()?);
                reshape(&mut self.hints.pointer, shape, &mut self.hints.reshapes);
            }
            Operation::Blt => {
                let pointer = machine.ac(instruction.ac());
                if pointer.left().min(pointer.right()) < ACCUMULATORS {
                    reshape(&mut self.hints.block, pointer, &mut self.hints.reshapes);
                }
            }
            Operation::Xct if depth == 0 => self.fetch(e, true, 1)?,
            Operation::Luuo if depth == 0 => self.fetch(LUUO_WORD.plus(1), true, 1)?,
            _ => {}
        }
        Some(())
    }

    fn pattern(&mut self, word: Word) {
        let patterns = &mut self.hints.patterns;
        if let Some(similar) = patterns.iter_mut().find(|old| old.word & LEFT == word & LEFT) {
            similar.any_y |= similar.word != word;
        } else if patterns.len() < MOST_PATTERNS {
            patterns.push(Pattern { word, any_y: false });
        }
    }

    fn stack(&mut self, ac: usize, writes: bool) {
        let form = match self.machine.pc.section() {
            0 => Form::Local,
            _ => self.form(ac, writes.into(), self.machine.pc, writes),
        };
        self.hints.stack = Some(self.hints.stack.map_or(form, |old| old.join(form)));
    }

    fn form(&self, ac: usize, y: u32, origin: Address, writes: bool) -> Form {
        let index = self.machine.ac(ac);
        if origin.section() == 0 {
            let offset = index.right() as i32 + plain_offset(y);
            let wraps = !(ACCUMULATORS as i32..0o777777).contains(&offset);
            return if wraps { Form::Local } else { Form::Plain };
        }
        let base = Address::from_word(index);
        if !is_global_pointer(index) {
            Form::Local
        } else if base.add_global(signed_half(y)).bits() < FIRST_FAR
            || writes && base.bits() < self.watch_limit
        {
            Form::Global
        } else {
            Form::Plain
        }
    }
}

/// An address field in section 0, as the offset that it probably stands for.
pub fn plain_offset(y: u32) -> i32 {
    if y >= 0o777000 { signed_half(y) } else { y as i32 }
}

fn reshape(known: &mut Option<Word>, seen: Word, reshapes: &mut u8) {
    if *known != Some(seen) && *reshapes < MOST_RESHAPES {
        *known = Some(seen);
        *reshapes += 1;
    }
}

/// Whether an operation may store at its effective address.
fn writes(operation: Operation) -> bool {
    use crate::opcode::Mode::{Both, Memory};
    use Operation::*;
    match operation {
        Move(_, mode) | Half(_, mode) | Boolean(_, mode) | Float(_, _, mode) => {
            matches!(mode, Memory | Both)
        }
        Add(mode) | Subtract(mode) | Imul(mode) | Mul(mode) | Idiv(mode) | Div(mode) => {
            matches!(mode, Memory | Both)
        }
        Skip(step, _) => step != 0,
        LoadByte { increment } | DepositByte { increment } => increment,
        Exch | Dmovem | Dmovnm | Pop | AdjustByte | Jrst => true,
        _ => false,
    }
}
