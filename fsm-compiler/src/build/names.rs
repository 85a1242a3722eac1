//! The names of a table's states. Any name is a state, so likely mistakes are looked for here.

use fsm_runtime::__private::Map;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Path, Result};

use crate::parse::gather;
use fsm_interpreter::path_key;
use fsm_interpreter::suggest::distance;

/// The part of a table that is being read.
#[derive(Default)]
pub(super) enum Place {
    /// `initial` or `accept`.
    #[default]
    Field,
    /// A row's state pattern.
    Source,
    /// A row's next state, with the names in the row's letter pattern.
    Target(Vec<String>),
}

#[derive(Default)]
struct Uses {
    spans: Vec<Span>,
    /// Whether it is named by a field, or as the target of a row that does not start from it.
    entered: bool,
    /// The last row that starts from it.
    source_of: Option<usize>,
}

#[derive(Default)]
pub(super) struct Names {
    uses: Map<String, Uses>,
    /// The variants that are named by path, by their enum.
    variants: Map<String, (Path, Map<String, Ident>)>,
    place: Place,
    row: usize,
    pub has_numbers: bool,
}

/// Whether `name` looks like a slip for `other`, and not like its sibling, as `S2` is for `S1`.
fn is_slip(name: &str, other: &str) -> bool {
    let stem = |name: &str| {
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c.is_uppercase() || c == '_')
            .to_lowercase()
    };
    let is_sibling = stem(name) == stem(other) && !name.eq_ignore_ascii_case(other);
    let same_start = name
        .chars()
        .next()
        .zip(other.chars().next())
        .is_some_and(|(a, b)| a.eq_ignore_ascii_case(&b));
    name.len().max(other.len()) >= 4
        && same_start
        && !name.contains(|c: char| c.is_ascii_digit())
        && !is_sibling
        && distance(name, other) <= 1 + usize::from(name.len() >= 8)
}

/// Code that compiles only if the `members` of an enum are different values. An associated constant
/// looks just like a variant, and would be taken for one more.
pub(super) fn distinct_variants(ty: &Path, members: &[Ident]) -> TokenStream {
    let places = 0..members.len();
    let tests = members.iter().enumerate().map(|(place, member)| {
        let message = format!("`{member}` is the same value as another member of its enum; name the variant itself, or export the enum");
        quote_spanned!(member.span().resolved_at(Span::call_site())=> ::core::assert!(__fsm_place(&#ty::#member) == #place, #message);)
    });
    quote! {
        const fn __fsm_place(value: &#ty) -> ::core::primitive::usize {
            match *value { #(#ty::#members => #places,)* _ => ::core::primitive::usize::MAX }
        }
        #(#tests)*
    }
}

fn is_lower_case(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}

impl Names {
    pub fn enter(&mut self, place: Place) {
        self.row += usize::from(matches!(place, Place::Source));
        self.place = place;
    }

    pub fn add(&mut self, ident: &Ident) -> Result<()> {
        let name = ident.to_string();
        let uses = self.uses.or_insert(name.clone(), |_| Uses::default());
        uses.spans.push(ident.span());
        match &self.place {
            Place::Field => uses.entered = true,
            Place::Source => uses.source_of = Some(self.row),
            Place::Target(variables) if is_lower_case(&name) && variables.contains(&name) => {
                let message = format!(
                    "`{name}` is the letter here, and the next state cannot depend on it; write a row for each letter, or use a `step` function"
                );
                return Err(Error::new(ident.span(), message));
            }
            Place::Target(_) => uses.entered |= uses.source_of != Some(self.row),
        }
        Ok(())
    }

    pub fn add_variant(&mut self, path: &Path) {
        let mut segments: Vec<_> = path.segments.iter().cloned().collect();
        let Some(member) = segments.pop() else { return };
        let ty =
            Path { leading_colon: path.leading_colon, segments: segments.into_iter().collect() };
        let (_, members) = self.variants.or_insert(path_key(&ty), |_| (ty, Map::default()));
        members.insert_new(member.ident.to_string(), member.ident);
    }

    pub fn variant_checks(&self) -> impl Iterator<Item = TokenStream> {
        self.variants.entries().iter().map(|(_, (ty, members))| {
            let members: Vec<_> =
                members.entries().iter().map(|(_, member)| member.clone()).collect();
            distinct_variants(ty, &members)
        })
    }

    /// Dead and unreachable states are legal, unless the name was most likely meant as something else.
    pub fn check(&self) -> Result<()> {
        let (mut errors, all) = (Ok(()), self.uses.entries());
        let lower_case_style = all.iter().any(|(name, uses)| uses.entered && is_lower_case(name));
        let mut singles = 0;
        for (name, Uses { spans, entered, .. }) in all {
            singles += usize::from(spans.len() == 1);
            let others = all.iter().filter(|(other, _)| other != name && is_slip(name, other));
            let meant = (spans.len() == 1 && singles <= 200)
                .then(|| others.max_by_key(|(_, uses)| uses.spans.len()));
            let message = if let Some((other, _)) = meant.flatten() {
                format!(
                    "the state `{name}` appears nowhere else; did you mean `{other}`? If not, give it a row or another name"
                )
            } else if is_lower_case(name) && !entered && !lower_case_style {
                format!(
                    "a state's pattern binds no variable, and nothing leads to a state `{name}`; write `_` for any state, and `_` as the target to stay"
                )
            } else if self.has_numbers
                && name.len() >= 3
                && name.chars().all(|c| c.is_uppercase() || c == '_')
            {
                format!(
                    "`{name}` is no constant of this block; move the constant here or import it, or give the state a name that is not all capitals"
                )
            } else {
                continue;
            };
            gather(&mut errors, Error::new(spans[0], message));
        }
        errors
    }
}
