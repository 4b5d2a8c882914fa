//! The host's real terminal, in raw mode, and restored on every way out.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{panic, thread};

use crossterm::terminal::{self, disable_raw_mode, enable_raw_mode};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::console::{Console, Screen, Supply, Waker};
use super::piped::PipedConsole;

/// The signals that end or stop the process unless it catches them.
const CAUGHT: [i32; 9] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
/// For a terminal that does not know its size.
const USUAL_SCREEN: Screen = Screen { columns: 80, rows: 24 };

/// The process's own terminal.
pub struct HostConsole {
    keys: Receiver<Vec<u8>>,
    shared: Arc<Shared>,
}

/// What the console shares with its threads.
#[derive(Default)]
struct Shared {
    /// Held by whoever may read the keyboard.
    keyboard: Mutex<()>,
    /// The terminal is not ours: it is lent, or the console is gone.
    released: AtomicBool,
}

impl HostConsole {
    /// The terminal if standard input and output are both one, and otherwise the two as pipes.
    pub fn open(waker: Waker) -> Box<dyn Console> {
        let attended = io::stdin().is_terminal() && io::stdout().is_terminal();
        match attended.then(|| Self::take_terminal(waker.clone())) {
            Some(Ok(console)) => Box::new(console),
            _ => Box::new(PipedConsole::new(waker)),
        }
    }

    fn take_terminal(waker: Waker) -> io::Result<Self> {
        let shared = Arc::new(Shared::default());
        let (signals, watcher) = (Signals::new(CAUGHT)?, shared.clone());
        thread::spawn(move || watcher.watch(signals));
        let report_panic = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            disable_raw_mode().ok();
            report_panic(panic);
        }));
        enable_raw_mode()?;
        let ((sender, keys), reader) = (mpsc::channel(), shared.clone());
        thread::spawn(move || {
            reader.forward_keys(sender, &waker).ok();
            waker();
        });
        Ok(Self { keys, shared })
    }
}

impl Shared {
    fn hold_keyboard(&self) -> MutexGuard<'_, ()> {
        self.keyboard.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads keys as fast as they come, so that no paste overruns the host's small buffer, until
    /// the terminal hangs up.
    fn forward_keys(&self, sender: Sender<Vec<u8>>, waker: &Waker) -> io::Result<()> {
        let mut buffer = [0; 4096];
        loop {
            keys_arrive(None)?;
            let _keyboard = self.hold_keyboard();
            if self.released.load(Ordering::SeqCst) {
                return Ok(());
            }
            // A borrower may have read them meanwhile.
            if keys_arrive(Some(&Timespec::default()))? {
                match rustix::io::read(io::stdin(), &mut buffer) {
                    Ok(0) => return Ok(()),
                    Ok(count) => sender.send(buffer[..count].to_vec()).map_err(io::Error::other)?,
                    Err(Errno::INTR | Errno::AGAIN) => continue,
                    Err(error) => return Err(error.into()),
                }
                waker();
            }
        }
    }

    /// Lets each signal take its usual course, with the terminal restored.
    fn watch(&self, mut signals: Signals) {
        for signal in &mut signals {
            let lent = self.keyboard.try_lock().is_err() && self.released.load(Ordering::SeqCst);
            if lent && matches!(signal, SIGINT | SIGQUIT) {
                continue;
            }
            disable_raw_mode().ok();
            emulate_default_handler(signal).ok();
            // Only a stop comes back.
            if !self.released.load(Ordering::SeqCst) {
                enable_raw_mode().ok();
            }
        }
    }

    fn release(&self) {
        self.released.store(true, Ordering::SeqCst);
        disable_raw_mode().ok();
    }
}

/// Whether standard input can be read within `timeout`.
fn keys_arrive(timeout: Option<&Timespec>) -> io::Result<bool> {
    match poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], timeout) {
        Err(Errno::INTR) => Ok(false),
        ready => Ok(ready? > 0),
    }
}

impl Console for HostConsole {
    fn receive(&mut self, _asked: bool, keys: &mut VecDeque<u8>) -> Supply {
        loop {
            match self.keys.try_recv() {
                Ok(typed) => keys.extend(typed),
                Err(TryRecvError::Empty) => return Supply::Open,
                Err(TryRecvError::Disconnected) => return Supply::Ended,
            }
        }
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(bytes)?;
        output.flush()
    }

    fn screen(&self) -> Option<Screen> {
        let size = terminal::window_size().ok().filter(|size| size.columns > 0);
        Some(size.map_or(USUAL_SCREEN, |size| Screen {
            columns: size.columns.into(),
            rows: size.rows.into(),
        }))
    }

    fn lend(&mut self, borrower: &mut dyn FnMut()) {
        let _keyboard = self.shared.hold_keyboard();
        self.shared.release();
        borrower();
        enable_raw_mode().ok();
        self.shared.released.store(false, Ordering::SeqCst);
    }
}

impl Drop for HostConsole {
    fn drop(&mut self) {
        self.shared.release();
    }
}
