//! A source file: reading it however it was saved, and compiling it.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fsm_frontend::build::Surroundings;
use fsm_frontend::parse::{Block, Invocation};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::diagnostic::{Diagnostic, Error, SourceText, with_plain_lines};
use super::{Progress, chains};
use crate::pipeline::{self, Compilation};
use crate::plan::Target;

const MOST_BYTES: u64 = 1 << 20;

/// Enough for the longest chain that is let through, even without optimisation.
const STACK_BYTES: usize = 256 << 20;

/// Does `work` on a stack that is large enough. The thread also takes with it proc-macro2's record of
/// all text that was parsed.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path);
    file.and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!(
            "it has more than {MOST_BYTES} bytes\na long list of transitions can come from `from_att(\"path\")`"
        ));
    }
    let text = fsm_runtime::__private::decode(&bytes).map_err(|error| match error {
        fsm_runtime::Error::Att { line: Some(line), reason, .. } => {
            format!("line {line}: {reason}")
        }
        other => other.to_string(),
    })?;
    Ok(with_plain_lines(&text))
}

/// What the lexer has stopped at, if the text goes on with `rest` there.
fn lexing_fault(rest: &str) -> String {
    match rest.chars().next() {
        Some(open @ ('(' | '[' | '{')) => format!("this `{open}` is never closed"),
        Some(close @ (')' | ']' | '}')) => {
            format!("this `{close}` closes nothing that is open here")
        }
        Some('/') => "this comment is never closed".into(),
        Some(first) if first == '"' || first == '\'' || first.is_ascii_alphanumeric() => {
            "this literal is not closed, or is not valid Rust".into()
        }
        Some(other) => format!("{other:?} is no part of Rust's syntax"),
        None => "the file ends too early".into(),
    }
}

/// The message, without the advice on imports that only the macro can follow.
fn for_a_file(message: &str) -> String {
    let line = |line: &str| match line.split('`').nth(1) {
        Some(name) if line == fsm_interpreter::not_exported(name) => {
            format!("`{name}` is not defined in this file, and nothing outside it can be used")
        }
        _ => line.into(),
    };
    Vec::from_iter(message.lines().map(line)).join("\n")
}

pub struct Source {
    pub path: PathBuf,
    text: Arc<SourceText>,
    tokens: TokenStream,
    /// That of the first token.
    start: Option<Span>,
}

impl Source {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let shown = path.display().to_string();
        let text = read(path).map_err(|why| Error::new(format!("cannot read `{shown}`: {why}")))?;
        if text.trim_start().starts_with(|first: char| first.is_ascii_digit()) {
            let name = path.file_name().unwrap_or_default();
            return Err(Error::new(format!(
                "`{shown}` looks like AT&T text, which has no names or types\n\
                 write a file beside it that holds `pub machine Name<char, char> = from_att({name:?});`"
            )));
        }
        let text = Arc::new(SourceText { path: shown, text });
        let tokens: TokenStream = text.text.parse().map_err(|error: proc_macro2::LexError| {
            let start = error.span().byte_range().start;
            let rest = text.text.get(start..).unwrap_or_default();
            let end = start + rest.chars().next().map_or(0, char::len_utf8);
            Error::from_iter([Diagnostic::error(lexing_fault(rest)).at(&text, Some(start..end))])
        })?;
        let start = tokens.clone().into_iter().next().map(|token| token.span());
        Ok(Self { path: path.into(), text, tokens, start })
    }

    /// The bytes of the span, if it is in this file and not in text that the compiler has printed.
    pub fn locate(&self, span: Span) -> Option<Range<usize>> {
        self.start?.join(span).map(|_| span.byte_range())
    }

    pub fn place(&self, diagnostic: Diagnostic, bytes: Option<Range<usize>>) -> Diagnostic {
        diagnostic.at(&self.text, bytes)
    }

    pub fn errors(&self, errors: impl IntoIterator<Item = syn::Error>) -> Error {
        let diagnostic = |error: syn::Error| {
            let (message, end) = (for_a_file(&error.to_string()), self.text.text.trim_end().len());
            let at_end = message.starts_with("unexpected end of input").then_some(end..end);
            match self.locate(error.span()).or(at_end) {
                Some(bytes) => self.place(Diagnostic::error(message), Some(bytes)),
                None => Diagnostic::error(format!("{}: {message}", self.text.path)),
            }
        };
        errors.into_iter().flatten().map(diagnostic).collect()
    }

    pub fn parse(&self) -> Result<Block, Error> {
        let tokens = &self.tokens;
        let wrapper = tokens.clone().into_iter().zip(tokens.clone().into_iter().skip(1)).find(|pair| {
            matches!(pair, (TokenTree::Ident(name), TokenTree::Punct(sign)) if name == "transducer" && sign.as_char() == '!')
        });
        if let Some((name, _)) = wrapper {
            let message = "the file must hold only what stands between the braces of `transducer!`";
            return Err(self.errors([syn::Error::new(name.span(), message)]));
        }
        let invocation = Invocation::parse(quote!([] [] [] { #tokens }));
        let body = invocation
            .and_then(|Invocation { body, .. }| chains::longest(body.clone()).map(|_| body));
        Ok(Block::parse(body.map_err(|error| self.errors([error]))?))
    }

    /// The compilation may have errors.
    pub fn compile<'a>(
        &self,
        block: &'a Block,
        progress: Progress,
    ) -> Result<Compilation<'a>, Error> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let surroundings =
            Surroundings { runtime: None, imports: &TokenStream::new(), folder, progress };
        pipeline::compile(block, &surroundings, Target::File).map_err(|wanted| {
            self.errors([syn::Error::new_spanned(wanted.0, "this is not defined in the file")])
        })
    }

    /// The warnings of a compilation, unless it has errors.
    pub fn verdict(&self, compilation: &Compilation) -> Result<Vec<Diagnostic>, Error> {
        if !compilation.errors.is_empty() {
            return Err(self.errors(compilation.errors.clone()));
        }
        let warnings = compilation.warnings.iter().map(|warning| {
            self.place(Diagnostic::warning(&warning.message), self.locate(warning.span))
        });
        Ok(warnings.collect())
    }
}
