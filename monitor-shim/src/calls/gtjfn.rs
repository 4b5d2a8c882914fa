//! Getting JFNs for file specifications: GTJFN in both forms, with recognition, and GNJFN.

use std::collections::VecDeque;

use super::{Entry, SKIP};
use crate::call::Call;
use crate::disk::spec::{self, Generation, QUOTE, Spec, continues_spec, is_wild, parse_field};
use crate::disk::{FileName, STRUCTURE};
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, RIGHT, halves, when};
use crate::jfn::{Jfn, JfnId, Target};
use crate::logical_names::expand;
use crate::stream::Stream;
use crate::symbols::call::{GNJFN, GTJFN};
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::terminal::ascii::{BELL, CR, CharSet, ESCAPE, LF};
use crate::terminal::{Ending, LineRequest};

pub const CALLS: &[Entry] = &[(GTJFN, SKIP, gtjfn), (GNJFN, SKIP, gnjfn)];

const LONGEST_TYPESCRIPT: usize = 4096;
const WILD_FIELDS: u64 = GJ_DEV | GJ_DIR | GJ_NAM | GJ_EXT | GJ_VER;

impl Call<'_> {
    /// The flags and the defaults in a block for GTJFN's long form.
    pub fn jfn_defaults(&mut self, block: u64) -> Outcome<(u64, Spec)> {
        let mut field = |offset| -> Outcome<_> {
            let pointer = self.read(block + offset)?;
            let text = if pointer == 0 { Vec::new() } else { self.string(pointer)? };
            Ok(Some(text).filter(|text| !text.is_empty()))
        };
        let device =
            field(GJDEV)?.map(|text| parse_field(&text).trim_end_matches(':').to_uppercase());
        let bracketed = |text: Vec<u8>| Spec::parse(&[b"<", &text[..], b">"].concat());
        let directory = field(GJDIR)?.map(bracketed).transpose()?.and_then(|spec| spec.directory);
        let name = field(GJNAM)?.map(|text| parse_field(&text));
        let kind = field(GJEXT)?.map(|text| parse_field(&text));
        Ok((self.read(block + GJGEN)?, Spec { device, directory, name, kind, ..Spec::default() }))
    }

    /// The specifications to try, in order, with logical names and defaults filled in.
    pub fn candidates(&self, mut typed: Spec, defaults: &Spec, flags: u64) -> Outcome<Vec<Spec>> {
        let placed =
            typed.folder.is_some() || typed.directory.is_some() || defaults.directory.is_some();
        let usual = if placed { STRUCTURE } else { "DSK" };
        typed.device = typed.device.or(defaults.device.clone()).or(Some(usual.to_owned()));
        let scopes = [&self.job().logical_names, &self.monitor.system_names];
        let mut specs = expand(typed, &scopes[usize::from(flags.has(GJ_PHY))..])?;
        specs.truncate(if flags.has(GJ_NS) { 1 } else { specs.len() });
        let generation = Generation::of_number(halves(flags, 0).signed() >> 18);
        let defaults = Spec {
            device: Some(STRUCTURE.to_owned()),
            generation: generation.filter(|_| flags.right() != 0),
            temporary: flags.has(GJ_TMP),
            ..defaults.clone()
        };
        Ok(specs.into_iter().map(|spec| spec.or(&defaults)).collect())
    }

    /// Assigns a JFN. `flags` are as in GTJFN's AC1, with the default generation.
    pub fn get_jfn(&mut self, text: &[u8], defaults: &Spec, flags: u64) -> Outcome<JfnId> {
        let jfn = self.look_up(text, defaults, flags)?;
        let id = self.monitor.free_jfn(self.job)?;
        self.job_mut().jfns.insert(id, jfn);
        Ok(id)
    }

    /// A JFN as GTJFN returns it to a caller that gave these flags.
    pub fn file_handle(&self, id: JfnId, flags: u64) -> u64 {
        when(flags.has(GJ_IFG | GJ_OFG | GJ_FLG), self.job().jfns[id].flags) | id.number() as u64
    }

    /// What a JFN for the specification would be.
    pub fn look_up(&self, text: &[u8], defaults: &Spec, flags: u64) -> Outcome<Jfn> {
        let specs = self.candidates(Spec::parse(text)?, defaults, flags)?;
        let first = specs.first().ok_or(GJFX39)?;
        // A search list is for finding files: a new one goes to its first place.
        if specs.len() > 1 && !flags.has(GJ_FOU | GJ_NEW | GJ_OFG) {
            let mut found = specs.iter().map(|spec| self.look_in(spec, flags | GJ_OLD));
            if let Some(jfn) = found.find(Result::is_ok) {
                return jfn;
            }
        }
        self.look_in(first, flags)
    }

    fn look_in(&self, spec: &Spec, flags: u64) -> Outcome<Jfn> {
        let described = describe(spec, flags);
        let wild = described.has(WILD_FIELDS);
        require(!wild || flags.has(GJ_IFG | GJ_OFG), GJFX31)?;
        let mut rest = VecDeque::new();
        let target = match spec.device.as_deref().unwrap_or(STRUCTURE) {
            _ if flags.has(GJ_OFG) && (wild || !flags.has(GJ_IFG)) => Target::Name,
            device if spec::matches(device, STRUCTURE) || spec::matches(device, "DSK") => {
                rest = self.monitor.disk.find(spec, flags, &self.job().connected)?.into();
                Target::Disk(rest.pop_front().ok_or(GJFX32)?)
            }
            device => self.device_named(device).ok_or(GJFX16)?.target(),
        };
        Ok(Jfn { flags: described, rest, ..Jfn::new(self.fork, target, spec.clone()) })
    }
}

/// The flags that GTJFN returns.
fn describe(spec: &Spec, flags: u64) -> u64 {
    let wild = |field: &Option<String>, flag| when(field.as_deref().is_some_and(is_wild), flag);
    let generation = match spec.generation {
        Some(Generation::All) => GJ_VER,
        Some(Generation::Lowest) => GJ_ULV,
        Some(Generation::Number(_)) => 0,
        Some(Generation::Next) => GJ_NHV,
        None if flags.has(GJ_FOU) => GJ_NHV,
        None | Some(Generation::Highest) => GJ_UHV,
    };
    let fields = wild(&spec.device, GJ_DEV) | wild(&spec.directory, GJ_DIR);
    let fields = fields | wild(&spec.name, GJ_NAM) | wild(&spec.kind, GJ_EXT) | generation;
    let attributes = when(spec.protection.is_some(), GJ_PRO) | when(spec.account.is_some(), GJ_ACT);
    fields | attributes | when(spec.temporary, GJ_TFS) | when(!flags.has(GJ_DEL), GJ_GND) | GJ_GIV
}

/// GTJFN's arguments, from either form.
struct Request {
    flags: u64,
    defaults: Spec,
    block: Option<u64>,
    has_string: bool,
    /// `input,,output`.
    jfns: u64,
}

impl Request {
    fn of(call: &mut Call) -> Outcome<Self> {
        let (flags, source) = (call.ac(1), call.ac(2));
        // Programs leave GJ%SHT out, since any flag makes it the short form.
        if flags.left() != 0 {
            let has_string = !flags.has(GJ_FNS);
            let jfns = if has_string { halves(NULIO, NULIO) } else { source };
            return Ok(Self { flags, defaults: Spec::default(), block: None, has_string, jfns });
        }
        let block = call.local(flags);
        let (flags, defaults) = call.jfn_defaults(block)?;
        let (has_string, jfns) = (source.left() != 0, call.read(block + GJSRC)?);
        Ok(Self { flags, defaults, block: Some(block), has_string, jfns })
    }

    /// A word of the extended block, or 0.
    fn extended(&self, call: &mut Call, offset: u64) -> Outcome<u64> {
        let Some(block) = self.block.filter(|_| self.flags.has(GJ_XTN)) else { return Ok(0) };
        if GJF2 + call.read(block + GJF2)?.right() >= offset {
            call.read(block + offset)
        } else {
            Ok(0)
        }
    }
}

/// The text so far, and the character that ended it.
#[derive(Clone, Default)]
struct Typescript {
    text: Vec<u8>,
    terminator: Option<u8>,
    string_taken: bool,
    confirming: bool,
}

impl Typescript {
    /// Takes a character, and says whether more are wanted.
    fn take(&mut self, byte: u8) -> bool {
        let quoted = self.text.iter().rev().take_while(|&&byte| byte == QUOTE).count() % 2 == 1;
        if byte != 0 && (quoted || continues_spec(byte)) {
            self.text.push(byte);
        } else if !(self.text.is_empty() && matches!(byte, b' ' | b'\t')) {
            self.terminator = Some(byte);
        }
        self.terminator.is_none() && self.text.len() <= LONGEST_TYPESCRIPT
    }
}

fn gtjfn(call: &mut Call) -> Outcome {
    let request = Request::of(call)?;
    let mut script: Typescript = call.kept().unwrap_or_default();
    let gathered = gather(call, &request, &mut script);
    call.keep(script.clone());
    gathered?;
    require(script.terminator != Some(b'?'), GJFX34)?;
    let jfn = call.look_up(&script.text, &request.defaults, request.flags)?;
    if script.terminator == Some(ESCAPE) {
        confirm(call, &request, &jfn)?;
    }
    let copy = request.extended(call, GJCPP)?;
    if let (Some(block), true) = (request.block, copy != 0) {
        let mut to = call.pointer(copy)?;
        script.text.extend(script.terminator.filter(|&byte| byte != 0 && byte != ESCAPE));
        call.deposit_text(&mut to, &script.text)?;
        call.write(block + GJCPP, to.word())?;
    }
    let id = chosen_jfn(call, &request)?;
    call.job_mut().jfns.insert(id, jfn);
    call.answer(1, &[call.file_handle(id, request.flags)])
}

/// Reads the specification from the string, and then from the file if the string does not end it.
fn gather(call: &mut Call, request: &Request, script: &mut Typescript) -> Outcome {
    let mut input = call.file_stream(request.jfns.left()).unwrap_or(Stream::Null);
    if request.has_string && !std::mem::replace(&mut script.string_taken, true) {
        let mut string = Stream::Memory(call.pointer(call.ac(2))?);
        call.read_while(&mut string, |byte| script.take(byte as u8))?;
        call.update(2, &string);
        script.terminator.take_if(|byte| *byte == 0 && !matches!(input, Stream::Null));
        if script.terminator == Some(ESCAPE) {
            recognize(call, request, script)?;
            script.terminator = Some(0);
        }
    }
    while script.terminator.is_none() && script.text.len() <= LONGEST_TYPESCRIPT {
        match input {
            Stream::Terminal { .. } => edit(call, request, script)?,
            _ => match call.read_while(&mut input, |byte| script.take(byte as u8)) {
                Err(Failure::Error(IOX4))
                    if !script.text.is_empty() || matches!(input, Stream::Null) =>
                {
                    script.terminator = Some(0)
                }
                Ok(()) if script.terminator == Some(CR) => drop(call.read_byte(&mut input)),
                outcome => outcome?,
            },
        }
        if script.terminator == Some(ESCAPE) && !recognize(call, request, script)? {
            script.terminator = None;
        }
    }
    Ok(())
}

/// Takes more of the specification from the terminal, which may edit what it has typed.
fn edit(call: &mut Call, request: &Request, script: &mut Typescript) -> Outcome {
    let ends: Vec<_> = (1..0o177).filter(|&byte| !continues_spec(byte) && byte != CR).collect();
    let retyped = request.extended(call, GJRTY)?;
    let prompt = if retyped == 0 { Vec::new() } else { call.string(retyped)? };
    let flags = when(request.extended(call, GJF2)?.has(G1_RND), RD_RND);
    let line = call.job_mut().terminal.read_line(LineRequest {
        prompt: &prompt,
        text: &script.text,
        capacity: LONGEST_TYPESCRIPT,
        breaks: CharSet::of(&ends),
        flags,
        command: true,
        ..LineRequest::default()
    })?;
    match line.ending {
        Ending::Emptied => return Err(GJFX37.into()),
        Ending::Full => return Err(GJFX51.into()),
        Ending::EndOfInput => return Err(Failure::Exit(0)),
        _ => script.text.clear(),
    }
    line.text.iter().take_while(|&&byte| script.take(byte)).for_each(drop);
    Ok(())
}

/// Completes the specification as far as it can be, and says whether that is all the way.
fn recognize(call: &mut Call, request: &Request, script: &mut Typescript) -> Outcome<bool> {
    let completion = call.complete_file_name(&script.text, &request.defaults, request.flags);
    let mut output = call.file_stream(request.jfns.right()).unwrap_or(Stream::Null);
    call.write_text(&mut output, &completion.text)?;
    if !completion.whole {
        call.write_text(&mut output, &[BELL])?;
    }
    script.text.extend(completion.text);
    Ok(completion.whole)
}

/// After recognition, says what kind of file it is and waits for a return, if the caller asks.
fn confirm(call: &mut Call, request: &Request, jfn: &Jfn) -> Outcome {
    let mut script: Typescript = call.kept().unwrap_or_default();
    if request.flags.has(GJ_MSG) && !script.confirming {
        let message = match jfn.file() {
            Ok(file) if call.monitor.disk.exists(file) => " !Old generation!",
            Ok(file) if file.generation > 1 => " !New generation!",
            Ok(_) => " !New file!",
            Err(_) => " !OK!",
        };
        call.write_text(&mut call.file_stream(request.jfns.right())?, message.as_bytes())?;
    }
    script.confirming = true;
    call.keep(script);
    if request.flags.has(GJ_CFM) {
        let mut input = call.file_stream(request.jfns.left())?;
        let answer = call.read_byte(&mut input)? as u8;
        if answer == CR {
            call.read_byte(&mut input)?;
        }
        require(matches!(answer, CR | LF | b' ' | b',' | ESCAPE), GJFX15)?;
    }
    Ok(())
}

fn chosen_jfn(call: &mut Call, request: &Request) -> Outcome<JfnId> {
    let choice = request.flags.field(GJ_JFN);
    if let (Some(block), GJERR | GJALT) = (request.block, choice) {
        let number = call.read(block + GJJFN)? & RIGHT;
        let valid = (1..=0o777).contains(&number) && !matches!(number, PRIIN | PRIOU);
        let id = JfnId::new(number as usize);
        if valid && call.job().jfns.get(id).is_none() {
            return Ok(id);
        }
        require(choice == GJALT, if valid { GJFX2 } else { GJFX1 })?;
    }
    call.monitor.free_jfn(call.job)
}

fn gnjfn(call: &mut Call) -> Outcome {
    let (id, steps) = (call.jfn_id(call.ac(1))?, call.ac(1).has(WILD_FIELDS));
    let (disk, jfn) = (&call.monitor.disk, &mut call.monitor.jobs[call.job].jfns[id]);
    require(jfn.opening.is_none(), OPNX1)?;
    let still_there = |file: &FileName| disk.exists(file) || file.was_deleted();
    let next = std::iter::from_fn(|| jfn.rest.pop_front()).find(still_there).filter(|_| steps);
    let (Some(next), Target::Disk(last)) = (next, &jfn.target) else {
        call.job_mut().jfns.remove(id);
        return Err(GNJFX1.into());
    };
    let directory = next.directory != last.directory;
    let name = directory || !next.name.eq_ignore_ascii_case(&last.name);
    let kind = name || !next.kind.eq_ignore_ascii_case(&last.kind);
    (jfn.target, jfn.written) = (Target::Disk(next), None);
    let changes = when(directory, GN_DIR) | when(name, GN_NAM) | when(kind, GN_EXT);
    call.answer(1, &[changes | id.number() as u64])
}
