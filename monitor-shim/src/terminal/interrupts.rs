//! The keys that act as soon as they are typed.

use std::collections::VecDeque;
use std::thread;
use std::time::Duration;

use super::ascii::control;
use super::keys::interrupt_code;
use super::{Supply, Terminal};
use crate::fields::{Fields, SIGN};
use crate::symbols::field::{TT_OSP, TT_PGM, TTBIN};

const DISCARD_OUTPUT: u8 = control(b'O');
const PAUSE: u8 = control(b'S');
const RESUME: u8 = control(b'Q');
const STATUS: u8 = control(b'T');
const PAUSE_TICK: Duration = Duration::from_millis(50);

impl Terminal {
    /// Sets the keys that interrupt: bit n, from the left, stands for terminal code n.
    pub fn set_interrupt_mask(&mut self, mask: u64) {
        self.interrupt_mask = mask;
    }

    /// Sends output, takes in keys, and gives the terminal code of the next interrupt typed.
    pub fn poll(&mut self) -> Option<u8> {
        self.take_in(false);
        self.flush();
        self.interrupts.pop_front()
    }

    /// Takes in what the console has. Between Control-S and Control-Q the whole job stands still.
    pub(super) fn take_in(&mut self, asked: bool) {
        let mut arrived = VecDeque::new();
        loop {
            self.input_ended |= self.console.receive(asked, &mut arrived) == Supply::Ended;
            if !self.is_interactive() {
                return self.keys.queue.append(&mut arrived);
            }
            if !arrived.is_empty() {
                self.printer.width = Some(self.screen().columns.max(1));
            }
            for key in arrived.drain(..) {
                if !self.intercept(key) {
                    self.keys.arrive(key);
                }
            }
            if !self.paused || self.input_ended {
                return;
            }
            thread::sleep(PAUSE_TICK);
        }
    }

    pub(super) fn enabled_interrupt(&self, key: u8) -> Option<u8> {
        interrupt_code(key).filter(|code| self.interrupt_mask.has(SIGN >> code))
    }

    /// Acts on `key` if it is not one for a program to read.
    pub(super) fn intercept(&mut self, key: u8) -> bool {
        let flow_control = self.is_interactive() && self.modes.has(TT_PGM);
        match (self.enabled_interrupt(key), key) {
            (Some(code), _) => self.interrupt(code),
            (_, PAUSE | RESUME) if flow_control => self.paused = key == PAUSE,
            (_, DISCARD_OUTPUT) if self.modes.data_mode() != TTBIN => self.toggle_discarding(),
            _ => return false,
        }
        true
    }

    fn interrupt(&mut self, code: u8) {
        self.paused = false;
        if code != STATUS {
            self.editor.abandon();
            self.modes.set(TT_OSP, false);
        }
        if code == control(b'C') {
            self.clear_input();
        }
        self.interrupts.push_back(code);
    }

    fn toggle_discarding(&mut self) {
        let discarding = !self.modes.has(TT_OSP);
        self.modes.set(TT_OSP, discarding);
        if discarding {
            b" ^O...".iter().for_each(|&byte| self.printer.print(byte));
            self.printer.new_line();
        }
    }
}
