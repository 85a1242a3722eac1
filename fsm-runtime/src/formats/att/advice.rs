//! The options that an error recommends, spelled as the caller would write them.

use alloc::{format, string::String};

use super::Dialect;

#[derive(Clone, Copy, Debug)]
pub(super) enum Caller {
    Library,
    Macro,
    Command,
}

#[derive(Clone, Copy)]
pub(super) enum Setting {
    Dialect(Dialect),
    Acceptor,
    Alphabet,
    NumberedLabels,
    SymbolicLabels,
    Symbols,
    MaxBytes,
}

impl Caller {
    /// The option as code, in backquotes.
    pub fn spell(self, setting: Setting) -> String {
        let (method, argument): (String, String) = match setting {
            Setting::Dialect(dialect) => {
                (format!("dialect(Dialect::{dialect:?})"), format!("dialect({dialect})"))
            }
            Setting::Acceptor => ("acceptor()".into(), "acceptor".into()),
            Setting::Alphabet => ("alphabet('a'..='z')".into(), "'a'..='z'".into()),
            Setting::NumberedLabels => ("numbered_labels()".into(), "numbered_labels".into()),
            Setting::SymbolicLabels => ("symbolic_labels()".into(), "symbolic_labels".into()),
            Setting::Symbols => ("symbols(table)".into(), "symbols(\"path\")".into()),
            Setting::MaxBytes => ("max_bytes(..)".into(), "#[limits(transitions = ..)]".into()),
        };
        match (self, setting) {
            (Self::Library, _) => format!("`AttReader::new().{method}`"),
            (Self::Command, Setting::Dialect(dialect)) => format!("`--dialect {dialect}`"),
            (Self::Command, Setting::Alphabet) => "`--alphabet a..=z`".into(),
            (Self::Command, Setting::Symbols) => "`--symbols FILE`".into(),
            (Self::Command, Setting::MaxBytes) => "`--max-bytes N`".into(),
            (Self::Command, _) => format!("`--{}`", argument.replace('_', "-")),
            (Self::Macro, Setting::MaxBytes) => format!("`{argument}`"),
            (Self::Macro, _) => format!("`from_att(.., {argument})`"),
        }
    }
}
