//! Turns the text tables in `tables/` into Rust constants, so that each of the monitor's symbols
//! is written once and serves both the shim and the assembler.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=tables");
    emit("calls", &calls());
    emit("errors", &errors());
    emit("fields", &fields());
}

fn emit(name: &str, code: &str) {
    let folder = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join(format!("{name}.rs")), code).expect("OUT_DIR is writable");
}

/// The lines of a table that are neither blank nor comments.
fn lines(table: &str) -> Vec<String> {
    let text = fs::read_to_string(format!("tables/{table}.txt")).expect("the table exists");
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with(';'));
    lines.map(str::to_owned).collect()
}

/// The `NAME=VALUE` pairs of a table.
fn definitions(table: &str) -> Vec<(String, u64)> {
    let pair = |text: &str| {
        let (name, number) = text.split_once('=').expect("NAME=VALUE");
        (name.to_owned(), value(number))
    };
    lines(table).join(" ").split_whitespace().map(pair).collect()
}

fn value(text: &str) -> u64 {
    let (digits, last_bit) = text.split_once('B').unwrap_or((text, "35"));
    let last_bit: u32 = last_bit.parse().expect("a bit number");
    u64::from_str_radix(digits, 8).expect("an octal number") << (35 - last_bit)
}

/// Declares a constant for each `(name, expression)`, and `ALL` listing `rows`.
fn module(kind: &str, constants: &[(String, String)], row_kind: &str, rows: &[String]) -> String {
    let mut code = String::new();
    for (name, expression) in constants {
        let identifier = name.trim_start_matches('.').replace(['%', '.'], "_");
        writeln!(code, "pub const {identifier}: {kind} = {expression};").expect("a string grows");
    }
    code + &format!("pub static ALL: &[{row_kind}] = &[{}];\n", rows.join(",\n"))
}

fn numbers(table: &str, kind: &str) -> String {
    let (constants, rows): (Vec<_>, Vec<_>) = definitions(table)
        .into_iter()
        .map(|(name, value)| ((name.clone(), value.to_string()), format!("({name:?}, {value})")))
        .unzip();
    module(kind, &constants, &format!("(&str, {kind})"), &rows)
}

fn calls() -> String {
    numbers("calls", "u32")
}

fn fields() -> String {
    numbers("fields", "u64")
}

fn errors() -> String {
    let row = |line: &String| {
        let (number, rest) = line.split_once(' ').expect("NUMBER NAME MESSAGE");
        let (name, message) = rest.split_once(' ').expect("NUMBER NAME MESSAGE");
        let constant = (name.to_owned(), format!("ErrorCode(0o{number})"));
        (constant, format!("({name:?}, {name}, {:?})", message.trim()))
    };
    let (constants, rows): (Vec<_>, Vec<_>) = lines("errors").iter().map(row).unzip();
    module("ErrorCode", &constants, "(&str, ErrorCode, &str)", &rows)
}
