//! The TOPS-20 monitor calls, answered on the host.
#![allow(dead_code)]

mod command;
mod conversion;
mod failure;
mod fields;
pub mod packing;
pub mod save_file;
pub mod symbols;
pub mod terminal;
