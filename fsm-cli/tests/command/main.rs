//! The command as a user runs it. `.ci/generated` has the slow checks of generated files.

mod bad_input;
mod explore;
mod generate;
mod manual;

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

const NAF: &str = "\
/// The non-adjacent form.
#[only(recode_le_bytes_vartime)]
pub machine Naf<u8, i8> = wnaf(2);
assert!(Naf.preserves_value(2));
";

/// An empty working directory.
struct Folder(TempDir);

/// What a run of the command has left.
struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }

    /// The output of a run without errors and warnings.
    #[track_caller]
    fn succeeds(self) -> String {
        assert_eq!((self.code, &self.err[..]), (Some(0), ""));
        self.out
    }

    #[track_caller]
    fn fails_with(self, message: &str) -> Self {
        assert!(
            self.code == Some(1) && self.err.contains(message),
            "{:?}: {}",
            self.code,
            self.err
        );
        self
    }
}

impl Folder {
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(name, contents);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fsm"));
        command.args(arguments).current_dir(self.0.path()).env("NO_COLOR", "1");
        command
    }

    /// Runs the command with the arguments between the spaces.
    fn fsm(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(&Vec::from_iter(arguments.split(' '))))
    }
}

/// A file of the repository.
fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
