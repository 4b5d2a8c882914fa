//! ROSIE's `parse`, `load` and `compile` on a program of 1,000 rules, each as a whole process.

use std::fs;
use std::path::Path;
use std::process::Command;

use criterion::{Criterion, criterion_group, criterion_main};

const RULESETS: usize = 100;

/// The ten rules of each ruleset. `#` stands for its number, so that no two rules are alike.
const RULES: [&str; 10] = [
    "If the vessel is a tanker# and the vessel does carry some cargo# which is flammable,
        assert the vessel is dangerous#.",
    "For each berth# of the harbour which is not occupied, display that berth#.",
    "Let the vessel's fee# be (the tonnage of the vessel) * 3 + # dollars.",
    "If there is an experienced pilot# who does know the harbour,
        go assign that pilot# to the vessel, otherwise go delay the vessel.",
    "Unless the vessel was inspected# by some officer, send {the vessel, \" waits #\", return}.",
    "Select the flag of the vessel: <Malta, Panama#> assert the vessel is foreign;
        Default: do nothing.",
    "If the call-sign of the vessel is matched by {2 letters (bind prefix), \"#\", anything},
        assert prefix is a code of the vessel.",
    "While the draught# of the vessel > the depth of the harbour, go lighten the vessel.",
    "Assert every tug# which is idle will escort the vessel to the harbour.",
    "If the vessel has more than one owner# or the vessel is late, deny the vessel is cleared.",
];

fn program() -> String {
    let ruleset = |number: usize| {
        let rules = RULES.join("\n").replace('#', &number.to_string());
        format!("To admit{number} vessel to harbour:\n{rules}\nEnd.\n\n")
    };
    (0..RULESETS).map(ruleset).collect()
}

/// Runs one rule, which must print nothing but the names of rulesets.
fn obey(folder: &Path, rule: &str) {
    fs::write(folder.join("rule.text"), rule).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_dec20"));
    let output = command.args(["rosie", "rule.text"]).current_dir(folder).output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && text.lines().all(|line| line.contains("To ADMIT")),
        "{text}"
    );
}

fn filepackage(criterion: &mut Criterion) {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path();
    fs::write(folder.join("big.text"), program()).unwrap();
    obey(folder, "Parse big.");
    let mut group = criterion.benchmark_group("1000 rules");
    group.sample_size(10);
    group.bench_function("start alone", |bench| bench.iter(|| obey(folder, "Do nothing.")));
    group.bench_function("parse", |bench| bench.iter(|| obey(folder, "Parse big.")));
    group.bench_function("load", |bench| bench.iter(|| obey(folder, "Load big.")));
    let compile = || obey(folder, "Compile big and delete big.compile.");
    group.bench_function("compile", |bench| bench.iter(compile));
    obey(folder, "Compile big.");
    group.bench_function("load compiled", |bench| bench.iter(|| obey(folder, "Load big.")));
}

criterion_group!(benches, filepackage);
criterion_main!(benches);
