//! Builds save files from Lisp and assembly source.
