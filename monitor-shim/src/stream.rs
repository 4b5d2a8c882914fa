//! Source and destination designators, and bytes to and from whatever they name.

use crate::call::Call;
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, RIGHT};
use crate::jfn::{Channel, Jfn, JfnId, Opening, Target};
use crate::job;
use crate::pointer::Pointer;
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::terminal::Terminal;

/// The memory that open files take is added up whenever one grows by this much.
const GROWTH_STEP: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Stream {
    /// The job's terminal, perhaps through a JFN that was opened for untranslated bytes.
    Terminal {
        binary: bool,
    },
    Null,
    /// Any other JFN.
    File(JfnId),
    Memory(Pointer),
}

impl Call<'_> {
    /// The right half of `word`, with the primary input or output replaced by what it now is.
    fn primary(&self, word: u64) -> u64 {
        match word.right() {
            PRIIN => self.caller().primary.left(),
            PRIOU => self.caller().primary.right(),
            other => other,
        }
    }

    /// The JFN in the right half of `word`.
    pub fn jfn_id(&self, word: u64) -> Outcome<JfnId> {
        let number = self.primary(word);
        require(
            number < NULIO,
            if number & !0o777 == TTDES || number == CTTRM { DESX4 } else { DESX1 },
        )?;
        let id = JfnId::new(number as usize);
        require(self.job().jfns.get(id).is_some(), if number <= 0o777 { DESX3 } else { DESX1 })?;
        Ok(id)
    }

    pub fn jfn(&self, word: u64) -> Outcome<&Jfn> {
        Ok(&self.job().jfns[self.jfn_id(word)?])
    }

    pub fn jfn_mut(&mut self, id: JfnId) -> &mut Jfn {
        &mut self.job_mut().jfns[id]
    }

    pub fn opening(&mut self, id: JfnId) -> Outcome<&mut Opening> {
        Ok(self.jfn_mut(id).opening.as_mut().ok_or(DESX5)?)
    }

    /// What a source or destination designator names.
    #[inline]
    pub fn stream(&mut self, designator: u64) -> Outcome<Stream> {
        match designator.left() {
            0 => self.file_stream(designator),
            left if self.section() == 0 && left & !0o777 == DVDES => match left - DVDES {
                DVTTY => self.file_stream(TTDES | designator.right()),
                DVNUL => Ok(Stream::Null),
                _ => Err(DESX1.into()),
            },
            // GTJFN's flags may be left in, unless they could be a byte pointer.
            left if left != RIGHT && left >> 12 <= 0o44 && left & 0o7700 == 0 => {
                self.file_stream(designator)
            }
            _ => self.pointer(designator).map(Stream::Memory),
        }
    }

    /// What the right half of a designator names.
    pub fn file_stream(&self, designator: u64) -> Outcome<Stream> {
        match self.primary(designator) {
            NULIO => Ok(Stream::Null),
            CTTRM => Ok(Stream::Terminal { binary: false }),
            line if line == TTDES + job::number(self.job) => Ok(Stream::Terminal { binary: false }),
            line if line >= TTDES => Err(DESX1.into()),
            number => {
                let id = self.jfn_id(number)?;
                Ok(match &self.job().jfns[id] {
                    Jfn { target: Target::Terminal, opening, .. } => Stream::Terminal {
                        binary: opening.as_ref().is_some_and(Opening::is_binary),
                    },
                    _ => Stream::File(id),
                })
            }
        }
    }

    /// The terminal, if that is what a designator names.
    pub fn terminal(&mut self, designator: u64) -> Outcome<Option<&mut Terminal>> {
        let is_terminal = matches!(self.stream(designator)?, Stream::Terminal { .. });
        Ok(is_terminal.then(|| &mut self.job_mut().terminal))
    }

    /// The next byte. The end of a file is the error IOX4.
    #[inline]
    pub fn read_byte(&mut self, stream: &mut Stream) -> Outcome<u64> {
        match stream {
            Stream::Terminal { binary: false } => {
                self.job_mut().terminal.read_byte().map(u64::from)
            }
            Stream::Terminal { binary: true } => {
                self.job_mut().terminal.read_binary().map(u64::from)
            }
            Stream::Null => Err(IOX4.into()),
            Stream::Memory(pointer) => self.load(pointer),
            Stream::File(id) => {
                let mut byte = 0;
                self.read_file(*id, |read| {
                    byte = read;
                    false
                })?;
                Ok(byte)
            }
        }
    }

    /// Gives bytes to `take` until it returns false, or they run out with an error or a wait.
    pub fn read_while(
        &mut self,
        stream: &mut Stream,
        mut take: impl FnMut(u64) -> bool,
    ) -> Outcome {
        if let Stream::File(id) = stream {
            return self.read_file(*id, take);
        }
        while take(self.read_byte(stream)?) {}
        Ok(())
    }

    #[inline]
    fn read_file(&mut self, id: JfnId, mut take: impl FnMut(u64) -> bool) -> Outcome {
        self.monitor.settle_jfn(self.job, id, false);
        let opening = self.opening(id)?;
        require(opening.may_read(), IOX1)?;
        let size = opening.byte_size;
        let outcome = match &mut opening.channel {
            Channel::File(file) => {
                let contents = file.lease.contents.borrow();
                loop {
                    let Some(byte) = contents.byte(size, file.position) else {
                        break Err(IOX4.into());
                    };
                    file.position += 1;
                    if !take(byte) {
                        break Ok(());
                    }
                }
            }
            Channel::Port(_) => self.monitor.read_port(self.job, id, &mut take),
            Channel::Device => Err(IOX4.into()),
        };
        self.opening(id)?.at_end = outcome == Err(Failure::Error(IOX4));
        outcome
    }

    /// Writes bytes. If that means waiting, none has been written.
    #[inline]
    pub fn write_bytes(&mut self, stream: &mut Stream, bytes: &[u64]) -> Outcome {
        let octets = || bytes.iter().map(|&byte| byte as u8).collect::<Vec<_>>();
        let id = match stream {
            Stream::Terminal { binary: false } => return self.job_mut().terminal.write(&octets()),
            Stream::Terminal { binary: true } => {
                return self.job_mut().terminal.write_binary(&octets());
            }
            Stream::Null => return Ok(()),
            Stream::Memory(pointer) => return self.deposit(pointer, bytes.iter().copied()),
            Stream::File(id) => *id,
        };
        self.monitor.settle_jfn(self.job, id, true);
        let opening = self.opening(id)?;
        require(opening.may_write(), IOX2)?;
        let size = opening.byte_size;
        match &mut opening.channel {
            Channel::File(file) => {
                let mut contents = file.lease.contents.borrow_mut();
                let before = contents.owned_bytes() / GROWTH_STEP;
                contents.set_bytes(size, file.position, bytes)?;
                file.position += bytes.len() as u64;
                let grew = contents.owned_bytes() / GROWTH_STEP > before;
                drop(contents);
                require(!grew || self.monitor.room_for_files() > 0, IOX11)
            }
            Channel::Port(port) => port.send(&octets()),
            Channel::Device => Ok(()),
        }
    }

    pub fn write_text(&mut self, stream: &mut Stream, text: &[u8]) -> Outcome {
        match stream {
            Stream::Terminal { binary: false } => self.job_mut().terminal.write(text),
            _ => {
                self.write_bytes(stream, &text.iter().map(|&byte| byte.into()).collect::<Vec<_>>())
            }
        }
    }

    /// Has the last byte read again, as BKJFN does.
    pub fn back_up(&mut self, stream: &mut Stream) -> Outcome {
        match stream {
            Stream::Terminal { .. } => require(self.job_mut().terminal.unread(), BKJFX1),
            Stream::Null => Ok(()),
            Stream::Memory(pointer) => {
                pointer.back_up();
                Ok(())
            }
            Stream::File(id) => match &mut self.opening(*id)?.channel {
                Channel::File(file) => {
                    file.position = file.position.checked_sub(1).ok_or(SFPTX3)?;
                    Ok(())
                }
                Channel::Port(port) => require(port.unread(), BKJFX1),
                Channel::Device => Ok(()),
            },
        }
    }

    /// How many bytes a JFN that is not the terminal can give without waiting.
    pub fn bytes_ready(&mut self, id: JfnId) -> Outcome<u64> {
        let opening = self.opening(id)?;
        Ok(match &mut opening.channel {
            Channel::File(file) => {
                let length = file.lease.contents.borrow().length();
                length.in_bytes_of(opening.byte_size).saturating_sub(file.position)
            }
            Channel::Port(port) => port.ready() as u64,
            Channel::Device => 0,
        })
    }

    /// Gives the guest back its pointer, if the designator in `ac` was one.
    pub fn update(&mut self, ac: usize, stream: &Stream) {
        if let Stream::Memory(pointer) = stream {
            self.set_ac(ac, pointer.word());
        }
    }

    /// The same after output, which in memory ends with a null that the pointer does not pass.
    pub fn finish_output(&mut self, ac: usize, stream: &Stream) -> Outcome {
        self.update(ac, stream);
        match *stream {
            Stream::Memory(mut pointer) => self.deposit(&mut pointer, [0]),
            _ => Ok(()),
        }
    }

    /// Writes text to the destination in `ac`.
    pub fn output(&mut self, ac: usize, text: &[u8]) -> Outcome {
        let mut stream = self.stream(self.ac(ac))?;
        self.write_text(&mut stream, text)?;
        self.finish_output(ac, &stream)
    }
}
