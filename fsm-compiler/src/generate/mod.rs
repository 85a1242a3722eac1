//! The entry for the command, for tests and for build scripts.

mod chains;
mod diagnostic;
mod inspect;
mod output;
mod source;
mod verify;

use std::path::{Path, PathBuf};

pub use diagnostic::{Diagnostic, Error};
pub use inspect::{Declared, Inspected, Inspection, fold_carry, inspect};
pub use output::write;
use source::Source;
pub use source::on_large_stack;

use crate::emit::file;

/// It is told of each piece of work before that begins.
pub type Progress<'a> = &'a (dyn Fn(&str) + Sync);

/// What becomes of the generated text.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    /// It is only handed back.
    Caller,
    /// It replaces this file.
    Write(&'a Path),
    /// This file must hold it already.
    Compare(&'a Path),
}

/// A generated file that has passed all checks.
pub struct Generated {
    text: String,
    sources: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Generated {
    /// What the file holds.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The files that it was made from: the source, and those that `from_att` has read.
    #[must_use]
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    /// The warnings, each as the command would print it.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(|warning| warning.render(false))
    }

    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl std::fmt::Debug for Generated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Generated").field("sources", &self.sources).finish_non_exhaustive()
    }
}

/// Writes the machines of `source` to the Rust file `output`, as `fsm generate SOURCE -o OUTPUT` does.
///
/// First it proves the claims, has rustc compile the code, and runs that against the machines. rustc is the
/// program that the variable `RUSTC` names, or else `rustc`. A file that is already right is left alone.
///
/// A build script can make the file, for `include!(concat!(env!("OUT_DIR"), "/naf.rs"))`:
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let (source, out_dir) = (folder.path().join("naf.fsm"), folder.path());
/// # std::fs::write(&source, "#[only(recode_le_bytes_vartime)] machine Naf<u8, i8> = wnaf(2);")?;
/// let generated = fsm_compiler::generate(source, out_dir.join("naf.rs"))?;
/// for path in generated.sources() {
///     println!("cargo::rerun-if-changed={}", path.display());
/// }
/// assert!(generated.text().contains("fn recode_le_bytes_vartime"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the source has a mistake or a false claim, if rustc cannot be run or disagrees, or if a file cannot
/// be read or written. `output` is then as it was.
pub fn generate(source: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Generated, Error> {
    generate_to(source.as_ref(), Destination::Write(output.as_ref()), &|_| {})
}

/// Checks that `output` holds what [`generate`] would write, as `fsm generate SOURCE -o OUTPUT --check`
/// does. It writes nothing there.
///
/// # Errors
///
/// As for [`generate`], and if `output` is missing, stale or edited. The error then has a
/// [`diff`](Error::diff), unless the file is missing.
pub fn check(source: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Generated, Error> {
    generate_to(source.as_ref(), Destination::Compare(output.as_ref()), &|_| {})
}

/// All that `fsm generate` does.
pub fn generate_to(
    path: &Path,
    destination: Destination,
    progress: Progress,
) -> Result<Generated, Error> {
    on_large_stack(|| {
        let source = Source::load(path)?;
        let block = source.parse()?;
        let compilation = source.compile(&block, progress)?;
        let warnings = source.verdict(&compilation)?;
        if compilation.machines.is_empty() {
            let path = path.display();
            return Err(Error::new(format!(
                "`{path}` has no `machine`, so there is nothing to generate"
            )));
        }
        let file =
            file::file(&compilation, &path.file_name().unwrap_or_default().to_string_lossy());
        let text = file.listing.text();
        let read = compilation.evidence.iter().flat_map(|evidence| evidence.files.clone());
        let sources = Vec::from_iter(std::iter::once(path.into()).chain(read));

        if let Destination::Compare(output) = destination {
            output::compare(path, output, text)?;
        }
        verify::verify(&source, &compilation, &file, progress)?;
        if let Destination::Write(output) = destination {
            output::write(output, text, &sources)?;
        }
        Ok(Generated { text: text.into(), sources, warnings })
    })
}
