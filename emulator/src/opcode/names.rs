//! The mnemonics.

/// The names of opcodes 100 to 677, eight to a row. A dash stands for a code with no name.
const ROWS: [&str; 48] = [
    "- - GFAD GFSB JSYS ADJSP GFMP GFDV",
    "DFAD DFSB DFMP DFDV DADD DSUB DMUL DDIV",
    "DMOVE DMOVN FIX EXTEND DMOVEM DMOVNM FIXR FLTR",
    "UFA DFN FSC IBP ILDB LDB IDPB DPB",
    "FAD FADL FADM FADB FADR FADRI FADRM FADRB",
    "FSB FSBL FSBM FSBB FSBR FSBRI FSBRM FSBRB",
    "FMP FMPL FMPM FMPB FMPR FMPRI FMPRM FMPRB",
    "FDV FDVL FDVM FDVB FDVR FDVRI FDVRM FDVRB",
    "MOVE MOVEI MOVEM MOVES MOVS MOVSI MOVSM MOVSS",
    "MOVN MOVNI MOVNM MOVNS MOVM MOVMI MOVMM MOVMS",
    "IMUL IMULI IMULM IMULB MUL MULI MULM MULB",
    "IDIV IDIVI IDIVM IDIVB DIV DIVI DIVM DIVB",
    "ASH ROT LSH JFFO ASHC ROTC LSHC -",
    "EXCH BLT AOBJP AOBJN JRST JFCL XCT MAP",
    "PUSHJ PUSH POP POPJ JSR JSP JSA JRA",
    "ADD ADDI ADDM ADDB SUB SUBI SUBM SUBB",
    "CAI CAIL CAIE CAILE CAIA CAIGE CAIN CAIG",
    "CAM CAML CAME CAMLE CAMA CAMGE CAMN CAMG",
    "JUMP JUMPL JUMPE JUMPLE JUMPA JUMPGE JUMPN JUMPG",
    "SKIP SKIPL SKIPE SKIPLE SKIPA SKIPGE SKIPN SKIPG",
    "AOJ AOJL AOJE AOJLE AOJA AOJGE AOJN AOJG",
    "AOS AOSL AOSE AOSLE AOSA AOSGE AOSN AOSG",
    "SOJ SOJL SOJE SOJLE SOJA SOJGE SOJN SOJG",
    "SOS SOSL SOSE SOSLE SOSA SOSGE SOSN SOSG",
    "SETZ SETZI SETZM SETZB AND ANDI ANDM ANDB",
    "ANDCA ANDCAI ANDCAM ANDCAB SETM SETMI SETMM SETMB",
    "ANDCM ANDCMI ANDCMM ANDCMB SETA SETAI SETAM SETAB",
    "XOR XORI XORM XORB IOR IORI IORM IORB",
    "ANDCB ANDCBI ANDCBM ANDCBB EQV EQVI EQVM EQVB",
    "SETCA SETCAI SETCAM SETCAB ORCA ORCAI ORCAM ORCAB",
    "SETCM SETCMI SETCMM SETCMB ORCM ORCMI ORCMM ORCMB",
    "ORCB ORCBI ORCBM ORCBB SETO SETOI SETOM SETOB",
    "HLL HLLI HLLM HLLS HRL HRLI HRLM HRLS",
    "HLLZ HLLZI HLLZM HLLZS HRLZ HRLZI HRLZM HRLZS",
    "HLLO HLLOI HLLOM HLLOS HRLO HRLOI HRLOM HRLOS",
    "HLLE HLLEI HLLEM HLLES HRLE HRLEI HRLEM HRLES",
    "HRR HRRI HRRM HRRS HLR HLRI HLRM HLRS",
    "HRRZ HRRZI HRRZM HRRZS HLRZ HLRZI HLRZM HLRZS",
    "HRRO HRROI HRROM HRROS HLRO HLROI HLROM HLROS",
    "HRRE HRREI HRREM HRRES HLRE HLREI HLREM HLRES",
    "TRN TLN TRNE TLNE TRNA TLNA TRNN TLNN",
    "TDN TSN TDNE TSNE TDNA TSNA TDNN TSNN",
    "TRZ TLZ TRZE TLZE TRZA TLZA TRZN TLZN",
    "TDZ TSZ TDZE TSZE TDZA TSZA TDZN TSZN",
    "TRC TLC TRCE TLCE TRCA TLCA TRCN TLCN",
    "TDC TSC TDCE TSCE TDCA TSCA TDCN TSCN",
    "TRO TLO TROE TLOE TROA TLOA TRON TLON",
    "TDO TSO TDOE TSOE TDOA TSOA TDON TSON",
];
const FIRST_NAMED: usize = 0o100;

/// The operations of EXTEND, from code 1 on.
pub const EXTENDED: &str = "CMPSL CMPSE CMPSLE EDIT CMPSGE CMPSN CMPSG CVTDBO CVTDBT CVTBDO CVTBDT \
    MOVSO MOVST MOVSLJ MOVSRJ XBLT GSNGL GDBLE GDFIX GFIX GDFIXR GFIXR DGFLTR GFLTR GFSC";

/// Other names for opcodes.
pub const SYNONYMS: &[(&str, usize)] = &[
    ("ADJBP", 0o133),
    ("CLEAR", 0o400),
    ("CLEARI", 0o401),
    ("CLEARM", 0o402),
    ("CLEARB", 0o403),
    ("XMOVEI", 0o415),
    ("OR", 0o434),
    ("ORI", 0o435),
    ("ORM", 0o436),
    ("ORB", 0o437),
    ("XHLLI", 0o501),
];

/// Names for an opcode together with an accumulator field.
pub const ALIASES: &[(&str, usize, usize)] = &[
    ("PORTAL", 0o254, 0o1),
    ("JRSTF", 0o254, 0o2),
    ("HALT", 0o254, 0o4),
    ("XJRSTF", 0o254, 0o5),
    ("XJEN", 0o254, 0o6),
    ("XPCW", 0o254, 0o7),
    ("JEN", 0o254, 0o12),
    ("SFM", 0o254, 0o14),
    ("XSFM", 0o254, 0o14),
    ("XJRST", 0o254, 0o15),
    ("JFOV", 0o255, 0o1),
    ("JCRY1", 0o255, 0o2),
    ("JCRY0", 0o255, 0o4),
    ("JCRY", 0o255, 0o6),
    ("JOV", 0o255, 0o10),
    ("ERJMPR", 0o320, 0o12),
    ("ERCALR", 0o320, 0o13),
    ("ERJMPS", 0o320, 0o14),
    ("ERCALS", 0o320, 0o15),
    ("ERJMP", 0o320, 0o16),
    ("ERCAL", 0o320, 0o17),
];

/// The name of an opcode, or `""`.
pub const fn name(code: usize) -> &'static str {
    if code < FIRST_NAMED || code >= FIRST_NAMED + 8 * ROWS.len() {
        return "";
    }
    let (mut name, mut rest) = first_word(ROWS[(code - FIRST_NAMED) / 8]);
    let mut column = 0;
    while column < code % 8 {
        (name, rest) = first_word(rest.split_at(1).1);
        column += 1;
    }
    if matches!(name.as_bytes(), b"-") { "" } else { name }
}

/// Splits `text` before its first blank.
const fn first_word(text: &str) -> (&str, &str) {
    let mut end = 0;
    while end < text.len() && text.as_bytes()[end] != b' ' {
        end += 1;
    }
    text.split_at(end)
}
