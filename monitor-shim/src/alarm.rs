//! Lets an idle machine sleep until another thread has something for it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

use crate::terminal::Waker;

pub struct Alarm {
    bell: SyncSender<()>,
    ear: Receiver<()>,
}

impl Alarm {
    pub fn new() -> Self {
        let (bell, ear) = sync_channel(1);
        Self { bell, ear }
    }

    pub fn waker(&self) -> Waker {
        let bell = self.bell.clone();
        // A full channel has rung already.
        Arc::new(move || bell.try_send(()).unwrap_or_default())
    }

    /// Sleeps, and says whether the alarm rang before the time was up.
    pub fn sleep(&self, limit: Option<Duration>) -> bool {
        self.ear.recv_timeout(limit.unwrap_or(Duration::MAX)).is_ok()
    }
}
