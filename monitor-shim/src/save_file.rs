//! Save files (.EXE): reads all three forms, and writes the sharable and the compressed one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::fields::{ADDRESS, Fields, ONES, RIGHT, SIGN, from_signed, halves, placed, when};
use crate::packing::{self, BYTES_PER_WORD};

/// The words in a page.
pub const PAGE_WORDS: usize = 512;
/// The contents of a page, each word in the low 36 bits.
pub type Page = [u64; PAGE_WORDS];

const PAGE_BYTES: usize = PAGE_WORDS * BYTES_PER_WORD;
const PAGE_COUNT: u64 = (ADDRESS + 1) / PAGE_WORDS as u64;

const OLD_SHARABLE: u64 = 0o1000;
const DATA_VECTOR_BLOCK: u64 = 0o1774;
const ENTRY_BLOCK: u64 = 0o1775;
const DIRECTORY_BLOCK: u64 = 0o1776;
const END_BLOCK: u64 = 0o1777;

const SHARABLE: u64 = SIGN >> 1;
const WRITABLE: u64 = SIGN >> 2;
const REPEAT_COUNT: u64 = 0o777 << 27;
const PAGE_NUMBER: u64 = (1 << 27) - 1;
const LONGEST_GROUP: u64 = 0o1000;
/// In the older sharable form: write or copy-on-write access, then the page in the process.
const OLD_WRITABLE: u64 = SIGN >> 3 | SIGN >> 9;
const OLD_PROCESS_PAGE: u64 = 0o777 << 18;

/// Why some bytes are not a save file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SaveFileError {
    #[error("not a TOPS-20 save file")]
    Foreign,
    #[error("the save file is cut short")]
    Truncated,
    #[error("the save file's directory is damaged")]
    Damaged,
}

/// Where a program starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EntryVector {
    /// The number of words, or [`EntryVector::TOPS10`].
    pub length: u32,
    /// The 30-bit address of the first.
    pub address: u32,
}

impl EntryVector {
    /// The length that says: no vector, the start address is in location 120.
    pub const TOPS10: u32 = 0o254_000;

    pub(crate) fn in_word(word: u64) -> Self {
        Self { length: word.left() as u32, address: word.right() as u32 }
    }

    pub(crate) fn word(self) -> u64 {
        halves(self.length.into(), self.address.into())
    }
}

/// One page of a program.
#[derive(Clone, Debug)]
pub(crate) struct SavedPage<'a> {
    pub writable: bool,
    /// Its number in the file that it was read from, unless that stores no page for it.
    pub file_page: Option<u32>,
    /// As in the host file, which puts off the unpacking until the page has a place to go.
    /// What is missing at the end is zeros.
    pub bytes: Cow<'a, [u8]>,
}

impl<'a> SavedPage<'a> {
    fn in_file(file: &'a [u8], page: Option<u64>, writable: bool) -> Result<Self, SaveFileError> {
        let bytes = page.map(|page| page_bytes(file, page)).transpose()?.unwrap_or_default();
        Ok(Self { writable, file_page: page.map(|page| page as u32), bytes: bytes.into() })
    }

    pub fn words(&self) -> Page {
        let mut page = [0; PAGE_WORDS];
        page.iter_mut().zip(packing::unpack(&self.bytes)).for_each(|(slot, word)| *slot = word);
        page
    }
}

/// A program as a save file holds it.
#[derive(Clone, Debug, Default)]
pub struct SaveFile<'a> {
    pub entry: EntryVector,
    pub(crate) pages: BTreeMap<u32, SavedPage<'a>>,
    pub(crate) data_vectors: Vec<u64>,
    /// A compressed file has words and not pages: its zeros leave memory as it is.
    pub(crate) compressed: bool,
}

impl<'a> SaveFile<'a> {
    /// Reads a save file of any of the three forms.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, SaveFileError> {
        let first = packing::unpack(bytes).next().ok_or(SaveFileError::Foreign)?;
        let mut file = Self::default();
        match first.left() {
            DIRECTORY_BLOCK => file.read_blocks(bytes)?,
            OLD_SHARABLE => file.read_old_sharable(bytes)?,
            // Text begins with a negative word as often as not, but has no zero byte.
            _ if first.has(SIGN) && bytes.contains(&0) => file.read_compressed(bytes)?,
            _ => return Err(SaveFileError::Foreign),
        }
        Ok(file)
    }

    /// The smallest address space that holds the program, in sections.
    pub fn sections(&self) -> u32 {
        self.pages.last_key_value().map_or(0, |(page, _)| page / PAGE_WORDS as u32) + 1
    }

    /// The word at a 30-bit address, if the file has its page.
    pub fn word(&self, address: u32) -> Option<u64> {
        let (page, offset) = locate(address);
        let rest = self.pages.get(&page)?.bytes.get(offset..).unwrap_or_default();
        Some(packing::unpack(rest).next().unwrap_or(0))
    }

    /// Stores a word at a 30-bit address, in a page that the program may write.
    pub fn set_word(&mut self, address: u32, word: u64) {
        let (page, offset) = locate(address);
        let empty = SavedPage { writable: true, file_page: None, bytes: Cow::default() };
        let bytes = self.pages.entry(page).or_insert(empty).bytes.to_mut();
        bytes.resize(PAGE_BYTES, 0);
        bytes[offset..][..BYTES_PER_WORD].copy_from_slice(&packing::bytes_of(word & ONES));
    }

    pub(crate) fn set_page(&mut self, number: u32, words: &Page, writable: bool) {
        let used = words.iter().any(|&word| word != 0);
        let bytes = if used { packing::pack(words.iter().copied()) } else { Vec::new() };
        self.pages.insert(number, SavedPage { writable, file_page: None, bytes: bytes.into() });
    }

    /// The host bytes of the sharable form.
    pub fn to_bytes(&self) -> Vec<u8> {
        let directory_pages = self.directory(1).len().div_ceil(PAGE_WORDS);
        let mut bytes = packing::pack(self.directory(directory_pages as u64));
        bytes.reserve((directory_pages + self.pages.len()) * PAGE_BYTES);
        for page in self.pages.values() {
            bytes.resize(bytes.len().next_multiple_of(PAGE_BYTES), 0);
            bytes.extend_from_slice(&page.bytes);
        }
        bytes.resize(bytes.len().next_multiple_of(PAGE_BYTES), 0);
        bytes
    }

    /// The directory area, for a file whose data begins at page `file_page`.
    fn directory(&self, mut file_page: u64) -> Vec<u64> {
        let mut groups = Vec::new();
        let pages: Vec<_> = self.pages.iter().collect();
        let kind = |page: &SavedPage| (page.writable, page.bytes.is_empty());
        let runs = pages.chunk_by(|a, b| {
            a.0 + 1 == *b.0 && u64::from(*b.0) % LONGEST_GROUP != 0 && kind(a.1) == kind(b.1)
        });
        for run in runs {
            let (count, (&first, page)) = (run.len() as u64, run[0]);
            let stored = !page.bytes.is_empty();
            groups.push(SHARABLE | when(page.writable, WRITABLE) | when(stored, file_page));
            groups.push(placed(count - 1, REPEAT_COUNT) | u64::from(first));
            file_page += when(stored, count);
        }
        let mut words = block(DIRECTORY_BLOCK, &groups);
        words.extend(block(ENTRY_BLOCK, &[self.entry.length.into(), self.entry.address.into()]));
        if !self.data_vectors.is_empty() {
            words.extend(block(DATA_VECTOR_BLOCK, &self.data_vectors));
        }
        words.extend(block(END_BLOCK, &[]));
        words
    }

    fn read_blocks(&mut self, bytes: &'a [u8]) -> Result<(), SaveFileError> {
        let mut words = packing::unpack(bytes);
        loop {
            let header = words.next().ok_or(SaveFileError::Truncated)?;
            let length = header.right().checked_sub(1).ok_or(SaveFileError::Damaged)?;
            let body = take(&mut words, length)?;
            match (header.left(), &body[..]) {
                (DIRECTORY_BLOCK, groups) => self.read_groups(groups, bytes)?,
                (ENTRY_BLOCK, &[length, address, ..]) => {
                    let (length, address) = (length.right() as u32, (address & ADDRESS) as u32);
                    self.entry = EntryVector { length, address };
                }
                (DATA_VECTOR_BLOCK, _) => self.data_vectors = body,
                (END_BLOCK, _) => return Ok(()),
                _ => return Err(SaveFileError::Damaged),
            }
        }
    }

    fn read_groups(&mut self, groups: &[u64], bytes: &'a [u8]) -> Result<(), SaveFileError> {
        let mut total = 0;
        for &[source, place] in groups.as_chunks().0 {
            let (count, first) = (place.field(REPEAT_COUNT) + 1, place & PAGE_NUMBER);
            total += count;
            if first + count > PAGE_COUNT || total > PAGE_COUNT {
                return Err(SaveFileError::Damaged);
            }
            for step in 0..count {
                let file_page = source.has(PAGE_NUMBER).then_some((source & PAGE_NUMBER) + step);
                let page = SavedPage::in_file(bytes, file_page, source.has(WRITABLE))?;
                self.pages.insert((first + step) as u32, page);
            }
        }
        Ok(())
    }

    fn read_old_sharable(&mut self, bytes: &'a [u8]) -> Result<(), SaveFileError> {
        let mut words = packing::unpack(bytes);
        let count = take(&mut words, 1)?[0].right();
        for entry in take(&mut words, count)? {
            let page = SavedPage::in_file(bytes, Some(entry.right()), entry.has(OLD_WRITABLE))?;
            self.pages.insert(entry.field(OLD_PROCESS_PAGE) as u32, page);
        }
        self.entry = EntryVector::in_word(take(&mut words, 1)?[0]);
        Ok(())
    }

    fn read_compressed(&mut self, bytes: &[u8]) -> Result<(), SaveFileError> {
        self.compressed = true;
        let mut words = packing::unpack(bytes);
        loop {
            let pointer = words.next().ok_or(SaveFileError::Truncated)?;
            if !pointer.has(SIGN) {
                self.entry = EntryVector::in_word(pointer);
                return Ok(());
            }
            // Half of all files begin with a negative word, so only a whole run shows the form.
            let run = take(&mut words, RIGHT + 1 - pointer.left());
            let run = run
                .map_err(|cut| if self.pages.is_empty() { SaveFileError::Foreign } else { cut })?;
            for (address, word) in (pointer.right() + 1..).zip(run) {
                self.set_word(address.right() as u32, word);
            }
        }
    }
}

/// The host bytes of a compressed save file with the non-zero ones of `words`, which are in the
/// order of their 18-bit addresses.
pub(crate) fn compress(words: &[(u64, u64)], entry: EntryVector) -> Vec<u8> {
    const LONGEST_RUN: usize = 1 << 16;
    let used: Vec<_> = words.iter().filter(|&&(_, word)| word != 0).collect();
    let mut file = Vec::new();
    for run in used.chunk_by(|a, b| a.0 + 1 == b.0).flat_map(|run| run.chunks(LONGEST_RUN)) {
        file.push(halves(from_signed(-(run.len() as i64)), run[0].0.wrapping_sub(1)));
        file.extend(run.iter().map(|&&(_, word)| word));
    }
    file.push(entry.word());
    packing::pack(file)
}

/// The page that holds `address`, and the offset of its word there in host bytes.
fn locate(address: u32) -> (u32, usize) {
    let address = (u64::from(address) & ADDRESS) as usize;
    ((address / PAGE_WORDS) as u32, address % PAGE_WORDS * BYTES_PER_WORD)
}

fn block(code: u64, body: &[u64]) -> Vec<u64> {
    [&[halves(code, body.len() as u64 + 1)], body].concat()
}

fn take(words: &mut impl Iterator<Item = u64>, count: u64) -> Result<Vec<u64>, SaveFileError> {
    let taken: Vec<_> = words.take(count as usize).collect();
    if taken.len() as u64 == count { Ok(taken) } else { Err(SaveFileError::Truncated) }
}

/// A page of the file, of which only the last word may be cut short.
fn page_bytes(bytes: &[u8], page: u64) -> Result<&[u8], SaveFileError> {
    let rest = bytes.get(page as usize * PAGE_BYTES..).unwrap_or_default();
    if rest.len() < PAGE_BYTES - BYTES_PER_WORD {
        return Err(SaveFileError::Truncated);
    }
    Ok(&rest[..rest.len().min(PAGE_BYTES)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> SaveFile<'static> {
        let entry = EntryVector { length: 3, address: 0o3_000_140 };
        let mut file = SaveFile { entry, ..SaveFile::default() };
        file.set_word(0o140, ONES);
        file.set_word(0o3_000_140, 0o123_456_654_321);
        file.set_page(5, &[0; PAGE_WORDS], false);
        file
    }

    #[test]
    fn a_sharable_file_reads_back() {
        let bytes = sample().to_bytes();
        let file = SaveFile::parse(&bytes).unwrap();
        assert_eq!(bytes.len(), 3 * PAGE_BYTES, "the page of zeros takes no room");
        assert_eq!(file.entry, sample().entry);
        let words = [0o140, 0o3_000_140, 0o5000, 0o6000].map(|address| file.word(address));
        assert_eq!(words, [Some(ONES), Some(0o123_456_654_321), Some(0), None]);
        assert!(!file.pages[&5].writable);
    }

    #[test]
    fn a_compressed_file_reads_back() {
        let entry = EntryVector { length: 1, address: 0o200 };
        let bytes = compress(&[(0o200, 7), (0o201, 0), (0o202, 9)], entry);
        let file = SaveFile::parse(&bytes).unwrap();
        assert_eq!((file.entry, file.word(0o200), file.word(0o202)), (entry, Some(7), Some(9)));
    }

    #[test]
    fn text_and_a_short_file_are_refused() {
        let bytes = sample().to_bytes();
        let error = |bytes| SaveFile::parse(bytes).unwrap_err();
        assert_eq!(error(&bytes[..bytes.len() - 100]), SaveFileError::Truncated);
        assert_eq!(error(b"Dear reader,\n"), SaveFileError::Foreign);
    }
}
