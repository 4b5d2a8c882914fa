//! From a region of guest code to host code.
//!
//! [`trace`] chooses the instructions and their order, [`address`] and [`places`] find their
//! operands, and each other file emits a family. An emitter returns `None` to leave its instruction
//! to the interpreter.
//!
//! Every emitter keeps one rule: whatever can fail (a check, or any reference to guest memory)
//! comes before the first change to an accumulator or flag. The interpreter can then always take
//! over.

mod address;
mod arithmetic;
mod blocks;
mod bytes;
mod control;
mod execute;
mod float;
mod logic;
mod moves;
mod multiply;
mod places;
mod shifts;
mod stack;
mod trace;

use super::cache::Entry;
use super::heat::Heat;
use super::plan::{Plan, Uses};
use super::runtime::Routines;
use super::sites::{Hints, Sites};
use super::tables::Tables;
use super::x64::{Assembler, CodeOffset, Label, Operand, RAX, Register, When, emit};
use crate::address::Address;
use crate::interpreter::Machine;
use crate::opcode::{Condition, Operation};
use address::Effective;
use places::Index;
use rustc_hash::FxHashMap;
use trace::{Edge, Version};

/// The most instructions in a region.
pub const LONGEST_REGION: usize = 256;

/// What the translator may consult.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub machine: &'a Machine,
    pub plan: &'a Plan,
    pub routines: &'a Routines,
    pub heat: &'a Heat,
    pub sites: &'a Sites,
    pub entries: &'a FxHashMap<Address, Entry>,
}

/// Where the code of an instruction starts, and how to take over from there.
#[derive(Clone, Copy)]
pub struct Mark {
    pub code: CodeOffset,
    pub pc: Address,
    /// See [`Path::uncounted`].
    pub uncounted: i32,
    /// Whether a byte pointer has been advanced already.
    pub is_second_part: bool,
}

/// A jump or call to another region.
#[derive(Clone, Copy)]
pub struct Link {
    /// The end of the host instruction.
    pub site: CodeOffset,
    /// Where it goes while its target has no translation.
    pub unlinked: CodeOffset,
}

/// What the cache must know of a region.
#[derive(Default)]
pub struct Translation {
    /// The words that it was made from, in order.
    pub words: Vec<Address>,
    pub entries: Vec<(Address, CodeOffset)>,
    pub links: Vec<(Address, Link)>,
    pub marks: Vec<Mark>,
    /// Sums to one.
    pub uses: Uses,
    /// The tables that it reads.
    pub tables: Tables,
}

/// What is known on reaching a point of the code.
#[derive(Clone, Copy, Default)]
struct Path {
    /// The instructions done but not yet taken from the fuel. Straight code counts nothing.
    uncounted: i32,
    /// What RAX still holds.
    index: Option<Index>,
}

/// Where a jump goes.
#[derive(Clone, Copy)]
enum Target {
    Fixed(Address),
    /// The address in EAX.
    Computed,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy)]
enum Flow {
    Next,
    Jump(Target),
    /// Jumps on a condition of the host's flags.
    Branch(When, Target),
    Call(Target),
    /// To the low 30 bits of EAX, which are probably after the last call.
    Return,
    /// To the address in EAX, which is probably that of the next instruction.
    ProbablyNext,
    /// The emitter has seen to it.
    Done,
}

/// Code that seldom runs, and so is put after the rest.
type Cold<'a> = Box<dyn FnOnce(&mut Translator<'a>) + 'a>;

struct Translator<'a> {
    asm: &'a mut Assembler,
    around: Surroundings<'a>,
    out: Translation,
    pc: Address,
    hints: &'a Hints,
    path: Path,
    /// Where the present instruction goes if it fails, once that is needed.
    failure: Option<Label>,
    /// A guess, with a bit for each accumulator, that it was not last set by floating arithmetic.
    not_floats: u16,
    failures: Vec<(Label, CodeOffset)>,
    cold: Vec<Cold<'a>>,
    versions: FxHashMap<Address, Version>,
    edges: Vec<Edge>,
}

/// Translates the region that starts at the machine's PC, which must be readable.
pub fn translate(asm: &mut Assembler, around: Surroundings) -> Translation {
    let no_hints = Hints::default();
    let mut translator = Translator {
        asm,
        around,
        out: Translation::default(),
        pc: around.machine.pc,
        hints: &no_hints,
        path: Path::default(),
        failure: None,
        not_floats: 0,
        failures: Vec::new(),
        cold: Vec::new(),
        versions: FxHashMap::default(),
        edges: Vec::new(),
    };
    translator.region(&no_hints);
    translator.finish()
}

impl<'a> Translator<'a> {
    fn finish(mut self) -> Translation {
        while let Some(cold) = self.cold.pop() {
            cold(&mut self);
        }
        for (label, place) in self.failures {
            emit!(self.asm; =>label; mov eax, place as i32);
            self.asm.jump_to(self.around.routines.fail);
        }
        self.out.words.sort_unstable();
        self.out.words.dedup();
        let total = self.out.uses.iter().sum::<f32>().max(1.0);
        self.out.uses = self.out.uses.map(|uses| uses / total);
        self.out
    }

    fn operation(&mut self, operation: Operation, ac: usize, e: Effective) -> Option<Flow> {
        use Operation::*;
        match operation {
            Move(transform, mode) => self.move_word(transform, mode, ac, e),
            Half(half, mode) => self.move_half(half, mode, ac, e),
            Xmovei => self.xmovei(ac, e),
            Xhlli => self.xhlli(ac, e),
            Exch => self.exch(ac, e),
            Dmove => self.dmove(ac, e),
            Dmovem => self.dmovem(ac, e),
            Dmovn => self.dmovn(ac, e),
            Blt => self.blt(ac, e),
            Boolean(function, mode) => self.boolean(function, mode, ac, e),
            Test(mask, change, condition) => self.test(mask, change, condition, ac, e),
            Add(mode) => self.add(arithmetic::Sign::Plus, mode, ac, e),
            Subtract(mode) => self.add(arithmetic::Sign::Minus, mode, ac, e),
            DoubleInteger(arithmetic) => self.double_integer(arithmetic, ac, e),
            Compare(mode, condition) => self.compare(mode, condition, ac, e),
            Jump(step, condition) => self.jump(step, condition, ac, e),
            Skip(step, condition) => self.skip(step, condition, ac, e),
            Aobj(condition) => self.aobj(condition, ac, e),
            Imul(mode) => self.imul(mode, ac, e),
            Mul(mode) => self.mul(mode, ac, e),
            Idiv(mode) => self.idiv(mode, ac, e),
            Div(mode) => self.div(mode, ac, e),
            Shift(kind) => self.shift(kind, ac, e),
            DoubleShift(kind) => self.double_shift(kind, ac, e),
            Jffo => self.jffo(ac, e),
            Jrst => self.jrst(ac, e),
            Jfcl => self.jfcl(ac, e),
            Jsr => self.jsr(e),
            Jsp => self.jsp(ac, e),
            Jsa => self.jsa(ac, e),
            Jra => self.jra(ac, e),
            Pushj => self.pushj(ac, e),
            Push => self.push(ac, e),
            Pop => self.pop(ac, e),
            Popj => self.popj(ac),
            Adjsp => self.adjsp(ac, e),
            AdjustByte if ac == 0 => self.ibp(e),
            AdjustByte => self.adjbp(ac, e),
            LoadByte { increment } => self.ldb(increment, ac, e),
            DepositByte { increment } => self.dpb(increment, ac, e),
            Float(arithmetic, rounding, mode) => self.float(arithmetic, rounding, mode, ac, e),
            Fix(rounding) => self.fix(rounding, ac, e),
            Fltr => self.fltr(ac, e),
            Fsc => self.fsc(ac, e),
            Xct | Luuo | Muuo | Jsys | Privileged | Extend | Dmovnm => None,
            LongFloat(_) | DoubleFloat(_) | GiantFloat(_) | Ufa | Dfn => None,
        }
    }

    /// Starts the code of an instruction, or of the second part of one.
    fn mark(&mut self, is_second_part: bool) {
        let (code, pc, uncounted) = (self.asm.here(), self.pc, self.path.uncounted);
        self.out.marks.push(Mark { code, pc, uncounted, is_second_part });
        self.failure = None;
    }

    fn failure(&mut self) -> Label {
        *self.failure.get_or_insert_with(|| {
            let label = self.asm.label();
            self.failures.push((label, self.out.marks.last().map_or(0, |mark| mark.code)));
            label
        })
    }

    /// Hands the instruction to the interpreter on a condition.
    fn fail_if(&mut self, when: When) {
        let label = self.failure();
        self.asm.jump_if(when, label);
    }

    /// Runs some seldom-needed code on a condition. Returns the label at which it rejoins.
    fn detour(&mut self, when: When, code: impl FnOnce(&mut Translator<'a>) + 'a) -> Label {
        let (start, rejoin) = self.cold_code(code);
        self.asm.jump_if(when, start);
        rejoin
    }

    /// Puts some code out of the way. Returns its label, and the one to which it then jumps.
    fn cold_code(&mut self, code: impl FnOnce(&mut Translator<'a>) + 'a) -> (Label, Label) {
        let (start, rejoin) = (self.asm.label(), self.asm.label());
        self.cold.push(Box::new(move |translator| {
            translator.asm.place(start);
            code(translator);
            translator.asm.jump(rejoin);
        }));
        (start, rejoin)
    }

    /// An accumulator, to read.
    fn ac(&mut self, ac: usize) -> Operand {
        self.out.uses[ac % 16] += f32::from(self.around.heat.runs(self.pc));
        self.around.plan.home(ac)
    }

    /// An accumulator, to change.
    fn ac_mut(&mut self, ac: usize) -> Operand {
        self.path.index.take_if(|index| index.ac == ac % 16);
        self.not_floats |= 1 << (ac % 16);
        self.ac(ac)
    }

    fn load_ac(&mut self, register: Register, ac: usize) {
        let home = self.ac(ac);
        self.asm.mov(register, home);
    }

    fn set_ac(&mut self, ac: usize, value: impl Into<Operand>) {
        let home = self.ac_mut(ac);
        self.asm.mov(home, value);
    }

    /// RAX, for some other use than an index that may be used again.
    fn claim_rax(&mut self) -> Register {
        self.path.index = None;
        RAX
    }

    fn section(&self) -> u32 {
        self.pc.section()
    }

    /// A jump on the comparison that has just been made, if the condition needs one.
    fn jump_on(condition: Condition, target: Target) -> Flow {
        match When::of(condition) {
            Some(when) => Flow::Branch(when, target),
            None if condition == Condition::Always => Flow::Jump(target),
            None => Flow::Next,
        }
    }

    fn skip_on(&self, condition: Condition) -> Flow {
        Translator::jump_on(condition, Target::Fixed(self.pc.add_local(2)))
    }
}
