//! Running rustc, and the program that it has made, in a temporary folder.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

use super::Error;

/// An error from rustc or from the program.
pub struct Complaint {
    /// A file of the folder, and a line counted from 1.
    pub place: Option<(String, usize)>,
    pub message: String,
}

pub enum Failure {
    /// It could not be run, or has failed without a word about the code.
    Setup(Error),
    Complaints(Vec<Complaint>),
}

pub struct Workshop {
    folder: TempDir,
    rustc: OsString,
}

/// Reads `path:line:column: error: message`, which is rustc's short form.
fn complaint(line: &str) -> Option<Complaint> {
    let (place, rest) = line.split_once(": error")?;
    let mut parts = place.rsplitn(3, ':').skip(1);
    let (number, path) = (parts.next()?.parse().ok()?, parts.next()?);
    let file = path.rsplit(['/', '\\']).next()?;
    Some(Complaint { place: Some((file.into(), number)), message: rest.split_once(": ")?.1.into() })
}

fn outcome(name: &str, output: &Output) -> Result<(), Failure> {
    if output.status.success() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let complaints: Vec<_> = said.lines().filter_map(complaint).collect();
    if !complaints.is_empty() {
        return Err(Failure::Complaints(complaints));
    }
    Err(Failure::Setup(Error::new(format!(
        "{name} has failed ({})\n{}",
        output.status,
        said.trim()
    ))))
}

impl Workshop {
    pub fn new() -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("fsm-").tempdir();
        let folder = folder
            .map_err(|error| Error::new(format!("cannot make a temporary folder: {error}")))?;
        let rustc = std::env::var_os("RUSTC").filter(|name| !name.is_empty());
        Ok(Self { folder, rustc: rustc.unwrap_or_else(|| "rustc".into()) })
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, contents)
            .map_err(|error| Error::new(format!("cannot write `{}`: {error}", path.display())))
    }

    /// It runs in the caller's working directory, by which rustup chooses the toolchain.
    fn rustc(&self, root: &str, options: &[&str]) -> Result<(), Failure> {
        let (folder, name) = (self.folder.path(), format!("`{}`", self.rustc.to_string_lossy()));
        let mut command = Command::new(&self.rustc);
        command.args(["--edition=2024", "--error-format=short", "--color=never"]).args(options);
        command.arg("--out-dir").arg(folder).arg(folder.join(root)).stdin(Stdio::null());
        let output = command.output().map_err(|error| {
            let why = if error.kind() == ErrorKind::NotFound { "it was not found".into() } else { error.to_string() };
            Failure::Setup(Error::new(format!(
                "cannot run {name}: {why}\n\
                 generated code is compiled and run before it is trusted; install Rust 1.85 or later, or set `RUSTC` to its compiler"
            )))
        })?;
        outcome(&name, &output)
    }

    pub fn check_library(&self, root: &str) -> Result<(), Failure> {
        self.rustc(root, &["--crate-type=lib", "--emit=metadata", "-Awarnings"])
    }

    pub fn build(&self, root: &str, optimise: bool) -> Result<(), Failure> {
        let level = if optimise { "-Copt-level=1" } else { "-Copt-level=0" };
        self.rustc(
            root,
            &["--crate-name=check", "--cap-lints=allow", "-Coverflow-checks=on", level],
        )
    }

    fn program(&self) -> PathBuf {
        self.folder.path().join(format!("check{}", std::env::consts::EXE_SUFFIX))
    }

    /// Runs what [`build`](Self::build) has made.
    pub fn run(&self) -> Result<(), Failure> {
        let mut command = Command::new(self.program());
        let output = command.current_dir(self.folder.path()).stdin(Stdio::null()).output();
        let output = output.map_err(|error| {
            Failure::Setup(Error::new(format!(
                "cannot run the check that rustc was to build at `{}`: {error}\n\
                 `RUSTC` must build for this machine, and `TMPDIR` must allow programs to run",
                self.program().display()
            )))
        })?;
        outcome("the check of the generated code", &output)
    }
}
