//! A MACRO-10 assembler.
