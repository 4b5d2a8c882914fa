//! Sets `cfg(jit)` when the JIT is both wanted and possible on the target.

use std::env::var;

fn main() {
    let target_has = |key, value| var(key).is_ok_and(|found| found == value);
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(jit)");
    if var("CARGO_FEATURE_JIT").is_ok()
        && target_has("CARGO_CFG_TARGET_ARCH", "x86_64")
        && target_has("CARGO_CFG_TARGET_OS", "linux")
    {
        println!("cargo::rustc-cfg=jit");
    }
}
