//! The machines of a file of either kind, and choosing one of them.

use std::path::Path;

use fsm_compiler::__private::{Inspected, Inspection, inspect};
use fsm_compiler::Error;

use crate::{att, terminal};

pub struct Machines<'a> {
    path: &'a Path,
    inspection: Inspection,
}

impl<'a> Machines<'a> {
    /// `input` is what a machine is going to be run on, if anything.
    pub fn load(path: &'a Path, options: &att::Options, input: &str) -> Result<Self, Error> {
        let inspection = if att::is_att(path) {
            let machine = terminal::with_status("reading", || options.load(path, input))?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
            Inspection {
                machines: vec![Inspected { name, machine, declared: None }],
                verdict: Ok(Vec::new()),
            }
        } else if *options != att::Options::default() && path.exists() {
            return Err(Error::new(format!(
                "`{}` is not AT&T text, so it takes no options for that\n`from_att` in the file has options of its own",
                path.display()
            )));
        } else {
            terminal::with_progress(|progress| inspect(path, progress))?
        };
        terminal::report(inspection.verdict.as_deref().unwrap_or_default());
        Ok(Self { path, inspection })
    }

    pub fn all(&self) -> &[Inspected] {
        &self.inspection.machines
    }

    /// Without a name, the only machine, or the only one that is no `let`.
    pub fn choose(&self, name: Option<&str>) -> Result<&Inspected, Error> {
        let chosen: Vec<_> = match (name, self.all()) {
            (None, [only]) => vec![only],
            (None, all) => all.iter().filter(|machine| machine.declared.is_some()).collect(),
            (Some(name), all) if att::is_att(self.path) => {
                all.iter().filter(|machine| machine.name.eq_ignore_ascii_case(name)).collect()
            }
            (Some(name), all) => all.iter().filter(|machine| machine.name == name).collect(),
        };
        match (&chosen[..], &self.inspection.verdict) {
            // Without a name, the machine that was meant may be one that has failed.
            ([only], verdict) if name.is_some() || verdict.is_ok() || self.all().len() == 1 => {
                return Ok(only);
            }
            (_, Err(error)) => return Err(error.clone()),
            _ => {}
        }
        let (path, names) = (
            self.path.display(),
            Vec::from_iter(self.all().iter().map(|machine| &machine.name[..])),
        );
        let names = names.join("`, `");
        Err(Error::new(match name {
            _ if names.is_empty() => format!("`{path}` has no machine"),
            Some(name) => format!("`{path}` has no machine `{name}`\nit has `{names}`"),
            None => format!("`{path}` has several machines, so name one\nit has `{names}`"),
        }))
    }

    /// A file with an error fails the command, even if the machine asked for could be looked at.
    pub fn conclude(&self, result: Result<(), Error>) -> Result<(), Error> {
        let errors = [self.inspection.verdict.as_ref().err(), result.as_ref().err()];
        let diagnostics: Vec<_> =
            errors.into_iter().flatten().flat_map(Error::diagnostics).cloned().collect();
        if diagnostics.is_empty() { Ok(()) } else { Err(Error::from_iter(diagnostics)) }
    }
}

pub fn is_automaton(machine: &Inspected) -> bool {
    match &machine.declared {
        Some(declared) => declared.output.is_none(),
        None => machine.machine.output_alphabet().is_empty(),
    }
}
