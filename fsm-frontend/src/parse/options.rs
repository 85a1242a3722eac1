//! The attributes that the macro reads itself.

use fsm_interpreter::suggest::unknown;
use fsm_interpreter::{Limit, Limits};
use proc_macro2::{Ident, Span};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, LitInt, Meta, Result, Token, spanned::Spanned};

/// Planning larger tables would take the macro minutes.
const LARGEST_BUDGET: usize = 4 << 20;

/// Each flag has the span of its attribute.
#[derive(Clone, Default)]
pub struct Options {
    pub limits: Limits,
    /// In bytes.
    pub table_budget: Option<usize>,
    pub constant_time: Option<Span>,
    pub exhaustive: Option<Span>,
    pub export: Option<Span>,
    pub fold_carry: Option<Span>,
    pub scalar_bits: Option<(usize, Span)>,
    pub only: Option<Vec<Ident>>,
    pub states: Option<syn::Type>,
    pub replays_in_test: bool,
    pub allows_lost_rows: bool,
}

/// Takes `lost_rows` out of an `allow`, and says whether it was there. rustc knows no such lint.
fn take_lost_rows(attr: &mut Attribute) -> bool {
    let Meta::List(list) = &mut attr.meta else { return false };
    let lints = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    let Some(lints) = lints.ok().filter(|_| list.path.is_ident("allow")) else { return false };
    let (ours, others): (Vec<_>, Vec<_>) =
        lints.iter().partition(|lint| lint.path().is_ident("lost_rows"));
    if !ours.is_empty() {
        // A `reason` needs a lint beside it.
        let others =
            others.iter().filter(|_| others.iter().any(|other| matches!(other, Meta::Path(_))));
        list.tokens = quote::quote!(#(#others),*);
    }
    !ours.is_empty()
}

impl Options {
    pub const OF_BLOCK: &[&str] = &["limits", "table_budget", "replay_in_test"];
    pub const OF_MACHINE: &[&str] = &[
        "limits",
        "table_budget",
        "replay_in_test",
        "constant_time",
        "exhaustive",
        "export",
        "fold_carry",
        "scalar_bits",
        "only",
        "states",
    ];

    /// These options, changed by the `allowed` attributes, which are taken out of `attrs`.
    pub fn with(&self, attrs: &mut Vec<Attribute>, allowed: &[&str]) -> Result<Self> {
        let (mut options, mut seen) = (self.clone(), Vec::new());
        let is_own = |attr: &Attribute| allowed.iter().any(|name| attr.path().is_ident(name));
        let own: Vec<_>;
        (own, *attrs) = std::mem::take(attrs).into_iter().partition(is_own);
        for attr in &own {
            let name = attr.path().require_ident()?.to_string();
            if seen.contains(&name) && matches!(&name[..], "scalar_bits" | "states") {
                return Err(Error::new_spanned(attr, format!("`{name}` is given twice")));
            }
            options.set(&name, attr)?;
            seen.push(name);
        }
        Ok(options)
    }

    /// Takes `#[allow(lost_rows)]` out of `attrs`.
    pub fn take_lints(&mut self, attrs: &mut Vec<Attribute>) {
        attrs.retain_mut(|attr| {
            let is_ours = take_lost_rows(attr);
            self.allows_lost_rows |= is_ours;
            !is_ours || attr.meta.require_list().is_ok_and(|list| !list.tokens.is_empty())
        });
    }

    fn set(&mut self, name: &str, attr: &Attribute) -> Result<()> {
        let flag = || attr.meta.require_path_only().map(|path| Some(path.span()));
        let number = |most: usize, expected: &str| {
            let literal: LitInt = attr.parse_args()?;
            let number = literal.base10_parse().ok().filter(|&number| number <= most);
            number.ok_or_else(|| Error::new(literal.span(), format!("{expected} up to {most}")))
        };
        match name {
            "limits" => attr.parse_nested_meta(|meta| self.limit(&meta))?,
            "table_budget" => {
                self.table_budget = Some(number(LARGEST_BUDGET, "the budget is a number of bytes")?)
            }
            "scalar_bits" => {
                let bits = number(u16::MAX.into(), "a scalar has a number of bits")?;
                self.scalar_bits = Some((bits, attr.path().span()));
            }
            "only" => {
                let advice =
                    "expected plain names, with no path or `*`, as in `#[only(step, Recoder)]`";
                let names = attr.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
                let names = names.map_err(|error| Error::new(error.span(), advice))?;
                let only = self.only.get_or_insert_default();
                for name in &names {
                    only.push(name.clone());
                }
            }
            "states" => self.states = Some(attr.parse_args()?),
            "replay_in_test" => self.replays_in_test = flag()?.is_some(),
            "constant_time" => self.constant_time = flag()?,
            "exhaustive" => self.exhaustive = flag()?,
            "fold_carry" => self.fold_carry = flag()?,
            _ => self.export = flag()?,
        }
        Ok(())
    }

    /// For a `let` or a claim, which emits nothing that other attributes could go on.
    pub fn only_limits(&self, attrs: &mut Vec<Attribute>) -> Result<Self> {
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
