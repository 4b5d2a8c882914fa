//! Counts taken while interpreting, which say what to translate and how to lay it out.

use crate::address::Address;
use crate::interpreter::Machine;
use crate::stop::Stop;

/// Addresses share counts, which costs no more than an early or needless translation.
const SLOTS: usize = 1 << 18;

pub struct Heat {
    /// How often each instruction has run, and how often it has been jumped to.
    counts: Box<[[u16; 2]; SLOTS]>,
    /// The arrivals that make an address worth translating.
    threshold: u16,
}

const RUNS: usize = 0;
const ARRIVALS: usize = 1;

impl Heat {
    pub fn new(threshold: u16) -> Heat {
        let counts = vec![[0; 2]; SLOTS].into_boxed_slice();
        Heat { counts: counts.try_into().expect("it has that length"), threshold }
    }

    #[inline(always)]
    fn slot(pc: Address) -> usize {
        const SECTION_STRIDE: u32 = 0o236_000;
        (pc.bits() + pc.section() * SECTION_STRIDE) as usize % SLOTS
    }

    pub fn runs(&self, pc: Address) -> u16 {
        self.counts[Heat::slot(pc)][RUNS]
    }

    /// Counts an arrival, and says whether `pc` is hot.
    #[inline(always)]
    pub fn arrive(&mut self, pc: Address) -> bool {
        let arrivals = &mut self.counts[Heat::slot(pc)][ARRIVALS];
        *arrivals = arrivals.saturating_add(1);
        *arrivals >= self.threshold
    }

    pub fn make_hot(&mut self, pc: Address) {
        self.counts[Heat::slot(pc)][ARRIVALS] = self.threshold;
    }

    pub fn cool(&mut self, pc: Address) {
        self.counts[Heat::slot(pc)][ARRIVALS] = 0;
    }

    /// Interprets until a jump to a hot address, or for `budget` instructions.
    pub fn interpret(&mut self, machine: &mut Machine, budget: u64) -> Result<(), Stop> {
        machine.interpret_while(budget, |pc, next| {
            let runs = &mut self.counts[Heat::slot(pc)][RUNS];
            *runs = runs.wrapping_add(1);
            let has_jumped = next.bits().wrapping_sub(pc.bits() + 1) > 1;
            !(has_jumped && self.arrive(next))
        })
    }
}
