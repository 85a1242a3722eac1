//! A bound on the depth of a syntax tree, from its tokens alone.
//!
//! `1 + 1 + ..` has no brackets, but whatever parses, copies or drops it recurses once for each operator.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::{Error, Result};

const MOST_TOKENS: usize = 4096;

/// The tokens since the last separator.
#[derive(Default)]
struct Chain {
    len: usize,
    /// The longest chain inside its brackets.
    inner: usize,
    /// After `<` or `|`, a comma may be inside generic arguments or a closure's parameters.
    spans_commas: bool,
}

/// Whether a new item, statement, arm or entry of a list begins with `token`.
fn begins_anew(previous: &TokenTree, token: &TokenTree, spans_commas: bool) -> bool {
    match (previous, token) {
        (TokenTree::Punct(sign), _) if sign.as_char() == ';' => true,
        (TokenTree::Punct(sign), _) if sign.as_char() == ',' => !spans_commas,
        (TokenTree::Punct(first), TokenTree::Punct(second)) => {
            (first.as_char(), first.spacing(), second.as_char()) == ('=', Spacing::Joint, '>')
        }
        (TokenTree::Group(block), next) if block.delimiter() == Delimiter::Brace => match next {
            TokenTree::Ident(word) => word != "else" && word != "as" && word != "in",
            TokenTree::Punct(sign) => sign.as_char() == '#',
            _ => false,
        },
        _ => false,
    }
}

/// The length of the longest chain, with those inside it, unless that is past the limit. The depth of
/// the brackets has been checked.
pub fn longest(tokens: TokenStream) -> Result<usize> {
    let (mut most, mut chain, mut previous) = (0, Chain::default(), None);
    for token in tokens {
        if previous.is_some_and(|previous| begins_anew(&previous, &token, chain.spans_commas)) {
            chain = Chain::default();
        }
        chain.len += 1;
        match &token {
            TokenTree::Group(group) => chain.inner = chain.inner.max(longest(group.stream())?),
            TokenTree::Punct(sign) => chain.spans_commas |= matches!(sign.as_char(), '<' | '|'),
            _ => {}
        }
        most = most.max(chain.len + chain.inner);
        if most > MOST_TOKENS {
            let message = format!("this is a chain of more than {MOST_TOKENS} tokens; split it up");
            return Err(Error::new(token.span(), message));
        }
        previous = Some(token);
    }
    Ok(most)
}
