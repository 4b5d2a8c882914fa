//! The contents of an open file, as bytes of any size and as pages.

use std::borrow::Cow;

use byteorder::{BigEndian, ByteOrder};

use super::text;
use crate::failure::{Outcome, require};
use crate::packing::{self, BYTES_PER_WORD};
use crate::save_file::{PAGE_WORDS, Page};
use crate::symbols::error::IOX11;

/// The most pages in a file, as on TOPS-20.
pub const MOST_PAGES: u64 = 1 << 18;

/// How host bytes make words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Four 8-bit bytes to a word.
    Octets,
    /// Five characters to a word. Bytes beyond ASCII are kept, but read as `?`.
    Text,
    /// As [`packing`] has it.
    Words,
}

/// A file's length, in bytes of some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub byte_size: u64,
    pub count: u64,
}

impl Length {
    /// The length in bytes of another size, rounded up.
    pub fn in_bytes_of(self, size: u64) -> u64 {
        if size == self.byte_size {
            self.count
        } else {
            (self.count * per_word(size)).div_ceil(per_word(self.byte_size))
        }
    }

    pub fn pages(self) -> u64 {
        self.in_bytes_of(36).div_ceil(PAGE_WORDS as u64)
    }
}

fn per_word(size: u64) -> u64 {
    36 / if (1..=36).contains(&size) { size } else { 36 }
}

#[derive(Debug)]
pub struct Contents {
    bytes: Cow<'static, [u8]>,
    layout: Layout,
    length: Length,
    /// The pages stored through a map, which does not move the end of the file.
    pages_stored: u64,
    /// Whether the host's file is out of date.
    pub changed: bool,
    /// Whether any page has been mapped, and so may have copies in forks.
    pub mapped: bool,
    /// Whether the file was deleted while open, and so is not to be written.
    pub deleted: bool,
}

impl Contents {
    /// A host file as an opening with this byte size sees it.
    pub fn of_host(bytes: Cow<'static, [u8]>, byte_size: u64) -> Self {
        if byte_size == 8 {
            return Self::new(bytes, Layout::Octets);
        }
        match text::from_host(&bytes) {
            Some(text) if !text.is_empty() => Self::new(text.into(), Layout::Text),
            _ => Self::new(bytes, Layout::Words),
        }
    }

    pub fn new(bytes: Cow<'static, [u8]>, layout: Layout) -> Self {
        let count = bytes.len() as u64;
        let length = match layout {
            Layout::Octets => Length { byte_size: 8, count },
            Layout::Text => Length { byte_size: 7, count },
            Layout::Words => Length { byte_size: 36, count: count.div_ceil(BYTES_PER_WORD as u64) },
        };
        Self {
            bytes,
            layout,
            length,
            pages_stored: 0,
            changed: false,
            mapped: false,
            deleted: false,
        }
    }

    /// A new file, which the host has yet to see.
    pub fn empty(byte_size: u64) -> Self {
        let empty = Self::of_host(Cow::default(), byte_size);
        Self { length: Length { byte_size, count: 0 }, changed: true, ..empty }
    }

    /// The host memory that it takes.
    pub fn owned_bytes(&self) -> usize {
        if let Cow::Owned(bytes) = &self.bytes { bytes.len() } else { 0 }
    }

    /// The bytes that the host's file should hold.
    pub fn for_host(&self) -> Cow<'_, [u8]> {
        let (paged, claimed) = (self.pages_stored, self.length.pages());
        let size = if paged > claimed || claimed > MOST_PAGES {
            (self.bytes.len() as u64).next_multiple_of(self.host_bytes(PAGE_WORDS as u64))
        } else if self.length.byte_size == self.natural_size() {
            self.length.count
        } else {
            self.host_bytes(self.length.in_bytes_of(36))
        } as usize;
        let bytes = match self.bytes.get(..size) {
            Some(bytes) => Cow::Borrowed(bytes),
            None => [&self.bytes[..], &vec![0; size - self.bytes.len()]].concat().into(),
        };
        let text = || text::to_host(&bytes, self.length.byte_size == 7);
        (self.layout != Layout::Octets).then(text).flatten().map_or(bytes, Cow::Owned)
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn raw(&self) -> &[u8] {
        &self.bytes
    }

    pub fn length(&self) -> Length {
        self.length
    }

    pub fn set_length(&mut self, length: Length) {
        if length.count != self.length.count {
            self.pages_stored = 0;
        }
        self.length = length;
    }

    pub fn pages(&self) -> u64 {
        (self.bytes.len() as u64).div_ceil(self.host_bytes(PAGE_WORDS as u64))
    }

    /// The size of the bytes that are stored one to a host byte.
    fn natural_size(&self) -> u64 {
        if self.layout == Layout::Octets { 8 } else { 7 }
    }

    fn host_bytes(&self, words: u64) -> u64 {
        words * per_word(self.natural_size())
    }

    /// Byte number `index`, unless that is past the end.
    #[inline]
    pub fn byte(&self, size: u64, index: u64) -> Option<u64> {
        if index >= self.length.in_bytes_of(size) {
            None
        } else if size == self.natural_size() {
            Some(self.character(self.bytes.get(index as usize).copied().unwrap_or(0)).into())
        } else {
            let (word, shift) = locate(size, index);
            Some(self.word(word) >> shift & ((1 << size) - 1))
        }
    }

    fn character(&self, byte: u8) -> u8 {
        match self.layout {
            Layout::Text if !byte.is_ascii() => b'?',
            Layout::Words => byte & 0o177,
            _ => byte,
        }
    }

    /// Stores bytes from number `index` on, and moves the end of the file if they pass it.
    pub fn set_bytes(&mut self, size: u64, index: u64, values: &[u64]) -> Outcome {
        let end = Length { byte_size: size, count: index + values.len() as u64 };
        require(end.pages() <= MOST_PAGES, IOX11)?;
        let mask = (1 << size) - 1;
        if size == self.natural_size() {
            let slots = self.room(index, values.len());
            slots.iter_mut().zip(values).for_each(|(slot, value)| *slot = (value & mask) as u8);
        } else {
            for (index, value) in (index..).zip(values) {
                let (word, shift) = locate(size, index);
                self.set_word(word, self.word(word) & !(mask << shift) | (value & mask) << shift);
            }
        }
        if end.count > self.length.in_bytes_of(size) {
            self.length = end;
        }
        Ok(())
    }

    fn room(&mut self, start: u64, count: usize) -> &mut [u8] {
        let (bytes, end) = (self.bytes.to_mut(), start as usize + count);
        if bytes.len() < end {
            bytes.resize(end, 0);
        }
        self.changed = true;
        &mut bytes[start as usize..end]
    }

    fn word(&self, index: u64) -> u64 {
        let start = self.host_bytes(index) as usize;
        let bytes: [u8; BYTES_PER_WORD] =
            std::array::from_fn(|step| self.bytes.get(start + step).copied().unwrap_or(0));
        match self.layout {
            Layout::Octets => u64::from(BigEndian::read_u32(&bytes)) << 4,
            Layout::Text => packing::word_of(bytes.map(|byte| self.character(byte))),
            Layout::Words => packing::word_of(bytes),
        }
    }

    fn set_word(&mut self, index: u64, word: u64) {
        let start = self.host_bytes(index);
        if self.layout == Layout::Octets {
            return BigEndian::write_u32(self.room(start, 4), (word >> 4) as u32);
        }
        if word & 1 != 0 {
            self.layout = Layout::Words;
        }
        self.room(start, BYTES_PER_WORD).copy_from_slice(&packing::bytes_of(word));
    }

    pub fn page(&self, number: u64) -> Page {
        let first = number * PAGE_WORDS as u64;
        let rest = self.bytes.get(self.host_bytes(first) as usize..).unwrap_or_default();
        match rest.as_chunks().0.first_chunk::<PAGE_WORDS>() {
            Some(words) if self.layout == Layout::Words => words.map(packing::word_of),
            _ => std::array::from_fn(|step| self.word(first + step as u64)),
        }
    }

    pub fn set_page(&mut self, number: u64, words: &Page) {
        let exists = number < self.pages();
        for (index, &word) in (number * PAGE_WORDS as u64..).zip(words) {
            // Leaving equal words alone keeps what text has beyond ASCII.
            if !exists || word != self.word(index) {
                self.set_word(index, word);
            }
        }
        self.pages_stored = self.pages_stored.max(number + 1);
    }

    pub fn delete_page(&mut self, number: u64) {
        if number + 1 < self.pages() {
            self.set_page(number, &[0; PAGE_WORDS]);
        } else if number < self.pages() {
            let size = self.host_bytes(number * PAGE_WORDS as u64);
            self.bytes.to_mut().truncate(size as usize);
            (self.pages_stored, self.changed) = (self.pages_stored.min(number), true);
        }
    }
}

/// The word that holds a byte, and the bits to the right of it there.
fn locate(size: u64, index: u64) -> (u64, u64) {
    (index / per_word(size), 36 - size * (index % per_word(size) + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_of_one_size_read_as_another() {
        let mut file = Contents::of_host(Cow::default(), 18);
        file.set_bytes(18, 0, &[1, 2, 3]).unwrap();
        let words = [0, 1, 2].map(|index| file.byte(36, index));
        assert_eq!(words, [Some(0o1_000_002), Some(0o3_000_000), None]);
    }

    #[test]
    fn appending_keeps_utf8() {
        let mut file = Contents::of_host("é\n".as_bytes().into(), 7);
        file.set_bytes(7, 4, &[0o101, 0o15, 0o12]).unwrap();
        assert_eq!(file.byte(7, 0), Some(b'?'.into()));
        assert_eq!(file.for_host(), "é\nA\n".as_bytes());
    }

    #[test]
    fn mapped_pages_are_kept_until_a_length_is_set() {
        let mut file = Contents::of_host(Cow::default(), 36);
        file.set_page(1, &[1; PAGE_WORDS]);
        assert_eq!(file.for_host().len(), 2 * PAGE_WORDS * BYTES_PER_WORD);
        file.set_length(Length { byte_size: 36, count: 513 });
        assert_eq!(file.for_host().len(), 513 * BYTES_PER_WORD);
    }
}
