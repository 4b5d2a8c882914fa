//! What all translated code agrees on: where the accumulators are, and what may be assumed.
//!
//! With one plan for the whole cache, regions jump to one another with nothing to move or check.
//! The price is that a new plan discards every translation, so the planner changes it rarely.

use super::frame;
use super::x64::{AC_REGISTERS, Operand};
use crate::flags::Flags;
use crate::interpreter::Machine;
use std::arch::x86_64::__cpuid;
use std::cmp::Reverse;
use std::sync::LazyLock;

/// AMD's processors before family 25 take hundreds of cycles over PEXT.
pub static HAS_FAST_PEXT: LazyLock<bool> = LazyLock::new(|| {
    let (is_intel, signature) = (__cpuid(0).ebx.to_le_bytes() == *b"Genu", __cpuid(1).eax);
    is_intel || (signature >> 8 & 0xf) + (signature >> 20 & 0xff) >= 25
});

/// How often each accumulator is used.
pub type Uses = [f32; 16];

#[derive(Clone, PartialEq)]
pub struct Plan {
    /// The accumulators that have registers, a bit for each.
    in_registers: u16,
    /// Flags that are set already. They are sticky, so arithmetic need not compute them.
    pub set_flags: Flags,
    pub traps_overflow: bool,
    /// Whether an index may be used unchecked. The last section would be in reach of a local one.
    pub allows_far: bool,
    pub uses_pext: bool,
}

impl Plan {
    pub fn home(&self, ac: usize) -> Operand {
        let bit = 1 << (ac % 16);
        match self.in_registers & bit {
            0 => frame::slot(frame::ACS + ac % 16),
            _ => AC_REGISTERS[(self.in_registers & (bit - 1)).count_ones() as usize].into(),
        }
    }

    /// Whether the assumptions that a guest's instructions can break are true.
    #[inline]
    pub fn holds(&self, machine: &Machine) -> bool {
        machine.flags & (self.set_flags | Flags::FIRST_PART_DONE) == self.set_flags
    }

    /// Whether the same is true of those that only the host can break.
    pub fn suits(&self, machine: &mut Machine) -> bool {
        self.traps_overflow == machine.traps_overflow
            && self.allows_far != machine.memory.mapping().has_used_last_section()
    }

    /// The share of uses that go to memory.
    fn spilled(&self, uses: &Uses) -> f32 {
        let spilled = (0..16).filter(|ac| self.in_registers >> ac & 1 == 0).map(|ac| uses[ac]);
        spilled.sum::<f32>() / uses.iter().sum::<f32>().max(f32::MIN_POSITIVE)
    }
}

/// Samples the running program, and proposes plans.
pub struct Planner {
    uses_pext: bool,
    uses: Uses,
    /// Flags that the program has been seen to clear.
    cleared: Flags,
}

impl Planner {
    /// The accumulators that programs use most, by convention. This order settles ties.
    const FAVOURITES: [usize; 16] =
        [1, 2, 3, 0o17, 4, 0o15, 0o10, 0o11, 5, 0o12, 0, 6, 7, 0o13, 0o14, 0o16];
    /// The weight that older samples keep at each new one.
    const MEMORY: f32 = 0.998;
    /// The share of uses that a new plan must move to registers to be worth making.
    const WORTHWHILE: f32 = 0.04;

    pub fn new(uses_pext: bool) -> Planner {
        Planner { uses_pext, uses: Uses::default(), cleared: Flags::empty() }
    }

    pub fn sample(&mut self, uses: &Uses) {
        for (total, new) in self.uses.iter_mut().zip(uses) {
            *total = *total * Planner::MEMORY + new;
        }
    }

    /// Learns from a plan that has stopped holding.
    pub fn learn(&mut self, plan: &Plan, machine: &Machine) {
        self.cleared |= plan.set_flags - machine.flags;
    }

    pub fn propose(&self, machine: &mut Machine) -> Plan {
        let mut acs = Planner::FAVOURITES;
        acs.sort_by_key(|&ac| Reverse(self.uses[ac].to_bits()));
        let set = machine.flags - self.cleared;
        let mut set_flags = Flags::empty();
        if set.contains(Flags::CARRIES) {
            set_flags = set & (Flags::CARRIES | Flags::OVERFLOW);
        }
        set_flags
            .set(Flags::OVERFLOW, set_flags.contains(Flags::OVERFLOW) && !machine.traps_overflow);
        Plan {
            in_registers: acs[..AC_REGISTERS.len()].iter().map(|ac| 1 << ac).sum(),
            set_flags,
            traps_overflow: machine.traps_overflow,
            allows_far: !machine.memory.mapping().has_used_last_section(),
            uses_pext: self.uses_pext,
        }
    }

    pub fn prefers(&self, new: &Plan, old: &Plan) -> bool {
        new.set_flags != old.set_flags
            || old.spilled(&self.uses) - new.spilled(&self.uses) > Planner::WORTHWHILE
    }
}
