//! The host's console, with what `dec20` itself must learn of its use.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;

use dec20_monitor::terminal::{Console, Screen, Supply};
use dec20_transcript::Recording;

pub struct Watched {
    pub console: Box<dyn Console>,
    pub recording: Option<Rc<RefCell<Recording>>>,
    /// Why output was lost, unless only because its reader has gone.
    pub error: Rc<RefCell<Option<io::Error>>>,
}

impl Console for Watched {
    fn receive(&mut self, asked: bool, keys: &mut VecDeque<u8>) -> Supply {
        self.console.receive(asked, keys)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.recording.iter().for_each(|recording| recording.borrow_mut().shown(bytes));
        self.console.send(bytes).map_err(|error| {
            let kind = error.kind();
            self.error.replace((kind != io::ErrorKind::BrokenPipe).then_some(error));
            kind.into()
        })
    }

    fn screen(&self) -> Option<Screen> {
        self.console.screen()
    }

    fn watches_keys(&self) -> bool {
        self.recording.is_some()
    }

    fn taken(&mut self, key: u8) {
        self.recording.iter().for_each(|recording| recording.borrow_mut().typed(key));
    }

    fn lend(&mut self, borrower: &mut dyn FnMut()) {
        self.console.lend(borrower);
    }
}
