//! Building a generated program as a user's crate. All such crates share one target folder.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Scratch {
    pub folder: PathBuf,
    is_optimised: bool,
}

impl Scratch {
    /// A crate that depends on the library and on the runtime.
    pub fn new(name: &str, main: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .ancestors()
            .find(|folder| folder.join("Cargo.lock").exists())
            .unwrap();
        let folder =
            std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("scratch").join(name);
        std::fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
             fsm-transducer = {{ path = {root:?} }}\nfsm-runtime = {{ path = {:?} }}\n",
            root.join("fsm-runtime"),
        );
        std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        std::fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        std::fs::write(folder.join("src/main.rs"), main).unwrap();
        Self { folder, is_optimised: false }
    }

    /// Optimises the program itself. Its overflow checks stay.
    #[allow(dead_code, reason = "not every test needs it")]
    pub fn optimised(self) -> Self {
        Self { is_optimised: true, ..self }
    }

    /// What the program printed, or else what cargo and the program complained about.
    pub fn run(&self) -> Result<String, String> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "run",
            "--quiet",
            "--offline",
            "--target-dir",
            "../target",
            "--message-format",
            "short",
        ]);
        let name = self.folder.file_name().unwrap().to_str().unwrap();
        // Some tests look for the names of functions in the program's own debug information.
        let own: &[&str] = match self.is_optimised {
            true => &["opt-level=2", "incremental=false"],
            false => &["debug=true"],
        };
        for setting in own {
            cargo.arg("--config").arg(format!("profile.dev.package.{name}.{setting}"));
        }
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
        let output = cargo.current_dir(&self.folder).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        if output.status.success() && output.stderr.is_empty() {
            Ok(text(&output.stdout))
        } else {
            Err(text(&output.stderr))
        }
    }

    /// Runs without an error or a warning.
    pub fn succeeds(&self) -> String {
        self.run().unwrap_or_else(|complaints| panic!("{}:\n{complaints}", self.folder.display()))
    }
}
