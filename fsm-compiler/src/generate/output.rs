//! The generated file on disk: comparing it, and replacing it in one step.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, time};

use super::Error;

/// After this long, the diff is still right but no longer the shortest.
const DIFF_TIME: Duration = Duration::from_secs(2);

/// What the file holds, if it exists. git may have given it Windows's line endings.
fn present_text(path: &Path) -> io::Result<Option<String>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not a file")),
        _ => Ok(Some(String::from_utf8_lossy(&fs::read(path)?).replace("\r\n", "\n"))),
    }
}

/// `Ok` if the file at `output` holds `fresh`.
pub fn compare(source: &Path, output: &Path, fresh: &str) -> Result<(), Error> {
    let (source, shown) = (source.display(), output.display().to_string());
    let remedy = format!("run `fsm generate {source} -o {shown}`");
    let present = present_text(output)
        .map_err(|error| Error::new(format!("cannot read `{shown}`: {error}")))?
        .ok_or_else(|| Error::new(format!("`{shown}` does not exist\n{remedy}")))?;
    if present == fresh {
        return Ok(());
    }
    let diff = similar::TextDiff::configure()
        .deadline(time::Instant::now() + DIFF_TIME)
        .diff_lines(&present[..], fresh);
    let diff = diff.unified_diff().header(&shown, &format!("{shown} (fresh)")).to_string();
    let error = Error::new(format!("`{shown}` is stale, or has been edited\n{remedy}"));
    Err(Error { diff: Some(diff), ..error })
}

fn replace(path: &Path, text: &str, inputs: &[PathBuf]) -> io::Result<()> {
    // Through a link, the file is replaced and the link stays.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == path)) {
        return Err(io::Error::other("the machines are made from that file"));
    }
    // A new time of modification would have cargo build the crate again.
    if present_text(&path)?.is_some_and(|present| present == text) {
        return Ok(());
    }
    let permissions = fs::metadata(&path).ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder `{}`", folder.display())));
    }
    // Unlike a plain temporary file, this one has the permissions of any new file.
    let mut fresh = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    fresh.write_all(text.as_bytes())?;
    if let Some(permissions) = permissions {
        fresh.as_file().set_permissions(permissions)?;
    }
    fresh.as_file().sync_all()?;
    fresh.persist(&path)?;
    Ok(())
}

/// Leaves either the old file or the new one at `output`, and never touches one of the `inputs`.
pub fn write(output: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), Error> {
    replace(output, text, inputs)
        .map_err(|error| Error::new(format!("cannot write `{}`: {error}", output.display())))
}
