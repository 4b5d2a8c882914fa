//! `--profile`: adds up samples of the program counter by the place that they fall in.

mod lisp;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::time::Duration;

use dec20_emulator::Address;
use dec20_monitor::Sample;

use crate::embedded;
use crate::failure::Outcome;
use lisp::{Functions, Memory};

const MOST_PLACES: usize = 30;
/// Outside a Lisp, a place is a block of this many words.
const BLOCK_WORDS: u32 = 8;

#[derive(Clone, Copy, Default)]
struct Cost {
    time: Duration,
    instructions: u64,
}

pub struct Profile {
    /// The labels of the Lisp's assembly core, by address.
    core: BTreeMap<u32, String>,
    /// By fork.
    lisps: HashMap<usize, Functions>,
    costs: HashMap<String, Cost>,
    total: Cost,
}

impl Profile {
    pub fn new() -> Outcome<Self> {
        let mut core = BTreeMap::new();
        for (_, bytes) in embedded::images(".labels")? {
            let label = |line: &str| {
                let (address, name) = line.split_once(' ')?;
                Some((u32::from_str_radix(address, 8).ok()?, format!("core: {name}")))
            };
            core.extend(String::from_utf8_lossy(&bytes).lines().filter_map(label));
        }
        Ok(Self { core, lisps: HashMap::new(), costs: HashMap::new(), total: Cost::default() })
    }

    pub fn add(&mut self, sample: &mut Sample) {
        let Sample { fork, pc, time, instructions, .. } = *sample;
        let sample = RefCell::new(sample);
        let place = self.lisp_place(fork, pc, &|address| sample.borrow_mut().read(address));
        let block = || Address::new(pc - pc % BLOCK_WORDS).to_string();
        for cost in [self.costs.entry(place.unwrap_or_else(block)).or_default(), &mut self.total] {
            cost.time += time;
            cost.instructions += instructions;
        }
    }

    fn lisp_place(&mut self, fork: usize, pc: u32, memory: Memory) -> Option<String> {
        // The fork may have been given another program since its last sample.
        let known = self.lisps.remove(&fork).filter(|functions| functions.are_in(memory));
        let functions = known.or_else(|| Functions::find(memory))?;
        let function = self.lisps.entry(fork).or_insert(functions).containing(memory, pc);
        let label = self.core.range(..=pc).next_back().map(|(&start, name)| (start, name.as_str()));
        function.max(label).map(|(_, name)| name.to_owned())
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut places = Vec::from_iter(&self.costs);
        places.sort_by_key(|&(name, cost)| (std::cmp::Reverse(cost.time), name));
        writeln!(out, "  time        ms  instructions  place")?;
        let total = "(all)".to_owned();
        for (name, cost) in places.into_iter().take(MOST_PLACES).chain([(&total, &self.total)]) {
            let share = 100.0 * cost.time.div_duration_f64(self.total.time);
            let milliseconds = 1000.0 * cost.time.as_secs_f64();
            writeln!(out, "{share:5.1}% {milliseconds:9.1} {:13}  {name}", cost.instructions)?;
        }
        Ok(())
    }
}
