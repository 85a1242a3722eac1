//! The manual's pages link to files, so that they can be read in the repository. rustdoc has no such
//! files, so it gets each page with its links translated.

use std::path::Path;

fn read(name: &str) -> String {
    let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = Path::new(&package).join("docs").join(name);
    std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

/// The text of `docs/{name}` for rustdoc.
pub fn page(name: &str) -> String {
    let (mut page, mut is_code) = (String::new(), false);
    for line in read(name).lines() {
        is_code ^= line.starts_with("```");
        page += &if is_code { line.into() } else { translate_links(line) };
        page.push('\n');
    }
    page
}

fn translate_links(line: &str) -> String {
    let Some((before, text, target, after)) = first_link(line) else { return line.into() };
    let translated = match before.strip_suffix('!') {
        // An empty line would end the HTML block.
        Some(before) => format!("{before}<div>{}</div>", read(target).replace('\n', " ")),
        None => format!("{before}{}", link(text, target)),
    };
    translated + &translate_links(after)
}

/// Splits `before[text](target)after`.
fn first_link(line: &str) -> Option<(&str, &str, &str, &str)> {
    let (start, rest) = line.split_once("](")?;
    let (before, text) = start.rsplit_once('[')?;
    let (target, after) = rest.split_once(')')?;
    Some((before, text, target, after))
}

fn link(text: &str, target: &str) -> String {
    // rustdoc cannot show a file from outside the manual, so it gives the path.
    if let Some(path) = target.strip_prefix("../") {
        let is_file_name = path.contains(text.trim_matches('`'));
        return if is_file_name { format!("`{path}`") } else { format!("{text} (`{path}`)") };
    }
    match target.split_once(".md").filter(|_| !target.contains("://")) {
        Some(("macro", anchor)) => format!("[{text}](macro@crate::transducer{anchor})"),
        Some((page, anchor)) => {
            format!("[{text}](crate::manual::{}{anchor})", page.replace('-', "_"))
        }
        None => format!("[{text}]({target})"),
    }
}
