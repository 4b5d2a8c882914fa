//! Byte pointers as arguments: one-word local and global ones, and `-1,,address`.

use dec20_emulator::Word;

use crate::call::Call;
use crate::failure::{Outcome, require};
use crate::fields::{ADDRESS, Fields, RIGHT, halves};
use crate::symbols::error::{ARGX09, DESX1, MONX02};

const POSITION: u64 = 0o77 << 30;
const SIZE: u64 = 0o77 << 24;
const INDIRECT_AND_INDEX: u64 = 0o37 << 18;
pub const ASCII_POINTER: u64 = 0o440_700;
/// The byte sizes of one-word global pointers, with the code for each before its first byte.
const GLOBAL_CODES: [(u64, u64); 5] = [(6, 0o45), (8, 0o54), (7, 0o61), (9, 0o67), (18, 0o74)];
/// The longest string that a call takes as a name or a message.
const LONGEST_STRING: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
enum Form {
    /// With the pointer as it was given, and the address that it then had.
    Local {
        given: u64,
        start: u64,
        wraps: bool,
    },
    Global {
        first_code: u64,
    },
}

/// A pointer to the byte last read or written.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    address: u64,
    /// The bits to the right of the byte.
    position: u64,
    size: u64,
    form: Form,
}

impl Pointer {
    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn address(&self) -> u64 {
        self.address
    }

    /// The pointer as the guest gets it back.
    pub fn word(&self) -> u64 {
        match self.form {
            Form::Global { first_code } => {
                (first_code + (36 - self.position) / self.size) << 30 | self.address
            }
            Form::Local { given, start, .. } => {
                let offset = given.wrapping_add(self.address).wrapping_sub(start).right();
                self.position << 30 | self.size << 24 | given & INDIRECT_AND_INDEX | offset
            }
        }
    }

    fn move_words(&mut self, words: i64) {
        let moved = self.address.wrapping_add_signed(words);
        let kept = if let Form::Local { wraps: true, .. } = self.form { RIGHT } else { ADDRESS };
        self.address = self.address & !kept | moved & kept;
    }

    #[inline]
    pub fn advance(&mut self) {
        if self.position < self.size {
            self.move_words(1);
            self.position = 36;
        }
        self.position -= self.size;
    }

    pub fn back_up(&mut self) {
        self.position += self.size;
        if self.position > 36 {
            self.position = 36 % self.size + self.size;
            self.move_words(-1);
        }
    }

    fn per_word(&self) -> u64 {
        36 / self.size.max(1)
    }

    /// The pointer `count` bytes further on.
    pub fn plus(mut self, count: u64) -> Self {
        (0..count % self.per_word()).for_each(|_| self.advance());
        self.move_words((count / self.per_word()) as i64);
        self
    }

    /// How many bytes lie between `start` and this pointer, if `start` is no later.
    pub fn bytes_after(&self, start: &Self) -> Option<u64> {
        let index = |it: &Self| it.address * (36 / it.size) + (36 - it.position) / it.size;
        index(self).checked_sub(index(start)).filter(|_| self.size == start.size)
    }

    #[inline]
    fn mask(&self) -> u64 {
        ((1 << self.size) - 1) << self.position
    }

    #[inline]
    pub fn extract(&self, word: u64) -> u64 {
        (word & self.mask()) >> self.position
    }
}

impl Call<'_> {
    pub fn pointer(&mut self, word: u64) -> Outcome<Pointer> {
        let given = if word.left() == RIGHT { halves(ASCII_POINTER, word) } else { word };
        let (position, size) = (given.field(POSITION), given.field(SIZE));
        if let Some(&(size, first_code)) = GLOBAL_CODES.iter().rfind(|pair| pair.1 <= position) {
            let position = 36u64.checked_sub((position - first_code) * size).ok_or(DESX1)?;
            let form = Form::Global { first_code };
            return Ok(Pointer { address: given & ADDRESS, position, size, form });
        }
        // A size of 0 is in use: it reads as zeros, and stores nothing.
        require(size <= 36, ARGX09)?;
        let section = self.section() as u32;
        let effective = |cpu: &mut dec20_emulator::Processor| {
            cpu.effective_address(Word::new(given & (INDIRECT_AND_INDEX | RIGHT)), section)
        };
        let location = self.monitor.refer(self.fork, effective)?;
        let address = location.address.bits().into();
        let form = Form::Local { given, start: address, wraps: !location.is_global };
        Ok(Pointer { address, position, size, form })
    }

    /// ILDB.
    #[inline]
    pub fn load(&mut self, pointer: &mut Pointer) -> Outcome<u64> {
        let mut next = *pointer;
        next.advance();
        let word = self.read(next.address)?;
        *pointer = next;
        Ok(next.extract(word))
    }

    /// Loads at most `limit` bytes, stopping after `last` if it is met.
    pub fn load_many(
        &mut self,
        from: &mut Pointer,
        limit: usize,
        last: Option<u64>,
    ) -> Outcome<Vec<u64>> {
        let (mut bytes, mut pointer) = (Vec::with_capacity(limit.min(256)), *from);
        'words: while bytes.len() < limit {
            pointer.advance();
            let word = self.read(pointer.address)?;
            loop {
                bytes.push(pointer.extract(word));
                if bytes.last() == last.as_ref() {
                    break 'words;
                } else if pointer.position < pointer.size || bytes.len() == limit {
                    break;
                }
                pointer.advance();
            }
        }
        *from = pointer;
        Ok(bytes)
    }

    /// IDPB of each byte.
    pub fn deposit(&mut self, to: &mut Pointer, bytes: impl IntoIterator<Item = u64>) -> Outcome {
        let (mut bytes, mut pointer) = (bytes.into_iter(), *to);
        while let Some(mut byte) = bytes.next() {
            pointer.advance();
            let mut word = self.read(pointer.address)?;
            loop {
                word = word & !pointer.mask() | byte << pointer.position & pointer.mask();
                let next = (pointer.position >= pointer.size).then(|| bytes.next()).flatten();
                let Some(next) = next else { break };
                pointer.advance();
                byte = next;
            }
            self.write(pointer.address, word)?;
            *to = pointer;
        }
        Ok(())
    }

    /// Stores text and a null, and leaves the pointer before the null.
    pub fn deposit_text(&mut self, to: &mut Pointer, text: &[u8]) -> Outcome {
        self.deposit(to, text.iter().map(|&byte| byte.into()))?;
        self.deposit(&mut to.clone(), [0])
    }

    /// Loads text up to a null, and leaves the pointer on the null.
    pub fn load_text(&mut self, from: &mut Pointer) -> Outcome<Vec<u8>> {
        let mut bytes = self.load_many(from, LONGEST_STRING, Some(0))?;
        require(bytes.pop() == Some(0), MONX02)?;
        Ok(bytes.into_iter().map(|byte| byte as u8).collect())
    }

    /// The ASCIZ string that `word` points to.
    pub fn string(&mut self, word: u64) -> Outcome<Vec<u8>> {
        let mut pointer = self.pointer(word)?;
        self.load_text(&mut pointer)
    }

    /// The ASCIZ string that an accumulator points to, which is left on the null.
    pub fn take_string(&mut self, ac: usize) -> Outcome<Vec<u8>> {
        let mut pointer = self.pointer(self.ac(ac))?;
        let text = self.load_text(&mut pointer)?;
        self.set_ac(ac, pointer.word());
        Ok(text)
    }
}
