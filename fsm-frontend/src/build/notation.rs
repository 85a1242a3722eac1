//! Whether the user writes bytes as numbers, in hexadecimal or as characters. Witnesses, pictures and
//! tables then show them in the same way.

use fsm_runtime::__private::Collect;
use fsm_runtime::formats::Notation;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::datum::Datum;
use crate::parse::{Fields, Steps};

/// Counts the literals of each kind, in some tokens and in the constants and functions that they name.
struct Tally<'a> {
    items: &'a [Item],
    /// The places of the items that were named.
    seen: Vec<usize>,
    characters: usize,
    hexadecimal: usize,
}

impl Tally<'_> {
    fn count(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.count(group.stream()),
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    self.characters += usize::from(text.starts_with('b'));
                    self.hexadecimal += usize::from(text.starts_with("0x"));
                }
                TokenTree::Ident(name) => {
                    let is_named = |item: &Item| match item {
                        Item::Const(constant) => constant.ident == name,
                        Item::Fn(function) => function.sig.ident == name,
                        _ => false,
                    };
                    let place = self.items.iter().position(is_named);
                    if let Some(place) = place.filter(|place| !self.seen.contains(place)) {
                        self.seen.push(place);
                    }
                }
                TokenTree::Punct(_) => {}
            }
        }
    }
}

/// The notation that prevails in the tokens, and in those of the block's `items` that they lead to.
pub(super) fn notation_of(tokens: TokenStream, items: &[Item]) -> Notation {
    let mut tally = Tally { items, seen: Vec::new(), characters: 0, hexadecimal: 0 };
    tally.count(tokens);
    let mut counted = 0;
    while let Some(&place) = tally.seen.get(counted) {
        counted += 1;
        tally.count(items[place].to_token_stream());
    }
    match (tally.characters, tally.hexadecimal) {
        (0, 0) => Notation::Decimal,
        // Bytes that are no characters have to be written as numbers, so those count for less.
        (characters, hexadecimal) if 4 * characters >= hexadecimal => Notation::ByteCharacters,
        _ => Notation::Hexadecimal,
    }
}

/// The same for the fields that say what a machine reads and writes.
pub(super) fn notation_of_fields(fields: &Fields, items: &[Item]) -> Notation {
    let mut tokens = fields.input.to_token_stream();
    match &fields.steps {
        Steps::Function(step) => step.to_tokens(&mut tokens),
        Steps::Table(rows) => {
            for row in rows {
                row.key.to_tokens(&mut tokens);
                row.guard.to_tokens(&mut tokens);
                row.result.to_tokens(&mut tokens);
            }
        }
    }
    notation_of(tokens, items)
}

/// That notation if the letters are bytes. Letters that are all small are rather digits.
pub(super) fn for_letters(notation: Notation, letters: &[Datum]) -> Notation {
    let bytes = letters.iter().map(Datum::number::<u8>).collect_some();
    if bytes.is_some_and(|bytes| bytes.iter().any(|&byte| byte > 15)) {
        notation
    } else {
        Notation::Decimal
    }
}

/// The letters in that notation, if they are bytes.
pub(super) fn as_written(notation: Notation, letters: &[Datum]) -> Vec<Datum> {
    let notation = for_letters(notation, letters);
    letters.iter().map(|letter| letter.in_notation(notation)).collect_vec()
}
