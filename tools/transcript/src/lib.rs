//! Reads, replays and records session transcripts.
