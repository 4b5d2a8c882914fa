//! How the time of a RITA run grows with its objects, for rule sets of many shapes that each touch
//! every object once. Ten times the objects must cost at most fifteen times the time.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
const MOST_GROWTH: f64 = 15.0;
const REPEATS: usize = 3;

/// What each rule does to an item, so that the run can be checked.
const TOUCH: &str = "set stage of item to 1 & set count of agent to count of agent + 1";

/// Each rule set, with `TOUCH` standing for those actions. A line with `#` is written for each
/// number from 1 to 29, and one with `@` for each item.
const SHAPES: [(&str, &str); 13] = [
    ("one rule", "rule r if there is an item whose stage is 0 then TOUCH;"),
    ("no index", "set ordered; rule r if there is an item whose stage is less than 1 then TOUCH;"),
    (
        "join",
        "rule r if there is an item whose stage is not 1
           & there is a person whose name is owner of item then TOUCH;",
    ),
    (
        "two states",
        "rule r if there is an item whose stage is less than 1
           & there is an agent whose state is 0 then TOUCH & set state of agent to 1;
         rule s if state of agent is 1 then set state of agent to 0;",
    ),
    ("counter", "rule r if there is an item & id of item is count of agent then TOUCH;"),
    (
        "high mark",
        "rule r if there is an item whose id is not less than count of agent then TOUCH;",
    ),
    (
        "create, delete",
        "set ordered; rule s if there is a note whose id is known then delete note;
         rule r if there is an item then TOUCH & create a note whose id is 1 & delete item;",
    ),
    (
        "there is not",
        "rule r if there is an item & there is not a note whose id is id of item
           then TOUCH & create a note whose id is id of item;",
    ),
    (
        "highest first",
        "rule r if there is an item(first) whose stage is 0 & there is not an item(other)
           whose stage is not 1 & whose id is greater than id of item(first) then TOUCH;",
    ),
    (
        "a rule each",
        "set ordered;
         rule r@ if there is an item whose id is @ & whose stage is 0 then TOUCH;",
    ),
    (
        "done list",
        "rule r if there is an item whose id is not in done of agent
           then TOUCH & put id of item into done of agent;",
    ),
    (
        "goal",
        "goal g if there is a person whose name is owner of item then set x of item to 1;
         rule r if there is an item whose x is not known then deduce x of item & TOUCH;",
    ),
    (
        "30 rules",
        "set ordered;
         rule s# if there is an item whose stage is greater than # then return failure;
         rule r if there is an item whose stage is 0 then TOUCH;",
    ),
];

fn program(rules: &str, size: usize) -> String {
    let mut text = "quiet; object agent count is 0, state is 0, done is ();\n".to_owned();
    for id in 0..size {
        let owner = size - 1 - id;
        writeln!(text, "object item id is {id}, stage is 0, owner is \"p{owner}\";").unwrap();
        if rules.contains("person") {
            writeln!(text, "object person name is \"p{id}\";").unwrap();
        }
    }
    for line in rules.replace("TOUCH", TOUCH).lines() {
        let numbers = match (line.contains('#'), line.contains('@')) {
            (true, _) => 1..30,
            (_, true) => 0..size,
            _ => 0..1,
        };
        for number in numbers {
            writeln!(text, "{}", line.replace(['#', '@'], &number.to_string())).unwrap();
        }
    }
    text + "run; display count of agent;\n"
}

/// The least seconds that a whole process takes, which must touch each of `size` items.
fn seconds(folder: &Path, rules: &str, size: usize) -> f64 {
    fs::write(folder.join("rules"), program(rules, size)).unwrap();
    let once = |_| {
        let (mut command, start) = (Command::new(env!("CARGO_BIN_EXE_dec20")), Instant::now());
        command.args(["rita", "rules"]).current_dir(folder).stdin(Stdio::null());
        let text = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert!(text.lines().any(|line| line == size.to_string()), "{text}");
        start.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(once).fold(f64::INFINITY, f64::min)
}

fn main() -> ExitCode {
    let folder = tempfile::tempdir().unwrap();
    let mut worst = 0f64;
    println!("{:16}{SIZES:?} objects, in seconds, and the growth at each step", "");
    for (name, rules) in SHAPES {
        let times = SIZES.map(|size| seconds(folder.path(), rules, size));
        let growth = [times[1] / times[0], times[2] / times[1]];
        println!("{name:16}{times:7.3?} {growth:5.1?}");
        worst = growth.into_iter().fold(worst, f64::max);
    }
    println!("The worst growth is {worst:.1}, and the limit {MOST_GROWTH}.");
    if worst <= MOST_GROWTH { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
