//! What a guest cannot reach, and what becomes of files when things go wrong.

use std::os::unix::fs::{PermissionsExt, symlink};

use dec20_monitor::StartError;

use super::*;

/// GTJFN of a host path, each byte of which is quoted.
fn naming(flags: &str, path: &str) -> String {
    let bytes: Vec<_> = path.bytes().map(|byte| format!("26,{byte:o}")).collect();
    format!("GTJFN%,{flags}!GJ%SHT,<-1,,[BYTE (7){},0]>", bytes.join(","))
}

#[test]
fn no_name_or_link_leads_out() {
    let site = Site::new().with("../secret", "kept\n").with("sub/inner", "");
    symlink("../secret", site.path("link")).unwrap();
    symlink("..", site.path("up")).unwrap();
    symlink("../made", site.path("dangling")).unwrap();
    symlink("sub/inner", site.path("fair")).unwrap();
    let absolute = site.around.path().join("secret").display().to_string();
    let mut steps = String::new();
    for path in ["../secret", "up/secret", "sub/../../secret", &absolute] {
        steps += &format!("REFUSES GJFX17,{}\n", naming("GJ%FOU", path));
    }
    steps += "REFUSES GJFX17,GTJFN%,GJ%SHT,STRING([.UP]SECRET)
        REFUSES GJFX24,GTJFN%,GJ%SHT!GJ%OLD,STRING(LINK)
        REFUSES GJFX24,GTJFN%,GJ%SHT!GJ%OLD!GJ%IFG,STRING([*]SECRET.*)
        OPEN FAIR,GJ%OLD,OF%RD\n";
    for name in ["link", "dangling", "sub"] {
        steps += &format!("TRY {}\nREFUSES OPNX4,OPENF%,,OF%WR\n", naming("GJ%FOU", name));
    }
    site.pass(&script(&steps), "");
    assert_eq!(
        (site.names(".."), site.text("../secret")),
        (vec!["home".into(), "secret".into()], "kept\n".into())
    );
}

#[test]
fn a_file_that_the_user_names_is_seen_alone() {
    let mut site = Site::new().with("../Out There.text", "x\n").with("../other", "");
    site.options.named_paths.push("../Out There.text".into());
    let steps = format!(
        "TRY {}\nTRY OPENF%,,OF%RD\nREFUSES GJFX24,{}\nTRY {}\nREFUSES OPNX4,OPENF%,,OF%WR",
        naming("GJ%OLD", "../Out There.text"),
        naming("GJ%OLD", "../other"),
        naming("GJ%FOU", "../other"),
    );
    site.pass(&script(&steps), "");
}

const REWRITE: &str = "OPEN A.TXT,GJ%FOU,7B5!OF%WR\nTRY SOUT%,,STRING(new),0\n";

#[test]
fn an_unfinished_file_leaves_the_old_one() {
    for ending in ["0", "RESET%", "TRY XSTAT%,1", "JRST ."] {
        let mut site = Site::new().with("a.txt", "old\n");
        site.options.instruction_limit = Some(10_000);
        site.run(&script(&format!("{REWRITE}{ending}")), "");
        assert_eq!((site.names(""), site.text("a.txt")), (vec!["a.txt".into()], "old\n".into()));
    }
}

#[test]
fn a_file_left_open_by_a_program_that_succeeds_is_kept_with_its_mode() {
    let site = Site::new().with("A.txt", "old\n");
    fs::set_permissions(site.path("A.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    site.pass(&script(REWRITE), "");
    assert_eq!(site.text("A.txt"), "new");
    assert_eq!(fs::metadata(site.path("A.txt")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_read_only_folder_refuses_changes() {
    let site = Site::new().with("a.txt", "old\n");
    let set_mode = |mode| fs::set_permissions(site.path(""), fs::Permissions::from_mode(mode));
    set_mode(0o555).unwrap();
    let steps =
        "NAME A.TXT,GJ%FOU\nREFUSES OPNX4,OPENF%,,OF%WR\nNAME A.TXT,GJ%OLD\nREFUSES DELFX1,DELF%";
    site.pass(&script(steps), "");
    set_mode(0o755).unwrap();
}

#[test]
fn a_file_that_cannot_be_closed_at_the_end_is_reported() {
    let mut site = Site::new().with("sub/a.txt", "");
    site.options.allow_host_commands = true;
    let steps = "OPEN [.SUB]B.TXT,GJ%FOU,OF%WR
        TRY HPORT%,.PTOPN,0,0
        MOVEM 1,JFN
        TRY SOUT%,,STRING(rm -r sub),0
        MOVE 2,JFN
        TRY HPORT%,.PTEOF
        TRY HPORT%,.PTWAI,,-1";
    let (report, output) = site.run(&script(steps), "");
    assert_eq!(report.ending, Ending::Exited(1));
    assert_eq!(output, "?Write access required - PS:<USER.SUB>B.TXT\n");
}

#[test]
fn two_machines_in_one_folder_never_mix_their_files() {
    let site = Site::new().with("a.txt", "a".repeat(20_000));
    let writer = |letter: char| {
        script(&format!(
            "MOVEI 10,^D20
            1$: OPEN A.TXT,GJ%FOU,7B5!OF%WR
            MOVEI 2,\"{letter}\"
            MOVEI 11,^D20000
            2$: BOUT%
            SOJG 11,2$
            TRY CLOSF%
            SOJG 10,1$"
        ))
    };
    std::thread::scope(|scope| {
        let site = &site;
        let writers = ['a', 'b'].map(|letter| scope.spawn(move || site.pass(&writer(letter), "")));
        while !writers.iter().all(|writer| writer.is_finished()) {
            let text = site.text("a.txt");
            assert!(text == "a".repeat(20_000) || text == "b".repeat(20_000));
        }
    });
    assert_eq!(site.names(""), ["a.txt"]);
}

#[test]
fn a_bad_save_file_is_refused_by_name() {
    let refusal = |bytes: &[u8]| -> StartError {
        let program = Program::new("x.exe", bytes.to_vec());
        let machine = Machine::new(Options::default()).unwrap();
        machine.run(program, Box::new(ScriptedConsole::new(""))).unwrap_err()
    };
    let whole = script("").save_file();
    assert_eq!(refusal(&whole[..3000]).to_string(), "x.exe: the save file is cut short");
    assert_eq!(refusal(b"#!/bin/sh\n").to_string(), "x.exe: not a TOPS-20 save file");
    assert_eq!(
        refusal(b"\x7fELF\x02\x01\x01\0\0\0\0\0").to_string(),
        "x.exe: not a TOPS-20 save file"
    );
}
