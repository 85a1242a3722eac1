//! What rustc is asked before a file is written.
//!
//! The kernels were proved as data. This checks the text that was printed from them: it must compile by
//! itself, and a program made of it must pass the replay and agree with the machines in every call.

mod calls;
// It is compiled as a part of that program. As a module here, it is formatted and linted.
#[cfg(test)]
#[allow(dead_code)]
mod driver;
mod program;
mod rustc;
mod scalars;
mod tour;
mod words;

use super::source::Source;
use super::{Diagnostic, Error, Progress};
use crate::emit::file::{File, Listing};
use crate::pipeline::Compilation;
use rustc::{Complaint, Failure, Workshop};

/// From this many numbers in the cases on, optimising the program takes less time than it saves.
const WORTH_OPTIMISING: usize = 8 << 20;

/// The cases for one machine, as `driver` reads them.
#[derive(Default)]
struct Numbers(Vec<u32>);

impl Numbers {
    fn push(&mut self, number: usize) {
        self.0.push(number as u32);
    }

    /// Its length, and then its entries.
    fn push_list(&mut self, list: &[usize]) {
        self.push(list.len());
        list.iter().for_each(|&number| self.push(number));
    }

    fn bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|number| number.to_le_bytes()).collect()
    }
}

/// Shows each complaint in the source, if it is about something from there.
fn explain(failure: Failure, context: &str, source: &Source, files: &[(&str, &Listing)]) -> Error {
    let diagnostic = |Complaint { place, message }: Complaint| {
        let listed = place
            .and_then(|(file, line)| Some((files.iter().find(|(name, _)| *name == file)?.1, line)));
        let origin = listed.and_then(|(listing, line)| listing.origin(line));
        let code = listed
            .filter(|_| origin.is_none())
            .and_then(|(listing, line)| listing.text().lines().nth(line.checked_sub(1)?))
            .map(|code| format!("\nin `{}`", String::from_iter(code.trim().chars().take(200))));
        let message = format!("{message}{}\n{context}", code.unwrap_or_default());
        source.place(Diagnostic::error(message), origin)
    };
    match failure {
        Failure::Setup(error) => error,
        Failure::Complaints(mut all) => {
            // Printed code repeats a mistake of the source many times over.
            let is_in_source = |complaint: &Complaint| {
                complaint.place.as_ref().is_some_and(|(file, line)| {
                    files
                        .iter()
                        .any(|(name, listing)| name == file && listing.origin(*line).is_some())
                })
            };
            if all.iter().any(is_in_source) {
                all.retain(is_in_source);
            }
            all.into_iter().take(10).map(diagnostic).collect()
        }
    }
}

pub fn verify(
    source: &Source,
    compilation: &Compilation,
    file: &File,
    progress: Progress,
) -> Result<(), Error> {
    let workshop = Workshop::new()?;
    let generated = file.listing.without(&file.switches);
    workshop.write(program::GENERATED, generated.text())?;
    let generated = (program::GENERATED, &generated);

    progress("rustc compiles the file");
    workshop.write("alone.rs", "#![no_std]\npub mod generated;\n")?;
    workshop.check_library("alone.rs").map_err(|failure| {
        let context =
            "rustc compiles the generated file by itself, as `no_std`, so it can name only `core` and what the source defines";
        explain(failure, context, source, &[generated])
    })?;

    let (mut checks, mut size) = (Vec::new(), 0);
    for machine in &compilation.machines {
        let (name, data) = (&machine.definition.name, format!("{}.cases", machine.index));
        progress(&format!("covering the transitions of {name}"));
        let mut cases = Numbers::default();
        let check = calls::check(&machine.plan, &data, &mut cases)
            .map_err(|why| source.errors([syn::Error::new(name.span(), why)]))?;
        checks.push(check);
        workshop.write(&data, cases.bytes())?;
        size += cases.0.len();
    }

    progress("rustc compiles the replay");
    let main = program::main(source, compilation, file, &checks);
    workshop.write("main.rs", main.text())?;
    workshop.write("driver.rs", include_str!("driver.rs"))?;
    let files = [generated, ("main.rs", &main)];
    workshop.build("main.rs", size >= WORTH_OPTIMISING).map_err(|failure| {
        explain(failure, "rustc compiles the source's own Rust, to replay it", source, &files)
    })?;
    progress("running the code against the machines");
    workshop.run().map_err(|failure| {
        explain(
            failure,
            "this was found by running the generated code against the machines",
            source,
            &files,
        )
    })
}
