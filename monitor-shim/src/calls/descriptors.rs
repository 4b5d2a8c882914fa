//! What is known of a file: its descriptor block, size, dates and author.

use std::cell::RefCell;
use std::rc::Rc;

use jiff::Timestamp;

use super::file_names::USUAL_PROTECTION;
use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::clock::{from_internal, internal};
use crate::disk::contents::Length;
use crate::disk::folders::USER;
use crate::disk::{FileName, Former};
use crate::failure::{Outcome, require};
use crate::fields::{Fields, ONES, RIGHT, halves, placed, when};
use crate::jfn::{JfnId, Target};
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (GTFDB, NEXT, read_descriptor),
    (CHFDB, NEXT, change_descriptor),
    (SIZEF, SKIP, size),
    (FFFFP, NEXT, first_free_page),
    (FFUFP, SKIP, first_used_page),
    (RFTAD, NEXT, read_dates),
    (SFTAD, NEXT, set_dates),
    (GFUST, NEXT, read_author),
    (SFUST, NEXT, |call| call.jfn(call.ac(1))?.file().map(drop)),
    (GACTF, SKIP, read_account),
    (SACTF, SKIP, |call| call.jfn(call.ac(1))?.file().map(drop)),
    (CHKAC, SKIP, |call| call.answer(1, &[ONES])),
];

/// The block type of a descriptor, and the mark of a number where a string's address could be.
const DESCRIPTOR_TYPE: u64 = 0o400_100;
pub const NUMERIC: u64 = 0o500_000;

impl Call<'_> {
    /// The length of the file that a JFN names, and its pages.
    pub fn measure(&mut self, id: JfnId) -> Outcome<(Length, u64)> {
        self.monitor.settle_jfn(self.job, id, false);
        let jfn = &self.job().jfns[id];
        let others = jfn.file().into_iter().flat_map(|file| self.monitor.openings_of(file));
        let writing =
            others.filter(|(opening, _)| opening.may_write()).map(|(_, open)| open).next();
        let open = jfn.open_file().or(writing).map(|open| &open.lease.contents);
        match open.or(jfn.written.as_ref()).map(|contents| contents.borrow()) {
            Some(contents) => Ok((contents.length(), contents.pages())),
            None => Ok(self.monitor.disk.measure(jfn.file()?)),
        }
    }

    /// When a file was last written. The host keeps no other date that TOPS-20 has.
    pub fn date_of(&self, file: &FileName) -> Timestamp {
        let modified = self.monitor.disk.metadata(file).and_then(|found| found.modified().ok());
        modified.and_then(|time| time.try_into().ok()).unwrap_or_else(|| self.monitor.clock.now())
    }
}

fn read_descriptor(call: &mut Call) -> Outcome {
    let (id, count, first) = (call.jfn_id(call.ac(1))?, call.ac(2).left(), call.ac(2).right());
    let file = call.jfn(call.ac(1))?.file().map_err(|_| DESX7)?.clone();
    require(first < FBLEN, GFDBX1)?;
    require(count > 0 && first + count <= FBLEN, GFDBX2)?;
    let words = (first..first + count).map(|offset| descriptor_word(call, id, &file, offset));
    let words: Vec<_> = words.collect::<Outcome<_>>()?;
    call.write_block(call.address(call.ac(3)), &words)
}

fn descriptor_word(call: &mut Call, id: JfnId, file: &FileName, offset: u64) -> Outcome<u64> {
    let disk = &mut call.monitor.disk;
    Ok(match offset {
        FBHDR => halves(DESCRIPTOR_TYPE, FBLEN),
        FBCTL if disk.is_deleted(file) => FB_DEL,
        FBCTL => when(!disk.exists(file), FB_NXF) | when(file.temporary, FB_TMP),
        FBADR => when(disk.exists(file), 1),
        FBPRT => halves(NUMERIC, USUAL_PROTECTION),
        FBACT => halves(NUMERIC, 1),
        FBGEN => halves(file.generation.into(), disk.folders.number(&file.directory) + 1),
        FBUSW => disk.notes(file).user_word,
        FBCNT => halves(1, 1),
        FBCRE | FBCRV | FBWRT | FBREF => internal(call.date_of(file)),
        FBSIZ => call.measure(id)?.0.count,
        FBBYV => {
            let (length, pages) = call.measure(id)?;
            placed(1, FB_RET) | placed(length.byte_size, FB_BSZ) | pages.min(RIGHT)
        }
        _ => 0,
    })
}

fn change_descriptor(call: &mut Call) -> Outcome {
    let (id, offset, mask) = (call.jfn_id(call.ac(1))?, call.ac(1).field(CF_DSP), call.ac(2));
    let file = call.jfn(call.ac(1))?.file().map_err(|_| CFDBX5)?.clone();
    require(offset < FBLEN, CFDBX1)?;
    let word = descriptor_word(call, id, &file, offset)? & !mask | call.ac(3) & mask;
    let disk = &mut call.monitor.disk;
    match offset {
        FBCTL if mask.has(FB_DEL) && word.has(FB_DEL) => disk.delete(&file)?,
        FBCTL if mask.has(FB_DEL) => {
            let restored = disk.undelete(&file)?;
            call.jfn_mut(id).target = Target::Disk(restored);
        }
        FBUSW => disk.notes_mut(&file).user_word = word,
        FBWRT => set_date(call, id, &file, word),
        FBSIZ => change_length(call, id, &file, |length| length.count = word)?,
        FBBYV if mask.has(FB_BSZ) => {
            change_length(call, id, &file, |length| length.byte_size = word.field(FB_BSZ))?;
        }
        _ => {}
    }
    Ok(())
}

fn change_length(
    call: &mut Call,
    id: JfnId,
    file: &FileName,
    change: impl Fn(&mut Length),
) -> Outcome {
    let jfn = &call.job().jfns[id];
    let open = call.monitor.openings_of(file).find(|(opening, _)| opening.may_write());
    let open = open.map(|(_, open)| open.lease.contents.clone());
    let former = if jfn.written.is_some() { Former::Forget } else { Former::Keep };
    let shared = match open.clone().or(jfn.written.clone()) {
        Some(contents) => contents,
        None if !call.monitor.disk.exists(file) => return Ok(()),
        None => Rc::new(RefCell::new(call.monitor.disk.read(file, 36)?)),
    };
    call.monitor.settle_file(&shared, false);
    let mut contents = shared.borrow_mut();
    let mut length = contents.length();
    change(&mut length);
    if length == contents.length() {
        return Ok(());
    }
    contents.set_length(length);
    contents.changed = open.is_some();
    if open.is_none() && call.monitor.disk.exists(file) {
        call.monitor.disk.check_writable(file).map_err(|_| CFDBX3)?;
        call.monitor.disk.write(file, &contents, former)?;
        call.jfn_mut(id).written = Some(shared.clone());
    }
    Ok(())
}

fn set_date(call: &mut Call, id: JfnId, file: &FileName, word: u64) {
    let being_written = call.jfn_mut(id).opening.as_ref().is_some_and(|open| open.may_write());
    let Ok(date) = from_internal(word).try_into() else { return };
    if being_written {
        call.monitor.disk.notes_mut(file).date = Some(date);
    } else {
        call.monitor.disk.set_date(file, date);
    }
}

fn size(call: &mut Call) -> Outcome {
    let id = call.jfn_id(call.ac(1))?;
    if matches!(call.jfn_mut(id).target, Target::Null | Target::Terminal) {
        return call.answer(2, &[0, 0]);
    }
    let (length, pages) = call.measure(id)?;
    call.answer(2, &[length.count, pages])
}

fn first_free_page(call: &mut Call) -> Outcome {
    let id = call.jfn_id(call.ac(1))?;
    call.opening(id)?;
    let page = call.measure(id)?.1.max(call.ac(1).left());
    call.answer(1, &[if page > RIGHT { ONES } else { halves(id.number() as u64, page) }])
}

fn first_used_page(call: &mut Call) -> Outcome {
    let id = call.jfn_id(call.ac(1).left())?;
    call.opening(id).map_err(|_| FFUFX1)?;
    require(call.ac(1).right() < call.measure(id)?.1, FFUFX3)
}

fn read_dates(call: &mut Call) -> Outcome {
    const DATES: u64 = RSFET + 1;
    let file = call.jfn(call.ac(1)).and_then(|jfn| jfn.file());
    let date = file.map_or(ONES, |file| internal(call.date_of(file)));
    call.file_stream(call.ac(1))?;
    let dates = (0..call.ac(3).min(DATES)).map(|index| if index <= RSCRE { date } else { 0 });
    call.write_block(call.address(call.ac(2)), &dates.collect::<Vec<_>>())
}

fn set_dates(call: &mut Call) -> Outcome {
    let (id, written) = (call.jfn_id(call.ac(1))?, call.read(call.address(call.ac(2)) + RSWRT)?);
    if let Ok(file) = call.jfn(call.ac(1))?.file().cloned()
        && call.ac(3) > 0
        && written != ONES
    {
        set_date(call, id, &file, written);
    }
    Ok(())
}

fn read_author(call: &mut Call) -> Outcome {
    call.jfn(call.ac(1))?.file()?;
    require(call.ac(1).left() <= GFLWR, GFUSX1)?;
    call.output(2, USER.as_bytes())
}

fn read_account(call: &mut Call) -> Outcome {
    call.jfn(call.ac(1))?.file()?;
    call.skips = 1;
    call.answer(2, &[halves(NUMERIC, 1)])
}
