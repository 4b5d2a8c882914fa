//! Seeded random programs and data, biased so that most references succeed.

use crate::opcode::lookup;
use crate::word::HALF;
use crate::{Access, Address, Word};
use std::ops::Range;

/// The pages of each section. The others are absent.
pub const PAGES: [(u32, Access); 5] = [
    (0, Access::Writable),
    (1, Access::Writable),
    (2, Access::Writable),
    (3, Access::ReadOnly),
    (0o777, Access::Writable),
];
pub const CODE: u32 = 0o1000;
/// The words that most direct references are to.
pub const OPERANDS: Range<u32> = 0o2000..0o2004;
pub const JSYS: Word = Word::new(0o104 << 27);
/// The accumulators that start as addresses. The last two are used as stack pointers.
const POINTERS: [usize; 5] = [0o13, 0o14, 0o15, 0o16, 0o17];
const COMMON: &str = "MOVE MOVEM MOVEI DMOVE DMOVEM PUSH PUSH POP POP PUSHJ PUSHJ POPJ POPJ \
    ADJSP JRST XCT XCT ILDB IDPB LDB DPB IBP JSP JSR AOBJN SOJG AOS ADDI HRRM SKIPA \
    CAMGE TLNE XMOVEI BLT";

pub struct Generator {
    state: u64,
    home: u32,
    last_section: u32,
    length: u32,
    /// How rarely a choice is a reckless one.
    tameness: u64,
    common: Vec<usize>,
    pub clears_flags: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let common =
            COMMON.split(' ').map(|name| lookup(name).unwrap().field(0, 8) as usize).collect();
        let mut random = Generator {
            state: seed,
            home: 0,
            last_section: 0,
            length: 0,
            tameness: 1,
            common,
            clears_flags: false,
        };
        random.last_section = random.pick(&[4, 4, 4, 4, 0o3000, 0o7777]);
        random.home = random.pick(&[0, 0, 0, 1, 1, 1, 2, 3, random.last_section]);
        random.length = random.pick(&[6, 20, 60, 400]);
        random.tameness = random.pick(&[6, 30, 200]);
        random.clears_flags = random.one_in(2);
        random
    }

    /// SplitMix64, which is written out so that a seed means the same for ever.
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.next() % limit
    }

    pub fn one_in(&mut self, chances: u64) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    fn is_reckless(&mut self) -> bool {
        self.one_in(self.tameness)
    }

    fn near(&mut self, centre: u32, reach: u32) -> u32 {
        (centre + self.below(2 * u64::from(reach) + 1) as u32).wrapping_sub(reach) & HALF
    }

    pub fn sections(&self) -> [u32; 5] {
        [0, 1, 2, 3, self.last_section]
    }

    pub fn home(&self) -> Address {
        Address::in_section(self.home, CODE)
    }

    pub fn is_code(&self, pc: Address) -> bool {
        (CODE..CODE + 0o1000).contains(&pc.offset())
    }

    pub fn code_address(&mut self) -> Address {
        let section = if self.is_reckless() { self.pick(&self.sections()) } else { self.home };
        Address::in_section(section, CODE + self.below(self.length.into()) as u32)
    }

    pub fn data_address(&mut self) -> Address {
        if !self.is_reckless() {
            return Address::in_section(
                self.pick(&[3, 3, self.last_section]),
                self.near(0o2400, 0o300),
            );
        }
        Address::in_section(self.pick(&self.sections()), self.edge())
    }

    /// An offset near to where something changes.
    pub fn edge(&mut self) -> u32 {
        let (edge, reach) =
            (self.pick(&[0, 0, 0o20, CODE + 4, 0o2000, 0o3000, 0o4000]), self.pick(&[3, 12]));
        self.near(edge, reach)
    }

    fn pointer(&mut self) -> Word {
        let address = self.data_address();
        let tag = self.below(32);
        match if self.home == 0 || self.is_reckless() { self.below(5) } else { 0 } {
            0 => address.word().with_field(1, 5, tag),
            1 => Word::from_halves(self.near(0, 3), address.offset()),
            2 => Word::from_halves(0, address.offset()).with_field(0, 5, tag * 2),
            _ => Word::from_halves(self.near(0o777000, 0o100), address.offset()),
        }
    }

    fn byte_pointer(&mut self) -> Word {
        let address = self.data_address();
        if self.one_in(3) {
            return address.word().with_field(0, 5, 37 + self.below(27));
        }
        let word = Word::from_halves(0, address.offset()).with_field(0, 5, self.below(37));
        let word = word.with_field(6, 11, self.pick(&[0, 1, 6, 7, 7, 8, 18, 36, 40]));
        match self.below(8) {
            0 => word.with_field(12, 17, self.next()),
            2 | 3 if self.home != 0 => word.with_field(12, 12, 1),
            1 => word.with_field(14, 35, (self.pick(&POINTERS) as u64) << 18 | 1),
            _ => word,
        }
    }

    fn number(&mut self) -> Word {
        let magnitude = match self.below(7) {
            0 => Word::new(self.below(40)),
            1 => Word::new((1 << self.below(36)) - 1 + self.below(3)),
            2 => Word::new(self.next() >> (28 + self.below(36))),
            3 => Word::SIGN.wrapping_add(Word::from_signed(self.below(3) as i64 - 1)),
            4 => Word::new(self.next() << self.below(27)).with_field(
                0,
                9,
                2 * u64::from(self.near(128, 20)) + 1,
            ),
            5 => Word::new(self.next() << self.below(27)).with_field(9, 9, 1),
            _ => Word::new(self.next()),
        };
        if self.one_in(3) { magnitude.wrapping_neg() } else { magnitude }
    }

    /// Two double words. The high words are often floating-point numbers of a like size, whose
    /// fractions end in runs of zeros or ones.
    pub fn operands(&mut self) -> [Word; 4] {
        let mut words = [(); 4].map(|()| self.number());
        for high in [0, 2] {
            if !self.one_in(3) {
                let run = (1 << self.below(27)) - 1;
                let fraction = self.pick(&[0, run]) | self.next() & !run;
                let word = Word::new(fraction ^ self.below(2)).with_field(
                    0,
                    9,
                    2 * u64::from(self.near(128, 20)) + 1,
                );
                words[high] = self.pick(&[word, word.wrapping_neg()]);
            }
        }
        words
    }

    pub fn data(&mut self) -> Word {
        match self.below(13) {
            12 => Word::from_halves(self.data_address().offset(), self.near(OPERANDS.start - 4, 8)),
            0 => self.pointer(),
            1 | 6 => self.data_address().word(),
            2 => self.code_address().word(),
            3 | 4 => self.byte_pointer(),
            5 => self.instruction(),
            _ => self.number(),
        }
    }

    pub fn accumulator(&mut self, ac: usize) -> Word {
        match ac {
            0o12 => Word::from_signed(self.below(80) as i64 - 40),
            _ if POINTERS.contains(&ac) && !self.is_reckless() => self.pointer(),
            _ => self.data(),
        }
    }

    pub fn data_page(&mut self) -> [Word; 512] {
        std::array::from_fn(
            |_| if self.one_in(2) { self.code_address().word() } else { self.data() },
        )
    }

    pub fn code_page(&mut self) -> [Word; 512] {
        let again = Word::from_halves(0o254000, CODE);
        std::array::from_fn(|n| if n < self.length as usize { self.instruction() } else { again })
    }

    pub fn luuo_handler(&mut self) -> Word {
        let code = self.pick(&[0o260, 0o264, 0o350]);
        self.instruction_with(code)
    }

    pub fn instruction(&mut self) -> Word {
        let code = match self.below(20) {
            0 => self.below(0o200) as usize,
            1..9 => 0o200 + self.below(0o500) as usize,
            _ => {
                let choice = self.below(self.common.len() as u64);
                self.common[choice as usize]
            }
        };
        self.instruction_with(code)
    }

    pub fn instruction_with(&mut self, code: usize) -> Word {
        let ac = match code {
            _ if self.is_reckless() => self.below(16),
            0o105 | 0o260..=0o263 => self.pick(&[0o16, 0o17, 0o17]),
            0o133 | 0o254 if self.one_in(2) => 0,
            0o254 => self.pick(&[0, 0, 0, 2, 2, 5, 0o14, 0o15]),
            _ => self.below(0o11),
        };
        let (index, y) = self.address_fields(code);
        let is_indirect = self.is_reckless();
        let word = Word::new((code as u64) << 27 | ac << 23 | u64::from(is_indirect) << 22);
        word | Word::from_halves(index as u32, y)
    }

    fn address_fields(&mut self, code: usize) -> (usize, u32) {
        let jumps = matches!(code, 0o243 | 0o252..=0o256 | 0o260 | 0o264..=0o267)
            || (0o320..0o400).contains(&code) && code & 0o10 == 0;
        match (code, self.below(10)) {
            _ if self.is_reckless() => {
                (self.pick(&[0, 0, 1, 0o12, 0o13]), self.data_address().offset())
            }
            (0o105, 0..7) => (0, self.near(0, 4)),
            (0o105 | 0o132 | 0o240..=0o242 | 0o244..=0o246, 7..) => (0o12, self.near(0, 2)),
            (0o132 | 0o240..=0o242 | 0o244..=0o246, _) => (0, self.near(0, 80)),
            (_, 0) if jumps => (0o12, CODE + 40),
            _ if jumps => (0, self.code_address().offset()),
            (_, 0..2) => (0, self.below(0o12) as u32),
            (_, 2..5) => (0, OPERANDS.start + self.below(3) as u32),
            (_, 5) => (0o12, 0o2400),
            _ => (self.pick(&POINTERS), self.near(0, 3)),
        }
    }
}
