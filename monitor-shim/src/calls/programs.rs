//! Getting and saving programs, and their entry and data vectors.

use dec20_emulator::SECTION_PAGES;

use super::pages::access_of;
use super::{Entry, NEXT};
use crate::call::Call;
use crate::disk::Former;
use crate::disk::contents::{Contents, Layout, MOST_PAGES};
use crate::failure::{Outcome, require};
use crate::fields::{ADDRESS, Fields, ONES, RIGHT, SIGN, halves};
use crate::fork::{ForkId, Package};
use crate::jfn::Closing;
use crate::loader::Placement;
use crate::memory::Place;
use crate::save_file::{self, EntryVector, PAGE_WORDS, SaveFile};
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (GET, NEXT, get),
    (SAVE, NEXT, save),
    (SSAVE, NEXT, save_sharable),
    (SEVEC, NEXT, |call| set_entry(call, call.ac(2).left(), call.ac(2).right())),
    (XSVEC, NEXT, |call| set_entry(call, call.ac(2).right(), call.ac(3) & ADDRESS)),
    (GEVEC, NEXT, |call| call.answer(2, &[entry(call)?.word()])),
    (XGVEC, NEXT, |call| {
        call.answer(2, &[entry(call)?.length, entry(call)?.address].map(u64::from))
    }),
    (SCVEC, NEXT, set_compatibility),
    (GCVEC, NEXT, read_compatibility),
    (SDVEC, NEXT, |call| set_package(call, XSEVD, call.ac(2))),
    (GDVEC, NEXT, |call| call.answer(2, &[package(call, XSEVD)?.vector])),
    (XSSEV, NEXT, set_special_vector),
    (XGSEV, NEXT, read_special_vector),
    (PDVOP, NEXT, data_vectors),
];

const MOST_GROUPS: u64 = 4096;
const MOST_DATA_VECTORS: usize = 1024;

fn get(call: &mut Call) -> Outcome {
    let (fork, flags) = (call.own_fork(call.ac(1).left())?, call.ac(1).right());
    let id = call.jfn_id(flags & GT_JFN)?;
    let mut placement = Placement { may_overlay: !flags.has(GT_NOV), ..Placement::default() };
    if flags.has(GT_ARG) {
        let block = call.address(call.ac(2));
        let given = call.read(block + GFLAG)?;
        let mut word =
            |flag, offset| given.has(flag).then(|| call.read(block + offset)).transpose();
        let (low, high) =
            (word(GT_LOW, GLOW)?.unwrap_or(0), word(GT_HGH, GHIGH)?.unwrap_or(ADDRESS));
        placement.section = word(GT_BAS, GBASE)?.map(|section| section.right() as u32);
        placement.pages = low as u32..=high as u32;
        require(placement.section.unwrap_or(0) < call.monitor.options.sections, ARGX23)?;
    } else if flags.has(GT_ADR) {
        placement.pages = call.ac(2).left() as u32..=call.ac(2).right() as u32;
    }
    call.monitor.get(fork, id, &placement)?;
    call.monitor.release_lingering(call.job);
    Ok(())
}

/// Writes a save file to the JFN in AC1, and releases that.
fn write_save_file(call: &mut Call, bytes: Vec<u8>) -> Outcome {
    let id = call.jfn_id(call.ac(1))?;
    let file = call.jfn(call.ac(1))?.file().map_err(|_| SSAVX1)?.clone();
    call.monitor.close(call.job, id, Closing::Abort)?;
    call.monitor.disk.check_writable(&file)?;
    call.monitor.disk.write(&file, &Contents::new(bytes.into(), Layout::Words), Former::Keep)?;
    call.job_mut().jfns.remove(id);
    Ok(())
}

/// The entries of the table of SAVE or SSAVE, which may be AC2 itself. Each has a second word if it
/// has the bit `long`.
fn groups(call: &mut Call, long: u64) -> Outcome<Vec<(u64, Option<u64>)>> {
    if call.ac(2).left() != 0 && (long == 0 || call.ac(2).has(SIGN)) {
        return Ok(vec![(call.ac(2), call.ac(2).has(long).then(|| call.ac(3)))]);
    }
    let (mut address, mut groups) = (call.address(call.ac(2)), Vec::new());
    while let first @ 1.. = call.read(address)? {
        require((groups.len() as u64) < MOST_GROUPS, SSAVX3)?;
        groups.push((first, first.has(long).then(|| call.read(address + 1)).transpose()?));
        address += 1 + u64::from(first.has(long));
    }
    Ok(groups)
}

fn save(call: &mut Call) -> Outcome {
    let fork = call.own_fork(call.ac(1).left())?;
    let mut wanted = vec![false; RIGHT as usize + 1];
    for (group, _) in groups(call, 0)? {
        let end = (group.right() + group.left()).min(RIGHT + 1);
        wanted[group.right().max(0o20).min(end) as usize..end as usize].fill(true);
    }
    let section = if fork == call.fork { call.section() as u32 } else { 0 };
    let mut words = Vec::new();
    for page in 0..SECTION_PAGES {
        let contents =
            call.monitor.page_contents(Place { fork, page: section * SECTION_PAGES + page });
        let numbered = (u64::from(page) * PAGE_WORDS as u64..).zip(contents.into_iter().flatten());
        words.extend(numbered.filter(|&(address, _)| wanted[address as usize]));
    }
    write_save_file(call, save_file::compress(&words, call.monitor.forks[fork].entry))
}

fn save_sharable(call: &mut Call) -> Outcome {
    let fork = call.own_fork(call.ac(1).left())?;
    let mut file = SaveFile::default();
    let mut examined = 0;
    for (group, extended) in groups(call, SS_EPN)? {
        require(group.has(SIGN), SSAVX2)?;
        let first = (extended.unwrap_or(group & SS_FPN) & ADDRESS >> 9) as u32;
        let count = (RIGHT + 1 - group.left()) as u32;
        examined += u64::from(count);
        require(examined <= 16 * MOST_PAGES, SSAVX3)?;
        for page in first..first + count {
            let access = access_of(call, Place { fork, page });
            let allowed = !group.has(SS_UCA) || access.has(PA_WT | PA_CPY);
            if let Some(words) =
                call.monitor.page_contents(Place { fork, page }).filter(|_| access.has(PA_PEX))
            {
                file.set_page(page, &words, group.has(SS_CPY | SS_WR) && allowed);
                require((file.pages.len() as u64) < MOST_PAGES - 1024, IOX11)?;
            }
        }
    }
    let state = &call.monitor.forks[fork];
    let saved = |address: &&u64| file.word(**address as u32).is_some();
    (file.entry, file.data_vectors) =
        (state.entry, state.data_vectors.iter().filter(saved).copied().collect());
    write_save_file(call, file.to_bytes())
}

fn entry(call: &Call) -> Outcome<EntryVector> {
    Ok(call.monitor.forks[call.any_fork(call.ac(1))?].entry)
}

fn set_entry(call: &mut Call, length: u64, address: u64) -> Outcome {
    let (length, address) = (length as u32, address as u32);
    require(length < PAGE_WORDS as u32 || length == EntryVector::TOPS10, SEVEX1)?;
    call.target()?.entry = EntryVector { length, address };
    Ok(())
}

fn set_compatibility(call: &mut Call) -> Outcome {
    call.target()?.packages[XSEVC as usize] = Package { vector: call.ac(2), places: call.ac(3) };
    Ok(())
}

fn package(call: &Call, kind: u64) -> Outcome<Package> {
    Ok(*call.monitor.forks[call.any_fork(call.ac(1))?].packages.get(kind as usize).ok_or(XSEVX1)?)
}

fn set_package(call: &mut Call, kind: u64, vector: u64) -> Outcome {
    let fork = call.own_fork(call.ac(1))?;
    require(kind <= XSEVD, XSEVX1)?;
    call.monitor.set_package(fork, kind, vector)
}

fn set_special_vector(call: &mut Call) -> Outcome {
    require(call.ac(3).left() == 0 || call.ac(2) == ONES, XSEVX2)?;
    set_package(
        call,
        call.ac(1).left(),
        if call.ac(2) == ONES { ONES } else { halves(call.ac(2), call.ac(3)) },
    )
}

fn read_compatibility(call: &mut Call) -> Outcome {
    let package = package(call, XSEVC)?;
    call.answer(2, &[package.vector, package.places])
}

fn read_special_vector(call: &mut Call) -> Outcome {
    let vector = match package(call, call.ac(1).left())?.vector {
        ONES => [0, ONES],
        vector => [vector.left(), vector.right()],
    };
    call.answer(2, &vector)
}

/// PDVOP.
fn data_vectors(call: &mut Call) -> Outcome {
    let block = call.address(call.ac(2));
    let words = call.read_counted_block(block, POPHD, POADE)?;
    let word = |offset: u64| words[offset as usize];
    let (fork, room, data) =
        (call.any_fork(word(POPHD))?, word(POCT2).right(), call.address(word(PODAT)));
    let range = word(POADR)..=if word(POADE) == 0 { ADDRESS } else { word(POADE) };
    require(!range.is_empty(), PDVX01)?;
    let mut vectors = call.monitor.forks[fork].data_vectors.clone();
    let found = match call.ac(1) {
        POGET => vectors.into_iter().filter(|vector| range.contains(vector)).collect(),
        POADD | POREM => {
            if call.ac(1) == POADD {
                require(vectors.len() + room as usize <= MOST_DATA_VECTORS, MONX02)?;
                vectors.extend(call.read_block(data, room)?.iter().map(|vector| vector & ADDRESS));
            } else {
                vectors.retain(|vector| !range.contains(vector));
            }
            vectors.sort_unstable();
            vectors.dedup();
            call.monitor.forks[fork].data_vectors = vectors;
            return Ok(());
        }
        PONAM | POVER if !vectors.contains(&word(POADR)) => return Err(PDVX03.into()),
        PONAM => name_words(call, fork, word(POADR)),
        POVER => vec![call.monitor.read(fork, word(POADR) + PVVER)?],
        POLOC => {
            let name = call.string(call.ac(3))?;
            vectors.retain(|&vector| {
                let text = crate::packing::pack(name_words(call, fork, vector));
                range.contains(&vector)
                    && text.split(|&b| b == 0).next().is_some_and(|t| t.eq_ignore_ascii_case(&name))
            });
            vectors
        }
        _ => return Err(ARGX02.into()),
    };
    let given = found.len().min(room as usize);
    call.write_block(data, &found[..given])?;
    call.write(block + POCT2, halves(found.len() as u64, given as u64))
}

/// The words of the ASCIZ name in a program data vector.
fn name_words(call: &mut Call, fork: ForkId, vector: u64) -> Vec<u64> {
    const LONGEST: u64 = 20;
    const LAST_CHARACTER: u64 = 0o376;
    let pointer = call.monitor.peek(fork, vector + PVNAM).unwrap_or(0);
    let local = pointer.has(SIGN) || pointer.left() == 0;
    let start = if local { vector & !RIGHT | pointer.right() } else { pointer & ADDRESS };
    let mut words: Vec<_> =
        (start..start + LONGEST).map_while(|at| call.monitor.peek(fork, at)).collect();
    words.truncate(
        words.iter().position(|word| !word.has(LAST_CHARACTER)).map_or(0, |last| last + 1),
    );
    words
}
