//! Guessing which name was meant.

/// The start of a name, in lower case.
fn letters(name: &str) -> Vec<char> {
    let mut letters = Vec::new();
    for letter in name.to_lowercase().chars().take(64) {
        letters.push(letter);
    }
    letters
}

/// The number of insertions, deletions, changes and swaps of neighbours between two names, case aside.
pub fn distance(left: &str, right: &str) -> usize {
    let (left, right) = (letters(left), letters(right));
    let mut rows = vec![Vec::new()];
    for j in 0..=right.len() {
        rows[0].push(j);
    }
    for i in 0..left.len() {
        let mut row = vec![i + 1];
        for j in 0..right.len() {
            let mut best = (rows[i][j] + usize::from(left[i] != right[j]))
                .min(rows[i][j + 1] + 1)
                .min(row[j] + 1);
            if i > 0 && j > 0 && left[i] == right[j - 1] && left[i - 1] == right[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

pub fn closest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let (mut least, mut best) = (name.len() / 3, None::<String>);
    for other in known {
        let other = other.as_ref();
        let gap = distance(name, other);
        // Of equally close names, the first in the alphabet wins.
        let is_better =
            gap < least || (gap == least && best.as_deref().is_none_or(|best| other < best));
        if other != name && is_better {
            (least, best) = (gap, Some(other.to_owned()));
        }
    }
    best
}

/// The end of a message; empty if no name is close.
pub fn did_you_mean(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    closest(name, known).map(|close| format!("; did you mean `{close}`?")).unwrap_or_default()
}

/// The error for a word that is not one of a fixed set.
pub fn unknown(kind: &str, name: &proc_macro2::Ident, known: &[&str]) -> syn::Error {
    let hint = did_you_mean(&name.to_string(), known);
    let hint = if hint.is_empty() { format!("; there are `{}`", known.join("`, `")) } else { hint };
    syn::Error::new(name.span(), format!("there is no {kind} `{name}`{hint}"))
}
