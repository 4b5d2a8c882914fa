//! Job file numbers: what each names, and how it is opened and closed.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use crate::disk::contents::Contents;
use crate::disk::spec::{Generation, Spec, printed};
use crate::disk::{FileName, Former, STRUCTURE};
use crate::failure::{Failure, Outcome, require};
use crate::fields::Fields;
use crate::fork::ForkId;
use crate::job::JobId;
use crate::machine::Ending;
use crate::monitor::Monitor;
use crate::port::Port;
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::table::Id;

pub type JfnId = Id<Jfn>;
pub type SharedContents = Rc<RefCell<Contents>>;

pub const MOST_JFNS: usize = 500;
/// The host memory that all open files may take.
const MOST_OPEN_BYTES: usize = 2 << 30;

#[derive(Clone)]
pub enum Target {
    Disk(FileName),
    /// A specification that was only parsed, or a program that Rust supplied.
    Name,
    Terminal,
    Null,
    PseudoTerminal,
    HostCommand,
}

/// An opening's hold on a file. Each page that is mapped through the JFN has a reference to it.
pub struct Lease {
    pub jfn: Cell<JfnId>,
    pub contents: SharedContents,
    pub writable: bool,
    pub is_save_file: bool,
}

pub struct OpenFile {
    pub lease: Rc<Lease>,
    pub position: u64,
    /// Whether the host has yet to see this generation, which an abort then drops.
    pub is_new: bool,
    /// What the next write to the host does with the contents there.
    pub former: Former,
    /// If the host's bytes are only being added to, how many of them it has.
    pub appended_after: Option<usize>,
}

pub enum Channel {
    File(OpenFile),
    Port(Box<Port>),
    /// The terminal or the null device.
    Device,
}

pub struct Opening {
    /// OPENF's flags and mode.
    pub flags: u64,
    pub byte_size: u64,
    pub at_end: bool,
    pub channel: Channel,
}

impl Opening {
    pub fn new(flags: u64, byte_size: u64, channel: Channel) -> Self {
        Self { flags, byte_size, at_end: false, channel }
    }

    pub fn may_read(&self) -> bool {
        // On a disk, the right to write brings the right to read.
        self.flags.has(OF_RD) || self.flags.has(OF_WR) && matches!(self.channel, Channel::File(_))
    }

    pub fn may_write(&self) -> bool {
        self.flags.has(OF_WR | OF_APP)
    }

    pub fn is_binary(&self) -> bool {
        self.byte_size == 8 || self.flags.field(OF_MOD) == GSIMG
    }
}

pub struct Jfn {
    pub owner: ForkId,
    pub target: Target,
    /// The specification with its wildcards, and the flags that GTJFN returned for it.
    pub spec: Spec,
    pub flags: u64,
    /// The files that GNJFN has yet to step to.
    pub rest: VecDeque<FileName>,
    pub opening: Option<Opening>,
    /// What was last written, as the guest had it, for CHFDB to give a length to.
    pub written: Option<SharedContents>,
    /// Whether to release it once none of its pages is mapped.
    pub lingering: bool,
}

/// What becomes of output when a file is closed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closing {
    Keep,
    Abort,
}

impl Jfn {
    pub fn new(owner: ForkId, target: Target, spec: Spec) -> Self {
        let rest = VecDeque::new();
        Self { owner, target, spec, flags: 0, rest, opening: None, written: None, lingering: false }
    }

    pub fn file(&self) -> Outcome<&FileName> {
        match &self.target {
            Target::Disk(file) => Ok(file),
            Target::Name => Err(DESX7.into()),
            _ => Err(DESX8.into()),
        }
    }

    pub fn open_file(&self) -> Option<&OpenFile> {
        match &self.opening.as_ref()?.channel {
            Channel::File(file) => Some(file),
            _ => None,
        }
    }

    pub fn is_mapped(&self) -> bool {
        self.open_file().is_some_and(|file| Rc::strong_count(&file.lease) > 1)
    }

    /// The fields of the one file that it now names.
    pub fn exact_spec(&self) -> Spec {
        let Target::Disk(file) = &self.target else { return self.spec.clone() };
        Spec {
            device: Some(STRUCTURE.to_owned()),
            directory: Some(file.directory.name.clone()),
            folder: None,
            name: Some(file.name.clone()),
            kind: Some(file.kind.clone()),
            generation: Some(Generation::Number(file.generation)),
            temporary: file.temporary,
            ..self.spec.clone()
        }
    }

    /// Its name, for messages.
    pub fn full_name(&self) -> Vec<u8> {
        let spec = self.exact_spec();
        let field = |field: &Option<String>| printed(field.as_deref().unwrap_or_default());
        let (directory, name, kind) =
            (field(&spec.directory), field(&spec.name), field(&spec.kind));
        let file = [&b"<"[..], &directory, b">", &name, b".", &kind].concat();
        let has_file = matches!(self.target, Target::Disk(_) | Target::Name);
        [&field(&spec.device)[..], b":", if has_file { &file } else { b"" }].concat()
    }
}

impl Monitor {
    /// The lowest JFN that is free.
    pub fn free_jfn(&mut self, job: JobId) -> Outcome<JfnId> {
        self.release_lingering(job);
        let numbers = (1..).filter(|&number| !matches!(number as u64, PRIIN | PRIOU));
        let mut ids = numbers.take(MOST_JFNS).map(JfnId::new);
        Ok(ids.find(|&id| self.jobs[job].jfns.get(id).is_none()).ok_or(GJFX3)?)
    }

    fn open_jfns(&self) -> impl Iterator<Item = (&Jfn, &Opening, &OpenFile)> {
        let jfns = self.jobs.values().flat_map(|job| job.jfns.values());
        jfns.filter_map(|jfn| Some((jfn, jfn.opening.as_ref()?, jfn.open_file()?)))
    }

    /// The openings of this very generation of a file.
    pub fn openings_of(&self, file: &FileName) -> impl Iterator<Item = (&Opening, &OpenFile)> {
        let same =
            |other: &FileName| other.generation == file.generation && other.is_version_of(file);
        let jfns = self.open_jfns().filter(move |(jfn, ..)| jfn.file().is_ok_and(same));
        jfns.map(|(_, opening, open)| (opening, open))
    }

    /// The host memory that files may yet take.
    pub fn room_for_files(&self) -> usize {
        let sizes = self.open_jfns().map(|(.., file)| file.lease.contents.borrow().owned_bytes());
        MOST_OPEN_BYTES.saturating_sub(sizes.sum())
    }

    /// Brings an open file up to date with its mapped pages.
    #[inline]
    pub fn settle_jfn(&mut self, job: JobId, id: JfnId, to_change: bool) {
        let contents = self.jobs[job].jfns[id].open_file().map(|file| &file.lease.contents);
        if let Some(contents) = contents.filter(|contents| contents.borrow().mapped).cloned() {
            self.settle_file(&contents, to_change);
        }
    }

    /// Writes an open file to the host, if it has changed.
    pub fn update_host(&mut self, job: JobId, id: JfnId) -> Outcome {
        self.settle_jfn(job, id, false);
        let Jfn { target, opening, written, .. } = &mut self.jobs[job].jfns[id];
        let channel =
            opening.as_mut().filter(|open| open.may_write()).map(|open| &mut open.channel);
        if let (Target::Disk(name), Some(Channel::File(file))) = (target, channel) {
            let mut contents = file.lease.contents.borrow_mut();
            if contents.changed && !contents.deleted {
                match &mut file.appended_after {
                    Some(known) => {
                        self.disk.append(name, contents.raw().get(*known..).unwrap_or_default())?;
                        *known = contents.raw().len();
                    }
                    None => self.disk.write(name, &contents, file.former)?,
                }
                (contents.changed, file.is_new, file.former) = (false, false, Former::Forget);
                *written = Some(file.lease.contents.clone());
            }
        }
        Ok(())
    }

    /// Writes what is to be kept of a file. Even an abort keeps the changes to an old one.
    fn keep_output(&mut self, job: JobId, id: JfnId, closing: Closing) -> Outcome {
        let is_new = self.jobs[job].jfns[id].open_file().is_some_and(|file| file.is_new);
        if closing == Closing::Abort && is_new { Ok(()) } else { self.update_host(job, id) }
    }

    /// Closes a JFN, without releasing it. If the host refuses the file, only an abort closes it.
    pub fn close(&mut self, job: JobId, id: JfnId, closing: Closing) -> Outcome {
        let kept = self.keep_output(job, id, closing);
        if closing == Closing::Keep {
            kept?;
        }
        require(!self.jobs[job].jfns[id].is_mapped(), CLSX3)?;
        let channel = self.jobs[job].jfns[id].opening.take().map(|opening| opening.channel);
        self.hang_up(channel);
        Ok(())
    }

    fn hang_up(&mut self, channel: Option<Channel>) {
        if let Some(Channel::Port(port)) = channel
            && let Some(other) = port.job()
        {
            self.remove_job(other);
        }
    }

    /// Closes and releases a JFN when no program is left to hear of an error, so the user is told.
    pub fn close_at_the_end(&mut self, job: JobId, id: JfnId, closing: Closing) {
        let failure = self.keep_output(job, id, closing).err().and_then(Failure::code);
        let Some(mut jfn) = self.jobs[job].jfns.remove(id) else { return };
        self.hang_up(jfn.opening.take().map(|opening| opening.channel));
        if let Some(reason) = failure.and_then(|code| code.message()) {
            let message = format!("?{reason} - {}", String::from_utf8_lossy(&jfn.full_name()));
            self.announce(job, &message);
            if let Some(ending @ Ending::Exited(0)) = &mut self.jobs[job].ending {
                *ending = Ending::Exited(1);
            }
        }
    }

    pub fn release_lingering(&mut self, job: JobId) {
        for id in self.jobs[job].jfns.select(|jfn| jfn.lingering && !jfn.is_mapped()) {
            self.close_at_the_end(job, id, Closing::Keep);
        }
    }
}
