//! The speed of each engine, in guest instructions, and the cost of translation and of a new fork.

#[allow(dead_code)]
#[path = "../src/testing.rs"]
mod testing;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use dec20_emulator::{Engine, Stop};
use testing::load;

const BUDGET: u64 = 1_000_000;

/// Fibonacci's function of 20, by recursion, on the stack whose pointer is at 1004.
const FIBONACCI: &str = "CAIGE 1,2; POPJ 17,; PUSH 17,1; SUBI 1,1; PUSHJ 17,1005; EXCH 1,0(17); \
    SUBI 1,2; PUSHJ 17,1005; POP 17,2; ADD 1,2; POPJ 17,";
const ARRAYS: &str = "MOVSI 1,-1000; ADD 2,2000(1); MOVEM 1,4000(1); AOBJN 1,1001; JRST 1000";
const BYTES: &str = "DMOVE 1,1006; MOVEI 3,1000; ILDB 4,1; IDPB 4,2; SOJG 3,1002; JRST 1000; \
    440700,,2000; 441000,,4000";

/// Endless programs, each with its name and section.
fn programs() -> [(&'static str, u32, String); 6] {
    let calls =
        |stack| format!("MOVE 17,1004; MOVEI 1,24; PUSHJ 17,1005; JRST 1000; {stack}; {FIBONACCI}");
    [
        ("calls", 0, calls("-100,,2000")),
        ("extended calls", 1, calls("2,,100")),
        ("arrays", 0, ARRAYS.into()),
        ("bytes", 0, BYTES.into()),
        ("floating point", 0, "FMPR 1,1003; FADRI 1,201400; JRST 1000; 200631,,463146".into()),
        ("rewriting", 0, "HRRM 1,1001; ADDI 2,0; AOJA 1,1000".into()),
    ]
}

fn engines(criterion: &mut Criterion) {
    for (group, engine) in [("interpreter", Engine::Interpreter), ("jit", Engine::Jit)] {
        let mut group = criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(BUDGET));
        for (name, section, program) in programs().into_iter().filter(|_| engine.is_available()) {
            let mut cpu = load(engine, section, &program);
            group.bench_function(name, |bencher| {
                bencher.iter(|| assert_eq!(cpu.run(BUDGET), Stop::BudgetSpent))
            });
        }
    }
}

/// Runs a long program a few rounds past the point at which it is translated: the JIT's worst case.
fn translation(criterion: &mut Criterion) {
    const LENGTH: u64 = 10_000;
    const ROUNDS: u64 = 100;
    let block = |n: u64| {
        format!(
            "MOVE 1,100(2); ADDI 1,{n:o}; CAML 1,3; MOVEM 1,200(2); JRST {:o}",
            0o1000 + 10 * (n + 1)
        )
    };
    let gap = "; 0".repeat(5);
    let blocks: Vec<_> = (0..LENGTH / 5).map(|n| block(n) + &gap).collect();
    let program = blocks.join(";") + "; JRST 1000";
    let mut group = criterion.benchmark_group("translation");
    group.throughput(Throughput::Elements(LENGTH));
    for (name, engine) in [("interpreter", Engine::Interpreter), ("jit", Engine::Jit)] {
        group.sample_size(10).bench_function(name, |bencher| {
            bencher.iter_batched_ref(
                || load(engine, 0, &program),
                |cpu| assert_eq!(cpu.run(LENGTH * ROUNDS), Stop::BudgetSpent),
                BatchSize::PerIteration,
            );
        });
    }
}

fn creation(criterion: &mut Criterion) {
    criterion.bench_function("new processor", |bencher| {
        bencher.iter(|| load(Engine::Jit, 0, "JSYS").run(1))
    });
}

criterion_group!(benches, engines, translation, creation);
criterion_main!(benches);
