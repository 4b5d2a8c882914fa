//! What a handler has to work with: the calling fork's accumulators and memory, and the monitor.

use std::any::Any;
use std::time::Duration;

use dec20_emulator::Word;

use crate::failure::{Outcome, Wait, require};
use crate::fields::{ADDRESS, Fields, RIGHT};
use crate::fork::{Fork, ForkId};
use crate::job::{Job, JobId};
use crate::monitor::Monitor;
use crate::symbols::error::{ARGX04, FRKHX1, FRKHX2, FRKHX3};
use crate::symbols::field::{FH_EPN, FHINF, FHJOB, FHSAI, FHSLF, FHSUP, FHTOP};

/// One try at one monitor call.
pub struct Call<'a> {
    pub monitor: &'a mut Monitor,
    pub fork: ForkId,
    pub job: JobId,
    /// How many words to skip beyond the call's usual return, whether it succeeds or fails.
    pub skips: i32,
    /// What the handler keeps while the call waits.
    pub partial: Option<Box<dyn Any>>,
}

impl<'a> Call<'a> {
    pub fn new(monitor: &'a mut Monitor, fork: ForkId, partial: Option<Box<dyn Any>>) -> Self {
        Self { job: monitor.forks[fork].job, monitor, fork, skips: 0, partial }
    }

    pub fn caller(&self) -> &Fork {
        &self.monitor.forks[self.fork]
    }

    pub fn caller_mut(&mut self) -> &mut Fork {
        &mut self.monitor.forks[self.fork]
    }

    pub fn job(&self) -> &Job {
        &self.monitor.jobs[self.job]
    }

    pub fn job_mut(&mut self) -> &mut Job {
        &mut self.monitor.jobs[self.job]
    }

    #[inline]
    pub fn ac(&self, number: usize) -> u64 {
        self.caller().processor.ac(number).bits()
    }

    #[inline]
    pub fn set_ac(&mut self, number: usize, word: u64) {
        self.caller_mut().processor.set_ac(number, Word::new(word));
    }

    /// Puts the results of a call in accumulators from `first` on.
    pub fn answer(&mut self, first: usize, words: &[u64]) -> Outcome {
        (first..).zip(words).for_each(|(number, &word)| self.set_ac(number, word));
        Ok(())
    }

    /// Takes one more skip if `condition` holds.
    pub fn skip_if(&mut self, condition: bool) -> Outcome {
        self.skips += i32::from(condition);
        Ok(())
    }

    /// What an earlier try at this call left with [`keep`](Self::keep).
    pub fn kept<T: 'static>(&mut self) -> Option<T> {
        self.partial.take()?.downcast().ok().map(|kept| *kept)
    }

    pub fn keep<T: 'static>(&mut self, progress: T) {
        self.partial = Some(Box::new(progress));
    }

    /// The uptime `milliseconds` after the first try at this call.
    pub fn deadline(&mut self, milliseconds: u64) -> Duration {
        let later = self.monitor.clock.uptime() + Duration::from_millis(milliseconds);
        let deadline = self.kept().unwrap_or(later);
        self.keep(deadline);
        deadline
    }

    /// Ends the fork's turn. The call is then made again.
    pub fn pause(&self) -> Outcome {
        Err(Wait::IoUntil(Duration::ZERO).into())
    }

    /// The section of the PC.
    pub fn section(&self) -> u64 {
        self.caller().pc().left()
    }

    /// The right half of `word`, as an address in the section of the PC.
    pub fn local(&self, word: u64) -> u64 {
        self.section() << 18 | word.right()
    }

    /// An address that fills a word: local, unless it names a section from outside section 0.
    pub fn address(&self, word: u64) -> u64 {
        let global = self.section() != 0 && word.signed() > RIGHT as i64;
        if global { word & ADDRESS } else { self.local(word) }
    }

    #[inline]
    pub fn read(&mut self, address: u64) -> Outcome<u64> {
        self.monitor.read(self.fork, address)
    }

    #[inline]
    pub fn write(&mut self, address: u64, word: u64) -> Outcome {
        self.monitor.write(self.fork, address, word)
    }

    pub fn read_block(&mut self, address: u64, count: u64) -> Outcome<Vec<u64>> {
        (address..address + count).map(|address| self.read(address)).collect()
    }

    /// A block that opens with its length, which must include the word at `needed`. It is given
    /// through the word at `last`, with zeros for what it lacks.
    pub fn read_counted_block(&mut self, block: u64, needed: u64, last: u64) -> Outcome<Vec<u64>> {
        let length = self.read(block)?.right().min(last + 1);
        require(length > needed, ARGX04)?;
        let mut words = self.read_block(block, length)?;
        words.resize(last as usize + 1, 0);
        Ok(words)
    }

    pub fn write_block(&mut self, address: u64, words: &[u64]) -> Outcome {
        (address..).zip(words).try_for_each(|(address, &word)| self.write(address, word))
    }

    /// The one fork that the handle in the right half of `word` names.
    pub fn any_fork(&self, word: u64) -> Outcome<ForkId> {
        let fork = match word.right() {
            FHSUP => self.caller().superior,
            FHTOP => Some(self.job().top),
            FHSAI | FHINF | FHJOB => return Err(FRKHX3.into()),
            handle if handle & !FH_EPN == FHSLF => Some(self.fork),
            handle => self.monitor.fork_with_handle(self.job, handle & !FH_EPN),
        };
        Ok(fork.ok_or(FRKHX1)?)
    }

    /// The same, if it is the caller or below it.
    pub fn own_fork(&self, word: u64) -> Outcome<ForkId> {
        let fork = self.any_fork(word)?;
        require(self.monitor.lineage(fork).any(|above| above == self.fork), FRKHX2).map(|()| fork)
    }

    /// The fork that AC1 names, which is the caller or below it.
    pub fn target(&mut self) -> Outcome<&mut Fork> {
        let fork = self.own_fork(self.ac(1))?;
        Ok(&mut self.monitor.forks[fork])
    }

    /// The one fork below the caller that a handle names, or all its inferiors.
    pub fn inferiors(&self, word: u64) -> Outcome<Vec<ForkId>> {
        if word.right() == FHINF {
            return Ok(self.monitor.inferiors(self.fork));
        }
        let fork = self.own_fork(word)?;
        require(fork != self.fork, FRKHX1).map(|()| vec![fork])
    }

    /// The handle by which the caller knows a fork.
    pub fn handle(&self, fork: ForkId) -> u64 {
        if fork == self.fork { FHSLF } else { self.monitor.forks[fork].handle }
    }
}
