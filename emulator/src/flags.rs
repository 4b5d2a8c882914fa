//! The program flags.

bitflags::bitflags! {
    /// The flags, placed as in the left half of a PC word.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[repr(transparent)]
    pub struct Flags: u32 {
        /// An arithmetic result did not fit.
        const OVERFLOW = 0o400000;
        /// A carry out of bit 0.
        const CARRY_0 = 0o200000;
        /// A carry out of bit 1.
        const CARRY_1 = 0o100000;
        /// A floating exponent was out of range.
        const FLOATING_OVERFLOW = 0o040000;
        /// An ILDB or IDPB was stopped after it had advanced its pointer.
        const FIRST_PART_DONE = 0o020000;
        /// User mode. It is always set.
        const USER = 0o010000;
        /// A floating exponent was too small.
        const FLOATING_UNDERFLOW = 0o000100;
        /// A division was refused.
        const NO_DIVIDE = 0o000040;
    }
}

impl Flags {
    pub(crate) const CARRIES: Flags = Flags::CARRY_0.union(Flags::CARRY_1);
}
