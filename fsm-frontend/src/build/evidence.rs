//! What rustc must check for one definition or claim, and under which `cfg`.

use std::collections::BTreeMap;

use fsm_interpreter::{Assumption, ForeignId, Program};
use fsm_runtime::__private::Collect;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Item, spanned::Spanned};

use crate::parse::{Block, conditions};
use crate::replay::Replay;
use crate::replay::confirm::{self, TypeWitness};

#[derive(Default)]
pub struct Evidence {
    pub confirmations: Vec<TokenStream>,
    /// Of constants, and of functions of one argument.
    pub replays: Vec<Replay>,
    /// Of a machine's table or step function.
    pub machine_replay: Option<Replay>,
    /// The attribute under which this is checked; empty if it always is.
    pub cfg: TokenStream,
    /// Whether something else needs the machine even where its own `cfg` is off.
    pub outlives_machine: bool,
    /// The files that it has read.
    pub files: Vec<std::path::PathBuf>,
    /// The definitions that it uses, directly or not, ascending.
    rests_on: Vec<usize>,
    /// The members of enums from outside that it or those definitions name.
    members: BTreeMap<(ForeignId, String), Ident>,
    /// The enums that were taken for one of another name, whose members are then compared by name.
    renamed: Vec<ForeignId>,
}

impl Evidence {
    pub(super) fn confirm(&mut self, item: TokenStream) {
        self.confirmations.push(item);
    }

    pub(super) fn require_true_variants(&mut self, id: ForeignId) {
        if !self.renamed.contains(&id) {
            self.renamed.push(id);
        }
    }

    /// Notes the use of a definition.
    pub(super) fn rest_on(&mut self, index: usize, other: &Self) {
        self.rests_on.push(index);
        self.rests_on.extend_from_slice(&other.rests_on);
        self.rests_on.sort_unstable();
        self.rests_on.dedup();
        for &id in &other.renamed {
            self.require_true_variants(id);
        }
        for (key, member) in &other.members {
            self.members.insert(key.clone(), member.clone());
        }
    }

    /// Takes over what the interpreter has assumed.
    pub(super) fn note_assumptions(&mut self, program: &mut Program) {
        for assumption in program.take_assumptions() {
            match assumption {
                Assumption::Member(id, member) => {
                    self.members.entry((id, member.to_string())).or_insert(member);
                }
                Assumption::Spelling(id, path) => {
                    let [first, other] = [&program.foreign(id).path, &path].map(TypeWitness::of);
                    self.confirm(confirm::same_type(&first, &other, path.span()));
                }
            }
        }
    }

    /// Ends the work on the definition or claim.
    pub(super) fn close(&mut self, program: &mut Program) {
        self.note_assumptions(program);
        let mut enums = Vec::new();
        for &(id, _) in self.members.keys() {
            if enums.last() != Some(&id) {
                enums.push(id);
            }
        }
        for id in enums {
            let foreign = program.foreign(id);
            if !foreign.is_named_here {
                continue;
            }
            // In the order of their first mention, so that a repeated value is blamed on the later one.
            let used = |variant: &Ident| self.members.get(&(id, variant.to_string())).cloned();
            let members = foreign.variants.iter().filter_map(used).collect_vec();
            self.confirmations.push(match self.renamed.contains(&id) {
                true => confirm::true_variants(&foreign.path, &members),
                false => confirm::distinct_members(&foreign.path, &members),
            });
        }
    }
}

/// The conditions of the block's Rust items, as text.
fn item_conditions(block: &Block) -> Vec<String> {
    let mut texts = Vec::new();
    for item in &block.items {
        let attributes = match item {
            Item::Fn(item) => &item.attrs,
            Item::Const(item) => &item.attrs,
            Item::Enum(item) => &item.attrs,
            Item::Struct(item) => &item.attrs,
            Item::Type(item) => &item.attrs,
            Item::Impl(item) => &item.attrs,
            Item::Use(item) => &item.attrs,
            _ => continue,
        };
        for condition in conditions(attributes) {
            texts.push(condition.to_string());
        }
    }
    texts
}

/// Has each definition checked wherever a machine or a claim that rests on it exists.
pub(super) fn settle_conditions(
    block: &Block,
    definitions: &mut [Evidence],
    claims: &mut [Evidence],
) {
    let own = |index: usize| {
        let header = block.definitions[index].header.as_ref();
        header.map(|header| conditions(&header.attrs))
    };
    // Where the items that a machine is made of are absent too, a claim about it speaks of nothing.
    let of_items = item_conditions(block);
    let of_claim = |claim: &Evidence| {
        let mut all = Vec::new();
        for &index in &claim.rests_on {
            all.extend(own(index).unwrap_or_default());
        }
        all.retain(|condition| of_items.contains(&condition.to_string()));
        all
    };
    let mut needs: Vec<Vec<Vec<TokenStream>>> = vec![Vec::new(); definitions.len()];
    let mut note = |condition: Vec<TokenStream>, user: &Evidence| {
        for &index in &user.rests_on {
            needs[index].push(condition.clone());
        }
    };
    for (index, definition) in definitions.iter().enumerate() {
        if let Some(condition) = own(index) {
            note(condition, definition);
        }
    }
    for claim in &*claims {
        note(of_claim(claim), claim);
    }
    let attribute = |alternatives: &[Vec<TokenStream>]| {
        if alternatives.is_empty() || alternatives.iter().any(Vec::is_empty) {
            return TokenStream::new();
        }
        let alternatives = alternatives.iter().map(|all| quote!(all(#(#all),*)));
        quote!(#[cfg(any(#(#alternatives),*))]).into_token_stream()
    };
    for (index, (evidence, mut needs)) in definitions.iter_mut().zip(needs).enumerate() {
        evidence.outlives_machine =
            !needs.is_empty() && own(index).is_some_and(|own| !own.is_empty());
        needs.extend(own(index));
        evidence.cfg = attribute(&needs);
    }
    for claim in claims {
        claim.cfg = attribute(&[of_claim(claim)]);
    }
}
