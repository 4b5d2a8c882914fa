//! A KL10 user-mode processor: interpreter and JIT.
