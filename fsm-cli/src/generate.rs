//! `fsm generate`.

use std::path::PathBuf;

use fsm_compiler::__private::{Destination, generate_to};
use fsm_compiler::Error;

use crate::terminal;

#[derive(clap::Args)]
#[command(
    after_help = "The code is compiled and run first, by `rustc` or the program that the variable RUSTC names."
)]
pub struct Arguments {
    /// A file that holds what a `transducer!` block holds
    file: PathBuf,
    /// The Rust file to write [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    output: Option<PathBuf>,
    /// Write nothing, and fail with a diff if OUT.rs is stale or edited
    #[arg(long, requires = "output")]
    check: bool,
}

pub fn generate(Arguments { file, output, check }: &Arguments) -> Result<(), Error> {
    let destination = match output {
        Some(output) if *check => Destination::Compare(output),
        Some(output) => Destination::Write(output),
        None => Destination::Caller,
    };
    let generated = terminal::with_progress(|progress| generate_to(file, destination, progress))?;
    terminal::report(generated.diagnostics());
    if output.is_none() { terminal::print(generated.text()) } else { Ok(()) }
}
