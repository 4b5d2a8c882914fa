//! Each family of calls, on both engines.

use std::collections::BTreeSet;

use super::*;

/// Runs a program on each engine, in a site that `prepare` makes. Gives the last site and output.
#[track_caller]
fn pass_on_both(name: &str, input: &str, prepare: impl Fn(Site) -> Site) -> (Site, Report, String) {
    let [first, (site, report, output)] = ENGINES.map(|engine| {
        let mut site = prepare(Site::new());
        site.options.engine = engine;
        let (report, output) = site.pass(&program(name), input);
        (site, report, output)
    });
    assert_eq!((first.1.instructions, &first.2), (report.instructions, &output));
    (site, report, output)
}

fn names() -> Report {
    let prepare = |site: Site| {
        let site = site.with("Plan.Text", "a\n").with("plan.map", "b\n").with("crew.list", "");
        site.with("notes/old.txt.3", "c\n").with("notes/old.txt", "d\n").with("My File.v2.txt", "")
    };
    let (_, report, output) = pass_on_both("names", "plan.map\ncr\x1b\n", prepare);
    assert_eq!(output, "plan.map\ncrEW.LIST.1 !Old generation!\n");
    report
}

fn bytes() -> Report {
    let prepare = |site: Site| site.with("dos.txt", "one\r\ntwo\r\n").with("in.txt", "one\ntwo\n");
    let (site, report, _) = pass_on_both("bytes", "", prepare);
    assert_eq!(site.text("out.txt"), "first\nsecond\n");
    assert_eq!(fs::read(site.path("words.bin")).unwrap(), b"\0\0\0\0\x80\x7f\x7f\x7f\x7f\xff");
    assert_eq!(fs::read(site.path("octets.bin")).unwrap(), b"\xff\r\n+");
    report
}

fn generations() -> Report {
    let (site, report, _) = pass_on_both("generations", "", |site| site.with("a.txt", "old\n"));
    assert_eq!((site.names(""), site.text("b.txt")), (vec!["b.txt".into()], "old\n".into()));
    report
}

fn pages() -> Report {
    let (site, report, _) = pass_on_both("pages", "", |site| site.with("in.txt", "abcde\n"));
    assert_eq!([site.text("in.txt"), site.text("paged.txt")], ["abcde\n", "xyz\n"]);
    report
}

fn forks() -> Report {
    pass_on_both("forks", "", |site| site.built_in("child.exe", "child")).1
}

fn interrupts() -> Report {
    pass_on_both("interrupts", "\x05x\n", |site| site).1
}

fn packages() -> Report {
    pass_on_both("tops10", "", |site| site.built_in("pa1050.exe", "package")).1
}

fn job() -> Report {
    let (_, report, output) =
        pass_on_both("job", "12\nline\nword\n", |site| site.with("sub/x", ""));
    assert_eq!(output, "12\nline\nword\n?oops\n");
    report
}

/// One test, since it ends by asking what all the programs did together.
#[test]
fn every_family_works_and_has_what_period_programs_need() {
    const NEEDED: &str = "\
        AIC ATI BIN BKJFN BOUT CFORK CHFDB CIS CLOSF CLZFF COMND DEBRK DEVST DIC DIR DIRST DTI \
        DVCHR EIR FLIN FLOUT GET GETAB GETER GETJI GETNM GJINF GTAD GTFDB GTJFN GTRPW GTSTS \
        GTTYP HALTF JFNS MTOPR NIN NOUT ODCNV ODTIM OPENF PBIN PBOUT PMAP PPNST PSOUT RCDIR \
        RDTTY RDTXT RESET RFCOC RFMOD RFPTR RIN RLJFN RMAP RPACS RSCAN RUNTM SCVEC SETNM SEVEC \
        SFCOC SFMOD SFPTR SIBE SIN SIR SIZEF SOUT SPACS SPLFK SSAVE STDEV STIW STPAR STPPN \
        SYSGT TEXTI TIME XSIR XSVEC SMAP RSMAP SWTRP PDVOP CNFIG CFIBF ERSTR RNAMF DELF ACCES";
    let families = [names, bytes, generations, pages, forks, interrupts, packages, job];
    let made: BTreeSet<_> = std::thread::scope(|scope| {
        let runs = families.map(|family| scope.spawn(family));
        runs.into_iter().flat_map(|run| run.join().unwrap().calls.into_keys()).collect()
    });
    let untested: Vec<_> = NEEDED.split_whitespace().filter(|name| !made.contains(name)).collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn a_trap_names_the_instruction_and_its_place() {
    let message =
        |steps| match Site::new().run(&script(&format!("JRST 5000\nLOC 5000\n{steps}")), "") {
            (Report { ending: Ending::Trapped(message), .. }, output)
                if output == message.clone() + "\n" =>
            {
                message
            }
            other => panic!("{other:?}"),
        };
    assert_eq!(
        message("MSEND%"),
        "?Illegal instruction MSEND% (JSYS 510) at 5000\n?Undefined JSYS"
    );
    assert!(message("MOVEI 1,77\nBIN%").ends_with("at 5001\n?JFN is not assigned"));
    assert!(message("047B8+12").ends_with("?UUO simulation facility not available"));
    assert_eq!(message("SETO 1,\nPUSH 1,1"), "?Pushdown overflow at 5002");
    assert!(
        message("TRY SPACS%,<.FHSLF,,5>,PA%RD\nSETZM 5000")
            .starts_with("?Illegal memory WRITE of 5000")
    );
}

#[test]
fn limits_end_a_guest_that_never_stops() {
    let mut site = Site::new();
    site.options.instruction_limit = Some(1000);
    let (report, _) = site.run(&script("JRST ."), "");
    assert_eq!((report.ending, report.instructions), (Ending::InstructionLimit, 1000));
    site.options.time_limit = Some(Duration::from_millis(10));
    assert_eq!(site.run(&script("WAIT%"), "").0.ending, Ending::TimeLimit);
}

#[test]
fn each_limit_has_its_error() {
    Site::new().with("a", "").pass(&program("limits"), "");
}

/// Saved images hold these numbers. `ports` tests what they mean.
#[test]
fn our_own_calls_keep_their_numbers() {
    let symbols = "XSTAT%,HEDIT%,HPORT%,.PTOPN,.PTWAI,.PTSIG,.PTEOF,.PTSTS,.PTINT,.PTQUI,.PTKIL,\
        .PTEND,.PTHUN,HOSTX1,HOSTX2,HOSTX3,HOSTX4";
    let words = dec20_assembler::assemble(&format!("EXP {symbols}"), Path::new("")).unwrap().words;
    let halves: Vec<_> = words.values().map(|word| format!("{:o}", word & 0o777_777)).collect();
    let wanted = "670 671 672 0 1 2 3 4 0 1 2 777777 777776 607001 607002 607003 607004";
    assert_eq!(halves.join(" "), wanted);
    assert_eq!(Site::new().run(&script("TRY <JSYS 670>,7"), "").0.ending, Ending::Exited(7));
}
