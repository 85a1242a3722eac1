//! curve25519-dalek keeps its wNAF loop private. To race against that very code, this lifts it out of the
//! source that cargo has downloaded.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn locked_version() -> Option<String> {
    let lock = fs::read_to_string("../Cargo.lock").ok()?;
    let (_, entry) = lock.split_once("name = \"curve25519-dalek\"")?;
    entry.split('"').nth(1).map(String::from)
}

fn scalar_source() -> Option<String> {
    let default_home = || env::home_dir().map(|home| home.join(".cargo"));
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(default_home)?;
    let file = format!("curve25519-dalek-{}/src/scalar.rs", locked_version()?);
    let mut registries = fs::read_dir(home.join("registry/src")).ok()?.flatten();
    registries.find_map(|registry| fs::read_to_string(registry.path().join(&file)).ok())
}

/// The function's text, up to the brace at its own indentation.
fn function<'a>(source: &'a str, name: &str, indentation: &str) -> Option<&'a str> {
    let from_name = &source[source.find(&format!("fn {name}("))?..];
    let end = format!("\n{indentation}}}\n");
    Some(&from_name[..from_name.find(&end)? + end.len()])
}

fn lifted() -> Option<String> {
    let source = scalar_source()?;
    let method = function(&source, "non_adjacent_form", "    ")?;
    let reader = function(&source, "read_le_u64_into", "")?;
    Some(format!("impl Scalar {{ #[inline] pub {method} }}\n#[inline] {reader}"))
}

fn main() {
    let code = lifted();
    // Only the benchmark needs it, so only that fails without it. A missing file makes cargo try again.
    println!(
        "cargo::rerun-if-changed={}",
        if code.is_some() { "../Cargo.lock" } else { "missing" }
    );
    let missing =
        "compile_error!(\"the source of curve25519-dalek is not in cargo's registry folder\");";
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&folder).join("dalek.rs"), code.as_deref().unwrap_or(missing))
        .expect("the folder is writable");
}
