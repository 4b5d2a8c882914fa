//! Random arguments to every call, and damaged save files: no panic, hang or write outside.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use dec20_monitor::save_file::{EntryVector, SaveFile};
use dec20_monitor::symbols::instructions;

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|n| n.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// Where `random.mac` has its strings, a block of words that the test fills, and its steps.
const STRINGS: u64 = 0o2000;
const BLOCK: u64 = 0o3000;
const STEPS: u32 = 0o4000;

/// The calls that the monitor answers, but for those that would only end or stall the guest.
fn calls() -> Vec<u64> {
    let page = include_str!("../../../docs/monitor-calls.md");
    let left_out = ["HALTF", "LGOUT", "WAIT", "DISMS", "THIBR", "WFORK", "HEDIT", "HPORT"];
    let wanted = |name: &str| page.contains(&format!("`{name}`")) && !left_out.contains(&name);
    instructions()
        .filter(|(name, word)| word >> 27 == 0o104 && wanted(name))
        .map(|call| call.1)
        .collect()
}

/// Mostly halves that mean something to some call, since wholly random words are all refused.
fn word() -> impl Strategy<Value = u64> {
    let handles = [0o100, 0o101, 0o377_777, 0o400_000, 0o400_001, 0o400_002, 0o777_777, 0o777_774];
    let half = || {
        prop_oneof![
            4 => Just(0),
            6 => 0..8u64,
            1 => 0..0o1100u64,
            4 => prop::sample::select(handles.to_vec()),
            2 => (0..18u32, 0..18u32).prop_map(|(a, b)| 1 << a | 1 << b),
            2 => (0..16u64).prop_map(|n| BLOCK + n),
            1 => 0..1u64 << 18,
        ]
    };
    prop_oneof![
        8 => (half(), half()).prop_map(|(left, right)| left << 18 | right),
        2 => (0..12u64).prop_map(|n| 0o777_777_000_000 | (STRINGS + 8 * n)),
        1 => (0..1u64 << 12, half()).prop_map(|(form, right)| form << 24 | right),
    ]
}

/// A call, and the words for AC1 to AC4.
fn step() -> impl Strategy<Value = [u64; 5]> {
    let parts = (prop::sample::select(calls()), [word(), word(), word(), word()]);
    parts.prop_map(|(call, [a, b, c, d])| [call, a, b, c, d])
}

fn guarded_site() -> Site {
    let mut site =
        Site::new().with("../secret", "kept\n").with("a.txt", "text\n").with("sub/b", "\0");
    std::os::unix::fs::symlink("..", site.path("up")).unwrap();
    site.options.instruction_limit = Some(20_000);
    site.options.time_limit = Some(Duration::from_millis(200));
    site.built_in("child.exe", "child")
}

fn run_guarded(site: &Site, bytes: Vec<u8>) {
    let machine = Machine::new(site.options.clone()).unwrap();
    drop(
        machine
            .run(Program::new("x", bytes), Box::new(ScriptedConsole::new("a.txt 1\n".repeat(99)))),
    );
    assert_eq!(site.names(".."), ["home", "secret"]);
    assert_eq!(site.text("../secret"), "kept\n");
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn calls_survive_any_arguments(
        block in prop::collection::vec(word(), 32),
        steps in prop::collection::vec(step(), 100),
    ) {
        let mut guest = program("random");
        guest.words.extend((BLOCK as u32..).zip(block));
        guest.words.extend((STEPS..).zip(steps.into_flattened()));
        run_guarded(&guarded_site(), guest.save_file());
    }

    #[test]
    fn the_loader_survives_any_damage(
        form in 0..3usize,
        changes in prop::collection::vec((0..60usize, any::<u8>()), 0..4),
        length in prop_oneof![0..8000usize, Just(usize::MAX)],
    ) {
        let mut file = SaveFile::default();
        file.entry = EntryVector { length: 1, address: 0o140 };
        file.set_word(0o140, 0o104_000_000_170);
        let older = [0o001_000_000_001, 0o160_000_000_001, 0o1_000_140];
        let compressed = [0o777_777_000_137, 0o104_000_000_170, 0o1_000_140];
        let mut bytes = file.to_bytes();
        if let Some(words) = [older, compressed].get(form) {
            bytes.splice(..15, dec20_monitor::packing::pack(*words));
        }
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        bytes.truncate(length);
        run_guarded(&guarded_site(), bytes);
    }
}
