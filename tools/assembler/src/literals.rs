//! The literal pool. A literal is known by its number in the source, and has the address that
//! the pass before gave to that number.

use std::collections::HashMap;

struct Literal {
    number: usize,
    words: Vec<u64>,
    shareable: bool,
}

#[derive(Default)]
pub struct Literals {
    waiting: Vec<Literal>,
    addresses: Vec<u64>,
    previous: Vec<u64>,
    pooling: bool,
}

impl Literals {
    pub fn successor(self, pooling: bool) -> Self {
        Self { previous: self.addresses, pooling, ..Self::default() }
    }

    /// Numbers a literal at its opening bracket.
    pub fn open(&mut self) -> usize {
        self.addresses.push(0);
        self.addresses.len() - 1
    }

    pub fn address(&self, number: usize) -> u64 {
        self.previous.get(number).copied().unwrap_or_default()
    }

    pub fn close(&mut self, number: usize, words: Vec<u64>, has_label: bool) {
        self.waiting.push(Literal { number, words, shareable: self.pooling && !has_label });
    }

    /// Gives the waiting literals addresses from `origin`, and returns the words that go there.
    pub fn place(&mut self, origin: u64) -> Vec<u64> {
        let mut pool = Vec::new();
        let mut placed = HashMap::new();
        for Literal { number, words, shareable } in self.waiting.drain(..) {
            let next = origin + pool.len() as u64;
            let address =
                if shareable { *placed.entry(words.clone()).or_insert(next) } else { next };
            if address == next {
                pool.extend(words);
            }
            self.addresses[number] = address;
        }
        pool
    }

    pub fn are_settled(&self) -> bool {
        self.addresses == self.previous
    }
}
