//! The attributes that the macro reads itself.

use proc_macro2::Span;
use syn::{Attribute, Error, LitInt, Result, spanned::Spanned};

/// How far building one machine, or deciding one claim, may go. The defaults stop any runaway within
/// seconds, although the macro runs unoptimised.
#[derive(Clone, Copy)]
pub struct Limits {
    pub states: u64,
    pub transitions: u64,
    pub letters: u64,
    /// Of the interpreter.
    pub steps: u64,
    /// Of calls; rustc's own limit is the same.
    pub depth: u64,
    /// Of one operation on machines.
    pub work: u64,
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            states: 300_000,
            transitions: 400_000,
            letters: 1 << 16,
            steps: 100_000_000,
            depth: 128,
            work: 100_000_000,
            memory: 1 << 28,
        }
    }
}

impl Limits {
    pub fn of_runtime(self) -> fsm_runtime::Limits {
        fsm_runtime::Limits::new().states(self.states).work(self.work).memory(self.memory)
    }
}

/// The message for reaching the limit `key`.
pub fn exceeded(key: &str, value: u64) -> String {
    let what = match key {
        "steps" => "steps of evaluation",
        "depth" => "nested calls",
        "work" => "steps of work",
        "memory" => "bytes",
        unit => unit,
    };
    format!(
        "stopped at the limit of {value} {what}; if more is intended, raise it with `#[limits({key} = {})]`",
        value.saturating_mul(2)
    )
}

#[derive(Clone, Copy)]
pub struct Options {
    pub limits: Limits,
    /// In bytes.
    pub table_budget: usize,
    /// Each flag has the span of its attribute.
    pub constant_time: Option<Span>,
    pub exhaustive: Option<Span>,
    pub export: Option<Span>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            table_budget: 40 << 10,
            constant_time: None,
            exhaustive: None,
            export: None,
        }
    }
}

/// Planning larger tables would take the macro minutes.
const LARGEST_BUDGET: usize = 4 << 20;

impl Options {
    pub const ALL: &[&str] = &["limits", "table_budget", "constant_time", "exhaustive", "export"];

    /// These options, changed by the `allowed` attributes, which are taken out of `attrs`.
    pub fn with(mut self, attrs: &mut Vec<Attribute>, allowed: &[&str]) -> Result<Self> {
        let own: Vec<_> = attrs
            .extract_if(.., |attr| allowed.iter().any(|name| attr.path().is_ident(name)))
            .collect();
        for attr in own {
            let flag = || attr.meta.require_path_only().map(|path| Some(path.span()));
            match &attr.path().require_ident()?.to_string()[..] {
                "limits" => attr.parse_nested_meta(|meta| self.limit(&meta))?,
                "table_budget" => {
                    let bytes: LitInt = attr.parse_args()?;
                    self.table_budget = (bytes
                        .base10_parse()
                        .ok()
                        .filter(|&bytes| bytes <= LARGEST_BUDGET))
                    .ok_or_else(|| {
                        Error::new(
                            bytes.span(),
                            format!("the budget is a number of bytes up to {LARGEST_BUDGET}"),
                        )
                    })?;
                }
                "constant_time" => self.constant_time = flag()?,
                "exhaustive" => self.exhaustive = flag()?,
                _ => self.export = flag()?,
            }
        }
        Ok(self)
    }

    /// For a `let` or a claim, which emits nothing that other attributes could go on.
    pub fn only_limits(self, attrs: &mut Vec<Attribute>) -> Result<Self> {
        let options = self.with(attrs, &["limits"])?;
        match attrs.iter().find(|attr| !attr.path().is_ident("doc")) {
            Some(attr) => {
                Err(Error::new_spanned(attr, "a `let` or a claim takes only `#[limits]`"))
            }
            None => Ok(options),
        }
    }

    fn limit(&mut self, meta: &syn::meta::ParseNestedMeta) -> Result<()> {
        let Limits { states, transitions, letters, steps, depth, work, memory } = &mut self.limits;
        let keys = ["states", "transitions", "letters", "steps", "depth", "work", "memory"];
        let key = meta.path.require_ident()?;
        let mut limits =
            keys.iter().zip([states, transitions, letters, steps, depth, work, memory]);
        let (_, limit) = limits
            .find(|(name, _)| key == name)
            .ok_or_else(|| crate::suggest::unknown("limit", key, &keys))?;
        *limit = meta.value()?.parse::<LitInt>()?.base10_parse()?;
        Ok(())
    }
}
