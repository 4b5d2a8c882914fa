//! Ports: JFNs with another job or a host command at their other end.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use rustix::event::{Nsecs, PollFd, PollFlags, Timespec, poll};
use rustix::io::ioctl_fionread;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

use crate::failure::{Outcome, Wait, require};
use crate::jfn::{Channel, JfnId};
use crate::job::JobId;
use crate::machine::{Ending, Program};
use crate::monitor::Monitor;
use crate::symbols::error::{DESX5, HOSTX2, HOSTX4, IOX4, IOX5, OPNX8};
use crate::terminal::ascii::control;
use crate::terminal::{ScriptedConsole, Waker};

const MOST_PORTS: usize = 32;
/// Past this many bytes that the other side has not taken, a writer waits.
const BACKLOG: usize = 16 << 20;
const CHUNK: usize = 1 << 16;
/// Between looks at whether a shell has read its line.
const SHORTEST_PAUSE_NANOS: Nsecs = 10_000;
const LONGEST_PAUSE_NANOS: Nsecs = 20_000_000;
/// What a shell adds to the number of the signal that killed a program.
const KILLED: i32 = 128;

pub struct Port {
    peer: Peer,
    received: VecDeque<u8>,
    last_read: Option<u8>,
}

enum Peer {
    Job(JobId, ScriptedConsole),
    Host(HostCommand),
}

/// How a port stands when all that has arrived is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Busy,
    Hungry,
    Ended,
}

struct HostCommand {
    child: Child,
    input: Option<mpsc::Sender<Vec<u8>>>,
    unsent: Arc<AtomicUsize>,
    output: mpsc::Receiver<Vec<u8>>,
    output_ended: bool,
}

/// Gives a shell each line once the last has been read, as a terminal does. A shell may read all
/// that is in its pipe, and would take for commands the lines meant for a program that it starts.
fn write_by_lines(pipe: &mut ChildStdin, bytes: &[u8]) -> io::Result<()> {
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let mut pause = Timespec { tv_sec: 0, tv_nsec: SHORTEST_PAUSE_NANOS };
        // The wait ends early only if the reader has gone, which the write then reports.
        while ioctl_fionread(&*pipe).is_ok_and(|unread| unread > 0)
            && poll(&mut [PollFd::new(pipe, PollFlags::empty())], Some(&pause)).unwrap_or(0) == 0
        {
            pause.tv_nsec = (2 * pause.tv_nsec).min(LONGEST_PAUSE_NANOS);
        }
        pipe.write_all(line)?;
    }
    Ok(())
}

/// A program started in the background ignores the keyboard's signals, and its children would too.
/// Catching them and doing nothing is the same for us, but a child gets the defaults back.
fn stop_passing_on_ignored_signals() -> io::Result<()> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0);
    for signal in [Signal::INT, Signal::QUIT].map(Signal::as_raw) {
        if ignored >> (signal - 1) & 1 == 1 {
            signal_hook::flag::register(signal, Arc::default())?;
        }
    }
    Ok(())
}

impl HostCommand {
    fn start(words: &[Vec<u8>], folder: &Path, waker: Waker) -> io::Result<Self> {
        stop_passing_on_ignored_signals()?;
        let write = if words.is_empty() { write_by_lines } else { ChildStdin::write_all };
        let mut words = words.iter().map(|word| OsStr::from_bytes(word));
        let (mut reader, writer) = io::pipe()?;
        let mut child = Command::new(words.next().unwrap_or("sh".as_ref()))
            .args(words)
            .current_dir(folder)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        let (input, to_send) = mpsc::channel::<Vec<u8>>();
        let (arrived, output) = mpsc::sync_channel(BACKLOG / CHUNK);
        let (mut pipe, unsent) = (child.stdin.take(), Arc::new(AtomicUsize::new(0)));
        let (counter, wake_writer) = (unsent.clone(), waker.clone());
        let command = Self { child, input: Some(input), unsent, output, output_ended: false };
        thread::Builder::new().spawn(move || {
            for bytes in to_send {
                // What a command does not stay to read is dropped, as at a terminal.
                pipe.take_if(|pipe| write(pipe, &bytes).is_err());
                counter.fetch_sub(bytes.len(), Ordering::Relaxed);
                wake_writer();
            }
        })?;
        let pid = Pid::from_child(&command.child);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK];
            while let Ok(count @ 1..) = reader.read(&mut buffer)
                && arrived.send(buffer[..count].to_vec()).is_ok()
            {
                waker();
            }
            // So that the status is there to be read once the output has ended.
            let _ = waitid(WaitId::Pid(pid), WaitIdOptions::EXITED | WaitIdOptions::NOWAIT);
            drop(arrived);
            waker();
        })?;
        Ok(command)
    }

    fn signal(&self, signal: Signal) {
        // The command is not reaped before it is dropped, so its number is still its own.
        let _ = kill_process_group(Pid::from_child(&self.child), signal);
    }

    fn status(&self) -> Option<u64> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT | WaitIdOptions::NOHANG;
        let ended = waitid(WaitId::Pid(Pid::from_child(&self.child)), options).ok()??;
        ended.exit_status().or(ended.terminating_signal().map(|n| KILLED + n)).map(|n| n as u64)
    }
}

impl Drop for HostCommand {
    fn drop(&mut self) {
        self.signal(Signal::KILL);
        let _ = self.child.wait();
    }
}

impl Port {
    fn new(peer: Peer) -> Box<Self> {
        Box::new(Self { peer, received: VecDeque::new(), last_read: None })
    }

    pub fn job(&self) -> Option<JobId> {
        if let Peer::Job(job, _) = self.peer { Some(job) } else { None }
    }

    /// How many bytes can be read without waiting.
    pub fn ready(&mut self) -> usize {
        match &mut self.peer {
            Peer::Job(_, console) => self.received.extend(console.take_output()),
            Peer::Host(command) if self.received.len() < CHUNK => match command.output.try_recv() {
                Ok(bytes) => self.received.extend(bytes),
                Err(error) => command.output_ended = error == mpsc::TryRecvError::Disconnected,
            },
            Peer::Host(_) => {}
        }
        self.received.len()
    }

    pub fn unread(&mut self) -> bool {
        self.last_read.take().map(|byte| self.received.push_front(byte)).is_some()
    }

    pub fn send(&mut self, bytes: &[u8]) -> Outcome {
        match &self.peer {
            Peer::Job(_, console) => {
                require(console.backlog().0 < BACKLOG, IOX5)?;
                console.type_text(bytes);
            }
            Peer::Host(command) if command.unsent.load(Ordering::Relaxed) > BACKLOG => {
                return Err(Wait::Io.into());
            }
            Peer::Host(command) => {
                command.unsent.fetch_add(bytes.len(), Ordering::Relaxed);
                command
                    .input
                    .as_ref()
                    .and_then(|input| input.send(bytes.to_vec()).ok())
                    .ok_or(IOX5)?;
            }
        }
        Ok(())
    }

    pub fn end_input(&mut self) {
        match &mut self.peer {
            Peer::Job(_, console) => console.close(),
            Peer::Host(command) => command.input = None,
        }
    }
}

impl Monitor {
    fn ports(&self) -> impl Iterator<Item = &Port> {
        let jfns = self.jobs.values().flat_map(|job| job.jfns.values());
        jfns.filter_map(|jfn| match &jfn.opening.as_ref()?.channel {
            Channel::Port(port) => Some(&**port),
            _ => None,
        })
    }

    /// Whether a job must wait for its output to be read.
    pub fn is_backed_up(&self, job: JobId) -> bool {
        let full = |port: &Port| match &port.peer {
            Peer::Job(other, console) => {
                *other == job && console.backlog().1 + port.received.len() > BACKLOG
            }
            Peer::Host(_) => false,
        };
        job.number() > 0 && self.ports().any(full)
    }

    /// Logs in another job at the EXEC, connected where `parent` is.
    pub fn open_job_port(&mut self, parent: JobId) -> Outcome<Box<Port>> {
        require(self.ports().count() < MOST_PORTS, HOSTX4)?;
        let exec =
            self.disk.built_in.iter().find(|(name, _)| name.eq_ignore_ascii_case("exec.exe"));
        let program = Program::new("exec", exec.ok_or(OPNX8)?.1.clone());
        let console = ScriptedConsole::default();
        let job = self.log_in(program, Box::new(console.clone()))?;
        self.jobs[job].connected = self.jobs[parent].connected.clone();
        Ok(Port::new(Peer::Job(job, console)))
    }

    /// Starts a host program with its arguments, or with none of these a shell.
    pub fn open_host_port(&mut self, job: JobId, words: &[Vec<u8>]) -> Outcome<Box<Port>> {
        require(self.ports().count() < MOST_PORTS, HOSTX4)?;
        let folder = self.jobs[job].connected.path.as_ref().unwrap_or(&self.options.folder);
        let command = HostCommand::start(words, folder, self.alarm.waker()).map_err(|_| HOSTX2)?;
        Ok(Port::new(Peer::Host(command)))
    }

    pub fn port(&mut self, job: JobId, id: JfnId) -> Outcome<&mut Port> {
        match self.jobs[job].jfns[id].opening.as_mut().map(|opening| &mut opening.channel) {
            Some(Channel::Port(port)) => Ok(port),
            _ => Err(DESX5.into()),
        }
    }

    pub fn port_state(&mut self, job: JobId, id: JfnId) -> Outcome<State> {
        let (other, starved) = match &self.port(job, id)?.peer {
            Peer::Host(command) if command.output_ended => return Ok(State::Ended),
            Peer::Host(_) => return Ok(State::Busy),
            Peer::Job(other, console) => (*other, console.is_waiting()),
        };
        let mut forks =
            self.forks.iter().filter(|(n, fork)| fork.job == other && self.is_running(*n));
        let idle = forks.all(|(_, fork)| fork.waiting.is_some() && fork.interrupts.pending == 0);
        Ok(match self.jobs[other].ending {
            Some(_) => State::Ended,
            None if starved && idle => State::Hungry,
            None => State::Busy,
        })
    }

    pub fn read_port(
        &mut self,
        job: JobId,
        id: JfnId,
        take: &mut dyn FnMut(u64) -> bool,
    ) -> Outcome {
        let port = self.port(job, id)?;
        while !port.received.is_empty() || port.ready() > 0 {
            port.last_read = port.received.pop_front();
            if !take(port.last_read.unwrap_or_default().into()) {
                return Ok(());
            }
        }
        Err(if self.port_state(job, id)? == State::Ended { IOX4.into() } else { Wait::Io.into() })
    }

    pub fn signal_port(&mut self, job: JobId, id: JfnId, signal: Signal) -> Outcome {
        match &self.port(job, id)?.peer {
            Peer::Host(command) => command.signal(signal),
            &Peer::Job(other, _) if signal == Signal::KILL => {
                self.log_out(other, Ending::Interrupted)
            }
            Peer::Job(other, console) => {
                // It is no longer hungry, until it has dealt with this and asks again.
                console.type_text(&[]);
                let other = *other;
                self.jobs[other].terminal.simulate(control(b'C'));
            }
        }
        Ok(())
    }

    pub fn port_status(&mut self, job: JobId, id: JfnId) -> Outcome<Option<u64>> {
        Ok(match &self.port(job, id)?.peer {
            Peer::Host(command) => command.status(),
            &Peer::Job(other, _) => self.jobs[other].ending.as_ref().map(|end| end.status().into()),
        })
    }
}
