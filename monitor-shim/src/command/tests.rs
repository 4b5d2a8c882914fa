use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::keywords::{Match, common_rest, search};
use super::*;
use crate::symbols::error::*;

const FILES: [&[u8]; 2] = [b"PLAN.MAP", b"PLAN.TEXT"];

/// A directory of two files, whose JFNs are 0 and 1.
struct Files;

impl Names for Files {
    fn resolve(&mut self, _: Name, text: &[u8]) -> Outcome<u64> {
        Ok(FILES.iter().position(|file| file.eq_ignore_ascii_case(text)).ok_or(GJFX24)? as u64)
    }

    fn complete(&mut self, name: Name, text: &[u8]) -> Outcome<Completion> {
        let files = self.candidates(name, text);
        let rest = common_rest(files.iter().map(Vec::as_slice), text.len());
        Ok(Completion { rest, whole: files.len() == 1 })
    }

    fn candidates(&mut self, _: Name, text: &[u8]) -> Vec<Vec<u8>> {
        let typed = text.to_ascii_uppercase();
        FILES.iter().filter(|file| file.starts_with(&typed)).map(|file| file.to_vec()).collect()
    }

    fn date_and_time(&mut self, parts: Parts, _: u64) -> Outcome<u64> {
        Ok(parts.year)
    }
}

/// The address of each entry is its index.
fn table() -> Vec<Keyword> {
    let entries = [("C", CM_ABR | CM_INV), ("CONNECT", 0), ("CONTINUE", 0), ("D", CM_NOR)];
    let entries = entries.into_iter().chain([("DELETE", 0), ("TO:", 0), ("TOP", 0)]).zip(0..);
    let keyword = |((name, flags), address): ((&str, u64), u64)| Keyword {
        name: name.into(),
        flags,
        address,
        data: 2,
    };
    entries.map(keyword).collect()
}

fn step_with(text: &str, default: &str, functions: impl IntoIterator<Item = Function>) -> Step {
    let alternatives = &Vec::from_iter(functions.into_iter().map(Alternative::from));
    let (text, default) = (text.as_bytes(), default.as_bytes());
    let request = Request { text, start: 0, alternatives, default, flags: 0, width: 30 };
    parse(request, &mut Files).unwrap()
}

fn step(text: &str, function: Function) -> Step {
    step_with(text, "", [function])
}

fn parsed(step: Step) -> Parsed {
    let Step::Parsed(parsed) = step else { panic!("{step:?}") };
    parsed
}

fn error(step: Step) -> ErrorCode {
    let Step::Failed { error, .. } = step else { panic!("{step:?}") };
    error
}

fn keyword() -> Function {
    Function::Keyword(table())
}

fn number(radix: u64) -> Function {
    Function::Number { radix, to_any_break: false }
}

fn all_functions() -> Vec<Function> {
    use Function::*;
    let names = [super::Name::InputFile, super::Name::Device].map(Name);
    let mut all = vec![keyword(), Switch(table()), number(8), Float, GuideWords(b"a".into()), Word];
    all.extend([Account, Node, Text, Quoted, Unquoted(LINE_ENDS), Token(b"a/".into()), Comma]);
    all.extend([Confirm, DateAndTime(CM_IDA | CM_ITM)].into_iter().chain(names));
    all
}

#[test]
fn a_table_is_searched_without_regard_to_case() {
    let table = table();
    let find = |text: &str| search(table.len(), text.as_bytes(), |at| Ok(table[at].clone()));
    assert_eq!(find("top"), Ok((6, Match::Exact)));
    assert_eq!(find("de"), Ok((4, Match::Abbreviation)));
    assert_eq!(find("con"), Ok((1, Match::Ambiguous)));
    assert_eq!(find("d"), Ok((3, Match::Ambiguous)));
    assert_eq!(find("e"), Ok((5, Match::None)));
}

#[test]
fn a_keyword_may_be_abbreviated_or_recognized() {
    assert_eq!(parsed(step("c\n", keyword())).value, Some(2));
    let recognized = parsed(step(" !why! de\x1b", keyword()));
    assert_eq!((recognized.recognized.unwrap(), recognized.flags), (b"LETE".into(), CM_ESC));
    assert_eq!(step("co\x1b", keyword()), Step::Extend { at: 2, rest: b"N".into(), ring: true });
    assert_eq!(error(step("co\n", keyword())), NPXAMB);
    assert_eq!(error(step("x\n", keyword())), NPXNOM);
    assert_eq!(step("del-\r\n", keyword()), Step::ReadMore);
    assert_eq!(step("; nothing\r\n", keyword()), Step::Prompt);
}

#[test]
fn a_switch_may_take_a_value() {
    let switch = |text| parsed(step(text, Function::Switch(table())));
    assert_eq!((switch("/to:x\n").value, switch("/to:x\n").flags), (Some(5), CM_SWT));
    assert_eq!(switch("/top\n").flags, CM_EOC);
    assert_eq!(error(step("top\n", Function::Switch(table()))), NPXNSW);
}

#[test]
fn help_lists_every_alternative() {
    let Step::Help { at: 0, message } =
        step_with("?", "", [keyword(), number(8), Function::Confirm])
    else {
        panic!("no help")
    };
    let lines = [
        " one of the following:",
        " CONNECT     CONTINUE",
        " DELETE      TO:",
        " TOP",
        "  or octal number",
        "  or confirm with carriage return",
    ];
    assert_eq!(String::from_utf8(message).unwrap(), lines.join("\r\n"));
}

#[test]
fn the_alternative_that_reads_furthest_goes_first() {
    let either = |text| step_with(text, "", [Function::Word, Function::Name(Name::InputFile)]);
    assert_eq!(parsed(either("plan.text\n")).alternative, 1);
    assert_eq!(parsed(either("plan.list\n")).atom, b"plan");
}

#[test]
fn a_default_stands_for_a_missing_field() {
    let Parsed { value, end, .. } = parsed(step_with(" \n", "17", [number(8)]));
    assert_eq!((value, end), (Some(0o17), 1));
    assert_eq!(step_with("\x1b", "17", [number(8)]), Step::Default { at: 0 });
}

#[test]
fn each_function_reads_its_own_syntax() {
    let atom = |text, function| String::from_utf8(parsed(step(text, function)).atom).unwrap();
    assert_eq!(atom("\"a \"\"b?\" c\n", Function::Quoted), "a \"b?");
    assert_eq!(atom("why? \x16?\r\n", Function::Text), "why? ?");
    assert_eq!(atom("178\n", Function::Number { radix: 8, to_any_break: true }), "17");
    assert_eq!(atom("1-Feb-81 x\n", Function::DateAndTime(CM_IDA)), "1-Feb-81");
    assert_eq!(atom("plan.t\x1b", Function::Name(Name::InputFile)), "plan.tEXT");
    assert_eq!(error(step("178\n", number(8))), NPXICN);
    assert_eq!(error(step("(from)\n", Function::GuideWords(b"TO".into()))), NPXINW);
    assert_eq!(error(step("dsk\n", Function::Name(Name::Device))), NPXIDT);
    assert_eq!(error(step("toolong::\n", Function::Node)), COMX19);
    assert_eq!(error(step("x\n", Function::Confirm)), NPXNC);
    assert_eq!(step("@plan.text\n", keyword()), Step::Indirect { at: 0, jfn: 1 });
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(20), ..<_>::default() })]

    #[test]
    fn every_step_lies_within_the_text(text in "[acd1 ,/:;!?@\"(.\x1b\x06\x16\r\n-]{0,8}") {
        for function in all_functions() {
            let end = match step(&text, function) {
                Step::Parsed(Parsed { end, .. }) => end,
                Step::Help { at, .. } | Step::Extend { at, .. } => at + 1,
                _ => 0,
            };
            prop_assert!(end <= text.len());
        }
    }
}
