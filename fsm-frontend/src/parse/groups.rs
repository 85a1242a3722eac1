//! Keeping the grouping of a `macro_rules!` fragment.

use fsm_runtime::__private::Collect;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::Expr;

/// Whether an invisible group would come apart before `next` if its bounds were ignored.
fn needs_parentheses(group: &Group, next: Option<&TokenTree>) -> bool {
    let postfix = match next {
        Some(TokenTree::Punct(dot)) => dot.as_char() == '.' && dot.spacing() == Spacing::Alone,
        Some(TokenTree::Group(index)) => index.delimiter() == Delimiter::Bracket,
        _ => false,
    };
    match syn::parse2(group.stream()) {
        Ok(Expr::Binary(_) | Expr::Cast(_)) => true,
        Ok(Expr::Unary(_) | Expr::Reference(_) | Expr::Range(_)) => postfix,
        _ => false,
    }
}

/// The tokens with parentheses around each `$fragment` that needs them, or `None` if none does.
///
/// rustc ignores invisible groups in what a procedural macro gives back, so `$w * 2` would turn into
/// `1 + 2 * 2`.
pub(super) fn parenthesize(tokens: TokenStream) -> Option<TokenStream> {
    let mut tokens = tokens.into_iter().collect_vec();
    let mut changed = false;
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else { continue };
        let inner = parenthesize(group.stream());
        let (delimiter, span) = match group.delimiter() {
            Delimiter::None if needs_parentheses(group, tokens.get(at + 1)) => {
                (Delimiter::Parenthesis, group.span().resolved_at(Span::mixed_site()))
            }
            _ if inner.is_none() => continue,
            own => (own, group.span()),
        };
        let mut group = Group::new(delimiter, inner.unwrap_or_else(|| group.stream()));
        group.set_span(span);
        (tokens[at], changed) = (group.into(), true);
    }
    changed.then(|| TokenStream::from_iter(tokens))
}
