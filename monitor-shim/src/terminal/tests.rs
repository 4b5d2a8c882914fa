use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::ascii::{CharSet, control};
use super::*;
use crate::failure::Wait;
use crate::fields::SIGN;
use crate::symbols::field::{RD_BEG, RD_CRF, RD_NED, RD_RAI, RD_RIE, RD_RND, TICCC};

const LEFT: &str = "\x1b[D";
const RIGHT: &str = "\x1b[C";
const UP: &str = "\x1b[A";
const DOWN: &str = "\x1bOB";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[4~";
const DELETE_FORWARD: &str = "\x1b[3~";
const COLUMNS: u16 = 10;

/// A keyboard, and a model of a narrow screen.
#[derive(Clone)]
struct Display(Rc<RefCell<(VecDeque<u8>, vt100::Parser)>>);

impl Console for Display {
    fn receive(&mut self, _asked: bool, keys: &mut VecDeque<u8>) -> Supply {
        keys.append(&mut self.0.borrow_mut().0);
        Supply::Open
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().1.process(bytes);
        Ok(())
    }

    fn screen(&self) -> Option<Screen> {
        Some(Screen { columns: COLUMNS.into(), rows: 50 })
    }
}

struct Session {
    terminal: Terminal,
    display: Display,
}

impl Session {
    fn new() -> Self {
        let screen = vt100::Parser::new(50.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        let display = Display(Rc::new(RefCell::new((VecDeque::new(), screen))));
        Self { terminal: Terminal::new(Box::new(display.clone())), display }
    }

    /// Types each of `keys` in turn at a prompt, and gives the line if that ends it.
    fn press(&mut self, keys: &[&str]) -> Option<String> {
        let mut line = None;
        for key in keys {
            self.display.0.borrow_mut().0.extend(key.bytes());
            self.terminal.poll();
            line = self.terminal.read_line(request(RD_CRF)).ok();
            self.terminal.flush();
        }
        line.map(|line| String::from_utf8(line.text).unwrap())
    }

    fn screen(&self) -> String {
        self.display.0.borrow().1.screen().contents().trim_end().to_owned()
    }
}

fn request(flags: u64) -> LineRequest<'static> {
    let breaks = CharSet::of(b"\n");
    LineRequest { prompt: b"> ", capacity: 200, breaks, flags, eight_bit: true, ..<_>::default() }
}

fn piped(input: &str) -> (Terminal, ScriptedConsole) {
    let console = ScriptedConsole::new(input);
    (Terminal::new(Box::new(console.clone())), console)
}

fn output(terminal: Terminal, console: ScriptedConsole) -> String {
    drop(terminal);
    String::from_utf8(console.take_output()).unwrap()
}

#[test]
fn a_pipe_is_echoed_as_it_is_taken_and_its_end_ends_the_line() {
    let (mut terminal, console) = piped("a\r\nb");
    for expected in [b"a\r\n", b"b\r\n"] {
        terminal.write(b"ok\r\n*").unwrap();
        assert_eq!(terminal.input_count(), 0);
        assert_eq!(&[(); 3].map(|()| terminal.read_byte().unwrap()), expected);
    }
    terminal.write(b"*").unwrap();
    assert_eq!(terminal.read_byte(), Err(Failure::Exit(0)));
    assert_eq!(output(terminal, console), "ok\n*a\nok\n*b\n*\n");
}

#[test]
fn a_program_that_keeps_looking_for_piped_input_gets_it() {
    let (mut terminal, _) = piped("a\n");
    assert_eq!([(); 3].map(|()| terminal.input_count()), [0, 0, 2]);
}

#[test]
fn the_end_of_input_is_reported_once() {
    let (mut terminal, _) = piped("");
    assert_eq!(terminal.read_line(request(0)).unwrap().ending, Ending::EndOfInput);
    assert_eq!(terminal.read_line(request(0)), Err(Failure::Exit(0)));
}

#[test]
fn a_piped_interrupt_waits_for_its_turn() {
    let (mut terminal, _) = piped("a\x03b\n");
    terminal.set_interrupt_mask(SIGN >> TICCC);
    assert_eq!((terminal.read_byte(), terminal.poll()), (Ok(b'a'), None));
    assert_eq!((terminal.read_byte(), terminal.poll()), (Err(Wait::Io.into()), Some(3)));
    assert_eq!(terminal.read_byte(), Ok(b'b'));
}

#[test]
fn control_characters_are_shown_as_the_modes_say() {
    let (mut terminal, console) = piped("");
    terminal.write(b"\0\x01\x1b\t.").unwrap();
    assert_eq!(terminal.position(), (0, 9));
    terminal.write_binary(b"\x01\r\n").unwrap();
    assert_eq!(output(terminal, console), "^A$\t.\x01\n");
}

#[test]
fn editing_without_a_screen_is_shown_as_on_paper() {
    let (mut terminal, console) = piped("no\x15ab\x7fc\x12\n");
    assert_eq!(terminal.read_line(request(RD_RAI)).unwrap().text, b"AC\r\n");
    assert_eq!(output(terminal, console), "NO XXX\n> ABB\\C\n> AC\n");
}

#[test]
fn a_request_ends_as_its_flags_say() {
    let read = |input, request| {
        let console = ScriptedConsole::default();
        console.type_text(input);
        let line = Terminal::new(Box::new(console)).read_line(request).unwrap();
        (String::from_utf8(line.text).unwrap(), line.ending)
    };
    let edited = LineRequest { text: b"ab", backup_limit: 2, ..request(RD_BEG) };
    let unedited = LineRequest { breaks: CharSet::of(b"\x7f"), ..request(RD_NED) };
    let narrow = LineRequest { eight_bit: false, capacity: 3, ..request(0) };
    assert_eq!(read(b"a\x7f\x7f", request(RD_RND)), ("".into(), Ending::Emptied));
    assert_eq!(read(b"a", request(RD_RIE)), ("a".into(), Ending::Idle));
    assert_eq!(read(b"\x7f", edited), ("a".into(), Ending::Idle));
    assert_eq!(read(b"a\x7f", unedited), ("a\x7f".into(), Ending::Break));
    assert_eq!(read(b"\x16\x15\n", request(RD_CRF)), ("\x16\x15\n".into(), Ending::Break));
    assert_eq!(read("aébc".as_bytes(), narrow), ("a?b".into(), Ending::Full));
}

#[test]
fn deleting_erases_wide_characters_tabs_and_wrapped_rows() {
    let mut session = Session::new();
    session.press(&["é\t日本語 words", "\x17", "\x7f\x7f"]);
    assert_eq!(session.screen(), "> é     日本");
    assert_eq!(session.press(&["\x15", "x\r"]).unwrap(), "x\n");
    assert_eq!(session.screen(), "> x");
}

#[test]
fn arrows_edit_within_the_line() {
    let mut session = Session::new();
    session.press(&["sail at dwn", LEFT, LEFT, "a", HOME, DELETE_FORWARD, "S", RIGHT]);
    assert_eq!(session.screen(), "> Sail at dawn");
    assert_eq!(session.display.0.borrow().1.screen().cursor_position(), (0, 4));
    assert_eq!(session.press(&[END, ".", LEFT, "\r"]).unwrap(), "Sail at dawn.\n");
}

#[test]
fn arrows_recall_lines_and_come_back_to_the_unfinished_one() {
    let mut session = Session::new();
    session.press(&["one\r", "two\r"]);
    assert_eq!(session.press(&[UP, UP, UP, "!\r"]).unwrap(), "one!\n");
    assert_eq!(session.press(&["new", UP, UP, DOWN, DOWN, "\r"]).unwrap(), "new\n");
    assert_eq!(session.screen(), "> one\n> two\n> one!\n> new");
}

#[test]
fn control_u_deletes_on_both_sides_of_the_cursor() {
    assert_eq!(Session::new().press(&["abc", LEFT, "\x15d\r"]).unwrap(), "d\n");
}

#[test]
fn an_interrupt_drops_the_line_being_typed() {
    let mut session = Session::new();
    session.terminal.set_interrupt_mask(SIGN >> TICCC);
    session.press(&["lost"]);
    session.display.0.borrow_mut().0.push_back(control(b'C'));
    assert_eq!(session.terminal.read_line(request(0)), Err(Wait::Io.into()));
    assert_eq!(session.terminal.poll(), Some(3));
    assert_eq!(session.press(&["new\r"]).unwrap(), "new\n");
}

#[test]
fn control_o_discards_output_until_the_next_input() {
    let mut session = Session::new();
    session.display.0.borrow_mut().0.push_back(control(b'O'));
    session.terminal.poll();
    session.terminal.write(b"lost").unwrap();
    session.press(&["a"]);
    assert_eq!(session.screen(), " ^O...\n> a");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(20), ..<_>::default() })]

    #[test]
    fn the_screen_shows_the_line_that_is_read(
        keys in prop::collection::vec(
            prop::sample::select(vec![
                "a", "bcd", "é", "-", "\x7f", "\x17", LEFT, LEFT, RIGHT, HOME, END, DELETE_FORWARD,
            ]),
            1..40,
        )
    ) {
        let mut session = Session::new();
        session.press(&keys);
        let shown = session.screen().replace('\n', "");
        let line = session.press(&["\r"]).unwrap();
        let expected = format!("> {line}");
        prop_assert_eq!(shown, expected.trim_end());
    }
}
