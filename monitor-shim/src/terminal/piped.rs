//! Standard input and output when they are files or pipes.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::ascii::LF;
use super::console::{Console, Supply, Waker, type_line};

/// How long the whole job stands still for a line. Input that is ready thus arrives at the same
/// instruction in every run, while a silent pipe does not hold up timers and other forks.
const PATIENCE: Duration = Duration::from_millis(250);
/// A longer line is read in parts.
const PART_BYTES: u64 = 1 << 20;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct PipedConsole {
    waker: Waker,
    /// Started at the first request, so that a run that reads nothing leaves its input alone.
    reader: Option<Reader>,
}

/// A thread that reads one line for each request.
struct Reader {
    requests: Sender<()>,
    lines: Receiver<Vec<u8>>,
    /// The job has stopped standing still for the line that it asked for.
    overdue: Arc<AtomicBool>,
}

impl PipedConsole {
    pub fn new(waker: Waker) -> Self {
        Self { waker, reader: None }
    }
}

impl Reader {
    fn start(waker: Waker) -> Self {
        let (requests, requested) = mpsc::channel();
        let (sender, lines) = mpsc::channel();
        let overdue = Arc::new(AtomicBool::new(false));
        let reader = Self { requests, lines, overdue: overdue.clone() };
        thread::spawn(move || {
            for (number, ()) in requested.iter().enumerate() {
                if sender.send(read_line(number == 0)).is_ok() && overdue.load(Ordering::SeqCst) {
                    waker();
                }
            }
        });
        reader
    }

    /// The next line, which is empty at the end of input, or `None` if it has not come yet.
    fn line(&self) -> Option<Vec<u8>> {
        if !self.overdue.load(Ordering::SeqCst) {
            self.requests.send(()).ok()?;
            match self.lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => self.overdue.store(true, Ordering::SeqCst),
                line => return Some(line.unwrap_or_default()),
            }
        }
        let line = self.lines.try_recv().ok()?;
        self.overdue.store(false, Ordering::SeqCst);
        Some(line)
    }
}

/// Input that cannot be read has ended.
fn read_line(first: bool) -> Vec<u8> {
    let mut line = Vec::new();
    io::stdin().lock().take(PART_BYTES).read_until(LF, &mut line).ok();
    if first && line.starts_with(BYTE_ORDER_MARK) {
        line.drain(..BYTE_ORDER_MARK.len());
    }
    line
}

impl Console for PipedConsole {
    fn receive(&mut self, asked: bool, keys: &mut VecDeque<u8>) -> Supply {
        if !asked {
            return Supply::Open;
        }
        match self.reader.get_or_insert_with(|| Reader::start(self.waker.clone())).line() {
            Some(line) if line.is_empty() => return Supply::Ended,
            Some(part) if part.len() as u64 == PART_BYTES && !part.ends_with(&[LF]) => {
                keys.extend(part);
            }
            Some(line) => type_line(&line, keys),
            None => {}
        }
        Supply::Open
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(bytes)?;
        output.flush()
    }
}
