//! Feeds each parser damaged copies of the examples: it must never panic, trap or hang.
//! `PROPTEST_CASES=5000 cargo test --release damage` is the long run.

use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use walkdir::{DirEntry, WalkDir};

use crate::{Folder, top};

/// For each folder of examples, the arguments and the input that have a file read but not run.
const READERS: [(&str, &str, &str); 6] = [
    ("asm", "asm FILE_NAME -o out.exe", ""),
    ("lisp", "lisp", "(LENGTH (READFILE \"FILE_NAME\"))"),
    ("pdtop", "pdtop FILE_NAME", ""),
    ("rita", "rita FILE_NAME", ""),
    ("rosie", "rosie", "Parse STEM."),
    ("trc", "trc FILE_NAME", ""),
];
const CASES: u32 = 60;
/// Hundreds of times what reading any example takes.
const LIMITS: &str = "--clock 1981-02-01T16:33 --max-instructions 2000000000";
/// What a trap, in the monitor's words or the Lisp's, and the limit print.
const ALARMS: [&str; 5] =
    ["?Illegal instruction", "?Illegal memory", "?Pushdown", "JSYS ERROR", "stopped at the limit"];
const MARKS: &[u8] = b"()[]<>{}\"'`.,;:%\\/*#=-09 \n\0\x1b\xc3\xff";

#[derive(Clone, Debug)]
enum Damage {
    Cut,
    Remove(usize),
    Insert(u8, usize),
    /// Copies some bytes from another place.
    Splice(Index, usize),
}

impl Damage {
    fn any() -> impl Strategy<Value = Self> {
        let marks = (select(MARKS), select(&[1, 1, 1, 2, 300][..]));
        prop_oneof![
            1 => Just(Self::Cut),
            4 => (1..40usize).prop_map(Self::Remove),
            4 => marks.prop_map(|(byte, count)| Self::Insert(byte, count)),
            4 => (any::<Index>(), 1..80usize).prop_map(|(from, length)| Self::Splice(from, length)),
        ]
    }

    fn apply(&self, text: &mut Vec<u8>, place: Index) {
        let at = place.index(text.len() + 1);
        let (removed, added) = match *self {
            Self::Cut => (text.len(), Vec::new()),
            Self::Remove(length) => (length, Vec::new()),
            Self::Insert(byte, count) => (0, vec![byte; count]),
            Self::Splice(from, length) => {
                (0, text.iter().skip(from.index(text.len() + 1)).take(length).copied().collect())
            }
        };
        text.splice(at..text.len().min(at + removed), added);
    }
}

/// The names and contents of the files under `folder`, for which `wanted` holds of the name.
fn samples(folder: &str, wanted: fn(&str) -> bool) -> Vec<(String, Vec<u8>)> {
    let entries = WalkDir::new(top().join(folder)).sort_by_file_name().into_iter().flatten();
    let files = entries.filter(|entry| entry.file_type().is_file());
    let read =
        |file: DirEntry| (file.file_name().display().to_string(), fs::read(file.path()).unwrap());
    files.map(read).filter(|(name, _)| wanted(name)).collect()
}

fn for_damaged(
    samples: Vec<(String, Vec<u8>)>,
    check: impl Fn(&str, &[u8]) -> Result<(), TestCaseError>,
) {
    assert!(!samples.is_empty(), "there are no examples to damage");
    let mut config = ProptestConfig { rng_seed: RngSeed::Fixed(20), ..ProptestConfig::default() };
    (config.failure_persistence, config.max_shrink_iters) = (None, 30);
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = CASES;
    }
    let damages = prop::collection::vec((Damage::any(), any::<Index>()), 1..5);
    let outcome = TestRunner::new(config).run(&(0..samples.len(), damages), |(sample, damages)| {
        let (name, mut text) = samples[sample].clone();
        damages.iter().for_each(|(damage, place)| damage.apply(&mut text, *place));
        check(&name, &text)
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn the_parser_of_each_language() {
    for system in fs::read_dir(top().join("examples")).unwrap().flatten() {
        let system = system.file_name().display().to_string();
        let Some((_, arguments, typed)) = READERS.iter().find(|reader| reader.0 == system) else {
            continue;
        };
        let is_source = |name: &str| !name.ends_with(".case") && !name.ends_with(".md");
        for_damaged(samples(&format!("examples/{system}"), is_source), |name, text| {
            let folder = Folder::new();
            folder.write(name, text);
            let stem = name.split('.').next().unwrap_or_default();
            let fill = |words: &str| words.replace("FILE_NAME", name).replace("STEM", stem);
            let run = folder.run(&format!("{LIMITS} {}", fill(arguments)), fill(typed));
            let alarmed = ALARMS.iter().any(|alarm| run.text.contains(alarm));
            let is_clean = matches!(run.status, Some(0 | 1)) && !alarmed;
            prop_assert!(is_clean, "{}: {:?} from:\n{}", name, run, String::from_utf8_lossy(text));
            Ok(())
        });
    }
}

#[test]
fn transcripts() {
    // `true` stands in for dec20, so that nothing fits and every body is aligned and rewritten.
    let replayer = dec20_transcript::Replayer { program: "true".into(), ..Default::default() };
    let home = tempfile::tempdir().unwrap();
    for_damaged(samples("examples", |name| name.ends_with(".case")), |_, text| {
        let text = String::from_utf8_lossy(text).replace("--- copy", "--- file");
        match dec20_transcript::Transcript::parse(&text) {
            Err(error) => prop_assert!(error.line <= text.lines().count().max(1)),
            Ok(transcript) => {
                let updated = replayer.update(&transcript, home.path()).unwrap_or(text);
                prop_assert!(dec20_transcript::Transcript::parse(&updated).is_ok(), "{}", updated);
            }
        }
        Ok(())
    });
}
