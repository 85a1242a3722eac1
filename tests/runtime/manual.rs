//! The links of the README and of the manual, as a reader of the repository follows them.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

fn targets(prose: &str) -> impl Iterator<Item = &str> {
    let targets = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
    targets.filter(|target| !target.contains("://"))
}

/// The anchor that a heading gets, on a code host and in rustdoc alike.
fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages().into_iter().chain([Path::new(ROOT).join("README.md")]) {
        for target in targets(&prose(&page)) {
            let (name, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if name.is_empty() { page.clone() } else { page.with_file_name(name) };
            assert!(file.exists(), "{}: there is no {target}", page.display());
            if !anchor.is_empty() {
                let text = prose(&file);
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                let is_there = headings.any(|heading| anchor_of(heading) == anchor);
                assert!(is_there, "{}: there is no heading for {target}", page.display());
            }
        }
    }
}

#[test]
fn every_page_is_in_the_readme_and_in_rustdoc() {
    let read = |name| fs::read_to_string(Path::new(ROOT).join(name)).unwrap();
    let (readme, library) = (read("README.md"), read("src/lib.rs"));
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("](docs/{name})")), "the README lacks {name}");
        assert!(library.contains(&format!("__manual_page!({name:?})")), "rustdoc lacks {name}");
    }
}
