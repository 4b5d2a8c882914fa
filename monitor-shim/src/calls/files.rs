//! Opening, closing, deleting and renaming files.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::disk::contents::{Contents, Layout};
use crate::disk::{FileName, Former, text};
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, ONES, when};
use crate::fork::ForkId;
use crate::jfn::{Channel, Closing, Jfn, JfnId, Lease, OpenFile, Opening, SharedContents, Target};
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (OPENF, SKIP, |call| call.open(call.ac(1), call.ac(2))),
    (CLOSF, SKIP, close),
    (CLZFF, NEXT, |call| call.close_files_of(call.own_fork(call.ac(1))?, call.ac(1))),
    (RLJFN, SKIP, release),
    (SWJFN, NEXT, swap),
    (GTSTS, NEXT, status),
    (STSTS, SKIP, |call| call.jfn_id(call.ac(1)).map(drop)),
    (UFPGS, SKIP, |call| call.monitor.update_host(call.job, call.jfn_id(call.ac(1).left())?)),
    (DELF, SKIP, delete),
    (DELNF, SKIP, delete_old_generations),
    (RNAMF, SKIP, rename),
];

/// A file of more pages than this is a long file.
const SHORT_FILE: u64 = 512;

impl Call<'_> {
    /// OPENF.
    pub fn open(&mut self, designator: u64, flags: u64) -> Outcome {
        let id = match self.jfn_id(designator) {
            Ok(id) => id,
            Err(_) => return self.file_stream(designator).map(drop),
        };
        let size = Some(flags.field(OF_BSZ)).filter(|&size| size != 0).unwrap_or(36);
        require(size <= 36, SFBSX2)?;
        require(flags.has(OF_RD | OF_WR | OF_APP | OF_EX), OPNX14)?;
        require(self.jfn_mut(id).opening.is_none(), OPNX1)?;
        let channel = match self.jfn_mut(id).target.clone() {
            Target::Disk(file) => Channel::File(self.open_disk_file(id, &file, flags, size)?),
            Target::Terminal | Target::Null => Channel::Device,
            Target::PseudoTerminal => Channel::Port(self.monitor.open_job_port(self.job)?),
            Target::Name | Target::HostCommand => return Err(DESX7.into()),
        };
        self.jfn_mut(id).opening = Some(Opening::new(flags, size, channel));
        Ok(())
    }

    fn open_disk_file(
        &mut self,
        id: JfnId,
        file: &FileName,
        flags: u64,
        size: u64,
    ) -> Outcome<OpenFile> {
        let writable = flags.has(OF_WR | OF_APP);
        let replaces = flags.has(OF_WR) && !flags.has(OF_RD | OF_APP);
        if writable {
            self.monitor.disk.check_writable(file)?;
        }
        let shared = self.contents_in_use(file, flags, size)?;
        let is_new = writable && shared.is_none() && (replaces || !self.monitor.disk.exists(file));
        let contents = match shared {
            Some(contents) => contents,
            None if is_new => Rc::new(RefCell::new(Contents::empty(size))),
            None => Rc::new(RefCell::new(self.read_disk_file(file, flags, size)?)),
        };
        let position = when(flags.has(OF_APP), contents.borrow().length().in_bytes_of(size));
        let only_appends = !is_new && !flags.has(OF_WR | OF_RD);
        let former = if only_appends { Former::Forget } else { Former::Keep };
        let appended_after = (only_appends && writable && size == 8).then_some(position as usize);
        let lease = Rc::new(Lease { jfn: id.into(), contents, writable, is_save_file: false });
        // What is appended survives an abort, also when it began the file.
        Ok(OpenFile {
            lease,
            position,
            is_new: is_new && !flags.has(OF_APP),
            former,
            appended_after,
        })
    }

    /// The contents that another opening is writing, or that this one will write under a reader.
    fn contents_in_use(
        &self,
        file: &FileName,
        flags: u64,
        size: u64,
    ) -> Outcome<Option<SharedContents>> {
        let (writes, mut shared) = (flags.has(OF_WR | OF_APP), None);
        for (other, open) in
            self.monitor.openings_of(file).filter(|pair| !pair.1.lease.is_save_file)
        {
            let thawed = (flags & other.flags).has(OF_THW);
            require(!(writes && other.may_write()) || thawed, OPNX9)?;
            require(!(flags | other.flags).has(OF_RTD), OPNX9)?;
            let alike = (open.lease.contents.borrow().layout() == Layout::Octets) == (size == 8);
            if alike && (other.may_write() || thawed) {
                shared = Some(open.lease.contents.clone());
            }
        }
        Ok(shared)
    }

    fn read_disk_file(&self, file: &FileName, flags: u64, size: u64) -> Outcome<Contents> {
        let contents = self.monitor.disk.read(file, size)?;
        require(contents.owned_bytes() <= self.monitor.room_for_files(), OPNX10)?;
        let plain = size == 7 && !flags.has(OF_PLN | OF_WR | OF_APP);
        let stripped = plain.then(|| text::without_line_numbers(contents.raw())).flatten();
        Ok(stripped.map_or(contents, |text| Contents::new(text.into(), Layout::Text)))
    }

    /// Whether a JFN is the primary input or output of the caller, which closing all leaves open.
    fn is_primary(&self, id: JfnId) -> bool {
        [self.caller().primary.left(), self.caller().primary.right()]
            .contains(&(id.number() as u64))
    }

    /// CLZFF.
    pub fn close_files_of(&mut self, fork: ForkId, flags: u64) -> Outcome {
        let mut owners = self.monitor.family(fork);
        owners.retain(|&owner| !flags.has(if owner == fork { CZ_NSF } else { CZ_NIF }));
        let mut outcome = Ok(());
        for id in self.job().jfns.select(|jfn| owners.contains(&jfn.owner)) {
            if self.is_primary(id) || flags.has(CZ_NCL) && self.jfn_mut(id).opening.is_some() {
                continue;
            }
            match self.monitor.close(self.job, id, closing(flags)) {
                Ok(()) if flags.has(CZ_NRJ) => {}
                Ok(()) => drop(self.job_mut().jfns.remove(id)),
                Err(Failure::Error(CLSX3)) => self.jfn_mut(id).lingering |= flags.has(CZ_ABT),
                failure => outcome = failure,
            }
        }
        outcome
    }
}

fn closing(flags: u64) -> Closing {
    if flags.has(CZ_ABT) { Closing::Abort } else { Closing::Keep }
}

fn close(call: &mut Call) -> Outcome {
    let flags = call.ac(1);
    if flags == ONES {
        return call.close_files_of(call.fork, 0);
    }
    let id = match call.jfn_id(flags) {
        Ok(id) if !call.is_primary(id) => id,
        _ => return call.file_stream(flags).map(drop),
    };
    require(call.jfn_mut(id).opening.is_some(), CLSX1)?;
    call.monitor.close(call.job, id, closing(flags))?;
    if !flags.has(CO_NRJ) {
        call.job_mut().jfns.remove(id);
    }
    Ok(())
}

fn release(call: &mut Call) -> Outcome {
    if call.ac(1) == ONES {
        return call.close_files_of(call.fork, CZ_NCL);
    }
    let Ok(id) = call.jfn_id(call.ac(1)) else { return call.file_stream(call.ac(1)).map(drop) };
    require(call.jfn_mut(id).opening.is_none(), OPNX1)?;
    call.job_mut().jfns.remove(id);
    Ok(())
}

fn swap(call: &mut Call) -> Outcome {
    let ids = [call.jfn_id(call.ac(1))?, call.jfn_id(call.ac(2))?];
    require(ids[0] != ids[1], SWJFX1)?;
    let jfns = ids.map(|id| call.job_mut().jfns.remove(id));
    for (id, jfn) in ids.into_iter().rev().zip(jfns.into_iter().flatten()) {
        jfn.open_file().into_iter().for_each(|file| file.lease.jfn.set(id));
        call.job_mut().jfns.insert(id, jfn);
    }
    Ok(())
}

fn status(call: &mut Call) -> Outcome {
    let status = match call.jfn(call.ac(1)) {
        Ok(jfn) => status_of(jfn),
        Err(_) => when(call.file_stream(call.ac(1)).is_ok(), GS_OPN | GS_RDF | GS_WRF | GS_NAM),
    };
    call.answer(2, &[status])
}

fn status_of(jfn: &Jfn) -> u64 {
    let named = GS_NAM | when(matches!(jfn.target, Target::Name) && jfn.opening.is_none(), GS_AST);
    let Some(opening) = &jfn.opening else { return named };
    let same = [(OF_EX, GS_XCF), (OF_RD | OF_WR, GS_RND), (OF_HER, GS_HLT), (OF_PLN, GS_PLN)];
    let copied =
        same.iter().fold(0, |status, pair| status | when(opening.flags.has(pair.0), pair.1));
    let long =
        jfn.open_file().is_some_and(|file| file.lease.contents.borrow().pages() > SHORT_FILE);
    let access = when(opening.flags.has(OF_RD), GS_RDF) | when(opening.may_write(), GS_WRF);
    let state = when(opening.at_end, GS_EOF) | when(long, GS_LNG);
    named | GS_OPN | copied | access | state | opening.flags.field(OF_MOD)
}

fn delete(call: &mut Call) -> Outcome {
    let (flags, id) = (call.ac(1), call.jfn_id(call.ac(1))?);
    let file = call.jfn(flags)?.file().map_err(|_| DESX9)?.clone();
    call.monitor.disk.delete(&file)?;
    if flags.has(DF_EXP) {
        call.monitor.disk.expunge_file(&file);
    }
    let jfn = call.jfn_mut(id);
    jfn.written = None;
    match jfn.open_file() {
        // Closing it must not bring it back.
        Some(open) => open.lease.contents.borrow_mut().deleted = true,
        None if flags.has(DF_NRJ) || jfn.opening.is_some() => {}
        None => drop(call.job_mut().jfns.remove(id)),
    }
    Ok(())
}

fn delete_old_generations(call: &mut Call) -> Outcome {
    let file = call.jfn(call.ac(1))?.file()?.clone();
    let mut versions = call.monitor.disk.versions(&file);
    versions.retain(|other| !other.was_deleted() && other.generation <= file.generation);
    versions.truncate(versions.len().saturating_sub(call.ac(2) as usize));
    versions.iter().try_for_each(|old| call.monitor.disk.delete(old))?;
    call.answer(2, &[versions.len() as u64])
}

fn rename(call: &mut Call) -> Outcome {
    let (from, to) = (call.jfn_id(call.ac(1))?, call.jfn_id(call.ac(2))?);
    require(from != to, RNMX12)?;
    let (source, destination) = (&call.job().jfns[from], &call.job().jfns[to]);
    require(source.opening.is_none(), RNMX10)?;
    require(destination.opening.is_none(), RNAMX5)?;
    let (Ok(old), Ok(new)) = (source.file().cloned(), destination.file().cloned()) else {
        return Err(RNAMX1.into());
    };
    call.monitor.disk.rename(&old, &new)?;
    call.jfn_mut(to).written = call.job_mut().jfns.remove(from).and_then(|jfn| jfn.written);
    Ok(())
}
