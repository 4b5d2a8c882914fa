//! A virtual DECsystem-20.
