//! `dec20` on a real pseudo-terminal. Each step waits for what it expects, so load cannot fail it.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use pty_process::blocking::{Command, Pts, Pty};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(60);
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

/// Counts for ever in a program that never reads, or with `CHATTY` writes too.
const SPINNER: &str = "
        SEARCH MONSYM,MACSYM
START:  TMSG <spinning>
LOOP:   AOJ 5,
        IFN CHATTY,<TMSG <chatter >>
        JRST LOOP
        END START
";

struct Session {
    child: Child,
    pty: Arc<Pty>,
    pts: Pts,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
    folder: TempDir,
}

impl Session {
    fn start(arguments: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, chatty) in [("spin", 0), ("chatter", 1)] {
            let source = format!("CHATTY=={chatty}{SPINNER}");
            let program = dec20_assembler::assemble(&source, name.as_ref()).unwrap();
            fs::write(folder.path().join(format!("{name}.exe")), program.save_file()).unwrap();
        }
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let mut command = Command::new(crate::DEC20)
            .args(arguments)
            .env("VISUAL", "tee")
            .current_dir(folder.path());
        let child = command.spawn_borrowed(&pts).unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let screen = pty.clone();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*screen).read(&mut buffer) {
                sender.send(buffer[..count].to_vec()).ok();
            }
        });
        Self { child, pty, pts, output, unread: Vec::new(), folder }
    }

    fn at_exec() -> Self {
        let mut session = Self::start(&[]);
        session.expect("\n@");
        session
    }

    fn press(&self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    /// Waits for `text`, and returns the output before it.
    fn expect(&mut self, text: &str) -> String {
        let mut searched = 0;
        loop {
            let mut windows = self.unread[searched..].windows(text.len());
            if let Some(at) = windows.position(|window| window == text.as_bytes()) {
                let before: Vec<_> = self.unread.drain(..searched + at).collect();
                self.unread.drain(..text.len());
                return String::from_utf8_lossy(&before).into_owned();
            }
            searched = self.unread.len().saturating_sub(text.len());
            match self.output.recv_timeout(PATIENCE) {
                Ok(more) => self.unread.extend(more),
                Err(_) => {
                    let last = &self.unread[self.unread.len().saturating_sub(500)..];
                    panic!("no {text:?} after {:?}", String::from_utf8_lossy(last));
                }
            }
        }
    }

    fn exchange(&mut self, keys: &str, answer: &str) -> String {
        self.press(keys);
        self.expect(answer)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn is_raw(&self) -> bool {
        !tcgetattr(&self.pts).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    /// Waits for the end, after which the terminal must be as it was.
    fn finish(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        assert!(!self.is_raw(), "the terminal was left raw after {status}");
        status
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

#[test]
fn control_c_stops_a_program_and_continue_resumes_it() {
    let mut session = Session::at_exec();
    session.exchange("run spin\r", "spinning");
    session.exchange("\x14", "SPIN Running at");
    session.exchange("\x03", "^C\r\n@");
    session.exchange("information fork\r", "^C from Running");
    session.exchange("continue\r", "continue\r\n");
    session.exchange("\x14", "SPIN Running at");
    session.exchange("\x03\x03", "^C\r\n@");
    session.exchange("daytime\r", "day, ");
}

#[test]
fn a_program_stopped_at_its_prompt_goes_on_reading() {
    let mut session = Session::at_exec();
    session.exchange("lisp\r(SETQ KEPT (TIMES 6 7))\r", "42\r\n");
    session.exchange("(half a line", "line");
    session.exchange("\x03", "^C\r\n@");
    session.exchange("continue\r(ADD1 KEPT)\r", "43\r\n");
}

#[test]
fn control_o_throws_output_away_until_it_is_typed_again() {
    let mut session = Session::at_exec();
    session.exchange("run chatter\r", "chatter chatter");
    session.exchange("\x0f", "^O...\r\n");
    thread::sleep(Duration::from_millis(200));
    assert_eq!(session.exchange("\x14", "CHATTE Running").matches("chatter").count(), 0);
    session.exchange("\x03", "^C\r\n@");
    session.exchange("continue\r", "chatter chatter");
    session.exchange("\x0f", "^O...\r\n");
    session.exchange("\x0f", "chatter chatter");
}

#[test]
fn a_command_is_edited_completed_and_recalled() {
    let mut session = Session::at_exec();
    fs::write(session.file("naïve.txt"), "日本語\n").unwrap();
    session.exchange("rubbish\x15ty\x1b", "PE (FILE) ");
    session.exchange("wrong\x17naïx\x7f\x12", "\r\n@tyPE (FILE) naï");
    session.exchange("\x1b", "VE.TXT");
    session.exchange("\r", "\r\n日本語\r\n@");
    session.exchange(&format!("{UP}\r"), "\r\n日本語\r\n@");
    session.exchange(&format!("dytime{}a\r", LEFT.repeat(5)), "day, ");
}

#[test]
fn arrows_work_at_every_prompt() {
    let prompts = [
        ("lisp", "(TIMES 11 11)"),
        ("pdtop", "(TIMES 11 11)"),
        ("rosie", "Display 11 * 11."),
        ("rita", "display 11 * 11;"),
    ];
    for (program, line) in prompts {
        let mut session = Session::start(&[program]);
        session.expect("\n");
        session.exchange(&format!("{line}\r"), "121");
        session.exchange(&format!("{UP}{LEFT}1\r"), "1221");
    }
}

#[test]
fn a_paste_of_ten_thousand_lines_loses_nothing() {
    let mut session = Session::at_exec();
    let text: String = (1..=10_000).map(|number| format!("line {number} of the pâté\n")).collect();
    session.exchange(&format!("copy tty: pasted.txt\r{}\x1a", text.replace('\n', "\r")), "[OK]");
    assert!(fs::read_to_string(session.file("pasted.txt")).unwrap() == text);
}

#[test]
fn the_editor_has_the_terminal_to_itself() {
    let mut session = Session::at_exec();
    session.exchange("edit note.txt\r", "note.txt\r\n");
    while session.is_raw() {
        thread::sleep(Duration::from_millis(10));
    }
    session.exchange("for the editor\n\x04", "\n@");
    assert!(session.is_raw());
    assert_eq!(fs::read_to_string(session.file("note.txt")).unwrap(), "for the editor\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_waiting_guest_uses_no_processor() {
    let session = Session::at_exec();
    // The fields after the name, of which the twelfth and thirteenth are hundredths of a second.
    let ticks = || -> u64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", session.child.id())).unwrap();
        let fields = stat.rsplit(") ").next().unwrap().split(' ');
        fields.skip(11).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
    };
    let before = ticks();
    thread::sleep(Duration::from_secs(3));
    assert!(ticks() - before < 3);
}

#[test]
fn the_terminal_is_restored_after_leaving() {
    for keys in ["logout\r", "\x04"] {
        let mut session = Session::at_exec();
        assert!(session.is_raw());
        session.press(keys);
        assert!(session.finish().success());
    }
    let mut session = Session::start(&["run", "spin.exe"]);
    session.expect("spinning");
    session.press("\x03");
    assert_eq!(session.finish().code(), Some(130));
}

#[test]
fn the_terminal_is_restored_after_a_signal() {
    for signal in [Signal::TERM, Signal::HUP, Signal::INT] {
        let mut session = Session::at_exec();
        kill_process(Pid::from_child(&session.child), signal).unwrap();
        assert_eq!(session.finish().signal(), Some(signal.as_raw()));
    }
}

#[test]
fn rosie_answers_control_t_and_stops_at_control_b() {
    let mut session = Session::start(&["rosie"]);
    let program = "To spin:\nDisplay SPINNING.\nWhile 1 = 1, do nothing.\nEnd.\n\
                   To ask:\nSend {\"Name? \"} and read {anything (bind x), return} \
                   and display x.\nEnd.\n";
    fs::write(session.file("busy.text"), program).unwrap();
    session.expect("<1> ");
    session.exchange("assert Ann is a pilot and load busy and go spin.\r", "SPINNING\r\n");
    // The second answer shows that the first did not stop it, and comes from within the loop.
    session.exchange("\x14", "[ Running To SPIN, rule ");
    session.exchange("\x14", "[ Running To SPIN, rule 2, busy.text:3 ]");
    session.exchange("\x02", "<2> ");
    session.exchange("display half", "half");
    session.exchange("\x02", "<2> ");
    session.exchange("go ask.\r", "Name? ");
    session.exchange("\x14", "[ Running To ASK, rule 1, busy.text:6 ]");
    session.exchange("Bo\r", "\"Bo\"\r\n<3> ");
    session.exchange("display the pilot.\r", "ANN\r\n");
}

#[test]
fn rita_stops_an_endless_run_between_rules_and_continues_it() {
    let mut session = Session::start(&["rita"]);
    let program = "quiet; object pair left is 0, right is 0, told is 0;
        rule tell if told of pair is 0 then set told of pair to 1 & send \"spinning\" to user;
        rule spin if then set left of pair to left of pair + 1
        & set right of pair to left of pair;";
    fs::write(session.file("busy"), program).unwrap();
    session.exchange("load busy;\r", "busy:");
    for (command, key) in [("run;\r", "\x03"), ("set told of pair to 0; continue;\r", "\x02")] {
        session.exchange(command, "spinning\r\n");
        session.exchange(key, "[Interrupted]\r\n* ");
        session.exchange("display left of pair - right of pair;\r", "\n0\r\n* ");
    }
    session.exchange("display half\r", "half\r\n");
    session.exchange("\x02", "* ");
    session.exchange("trace rule spin; continue;\r", "Pausing...");
    session.exchange("\r", "[Rule spin fires]");
    session.expect("Pausing...");
    session.exchange("\x03", "[Interrupted]\r\n* ");
    session.exchange("\x04", "exiting.");
    assert!(session.finish().success());
}
