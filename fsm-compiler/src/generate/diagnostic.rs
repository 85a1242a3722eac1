//! Errors and warnings, which look like rustc's.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// The text of a source file, and its path as the user gave it.
pub struct SourceText {
    pub path: String,
    pub text: String,
}

/// The text without a byte-order mark, and with only `\n` for the end of a line.
pub fn with_plain_lines(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// One error or warning. The first line of its message is the title, and the others are notes.
#[derive(Clone)]
pub struct Diagnostic {
    is_warning: bool,
    message: String,
    place: Option<(Arc<SourceText>, Range<usize>)>,
}

impl Diagnostic {
    /// An error that has no place.
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_warning: false, message: message.into(), place: None }
    }

    /// A warning that has no place.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(message) }
    }

    pub(super) fn at(self, source: &Arc<SourceText>, bytes: Option<Range<usize>>) -> Self {
        let bytes = bytes.filter(|bytes| source.text.get(bytes.clone()).is_some());
        Self { place: bytes.map(|bytes| (source.clone(), bytes)), ..self }
    }

    /// Underlines a line of a file, counted from 1.
    pub fn at_line(self, path: String, text: &str, line: usize) -> Self {
        let text = with_plain_lines(text);
        let start: usize =
            text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let end = start + text[start..].lines().next().map_or(0, str::len);
        self.at(&Arc::new(SourceText { path, text }), Some(start..end))
    }

    /// With `in_colour`, the text has ANSI escapes.
    pub fn render(&self, in_colour: bool) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut lines = self.message.lines();
        let mut group = Group::with_title(level.primary_title(lines.next().unwrap_or_default()));
        if let Some((source, bytes)) = &self.place {
            let underline = AnnotationKind::Primary.span(bytes.clone());
            group = group
                .element(Snippet::source(&source.text).path(&source.path).annotation(underline));
        }
        let group = group.elements(lines.map(|note| Level::NOTE.message(note.trim_start())));
        let renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// Why no file was generated, or why it is not the one that was checked.
///
/// It prints as the command would print it, with `{:?}` too, so `unwrap` in a test gives a readable failure.
#[derive(Clone)]
pub struct Error {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) diff: Option<String>,
}

impl Error {
    /// If [`check`](crate::check) has found another text than it would write, the unified diff from that
    /// text to the right one.
    #[must_use]
    pub fn diff(&self) -> Option<&str> {
        self.diff.as_deref()
    }

    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self::from_iter([Diagnostic::error(message)])
    }
}

#[doc(hidden)]
impl FromIterator<Diagnostic> for Error {
    /// Whatever uses a failed machine has the same error, which is shown once.
    fn from_iter<T: IntoIterator<Item = Diagnostic>>(all: T) -> Self {
        let mut seen = std::collections::BTreeSet::new();
        let is_new = |each: &Diagnostic| {
            let place = each.place.as_ref().map(|(_, bytes)| (bytes.start, bytes.end));
            seen.insert((each.message.clone(), place))
        };
        Self { diagnostics: all.into_iter().filter(is_new).collect(), diff: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered = self.diagnostics.iter().map(|diagnostic| diagnostic.render(false));
        f.write_str(&Vec::from_iter(rendered.chain(self.diff.clone())).join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
