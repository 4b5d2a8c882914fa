//! `build-image SOURCE OUTPUT [NAME...]` builds images without building Rust, which is the quick
//! way to work on one: `DEC20_IMAGES=OUTPUT dec20 NAME` then runs it.

use std::process::ExitCode;

use dec20_image_builder::Builder;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, output, names @ ..] = &arguments[..] else {
        eprintln!("usage: build-image SOURCE OUTPUT [NAME...]");
        return ExitCode::from(2);
    };
    let builder = Builder { source: source.into(), output: output.into(), verbose: true };
    let names = if names.is_empty() { builder.images() } else { names.to_vec() };
    match builder.build(&names) {
        Ok(_) if names.is_empty() => eprintln!("{source} has no images"),
        Ok(rebuilt) => {
            rebuilt.iter().for_each(|name| println!("built {}", builder.path(name).display()));
            return ExitCode::SUCCESS;
        }
        Err(error) => eprintln!("{error}"),
    }
    ExitCode::FAILURE
}
