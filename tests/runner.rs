//! `dec20 test` and `--record`, on a small program that greets whoever types a name.

use std::fs;

use crate::{Folder, top};

const OPENING: &str = "--- copy hello.exe\n--- session run hello.exe\n";

fn with_program() -> Folder {
    let folder = Folder::new();
    folder.write("hello.mac", fs::read(top().join("examples/asm/hello.mac")).unwrap());
    folder.run("asm hello.mac", "").expect(0, "");
    folder
}

#[test]
fn a_recorded_session_replays() {
    let folder = with_program();
    folder.run("--record a.case --clock 1981-02-01T16:33 run hello.exe", "Ada\n").expect(0, "Ada!");
    let session = "Your name: »Ada\nHello, Ada!\n";
    let expected = format!("version: 1\nclock: 1981-02-01T16:33:00\n{OPENING}{session}");
    assert_eq!(folder.read("a.case"), expected);
    folder.run("test a.case", "").expect(0, "1 passed, 0 failed");
    folder.run("--record a.case run hello.exe", "").expect(1, "a.case exists");
}

#[test]
fn a_record_lays_down_the_files_that_were_read_and_not_made() {
    let folder = Folder::new();
    folder.write("old.txt", "Old.\n");
    folder.write("unread.txt", "Unread.\n");
    folder.run("--record a.case", "COPY OLD.TXT NEW.TXT\nTYPE NEW.TXT\n").expect(0, "Old.");
    let record = folder.read("a.case");
    assert!(record.contains("--- file old.txt\nOld.\n--- session\n"), "{record}");
    assert_eq!(record.matches("--- ").count(), 2, "{record}");
    folder.run("test a.case", "").expect(0, "1 passed");
}

#[test]
fn a_failure_shows_its_line_and_goes_into_the_junit_file() {
    let folder = with_program();
    folder.write("good.case", format!("{OPENING}{{{{*}}}}»Ada\n..."));
    folder.write("bad.case", format!("{OPENING}Your name: »<Ada>\nHello, Bo!"));
    let run = folder.run("test . --junit out.xml", "");
    run.expect(1, "FAIL ./bad.case:4: the text differs");
    run.expect(1, "    4 - Hello, Bo!\n      + Hello, <Ada>!\n");
    run.expect(1, "1 passed, 1 failed");
    let xml = folder.read("out.xml");
    assert!(xml.contains(r#"tests="2" failures="1""#) && xml.contains("+ Hello, &lt;Ada&gt;!"));
    folder.run("test . --filter good", "").expect(0, "1 passed, 0 failed");
    folder.run("test . --filter none", "").expect(1, "no transcripts were found");
}

#[test]
fn an_update_keeps_the_wildcards_that_fit() {
    let folder = with_program();
    folder.write("a.case", format!("# Why.\n{OPENING}Your {{{{*}}}}: »Ada\nHello, Bo!\n"));
    folder.run("test --update a.case", "").expect(0, "updated a.case");
    assert_eq!(
        folder.read("a.case"),
        format!("# Why.\n{OPENING}Your {{{{*}}}}: »Ada\nHello, Ada!\n")
    );
}

#[test]
fn a_guest_that_never_ends_is_stopped() {
    let folder = Folder::new();
    let case = "--- file a.mac\nA: JRST A\nEND A\n--- batch asm a.mac\n--- fails run a.exe\n...";
    folder.write("count.case", format!("instructions: 1000\n{case}"));
    folder.run("test count.case", "").expect(1, "count.case:6: no end within 1000 instructions");
    folder.write("time.case", format!("timeout: 0.5\n{case}"));
    folder.run("test time.case", "").expect(1, "no end within 0.5 s");
}

#[test]
fn host_commands_need_leave() {
    let folder = Folder::new();
    folder.write("shell.case", "--- shell echo hi\nhi");
    folder.run("test shell.case", "").expect(1, "needs --allow-host-commands");
    folder.run("test shell.case --allow-host-commands", "").expect(0, "1 passed");
    folder.write("guest.case", "--- session --allow-host-commands lisp\n...");
    folder.run("test guest.case", "").expect(1, "needs --allow-host-commands");
}

#[test]
fn the_engines_execute_the_same_instructions() {
    let folder = with_program();
    let lisp = "--- session lisp\n...\n{{*}}»(for I from 1 to 20000 sum I)\n200010000\n...";
    folder.write("a.case", format!("{OPENING}Your name: »Ada\nHello, Ada!\n{lisp}"));
    match dec20_monitor::Engine::Jit.is_available() {
        true => folder.run("test --engine both a.case", "").expect(0, "1 passed"),
        false => folder.run("test --engine both a.case", "").expect(2, "has no JIT"),
    }
}
