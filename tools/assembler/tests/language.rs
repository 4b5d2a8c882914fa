//! What each form of the language assembles to, and what each mistake is told.

use std::path::Path;

use dec20_assembler::{Entry, Program, assemble, assemble_file};

fn program(source: &str) -> Program {
    assemble(source, Path::new("t.mac")).unwrap_or_else(|errors| panic!("{source}\n{errors}"))
}

#[track_caller]
fn check(source: &str, words: &[u64]) {
    let octal = |words: &[u64]| words.iter().map(|word| format!("{word:012o}")).collect::<Vec<_>>();
    let found: Vec<u64> = program(source).words.into_values().collect();
    assert_eq!(octal(&found), octal(words), "{source}");
}

#[track_caller]
fn refused(source: &str, message: &str) {
    let errors = assemble(source, Path::new("t.mac")).expect_err(source);
    assert_eq!(errors.to_string(), message);
}

#[test]
fn numbers() {
    check("EXP 17,^D17,17.,^B101,9,-1", &[0o17, 17, 17, 5, 9, 0o777777_777777]);
    check("EXP 1B0,3B17,<1+1>B<10+24>,^D10B35", &[1 << 35, 3 << 18, 4, 10]);
    check(
        "EXP 1.0,-1.5,.25,1.0E1",
        &[0o201400 << 18, 0o576200 << 18, 0o177400 << 18, 0o204500 << 18],
    );
    check("RADIX 10\n10\n^O10\nOCT 10,11\nRADIX 8\nDEC 10", &[10, 8, 8, 9, 10]);
    check(r#"EXP "a","ab","""",";",'Ab'"#, &[0o141, 0o141 << 7 | 0o142, 0o42, 0o73, 0o4142]);
}

#[test]
fn operators() {
    check("EXP 2+3*4,<2+3>*4,7/2,1+2&6,6!1,6^!3,^-0&7,^L1", &[14, 20, 3, 3, 7, 5, 7, 35]);
    check("N==2\nEXP 1_3,N _ 1,<N>_-1,1_N", &[8, 4, 1, 4]);
    check("FLD(5,70)!1\nFLD(-1,<7,,0>)", &[0o51, 7 << 18]);
}

#[test]
fn instructions() {
    check("P=17\nmove 1,@-1(p)", &[0o200077_777777]);
    check("POPJ 17,\nJRST .\nSETZ", &[0o263740 << 18, 0o254000_000141, 0o400 << 27]);
    check("TLNE 1,(1B0)\nHRLI 1,(POINT 7,)", &[0o603040_400000, 0o505040_440700]);
    check("TOP==-1(17)\nMOVE 1,TOP\nMOVE 1,<@2>", &[0o200057_777777, 0o200060_000002]);
    check("OPDEF CALL [PUSHJ 17,]\nCALL 5\nCALL", &[0o260740_000005, 0o260740 << 18]);
    check("HALTF%\nERJMP 5\nMOVEI 1,.PRIOU", &[0o104000_000170, 0o320700_000005, 0o201040_000101]);
}

#[test]
fn data() {
    check(
        "1,,-1\nXWD -1,2\n,,3\n4,,\n1B18,,0",
        &[0o1_777777, 0o777777_000002, 3, 4 << 18, 1 << 35],
    );
    check("IOWD 10,100\nPOINT 7,100(1),6", &[0o777770_000077, 0o350701_000100]);
    check("BYTE (18)1,2,3(9)4,-1", &[0o1_000002, 0o3_004777]);
    check("ASCIZ /AAAAA/\nASCII ;A;\nSIXBIT /a/", &[0o406030_140602, 0, 0o101 << 29, 0o41 << 30]);
    check("<ASCII /A/>+1", &[0o101 << 29 | 1]);
}

#[test]
fn literals_nest_and_pool() {
    check("[5]\n[X]\n[[5]]\nX=5", &[0o143, 0o143, 0o144, 5, 0o143]);
    check("[1 ; ]\n JRST .+1]\nLIT\n[1]", &[0o141, 1, 0o254000_000141, 0o144, 1]);
    check("[7\nIN: IN]", &[0o141, 7, 0o142]);
}

#[test]
fn labels_have_thirty_bits() {
    let source = "LOC 3,,100\nHERE:: HERE\nMOVEI 1,HERE\nHERE,,HERE\nEND HERE";
    check(source, &[0o3_000100, 0o201040_000100, 0o100_000100]);
    assert_eq!(program(source).entry, Some(Entry { address: 0o3_000100, length: 1 }));
    let vector = program("LOC 1,,20\nV: 0\nEND <3,,V>").entry;
    assert_eq!(vector, Some(Entry { address: 0o1_000020, length: 3 }));
}

#[test]
fn a_block_makes_each_of_its_sections_exist() {
    let words = program("LOC 1,,777770\nBLOCK 20\n5").words;
    assert_eq!(Vec::from_iter(words), [(0o1_777770, 0), (0o2_000000, 0), (0o2_000010, 5)]);
}

#[test]
fn local_labels_belong_to_the_last_ordinary_label() {
    check("A: 1$\n1$: 1$+1\nB: 1$\n1$: 0", &[0o141, 0o142, 0o143, 0]);
    check("DEFINE M(%L)<%L: %L>\nA: 1$\nM\nM\n1$:", &[0o143, 0o141, 0o142]);
}

#[test]
fn a_programs_own_names_win() {
    check(
        ".PRIOU==5\n.PRIOU\nFIX: FIX\nFIX,,1\nFIX 1,2",
        &[5, 0o141, 0o141_000001, 0o122040_000002],
    );
    check("DEFINE MOVE(X)<X+1>\nMOVE 1", &[2]);
}

#[test]
fn macros() {
    check("DEFINE M(A,B<7>)<A ; a -> b\nB>\nM 1\nM(<2,,3>,4)", &[1, 7, 0o2_000003, 4]);
    check("DEFINE M(N)<X'N'Y==N>\nM \\<7+1>\nX10Y", &[8]);
    check("DEFINE M(L)<IRP L,<L+1\n>>\nM <1, 2,<3>>", &[2, 3, 4]);
    check("DEFINE M(S)<IRPC S,<\"S\"\n>>\nM <a b>", &[0o141, 0o40, 0o142]);
    check("DEFINE TWICE(X)<<X*2>>\nMOVEI 1,TWICE(3)+1(2)", &[0o201042_000007]);
    check("DEFINE M(C)<CAIN 1,\">\"\nC>\nM \",\"", &[0o302040_000076 + (4 << 27), 0o54]);
    check("DEFINE DOWN(N)<IFG N,<N\nDOWN \\<N-1>>>\nDOWN 2", &[2, 1]);
}

#[test]
fn conditionals() {
    check("IFE 0,<1>\nIFN 0,<2>\nIFL -1,<3>\nIFG 0,<4>\nIFGE 0,<5>\nIFLE 1,<6>", &[1, 3, 5]);
    check("IFNDEF X,<X==1>\nIFNDEF X,<X==2>\nIFDEF X,<X>", &[1]);
    check("IFB < >,<1>\nIFNB <>,<2>\nIFIDN <a><A>,<3>\nIFDIF <a>,<b>,<4>", &[1, 3, 4]);
    check("N==0\nREPEAT 3,<N==N+1\nN>", &[1, 2, 3]);
    check("TITLE x\nSEARCH MONSYM\nCOMMENT \\ a\nb \\\n1\nEND\n2", &[1]);
}

#[test]
fn segments_and_variables() {
    let words = program("1\nLOC 41\n2\nRELOC\n3\nRELOC 400000\n4\nRELOC\nV#\nV").words;
    let low = [(0o41, 2), (0o140, 1), (0o141, 3), (0o142, 0o144), (0o143, 0o144), (0o144, 0)];
    assert_eq!(Vec::from_iter(words), [&low[..], &[(0o400000, 4)]].concat());
}

#[test]
fn macsym_macros_equal_their_plain_forms() {
    let same = |with_macros: &str, plain: &str| {
        let source = format!("SEARCH MONSYM,MACSYM ; both\nSTDAC.\n{with_macros}");
        check(&source, &Vec::from_iter(program(plain).words.into_values()));
    };
    same("MOVX T1,5\nMOVX T2,1B0!1B1\nMOVX T3,<1,,2>", "MOVEI 1,5\nMOVSI 2,600000\nMOVE 3,[1,,2]");
    same("TXNE F,1B0\nTXO P1,4\nTXZN Q1,-1", "TLNE 0,400000\nTRO 10,4\nTDZN 5,[-1]");
    same("CALL 5\nRET\nRETSKP", "PUSHJ 17,5\nPOPJ 17,\nJRST [AOS (17)\nPOPJ 17,]");
    same("EXP POS(70),WID(70),MASKB(30,32),POINTR(100,70)", "DEC 32,3,56\nPOINT 3,100,32");
    same("TMSG <a, b>", "HRROI 1,[ASCIZ /a, b/]\nPSOUT");
    same("FLDDB. .CMNUM,,12,<n>", ".CMNUM_33+CM%HPP\n12\nPOINT 7,[ASCIZ /n/]\n0");
}

#[test]
fn errors_name_file_line_and_cause() {
    refused(
        "1\nJRST NOWHERE\n18",
        "t.mac:2: NOWHERE is undefined\nt.mac:3: 18 is not a number in radix 8",
    );
    refused("MOOV 1,2", "t.mac:1: MOOV is not an instruction, directive or macro");
    refused("A: 1\nA: 2", "t.mac:2: A is already defined");
    refused("MOVE 20,1", "t.mac:1: 20 is not an accumulator");
    refused("DEFINE M<\n1/0>\n\nM", "t.mac:4: division by zero (in macro M)");
    refused("IFN 1,<\n\nX>\nY", "t.mac:3: X is undefined\nt.mac:4: Y is undefined");
    refused("\nJRST [1\n2", "t.mac:2: no closing ]");
    refused("EXP 1 2", "t.mac:1: expected the end of the statement, found '2'");
    refused("X==Y+1\nY==X", "t.mac: the value of X depends on itself");
}

#[test]
fn runaway_source_is_refused() {
    refused("DEFINE M<M>\nM", "t.mac:2: the source expands to more than 64 MB (in macro M)");
    refused("REPEAT 1B1,<>", "t.mac:1: the source expands to more than 64 MB");
    refused(&"[".repeat(100_000), "t.mac:1: nested more than 100 deep");
    refused(&"-".repeat(100_000), "t.mac:1: nested more than 100 deep");
}

#[test]
fn included_files_are_found_beside_the_including_file() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    write("main.mac", b"\xef\xbb\xbf.INCLUDE \"sub/a.mac\"\r\n3\r\n");
    write("sub/a.mac", b"1 ; caf\xe9\r.include \"b.mac\"");
    write("sub/b.mac", b"\xff\xfe2\0");
    let main = folder.path().join("main.mac");
    assert_eq!(Vec::from_iter(assemble_file(&main).unwrap().words.into_values()), [1, 2, 3]);
    write("sub/b.mac", b"\n.INCLUDE \"a.mac\"");
    let message = assemble_file(&main).unwrap_err().to_string();
    assert!(message.ends_with("b.mac:2: a.mac includes itself"), "{message}");
}

#[test]
fn the_lisp_core_assembles() {
    let core = assemble_file(Path::new("../../lisp-kernel/core/core.mac"));
    let core = core.unwrap_or_else(|errors| panic!("{errors}"));
    assert_eq!(core.entry.map(|entry| entry.address), Some(core.labels["COLD.START"]));
}
