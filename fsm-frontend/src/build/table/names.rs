//! The names of a table's states. Any name is a state, so likely mistakes are looked for here.

use std::collections::BTreeMap;
use std::rc::Rc;

use fsm_interpreter::suggest::distance;
use fsm_interpreter::{Head, Shape, Style, Ty};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Error, Result};

use super::states::{Form, State};
use crate::build::Builder;
use crate::parse::gather;
use crate::replay::confirm;

/// The part of a table that is being read.
#[derive(Default)]
pub(super) enum Place {
    /// `initial` or `accept`.
    #[default]
    Field,
    /// A row's state pattern.
    Source,
    /// A row's next state.
    Target,
}

struct Label {
    first: Ident,
    uses: usize,
    /// Whether it is named by a field, or as the target of a row that does not start from it.
    entered: bool,
    /// The last row that starts from it.
    source_of: Option<usize>,
    /// Whether the name may mean something outside the block.
    is_unknown: bool,
}

/// The bare names that stand for the variant of that name, ascending.
pub(super) type Synonyms = Vec<(String, State)>;

#[derive(Default)]
pub(super) struct Names {
    labels: BTreeMap<String, Label>,
    /// The enums that the states have a variant of each name of.
    variants: BTreeMap<Rc<str>, Vec<(Ty, Option<Ident>)>>,
    pub synonyms: Synonyms,
    /// The first `None` without a path, which is taken for that of `Option`.
    pub bare_none: Option<Ident>,
    place: Place,
    row: usize,
    /// Whether a state is written with a literal.
    pub has_numbers: bool,
    pub has_scalars: bool,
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

fn is_lower_case(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}

impl Names {
    pub fn enter(&mut self, place: Place) {
        self.row += usize::from(matches!(place, Place::Source));
        self.place = place;
    }

    pub fn add_label(&mut self, ident: &Ident, is_unknown: bool) -> Result<State> {
        let name = ident.unraw().to_string();
        if let Ok(at) = self.synonyms.binary_search_by(|(known, _)| known.cmp(&name)) {
            return Ok(self.synonyms[at].1.clone());
        }
        let fresh =
            Label { first: ident.clone(), uses: 0, entered: false, source_of: None, is_unknown };
        let label = self.labels.entry(name.clone()).or_insert(fresh);
        label.uses += 1;
        match self.place {
            Place::Field => label.entered = true,
            Place::Source => label.source_of = Some(self.row),
            Place::Target => label.entered |= label.source_of != Some(self.row),
        }
        Ok(State::Label(name.into()))
    }

    pub fn add_variant(&mut self, ty: &Ty, shape: &Shape) {
        let owners = self.variants.entry(shape.name.clone()).or_default();
        if owners.iter().all(|(known, _)| known.head != ty.head) {
            let unit_variant = shape.variant.clone().filter(|_| shape.style == Style::Unit);
            owners.push((ty.clone(), unit_variant));
        }
    }

    /// The enums other than `Option` that the states have variants of, each once.
    fn enums(&self) -> Vec<&Ty> {
        let mut enums: Vec<&Ty> = Vec::new();
        for owners in self.variants.values() {
            for (ty, _) in owners {
                if ty.option_of().is_none() && enums.iter().all(|known| known.head != ty.head) {
                    enums.push(ty);
                }
            }
        }
        enums
    }

    pub fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    /// Dead and unreachable states are legal, unless the name was most likely meant as something else.
    pub fn check(&self) -> Result<()> {
        let mut errors = Ok(());
        let lower_case_style =
            self.labels.iter().any(|(name, label)| label.entered && is_lower_case(name));
        let mut singles = 0;
        for (name, label) in &self.labels {
            singles += usize::from(label.uses == 1);
            let others =
                self.labels.iter().filter(|(other, _)| *other != name && is_slip(name, other));
            let meant = (label.uses == 1 && singles <= 200)
                .then(|| others.max_by_key(|(_, other)| other.uses));
            let is_capitals = name.len() >= 3 && name.chars().all(|c| c.is_uppercase() || c == '_');
            let message = if let Some((other, _)) = meant.flatten() {
                format!(
                    "the state `{name}` appears nowhere else; did you mean `{other}`? If not, give it a row or another name"
                )
            } else if is_lower_case(name) && !label.entered && !lower_case_style {
                format!(
                    "a state's pattern binds no variable, and nothing leads to a state `{name}`; write `_` for any state, and `_` as the target to stay"
                )
            } else if self.has_numbers && is_capitals {
                format!(
                    "`{name}` is no constant of this block; move the constant here or import it, or give the state a name that is not all capitals"
                )
            } else {
                continue;
            };
            gather(&mut errors, Error::new(label.first.span(), message));
        }
        errors
    }
}

impl Builder<'_> {
    /// The bare names that the table also has as variants, such as `Idle` beside `Mode::Idle`. They are
    /// taken for those variants, and rustc confirms that a `use` outside the block makes them so.
    pub(super) fn synonyms(&mut self, names: &Names) -> Synonyms {
        let mut synonyms = Vec::new();
        for (name, label) in names.labels.iter().filter(|(_, label)| label.is_unknown) {
            let Some([(ty, Some(_)), ..]) = names.variants.get(&name[..]).map(Vec::as_slice) else {
                continue;
            };
            let path = self.program.type_path(ty.head, self.runtime);
            self.evidence.confirm(confirm::is_variant(&label.first, &path));
            let form = Form::Variant { owner: ty.head, name: name[..].into(), style: Style::Unit };
            synonyms.push((name.clone(), State::Compound(form, Vec::new())));
        }
        synonyms
    }

    /// Has rustc confirm that the states which the macro keeps apart are different values.
    pub(super) fn confirm_names(&mut self, names: &Names) {
        let Some(runtime) = self.surroundings.runtime else { return };
        let enums = names.enums();
        if names.has_scalars || !enums.is_empty() {
            for label in names.labels.values().filter(|label| label.is_unknown) {
                self.evidence.confirm(confirm::is_no_constant(runtime, &label.first));
            }
        }
        // Beside another enum that has a `None`, a `use` may have given the bare name to that one.
        if names.variants.get("None").is_some_and(|owners| owners.len() > 1) {
            names
                .bare_none
                .iter()
                .for_each(|none| self.evidence.confirm(confirm::is_none_of_option(none)));
        }
        for ty in enums.iter().filter(|ty| ty.args.is_empty()) {
            let ty = self.program.type_tokens(ty, runtime);
            for label in names.labels.values().filter(|label| label.is_unknown) {
                // Any other name is refused above if it is a constant at all.
                if confirm::looks_like_a_variant(&label.first) {
                    self.evidence.confirm(confirm::is_no_alias(runtime, &label.first, &ty));
                }
            }
        }
        for ty in enums.iter().filter(|_| names.has_scalars || enums.len() > 1) {
            if let Head::Foreign(id) = ty.head {
                self.evidence.require_true_variants(id);
            }
        }
        for owners in names.variants.values() {
            for (at, (second, variant)) in owners.iter().enumerate() {
                for (first, _) in &owners[..at] {
                    let is_unseen =
                        [first, second].iter().any(|ty| matches!(ty.head, Head::Foreign(_)));
                    if let Some(variant) = variant.as_ref().filter(|_| is_unseen) {
                        let [first, second] =
                            [first, second].map(|ty| self.program.type_tokens(ty, runtime));
                        self.evidence.confirm(confirm::different_types(
                            runtime,
                            [&first, &second],
                            variant,
                        ));
                    }
                }
            }
        }
    }
}
