//! The names that every program knows: the processor's instructions and the monitor's symbols.

use std::collections::HashMap;
use std::sync::LazyLock;

use dec20_emulator::opcode;
use dec20_monitor::symbols;

static INSTRUCTIONS: LazyLock<HashMap<String, u64>> = LazyLock::new(|| {
    let machine = opcode::mnemonics().map(|(name, word)| (name.to_owned(), word.bits()));
    // A call may share its bare name with an instruction, which then wins.
    symbols::instructions().chain(machine).collect()
});

static VALUES: LazyLock<HashMap<&str, u64>> = LazyLock::new(|| symbols::values().collect());

/// The word that `name` begins, as the operator of a statement.
pub fn instruction(name: &str) -> Option<u64> {
    INSTRUCTIONS.get(name).copied()
}

/// What `name` stands for in an expression.
pub fn value(name: &str) -> Option<u64> {
    VALUES.get(name).copied().or_else(|| instruction(name))
}
