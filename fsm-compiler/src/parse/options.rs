//! The attributes that the macro reads itself.

use fsm_interpreter::suggest::unknown;
use fsm_interpreter::{Limit, Limits};
use proc_macro2::Span;
use syn::{Attribute, Error, LitInt, Result, spanned::Spanned};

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
        let key = meta.path.require_ident()?;
        let limit = Limit::ALL.into_iter().find(|limit| key == limit.key());
        let limit = limit.ok_or_else(|| unknown("limit", key, &Limit::ALL.map(Limit::key)))?;
        self.limits[limit] = meta.value()?.parse::<LitInt>()?.base10_parse()?;
        Ok(())
    }
}
