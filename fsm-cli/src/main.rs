//! The `fsm` command.

#![forbid(unsafe_code)]

mod att;
mod draw;
mod generate;
mod input;
mod machines;
mod run;
mod show;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use fsm_compiler::__private::on_large_stack;

const EXAMPLE: &str = "\
Example:
  echo 'pub machine Naf<u8, i8> = wnaf(2); assert!(Naf.preserves_value(2));' > naf.fsm
  fsm show naf.fsm
  fsm run naf.fsm Naf 0xff
  fsm generate naf.fsm -o naf.rs";

/// Finite state transducers, minimised and proved
#[derive(Parser)]
#[command(name = "fsm", version, after_help = EXAMPLE)]
enum Command {
    /// Prove the machines of a file, and write them as Rust that needs no crate
    Generate(generate::Arguments),
    /// Describe machines: their states, claims, density, kernels and tables
    Show(show::Arguments),
    /// Run a machine on a word, a string or a scalar
    Run(run::Arguments),
    /// Draw a machine, or write it as AT&T text
    Draw(draw::Arguments),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Generate(arguments) => generate::generate(&arguments),
        Command::Show(arguments) => on_large_stack(|| show::show(&arguments)),
        Command::Run(arguments) => on_large_stack(|| run::run(&arguments)),
        Command::Draw(arguments) => on_large_stack(|| draw::draw(&arguments)),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    if let Some(diff) = error.diff() {
        // The command fails anyway.
        _ = terminal::print(diff);
    }
    terminal::report(error.diagnostics());
    ExitCode::FAILURE
}
