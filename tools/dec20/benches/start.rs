//! The time from starting `dec20` to an image's prompt, and out again.

use std::process::{Command, Stdio};

use criterion::{Criterion, criterion_group, criterion_main};

fn start_and_leave(arguments: &[&str]) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dec20"));
    let status = command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).status();
    assert!(status.is_ok_and(|status| status.success()), "dec20 {arguments:?} failed");
}

fn start(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("start");
    // What any process costs on this host, to compare with.
    group.bench_function("version", |bench| bench.iter(|| start_and_leave(&["--version"])));
    group.bench_function("exec", |bench| bench.iter(|| start_and_leave(&[])));
    for image in ["rosie", "lisp", "pdtop", "rita"] {
        group.bench_function(image, |bench| bench.iter(|| start_and_leave(&[image])));
    }
}

criterion_group!(benches, start);
criterion_main!(benches);
