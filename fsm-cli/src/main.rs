//! The `fsm` command.

#![forbid(unsafe_code)]

mod terminal;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser};
use fsm_compiler::__private::{Destination, generate_to};
use fsm_compiler::Error;

/// Finite state transducers, minimised and proved
#[derive(Parser)]
#[command(name = "fsm", version)]
enum Command {
    /// Prove the machines of a file, and write them as Rust that needs no crate
    Generate(Generate),
}

#[derive(Args)]
struct Generate {
    /// A file that holds what a `transducer!` block holds
    file: PathBuf,
    /// The Rust file to write [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    output: Option<PathBuf>,
    /// Write nothing, and fail with a diff if OUT.rs is stale or edited
    #[arg(long, requires = "output")]
    check: bool,
}

fn generate(Generate { file, output, check }: &Generate) -> Result<(), Error> {
    let destination = match output {
        Some(output) if *check => Destination::Compare(output),
        Some(output) => Destination::Write(output),
        None => Destination::Caller,
    };
    let generated = terminal::with_progress(|progress| generate_to(file, destination, progress))?;
    terminal::report(generated.diagnostics());
    if output.is_none() { terminal::print(generated.text()) } else { Ok(()) }
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Generate(arguments) => generate(&arguments),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    if let Some(diff) = error.diff() {
        // The command fails anyway.
        _ = terminal::print(diff);
    }
    terminal::report(error.diagnostics());
    ExitCode::FAILURE
}
