//! `template!`, which stands in for `quote!` where the code is more than a few tokens long.
//!
//! `quote!` compiles to a call for each token, and every user of the macro waits for those to be built.
//! A template is one string, which rustc's lexer reads when it is used. That takes longer than a short
//! `quote!`, so the values of states and letters, of which there may be very many, do not use it.

use proc_macro2::{Group, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

use crate::tokens::parse;

/// The tokens, with the value of the variable `name` in the place of each `#name`. There are no repetitions.
#[macro_export]
macro_rules! template {
    ($($token:tt)*) => {{
        let values = &mut ::std::vec::Vec::<&dyn ::quote::ToTokens>::new();
        $crate::push_values!(values in $($token)*);
        $crate::template::fill(::core::stringify!($($token)*), values)
    }};
}

/// Pushes a reference to the variable of each `#name`, in order. A second list of the tokens, which lags by
/// one, shows each token together with the one before it.
#[macro_export]
macro_rules! push_values {
    ($values:ident in $($token:tt)*) => {
        $crate::push_values!($values pairs (start $($token)*) ($($token)* end));
    };
    ($values:ident pairs ($($before:tt)*) ($($token:tt)*)) => {
        $($crate::push_values!($values pair $before $token);)*
    };
    ($values:ident pair # $name:ident) => { $values.push(&$name); };
    ($values:ident pair # ($($inner:tt)*)) => { ::core::compile_error!("a template has no repetitions"); };
    ($values:ident pair $before:tt ($($inner:tt)*)) => { $crate::push_values!($values in $($inner)*); };
    ($values:ident pair $before:tt [$($inner:tt)*]) => { $crate::push_values!($values in $($inner)*); };
    ($values:ident pair $before:tt {$($inner:tt)*}) => { $crate::push_values!($values in $($inner)*); };
    ($values:ident pair $before:tt $token:tt) => {};
}

/// The tokens of `code`, with the next of the `values` for each `#name`.
pub fn fill(code: &str, values: &[&dyn ToTokens]) -> TokenStream {
    filled(parse(code), &mut values.iter())
}

fn filled(template: TokenStream, values: &mut std::slice::Iter<&dyn ToTokens>) -> TokenStream {
    let (mut tokens, mut template) = (TokenStream::new(), template.into_iter().peekable());
    while let Some(mut token) = template.next() {
        match (&token, template.peek()) {
            (TokenTree::Punct(mark), Some(TokenTree::Ident(_))) if mark.as_char() == '#' => {
                template.next();
                values.next().to_tokens(&mut tokens);
                continue;
            }
            // In `<#number`, the `<` must not join the value's `-`.
            (TokenTree::Punct(mark), Some(TokenTree::Punct(next))) if next.as_char() == '#' => {
                token = Punct::new(mark.as_char(), Spacing::Alone).into();
            }
            (TokenTree::Group(group), _) => {
                token = Group::new(group.delimiter(), filled(group.stream(), values)).into();
            }
            _ => {}
        }
        // Outside a macro, parsed tokens have places in the text, which would be taken for the user's.
        token.set_span(Span::call_site());
        tokens.append(token);
    }
    tokens
}
