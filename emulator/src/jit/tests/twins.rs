//! Two processors, one on each engine, that are treated alike and must stay alike.

use super::generate::{CODE, Generator, JSYS, OPERANDS, PAGES};
use crate::jit::{Jit, Tuning};
use crate::{Access, Address, Engine, Flags, Instruction, Location, Memory, Processor, Stop, Word};

pub struct Twins {
    seed: u64,
    interpreted: Processor,
    translated: Processor,
    pages: Vec<u32>,
}

impl Twins {
    pub fn new(seed: u64, random: &mut Generator) -> Twins {
        let new = |engine| Processor::new(Memory::new(4096).unwrap(), engine);
        let (interpreted, translated) = (new(Engine::Interpreter), new(Engine::Jit));
        let mut twins = Twins { seed, interpreted, translated, pages: Vec::new() };
        let tuning = Tuning {
            delay: 0,
            threshold: random.pick(&[1, 2, 5]),
            cache_bytes: random.pick(&[0, 1 << 22]),
            plan_tenure: random.pick(&[0, 10]),
            uses_pext: !random.one_in(4),
        };
        if let Some(jit) = &mut twins.translated.jit {
            *jit = Jit { tuning, ..Jit::default() };
        }
        for section in random.sections() {
            for (page, access) in PAGES {
                let start = Address::in_section(section, page << 9);
                let words =
                    if start.offset() == CODE { random.code_page() } else { random.data_page() };
                twins.add_page(start.page(), access, &words);
            }
            twins.write(Address::in_section(section, 0o41), random.luuo_handler());
        }
        let (traps, block) = (random.one_in(5), random.one_in(2).then(|| random.data_address()));
        let flags =
            random.pick(&[Flags::empty(), Flags::CARRIES, Flags::CARRIES | Flags::OVERFLOW]);
        twins.each(|cpu| {
            cpu.set_overflow_traps(traps);
            cpu.set_luuo_block(block);
            cpu.set_flags(flags);
        });
        twins
    }

    fn add_page(&mut self, page: u32, access: Access, words: &[Word; 512]) {
        self.pages.push(page);
        self.each(|cpu| {
            cpu.memory_mut().write_page(page, words);
            cpu.memory_mut().set_access(page..page + 1, access);
        });
    }

    pub fn each(&mut self, mut action: impl FnMut(&mut Processor)) {
        action(&mut self.interpreted);
        action(&mut self.translated);
    }

    pub fn pc(&self) -> Address {
        self.interpreted.pc()
    }

    pub fn write(&mut self, address: Address, word: Word) {
        self.each(|cpu| _ = cpu.write(Location::local(address), word));
    }

    /// Replaces a page of code with one instruction, and monitor calls after it.
    pub fn load_alone(&mut self, start: Address, instruction: Word) {
        let mut words = [JSYS; 512];
        words[0] = instruction;
        self.each(|cpu| cpu.memory_mut().write_page(start.page(), &words));
    }

    /// Gives the accumulators and the commonest operands new values, and jumps.
    pub fn scatter(&mut self, random: &mut Generator, pc: Address) {
        for ac in 0..16 {
            let word = random.accumulator(ac);
            self.each(|cpu| cpu.set_ac(ac, word));
        }
        for offset in OPERANDS {
            self.write(pc.with_offset(offset), random.data());
        }
        let mut flags = self.interpreted.flags();
        if random.clears_flags {
            flags = Flags::empty();
        }
        self.each(|cpu| {
            cpu.set_pc(pc);
            cpu.set_flags(flags);
        });
    }

    pub fn run(&mut self, budget: u64) -> Stop {
        let state = |cpu: &Processor| {
            let acs: [Word; 16] = std::array::from_fn(|n| cpu.ac(n));
            let operands = OPERANDS.map(|offset| cpu.memory().read(cpu.pc().with_offset(offset)));
            (cpu.pc(), cpu.instructions(), cpu.flags(), acs, operands.collect::<Vec<_>>())
        };
        let before = state(&self.interpreted);
        let first = self.interpreted.read(Location::local(self.pc())).map(Instruction);
        let (expected, found) = (self.interpreted.run(budget), self.translated.run(budget));
        assert_eq!(
            (expected, state(&self.interpreted)),
            (found, state(&self.translated)),
            "seed {}, starting with {first:?} from\n{before:?}",
            self.seed
        );
        expected
    }

    pub fn compare_memory(&self) {
        for &page in &self.pages {
            let [expected, found] =
                [&self.interpreted, &self.translated].map(|cpu| cpu.memory().read_page(page));
            for (n, (expected, found)) in (0..).zip(expected.iter().zip(&found)) {
                assert_eq!(
                    expected,
                    found,
                    "seed {}, at {}",
                    self.seed,
                    Address::of_page(page).add_global(n)
                );
            }
        }
    }
}
