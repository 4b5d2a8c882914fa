//! What translated code runs on: executable memory, shared routines, and the ways in and out.

mod code_space;
mod entry;
mod float;
mod routines;

pub use code_space::CodeSpace;
pub use entry::{Exit, enter};
pub use float::FloatRoutines;
pub use routines::Routines;
