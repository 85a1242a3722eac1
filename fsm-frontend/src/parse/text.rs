//! Tokens as text.

use proc_macro2::{Spacing, TokenStream, TokenTree};

/// Tokens as they would be written.
pub fn source_text(tokens: TokenStream) -> String {
    let mut text = String::new();
    let mut after_value = false;
    for token in tokens {
        let is_value = !matches!(token, TokenTree::Punct(_));
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    proc_macro2::Delimiter::Bracket => ("[", "]"),
                    proc_macro2::Delimiter::Brace => ("{ ", " }"),
                    proc_macro2::Delimiter::Parenthesis => ("(", ")"),
                    proc_macro2::Delimiter::None => ("", ""),
                };
                text += &format!("{open}{}{close}", source_text(group.stream()));
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' => text += ", ",
                sign @ ('+' | '-' | '*' | '/' | '|' | '&')
                    if after_value && punct.spacing() == Spacing::Alone =>
                {
                    text += &format!(" {sign} ")
                }
                other => text.push(other),
            },
            word => text += &format!("{}{word}", if after_value { " " } else { "" }),
        }
        after_value = is_value;
    }
    text.trim_end_matches([',', ' ']).into()
}
